//! Small seeded nets, and the plainest possible search, for tests to compare against.

use std::hash::Hash;

use fastrand::Rng;
use indexmap::IndexSet;

use super::delay::{Delay, Ticks};
use super::format::tina;
use super::net::{ArcKind, Net, Tokens, Transition};
use super::space::Limits;

pub const LIMITS: Limits = Limits { states: Some(2_000), bytes: 1 << 28, progress: &|_| {} };

pub fn net(text: &str) -> Net {
    tina::read(text).unwrap()
}

/// With weights, read arcs and inhibitor arcs, each now and then.
pub fn random_net(rng: &mut Rng) -> Net {
    let mut net = Net { name: "random".to_owned(), ..Net::default() };
    for index in 0..rng.usize(2..=6) {
        net.add_place(format!("p{index}"), [0, 0, 0, 1, 1, 2][rng.usize(..6)]);
    }
    for index in 0..rng.usize(1..=6) {
        let mut transition = Transition::named(format!("t{index}"));
        use ArcKind::*;
        let percentages = [(Input, 97), (Output, 90), (Input, 25), (Output, 25), (Read, 7), (Inhibitor, 7)];
        for (kind, percent) in percentages {
            if rng.u8(..100) < percent {
                let weight = if rng.u8(..10) == 0 { 2 } else { 1 };
                transition.connect(kind, rng.usize(..net.places.len()), weight).unwrap();
            }
        }
        net.transitions.push(transition);
    }
    net
}

/// Closed intervals of a few ticks, for which whole ticks show every behaviour.
pub fn add_delays(net: &mut Net, rng: &mut Rng) {
    for transition in &mut net.transitions {
        let earliest = rng.i64(0..3);
        transition.delay = Some(Delay::between(Ticks(earliest), Some(Ticks(earliest + rng.i64(0..3)))));
    }
}

/// Every state that `next` leads to, breadth first. None if there are more than `most`.
pub fn closure<S: Clone + Eq + Hash>(
    first: S,
    most: usize,
    next: impl Fn(&S) -> Vec<S>,
) -> Option<IndexSet<S>> {
    let mut states = IndexSet::from([first]);
    for index in 0..=most {
        let Some(state) = states.get_index(index) else { return Some(states) };
        states.extend(next(state));
    }
    None
}

pub fn successors(net: &Net, marking: &[Tokens]) -> Vec<Vec<Tokens>> {
    net.enabled(marking).map(|index| net.transitions[index].fired(marking).unwrap()).collect()
}

pub fn reachable(net: &Net, from: Vec<Tokens>, most: usize) -> Option<IndexSet<Vec<Tokens>>> {
    closure(from, most, |marking| successors(net, marking))
}

/// A marking of a time Petri net, and for how many ticks each transition has been enabled.
pub type Clocked = (Vec<Tokens>, Vec<i64>);

/// What can happen next in a time Petri net: a transition fires, or with None a tick passes.
pub fn clocked_steps(net: &Net, (marking, clocks): &Clocked) -> Vec<(Option<usize>, Clocked)> {
    let corners = |index: usize| net.transitions[index].delay.unwrap().corners();
    let mut steps = Vec::new();
    for fired in net.enabled(marking).filter(|&index| clocks[index] >= corners(index)[0].0) {
        let mut between = marking.clone();
        net.transitions[fired].take(&mut between);
        let next = net.transitions[fired].fired(marking).unwrap();
        let runs_on = |index: usize| {
            index != fired && [&between, &next].iter().all(|m| net.transitions[index].is_enabled(m))
        };
        let clocks = (0..clocks.len()).map(|index| if runs_on(index) { clocks[index] } else { 0 }).collect();
        steps.push((Some(fired), (next, clocks)));
    }
    if net.enabled(marking).all(|index| clocks[index] < corners(index)[3].0) {
        let mut later = clocks.clone();
        net.enabled(marking).for_each(|index| later[index] += 1);
        steps.push((None, (marking.clone(), later)));
    }
    steps
}
