//! Chains and rings of asynchronous places.

use super::Fault;
use super::arcs::{Bounds, PlaceArcs};
use crate::model::net::{Net, PerPlace, PlaceId, TransitionId};

#[derive(Debug)]
pub struct Circuit {
    /// The places are in the token's order, from the one that is filled.
    pub places: Vec<PlaceId>,
    pub is_ring: bool,
}

/// The sound circuits, whose places get their filler and stopper as `bounds`.
pub fn circuits(
    net: &Net,
    arcs: &PlaceArcs,
    bounds: &mut PerPlace<Option<Bounds>>,
    faults: &mut Vec<Fault>,
) -> Vec<Circuit> {
    if !arcs.is_background.contains(&true) {
        return Vec::new();
    }
    let mut links = BackgroundArcs { next: net.per_place(Vec::new()), neighbours: net.per_place(Vec::new()) };
    let reported = faults.len();
    for (id, transition) in net.transitions.iter_enumerated().filter(|&(id, _)| arcs.is_background[id]) {
        if net.is_background(transition) {
            let (from, to) = (transition.inputs[0], transition.outputs[0]);
            links.next[from].push(to);
            links.neighbours[from].push(to);
            links.neighbours[to].push(from);
        } else {
            faults.push(Fault::OddBackground(id));
        }
    }
    let shapes_are_known = faults.len() == reported;
    let mut taken_as_input = net.per_place(false);
    for (_, transition) in net.transitions.iter_enumerated().filter(|&(id, _)| !arcs.is_background[id]) {
        transition.inputs.iter().for_each(|&place| taken_as_input[place] = true);
    }
    let mut circuits = Vec::new();
    let mut seen = net.per_place(false);
    for place in net.places.keys().filter(|&place| arcs.in_background[place]) {
        bounds[place] = None;
    }
    for place in net.places.keys().filter(|&place| arcs.in_background[place] && shapes_are_known) {
        if seen[place] {
            continue;
        }
        let members = links.component(place, &mut seen);
        let found = links.trace(&members, arcs).and_then(|(circuit, filler)| {
            let stopper = stopper(&circuit, arcs, &taken_as_input)?;
            Ok((circuit, Bounds { filler, taker: stopper }))
        });
        match found {
            Err(fault) => faults.push(fault),
            Ok((circuit, ends)) => {
                let is_passed_on = |&&place: &&PlaceId| !links.next[place].is_empty();
                let passing = circuit.places.iter().filter(is_passed_on);
                let stuck = passing.filter(|&&place| !net.places[place].has_length());
                faults.extend(stuck.map(|&place| Fault::NeverPassedOn(place)));
                members.iter().for_each(|&place| bounds[place] = Some(ends));
                circuits.push(circuit);
            }
        }
    }
    circuits
}

struct BackgroundArcs {
    next: PerPlace<Vec<PlaceId>>,
    neighbours: PerPlace<Vec<PlaceId>>,
}

impl BackgroundArcs {
    fn component(&self, first: PlaceId, seen: &mut PerPlace<bool>) -> Vec<PlaceId> {
        let (mut members, mut pending) = (Vec::new(), vec![first]);
        while let Some(place) = pending.pop() {
            if !std::mem::replace(&mut seen[place], true) {
                members.push(place);
                pending.extend(&self.neighbours[place]);
            }
        }
        members
    }

    /// The members as one chain or ring, and the transition that fills it.
    fn trace(&self, members: &[PlaceId], arcs: &PlaceArcs) -> Result<(Circuit, TransitionId), Fault> {
        let mut fillings =
            members.iter().flat_map(|&place| arcs.fillers[place].iter().map(move |&filler| (place, filler)));
        let (head, filler) = fillings.next().ok_or(Fault::NeverFilled(members[0]))?;
        if let Some((place, _)) = fillings.next() {
            return Err(Fault::OddCircuit(place));
        }
        let (mut places, mut place) = (vec![head], head);
        let is_ring = loop {
            match self.next[place][..] {
                [] => break false,
                [next] if next == head => break true,
                [next] if places.len() < members.len() => place = next,
                _ => return Err(Fault::OddCircuit(place)),
            }
            places.push(place);
        };
        if places.len() < members.len() {
            return Err(Fault::OddCircuit(head));
        }
        Ok((Circuit { places, is_ring }, filler))
    }
}

fn stopper(
    circuit: &Circuit,
    arcs: &PlaceArcs,
    taken_as_input: &PerPlace<bool>,
) -> Result<TransitionId, Fault> {
    let places = &circuit.places;
    let names_all =
        |taker: &&TransitionId| places.iter().all(|&place| arcs.takers[place].binary_search(taker).is_ok());
    let by_input_alone = |&place: &PlaceId| taken_as_input[place] && arcs.takers[place].len() == 1;
    let stopper =
        arcs.takers[places[0]].iter().find(names_all).filter(|_| !places.iter().any(by_input_alone));
    let stopper = *stopper.ok_or_else(|| Fault::NeverStopped(places.clone()))?;
    match places.iter().find(|&&place| arcs.takers[place].len() > 1) {
        Some(&place) => Err(Fault::OddCircuit(place)),
        None => Ok(stopper),
    }
}
