//! `each`: the keys that the members of a sequence get unless they have their own.

use std::rc::Rc;

use super::fields::{Field, Fields};
use super::{Context, Reader};
use crate::base::diagnostic::{Code, Span};
use crate::base::transition::Effect;
use crate::language::keys::{Key, step, style};
use crate::language::yaml::Node;

#[derive(Clone, Default)]
pub(super) struct Each {
    keys: Vec<Given>,
    style: Vec<Given>,
    /// The transition passes down as the keys do.
    pub transition: Option<Effect>,
}

#[derive(Clone)]
pub(super) struct Given {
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

    /// These keys, with this one unless they give a length.
    pub fn or_length(&self, key: &'static Key, value: &str, span: Span) -> Each {
        let length = Given { key, key_span: span, node: Node::implied(value, span) };
        Each { keys: merged(&self.keys, &[length]), ..self.clone() }
    }
}

impl Given {
    pub fn field(&self) -> Field<'_> {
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

impl Reader<'_> {
    /// Takes the keys that a sequence has for its members. Gives the transition between them, and their context.
    pub(super) fn for_members(
        &mut self,
        fields: &mut Fields,
        context: &Context,
    ) -> (Option<Effect>, Context) {
        let [between, passed_down] = self.transitions(fields, context);
        let mut each = self.each(fields.take(step::EACH), context);
        if each.transition != passed_down {
            Rc::make_mut(&mut each).transition = passed_down;
        }
        (between, Context { each, ..context.clone() })
    }

    /// What the members of a group get: its own `each`, over what has come down to it.
    fn each(&mut self, own: Option<Field>, context: &Context) -> Rc<Each> {
        let outer = &context.each;
        let Some(mut fields) = own.and_then(|own| self.fields(own.node, step::ALL, "each: {for: 5s}")) else {
            return outer.clone();
        };
        for field in [fields.take_any(step::KINDS), fields.take_any(step::NOT_FOR_EACH)].concat() {
            let message = format!("`{}` cannot be the same for each member", field.key.name);
            let hint = if field.key == step::TRANSITION {
                "write it beside `each`"
            } else {
                "write it on the member itself"
            };
            self.complain(Code::BadValue, field.key_span, message, hint);
        }
        let style =
            fields.take(step::STYLE).and_then(|field| self.fields(field.node, style::ALL, style::EXAMPLE));
        let [keys, style] = [Some(fields), style].map(Given::all_of);
        for given in keys.iter().chain(&style) {
            self.offered.entry(given.key_span).or_insert_with(|| (given.clone(), context.clone()));
        }
        Rc::new(Each {
            keys: merged(&keys, &outer.keys),
            style: merged(&style, &outer.style),
            transition: outer.transition,
        })
    }
}
