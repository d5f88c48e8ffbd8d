//! YAML text to a tree whose scalars are as they were typed, and which knows where each stood.

mod mistakes;
mod node;
#[cfg(test)]
mod tests;
mod tree;

use std::cell::Cell;
use std::ops::Range;

use saphyr_parser::{Event, Parser, ScalarStyle, ScanError};

pub use node::{Node, Value};
pub use tree::{Document, MOST_NODES};

use self::tree::Tree;
use crate::base::diagnostic::{Code, Diagnostic, Span};

/// Brackets could turn out to be a key, so the parser keeps all their tokens, at over 100 bytes each, before it
/// gives an event.
const MOST_TOKENS_AHEAD: usize = 4_000_000;

/// Reads the one document in `text`, and stops at a limit before anything large is built.
pub fn parse(text: &str, file: u32) -> Result<Document, Diagnostic> {
    if let Some(mistake) = mistakes::control_character(text, file) {
        return Err(mistake);
    }
    let mut tree = Tree::default();
    // Inside quoted and block text, any character is the author's own business.
    let mut verbatim_lines: Vec<Range<usize>> = Vec::new();
    let mut last = Span::start_of(file);
    let tokens_ahead = Cell::new(0);
    let characters = text.chars().take_while(|&character| {
        tokens_ahead.set(tokens_ahead.get() + most_tokens_for(character));
        tokens_ahead.get() <= MOST_TOKENS_AHEAD
    });
    for event in Parser::new_from_iter(characters) {
        if tokens_ahead.take() > MOST_TOKENS_AHEAD {
            let message = "one pair of brackets holds millions of values";
            return Err(Diagnostic::new(
                Code::Limit,
                last,
                message,
                "write the outer levels with indentation, not brackets",
            ));
        }
        let (event, range) = event.map_err(|error| refusal(text, file, &error, &verbatim_lines))?;
        let (first_line, last_line) = (range.start.line(), range.end.line());
        match &event {
            // An empty value has no place of its own, so it is shown at its key.
            Event::Scalar(text, ScalarStyle::Plain, ..) if text.is_empty() => {
                tree.add(event, last)?;
                continue;
            }
            Event::Scalar(_, ScalarStyle::Literal | ScalarStyle::Folded, ..) => {
                verbatim_lines.push(first_line..last_line);
            }
            Event::Scalar(_, ScalarStyle::SingleQuoted | ScalarStyle::DoubleQuoted, ..) => {
                verbatim_lines.push(first_line + 1..last_line + 1);
            }
            _ => {}
        }
        let width = range.end.col().saturating_sub(range.start.col()) as u32;
        last =
            Span { width: if first_line == last_line { width } else { u32::MAX }, ..at(file, range.start) };
        tree.add(event, last)?;
    }
    match mistakes::odd_space(text, file, &verbatim_lines) {
        Some(mistake) => Err(mistake),
        None => Ok(tree.finish(file)),
    }
}

/// A token's text is counted with the punctuation beside it.
fn most_tokens_for(character: char) -> usize {
    match character {
        // In a list, a key also opens and closes a map of its own.
        ':' | '?' => 5,
        ',' => 2,
        '[' | ']' | '{' | '}' | '&' | '*' | '!' => 1,
        _ => 0,
    }
}

fn at(file: u32, marker: saphyr_parser::Marker) -> Span {
    Span { file, line: marker.line().max(1) as u32, column: marker.col() as u32 + 1, width: 1 }
}

fn refusal(text: &str, file: u32, error: &ScanError, verbatim_lines: &[Range<usize>]) -> Diagnostic {
    let span = at(file, *error.marker());
    if error.info().contains("recursion limit") {
        return tree::too_deep(span);
    }
    mistakes::odd_space(text, file, verbatim_lines)
        .unwrap_or_else(|| mistakes::explain(text, span, error.info()))
}
