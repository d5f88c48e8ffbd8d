//! The Multimedia Petri Net: places that are media, transitions that synchronise them, and places
//! that hold a net of their own.

mod ids;
mod place;
mod waiting;

pub use ids::{NetId, PerNet, PerPlace, PerStep, PerTransition, PlaceId, StepId, StepRange, TransitionId};
pub use place::{Crossfade, Limit, Medium, Place, Repeat};
pub use waiting::{Branch, Choice, Exit, Idle, Until, Waiting, reached_by_jumps};

use smallvec::SmallVec;

use crate::base::time::Time;

/// Most transitions touch only a few, and a large net then needs no allocation for each.
pub type PlaceIds = SmallVec<[PlaceId; 4]>;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Net {
    /// The group, or the net form, that this net was made from.
    pub step: StepId,
    pub places: PerPlace<Place>,
    pub transitions: PerTransition<Transition>,
    pub landmarks: Vec<Landmark>,
    /// The groups that have `send` and no place of their own, in the order of the file.
    pub sending_groups: Vec<Landmark>,
}

/// A step that is looked for by its times, as a scene or a step of an option is. It may be a group with no place
/// of its own, so it is known by the transitions round it. It has no part in the firing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Landmark {
    pub step: StepId,
    /// The step starts `delay` after this transition fires.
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
    pub fn per_place<T: Clone>(&self, value: T) -> PerPlace<T> {
        vec![value; self.places.len()].into()
    }

    pub fn per_transition<T: Clone>(&self, value: T) -> PerTransition<T> {
        vec![value; self.transitions.len()].into()
    }

    /// Whether `transition` only passes a token from one asynchronous place to another.
    pub fn is_background(&self, transition: &Transition) -> bool {
        match (&transition.inputs[..], &transition.outputs[..], &transition.stops[..]) {
            ([input], [output], []) => self.places[*input].asynchronous && self.places[*output].asynchronous,
            _ => false,
        }
    }
}
