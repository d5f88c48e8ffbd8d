//! Each playing of each step, in order.

use super::Playthrough;
use crate::base::effort;
use crate::base::time::Time;
use crate::model::engine::Playing;

pub const TOO_LONG: &str = "the timeline has more than a million entries";

/// The single steps, by start and then by the order of the file. Past a million there is no timeline.
pub fn entries(plan: &Playthrough) -> Option<Vec<Playing>> {
    let is_listed = |playing: &Playing| !plan.show().script.awaits_a_film(playing.step);
    let mut entries =
        plan.engine().playings(Time::ZERO..=Time::NEVER, effort::TIMELINE, is_listed).whole()?;
    entries.sort_unstable_by_key(|playing| (playing.start, playing.step));
    Some(entries)
}
