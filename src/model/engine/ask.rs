//! A wait as it is put to the audience, and how it ends.

use crate::base::time::Time;
use crate::model::net::{Choice, StepId, Waiting};

/// Names a wait. A question that also has `until` is two waits of one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct WaitId {
    pub step: StepId,
    pub is_question: bool,
}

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
    /// The wait ended as planned, because a seek passed over it.
    pub skipped: bool,
}

impl Ask<'_> {
    pub fn id(&self) -> WaitId {
        WaitId { step: self.step, is_question: self.choice.is_some() }
    }

    /// The first instant at which a press reaches the wait.
    pub fn open_from(&self) -> Time {
        self.begin + self.waiting.bounded(Time::ZERO)
    }
}
