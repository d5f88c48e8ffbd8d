//! Each playing of each step, in order.

use std::ops::ControlFlow;

use crate::base::time::Time;
use crate::model::engine::{Engine, Playing};

pub const MOST_ENTRIES: usize = 1_000_000;

/// The single steps, by start and then by the order of the file; or nothing, past [`MOST_ENTRIES`].
pub fn entries(plan: &mut Engine) -> Option<Vec<Playing>> {
    // Passes in which nothing plays take time too.
    const EFFORT: usize = 60 * MOST_ENTRIES;
    let mut entries = Vec::new();
    let flow = plan.playings(Time::ZERO..=Time::NEVER, EFFORT, |playing| {
        entries.extend(playing.is_single.then_some(playing));
        if entries.len() > MOST_ENTRIES { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    flow.is_continue().then(|| {
        entries.sort_unstable_by_key(|playing| (playing.start, playing.step));
        entries
    })
}
