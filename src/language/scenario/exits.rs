//! The exits of a step or an option, and the options that `to` leads to.

use std::collections::HashMap;
use std::sync::Arc;

use super::button::has_a_way_to_be_taken;
use super::fields::{Field, Fields};
use super::{Answer, Context, Name, Reader, WrittenExit};
use crate::base::diagnostic::{Code, Diagnostic, MOST_SUGGESTIONS, Span, nearest, quoted};
use crate::language::keys::{exit, step};
use crate::language::yaml::{self, Node, Value};
use crate::model::net::{StepId, reached_by_jumps};

const EXAMPLE: &str = "exit: {key: h, label: Home}";
/// More buttons than these would not fit across a stage.
const MOST_EXITS: usize = 32;

/// A `to` as it is written. It can be followed only once all the options of its question are read.
pub(super) struct Jump {
    /// The index of the exit among those of its step.
    exit: usize,
    key_span: Span,
    to: Name,
}

/// The options of one question, as `to` names them.
struct Destinations {
    by_id: HashMap<Arc<str>, usize>,
    /// The options with `again`, in order.
    round: Vec<usize>,
}

impl Reader<'_> {
    /// Reads a step's `exit`.
    pub(super) fn exit(&mut self, id: StepId, fields: &mut Fields, context: &Context) {
        for jump in self.exits(id, fields.take(step::EXIT), context) {
            let message = "`to` leads from one option to another, and this exit is on a step";
            let hint = "move the exit to the option, beside its `again: true`; without `to`, what follows the step plays";
            self.complain(Code::BadValue, jump.key_span, message, hint);
        }
    }

    /// Gives a step the one exit or the list of them that `field` has, as yet with no `to`.
    pub(super) fn exits(&mut self, id: StepId, field: Option<Field>, context: &Context) -> Vec<Jump> {
        let Some(field) = field else { return Vec::new() };
        let written: Vec<(&Node, Span)> = match &field.node.value {
            Value::List(items) => items.iter().map(|item| (item, item.span)).collect(),
            _ => vec![(field.node, field.key_span)],
        };
        if written.len() > MOST_EXITS {
            let message = format!("there are more than {MOST_EXITS} exits here");
            let hint = "for so many ways to go, make them the options of a `choose`";
            self.complain(Code::Limit, field.key_span, message, hint);
            return Vec::new();
        }
        let (mut exits, mut jumps) = (Vec::new(), Vec::new());
        for (node, whole) in written {
            let Some(mut fields) = self.fields(node, exit::ALL, EXAMPLE) else { continue };
            if !has_a_way_to_be_taken(&fields) {
                let hint = "give it a `key`, a `label`, an `image` or an `area`";
                self.complain(Code::BadValue, whole, "nothing lets the viewer take this exit", hint);
            }
            if let Some(field) = fields.take(exit::TO) {
                let jump = |to| Jump { exit: exits.len(), key_span: field.key_span, to };
                jumps.extend(self.name(field.node).map(jump));
            }
            exits.push(WrittenExit { button: self.button("exit", whole, &mut fields, context), to: None });
        }
        self.distinct_keys("exit", exits.iter().map(|exit| &exit.button));
        self.script.steps[id].exits = exits.into();
        jumps
    }

    /// Fills in the `to` of each option's exits, given the jumps of each, and reports the options that nothing leads to.
    pub(super) fn follow_jumps(&mut self, answers: &[Answer], jumps: &[Vec<Jump>]) {
        let id_of = |branch: usize| Some((self.script.steps[answers[branch].play].id.clone()?.text, branch));
        let destinations = Destinations {
            by_id: (0..answers.len()).filter_map(id_of).collect(),
            round: (0..answers.len()).filter(|&branch| answers[branch].again).collect(),
        };
        let mut is_sound = true;
        for (branch, jumps) in jumps.iter().enumerate() {
            for jump in jumps {
                let to = self.destination(jump, branch, &destinations);
                self.script.steps[answers[branch].play].exits[jump.exit].to = to;
                is_sound &= to.is_some();
            }
        }
        if is_sound {
            let exits_of = |branch: usize| self.script.steps[answers[branch].play].exits.iter();
            let is_offered = answers.iter().map(|answer| answer.is_offered).collect();
            let is_reached =
                reached_by_jumps(is_offered, |branch| exits_of(branch).filter_map(|exit| exit.to));
            for (answer, _) in answers.iter().zip(is_reached).filter(|&(_, is_reached)| !is_reached) {
                let message = "nothing lets the viewer take this option";
                let hint = "give it a `key`, a `label`, an `image` or an `area`; or lead to it with `to`, from the exit of an option that the viewer can reach";
                self.complain(Code::BadValue, answer.button.span, message, hint);
            }
        }
    }

    /// The option that a jump leads to from the option `from`.
    fn destination(&mut self, jump: &Jump, from: usize, destinations: &Destinations) -> Option<usize> {
        let Destinations { by_id, round } = destinations;
        let Ok(position) = round.binary_search(&from) else {
            let message = "`to` leads to another option, but the show goes on after this one";
            let hint = "add `again: true` to the option, or remove `to`";
            self.complain(Code::BadValue, jump.key_span, message, hint);
            return None;
        };
        let neighbour = match &*jump.to.text.to_lowercase() {
            exit::NEXT => Some(round[(position + 1) % round.len()]),
            exit::PREVIOUS => Some(round[(position + round.len() - 1) % round.len()]),
            _ => None,
        };
        match (by_id.get(&jump.to.text), neighbour) {
            (Some(&named), None) => return Some(named),
            (None, Some(neighbour)) => return Some(neighbour),
            (Some(_), Some(_)) => {
                let message = format!("{} is also the id of an option here", quoted(&jump.to.text));
                self.complain(Code::BadReference, jump.to.span, message, "give that option another id");
            }
            (None, None) => self.report_no_such_option(&jump.to, destinations),
        }
        None
    }

    fn report_no_such_option(&mut self, name: &Name, destinations: &Destinations) {
        let ids = destinations.by_id.keys().map(|id| &**id).chain([exit::NEXT, exit::PREVIOUS]);
        let near = nearest(&name.text, ids.take_while(|_| self.complaints.all.len() < MOST_SUGGESTIONS));
        let advice = "write `next`, `previous`, or the `id` of an option of the same `choose`; without `to`, the exit leads back to the question";
        let message = format!("no option of this question has the id {}", quoted(&name.text));
        let fault = Diagnostic::new(Code::BadReference, name.span, message, advice);
        self.report(yaml::proposing(fault, &self.sources, near));
    }
}
