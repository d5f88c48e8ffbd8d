//! What the author requires of a show.

use super::fields::{Field, Fields};
use super::{Demand, Name, Reader, Requirement, Trigger};
use crate::base::diagnostic::{Code, listed, quoted};
use crate::language::keys::{Key, requirement, trigger};
use crate::language::yaml::{Node, Value};

const EXAMPLE: &str = "- ends_within: 20min";
const MOST_NAMES: usize = 1000;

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
                let hint = match (fields.peek(requirement::WITHIN), fields.peek(requirement::THEN)) {
                    (Some(_), None) => "write `ends_within`, or add `whenever` and `then`".to_owned(),
                    _ => format!("add one of {}", listed(requirement::KINDS.iter().map(|kind| kind.name))),
                };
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
            key if key == requirement::REACHABLE => self.reachable(kind.node, &mut fields),
            key if key == requirement::WHENEVER => self.whenever(kind, &mut fields),
            key if key == requirement::IF => {
                let lasts = self.needed(requirement::LASTS, kind, &mut fields, "{if: notice, lasts: 5s}");
                let (step, length) = (self.name(kind.node), lasts.and_then(|lasts| self.duration(lasts)));
                step.zip(length).map(|(step, length)| Demand::LastsIfItPlays(step, length))
            }
            _ => {
                let length = self.optional_duration(&mut fields, requirement::LASTS);
                self.name(kind.node).map(|step| Demand::Lasts(step, length))
            }
        };
        self.misplaced(fields, kind.key.name);
        Some(Requirement { span: kind.span(), demand: demand? })
    }

    /// The value of a key that a requirement of this `kind` cannot do without.
    fn needed<'n>(
        &mut self,
        key: &Key,
        kind: Field,
        fields: &mut Fields<'n>,
        example: &str,
    ) -> Option<&'n Node> {
        let field = fields.take(key);
        if field.is_none() && !fields.doubtful {
            let message = format!("this `{}` has no `{}`", kind.key.name, key.name);
            self.complain(Code::BadValue, kind.key_span, message, format!("write it like `{example}`"));
        }
        field.map(|field| field.node)
    }

    fn reachable(&mut self, node: &Node, fields: &mut Fields) -> Option<Demand<Name>> {
        let presses = fields.take(requirement::PRESSES);
        let most_presses = presses.and_then(|presses| self.integer(presses.node, "write a count like `2`"));
        if matches!(&node.value, Value::List(items) if !(1..=MOST_NAMES).contains(&items.len())) {
            let hint =
                "write `reachable: all` for every option, or up to 1000 ids like `reachable: [map, film]`";
            self.wrong(node, "`all`, or the ids of steps or options", hint);
            return None;
        }
        let is_every_option = node.text().is_some_and(|text| &**text == "all");
        let steps = if is_every_option { Vec::new() } else { self.distinct_names(node) };
        Some(Demand::Reachable { steps, is_every_option, most_presses })
    }

    fn whenever(&mut self, whenever: Field, fields: &mut Fields) -> Option<Demand<Name>> {
        const EXAMPLE: &str = "{whenever: film, then: menu, within: 2min}";
        let [then, within] =
            [requirement::THEN, requirement::WITHIN].map(|key| self.needed(key, whenever, fields, EXAMPLE));
        let trigger = self.trigger(whenever);
        let (then, within) = (then.and_then(|it| self.name(it)), within.and_then(|it| self.duration(it)));
        Some(Demand::Whenever { trigger: trigger?, then: Some(then?), within: within? })
    }

    fn trigger(&mut self, whenever: Field) -> Option<Trigger<Name>> {
        const EXAMPLE: &str = "whenever: {press: h}";
        if !matches!(whenever.node.value, Value::Map(_)) {
            return self.name(whenever.node).map(Trigger::Start);
        }
        let mut fields = self.fields(whenever.node, trigger::ALL, EXAMPLE)?;
        let key = self.needed(trigger::PRESS, whenever, &mut fields, EXAMPLE)?;
        let name = self.key(key)?;
        if self.settings.turned_by(&name, self.combination).is_some() {
            let message =
                format!("{} changes a setting, and nothing is proved of such a change", quoted(&name));
            let hint = "for an alarm, put its entry first in the schedule: it then plays at once";
            self.complain(Code::BadValue, key.span, message, hint);
        }
        Some(Trigger::Press(name.into()))
    }

    fn rivals(&mut self, node: &Node) -> Option<Vec<Name>> {
        if !matches!(&node.value, Value::List(items) if (2..=MOST_NAMES).contains(&items.len())) {
            let hint = "write it like `apart: [voice, film]`, with up to 1000";
            self.wrong(node, "the ids of two or more steps", hint);
            return None;
        }
        Some(self.distinct_names(node))
    }

    fn distinct_names(&mut self, node: &Node) -> Vec<Name> {
        let names = self.names(node);
        for (index, name) in names.iter().enumerate() {
            if names[..index].iter().any(|earlier| earlier.text == name.text) {
                let message = format!("{} is named twice", quoted(&name.text));
                let hint = "name each step once";
                self.complain(Code::BadValue, name.span, message, hint);
            }
        }
        names
    }
}
