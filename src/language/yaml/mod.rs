//! YAML text to a tree whose scalars are as they were typed, and which knows where each stood.

mod escapes;
mod input;
mod mending;
mod mistakes;
mod node;
mod part;
mod spans;
#[cfg(test)]
mod tests;
mod tree;

use std::cell::Cell;

use saphyr_parser::{Event, Parser, ScalarStyle};

pub use mending::{addition, proposing, rekeying};
pub use node::{Node, Value};
pub use part::parse_part;
pub use spans::{bare_value, find_in_source, replacement};
pub use tree::{Alias, MOST_NODES, Parsed};

use self::input::{MOST_TOKENS_AHEAD, Text};
use self::spans::Cursor;
use self::tree::Tree;
use crate::base::diagnostic::{Code, Diagnostic, SourceFile, Span};

/// Reads the one document in `file`. After a mistake, the tree holds what came before it. A limit stops the reading
/// before anything large is built, and leaves the tree empty.
pub fn parse(file: &SourceFile) -> Parsed {
    let (mut tree, mut scalars) = (Tree::default(), Scalars::default());
    let outcome = build(file, &mut tree, &mut scalars);
    let odd_space = || mistakes::odd_space(file, &scalars.verbatim);
    let error = mistakes::control_character(file).or_else(|| match outcome {
        Err(ParseStop::Refused(refusal)) => Some(*refusal),
        Err(ParseStop::Invalid(span, complaint)) => {
            odd_space().or_else(|| Some(mistakes::explain(file, span, &complaint)))
        }
        Ok(()) => odd_space(),
    });
    if error.as_ref().is_some_and(|error| error.code == Code::Limit) {
        tree = Tree::default();
    }
    Parsed { error, warnings: escapes::warnings(&file.text, &scalars.double_quoted), ..tree.finish(file.id) }
}

pub fn is_valid(text: &str) -> bool {
    Parser::new_from_str(text).all(|parsed| parsed.is_ok())
}

/// The scalars that the searches for everyday mistakes need to know of.
#[derive(Default)]
struct Scalars {
    /// Inside quoted and block text, any character is the author's own business.
    verbatim: Vec<Span>,
    double_quoted: Vec<Span>,
}

enum ParseStop {
    /// The parser's own complaint, whose cause is still to be found.
    Invalid(Span, String),
    Refused(Box<Diagnostic>),
}

fn build(file: &SourceFile, tree: &mut Tree, scalars: &mut Scalars) -> Result<(), ParseStop> {
    let (tokens_ahead, mut cursor) = (Cell::new(0), Cursor::new(file));
    let (mut last, mut last_line) = (Span::new(file.id, 0..0), 1);
    for parsed in Parser::new(Text { rest: &file.text, tokens_ahead: &tokens_ahead }) {
        if tokens_ahead.take() > MOST_TOKENS_AHEAD {
            let message = "one pair of brackets holds millions of values";
            let hint = "write the outer levels with indentation, not brackets";
            return Err(ParseStop::Refused(Diagnostic::new(Code::Limit, last, message, hint).into()));
        }
        let (event, markers) = parsed.map_err(|error| {
            let span = cursor.character_near(*error.marker());
            match error.info() {
                complaint if complaint.contains("recursion limit") => {
                    ParseStop::Refused(tree::too_deep(span))
                }
                complaint => ParseStop::Invalid(span, complaint.to_owned()),
            }
        })?;
        let mut starts_a_line =
            std::mem::replace(&mut last_line, markers.start.line()) < markers.start.line();
        match &event {
            // An empty value has no place of its own, so it is shown at its key.
            Event::Scalar(text, ScalarStyle::Plain, ..) if text.is_empty() => starts_a_line = false,
            Event::Scalar(_, style, ..) => {
                last = spans::trimmed_scalar(file, cursor.span(markers), *style);
                scalars.verbatim.extend((*style != ScalarStyle::Plain).then_some(last));
                scalars.double_quoted.extend((*style == ScalarStyle::DoubleQuoted).then_some(last));
            }
            _ => last = cursor.span(markers),
        }
        tree.add(&event, last, starts_a_line).map_err(ParseStop::Refused)?;
    }
    Ok(())
}
