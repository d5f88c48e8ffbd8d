//! Where values stand in the text, to the byte.

use std::ops::Range;

use saphyr_parser::{Event, Marker, Parser, ScalarStyle};

use crate::base::diagnostic::{Edit, SourceFile, Sources, Span};
use crate::language::quoting::yaml_text;

/// Turns the parser's lines and columns into bytes. Each lies near the last, so a long line is walked only once.
pub(super) struct Cursor<'a> {
    file: &'a SourceFile,
    line: usize,
    line_bytes: Range<usize>,
    column: usize,
    byte: usize,
}

impl Cursor<'_> {
    pub fn new(file: &SourceFile) -> Cursor<'_> {
        Cursor { file, line: 1, line_bytes: file.line(1), column: 0, byte: 0 }
    }

    pub fn span(&mut self, markers: saphyr_parser::Span) -> Span {
        let [start, end] =
            [markers.start, markers.end].map(|marker| self.move_to(marker.line(), marker.col()));
        Span::new(self.file.id, start..end)
    }

    /// A parser that runs off the end of the text stops on a line that is not there, so the last line stands in.
    pub fn character_near(&mut self, marker: Marker) -> Span {
        let byte = self.move_to(marker.line().min(self.file.text.lines().count()), marker.col());
        self.file.character_at(byte)
    }

    /// The column counts from 0.
    fn move_to(&mut self, line: usize, column: usize) -> usize {
        if line.max(1) != self.line {
            self.line = line.max(1);
            self.line_bytes = self.file.line(self.line);
            (self.column, self.byte) = (0, self.line_bytes.start);
        }
        let text = &self.file.text;
        while self.column < column && self.byte < self.line_bytes.end {
            (self.column, self.byte) = (self.column + 1, text.ceil_char_boundary(self.byte + 1));
        }
        while self.column > column {
            (self.column, self.byte) = (self.column - 1, text.floor_char_boundary(self.byte - 1));
        }
        self.byte
    }
}

/// The parser's span of a scalar runs on over the blanks and the comment after it.
pub(super) fn trimmed_scalar(file: &SourceFile, span: Span, style: ScalarStyle) -> Span {
    let written = &file.text[span.bytes()];
    let quote = match style {
        ScalarStyle::DoubleQuoted => '"',
        ScalarStyle::SingleQuoted => '\'',
        _ => return span.part(0..written.trim_ascii_end().len()),
    };
    let (value, _) = without_preamble(written);
    span.part(0..written.len() - value.len() + quoted_length(value, quote))
}

/// The byte after the last value of the mapping that opens at `opening`. Comments and a closing brace come after it.
pub(super) fn end_of_entries(file: &SourceFile, opening: Span) -> Option<usize> {
    let (mut cursor, mut depth, mut end) = (Cursor::new(file), 0, None);
    for (event, markers) in Parser::new_from_str(&file.text).map_while(Result::ok) {
        let span = cursor.span(markers);
        match event {
            Event::MappingStart(..) if depth == 0 && span == opening => depth = 1,
            _ if depth == 0 => {}
            Event::MappingEnd if depth == 1 => return end,
            Event::MappingStart(..) | Event::SequenceStart(..) => depth += 1,
            Event::MappingEnd | Event::SequenceEnd => {
                depth -= 1;
                if file.text[span.bytes()].starts_with([']', '}']) {
                    end = Some(span.bytes().start + 1);
                }
            }
            Event::Scalar(_, style, ..) => end = Some(trimmed_scalar(file, span, style).bytes().end),
            _ => end = Some(span.bytes().end),
        }
    }
    None
}

/// The part of a node's span that is its value, with any quotes.
pub fn bare_value(sources: &Sources, node: Span) -> Span {
    let written = sources.text(node);
    node.part(written.len() - without_preamble(written).0.len()..written.len())
}

/// The edit that gives a scalar or an alias a new value. Its anchor, its tag and the comments round it stay.
pub fn replacement(sources: &Sources, scalar: Span, value: &str) -> Edit {
    let (_, is_block) = without_preamble(sources.text(scalar));
    Edit {
        span: bare_value(sources, scalar),
        text: if is_block { value.to_owned() } else { yaml_text(value) },
    }
}

/// Where these `bytes` of a scalar's `value` stand in the file. It gives nothing if an escape or a fold spells them
/// otherwise there.
pub fn find_in_source(sources: &Sources, scalar: Span, value: &str, bytes: Range<usize>) -> Option<Span> {
    let (scalar, words) = (bare_value(sources, scalar), &value[bytes.clone()]);
    let starts_in = |text: &str| Vec::from_iter(text.match_indices(words).map(|(at, _)| at));
    let (in_value, in_source) = (starts_in(value), starts_in(sources.text(scalar)));
    let index = in_value.binary_search(&bytes.start).ok().filter(|_| in_value.len() == in_source.len())?;
    Some(scalar.part(in_source[index]..in_source[index] + words.len()))
}

/// What is left of a node after its anchor, its tag, a block's header, and the comments among them. The
/// flag says that it is a block.
fn without_preamble(mut node: &str) -> (&str, bool) {
    loop {
        let skipped = match node.as_bytes().first() {
            Some(b'&' | b'!') => node.find(char::is_whitespace),
            Some(b'#') => node.find('\n'),
            Some(b'|' | b'>') => {
                return (node.split_once('\n').map_or("", |(_, lines)| lines.trim_ascii_start()), true);
            }
            _ => return (node, false),
        };
        node = node[skipped.unwrap_or(node.len())..].trim_ascii_start();
    }
}

/// The length of the value in quotes with which `text` begins.
fn quoted_length(text: &str, quote: char) -> usize {
    let mut characters = text.char_indices().skip(1).peekable();
    while let Some((at, character)) = characters.next() {
        match (quote, character, characters.peek()) {
            ('"', '\\', _) | ('\'', '\'', Some((_, '\''))) => _ = characters.next(),
            _ if character == quote => return at + 1,
            _ => {}
        }
    }
    text.len()
}
