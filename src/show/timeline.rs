//! Each playing of each step, in order.

use super::Playthrough;
use crate::base::time::Time;
use crate::model::engine::Playing;

pub const TOO_LONG: &str = "the timeline has more than a million entries";

/// The single steps, by start and then by the order of the file. Past a million there is no timeline.
pub fn entries(plan: &Playthrough) -> Option<Vec<Playing>> {
    // Passes in which nothing plays take time too.
    const EFFORT: usize = 60_000_000;
    let listing = plan.engine().playings(Time::ZERO..=Time::NEVER, EFFORT, |_| true);
    if !listing.is_complete {
        return None;
    }
    let mut entries = listing.items;
    entries.sort_unstable_by_key(|playing| (playing.start, playing.step));
    Some(entries)
}
