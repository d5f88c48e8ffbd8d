//! The files that were read, and places in them.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

/// A stretch of one line. Lines and columns count from 1, columns in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: u32,
    pub line: u32,
    pub column: u32,
    /// In characters; it may run past the end of the line.
    pub width: u32,
}

impl Span {
    pub fn start_of(file: u32) -> Span {
        Span { file, line: 1, column: 1, width: 0 }
    }

    /// From here to the end of `other`, if that is further along the same line.
    pub fn through(self, other: Span) -> Span {
        if (other.file, other.line) == (self.file, self.line) && other.column >= self.column {
            Span { width: (other.column - self.column).saturating_add(other.width), ..self }
        } else {
            self
        }
    }
}

#[derive(Debug)]
struct Source {
    path: PathBuf,
    text: String,
    line_starts: OnceLock<Vec<usize>>,
}

/// The scenario and its includes, numbered in the order they were met.
#[derive(Debug, Default)]
pub struct Sources {
    files: Vec<Source>,
    /// The first is no file's own text, but the scenario that a PDF or a folder stands for.
    pub is_implied: bool,
}

impl Sources {
    pub fn add(&mut self, path: PathBuf, text: String) -> u32 {
        self.files.push(Source { path, text, line_starts: OnceLock::new() });
        self.files.len() as u32 - 1
    }

    /// The path as the user would write it.
    pub fn path(&self, file: u32) -> &Path {
        &self.files[file as usize].path
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().map(|source| source.path.as_path())
    }

    pub fn text(&self, file: u32) -> &str {
        &self.files[file as usize].text
    }

    /// It is false for a file that holds no text, and for the lines that the author never wrote.
    pub fn can_be_quoted(&self, file: u32) -> bool {
        let text = self.text(file);
        let start = &text.as_bytes()[..text.len().min(4096)];
        !(text.is_empty() || start.contains(&0) || (self.is_implied && file == 0))
    }

    /// The value that `span` covers, without its quotes.
    pub fn value(&self, span: Span) -> String {
        let value = self.line(span).chars().skip(span.column as usize - 1).take(span.width as usize);
        String::from_iter(value).trim_matches(['"', '\'']).to_owned()
    }

    /// The line that `span` is on; empty past the end of the file.
    pub fn line(&self, span: Span) -> &str {
        let Source { text, line_starts, .. } = &self.files[span.file as usize];
        let starts = line_starts.get_or_init(|| {
            std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect()
        });
        let index = span.line as usize - 1;
        let end = starts.get(index + 1).map_or(text.len(), |next| next - 1);
        starts.get(index).map_or("", |&start| &text[start..end])
    }
}
