use std::collections::HashSet;

use fastrand::Rng;

use super::*;
use crate::workbench::delay::Ticks;
use crate::workbench::random_nets::{LIMITS, add_delays, clocked_steps, closure, net, random_net};

/// The watch of the brute-force search stops here.
const LONG: i64 = 40;

#[test]
fn classes_and_holding_times_agree_with_whole_ticks() {
    let mut limited_holdings = 0;
    for seed in 0..700 {
        let rng = &mut Rng::with_seed(seed);
        let mut net = random_net(rng);
        add_delays(&mut net, rng);
        let first = (net.initial_marking(), vec![0; net.transitions.len()]);
        let next = |state: &_| clocked_steps(&net, state).into_iter().map(|(_, next)| next).collect();
        let Some(states) = closure(first.clone(), 150, next) else { continue };
        let classes = Classes::of(&net, LIMITS);
        let by_classes: HashSet<_> =
            (0..classes.graph.node_count()).map(|class| classes.marking(class)).collect();
        assert_eq!(by_classes, states.iter().map(|(marking, _)| &marking[..]).collect(), "{net:?}");

        for place in 0..net.places.len() {
            let watched = closure((first.clone(), 0), usize::MAX, |(state, watch)| {
                let watch_after = |fired: Option<usize>| {
                    let taken =
                        fired.and_then(|index| net.transitions[index].inputs.get(&place)).unwrap_or(&0);
                    if state.0[place] > *taken { LONG.min(watch + i64::from(fired.is_none())) } else { 0 }
                };
                let steps = clocked_steps(&net, state).into_iter();
                steps.map(|(fired, next)| (next, watch_after(fired))).collect()
            });
            let marked = watched.unwrap().into_iter().filter(|(state, _)| state.0[place] > 0);
            let expected = match marked.map(|(_, watch)| watch).max() {
                None => Holding::NeverMarked,
                Some(LONG) => Holding::Unlimited,
                Some(ticks) => Holding::AtMost(Ticks(ticks)),
            };
            assert_eq!(classes.longest_holding(place, LIMITS), expected, "p{place} of {net:?}");
            limited_holdings += usize::from(matches!(expected, Holding::AtMost(_)));
        }
    }
    assert!(limited_holdings > 200, "{limited_holdings}");
}

#[test]
fn an_open_bound_decides_a_tie() {
    let fired = |text: &str| Classes::of(&net(&format!("{text}\npl p (1)")), LIMITS).behaviour().fired;
    assert_eq!(fired("tr answer [0,2] p ->\ntr timeout [2,2] p ->"), [true, true]);
    assert_eq!(fired("tr answer [0,2[ p ->\ntr timeout [2,2] p ->"), [true, false]);
    assert_eq!(fired("tr answer [0,2] p ->\ntr timeout ]2,w[ p ->"), [true, false]);
}

#[test]
fn reading_a_place_restarts_no_clock_but_taking_from_it_does() {
    let fired = |poll: &str| {
        let net = net(&format!("tr poll [1,1] {poll}\ntr late [3,3] p ->\npl p (1)"));
        Classes::of(&net, LIMITS).behaviour().fired
    };
    assert_eq!(fired("p?1 ->"), [true, true]);
    assert_eq!(fired("p -> p"), [true, false]);
}
