//! The numbers of steps, nets, places and transitions.

use crate::base::ids::define_id;

define_id! {
    /// Steps are numbered in the order of the file, with includes expanded, so a group comes just before all that it holds.
    StepId, PerStep
}
define_id! {
    /// A net comes after all those that it holds, so the last is the root.
    NetId, PerNet
}
define_id! {
    /// The places of a net are numbered in the order of the file.
    PlaceId, PerPlace
}
define_id! { TransitionId, PerTransition }

/// Steps that follow one another in the file, such as a group with all that it holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StepRange {
    pub start: StepId,
    pub end: StepId,
}

impl StepId {
    /// The step that stands for the whole scenario.
    pub const SCENARIO: StepId = StepId(0);

    /// An id that comes after every step.
    pub const MAX: StepId = StepId(usize::MAX);

    pub fn next(self) -> StepId {
        StepId(self.0 + 1)
    }

    pub fn previous(self) -> Option<StepId> {
        self.0.checked_sub(1).map(StepId)
    }
}

impl StepRange {
    pub fn contains(&self, step: &StepId) -> bool {
        (self.start..self.end).contains(step)
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = StepId> + ExactSizeIterator + Clone + use<> {
        (self.start.0..self.end.0).map(StepId)
    }
}
