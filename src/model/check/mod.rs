//! The proof that a show is deterministic and reaches its end, after Yim's "Methods to Analyze a
//! Multimedia Petri Net".
//!
//! The *synchronous* net is a net without its asynchronous places. Every net, nested ones too, must have
//! the paper's five properties:
//!
//! 1. There is exactly one Start and one End (`arcs`).
//! 2. Every place but End has exactly one output transition (`arcs`, `background`).
//! 3. The net and its synchronous net fire alike (`follows`, `background`).
//! 4. In the synchronous net, every place but Start has exactly one input transition (`arcs`).
//! 5. From one token in Start, every transition fires once, and one token in End remains (`order`).
//!
//! These say that each transition can fire. The paper takes for granted that the media it waits for do
//! finish, which `endless` proves last.

mod arcs;
mod background;
mod endless;
mod fault;
mod follows;
mod order;
#[cfg(test)]
mod tests;

use std::ops::Deref;

pub use arcs::Bounds;
pub use background::Circuit;
pub use endless::is_endless;
pub use fault::{Fault, Property};

use self::arcs::PlaceArcs;
use crate::model::net::{Net, PerNet, PerPlace, PlaceId, TransitionId};

/// Nets that are sure to reach their end. Only [`prove`] makes one, and the engine runs nothing else.
///
/// A net comes after all those that it holds, so the last is the scenario's own.
#[derive(Debug)]
pub struct Proved(PerNet<OrderedNet>);

/// A net that has the five properties, with what their proof found out.
#[derive(Debug)]
pub struct OrderedNet {
    pub net: Net,
    /// The synchronous transitions, each after all that it waits for. The last fills End.
    pub order: Vec<TransitionId>,
    pub bounds: PerPlace<Bounds>,
    pub circuits: Vec<Circuit>,
    /// For each place, the index of the circuit that it is on.
    pub circuit_of: PerPlace<Option<usize>>,
    /// The inputs that keep a transition from ever firing, so that a pass ends only by being cut.
    pub obstacles: Vec<PlaceId>,
}

/// A net that fails the proof, and why.
#[derive(Debug)]
pub struct Refutation {
    pub net: Net,
    pub faults: Vec<Fault>,
}

impl Deref for Proved {
    type Target = PerNet<OrderedNet>;

    fn deref(&self) -> &PerNet<OrderedNet> {
        &self.0
    }
}

impl OrderedNet {
    /// The background circuit that a place is on.
    pub fn circuit(&self, place: PlaceId) -> Option<&Circuit> {
        self.circuit_of[place].map(|circuit| &self.circuits[circuit])
    }

    pub fn last(&self) -> TransitionId {
        self.order[self.order.len() - 1]
    }
}

pub fn prove(nets: Vec<Net>) -> Result<Proved, Vec<Refutation>> {
    let mut ordered = PerNet::new();
    let mut refutations = Vec::new();
    for net in nets {
        match five_properties(net) {
            Ok(net) => ordered.push(net),
            Err(refutation) => refutations.push(*refutation),
        }
    }
    if !refutations.is_empty() {
        return Err(refutations);
    }
    let faults = endless::faults(&mut ordered);
    if faults.iter().all(Vec::is_empty) {
        return Ok(Proved(ordered));
    }
    let all =
        ordered.into_iter().zip(faults).map(|(ordered, faults)| Refutation { net: ordered.net, faults });
    Err(all.filter(|refutation| !refutation.faults.is_empty()).collect())
}

fn five_properties(net: Net) -> Result<OrderedNet, Box<Refutation>> {
    let arcs = PlaceArcs::of(&net);
    let mut faults = arcs.faults(&net);
    let mut bounds: PerPlace<_> = net.places.keys().map(|place| arcs.bounds(place)).collect();
    let circuits = background::circuits(&net, &arcs, &mut bounds, &mut faults);
    let order = order::sort(&net, &arcs, &mut faults);
    follows::asynchronous_places(&net, &arcs, &order, &bounds, &circuits, &mut faults);
    let Some(bounds) = bounds.into_iter().collect::<Option<PerPlace<_>>>().filter(|_| faults.is_empty())
    else {
        return Err(Box::new(Refutation { net, faults }));
    };
    let mut circuit_of = net.per_place(None);
    for (index, circuit) in circuits.iter().enumerate() {
        for &place in &circuit.places {
            circuit_of[place] = Some(index);
        }
    }
    Ok(OrderedNet { net, order, bounds, circuits, circuit_of, obstacles: Vec::new() })
}
