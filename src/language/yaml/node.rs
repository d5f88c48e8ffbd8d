//! A value, and where it stood.

use std::rc::Rc;
use std::sync::Arc;

use crate::base::diagnostic::Span;

/// An alias shares its anchor's value, so cloning is cheap.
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
    List(Rc<[Node]>),
    /// Its `<<` merges are resolved. A key that the author gave twice stands twice.
    Map(Rc<[(Node, Node)]>),
}

impl Node {
    pub fn text(&self) -> Option<&Arc<str>> {
        match &self.value {
            Value::Scalar(text) => Some(text),
            _ => None,
        }
    }
}
