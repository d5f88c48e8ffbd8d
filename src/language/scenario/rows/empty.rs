//! What plays when no rows are left: the background, for as long as an empty folder shows it.

use crate::base::diagnostic::Span;
use crate::language::keys::{self, step, top};
use crate::language::scenario::folder::WHILE_EMPTY;
use crate::language::scenario::{Body, Context, Reader};
use crate::language::yaml::{Node, Value};
use crate::model::net::StepId;

impl Reader<'_> {
    /// Adds a pause to a list of steps whose rows are gone, if its other `members`, such as a clock, have no length.
    pub(in crate::language::scenario) fn pause_for_no_rows(
        &mut self,
        list: Span,
        members: &[StepId],
        context: &Context,
    ) -> Option<StepId> {
        let needs_one = self.tables.lists_without_rows.contains(&list)
            && !members.iter().any(|&member| self.script.holds(member));
        needs_one.then(|| self.enclose(list, context, |_, _| Body::Wait(WHILE_EMPTY)))
    }
}

/// What stands for a question that has no options left. It keeps its `id`.
pub(super) fn in_place_of_a_question(id: Option<(Node, Node)>, span: Span) -> Node {
    mapping(id.into_iter().chain([pause(span)]), span)
}

/// What the key gets when its rows have left its list empty. With nothing, the key is left out.
pub(super) fn in_place_of_no_items(key: &str, span: Span) -> Option<Node> {
    let list_of = |entry| Node::new(Value::List([mapping([entry], span)].into()), span);
    if [top::PLAY, step::SEQUENCE, step::TOGETHER].into_iter().any(|steps| steps.is_named(key)) {
        Some(list_of(pause(span)))
    } else if top::SCHEDULE.is_named(key) {
        Some(list_of((Node::implied(top::PLAY.name, span), list_of(pause(span)))))
    } else {
        keys::find(step::KINDS, key).map(|_| Node::implied("", span))
    }
}

fn pause(span: Span) -> (Node, Node) {
    (Node::implied(step::WAIT.name, span), Node::implied(&WHILE_EMPTY.to_string(), span))
}

fn mapping(entries: impl IntoIterator<Item = (Node, Node)>, span: Span) -> Node {
    Node::new(Value::Map(entries.into_iter().collect()), span)
}
