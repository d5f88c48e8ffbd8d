//! `send`: the messages for a step's start and end.

use super::Reader;
use super::fields::Field;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::message::{Message, Sends};
use crate::language::keys::{send, step};
use crate::language::message;
use crate::language::yaml::{Node, Value};

const EXAMPLE: &str = "send: {start: /lights/house 0.1, end: /lights/house 1.0}";
const MOST_MESSAGES: usize = 200_000;

impl Reader<'_> {
    /// Gives nothing if there is nothing to send.
    pub(super) fn sends(&mut self, node: &Node) -> Option<Box<Sends>> {
        let sends = if matches!(node.value, Value::Map(_)) {
            let mut fields = self.fields(node, send::ALL, EXAMPLE)?;
            let [start, end] = [send::START, send::END]
                .map(|key| fields.take(key).map(|field| self.messages(field.node)).unwrap_or_default());
            Sends { start, end }
        } else {
            Sends { start: self.messages(node), end: Vec::new() }
        };
        (sends != Sends::default()).then(|| Box::new(sends))
    }

    /// One message, or a list of them.
    fn messages(&mut self, node: &Node) -> Vec<Message> {
        let items =
            if matches!(node.value, Value::List(_)) { node.items() } else { std::slice::from_ref(node) };
        self.sizes.messages += items.len();
        if self.sizes.messages > MOST_MESSAGES {
            let message =
                "there are more than 200,000 messages to send, once `each` and aliases are expanded";
            self.give_up(
                node.span,
                message,
                "have the other device keep its scenes, and send only their numbers",
            );
            return Vec::new();
        }
        items.iter().filter_map(|item| self.message(item)).collect()
    }

    fn message(&mut self, node: &Node) -> Option<Message> {
        let Some(words) = node.words() else {
            self.wrong(node, "a message", message::HINT);
            return None;
        };
        self.report_words_cut_by_a_comment(Field { key: step::SEND, key_span: node.span, node });
        let refuse =
            |(fault, hint)| self.report(node.blamed(Diagnostic::new(Code::BadValue, node.span, fault, hint)));
        message::read(&words).map_err(refuse).ok()
    }
}
