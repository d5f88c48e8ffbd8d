//! Property 3: whatever takes an asynchronous place's token follows what gave it.
//!
//! Following each transition's first synchronous output gives a tree. It answers in constant time for
//! every net compiled from a script; the other questions are settled 64 at a time by a sweep.

use super::arcs::{Bounds, PlaceArcs};
use super::{Circuit, Fault};
use crate::model::net::{Net, PerPlace, PlaceId, TransitionId};

pub fn asynchronous_places(
    net: &Net,
    arcs: &PlaceArcs,
    order: &[TransitionId],
    bounds: &PerPlace<Option<Bounds>>,
    circuits: &[Circuit],
    faults: &mut Vec<Fault>,
) {
    // Where the synchronous net is broken, "follows" has no clear meaning.
    let breaks_the_net = |fault: &Fault| {
        use Fault::*;
        matches!(fault, Deadlock(_) | NoWayOut(_) | NoSynchronousOutput(_) | NoSynchronousInput(_))
    };
    if faults.iter().any(breaks_the_net) {
        return;
    }
    let is_single = |place: PlaceId| {
        !arcs.in_background[place] && arcs.fillers[place].len() == 1 && arcs.takers[place].len() == 1
    };
    let singles = net.places.keys().filter(|&place| net.places[place].asynchronous && is_single(place));
    let heads = circuits.iter().map(|circuit| circuit.places[0]);
    let mut open: Vec<_> = singles.chain(heads).filter_map(|place| Some((place, bounds[place]?))).collect();
    if open.is_empty() {
        return;
    }
    let mut position = net.per_transition(0);
    order.iter().enumerate().for_each(|(index, &transition)| position[transition] = index);
    let successors = |index: usize| {
        let outputs =
            net.transitions[order[index]].outputs.iter().filter(|&&place| !net.places[place].asynchronous);
        let takers = outputs.flat_map(|&place| &arcs.takers[place]);
        takers.map(|&taker| position[taker]).filter(move |&later| later > index)
    };

    let parents: Vec<_> = (0..order.len()).map(|index| successors(index).next()).collect();
    let subtrees = number_subtrees(&parents);
    open.retain(|&(_, Bounds { filler, taker })| {
        filler == taker || !subtrees[position[taker]].contains(&subtrees[position[filler]].start)
    });

    open.sort_by_key(|(_, bounds)| position[bounds.filler]);
    let mut reached_by = vec![0u64; order.len()];
    for batch in open.chunks(64) {
        let ends = || batch.iter().map(|(_, bounds)| [position[bounds.filler], position[bounds.taker]]);
        let first = position[batch[0].1.filler];
        let last = ends().flatten().max().unwrap_or(first);
        ends().enumerate().for_each(|(bit, [filler, _])| reached_by[filler] |= 1 << bit);
        for index in first..last {
            for later in successors(index).filter(|&later| later <= last) {
                reached_by[later] |= reached_by[index];
            }
        }
        for (bit, &(place, Bounds { filler, taker })) in batch.iter().enumerate() {
            if filler == taker || reached_by[position[taker]] & 1 << bit == 0 {
                faults.push(Fault::TakenTooEarly(place, [filler, taker]));
            }
        }
        reached_by[first..=last].fill(0);
    }
}

/// For a forest in which each parent comes after its children: a range for each node that begins
/// with its own number and holds those of its descendants.
fn number_subtrees(parents: &[Option<usize>]) -> Vec<std::ops::Range<usize>> {
    let mut sizes = vec![1; parents.len()];
    for (node, parent) in parents.iter().enumerate() {
        if let Some(parent) = *parent {
            sizes[parent] += sizes[node];
        }
    }
    let (mut ranges, mut next_free, mut next_root) = (vec![0..0; parents.len()], vec![0; parents.len()], 0);
    for node in (0..parents.len()).rev() {
        let free = parents[node].map_or(&mut next_root, |parent| &mut next_free[parent]);
        ranges[node] = *free..*free + sizes[node];
        *free += sizes[node];
        next_free[node] = ranges[node].start + 1;
    }
    ranges
}
