use fastrand::Rng;

use super::*;
use crate::workbench::net::{MAX_TOKENS, Net, OMEGA};
use crate::workbench::random_nets::{LIMITS, net, random_net, reachable, successors};

fn assert_leads_to_deadlock(net: &Net, deadlock: &Deadlock) {
    let mut marking = net.initial_marking();
    for &index in &deadlock.sequence {
        assert!(net.transitions[index].is_enabled(&marking), "{net:?}");
        marking = net.transitions[index].fired(&marking).unwrap();
    }
    assert_eq!(marking, deadlock.marking);
    assert_eq!(net.enabled(&marking).count(), 0);
}

#[test]
fn bounded_nets_agree_with_brute_force() {
    let (mut compared, mut live_ones) = (0, 0);
    for seed in 0..3000 {
        let net = random_net(&mut Rng::with_seed(seed));
        let Some(markings) = reachable(&net, net.initial_marking(), 150) else { continue };
        let found = Behaviour::of(&net, LIMITS, true);
        assert_eq!(found.states, Some(markings.len()), "{net:?}");
        assert_eq!(found.edges, Some(markings.iter().map(|marking| net.enabled(marking).count()).sum()));
        for place in 0..net.places.len() {
            assert_eq!(markings.iter().map(|marking| marking[place]).max(), Some(found.highest[place]));
        }
        let futures: Vec<_> =
            markings.iter().map(|marking| reachable(&net, marking.clone(), 150).unwrap()).collect();
        let can_fire =
            |index: usize, from: usize| futures[from].iter().any(|m| net.transitions[index].is_enabled(m));
        let transitions = || 0..net.transitions.len();
        let mortal: Vec<_> =
            transitions().filter(|&t| (0..futures.len()).any(|from| !can_fire(t, from))).collect();
        assert_eq!(found.never_fired(), Some(transitions().filter(|&t| !can_fire(t, 0)).collect()));
        let Liveness { live, reversible, .. } = found.liveness;
        assert_eq!((live, &found.liveness.mortal), (Some(mortal.is_empty()), &mortal), "{net:?}");
        assert_eq!(reversible, Some(futures.iter().all(|future| future.contains(&markings[0]))));

        let cover = Coverability::of(&net, LIMITS);
        assert!(cover.markings.iter().eq(&markings));
        let first_dead = markings.iter().position(|marking| successors(&net, marking).is_empty());
        assert_eq!(found.deadlock, Some(first_dead.is_some()));
        if let Some(dead) = first_dead {
            let deadlock = found.nearest_deadlock.unwrap();
            assert_leads_to_deadlock(&net, &deadlock);
            assert_eq!(deadlock.sequence.len(), cover.graph.path_to(dead).len());
        }
        compared += 1;
        live_ones += usize::from(mortal.is_empty());
    }
    assert!(compared > 1500 && live_ones > 50, "{compared} {live_ones}");
}

#[test]
fn no_claim_about_an_unbounded_net_is_refuted_by_a_long_walk() {
    let mut unbounded = 0;
    for seed in 0..1000 {
        let rng = &mut Rng::with_seed(seed);
        let net = random_net(rng);
        let found = Behaviour::of(&net, LIMITS.at_most(300), true);
        if found.bounded() != Some(false) {
            assert!(found.bounded() == Some(true) || net.inhibiting_places().contains(&true), "{net:?}");
            continue;
        }
        unbounded += 1;
        assert!(reachable(&net, net.initial_marking(), 300).is_none(), "{net:?}");
        found.nearest_deadlock.iter().for_each(|deadlock| assert_leads_to_deadlock(&net, deadlock));
        let mut marking = net.initial_marking();
        for _ in 0..200 {
            let is_within_bounds = marking.iter().zip(&found.highest).all(|(tokens, most)| tokens <= most);
            assert!(found.stop.is_some() || is_within_bounds);
            let Some(next) = rng.choice(successors(&net, &marking)) else {
                assert_eq!((found.deadlock, found.liveness.live), (Some(true), Some(false)), "{net:?}");
                break;
            };
            marking = next;
        }
    }
    assert!(unbounded > 100, "{unbounded}");
}

#[test]
fn fields_widen_across_words_as_counts_grow() {
    let stages: String =
        (0..40).map(|i| format!("tr t{i} p{i}*{} -> p{}*{}\n", 1 + i % 2, i + 1, 2 - i % 2)).collect();
    let net = net(&(stages + "pl p0 (3)"));
    let found = Behaviour::of(&net, Limits { states: None, ..LIMITS }, false);
    // Three loads, each at any of 41 stages.
    assert_eq!((found.states, found.max_tokens()), (Some(41 * 42 * 43 / 6), Some(6)));
    assert_eq!(found.nearest_deadlock.unwrap().sequence.len(), 120);
}

#[test]
fn growth_is_found_at_the_end_of_a_long_chain() {
    let net = net("tr count a -> b\ntr pump b?100000 -> c\npl a (100000)");
    let found = Behaviour::of(&net, Limits { states: None, ..LIMITS }, false);
    assert_eq!(found.highest, [100_000, 100_000, OMEGA]);
    assert_eq!((found.stop, found.deadlock), (None, Some(false)));
}

#[test]
fn a_place_that_inhibits_gets_no_omega() {
    let capped = Behaviour::of(&net("tr add p?-5 -> p"), LIMITS, true);
    assert_eq!((capped.states, capped.max_tokens()), (Some(6), Some(5)));
    let endless = Behaviour::of(&net("tr add -> p\ntr empty p?-1 ->"), LIMITS, true);
    assert_eq!((endless.stop, endless.explored), (Some(LimitReached::States), 2_000));
    assert_eq!((endless.bounded(), endless.deadlock, endless.liveness.live), (None, None, None));
}

#[test]
fn limits_are_exact_and_leave_the_rest_unknown() {
    let chain = net("tr t a -> b\npl a (9)");
    assert_eq!(Behaviour::of(&chain, LIMITS.at_most(10), false).states, Some(10));
    let cut = Behaviour::of(&chain, LIMITS.at_most(9), false);
    assert_eq!((cut.states, cut.bounded(), cut.deadlock, cut.safe()), (None, None, None, Some(false)));
    assert_eq!(Behaviour::of(&chain, Limits { bytes: 1, ..LIMITS }, false).stop, Some(LimitReached::Memory));
}

#[test]
fn counts_never_wrap() {
    let full = Behaviour::of(&net(&format!("tr t a -> b*{MAX_TOKENS}\npl a (1)")), LIMITS, false);
    assert_eq!(full.max_tokens(), Some(MAX_TOKENS));
    let over = Behaviour::of(&net(&format!("tr t a -> b*{MAX_TOKENS}\npl a (2)")), LIMITS, false);
    assert_eq!((over.stop, over.bounded()), (Some(LimitReached::Tokens), None));
}
