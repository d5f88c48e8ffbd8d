//! When steps go idle in a forecast, where nobody presses an exit, or anything between two answers.

use std::collections::HashMap;

use crate::base::time::Time;
use crate::model::check::OrderedNet;
use crate::model::engine::{Ask, Ending, IdleCounts, Program, Run, Site};
use crate::model::net::{PlaceId, StepId};

/// For each step with `idle`, the first time at which a wait in it has been open for that long.
#[derive(Default)]
pub(super) struct Lapses(HashMap<StepId, Time>);

/// The lapses of one pass of a net. They are kept by place, since a wait that is cut first causes none.
#[derive(Default)]
pub(super) struct PassLapses {
    /// Those of the place that is being timed.
    current: Lapses,
    timed: Vec<(PlaceId, Lapses)>,
    counts: IdleCounts,
}

impl Lapses {
    fn add(&mut self, step: StepId, at: Time) {
        let earliest = self.0.entry(step).or_insert(at);
        *earliest = at.min(*earliest);
    }
}

impl PassLapses {
    pub fn note(&mut self, ask: &Ask, ending: Ending) {
        let Some(idle) = ask.waiting.idle else { return };
        let at = self.counts.start(ask.step, ask.begin, ask.deferral) + idle.after;
        if at < ask.begin + ending.after {
            self.current.add(idle.step, at);
        }
    }

    /// Takes in those of an inner pass that begins at `start`.
    pub fn include(&mut self, inner: &Lapses, start: Time) {
        inner.0.iter().for_each(|(&step, &after)| self.current.add(step, start + after));
    }

    /// What has been noted since the last place was timed belongs to this one.
    pub fn assign(&mut self, (_, place): Site) {
        if !self.current.0.is_empty() {
            self.timed.push((place, std::mem::take(&mut self.current)));
        }
    }

    /// When the place that has just been timed goes idle.
    pub fn take(&mut self, program: &Program, site: Site) -> Time {
        let own = self.timed.last_mut().filter(|(place, _)| *place == site.1);
        own.and_then(|(_, lapses)| lapses.0.remove(&program.place(site).step)).unwrap_or(Time::NEVER)
    }

    /// Those that come before their place ends, timed from the `start` of the pass.
    pub fn of_the_pass(self, net: &OrderedNet, run: &Run, start: Time) -> Lapses {
        let mut kept = Lapses::default();
        for (place, lapses) in self.timed {
            for (step, at) in lapses.0 {
                if at - start < run.end_of(net, place) {
                    kept.add(step, at - start);
                }
            }
        }
        kept
    }
}
