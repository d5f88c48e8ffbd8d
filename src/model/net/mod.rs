//! The Multimedia Petri Net: places that are media, transitions that synchronise them, and places
//! that hold a net of their own.

mod place;
mod waiting;

pub use place::{Crossfade, Limit, Medium, Place, Repeat};
pub use waiting::{Branch, Choice, Exit, Idle, Waiting};

use smallvec::SmallVec;

use crate::base::time::Time;

/// A step of the script, numbered in the order of the file with includes expanded.
pub type StepId = usize;
/// An index into a model's nets. A net comes after all those that it holds, so the last is the root.
pub type NetId = usize;
pub type PlaceId = usize;
pub type TransitionId = usize;
/// Most transitions touch only a few, and a large net then needs no allocation for each.
pub type PlaceIds = SmallVec<[PlaceId; 4]>;

#[derive(Clone, Debug, PartialEq)]
pub struct Net {
    /// The group, or the net form, that this net was made from.
    pub step: StepId,
    pub places: Vec<Place>,
    pub transitions: Vec<Transition>,
    pub landmarks: Vec<Landmark>,
}

/// A step at whose start a viewer can stop: a scene, or a step of an option. It may be a group with no place
/// of its own, so it is known by the transitions round it. It has no part in the firing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Landmark {
    pub step: StepId,
    /// It starts `delay` after this transition fires.
    pub from: TransitionId,
    pub delay: Time,
    pub to: TransitionId,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Transition {
    pub inputs: PlaceIds,
    pub outputs: PlaceIds,
    /// Background circuits, whose token is taken from wherever it is.
    pub stops: Vec<PlaceId>,
    pub strategy: Strategy<PlaceId>,
    /// How long the other inputs may go on once the decider has finished.
    pub grace: Time,
}

/// Which of the inputs that hold decides when a transition fires.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strategy<Input> {
    /// Weak-and: the last.
    #[default]
    All,
    /// Strong-or: the first.
    First,
    Master(Input),
}

impl Net {
    /// Whether `transition` only passes a token from one asynchronous place to another.
    pub fn is_background(&self, transition: &Transition) -> bool {
        match (&transition.inputs[..], &transition.outputs[..], &transition.stops[..]) {
            ([input], [output], []) => self.places[*input].asynchronous && self.places[*output].asynchronous,
            _ => false,
        }
    }
}
