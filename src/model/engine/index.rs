//! Lets a walk pass over most places of a large net without looking at them.

use std::ops::Range;

use super::pass_times::PassTimes;
use crate::base::time::Time;
use crate::model::check::{Bounds, OrderedNet};
use crate::model::net::{Medium, PlaceId};

/// Places are in the order of the file, so the neighbours in a block are near in time.
const BLOCK: usize = 128;

/// Each block of places, with a span of the pass that holds all their activity.
pub(super) fn blocks<'a>(
    ordered: &'a OrderedNet,
    times: &'a PassTimes,
    has_waits: bool,
) -> impl Iterator<Item = (impl Iterator<Item = PlaceId>, Range<Time>)> {
    let count = ordered.net.places.len();
    let blocks =
        (0..count).step_by(BLOCK).map(move |first| (first..count.min(first + BLOCK)).map(PlaceId::from));
    let spans = times.index.get_or_init(|| {
        let spans = blocks.clone().map(|block| {
            let spans = block.filter_map(|place| activity(ordered, times, has_waits, place));
            spans.reduce(|one, other| one.start.min(other.start)..one.end.max(other.end))
        });
        spans.map(|hull| hull.unwrap_or(Time::NEVER..Time::NEVER)).collect()
    });
    blocks.zip(spans.iter().cloned())
}

fn activity(ordered: &OrderedNet, times: &PassTimes, has_waits: bool, id: PlaceId) -> Option<Range<Time>> {
    let place = &ordered.net.places[id];
    let Bounds { filler, taker } = ordered.bounds[id];
    // Links of no length are never active, and stand far in time from their neighbours.
    if matches!(place.medium, Medium::Link(Time::ZERO)) {
        return None;
    }
    let taken = if ordered.stays_in_padding(id, true) { Time::NEVER } else { times.fired[taker].at };
    let outlasts_itself =
        place.keeps_picture || ordered.circuit_of[id].is_some() || (has_waits && taken == Time::NEVER);
    let end = if outlasts_itself { taken } else { taken.min(times.finished[id].at) };
    Some(times.fired[filler].at..end)
}
