//! The ways in which a net can fail, and the property that each breaks.

use crate::model::net::{PlaceId, TransitionId};

/// The paper's five properties by their numbers, and the one that it takes for granted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Property {
    OneStartAndEnd = 1,
    OneWayOut = 2,
    FiresAlike = 3,
    OneWayIn = 4,
    EachFiresOnce = 5,
    MediaFinish = 6,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Fault {
    NoStart,
    NoEnd,
    /// A Start or an End beside the first.
    Second(PlaceId),
    IntoStart(TransitionId),
    OutOfEnd(TransitionId),
    Conflict(PlaceId, [TransitionId; 2]),
    NoWayOut(PlaceId),
    NoSynchronousOutput(TransitionId),
    /// A chain or ring that no transition names whole in `stop`.
    NeverStopped(Vec<PlaceId>),
    /// An asynchronous place, its filler, and a taker that does not follow that.
    TakenTooEarly(PlaceId, [TransitionId; 2]),
    /// A transition among asynchronous places that is not one in, one out.
    OddBackground(TransitionId),
    /// Asynchronous places that make neither a chain nor a ring, filled once.
    OddCircuit(PlaceId),
    StopsSynchronous(PlaceId, TransitionId),
    Merge(PlaceId, [TransitionId; 2]),
    NeverFilled(PlaceId),
    NoSynchronousInput(TransitionId),
    /// The places of a circuit that misses Start and End, in the token's order.
    Deadlock(Vec<PlaceId>),
    NothingHolds(TransitionId),
    /// A place that a background transition would wait on for ever.
    NeverPassedOn(PlaceId),
    /// A place that repeats for ever, and that a transition waits for.
    Endless(PlaceId),
    /// A place that repeats a pass which takes no time.
    Spins(PlaceId),
    /// The first place of a ring that takes no time.
    RingSpins(PlaceId),
}

impl Fault {
    pub fn breaks(&self) -> Property {
        use Fault::*;
        match self {
            NoStart | NoEnd | Second(_) | IntoStart(_) | OutOfEnd(_) => Property::OneStartAndEnd,
            Conflict(..) | NoWayOut(_) | NoSynchronousOutput(_) | NeverStopped(_) => Property::OneWayOut,
            TakenTooEarly(..) | OddBackground(_) | OddCircuit(_) | StopsSynchronous(..) => {
                Property::FiresAlike
            }
            Merge(..) | NeverFilled(_) | NoSynchronousInput(_) => Property::OneWayIn,
            Deadlock(_) => Property::EachFiresOnce,
            NothingHolds(_) | NeverPassedOn(_) | Endless(_) | Spins(_) | RingSpins(_) => {
                Property::MediaFinish
            }
        }
    }
}
