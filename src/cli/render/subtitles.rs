//! The subtitles, as SRT or WebVTT.

use super::Job;
use crate::base::terminal::warn;
use crate::cli::failure::{Failure, Outcome};
use crate::media::{SubtitleFormat, Subtitles};
use crate::render::transcript;

pub(super) fn write(job: Job, format: SubtitleFormat) -> Outcome {
    let text = of(&job)?.to_text(format);
    std::fs::write(job.draft, text).map_err(|error| Failure::writing(job.output, error))
}

/// The subtitles of the job's span. Whoever asks for them expects some, so there is a warning if there are none.
pub(super) fn of(job: &Job) -> Result<Subtitles, Failure> {
    let subtitles = transcript::subtitles(&job.plan, job.span.clone())?;
    if subtitles.cues().next().is_none() {
        warn(&format!("there are no subtitles to put in {}", job.output.display()));
    }
    Ok(subtitles)
}
