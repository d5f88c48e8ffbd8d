//! Bytes of a text as the protocol's lines and characters, and back.

use std::sync::Arc;

use gen_lsp_types::{Position, Range};

const BYTE_ORDER_MARK: char = '\u{feff}';

/// What a position's `character` counts.
#[derive(Clone, Copy, PartialEq)]
pub enum Unit {
    Utf8,
    Utf16,
    Utf32,
}

/// A text as a scenario is read: with `\n` for each line end, and no byte-order mark.
pub struct Text {
    pub content: Arc<str>,
    unit: Unit,
    line_starts: Vec<usize>,
    /// The editor's own copy begins with a byte-order mark, which its positions count.
    has_a_mark: bool,
    /// The editor's own copy ends its lines with `\r\n`.
    has_returns: bool,
}

impl Unit {
    pub fn named(name: &str) -> Option<Unit> {
        [Unit::Utf8, Unit::Utf16, Unit::Utf32].into_iter().find(|unit| unit.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Unit::Utf8 => "utf-8",
            Unit::Utf16 => "utf-16",
            Unit::Utf32 => "utf-32",
        }
    }

    fn width(self, character: char) -> usize {
        match self {
            Unit::Utf8 => character.len_utf8(),
            Unit::Utf16 => character.len_utf16(),
            Unit::Utf32 => 1,
        }
    }
}

impl Text {
    pub fn new(sent: &str, unit: Unit) -> Text {
        let content = with_plain_line_ends(sent.strip_prefix(BYTE_ORDER_MARK).unwrap_or(sent));
        Text {
            line_starts: std::iter::once(0)
                .chain(content.match_indices('\n').map(|(at, _)| at + 1))
                .collect(),
            content: content.into(),
            unit,
            has_a_mark: sent.starts_with(BYTE_ORDER_MARK),
            has_returns: sent.contains("\r\n"),
        }
    }

    pub fn edited(&self, range: Range, new_text: &str) -> Text {
        let (bytes, content) = (self.bytes(range), &self.content);
        let keeps_its_mark = range.start > Position::default() || range.end == Position::default();
        let mark =
            if self.has_a_mark && keeps_its_mark { BYTE_ORDER_MARK.to_string() } else { String::new() };
        let edited =
            Text::new(&[&mark, &content[..bytes.start], new_text, &content[bytes.end..]].concat(), self.unit);
        Text { has_returns: edited.has_returns || self.has_returns, ..edited }
    }

    /// A position past the end of its line, or of the text, is that end.
    pub fn byte(&self, Position { line, character }: Position) -> usize {
        let Some(&start) = self.line_starts.get(line as usize) else { return self.content.len() };
        let end = self.line_starts.get(line as usize + 1).map_or(self.content.len(), |next| next - 1);
        let mut reached = self.margin(line as usize);
        let passes_it = |letter: char| {
            reached += self.unit.width(letter);
            reached > character as usize
        };
        self.content[start..end].find(passes_it).map_or(end, |length| start + length)
    }

    pub fn bytes(&self, range: Range) -> std::ops::Range<usize> {
        let start = self.byte(range.start);
        start..self.byte(range.end).max(start)
    }

    pub fn position(&self, byte: usize) -> Position {
        let byte = self.content.floor_char_boundary(byte);
        let line = self.line_starts.partition_point(|&start| start <= byte) - 1;
        let before = &self.content[self.line_starts[line]..byte];
        let width = match before.is_ascii() {
            true => before.len(),
            false => before.chars().map(|letter| self.unit.width(letter)).sum(),
        };
        Position { line: line as u32, character: (self.margin(line) + width) as u32 }
    }

    pub fn range(&self, bytes: std::ops::Range<usize>) -> Range {
        Range { start: self.position(bytes.start), end: self.position(bytes.end) }
    }

    /// New text for the editor's copy, with that one's line ends.
    pub fn with_its_line_ends(&self, text: &str) -> String {
        if self.has_returns { text.replace('\n', "\r\n") } else { text.to_owned() }
    }

    fn margin(&self, line: usize) -> usize {
        if line == 0 && self.has_a_mark { self.unit.width(BYTE_ORDER_MARK) } else { 0 }
    }
}

fn with_plain_line_ends(text: &str) -> std::borrow::Cow<'_, str> {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text.into() }
}
