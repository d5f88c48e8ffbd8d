//! When each step and each scene plays, as plain data.

use std::path::PathBuf;
use std::time::Duration;

use crate::model::engine::Playing;
use crate::show::{Playthrough, Show, scenes};

/// One playing of a step other than a group.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// Its `id`, as `outer/inner` if it is in an `include`. A narration has its picture's. The id of a `pdf`, a `deck` or a
    /// `folder` is a group's, and does not go to the pages or the files.
    pub id: Option<String>,
    /// The key that makes it what it is, such as `image` or `audio`.
    pub kind: &'static str,
    /// When it starts.
    pub start: Duration,
    /// When it ends, or is cut.
    pub end: Duration,
    /// The file that it plays, or the deck of which it is a slide.
    pub file: Option<PathBuf>,
}

/// A part of the show as the audience counts them, such as a slide with all its bullets.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Scene {
    /// The `id` of its step.
    pub id: Option<String>,
    /// Its first words, or else its id or its first file.
    pub title: String,
    /// When it starts.
    pub start: Duration,
    /// When it ends.
    pub end: Duration,
    /// The speaker's notes, in Markdown.
    pub notes: Option<String>,
    /// The title that the outline of its PDF gives to the section that it is in.
    pub section: Option<String>,
}

impl Step {
    pub(super) fn of(show: &Show, playing: &Playing) -> Step {
        let body = &show.script.steps[playing.step].body;
        Step {
            id: show.script.written_id(playing.step),
            kind: body.kind(),
            start: playing.start.to_duration(),
            end: playing.end.to_duration(),
            file: show.script.file_of(playing.step).map(|file| show.path(file).to_owned()),
        }
    }
}

impl Scene {
    pub(super) fn of(plan: &Playthrough, scene: scenes::Scene) -> Scene {
        let script = &plan.show().script;
        Scene {
            id: script.full_id(scene.step),
            title: plan.title_of(&scene),
            start: scene.start.to_duration(),
            end: scene.end.to_duration(),
            notes: scenes::notes(script, scene.step),
            section: scenes::section(script, scene.step).map(str::to_owned),
        }
    }
}
