//! Property 5 by Theorem 2: it holds exactly when the synchronous net has no cycle.

use super::Fault;
use super::arcs::PlaceArcs;
use crate::model::net::{Medium, Net, PerPlace, PerTransition, PlaceId, TransitionId};

/// Each search for a cycle can take a pass over the net.
const MOST_CYCLES: usize = 20;

struct Sorter<'a> {
    net: &'a Net,
    arcs: &'a PlaceArcs,
    /// For each place, its fillers that have not fired.
    unfired: PerPlace<usize>,
    /// For each transition, its inputs that are not filled.
    unfilled: PerTransition<usize>,
    queued: PerTransition<bool>,
    order: Vec<TransitionId>,
    fired: usize,
}

/// A firing order of the synchronous transitions. Cycles are reported, and forced open to find others.
pub fn sort(net: &Net, arcs: &PlaceArcs, faults: &mut Vec<Fault>) -> Vec<TransitionId> {
    // An arc into Start or out of End is a fault of its own, and closes no cycle.
    let orders = |place: PlaceId| {
        !net.places[place].asynchronous && !matches!(net.places[place].medium, Medium::Start | Medium::End)
    };
    let unfired: PerPlace<usize> =
        net.places.keys().map(|place| if orders(place) { arcs.fillers[place].len() } else { 0 }).collect();
    let unfilled = |inputs: &[PlaceId]| inputs.iter().filter(|&&place| unfired[place] > 0).count();
    let unfilled = net.transitions.iter().map(|transition| unfilled(&transition.inputs)).collect();
    let queued = arcs.is_background.clone();
    let mut sorter = Sorter { net, arcs, unfired, unfilled, queued, order: Vec::new(), fired: 0 };
    for transition in net.transitions.keys() {
        if sorter.unfilled[transition] == 0 {
            sorter.enqueue(transition);
        }
    }
    let mut on_cycle = net.per_place(false);
    for _ in 0..MOST_CYCLES {
        sorter.drain();
        let Some(stuck) = sorter.queued.position(|queued| !queued) else { break };
        let cycle = sorter.cycle_behind(stuck);
        for &(place, taker) in &cycle {
            on_cycle[place] = true;
            sorter.enqueue(taker);
        }
        faults.push(Fault::Deadlock(cycle.into_iter().map(|(place, _)| place).collect()));
    }
    // The way into a cycle is a merge too, and says nothing new.
    faults.retain(|fault| !matches!(fault, Fault::Merge(place, _) if on_cycle[*place]));
    sorter.order
}

impl Sorter<'_> {
    fn enqueue(&mut self, transition: TransitionId) {
        if !std::mem::replace(&mut self.queued[transition], true) {
            self.order.push(transition);
        }
    }

    fn drain(&mut self) {
        while let Some(&transition) = self.order.get(self.fired) {
            self.fired += 1;
            for &place in &self.net.transitions[transition].outputs {
                let was_last = self.unfired[place] == 1;
                self.unfired[place] = self.unfired[place].saturating_sub(1);
                for &taker in self.arcs.takers[place].iter().filter(|_| was_last) {
                    self.unfilled[taker] -= 1;
                    if self.unfilled[taker] == 0 {
                        self.enqueue(taker);
                    }
                }
            }
        }
    }

    /// Walks back through what `transition` waits for until the walk meets itself. Gives each place
    /// of that cycle with its taker, in the token's order from the lowest place.
    fn cycle_behind(&self, mut transition: TransitionId) -> Vec<(PlaceId, TransitionId)> {
        let mut reached_at = self.net.per_transition(None);
        let mut walk = Vec::new();
        while reached_at[transition].is_none() {
            reached_at[transition] = Some(walk.len());
            let mut unfilled =
                self.net.transitions[transition].inputs.iter().filter(|&&place| self.unfired[place] > 0);
            let waits_on = unfilled.find_map(|&place| {
                Some((place, *self.arcs.fillers[place].iter().find(|&&t| !self.queued[t])?))
            });
            let (place, filler) = waits_on.expect("a transition that never fired waits on another");
            walk.push((place, transition));
            transition = filler;
        }
        let mut cycle = walk.split_off(reached_at[transition].unwrap_or(0));
        cycle.reverse();
        let lowest = (0..cycle.len()).min_by_key(|&index| cycle[index]).unwrap_or(0);
        cycle.rotate_left(lowest);
        cycle
    }
}
