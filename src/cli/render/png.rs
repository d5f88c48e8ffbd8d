//! One picture.

use std::sync::Arc;

use super::Job;
use crate::cli::failure::{Failure, Outcome};
use crate::media;
use crate::picture::{Patience, Pictures, Viewpoint};
use crate::time::Time;

pub(super) fn write(mut job: Job, at: Time) -> Outcome {
    let end = job.plan.end();
    if at > end {
        return Err(Failure::Usage(format!("--at {at} is past the end: the scenario lasts {end}")));
    }
    let size = job.show.script.stage.size;
    let mut pictures = Pictures::new(job.show.clone(), size, Arc::new(|| {}));
    let picture = pictures.picture(&mut job.plan, &Viewpoint::still(at), Patience::Block);
    job.refuse_failures(pictures.take_failures())?;
    let raster = picture.expect("blocking always gives a picture").composition.to_raster(size);
    let bytes = media::encode_png(&raster).map_err(|error| Failure::writing(job.output, error))?;
    std::fs::write(job.draft, bytes).map_err(|error| Failure::writing(job.output, error))
}
