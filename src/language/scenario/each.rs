//! `each`: the keys that the members of a sequence get unless they have their own.

use std::rc::Rc;

use super::Reader;
use super::fields::{Field, Fields};
use crate::base::diagnostic::{Code, Span};
use crate::language::keys::{Key, step, style};
use crate::language::yaml::{Node, Value};

#[derive(Default)]
pub(super) struct Each {
    keys: Vec<Given>,
    style: Vec<Given>,
}

#[derive(Clone)]
struct Given {
    key: &'static Key,
    key_span: Span,
    node: Node,
}

impl Each {
    pub fn keys(&self) -> Vec<Field<'_>> {
        self.keys.iter().map(Given::field).collect()
    }

    pub fn style(&self) -> Vec<Field<'_>> {
        self.style.iter().map(Given::field).collect()
    }

    /// These keys, with `until: next` unless they give a length.
    pub fn or_until_next(&self, span: Span) -> Each {
        let node = Node { span, value: Value::Scalar("next".into()) };
        let until = Given { key: step::UNTIL, key_span: span, node };
        Each { keys: merged(&self.keys, &[until]), style: self.style.clone() }
    }
}

impl Given {
    fn field(&self) -> Field<'_> {
        Field { key: self.key, key_span: self.key_span, node: &self.node }
    }

    fn all_of(fields: Option<Fields>) -> Vec<Given> {
        let fields = fields.map(Fields::into_rest).unwrap_or_default().into_iter();
        fields.map(|Field { key, key_span, node }| Given { key, key_span, node: node.clone() }).collect()
    }
}

/// The nearer keys, and those from further out that they do not replace. `for` and `until` replace each other.
fn merged(nearer: &[Given], outer: &[Given]) -> Vec<Given> {
    let is_a_length = |key: &Key| key == step::FOR || key == step::UNTIL;
    let is_replaced =
        |key: &Key| nearer.iter().any(|near| near.key == key || (is_a_length(near.key) && is_a_length(key)));
    nearer.iter().chain(outer.iter().filter(|given| !is_replaced(given.key))).cloned().collect()
}

impl Reader {
    /// What the members of a group get: its own `each`, over what has come down to it.
    pub(super) fn each(&mut self, own: Option<Field>, outer: &Rc<Each>) -> Rc<Each> {
        let Some(mut fields) = own.and_then(|own| self.fields(own.node, step::ALL, "each: {for: 5s}")) else {
            return outer.clone();
        };
        for field in [fields.take_any(step::KINDS), fields.take_any(step::NOT_FOR_EACH)].concat() {
            let message = format!("`{}` cannot be the same for each member", field.key.name);
            self.complain(Code::BadValue, field.key_span, message, "write it on the member itself");
        }
        let style =
            fields.take(step::STYLE).and_then(|field| self.fields(field.node, style::ALL, style::EXAMPLE));
        Rc::new(Each {
            keys: merged(&Given::all_of(Some(fields)), &outer.keys),
            style: merged(&Given::all_of(style), &outer.style),
        })
    }
}
