//! The checker against a brute-force token game, on random nets both sound and broken.

use std::collections::HashSet;

use fastrand::Rng;

use super::{Property, five_properties};
use crate::base::time::Time;
use crate::model::net::{Medium, Net, PerPlace, Place, PlaceId, StepId, Transition};

/// Start and End, which are the first places of each net.
fn ends() -> [PlaceId; 2] {
    [0, 1].map(PlaceId::from)
}

fn place_of(medium: Medium) -> Place {
    Place::new(StepId::SCENARIO, medium)
}

/// A sound net, to which up to two random arcs are then added or from which they are taken.
fn random_net(random: &mut Rng) -> Net {
    let count = random.usize(1..=6);
    let mut transitions = vec![Transition::default(); count];
    let mut places = PerPlace::from(vec![place_of(Medium::Start), place_of(Medium::End)]);
    transitions[0].inputs.push(ends()[0]);
    transitions[count - 1].outputs.push(ends()[1]);
    let mut arcs: Vec<_> = (1..count)
        .flat_map(|t| [(random.usize(..t), t, false), (t - 1, random.usize(t..count), false)])
        .collect();
    arcs.extend((0..random.usize(..3)).map(|_| (random.usize(..count), random.usize(..count), true)));
    arcs.extend((random.u32(..6) == 0).then(|| (random.usize(..count), random.usize(..count), false)));
    for (from, to, asynchronous) in arcs {
        transitions[from].outputs.push(places.next_key());
        transitions[to].inputs.push(places.next_key());
        places.push(Place { asynchronous, holds: !asynchronous, ..place_of(Medium::Time(Time::seconds(1))) });
    }
    for _ in 0..random.usize(..5).saturating_sub(2) {
        let (transition, place) =
            (&mut transitions[random.usize(..count)], random.usize(..places.len()).into());
        let arcs = if random.bool() { &mut transition.inputs } else { &mut transition.outputs };
        match arcs.iter().position(|&other| other == place) {
            Some(index) => drop(arcs.remove(index)),
            None => arcs.push(place),
        }
    }
    Net { step: StepId::SCENARIO, places, transitions: transitions.into(), ..Net::default() }
}

/// Property 5, by playing every order. A transition fires by its synchronous inputs alone, and must
/// then find its asynchronous tokens there too, which is property 3.
fn holds_by_token_game(net: &Net) -> bool {
    let only = |marked| PerPlace::from_iter(net.places.keys().map(|place| i32::from(place == marked)));
    let (mut pending, mut seen) = (vec![(only(ends()[0]), 0u32)], HashSet::new());
    while let Some((tokens, fired)) = pending.pop() {
        let is_enabled = |(_, t): &(usize, &Transition)| {
            t.inputs.iter().all(|&place| net.places[place].asynchronous || tokens[place] > 0)
        };
        let enabled: Vec<_> = net.transitions.iter().enumerate().filter(is_enabled).collect();
        if enabled.is_empty()
            && (fired.count_ones() as usize != net.transitions.len() || tokens != only(ends()[1]))
        {
            return false;
        }
        for (id, transition) in enabled {
            let mut next = tokens.clone();
            transition.inputs.iter().for_each(|&place| next[place] -= 1);
            if fired & 1 << id != 0 || next.contains(&-1) {
                return false;
            }
            transition.outputs.iter().for_each(|&place| next[place] += 1);
            if seen.insert((next.clone(), fired | 1 << id)) {
                pending.push((next, fired | 1 << id));
            }
        }
    }
    true
}

/// Properties 1, 2 and 4 and the need for a synchronous way on, of which the token game knows nothing.
fn is_well_formed(net: &Net) -> bool {
    let count = |arcs: fn(&Transition) -> &[PlaceId], place| {
        net.transitions.iter().filter(|t| arcs(t).contains(&place)).count()
    };
    net.places.keys().all(|p| {
        count(|t| &t.outputs, p) == usize::from(p != ends()[0])
            && count(|t| &t.inputs, p) == usize::from(p != ends()[1])
    }) && net.transitions.iter().all(|t| t.outputs.iter().any(|&place| !net.places[place].asynchronous))
}

#[test]
fn a_net_is_proved_exactly_when_it_is_well_formed_and_wins_the_token_game() {
    let (mut random, mut verdicts) = (Rng::with_seed(5), [0; 3]);
    for _ in 0..20_000 {
        let net = random_net(&mut random);
        let (is_well_formed, holds) = (is_well_formed(&net), holds_by_token_game(&net));
        let faults =
            five_properties(net.clone()).err().map(|refutation| refutation.faults).unwrap_or_default();
        assert_eq!(faults.is_empty(), is_well_formed && holds, "{net:#?}");
        let has_synchronous_inputs =
            |t: &Transition| t.inputs.iter().any(|&place| !net.places[place].asynchronous);
        if is_well_formed && net.transitions.iter().all(has_synchronous_inputs) {
            let needs_the_game = [Property::FiresAlike, Property::EachFiresOnce];
            let is_expected = faults.iter().all(|fault| needs_the_game.contains(&fault.breaks()));
            assert!(is_expected, "{faults:?}: {net:#?}");
        }
        verdicts[if is_well_formed { 1 + usize::from(holds) } else { 0 }] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 2000), "too few of one kind: {verdicts:?}");
}

#[test]
fn property_3_is_settled_for_more_places_than_one_sweep_takes() {
    // Two long branches with a rung from one to the other: only tokens given before the rung can cross.
    let (length, rung) = (200, 100);
    let mut places = PerPlace::from(vec![place_of(Medium::Start), place_of(Medium::End)]);
    let mut transitions = vec![Transition::default(); 2 * length + 2];
    transitions[2 * length].inputs.push(ends()[0]);
    transitions[2 * length + 1].outputs.push(ends()[1]);
    let mut join = |from: usize, to: usize, asynchronous: bool| {
        transitions[from].outputs.push(places.next_key());
        transitions[to].inputs.push(places.next_key());
        places.push(Place { asynchronous, ..place_of(Medium::Time(Time::ZERO)) });
    };
    for first in [0, length] {
        join(2 * length, first, false);
        (first..first + length - 1).for_each(|from| join(from, from + 1, false));
        join(first + length - 1, 2 * length + 1, false);
    }
    join(rung - 1, length + rung, false);
    (0..length).for_each(|from| join(from, 2 * length - 1, true));
    let net = Net { step: StepId::SCENARIO, places, transitions: transitions.into(), ..Net::default() };
    assert_eq!(five_properties(net).unwrap_err().faults.len(), length - rung);
}
