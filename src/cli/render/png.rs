//! One picture.

use super::Job;
use crate::base::time::Time;
use crate::cli::failure::{Failure, Outcome};
use crate::media::{self, Raster};
use crate::render::picture::Viewpoint;

pub(super) fn write(job: Job, at: Time, size: [u32; 2]) -> Outcome {
    let end = job.span.end;
    if at > end {
        return Err(Failure::Usage(format!("--at {at} is past the end: the scenario lasts {end}")));
    }
    let picture = job.frame_maker(size).picture(at, Viewpoint::at_rate(0.0))?;
    save(&job, &picture.composition.to_raster(size))
}

pub(super) fn save(job: &Job, raster: &Raster) -> Outcome {
    let bytes = media::encode_png(raster).map_err(|error| Failure::writing(job.output, error))?;
    std::fs::write(job.draft, bytes).map_err(|error| Failure::writing(job.output, error))
}
