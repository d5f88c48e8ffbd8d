//! Errors and warnings, as data.

use std::path::{Path, PathBuf};

use indicatif::ProgressBar;

use crate::base::diagnostic::Position;
use crate::review::{Depth, check};
use crate::show::{self, Loaded, Loader};

/// What `mpn check` finds in a scenario, requirements included, without `--deep` and `--audience`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// The diagnostics come in the order of the files.
    pub diagnostics: Vec<Diagnostic>,
}

/// An error or a warning, with its place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// This flag is false for a warning.
    pub is_error: bool,
    /// The diagnostic's name in the manual, such as `missing-file`.
    pub code: &'static str,
    /// What is wrong.
    pub message: String,
    /// What to type instead.
    pub hint: String,
    /// The scenario, the include or the table. Text that came from no file is called `<text>`.
    pub file: PathBuf,
    /// The line, or the table's row, from 1.
    pub line: u32,
    /// The character in that line, or the table's column, from 1.
    pub column: u32,
}

impl Report {
    /// Checks a scenario file, a PDF, a PowerPoint file, a Markdown deck, a folder of media, or a packed show.
    pub fn of_file(path: impl AsRef<Path>) -> Report {
        Report::of(show::load(path.as_ref(), Default::default()))
    }

    /// Checks the text of a scenario, whose paths start from `folder`.
    pub fn of_yaml(text: &str, folder: impl AsRef<Path>) -> Report {
        Report::of(Loader::default().load_text(text, folder.as_ref()))
    }

    /// Whether there is no error.
    pub fn is_ok(&self) -> bool {
        !self.diagnostics.iter().any(|diagnostic| diagnostic.is_error)
    }

    fn of(mut loaded: Loaded) -> Report {
        let progress = |_, _| ProgressBar::hidden();
        check(&mut loaded, Depth::Full { decodes_media: false, watches_as_the_audience: false, progress });
        let diagnostics = loaded.diagnostics.into_iter().map(|found| {
            let Position { line, column } = loaded.sources.position(found.span);
            Diagnostic {
                is_error: found.is_error(),
                code: found.code.name(),
                message: found.placed_message(&loaded.sources),
                hint: found.hint,
                file: loaded.sources[found.span.file].path.clone(),
                line,
                column,
            }
        });
        Report { diagnostics: diagnostics.collect() }
    }
}
