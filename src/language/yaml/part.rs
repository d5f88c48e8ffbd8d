//! YAML that stands inside a text of another kind, as in a deck's comment.

use std::path::PathBuf;

use super::{Node, Value, parse};
use crate::base::diagnostic::{Code, Diagnostic, Edit, Sources, Span};

/// Reads `text`, which stands at `place`. Any mistake gives only its diagnostic.
pub fn parse_part(text: &str, place: Span) -> Result<Node, Box<Diagnostic>> {
    let mut alone = Sources::default();
    let file = alone.add(PathBuf::new(), PathBuf::new(), text.into());
    let parsed = parse(&alone[file]);
    if let Some(error) = parsed.error {
        let moved = |span: Span| place.part(span.bytes());
        return Err(Box::new(Diagnostic {
            span: moved(error.span),
            edit: error.edit.map(|edit| Edit { span: moved(edit.span), ..edit }),
            notes: error.notes.into_iter().map(|(span, note)| (moved(span), note)).collect(),
            ..error
        }));
    }
    // Moving the tree copies what its aliases share.
    if parsed.weight > 4 * (text.len() + 1) {
        let message = "these keys grow too large, once their aliases are expanded";
        return Err(Diagnostic::new(Code::Limit, place, message, "write the values out").into());
    }
    Ok(moved_to(place, &parsed.root))
}

fn moved_to(place: Span, node: &Node) -> Node {
    let moved = |inner: &Node| moved_to(place, inner);
    let value = match &node.value {
        Value::List(items) => Value::List(items.iter().map(moved).collect()),
        Value::Map(entries) => {
            Value::Map(entries.iter().map(|(key, value)| (moved(key), moved(value))).collect())
        }
        plain => plain.clone(),
    };
    Node { starts_a_line: node.starts_a_line, ..Node::new(value, place.part(node.span.bytes())) }
}
