//! Properties 1, 2 and 4, which only count arcs.

use smallvec::SmallVec;

use super::Fault;
use crate::model::net::{Medium, Net, PerPlace, PerTransition, PlaceId, Transition, TransitionId};

/// The synchronous transitions that give and take the token of a place, or of the background circuit that it is on.
/// For Start both are the first transition, and for End the last.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub filler: TransitionId,
    pub taker: TransitionId,
}

/// For each place, the transitions round it.
pub struct PlaceArcs {
    /// The synchronous transitions that give the place a token.
    pub fillers: PerPlace<SmallVec<[TransitionId; 2]>>,
    /// The synchronous transitions that take the place's token, by `in` or by `stop`.
    pub takers: PerPlace<SmallVec<[TransitionId; 2]>>,
    /// For each transition, whether it touches asynchronous places alone.
    pub is_background: PerTransition<bool>,
    /// For each place, whether such a transition touches it.
    pub in_background: PerPlace<bool>,
}

impl PlaceArcs {
    pub fn of(net: &Net) -> PlaceArcs {
        let lists = || net.per_place(SmallVec::new());
        let (is_background, in_background) = (PerTransition::new(), net.per_place(false));
        let mut arcs = PlaceArcs { fillers: lists(), takers: lists(), is_background, in_background };
        for (id, Transition { inputs, outputs, stops, .. }) in net.transitions.iter_enumerated() {
            let touched = || inputs.iter().chain(outputs).chain(stops);
            let is_background =
                !inputs.is_empty() && !outputs.is_empty() && touched().all(|&p| net.places[p].asynchronous);
            arcs.is_background.push(is_background);
            if is_background {
                touched().for_each(|&place| arcs.in_background[place] = true);
            } else {
                outputs.iter().for_each(|&place| arcs.fillers[place].push(id));
                let stopped = stops.iter().filter(|&&place| net.places[place].asynchronous);
                inputs.iter().chain(stopped).for_each(|&place| arcs.takers[place].push(id));
            }
        }
        arcs.takers.iter_mut().for_each(SmallVec::dedup);
        arcs
    }

    pub fn bounds(&self, place: PlaceId) -> Option<Bounds> {
        match (&self.fillers[place][..], &self.takers[place][..]) {
            (&[filler], &[taker]) => Some(Bounds { filler, taker }),
            (&[only], []) | ([], &[only]) => Some(Bounds { filler: only, taker: only }),
            _ => None,
        }
    }

    pub fn faults(&self, net: &Net) -> Vec<Fault> {
        let mut faults = Vec::new();
        let (mut has_start, mut has_end) = (false, false);
        let mut is_stopped = net.per_place(false);
        for (id, transition) in net.transitions.iter_enumerated().filter(|&(id, _)| !self.is_background[id]) {
            let synchronous =
                |places: &[PlaceId]| places.iter().any(|&place| !net.places[place].asynchronous);
            if !synchronous(&transition.inputs) {
                faults.push(Fault::NoSynchronousInput(id));
            } else if !transition.inputs.iter().any(|&place| net.places[place].holds) {
                faults.push(Fault::NothingHolds(id));
            }
            if !synchronous(&transition.outputs) {
                faults.push(Fault::NoSynchronousOutput(id));
            }
            for &place in transition.stops.iter().filter(|&&place| !net.places[place].asynchronous) {
                is_stopped[place] = true;
                faults.push(Fault::StopsSynchronous(place, id));
            }
        }
        for (id, place) in net.places.iter_enumerated().filter(|&(id, _)| !self.in_background[id]) {
            let (is_start, is_end) =
                (matches!(place.medium, Medium::Start), matches!(place.medium, Medium::End));
            if (is_start && has_start) || (is_end && has_end) {
                faults.push(Fault::Second(id));
                continue;
            }
            (has_start, has_end) = (has_start || is_start, has_end || is_end);
            faults.extend(match self.fillers[id][..] {
                [filler, ..] if is_start => Some(Fault::IntoStart(filler)),
                [] if !is_start => Some(Fault::NeverFilled(id)),
                [_, _, ..] if place.asynchronous => Some(Fault::OddCircuit(id)),
                [one, other, ..] => Some(Fault::Merge(id, [one, other])),
                _ => None,
            });
            let is_isolated = self.fillers[id].is_empty() && !is_start;
            faults.extend(match self.takers[id][..] {
                [taker, ..] if is_end => Some(Fault::OutOfEnd(taker)),
                [] if !is_end && !is_isolated && !is_stopped[id] => Some(Fault::NoWayOut(id)),
                [one, other, ..] => Some(Fault::Conflict(id, [one, other])),
                _ => None,
            });
        }
        faults.extend((!has_start).then_some(Fault::NoStart));
        faults.extend((!has_end).then_some(Fault::NoEnd));
        faults
    }
}
