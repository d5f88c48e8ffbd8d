//! A value, and where it stood.

use std::rc::Rc;
use std::sync::Arc;

use crate::base::diagnostic::{Diagnostic, Span};
use crate::language::filling::{FilledText, Filling};

/// An alias shares its anchor's value, so cloning is cheap.
#[derive(Clone, Debug)]
pub struct Node {
    /// The span of a list or a map is only its opening.
    pub span: Span,
    /// The node does not begin on the line of the key or the item before it.
    pub starts_a_line: bool,
    pub value: Value,
}

#[derive(Clone, Debug)]
pub enum Value {
    /// Nothing was written.
    Empty,
    Scalar(Arc<str>),
    /// A scalar in which settings or cells are filled in.
    Filled(Rc<FilledScalar>),
    List(Rc<[Node]>),
    /// A map's `<<` merges are resolved. A key that the author gave twice stands twice.
    Map(Rc<[(Node, Node)]>),
}

#[derive(Debug)]
pub struct FilledScalar {
    text: Arc<str>,
    words: FilledText,
    written_at: Span,
}

impl Node {
    pub fn new(value: Value, span: Span) -> Node {
        Node { span, starts_a_line: false, value }
    }

    /// A value that stands in no file, and whose mistakes are reported at `span`.
    pub fn implied(text: &str, span: Span) -> Node {
        Node::new(Value::Scalar(text.into()), span)
    }

    /// The scalar that `words` give, which are written at `span`. One that is a single hole takes its filling's place.
    pub fn of_words(words: FilledText, span: Span) -> Node {
        if words.holes.is_empty() {
            return Node::new(Value::Scalar(words.written), span);
        }
        let place = words.only_filling().and_then(|filling| filling.span).unwrap_or(span);
        Node::new(Value::Filled(FilledScalar { text: words.text(), words, written_at: span }.into()), place)
    }

    /// The scalar with each `${name}` filled that has a filling. What was filled in before is not looked at again.
    pub fn filled(&self, filling_of: impl FnMut(&str) -> Option<Filling>) -> Node {
        let Some(mut words) = self.words().filter(|words| words.written.contains("${")) else {
            return self.clone();
        };
        words.fill(filling_of);
        Node { starts_a_line: self.starts_a_line, ..Node::of_words(words, self.written_at()) }
    }

    /// A scalar's text, with what was written told apart from what was filled in.
    pub fn words(&self) -> Option<FilledText> {
        match &self.value {
            Value::Filled(filled) => Some(filled.words.clone()),
            _ => self.text().cloned().map(FilledText::plain),
        }
    }

    /// Where the node stands in the scenario, even if its text comes from elsewhere.
    pub fn written_at(&self) -> Span {
        match &self.value {
            Value::Filled(filled) => filled.written_at,
            _ => self.span,
        }
    }

    /// Adds to a fault of this value the cells that are filled into it. No edit fits a value that is filled in.
    pub fn blamed(&self, mut fault: Diagnostic) -> Diagnostic {
        let Value::Filled(filled) = &self.value else { return fault };
        let cells = filled.words.holes.iter().filter_map(|(_, filling)| filling.span);
        fault.notes.extend(
            cells.filter(|&cell| cell != self.span).map(|cell| (cell, "this is filled in".to_owned())),
        );
        fault.with_edit(None)
    }

    /// Anything but a map has none.
    pub fn entries(&self) -> &[(Node, Node)] {
        match &self.value {
            Value::Map(entries) => entries,
            _ => &[],
        }
    }

    /// Anything but a list has none.
    pub fn items(&self) -> &[Node] {
        match &self.value {
            Value::List(items) => items,
            _ => &[],
        }
    }

    /// The items of a list, or the values of a map, each with its key.
    pub fn children(&self) -> Vec<(Option<&Node>, &Node)> {
        let items = self.items().iter().map(|item| (None, item));
        items.chain(self.entries().iter().map(|(key, value)| (Some(key), value))).collect()
    }

    pub fn text(&self) -> Option<&Arc<str>> {
        match &self.value {
            Value::Scalar(text) => Some(text),
            Value::Filled(filled) => Some(&filled.text),
            _ => None,
        }
    }
}
