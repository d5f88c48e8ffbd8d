//! When the count of `idle` starts. Somebody who watches a film presses nothing, so the count waits for its end.
//!
//! The engine, the forecast and the token game all take the length of that deferral from here.

use std::collections::HashMap;

use super::Program;
use crate::base::time::Time;
use crate::model::net::{Deferral, Limit, Medium, NetId, Place, Repeat, StepId};

/// Follows the waits as they begin, and knows when the clips of each have ended.
#[derive(Default)]
pub struct IdleCounts(HashMap<StepId, Time>);

impl IdleCounts {
    /// The earliest start of the count for the wait of `step`. A slide's waits must be given in their order.
    pub fn start(&mut self, step: StepId, begin: Time, deferral: Option<Deferral>) -> Time {
        let Some(Deferral { since, length }) = deferral else { return begin };
        if since == step {
            self.0.insert(step, begin + length);
        }
        self.0.get(&since).map_or(begin, |&end| end.max(begin))
    }
}

impl Program {
    /// What puts off the count of `idle` for the wait of `place`, if anything does.
    pub fn deferral(&self, place: &Place) -> Option<Deferral> {
        let idle = place.waiting()?.idle?;
        let is_in_the_background = place.is_written_async && place.limit.is_some();
        let length = if is_in_the_background { Time::ZERO } else { self.clips_end_in(place) };
        idle.narration.or((length > Time::ZERO).then_some(Deferral { since: place.step, length }))
    }

    /// When the last clip of a pass ends, if nobody presses anything. Without a clip that counts, it is zero.
    pub(super) fn clips_end_of_pass(&self, net: NetId) -> Time {
        let (ordered, run) = (&self.nets[net], &self.unattended[net]);
        let places = ordered.net.places.iter().enumerate().filter(|(_, place)| !place.is_written_async);
        let ends = places.filter_map(|(id, place)| {
            let [filler, taker] = ordered.bounds[id];
            let start = run.fired[filler].at + place.delay;
            // A narration plays on under its question, after the pass of the question's `show` has ended.
            let plays_on = !place.holds && taker == ordered.last();
            let cut = if plays_on { run.finished[id].at } else { run.end_of(ordered, id) };
            let end = cut.min(start + self.clips_end_in(place));
            (start < end).then_some(end)
        });
        ends.max().unwrap_or_default()
    }

    /// The same for one place, counted from its start. What repeats for ever ends only by its `for`.
    fn clips_end_in(&self, place: &Place) -> Time {
        let (pass, in_a_pass) = match &place.medium {
            &(Medium::Wave(pass) | Medium::Video(pass) | Medium::Midi(pass)) => (pass, pass),
            &(Medium::Net(net) | Medium::Backdrop(net)) => {
                (self.unattended[net].length.at, self.clips_end[net])
            }
            Medium::Choice(choice) => {
                let shown = choice.show.map_or(Time::ZERO, |show| self.clips_end[show]);
                (Time::NEVER, shown.min(choice.waiting.timeout.unwrap_or(Time::NEVER)))
            }
            _ => return Time::ZERO,
        };
        let end = match place.repeat {
            _ if in_a_pass == Time::ZERO || pass == Time::NEVER => in_a_pass,
            Repeat::Count(count) => pass.times(count - 1) + in_a_pass,
            Repeat::Forever => Time::NEVER,
        };
        match place.limit {
            Some(Limit::For(length)) => end.min(length),
            _ => end.finite().unwrap_or_default(),
        }
    }
}
