//! The four reductions. Each looks at one place, and applies itself there if it can.

use std::collections::{BTreeSet, HashMap};

use super::Conflicts;
use super::workpiece::Workpiece;
use crate::workbench::delay::Delay;
use crate::workbench::net::{ArcWeights, Tokens, Transition};

/// Post-fusion makes a transition for each pair of a producer and a consumer, which may be a gain in
/// transitions only up to this many.
const MAX_PAIRS: usize = 16;
const MAX_NAME: usize = 40;

/// An unmarked place that nothing fills goes, with the transitions that need it.
pub fn dead_place(work: &mut Workpiece, place: usize) {
    let mut suspects = vec![place];
    while let Some(place) = suspects.pop() {
        let links = &work.links[place];
        if work.has_place(place) && tokens(work, place) == 0 && links.producers.is_empty() {
            let starved: Vec<usize> = links.consumers.union(&links.readers).copied().collect();
            suspects.extend(starved.iter().flat_map(|index| work.transitions[index].outputs.keys()));
            work.apply("dead place", &[place], &starved, Vec::new());
        }
    }
}

/// A way from one transition to another that nothing else touches. Delays are on transitions here, so a
/// place with a delay is a place, a transition and a second place.
struct ParallelPath {
    places: Vec<usize>,
    timer: Option<usize>,
    /// The transition that it leads to, its tokens, and the weights of its first and last arcs.
    shape: (usize, Tokens, Tokens, Tokens),
}

/// The branches from `place`'s producer that are equally marked and end at the same transition become
/// one, with the latest delay.
pub fn parallel_places(work: &mut Workpiece, place: usize) {
    let Some(fork) = only(&work.links[place].producers) else { return };
    let outputs = &work.transitions[&fork].outputs;
    // One look serves all the outputs of a fork.
    if outputs.keys().find(|&&output| only(&work.links[output].producers).is_some()) != Some(&place) {
        return;
    }
    let outputs: Vec<usize> = outputs.keys().copied().collect();
    for with_timers in [false, true] {
        let mut kept = HashMap::new();
        for &output in &outputs {
            let timed = with_timers.then(|| timed_branch(work, output)).flatten();
            let Some(mut branch) = timed.or_else(|| plain_branch(work, output)) else { continue };
            if let Some(twin) = kept.remove(&branch.shape) {
                branch = fuse_branches(work, twin, branch);
            }
            kept.insert(branch.shape, branch);
        }
    }
}

fn plain_branch(work: &Workpiece, place: usize) -> Option<ParallelPath> {
    let links = &work.links[place];
    let (fork, join) = (only(&links.producers)?, only(&links.consumers)?);
    let (given, taken) = (work.transitions[&fork].outputs[&place], work.transitions[&join].inputs[&place]);
    let shape = (join, tokens(work, place), given, taken);
    (!links.is_tested()).then(|| ParallelPath { places: vec![place], timer: None, shape })
}

fn timed_branch(work: &Workpiece, first: usize) -> Option<ParallelPath> {
    let (timer, 0, 1, 1) = plain_branch(work, first)?.shape else { return None };
    let (_, second) = ends(&work.transitions[&timer])?;
    let shape @ (_, 0, 1, 1) = plain_branch(work, second)?.shape else { return None };
    let can_be_fused = first != second && work.unqueued[second];
    can_be_fused.then(|| ParallelPath { places: vec![first, second], timer: Some(timer), shape })
}

/// Returns the branch that stays.
fn fuse_branches(work: &mut Workpiece, a: ParallelPath, b: ParallelPath) -> ParallelPath {
    let (mut kept, gone) = if a.timer.is_none() && b.timer.is_some() { (b, a) } else { (a, b) };
    let timers: Vec<usize> = gone.timer.and(kept.timer).into_iter().chain(gone.timer).collect();
    let mut fused = Vec::new();
    if let [first, second] = timers[..] {
        let (first, second) = (&work.transitions[&first], &work.transitions[&second]);
        let delay = stated(first, second, work.delay(first).later(work.delay(second)));
        fused.push(Transition { name: joined(first, '&', second), delay, ..first.clone() });
    }
    work.apply("parallel places", &gone.places, &timers, fused);
    kept.timer = kept.timer.and(only(&work.links[kept.places[0]].consumers));
    kept
}

/// Transitions from `place` to the same other place become one, if their times overlap.
pub fn parallel_transitions(work: &mut Workpiece, place: usize) {
    let mut by_target = HashMap::<usize, usize>::new();
    let mut consumers: Vec<usize> = work.links[place].consumers.iter().copied().collect();
    consumers.sort_by_key(|index| work.delay(&work.transitions[index]).lower());
    for index in consumers {
        let Some((_, target)) = ends(&work.transitions[&index]) else { continue };
        let Some(twin) = by_target.insert(target, index) else { continue };
        let (first, second) = (&work.transitions[&twin], &work.transitions[&index]);
        let (a, b) = (work.delay(first), work.delay(second));
        if !a.overlaps(b) || !work.unqueued[place] || !work.unqueued[target] {
            continue;
        }
        let delay = if work.conflicts == Conflicts::ByRace { a.sooner(b) } else { a.either(b) };
        let has_rivals = work.links[place].consumers.len() > 2;
        let chance = has_rivals.then(|| chance(first) + chance(second));
        let (name, delay) = (joined(first, '|', second), stated(first, second, delay));
        let fused = Transition { name, delay, chance, ..first.clone() };
        work.apply("parallel transitions", &[], &[twin, index], vec![fused]);
        by_target.extend(work.links[place].consumers.last().map(|&newest| (target, newest)));
    }
}

/// An unmarked place that is the only input of its consumers goes, and each producer is fused with each.
pub fn post_fusion(work: &mut Workpiece, place: usize) {
    let links = &work.links[place];
    let (ins, outs) = (links.producers.len(), links.consumers.len());
    let has_few_pairs = (1..=MAX_PAIRS.max(ins + outs)).contains(&(ins * outs));
    if tokens(work, place) > 0 || links.is_tested() || !has_few_pairs {
        return;
    }
    let [producers, consumers] = [&links.producers, &links.consumers]
        .map(|indices| indices.iter().map(|index| &work.transitions[index]).collect::<Vec<_>>());
    let sole_input = ArcWeights::from([(place, producers[0].outputs[&place])]);
    let only_follows = |consumer: &&Transition| {
        consumer.inputs == sole_input
            && consumer.reads.is_empty()
            && consumer.inhibitors.is_empty()
            // The consumer's outputs come sooner once it is fused, which must disable nothing.
            && consumer.outputs.keys().all(|&output| work.links[output].inhibited.is_empty())
    };
    if !consumers.iter().all(only_follows)
        || producers.iter().any(|producer| producer.outputs[&place] != sole_input[&place])
        || (work.is_timed && !fusion_keeps_time(work, place, &producers, &consumers))
    {
        return;
    }
    let all_chances: f64 = consumers.iter().map(|consumer| chance(consumer)).sum();
    let fuse = |first: &Transition, second: &Transition| {
        if second.outputs.keys().any(|output| first.outputs.contains_key(output)) {
            return None;
        }
        let share = (chance(first) * (chance(second) / all_chances)).max(f64::MIN_POSITIVE);
        let delay = stated(first, second, work.delay(first).then(work.delay(second))?);
        let chance = (share != 1.0).then_some(share);
        let mut fused = Transition { name: joined(first, '+', second), delay, chance, ..first.clone() };
        fused.outputs.extend(&second.outputs);
        Some(fused)
    };
    let pairs = producers.iter().flat_map(|first| consumers.iter().map(move |second| (first, second)));
    if let Some(fused) = pairs.map(|(first, second)| fuse(first, second)).collect() {
        let old: Vec<usize> = links.producers.iter().chain(&links.consumers).copied().collect();
        work.apply("post-fusion", &[place], &old, fused);
    }
}

fn fusion_keeps_time(
    work: &Workpiece,
    place: usize,
    producers: &[&Transition],
    consumers: &[&Transition],
) -> bool {
    if !work.unqueued[place] {
        return false;
    }
    if consumers.iter().all(|consumer| work.delay(consumer) == Delay::INSTANT) {
        return true;
    }
    // A producer's other outputs would come late.
    if producers.iter().any(|producer| producer.outputs.len() > 1) {
        return false;
    }
    // In a race a longer delay changes who wins, and leaves the inputs in view for longer.
    let is_unrivalled = |producer: &&Transition| {
        let is_private =
            |&input: &usize| work.links[input].consumers.len() == 1 && !work.links[input].is_tested();
        producer.reads.is_empty() && producer.inhibitors.is_empty() && producer.inputs.keys().all(is_private)
    };
    work.conflicts == Conflicts::ByChance || (consumers.len() == 1 && producers.iter().all(is_unrivalled))
}

fn tokens(work: &Workpiece, place: usize) -> Tokens {
    work.original.places[place].tokens
}

fn chance(transition: &Transition) -> f64 {
    transition.chance.unwrap_or(1.0)
}

fn only(set: &BTreeSet<usize>) -> Option<usize> {
    set.first().copied().filter(|_| set.len() == 1)
}

/// The two places of a transition that only moves one token.
fn ends(transition: &Transition) -> Option<(usize, usize)> {
    let single =
        |arcs: &ArcWeights| arcs.iter().next().filter(|&(_, &w)| w == 1 && arcs.len() == 1).map(|(&p, _)| p);
    let is_plain = transition.reads.is_empty() && transition.inhibitors.is_empty();
    single(&transition.inputs).zip(single(&transition.outputs)).filter(|_| is_plain)
}

/// The delay of a fusion, which has none if neither part had.
fn stated(first: &Transition, second: &Transition, delay: Delay) -> Option<Delay> {
    first.delay.or(second.delay).and(Some(delay)).filter(|&delay| delay != Delay::ANY)
}

/// Both names, or the first and last parts of them where that would be long.
fn joined(first: &Transition, sign: char, second: &Transition) -> String {
    let (first, second) = (&first.name, &second.name);
    if first.len() + second.len() < MAX_NAME {
        return format!("{first}{sign}{second}");
    }
    let is_sign = |c| matches!(c, '+' | '|' | '&' | '…');
    let start = first.split(is_sign).next().unwrap_or(first);
    let end = second.rsplit(is_sign).next().unwrap_or(second);
    format!("{start}…{end}")
}
