//! `mpn preview`

use std::path::PathBuf;

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::failure::{Failure, Outcome};
use super::play::give_freed_pictures_back;
use super::scenario::{self, Circumstances, Presses, Seed};
use crate::base::time::Time;
use crate::player::preview::PreviewOptions;
use crate::player::{self, PlayMode, Renderer};
use crate::show::{Loader, NewSpeech, SceneName};

/// Show a scenario and its timeline as you write it, and place its boxes by dragging
#[derive(clap::Args)]
#[command(
    after_help = "Press ? in the window for the keys.\n\nExamples:\n  mpn preview show.yaml\n  mpn preview talk.md --scene 12"
)]
pub struct Arguments {
    /// A scenario, a PDF, a Markdown deck, a folder of media, or a packed show
    file: PathBuf,
    /// Start at this time, such as 90s or 1:30
    #[arg(long, value_name = "TIME")]
    start: Option<Time>,
    /// Start at this scene, by its number from 1 or by a step's id
    #[arg(long, value_name = "N|ID", conflicts_with = "start")]
    scene: Option<SceneName>,
    /// Start with the sound off
    #[arg(long)]
    mute: bool,
    /// How to put pixels on the screen
    #[arg(long, value_enum, default_value_t)]
    renderer: Renderer,
    /// Take unsaved texts from a language server on standard input, and give it the edits
    #[arg(long, hide = true)]
    editor: bool,
    #[command(flatten)]
    presses: Presses,
    #[command(flatten)]
    seed: Seed,
    #[command(flatten)]
    circumstances: Circumstances,
}

pub fn run(arguments: Arguments) -> Outcome {
    give_freed_pictures_back();
    let Arguments { file, mut start, scene, mute, renderer, editor, presses, seed, circumstances } =
        arguments;
    let new_speech = if editor { NewSpeech::Estimate } else { NewSpeech::Speak };
    let mut loaded = Loader { new_speech, ..circumstances.loader(seed.shuffle()) }.load(&file);
    // Any other error is shown in the window, and can be mended while that is open.
    if !editor && !file.exists() {
        return Err(scenario::refuse(&loaded, false));
    }
    // A scenario with an error names no time zone.
    let mut now = circumstances.now.and_then(|now| now.instant(&TimeZone::system()).ok());
    if let Some(lineup) = &mut loaded.lineup {
        now = circumstances.apply_to(lineup)?;
        let plan = presses.plan(lineup.at_or_first(now.unwrap_or_else(Timestamp::now)))?;
        if let Some(scene) = &scene {
            start = Some(plan.once_faded_in(scenario::span_of(scene, &plan)?));
        }
    }
    let (start, presses, set) = (start.unwrap_or_default(), presses.all, circumstances.set);
    let mode = PlayMode { start, mute, presses, set, ..PlayMode::default() };
    let options = PreviewOptions { mode, shuffle: seed.shuffle(), now, has_an_editor: editor };
    player::open_preview(loaded, options, renderer).map_err(|error| Failure::Usage(error.0))
}
