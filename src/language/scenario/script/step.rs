//! What every step of a script has, whatever it plays.

use std::sync::Arc;

use super::{Body, Name, WrittenExit};
use crate::base::diagnostic::Span;
use crate::base::message::{Edge, Message, Sends};
use crate::base::stage::Look;
use crate::base::time::Time;
use crate::language::scenario::origin::Origin;
use crate::language::scenario::treatment::Treatment;
use crate::language::template::Template;
use crate::model::net::{Limit, Repeat, StepId, StepRange, Waiting};

#[derive(Debug)]
pub struct Step {
    /// The key that gives its kind, with the value if that is on the same line.
    pub span: Span,
    /// Where its mapping opens. A step that a deck, a PDF or a folder gave has none.
    pub opening: Option<Span>,
    pub id: Option<Name>,
    pub notes: Option<Arc<str>>,
    pub parent: Option<StepId>,
    /// The scenario, outer or included, whose ids this step can name.
    pub scope: StepId,
    /// The step and all that it contains.
    pub extent: StepRange,
    pub body: Body,
    pub delay: Time,
    pub after: Vec<Name>,
    pub repeat: Repeat,
    pub repeat_span: Span,
    pub limit: Option<Limit>,
    /// Where the limit is written, or the empty cell that has left it out.
    pub limit_span: Span,
    pub asynchronous: bool,
    pub exits: Box<[WrittenExit]>,
    pub idle: Option<Time>,
    pub sends: Option<Box<Sends>>,
    pub origin: Origin,
    pub fade_in: Time,
    pub fade_out: Time,
    /// The look of a sound says where its subtitles go.
    pub look: Look,
    pub treatment: Option<Box<Treatment>>,
}

impl Step {
    /// Whether the step has a length that its group waits for, given whether one pass of it has a length.
    pub fn holds(&self, has_pass: bool) -> bool {
        !self.asynchronous && (self.limit.is_some() || has_pass)
    }

    pub fn caption(&self) -> Option<&Template> {
        self.treatment.as_ref()?.caption.as_ref()
    }

    pub fn has_exits(&self) -> bool {
        !self.exits.is_empty()
    }

    pub fn messages_at(&self, edge: Edge) -> &[Message] {
        match (&self.sends, edge) {
            (Some(sends), Edge::Start) => &sends.start,
            (Some(sends), Edge::End) => &sends.end,
            (None, _) => &[],
        }
    }

    /// How its `until` waits, if it has one.
    pub fn until(&self) -> Option<&Waiting> {
        match &self.limit {
            Some(Limit::Until(waiting)) => Some(waiting),
            _ => None,
        }
    }

    /// Whether a press can end the step.
    pub fn listens(&self) -> bool {
        self.waiting().is_some() || self.has_exits()
    }

    /// How the step waits for the viewer, if it does: as a question, or else by `until`.
    pub fn waiting(&self) -> Option<&Waiting> {
        match &self.body {
            Body::Choose(question) => Some(&question.waiting),
            _ => self.until(),
        }
    }
}
