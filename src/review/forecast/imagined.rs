//! An audience whose answers are made up as the nets are run.

use std::ops::Range;

use super::lapses::PassLapses;
use crate::base::time::Time;
use crate::model::engine::{self, Ask, Audience, Cause, Ending, Moment, Program, Site};
use crate::model::net::NetId;

pub(super) const UNANSWERED: Ending = Ending { after: Time::NEVER, branch: 0, by: Cause::Timeout };

/// Makes up how waits end.
pub(super) trait Guess {
    fn ending(&mut self, ask: &Ask) -> Ending;

    /// When the place was really left, if that is in the past.
    fn left_at(&self, _site: Site, _span: Range<Time>) -> Option<Time> {
        None
    }
}

pub(super) struct Imagined<G> {
    pub guess: G,
    /// How many more places may be timed. It bounds the work for a huge scenario or a huge repeat.
    effort: usize,
    lapses: PassLapses,
}

impl<G: Guess> Imagined<G> {
    pub fn new(guess: G, effort: usize) -> Imagined<G> {
        Imagined { guess, effort, lapses: PassLapses::default() }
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
            return Moment::fixed(Time::NEVER);
        }
        let outer = std::mem::take(&mut self.lapses);
        let run = engine::run(program, self, net, start);
        let inner = std::mem::replace(&mut self.lapses, outer);
        self.lapses.include(&inner.of_the_pass(&program.nets[net], &run, start), start);
        run.length
    }

    fn steady_until(&self, start: Time) -> Time {
        start
    }

    fn timed(&mut self, program: &Program, site: Site, span: Range<Time>) {
        engine::ask_inside(program, self, site, span);
        self.lapses.assign(site);
    }

    fn leaves_at(&mut self, program: &Program, site: Site, span: Range<Time>) -> Time {
        let idles_at = self.lapses.take(program, site);
        self.guess.left_at(site, span).unwrap_or(idles_at)
    }
}
