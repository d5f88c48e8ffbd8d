//! Properties 1 to 5 of one net, from its adjacency lists.

mod arcs;
mod background;
mod endless;
mod follows;
mod order;
#[cfg(test)]
mod tests;

pub use background::Circuit;
pub use endless::Endings;

use self::arcs::Arcs;
use crate::model::net::{Net, PlaceId, TransitionId};

/// A net that has all five properties. The engine runs nothing else.
#[derive(Debug)]
pub struct Proved {
    pub net: Net,
    /// The synchronous transitions, each after all that it waits for. The last fills End.
    pub order: Vec<TransitionId>,
    /// For each place, the synchronous transitions that give and take its token; for one of a
    /// background circuit, the circuit's. Start's are both the first transition, and End's the last.
    pub bounds: Vec<[TransitionId; 2]>,
    pub circuits: Vec<Circuit>,
    /// For each place, the circuit that it is on.
    pub circuit_of: Vec<Option<usize>>,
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
    Merge(PlaceId, [TransitionId; 2]),
    NeverFilled(PlaceId),
    NoSynchronousInput(TransitionId),
    NoSynchronousOutput(TransitionId),
    NothingHolds(TransitionId),
    /// The places of a circuit that misses Start and End, in the token's order.
    Deadlock(Vec<PlaceId>),
    /// An asynchronous place, its filler, and a taker that does not follow that.
    TakenTooEarly(PlaceId, [TransitionId; 2]),
    /// A transition among asynchronous places that is not one in, one out.
    OddBackground(TransitionId),
    /// Asynchronous places that make neither a chain nor a ring, filled once.
    OddCircuit(PlaceId),
    /// A chain or ring that no transition names whole in `stop`.
    NeverStopped(Vec<PlaceId>),
    StopsSynchronous(PlaceId, TransitionId),
    /// A place that a background transition would wait on for ever.
    NeverPassedOn(PlaceId),
}

impl Proved {
    pub fn last(&self) -> TransitionId {
        self.order[self.order.len() - 1]
    }
}

/// Gives the net back with its faults if it has any.
pub fn check(net: Net) -> Result<Proved, (Net, Vec<Fault>)> {
    let arcs = Arcs::of(&net);
    let mut faults = arcs.faults(&net);
    let mut bounds: Vec<_> = (0..net.places.len()).map(|place| arcs.bounds(place)).collect();
    let circuits = background::circuits(&net, &arcs, &mut bounds, &mut faults);
    let order = order::sort(&net, &arcs, &mut faults);
    follows::asynchronous_places(&net, &arcs, &order, &bounds, &circuits, &mut faults);
    let Some(bounds) = bounds.into_iter().collect::<Option<Vec<_>>>().filter(|_| faults.is_empty()) else {
        return Err((net, faults));
    };
    let mut circuit_of = vec![None; net.places.len()];
    for (index, circuit) in circuits.iter().enumerate() {
        circuit.places.iter().for_each(|&place| circuit_of[place] = Some(index));
    }
    Ok(Proved { net, order, bounds, circuits, circuit_of })
}
