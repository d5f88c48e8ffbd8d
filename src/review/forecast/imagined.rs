//! An audience whose answers are made up as the nets are run.

use std::collections::HashMap;
use std::ops::Range;

use crate::base::time::Time;
use crate::model::engine::{self, Ask, Audience, Cause, Ending, Moment, Program, Site};
use crate::model::net::{NetId, StepId};

pub(super) const UNANSWERED: Ending = Ending { after: Time::NEVER, branch: 0, by: Cause::Timeout };

/// Makes up how waits end.
pub(super) trait Guess {
    fn ending(&mut self, ask: &Ask) -> Ending;

    /// When the place was really left, if that is in the past.
    fn left_at(&self, _site: Site, _span: Range<Time>) -> Option<Time> {
        None
    }
}

/// Nobody presses an exit, or anything between two answers. So a wait that lasts long enough goes idle.
#[derive(Default)]
pub(super) struct Lapses(HashMap<StepId, Time>);

pub(super) struct Imagined<G> {
    pub guess: G,
    /// How many more places may be timed. It bounds the work for a huge scenario or a huge repeat.
    effort: usize,
    lapses: Lapses,
}

impl Lapses {
    pub fn note(&mut self, ask: &Ask, ending: Ending) {
        if let Some(idle) = ask.waiting.idle.filter(|idle| idle.after < ending.after) {
            self.add(idle.step, ask.begin + idle.after);
        }
    }

    /// Takes in those of a pass that begins at `start`.
    pub fn include(&mut self, inner: &Lapses, start: Time) {
        inner.0.iter().for_each(|(&step, &after)| self.add(step, start + after));
    }

    fn add(&mut self, step: StepId, at: Time) {
        let earliest = self.0.entry(step).or_insert(at);
        *earliest = at.min(*earliest);
    }

    /// When the place goes idle, by the waits in it that have been noted.
    pub fn take(&mut self, program: &Program, site: Site) -> Time {
        self.0.remove(&program.place(site).step).unwrap_or(Time::NEVER)
    }
}

impl<G: Guess> Imagined<G> {
    pub fn new(guess: G, effort: usize) -> Imagined<G> {
        Imagined { guess, effort, lapses: Lapses::default() }
    }

    /// When one run of the show ends, unless the effort is spent first.
    pub fn end(&mut self, program: &Program) -> Option<Time> {
        let end = self.pass(program, program.root(), Time::ZERO).at;
        (self.effort > 0).then_some(end)
    }
}

impl<G: Guess> Audience for Imagined<G> {
    fn answer(&mut self, ask: &Ask) -> Ending {
        self.effort = self.effort.saturating_sub(1);
        let ending = if self.effort == 0 { UNANSWERED } else { self.guess.ending(ask) };
        self.lapses.note(ask, ending);
        ending
    }

    fn pass(&mut self, program: &Program, net: NetId, start: Time) -> Moment {
        if !program.has_waits(net) {
            return Moment::fixed(program.planned_length(net));
        }
        self.effort = self.effort.saturating_sub(program.nets[net].net.places.len());
        if self.effort == 0 {
            Moment::fixed(Time::NEVER)
        } else {
            engine::run(program, self, net, start).length
        }
    }

    fn steady_until(&self, start: Time) -> Time {
        start
    }

    fn leaves_at(&mut self, program: &Program, site: Site, span: Range<Time>) -> Time {
        let idles_at = self.lapses.take(program, site);
        self.guess.left_at(site, span).unwrap_or(idles_at)
    }
}
