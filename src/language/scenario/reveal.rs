//! `reveal`: when the parts of a slide appear.

use std::sync::Arc;

use super::Reader;
use super::fields::{Field, Fields};
use crate::base::diagnostic::Code;
use crate::base::terminal::counted;
use crate::base::time::Time;
use crate::language::keys::step;
use crate::language::yaml::{Node, Value};

#[derive(Clone, Debug, PartialEq)]
pub enum Reveal {
    /// One part appears at each press.
    ByPresses,
    Every(Time),
    /// The parts appear evenly over the slide's planned length.
    Spread,
    /// Each part has its time from the slide's start, which the author or the slide's speech gave.
    At(Arc<[Time]>),
}

/// Whether the step has `reveal: next`, its own or from `each`.
pub(super) fn reveals_by_presses(fields: &Fields) -> bool {
    let word = fields.peek(step::REVEAL).and_then(|reveal| reveal.node.text());
    word.is_some_and(|word| word.trim().eq_ignore_ascii_case("next"))
}

impl Reader<'_> {
    /// The `reveal` of a slide with so many parts. A list of times from `each` may be longer than one slide needs.
    pub(super) fn reveal_of(&mut self, parts: usize, fields: &mut Fields) -> Option<Reveal> {
        let is_its_own = fields.peek_own(step::REVEAL).is_some();
        let field = fields.take(step::REVEAL)?;
        let reveal = self.reveal(field)?;
        let Reveal::At(times) = &reveal else { return Some(reveal) };
        if times.len() < parts || (times.len() > parts && is_its_own) {
            let (times, parts) = (counted(times.len(), "time"), counted(parts, "part"));
            let message = format!("`reveal` gives {times}, and the slide has {parts} to reveal");
            let hint =
                "give one time for each `<!-- pause -->`, or else for each item of its outermost lists";
            self.complain(Code::BadValue, field.span(), message, hint);
            return None;
        }
        Some(Reveal::At(times[..parts].into()))
    }

    pub(super) fn reveal(&mut self, field: Field) -> Option<Reveal> {
        match &field.node.value {
            Value::List(times) if !times.is_empty() => self.rising_times(times).map(Reveal::At),
            _ if field
                .node
                .text()
                .is_some_and(|text| text.starts_with(|first: char| !first.is_alphabetic())) =>
            {
                self.positive_duration(field.node).map(Reveal::Every)
            }
            Value::Scalar(_) | Value::Filled(_) => {
                self.keyword(field, [Some(Reveal::ByPresses), Some(Reveal::Spread), None].each_ref())?.clone()
            }
            _ => {
                let hint = "write a time for each part, like `reveal: [2s, 5s]`";
                self.wrong(field.node, "`next`, `auto`, `none`, one duration or a list of times", hint);
                None
            }
        }
    }

    fn rising_times(&mut self, nodes: &[Node]) -> Option<Arc<[Time]>> {
        let times = Vec::from_iter(nodes.iter().map(|node| self.duration(node)));
        let times: Arc<[Time]> = times.into_iter().collect::<Option<_>>()?;
        if let Some(early) = (1..times.len()).find(|&index| times[index] < times[index - 1]) {
            let hint = "count each from the slide's start, and not from the one before";
            self.complain(
                Code::BadValue,
                nodes[early].span,
                "this time is earlier than the one before it",
                hint,
            );
            return None;
        }
        Some(times)
    }
}
