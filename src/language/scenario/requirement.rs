//! What the author requires of a show.

use super::{Demand, Name, Reader, Requirement};
use crate::base::diagnostic::{Code, listed, quoted};
use crate::language::keys::requirement;
use crate::language::yaml::{Node, Value};

const EXAMPLE: &str = "- ends_within: 20min";

impl Reader<'_> {
    pub(super) fn requirements(&mut self, node: &Node) -> Vec<Requirement> {
        let Value::List(items) = &node.value else {
            let hint = format!("put each on a line of its own, like `{EXAMPLE}`");
            self.wrong(node, "a list of requirements", hint);
            return Vec::new();
        };
        items.iter().filter_map(|item| self.requirement(item)).collect()
    }

    fn requirement(&mut self, node: &Node) -> Option<Requirement> {
        let mut fields = self.fields(node, requirement::ALL, EXAMPLE)?;
        let kind = match fields.take_any(requirement::KINDS)[..] {
            [kind] => kind,
            [] if fields.doubtful => return None,
            [] => {
                let hint = format!("add one of {}", listed(requirement::KINDS.iter().map(|kind| kind.name)));
                let message = "this requirement does not say what it is about";
                self.complain(Code::BadValue, node.span, message, hint);
                return None;
            }
            [first, second, ..] => {
                let message = format!("`{}` and `{}` are two requirements", first.key.name, second.key.name);
                self.complain(Code::BadValue, second.key_span, message, "give each its own `- `");
                return None;
            }
        };
        let demand = match kind.key {
            key if key == requirement::ENDS_WITHIN => self.duration(kind.node).map(Demand::EndsWithin),
            key if key == requirement::UNATTENDED => self.duration(kind.node).map(Demand::Unattended),
            key if key == requirement::APART => self.rivals(kind.node).map(Demand::Apart),
            _ => {
                let length = self.optional_duration(&mut fields, requirement::LASTS);
                self.name(kind.node).map(|step| Demand::Lasts(step, length))
            }
        };
        self.misplaced(fields, kind.key.name);
        Some(Requirement { span: kind.span(), demand: demand? })
    }

    fn rivals(&mut self, node: &Node) -> Option<Vec<Name>> {
        const MOST: usize = 1000;
        if !matches!(&node.value, Value::List(items) if (2..=MOST).contains(&items.len())) {
            let hint = "write it like `apart: [voice, film]`, with up to 1000";
            self.wrong(node, "the ids of two or more steps", hint);
            return None;
        }
        let names = self.names(node);
        for (index, name) in names.iter().enumerate() {
            if names[..index].iter().any(|earlier| earlier.text == name.text) {
                let message = format!("{} is named twice", quoted(&name.text));
                let hint = "name each step once";
                self.complain(Code::BadValue, name.span, message, hint);
            }
        }
        Some(names)
    }
}
