//! Reductions that shrink a net, and keep its deadlocks and its end-to-end time.

mod rules;
#[cfg(test)]
mod tests;
mod workpiece;

use self::workpiece::Workpiece;
use super::net::Net;
use super::space::{Behaviour, Limits};
use super::structure::{Invariants, weighted_tokens};

/// How many markings are searched to learn which places are safe.
const SAFETY_SEARCH: usize = 200_000;

/// How a conflict between transitions with delays is settled. It decides which fusions keep the time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Conflicts {
    /// A transition is chosen and then takes its delay, as in a simulation. No delay is no time.
    ByChance,
    /// The first to fire wins, as in a time Petri net. No delay is any time.
    ByRace,
}

/// What one reduction did.
pub struct Reduction {
    pub rule: &'static str,
    /// Names of places and transitions.
    pub removed: Vec<String>,
    /// Names of transitions, each with its delay.
    pub added: Vec<String>,
}

pub fn reduce(net: &Net, conflicts: Conflicts, limits: Limits) -> (Net, Vec<Reduction>) {
    let mut work = Workpiece::new(net, conflicts, unqueued_places(net, limits));
    let rules = [rules::dead_place, rules::parallel_places, rules::parallel_transitions, rules::post_fusion];
    loop {
        let steps_before = work.steps.len();
        for rule in rules {
            for place in 0..net.places.len() {
                if work.has_place(place) {
                    rule(&mut work, place);
                }
            }
        }
        if work.steps.len() == steps_before {
            return work.finish();
        }
    }
}

/// For each place, whether no token there is ever kept waiting by another. A transition serves one token
/// at a time, so only such a place's delays can be fused.
fn unqueued_places(net: &Net, limits: Limits) -> Vec<bool> {
    if !net.has_delays() {
        return vec![true; net.places.len()];
    }
    // Invariants prove most places safe, even where there are too many markings to search.
    let mut is_safe = vec![false; net.places.len()];
    for invariant in Invariants::of_places(net).into_iter().flat_map(|found| found.minimal) {
        let total = weighted_tokens(net, &invariant);
        invariant.iter().for_each(|(&place, weight)| is_safe[place] |= total < weight * 2);
    }
    if is_safe.contains(&false) {
        // Tokens inside a busy transition inhibit nothing, so inhibitor arcs cannot be counted on.
        let mut uninhibited = net.clone();
        uninhibited.transitions.iter_mut().for_each(|transition| transition.inhibitors.clear());
        let behaviour = Behaviour::of(&uninhibited, limits.at_most(SAFETY_SEARCH), false);
        if behaviour.stop.is_none() {
            return behaviour.highest.iter().map(|&tokens| tokens <= 1).collect();
        }
    }
    is_safe
}
