//! The handout.

use super::{Job, scene_title, scenes_in_span};
use crate::base::stage::{Fit, Rect};
use crate::base::terminal::warn;
use crate::cli::failure::{Failure, Outcome};
use crate::paint::canvas::Area;
use crate::render::handout::Handout;
use crate::show::scenes::has_any_notes;
use crate::system::progress;

/// A picture that fills the stage gets so many pixels along its longer side. Across a sheet of A4, that is 165 an inch.
const USUAL_DETAIL: u32 = 1920;

pub(super) fn write(job: Job, size: Option<[u32; 2]>, with_notes: bool) -> Outcome {
    let script = &job.plan.show().script;
    if with_notes && !has_any_notes(script) && script.speeches.is_empty() {
        warn(&format!("there are no notes to put in {}", job.output.display()));
    }
    let usual = Area::rounded(Rect::sized([USUAL_DETAIL; 2]).fit(script.stage.size, Fit::Contain));
    let size = size.unwrap_or([usual.width.max(1), usual.height.max(1)]);
    let (mut handout, scenes) =
        (Handout::new(job.plan.clone(), size, job.started, with_notes), scenes_in_span(&job));
    let bar = progress::bar(scenes.len() as u64, "drawing");
    for (number, scene) in &scenes {
        handout.add_page(scene, scene_title(&job.plan, *number, scene))?;
        bar.inc(1);
    }
    std::fs::write(job.draft, handout.finish()?).map_err(|error| Failure::writing(job.output, error))
}
