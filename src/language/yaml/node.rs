//! A value, and where it stood.

use std::rc::Rc;
use std::sync::Arc;

use crate::base::diagnostic::Span;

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
    List(Rc<[Node]>),
    /// A map's `<<` merges are resolved. A key that the author gave twice stands twice.
    Map(Rc<[(Node, Node)]>),
}

impl Node {
    /// A value that stands in no file, and whose mistakes are reported at `span`.
    pub fn implied(text: &str, span: Span) -> Node {
        Node { span, starts_a_line: false, value: Value::Scalar(text.into()) }
    }

    pub fn text(&self) -> Option<&Arc<str>> {
        match &self.value {
            Value::Scalar(text) => Some(text),
            _ => None,
        }
    }
}
