//! What the window's thread and the preview's other threads hand each other.

use std::path::PathBuf;
use std::sync::Arc;

use super::link::ToPreview;
use crate::base::diagnostic::{Edit, SourceFile, Sources};
use crate::base::settings::NamedValue;
use crate::base::time::Time;
use crate::render::picture::buttons::Gesture;
use crate::show::{Lineup, Loaded, written};

/// Work for the clerk, who has the files.
pub enum Errand {
    FromTheEditor(ToPreview),
    ReadAgain,
    ShowSource(TextPlace),
    /// The edits are in order, and all in one of these files.
    Write(Arc<Sources>, Vec<Edit>),
    Undo,
}

/// News for the desk.
pub enum Report {
    Read(Reading),
    Go(TextPlace),
    /// The requirements that the reading of these sources does not meet.
    Refuted(Arc<Sources>, Vec<Refutation>),
    Notice(Notice),
    EditorLeft,
}

pub struct Reading {
    pub sources: Arc<Sources>,
    /// The shows, or the first error as it is printed.
    pub outcome: Result<Lineup, String>,
}

/// A byte of one version of a file's text.
pub struct TextPlace {
    pub real_path: PathBuf,
    pub text: Arc<str>,
    pub offset: usize,
}

#[derive(Clone)]
pub struct Refutation {
    pub entry: usize,
    pub message: String,
    pub presses: Vec<(Time, Gesture)>,
    pub onset: Time,
    pub set: Vec<NamedValue>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Notice {
    Plain(String),
    Trouble(String),
}

impl Reading {
    pub fn of(loaded: &Loaded) -> Reading {
        let error = loaded.diagnostics.iter().find(|found| found.is_error());
        let words = || error.map_or(String::new(), |error| error.render_for_a_panel(&loaded.sources));
        let outcome = loaded.lineup.clone().ok_or_else(words);
        Reading { sources: loaded.sources.clone(), outcome }
    }
}

impl TextPlace {
    pub fn new(file: &SourceFile, offset: usize) -> TextPlace {
        TextPlace { real_path: file.real_path.clone(), text: file.text.clone(), offset }
    }

    /// The same place in another version of the text.
    pub fn offset_in(&self, text: &str) -> usize {
        written::offset_after_an_edit(&self.text, text, self.offset)
    }
}
