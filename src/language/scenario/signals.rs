//! The names of presses: the signals that a scenario declares, and the values of `key` and `until`.

use std::collections::HashSet;
use std::sync::Arc;

use super::fields::Field;
use super::{Controls, Name, Reader, Script, value_under};
use crate::base::diagnostic::{Code, Diagnostic, did_you_mean, listed, quoted};
use crate::base::keyboard;
use crate::base::time::Time;
use crate::language::keys::{step, top};
use crate::language::yaml::Node;
use crate::model::net::Until;

/// Each slip is compared with them all.
const MOST_SIGNALS: usize = 1000;
const MOST_LISTED: usize = 10;

impl Script {
    /// The signal of this name, or else a message that says what is wrong.
    pub fn signal(&self, name: &str) -> Result<&Arc<str>, String> {
        self.signals.get(name).ok_or_else(|| {
            let all = self.signals.iter().map(|signal| &**signal);
            let hint = did_you_mean(name, all.clone()).unwrap_or_else(|| match all.len() {
                1..=MOST_LISTED => format!("the scenario has {}", listed(all)),
                _ => "declare it under `signals`".to_owned(),
            });
            format!("there is no signal {}; {hint}", quoted(name))
        })
    }
}

impl Reader<'_> {
    pub(super) fn declare_signals(&mut self, node: &Node) {
        let mut seen = HashSet::new();
        for Name { text, span } in self.names(node) {
            let (fault, hint) = if keyboard::canonical(&text).is_some() {
                ("is the name of a key", "give the signal a name that no key has, such as `door`")
            } else if !keyboard::is_a_signal(&text) {
                (
                    "cannot name a signal",
                    "begin with a letter, and use letters, digits, `_` and `-`; write several like `[door, bell]`",
                )
            } else if !seen.insert(text.clone()) {
                ("is declared twice", "remove one of them")
            } else {
                self.script.signals.insert(text);
                if self.script.signals.len() > MOST_SIGNALS {
                    let message = format!("there are more than {MOST_SIGNALS} signals");
                    return self.give_up(span, &message, "declare only those that the show uses");
                }
                continue;
            };
            self.complain(Code::BadValue, span, format!("{} {fault}", quoted(&text)), hint);
        }
    }

    /// Settings are read before all else, and the `key` of one may be a signal. Mistakes are reported later.
    pub(super) fn foresee_signals(&mut self, root: &Node) {
        let Some(node) = value_under(root, top::SIGNALS) else { return };
        let names = std::iter::once(node).chain(node.items()).filter_map(Node::text);
        self.script
            .signals
            .extend(names.filter(|name| keyboard::is_a_signal(name)).take(MOST_SIGNALS).cloned());
    }

    /// A key by its canonical name, or a signal.
    pub(super) fn key(&mut self, node: &Node) -> Option<String> {
        let text = self.text(node)?;
        let key = keyboard::canonical(&text).or_else(|| self.script.signals.get(&text).map(Arc::to_string));
        if key.is_none() {
            let advice = "write one character, or a name such as `left`, `space`, `f1` or `next`";
            self.unknown_press(node, "one key of the keyboard", None, advice);
        }
        key
    }

    pub(super) fn until(&mut self, until: Field) -> Until {
        let written = until.node.text().map_or("", |text| text.trim());
        if let Some(signal) = self.script.signals.get(written).cloned() {
            let is_a_kiosk = self.selection.controls.over(self.script.controls) == Some(Controls::Kiosk);
            return if is_a_kiosk { Until::Signal(signal) } else { Until::SignalOrNext(signal) };
        }
        if written.parse::<Time>().is_ok() {
            let message =
                format!("expected `next`, found {}", quoted(until.node.text().map_or("", |text| text)));
            let hint = format!("for a length, write `for: {written}`; `until: next` waits for a press");
            let fault = Diagnostic::new(Code::BadValue, until.node.span, message, hint);
            self.report(until.node.blamed(fault.replacing(until.key_span, step::FOR.name)));
        } else if !written.eq_ignore_ascii_case(keyboard::NEXT) {
            let advice = "`until: next` waits for a press; to end with another step, leave it out and put both in a `together`";
            self.unknown_press(until.node, "`next`", Some(keyboard::NEXT), advice);
        }
        Until::Next
    }

    /// Reports a value that is neither what is `expected` nor a signal. It may be a slip for one, or for the `keyword`.
    fn unknown_press(&mut self, node: &Node, expected: &str, keyword: Option<&str>, advice: &str) {
        let signals = self.script.signals.clone();
        let expected = format!("{expected}{}", if signals.is_empty() { "" } else { " or a signal" });
        let advice = match node.text().filter(|name| keyboard::is_a_signal(name)) {
            Some(name) => format!("{advice}; for a signal, declare `signals: [{name}]` at the top"),
            None => advice.to_owned(),
        };
        self.misspelt(node, &expected, signals.iter().map(|name| &**name).chain(keyword), &advice);
    }
}
