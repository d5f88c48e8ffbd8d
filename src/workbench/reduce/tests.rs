use std::collections::BTreeSet;

use fastrand::Rng;

use super::*;
use crate::workbench::format::tina;
use crate::workbench::net::Tokens;
use crate::workbench::random_nets::{LIMITS, add_delays, clocked_steps, closure, net, random_net, reachable};

/// Runs are followed up to this time.
const HORIZON: i64 = 16;
const MOST_STATES: usize = 3000;

/// Each deadlock, and each time at which it can come.
type Endings = BTreeSet<(Vec<Tokens>, i64)>;

fn is_dead(net: &Net, marking: &[Tokens]) -> bool {
    net.enabled(marking).count() == 0
}

fn untimed_endings(net: &Net) -> Option<Endings> {
    let markings = reachable(net, net.initial_marking(), 300)?;
    Some(markings.into_iter().filter(|marking| is_dead(net, marking)).map(|dead| (dead, 0)).collect())
}

fn endings_by_race(net: &Net) -> Option<Endings> {
    let first = (net.initial_marking(), vec![0; net.transitions.len()]);
    let states = closure((first, 0), MOST_STATES, |(state, time)| {
        let steps = clocked_steps(net, state).into_iter();
        let steps = steps.map(|(fired, next)| (next, time + i64::from(fired.is_none())));
        steps.filter(|&(_, time)| time <= HORIZON && !is_dead(net, &state.0)).collect()
    })?;
    let markings = states.into_iter().map(|((marking, _), time)| (marking, time));
    Some(markings.filter(|(marking, _)| is_dead(net, marking)).collect())
}

/// A state is the marking, when each busy transition ends, and the time.
fn endings_by_chance(net: &Net) -> Option<Endings> {
    let first = (net.initial_marking(), vec![None; net.transitions.len()], 0);
    let states = closure(first, MOST_STATES, |(marking, ends, now)| {
        let mut next = Vec::new();
        let first_end = (0..ends.len()).filter_map(|index| Some((ends[index]?, index))).min();
        if first_end.is_none_or(|(time, _)| time > *now) {
            for index in net.enabled(marking).filter(|&index| ends[index].is_none()) {
                let [earliest, .., latest] = net.transitions[index].delay.unwrap().corners();
                for delay in earliest.0..=latest.0 {
                    let (mut marking, mut ends) = (marking.clone(), ends.clone());
                    net.transitions[index].take(&mut marking);
                    ends[index] = Some(now + delay);
                    next.push((marking, ends, *now));
                }
            }
        }
        if let Some((time, index)) = first_end.filter(|&(time, _)| next.is_empty() && time <= HORIZON) {
            let (mut marking, mut ends) = (marking.clone(), ends.clone());
            net.transitions[index].give(&mut marking).unwrap();
            ends[index] = None;
            next.push((marking, ends, time));
        }
        next
    })?;
    let idle = states.into_iter().filter(|(_, ends, _)| ends.iter().all(Option::is_none));
    Some(idle.map(|(marking, _, time)| (marking, time)).filter(|(m, _)| is_dead(net, m)).collect())
}

/// Sequences, forks and choices inside one another, now and then with a second token or a stray arc.
fn workflow(rng: &mut Rng) -> Net {
    let mut lines = Vec::new();
    let mut blocks = vec![(0, 1, 0)];
    let mut unused = 2;
    while let Some((from, to, depth)) = blocks.pop() {
        let [a, b, c, d] = [0, 1, 2, 3].map(|offset| unused + offset);
        unused += 4;
        let inner = depth + rng.u8(1..=2);
        match if depth < 3 { rng.u8(..4) } else { 4 } {
            0 => blocks.extend([(from, a, inner), (a, to, inner)]),
            1 => blocks.extend([(from, to, inner), (from, to, inner)]),
            2 => {
                lines.extend([format!("p{from} -> p{a} p{c}"), format!("p{b} p{d} -> p{to}")]);
                blocks.extend([(a, b, inner + 1), (c, d, inner + 1)]);
            }
            3 => {
                lines.extend([format!("p{from} -> p{a} p{c}"), format!("p{b} p{c} -> p{to}")]);
                blocks.push((a, b, inner));
            }
            _ => lines.push(format!("p{from} -> p{to}")),
        }
    }
    if rng.u8(..3) == 0 {
        lines.push(format!("p{}{} -> p1", rng.usize(2..8), ["", " p0?-1", " p0?1"][rng.usize(..3)]));
    }
    let text: String =
        lines.iter().enumerate().map(|(index, arcs)| format!("tr t{index} {arcs}\n")).collect();
    net(&format!("{text}pl p0 ({})", if rng.u8(..6) == 0 { 2 } else { 1 }))
}

fn assert_endings_are_kept(conflicts: Option<Conflicts>, endings: fn(&Net) -> Option<Endings>) {
    let mut rules = BTreeSet::new();
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let mut net = if rng.bool() { random_net(rng) } else { workflow(rng) };
        if conflicts.is_some() {
            add_delays(&mut net, rng);
        }
        let (smaller, steps) = reduce(&net, conflicts.unwrap_or(Conflicts::ByChance), LIMITS.at_most(300));
        if steps.is_empty() {
            continue;
        }
        let (Some(before), Some(after)) = (endings(&net), endings(&smaller)) else { continue };
        let is_kept = |place: usize| smaller.places.contains(&net.places[place]);
        let project =
            |marking: Vec<Tokens>| (0..marking.len()).filter(|&p| is_kept(p)).map(|p| marking[p]).collect();
        let before: Endings = before.into_iter().map(|(marking, time)| (project(marking), time)).collect();
        assert_eq!(before, after, "seed {seed}\n{}\n{}", tina::write(&net), tina::write(&smaller));
        rules.extend(steps.iter().map(|step| step.rule));
    }
    assert_eq!(rules.len(), 4, "{rules:?}");
}

#[test]
fn deadlocks_are_kept() {
    assert_endings_are_kept(None, untimed_endings);
}

#[test]
fn end_to_end_times_are_kept_when_chance_settles_conflicts() {
    assert_endings_are_kept(Some(Conflicts::ByChance), endings_by_chance);
}

#[test]
fn end_to_end_times_are_kept_when_a_race_settles_conflicts() {
    assert_endings_are_kept(Some(Conflicts::ByRace), endings_by_race);
}

fn reduced_transitions(text: &str, conflicts: Conflicts) -> Vec<String> {
    let text = tina::write(&reduce(&net(text), conflicts, LIMITS).0);
    text.lines().filter_map(|line| line.strip_prefix("tr ")).map(str::to_owned).collect()
}

#[test]
fn parallel_transitions_fuse_only_if_their_times_overlap() {
    let overlapping = "tr a [1,3] p -> q\ntr b [2,5] p -> q\npl p (1)";
    assert_eq!(reduced_transitions(overlapping, Conflicts::ByChance), ["{a|b} [1,5] p -> q"]);
    assert_eq!(reduced_transitions(overlapping, Conflicts::ByRace), ["{a|b} [1,3] p -> q"]);
    assert_eq!(reduced_transitions(&overlapping.replace("[2,", "[4,"), Conflicts::ByChance).len(), 2);
}

#[test]
fn post_fusion_shares_out_the_chances() {
    let choice = "tr go s -> p\ntr a @3 p -> x\ntr b p -> y\npl s (1)";
    let transitions = reduced_transitions(choice, Conflicts::ByChance);
    assert_eq!(transitions, ["{go+a} @0.75 s -> x", "{go+b} @0.25 s -> y"]);
}

#[test]
fn a_pipeline_with_a_queue_is_left_alone() {
    let pipeline = "tr a [2,2] s -> p\ntr b [3,3] p -> e\npl s (2)";
    assert_eq!(reduced_transitions(pipeline, Conflicts::ByChance).len(), 2);
}

#[test]
fn branches_fuse_where_there_are_too_many_markings_to_search() {
    let branch = |i| format!("tr t{i} [{i},{i}] p{i} -> q{i}\npl p{i} fork ->\npl q{i} -> join\n");
    let text = (1..=40).map(branch).collect::<String>() + "pl start (1) -> fork\npl end join ->";
    let transitions = reduced_transitions(&text, Conflicts::ByChance);
    assert!(matches!(&transitions[..], [one] if one.ends_with("[40,40] start -> end")), "{transitions:?}");
}
