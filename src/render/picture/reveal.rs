//! When the parts of a slide appear.

use crate::base::time::Time;
use crate::language::scenario::{Reveal, Slide};
use crate::model::net::StepId;
use crate::show::Show;

/// When each part appears, from the slide's start, if time decides that.
pub fn reveal_times(show: &Show, id: StepId, slide: &Slide) -> Vec<Time> {
    let count = slide.markdown.items as u64;
    match &slide.reveal {
        Some(Reveal::Every(interval)) => (1..=count).map(|item| interval.times(item)).collect(),
        Some(Reveal::Spread) => {
            (1..=count).map(|item| show.planned_stay(id).scaled(item as f64 / (count + 1) as f64)).collect()
        }
        Some(Reveal::At(times)) => times.to_vec(),
        Some(Reveal::ByPresses) | None => Vec::new(),
    }
}
