//! Bytes of a text as the protocol's lines and characters, and back.

use std::sync::OnceLock;

use gen_lsp_types::{Position, Range};

use crate::base::encoding::with_plain_line_ends;

const BYTE_ORDER_MARK: &str = "\u{feff}";
const STRIDE: usize = 1024;

/// What a position's `character` counts.
#[derive(Clone, Copy, PartialEq)]
pub enum Unit {
    Utf8,
    Utf16,
    Utf32,
}

/// A text as a scenario is read: with `\n` for each line end, and no byte-order mark.
#[derive(Clone)]
pub struct Text {
    pub content: String,
    unit: Unit,
    line_starts: Vec<usize>,
    /// The width of the text up to every [`STRIDE`]th byte, so that a position is found quickly in a line of any length.
    widths: OnceLock<Vec<usize>>,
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

    /// The first byte of a character counts for all of it, so the `bytes` may begin or end anywhere.
    fn width(self, bytes: &[u8]) -> usize {
        let characters = || bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count();
        match self {
            Unit::Utf8 => bytes.len(),
            Unit::Utf16 => characters() + bytes.iter().filter(|&&byte| byte >= 0xf0).count(),
            Unit::Utf32 => characters(),
        }
    }
}

impl Text {
    pub fn new(sent: &str, unit: Unit) -> Text {
        let (content, line_starts, widths) = (String::new(), vec![0], OnceLock::new());
        let mut text = Text { content, unit, line_starts, widths, has_a_mark: false, has_returns: false };
        text.edit(Range::default(), sent);
        text
    }

    pub fn edit(&mut self, range: Range, mut sent: &str) {
        let bytes = self.bytes(range);
        if range.start == Position::default() {
            self.has_a_mark =
                sent.starts_with(BYTE_ORDER_MARK) || (self.has_a_mark && range.end == range.start);
            sent = sent.strip_prefix(BYTE_ORDER_MARK).unwrap_or(sent);
        }
        self.has_returns |= sent.contains("\r\n");
        let plain = with_plain_line_ends(sent);
        let [first, last] = [bytes.start, bytes.end].map(|byte| self.line_of(byte) + 1);
        self.line_starts[last..].iter_mut().for_each(|start| *start = *start - bytes.len() + plain.len());
        self.line_starts.splice(first..last, plain.match_indices('\n').map(|(at, _)| bytes.start + at + 1));
        self.content.replace_range(bytes, &plain);
        self.widths.take();
    }

    /// A position past the end of its line, or of the text, is that end.
    pub fn byte(&self, Position { line, character }: Position) -> usize {
        let Some(&start) = self.line_starts.get(line as usize) else { return self.content.len() };
        let end = self.line_starts.get(line as usize + 1).map_or(self.content.len(), |next| next - 1);
        let mut reached = self.margin(line as usize);
        let passes_it = |letter: char| {
            reached += self.unit.width(letter.encode_utf8(&mut [0; 4]).as_bytes());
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
        let line = self.line_of(byte);
        let width = self.width_before(byte) - self.width_before(self.line_starts[line]);
        Position { line: line as u32, character: (self.margin(line) + width) as u32 }
    }

    pub fn range(&self, bytes: std::ops::Range<usize>) -> Range {
        Range { start: self.position(bytes.start), end: self.position(bytes.end) }
    }

    /// New text for the editor's copy, with that one's line ends.
    pub fn with_its_line_ends(&self, text: &str) -> String {
        if self.has_returns { text.replace('\n', "\r\n") } else { text.to_owned() }
    }

    fn line_of(&self, byte: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= byte) - 1
    }

    fn width_before(&self, byte: usize) -> usize {
        let bytes = self.content.as_bytes();
        let widths = self.widths.get_or_init(|| {
            let mut widths = vec![0];
            bytes
                .chunks(STRIDE)
                .for_each(|chunk| widths.push(widths[widths.len() - 1] + self.unit.width(chunk)));
            widths
        });
        widths[byte / STRIDE] + self.unit.width(&bytes[byte - byte % STRIDE..byte])
    }

    fn margin(&self, line: usize) -> usize {
        if line == 0 && self.has_a_mark { self.unit.width(BYTE_ORDER_MARK.as_bytes()) } else { 0 }
    }
}
