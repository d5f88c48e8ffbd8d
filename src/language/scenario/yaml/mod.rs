//! YAML text to a tree whose scalars are as they were typed, and which knows where each stood.
//!
//! serde_yaml gives no positions, has no bound on what aliases expand to, and can keep `1.10` as typed
//! only when told beforehand that a scalar comes. A survey of the text supplies all three.

mod mistakes;
mod survey;

use std::collections::HashSet;
use std::fmt;
use std::sync::Arc;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use self::survey::{Mark, Shape};
use crate::base::diagnostic::{Code, Diagnostic, Span};

#[derive(Clone, Debug)]
pub struct Node {
    pub span: Span,
    pub value: Value,
}

#[derive(Clone, Debug)]
pub enum Value {
    /// Nothing was written.
    Empty,
    Scalar(Arc<str>),
    List(Box<[Node]>),
    /// With `<<` merges resolved. A key that the author gave twice stands twice.
    Map(Box<[(Node, Node)]>),
}

impl Node {
    pub fn text(&self) -> Option<&Arc<str>> {
        match &self.value {
            Value::Scalar(text) => Some(text),
            _ => None,
        }
    }
}

pub struct Document {
    pub root: Node,
    /// How many nodes it has, aliases expanded.
    pub weight: usize,
}

pub const MOST_NODES: usize = 6_000_000;

pub fn parse(text: &str, file: u32) -> Result<Document, Diagnostic> {
    let marks = survey::survey(text, file)?;
    let mut documents = serde_yaml::Deserializer::from_str(text);
    let root = match documents.next().filter(|_| !marks.is_empty()) {
        None => Node { span: Span::start_of(file), value: Value::Empty },
        Some(document) => {
            Tree(&mut marks.iter()).deserialize(document).map_err(|error| failure(text, file, &error))?
        }
    };
    Ok(Document { root, weight: marks.len() })
}

fn failure(text: &str, file: u32, error: &serde_yaml::Error) -> Diagnostic {
    let message = error.to_string();
    // For a forbidden character, libyaml knows only the byte.
    let span = match error.location() {
        Some(at) if at.index() > 0 && (at.line(), at.column()) == (1, 1) => {
            mistakes::span_at(text, file, at.index())
        }
        Some(at) => Span { file, line: at.line() as u32, column: at.column() as u32, width: 1 },
        None => Span::start_of(file),
    };
    if message.contains("limit exceeded") {
        return Diagnostic::new(Code::Limit, span, "aliases or nesting multiply too far", survey::USE_REPEAT);
    }
    mistakes::explain(text, span, message.split(" at line ").next().unwrap_or_default())
}

/// Reads one node, told by the survey what shape comes.
struct Tree<'a, 'm>(&'a mut std::slice::Iter<'m, Mark>);

impl<'de> DeserializeSeed<'de> for Tree<'_, '_> {
    type Value = Node;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Node, D::Error> {
        let mark = *self.0.next().ok_or_else(|| de::Error::custom("the structure here is ambiguous"))?;
        let value = match mark.shape {
            Shape::Empty => deserializer.deserialize_str(self).map(|_| Value::Empty),
            Shape::Scalar => deserializer.deserialize_str(self),
            Shape::List => deserializer.deserialize_seq(self),
            Shape::Map => deserializer.deserialize_map(self),
        }?;
        Ok(Node { span: mark.span, value })
    }
}

impl<'de> Visitor<'de> for Tree<'_, '_> {
    type Value = Value;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a space after each colon, and quotes round text with punctuation")
    }

    fn visit_str<E>(self, text: &str) -> Result<Value, E> {
        Ok(Value::Scalar(text.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Value, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = list.next_element_seed(Tree(self.0))? {
            items.push(item);
        }
        Ok(Value::List(items.into()))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Value, A::Error> {
        let (mut entries, mut merged) = (Vec::new(), Vec::new());
        while let Some(key) = map.next_key_seed(Tree(self.0))? {
            let value = map.next_value_seed(Tree(self.0))?;
            match value.value {
                Value::Map(_) if is_merge(&key) => merged.push(value),
                Value::List(maps)
                    if is_merge(&key) && maps.iter().all(|m| matches!(m.value, Value::Map(_))) =>
                {
                    merged.extend(maps);
                }
                _ => entries.push((key, value)),
            }
        }
        if !merged.is_empty() {
            merge(&mut entries, merged);
        }
        Ok(Value::Map(entries.into()))
    }
}

fn is_merge(key: &Node) -> bool {
    key.text().is_some_and(|text| &**text == "<<")
}

/// A map's own keys win over merged ones, and an earlier merge over a later.
fn merge(entries: &mut Vec<(Node, Node)>, maps: Vec<Node>) {
    let name = |key: &Node| key.text().map(|text| text.to_lowercase());
    let mut present: HashSet<_> = entries.iter().map(|(key, _)| name(key)).collect();
    for map in maps {
        if let Value::Map(merged) = map.value {
            entries.extend(merged.into_iter().filter(|(key, _)| present.insert(name(key))));
        }
    }
}
