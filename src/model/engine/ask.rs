//! A wait as it is put to the audience, and how it ends.

use crate::base::time::Time;
use crate::model::net::{Choice, NetId, PlaceId, StepId, Waiting};

/// Names what listens for a press. One step can be a question and have both `until` and exits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub struct WaitId {
    pub step: StepId,
    pub kind: WaitKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum WaitKind {
    Until,
    Question,
    /// The exits of a step hold nothing up and never go idle, but take a press as a wait does.
    Exit,
}

/// A place of a net.
pub type Site = (NetId, PlaceId);

/// One playing of an `until`, or one asking of a question.
pub struct Ask<'a> {
    pub step: StepId,
    pub waiting: &'a Waiting,
    pub choice: Option<&'a Choice>,
    pub begin: Time,
    /// The planned length.
    pub plan: Time,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ending {
    /// The time from the wait's beginning, which is never if nothing ends it.
    pub after: Time,
    /// The branch that a question takes.
    pub branch: usize,
    pub by: Cause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Press,
    Timeout,
    /// The wait ended as planned, because a seek passed over it.
    Plan,
}

impl WaitId {
    pub fn is_question(self) -> bool {
        self.kind == WaitKind::Question
    }
}

impl Ask<'_> {
    pub fn id(&self) -> WaitId {
        let kind = if self.choice.is_some() { WaitKind::Question } else { WaitKind::Until };
        WaitId { step: self.step, kind }
    }

    /// The first instant at which a press reaches the wait.
    pub fn open_from(&self) -> Time {
        self.begin + self.waiting.bounded(Time::ZERO)
    }
}
