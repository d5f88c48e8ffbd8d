//! YAML text to a tree whose scalars are as they were typed, and which knows where each stood.

mod escapes;
mod events;
mod input;
mod mistakes;
mod node;
#[cfg(test)]
mod tests;
mod tree;

use std::ops::Range;

use saphyr_parser::{Event, ScalarStyle, ScanError};

pub use node::{Node, Value};
pub use tree::{Document, MOST_NODES};

use self::events::Stop;
use self::tree::Tree;
use crate::base::diagnostic::{Code, Diagnostic, Span};

/// Reads the one document in `text`, and stops at a limit before anything large is built.
pub fn parse(text: &str, file: u32) -> Result<Document, Diagnostic> {
    if let Some(mistake) = mistakes::control_character(text, file) {
        return Err(mistake);
    }
    let mut tree = Tree::default();
    // Inside quoted and block text, any character is the author's own business.
    let mut verbatim_lines: Vec<Range<usize>> = Vec::new();
    let mut last = Span::start_of(file);
    let (has_backslashes, mut double_quoted) = (text.contains('\\'), Vec::new());
    let end_of_text = (
        text.matches('\n').count() + 1,
        text.chars().rev().take_while(|&character| character != '\n').count(),
    );
    events::for_each(text, |parsed| {
        let (event, range) = parsed.as_ref().map_err(|stop| match stop {
            Stop::Invalid(error) => refusal(text, file, error, &verbatim_lines),
            Stop::TooManyTokens => too_many_tokens(last),
        })?;
        let (first_line, last_line) = (range.start.line(), range.end.line());
        match event {
            // An empty value has no place of its own, so it is shown at its key.
            Event::Scalar(text, ScalarStyle::Plain, ..) if text.is_empty() => {
                return tree.add(event, last);
            }
            Event::Scalar(_, ScalarStyle::Literal | ScalarStyle::Folded, ..) => {
                // With no line break after it, the last block of a file ends within its last line.
                let is_inside = (last_line, range.end.col()) == end_of_text;
                verbatim_lines.push(first_line..last_line + usize::from(is_inside));
            }
            Event::Scalar(_, ScalarStyle::SingleQuoted | ScalarStyle::DoubleQuoted, ..) => {
                verbatim_lines.push(first_line + 1..last_line + 1);
            }
            _ => {}
        }
        let width = range.end.col().saturating_sub(range.start.col()) as u32;
        last =
            Span { width: if first_line == last_line { width } else { u32::MAX }, ..at(file, range.start) };
        if has_backslashes && matches!(event, Event::Scalar(_, ScalarStyle::DoubleQuoted, ..)) {
            double_quoted.push(last);
        }
        tree.add(event, last)
    })?;
    match mistakes::odd_space(text, file, &verbatim_lines) {
        Some(mistake) => Err(mistake),
        None => Ok(Document { warnings: escapes::warnings(text, &double_quoted), ..tree.finish(file) }),
    }
}

fn at(file: u32, marker: saphyr_parser::Marker) -> Span {
    Span { file, line: marker.line().max(1) as u32, column: marker.col() as u32 + 1, width: 1 }
}

fn too_many_tokens(span: Span) -> Diagnostic {
    let message = "one pair of brackets holds millions of values";
    Diagnostic::new(Code::Limit, span, message, "write the outer levels with indentation, not brackets")
}

fn refusal(text: &str, file: u32, error: &ScanError, verbatim_lines: &[Range<usize>]) -> Diagnostic {
    let span = at(file, *error.marker());
    if error.info().contains("recursion limit") {
        return tree::too_deep(span);
    }
    mistakes::odd_space(text, file, verbatim_lines)
        .unwrap_or_else(|| mistakes::explain(text, span, error.info()))
}
