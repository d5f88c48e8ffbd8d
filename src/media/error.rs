//! Why a file cannot be used.

use std::fmt::Display;
use std::io;
use std::path::Path;

use crate::base::diagnostic::{Code, Diagnostic, Span, quoted_name};
use crate::base::time::Time;
use crate::system::panics;

pub type Result<T> = std::result::Result<T, MediaError>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MediaProblem {
    Missing,
    Bad,
    Limit,
}

/// The message names the cause but not the file.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct MediaError {
    pub problem: MediaProblem,
    pub message: String,
    pub hint: Option<String>,
}

impl MediaError {
    /// Says that the file at `path`, which is named at `span`, cannot be used.
    pub fn diagnostic(&self, path: &Path, span: Span) -> Diagnostic {
        let name = quoted_name(path);
        self.diagnostic_saying(format!("cannot use {name}: {self}"), span)
    }

    pub fn diagnostic_saying(&self, message: String, span: Span) -> Diagnostic {
        const ADVICE: &str = "name another file, or save this one again from the program that made it";
        let code = match self.problem {
            MediaProblem::Missing => Code::MissingFile,
            MediaProblem::Bad => Code::BadMedia,
            MediaProblem::Limit => Code::Limit,
        };
        Diagnostic::new(code, span, message, self.hint.as_deref().unwrap_or(ADVICE)).about_medium(span)
    }

    pub(super) fn new(problem: MediaProblem, message: impl Into<String>) -> MediaError {
        MediaError { problem, message: message.into(), hint: None }
    }

    pub fn bad(message: impl Into<String>) -> MediaError {
        MediaError::new(MediaProblem::Bad, message)
    }

    pub(super) fn undecodable(cause: impl Display) -> MediaError {
        let cause = cause.to_string();
        MediaError::bad(format!("the file cannot be decoded: {}", cause.trim()))
    }

    pub(super) fn cut_short() -> MediaError {
        MediaError::bad("the file is cut short").with_hint("copy or download it again")
    }

    pub(super) fn damaged(part: &str, at: Time) -> MediaError {
        MediaError::bad(format!("the {part} is damaged at about {}", at.max(Time::ZERO)))
    }

    pub fn with_hint(self, hint: impl Into<String>) -> MediaError {
        MediaError { hint: Some(hint.into()), ..self }
    }
}

impl From<io::Error> for MediaError {
    fn from(error: io::Error) -> MediaError {
        match error.kind() {
            io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => {
                MediaError::new(MediaProblem::Missing, "there is no such file")
            }
            io::ErrorKind::UnexpectedEof => MediaError::cut_short(),
            _ => MediaError::bad(format!("the file cannot be read: {error}")),
        }
    }
}

/// Turns a decoder's panic into an error.
pub fn guard<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    panics::contain(work)
        .unwrap_or_else(|| Err(MediaError::bad("the file is damaged in a way that broke its decoder")))
}
