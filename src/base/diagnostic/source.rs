//! The files that were read, and places in them.

use std::ops::{Index, Range};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::{quoted, quoted_name};

/// The index has a count of characters at every so many bytes, so a column is found quickly in a line of any length.
const STRIDE: usize = 1024;

/// Files are numbered in the order in which they were met.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SourceId(u32);

/// A range of bytes in one file's text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: SourceId,
    start: u32,
    end: u32,
}

/// Where a span starts, as people count: from 1, and with columns in characters, or in a table's cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

/// Text that takes the place of a span.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

#[derive(Debug)]
pub struct SourceFile {
    pub id: SourceId,
    /// The path as the user would write it.
    pub path: PathBuf,
    /// The path with links resolved.
    pub real_path: PathBuf,
    pub text: Arc<str>,
    table: Option<TableLayout>,
    line_starts: OnceLock<Vec<u32>>,
    characters_by_stride: OnceLock<Vec<usize>>,
}

/// A table's text has a line for each row, and a tab between cells.
#[derive(Debug)]
struct TableLayout {
    /// The sheet's name, if the file has several.
    sheet: Option<String>,
    header_line: usize,
}

/// The scenario, its includes, its decks and its tables.
#[derive(Debug, Default)]
pub struct Sources {
    files: Vec<SourceFile>,
    /// The outermost text is in no file: it is the scenario that a PDF, a deck or a folder stands for.
    pub is_implied: bool,
}

impl SourceId {
    pub const OUTERMOST: SourceId = SourceId(0);
}

impl Span {
    pub fn new(file: SourceId, bytes: Range<usize>) -> Span {
        Span { file, start: bytes.start as u32, end: bytes.end.max(bytes.start) as u32 }
    }

    pub fn bytes(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The part of the span at these bytes, which count from its start.
    pub fn part(self, bytes: Range<usize>) -> Span {
        Span::new(self.file, self.start as usize + bytes.start..self.start as usize + bytes.end)
    }

    /// Whether `other` starts inside the span, or right at its end.
    pub fn touches(self, other: Span) -> bool {
        self.file == other.file && (self.start..=self.end).contains(&other.start)
    }

    /// The span from here to the end of `other`. An alias's value stands earlier, at its anchor, and so adds nothing.
    pub fn through(self, other: Span) -> Span {
        if other.file == self.file && other.start >= self.start {
            Span { end: other.end, ..self }
        } else {
            self
        }
    }
}

impl SourceFile {
    pub fn is_a_table(&self) -> bool {
        self.table.is_some()
    }

    /// The span of the one character at this byte. It is empty at the end of the text.
    pub fn character_at(&self, byte: usize) -> Span {
        Span::new(self.id, byte..self.text.ceil_char_boundary(byte + 1))
    }

    /// The bytes of a line, which counts from 1, without its line break. Past the last line, they are the text's end.
    pub fn line(&self, number: usize) -> Range<usize> {
        let start_of = |index: usize| self.line_starts().get(index).map(|&start| start as usize);
        let end = start_of(number).map_or(self.text.len(), |next| next - 1);
        start_of(number - 1).unwrap_or(end)..end
    }

    /// The text with the edits of this file made. They must not overlap.
    pub fn edited<'e>(&self, edits: impl IntoIterator<Item = &'e Edit>) -> String {
        let mut edits = Vec::from_iter(edits.into_iter().filter(|edit| edit.span.file == self.id));
        edits.sort_by_key(|edit| edit.span);
        edits.dedup_by_key(|edit| edit.span);
        let (mut edited, mut copied) = (String::new(), 0);
        for Edit { span, text } in edits {
            edited.extend([&self.text[copied..span.bytes().start], text]);
            copied = span.bytes().end;
        }
        edited + &self.text[copied..]
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            std::iter::once(0).chain(self.text.match_indices('\n').map(|(at, _)| at as u32 + 1)).collect()
        })
    }

    fn characters_before(&self, byte: usize) -> usize {
        let count = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count();
        let counts = self.characters_by_stride.get_or_init(|| {
            let mut counts = vec![0];
            for chunk in self.text.as_bytes().chunks(STRIDE) {
                counts.push(counts[counts.len() - 1] + count(chunk));
            }
            counts
        });
        counts[byte / STRIDE] + count(&self.text.as_bytes()[byte - byte % STRIDE..byte])
    }
}

impl Sources {
    pub fn add(&mut self, path: PathBuf, real_path: PathBuf, text: Arc<str>) -> SourceId {
        let id = SourceId(self.files.len() as u32);
        let (line_starts, characters_by_stride) = Default::default();
        self.files.push(SourceFile {
            id,
            path,
            real_path,
            text,
            table: None,
            line_starts,
            characters_by_stride,
        });
        id
    }

    /// Marks a file as one sheet of a table, whose columns are named on that line.
    pub fn mark_as_a_table(&mut self, file: SourceId, sheet: Option<String>, header_line: usize) {
        self.files[file.0 as usize].table = Some(TableLayout { sheet, header_line });
    }

    pub fn files(&self) -> &[SourceFile] {
        &self.files
    }

    /// The files whose texts somebody wrote.
    pub fn written_files(&self) -> impl Iterator<Item = &SourceFile> {
        self.files[usize::from(self.is_implied)..].iter().filter(|file| !file.is_a_table())
    }

    /// A file's path from the scenario's folder, or else as the user would write it.
    pub fn short_path(&self, file: SourceId) -> &Path {
        let (file, scenario) = (&self[file], &self[SourceId::OUTERMOST]);
        let as_written = || file.path.strip_prefix(scenario.path.parent()?).ok();
        let as_resolved = || file.real_path.strip_prefix(scenario.real_path.parent()?).ok();
        as_resolved().or_else(as_written).unwrap_or(&file.path)
    }

    /// A file cannot be quoted if it holds no text, or lines that the author never wrote.
    pub fn can_be_quoted(&self, file: SourceId) -> bool {
        let text = &self[file].text;
        let start = &text.as_bytes()[..text.len().min(4096)];
        !(text.is_empty() || start.contains(&0) || (self.is_implied && file == SourceId::OUTERMOST))
    }

    pub fn text(&self, span: Span) -> &str {
        &self[span.file].text[span.bytes()]
    }

    /// The value that `span` covers, without its quotes.
    pub fn value(&self, span: Span) -> &str {
        self.text(span).trim_matches(['"', '\''])
    }

    /// The number of the line on which `span` starts.
    pub fn line_number(&self, span: Span) -> u32 {
        self[span.file].line_starts().partition_point(|&start| start <= span.start) as u32
    }

    /// The whole of the line on which `span` starts.
    pub fn line_of(&self, span: Span) -> Span {
        Span::new(span.file, self[span.file].line(self.line_number(span) as usize))
    }

    /// The text from the start of `span` to the end of that line.
    pub fn rest_of_line(&self, span: Span) -> &str {
        self.text(Span { end: self.line_of(span).end, ..span })
    }

    pub fn position(&self, span: Span) -> Position {
        let before = match self[span.file].is_a_table() {
            true => self.text(Span { end: span.start, ..self.line_of(span) }).matches('\t').count(),
            false => self.characters_into_its_line(span),
        };
        Position { line: self.line_number(span), column: before as u32 + 1 }
    }

    pub(super) fn characters_into_its_line(&self, span: Span) -> usize {
        let [line_start, here] =
            [self.line_of(span), span].map(|span| self[span.file].characters_before(span.start as usize));
        here - line_start
    }

    /// If `span` is a table's cell, its file, its row and its column in words.
    pub fn cell_name(&self, span: Span) -> Option<String> {
        let (file, Position { line, column }) = (&self[span.file], self.position(span));
        let TableLayout { sheet, header_line } = file.table.as_ref()?;
        let sheet = sheet.as_ref().map_or(String::new(), |name| format!(", sheet {}", quoted(name)));
        let title = file.text[file.line(*header_line)].split('\t').nth(column as usize - 1);
        let column = title.filter(|title| !title.is_empty()).map_or(column.to_string(), quoted);
        Some(format!("{}{sheet}, row {line}, column {column}", quoted_name(&file.path)))
    }
}

impl Index<SourceId> for Sources {
    type Output = SourceFile;

    fn index(&self, file: SourceId) -> &SourceFile {
        &self.files[file.0 as usize]
    }
}
