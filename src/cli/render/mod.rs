//! `mpn render`

mod png;
mod wav;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::failure::{Failure, Outcome};
use super::scenario::{self, Checked, Presses};
use crate::engine::Engine;
use crate::media::MediaError;
use crate::output::Draft;
use crate::scenario::FileId;
use crate::show::Show;
use crate::time::Time;

/// Write a picture or the sound to a file, as the player would give them
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  mpn render show.yaml --at 12.5 -o frame.png\n  mpn render show.yaml -o sound.wav"
)]
pub struct Arguments {
    file: PathBuf,
    /// A .png or .wav file
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The time of the picture, for .png [default: 0]
    #[arg(long, value_name = "TIME")]
    at: Option<Time>,
    #[command(flatten)]
    presses: Presses,
}

/// One output in the making.
struct Job<'a> {
    show: Arc<Show>,
    plan: Engine,
    /// Where to write.
    draft: &'a Path,
    /// The name to use in messages.
    output: &'a Path,
}

pub fn run(arguments: Arguments) -> Outcome {
    let output = &arguments.output;
    let extension = output.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    if !matches!(&*extension, "png" | "wav") {
        return Err(Failure::writing(output, "its name should end in .png or .wav"));
    }
    if arguments.at.is_some() && extension != "png" {
        return Err(Failure::Usage("--at picks the time of a .png".to_owned()));
    }
    let Checked { show, loaded } = scenario::checked(&arguments.file, false)?;
    let draft = Draft::new(output, &loaded.inputs).map_err(|error| Failure::writing(output, error))?;
    let job = Job { plan: show.plan(&arguments.presses.all), show, draft: draft.path(), output };
    match &*extension {
        "png" => png::write(job, arguments.at.unwrap_or_default())?,
        _ => wav::write(job)?,
    }
    draft.finish().map_err(|error| Failure::writing(output, error))
}

impl Job<'_> {
    /// A render with a medium left out would be a silent misread.
    fn refuse_failures(&self, failures: Vec<(FileId, MediaError)>) -> Outcome {
        match failures.first() {
            None => Ok(()),
            Some((file, error)) => Err(Failure::Input(self.show.failure(*file, error))),
        }
    }
}
