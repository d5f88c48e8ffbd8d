//! What is to be spoken, and by whom. The speech itself is made later, by `show`.

use std::path::PathBuf;
use std::sync::Arc;

use crate::base::diagnostic::Span;
use crate::base::terminal::shortened;
use crate::model::net::StepId;

#[derive(Clone, Debug, PartialEq)]
pub enum Voice {
    /// espeak-ng's voice for this language tag. The place is that of the `language`, if one is written.
    OfLanguage(Arc<str>, Option<Span>),
    /// A name that espeak-ng lists.
    Named(Arc<str>, Span),
    /// The model need not be there, since a packed show holds its speech.
    Piper(PathBuf, Span),
}

/// The words of one `say`.
#[derive(Debug)]
pub struct Utterance {
    /// The words before, between and after the marks, with single spaces in them.
    pub parts: Vec<String>,
    pub voice: Arc<Voice>,
    pub span: Span,
    pub is_subtitled: bool,
}

#[derive(Debug)]
pub struct Speech {
    pub words: Utterance,
    pub picture: StepId,
    pub sound: StepId,
}

impl Utterance {
    /// All the words, without the marks.
    pub fn text(&self) -> String {
        let parts = self.parts.iter().filter(|part| !part.is_empty());
        Vec::from_iter(parts.map(String::as_str)).join(" ")
    }

    /// The first few words, by which messages and charts name the speech.
    pub fn opening(&self) -> String {
        shortened(&self.text().replace('\n', " "), 40)
    }
}

impl Default for Voice {
    fn default() -> Voice {
        Voice::OfLanguage("en".into(), None)
    }
}
