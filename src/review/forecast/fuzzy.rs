//! The trapezoid algebra. Delays add, joins take the latest and races the earliest, each corner by
//! itself; so a corner of the whole is the engine's own answer when every wait takes that corner.

use std::ops::Range;

use super::Evidence;
use super::imagined::UNANSWERED;
use super::lapses::{Lapses, PassLapses};
use crate::base::time::Time;
use crate::model::engine::{self, Ask, Audience, Cause, Ending, Moment, Program, Site};
use crate::model::net::NetId;

/// Shortest, usual from, usual to and longest; never, for a bound that does not exist.
pub fn fuzzy_length(program: &Program, evidence: &Evidence) -> [Time; 4] {
    [0, 1, 2, 3].map(|corner| {
        let mut audience = Corner { corner, evidence, passes: Vec::new(), lapses: PassLapses::default() };
        for net in 0..program.nets.len() {
            let run = engine::run(program, &mut audience, net, Time::ZERO);
            let lapses =
                std::mem::take(&mut audience.lapses).of_the_pass(&program.nets[net], &run, Time::ZERO);
            audience.passes.push((run.length.at, lapses));
        }
        audience.passes[program.root()].0
    })
}

struct Corner<'a> {
    corner: usize,
    evidence: &'a Evidence,
    /// For each net so far: its length, and when it makes the steps round it go idle.
    passes: Vec<(Time, Lapses)>,
    lapses: PassLapses,
}

impl Corner<'_> {
    fn ending(&self, ask: &Ask) -> Ending {
        if ask.plan == Time::NEVER {
            return UNANSWERED;
        }
        let corners = match (self.evidence.lengths(ask), ask.waiting.expect) {
            (Some(lengths), _) => {
                [0, 1, 3, 4].map(|quarter| lengths[((lengths.len() - 1) * quarter + 2) / 4])
            }
            (None, Some(expected)) => expected,
            (None, None) => [Time::ZERO, ask.plan, ask.plan, Time::NEVER],
        };
        let after = ask.waiting.bounded(corners[self.corner]);
        let Some(choice) = ask.choice else { return Ending { after, branch: 0, by: Cause::Press } };

        let times_out = |corner: usize| ask.waiting.timeout.is_some_and(|timeout| corners[corner] >= timeout);
        let is_expected = ask.waiting.expect.is_some();
        let is_possible = |&(index, chance): &(usize, f64)| {
            let can_be_chosen = chance > 0.0 && !(is_expected && times_out(0));
            can_be_chosen || (index == choice.on_timeout && is_expected && times_out(3))
        };
        let possible: Vec<usize> =
            self.evidence.chances(ask).enumerate().filter(is_possible).map(|(index, _)| index).collect();
        if self.corner == 3 && possible.iter().any(|&index| choice.branches[index].again) {
            return UNANSWERED;
        }
        let ways_out = possible.into_iter().filter(|&index| !choice.branches[index].again);
        let mut endings: Vec<Ending> =
            ways_out.map(|branch| Ending { after, branch, by: Cause::Press }).collect();
        // Whatever the chances, nobody need answer. That is not usual, but it sets the bounds.
        if let Some(timeout) = ask.waiting.timeout.filter(|_| matches!(self.corner, 0 | 3) && times_out(3)) {
            endings.push(Ending { after: timeout, branch: choice.on_timeout, by: Cause::Timeout });
        }
        let length = |ending: &Ending| {
            (ending.after + self.passes[choice.branches[ending.branch].net].0, ending.branch)
        };
        let ending = if self.corner < 2 {
            endings.into_iter().min_by_key(length)
        } else {
            endings.into_iter().max_by_key(length)
        };
        ending.unwrap_or(Ending { after, branch: choice.planned, by: Cause::Press })
    }
}

impl Audience for Corner<'_> {
    fn answer(&mut self, ask: &Ask) -> Ending {
        let ending = self.ending(ask);
        self.lapses.note(ask, ending);
        ending
    }

    fn pass(&mut self, _: &Program, net: NetId, start: Time) -> Moment {
        let (length, lapses) = &self.passes[net];
        self.lapses.include(lapses, start);
        Moment::fixed(*length)
    }

    fn steady_until(&self, _: Time) -> Time {
        Time::NEVER
    }

    fn timed(&mut self, program: &Program, site: Site, span: Range<Time>) {
        engine::ask_inside(program, self, site, span);
        self.lapses.assign(site);
    }

    fn leaves_at(&mut self, program: &Program, site: Site, span: Range<Time>) -> Time {
        let idles_at = self.lapses.take(program, site);
        match self.corner {
            0 if program.place(site).exit.is_some() => span.start + Time::TICK,
            // A viewer who keeps touching the screen is never idle.
            3 => Time::NEVER,
            _ => idles_at,
        }
    }
}
