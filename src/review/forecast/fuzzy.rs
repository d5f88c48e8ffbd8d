//! The trapezoid algebra. Delays add, joins take the latest and races the earliest, each corner by
//! itself; so a corner of the whole is the engine's own answer when every wait takes that corner.

use std::ops::Range;
use std::sync::Arc;

use super::Evidence;
use super::imagined::UNANSWERED;
use crate::base::time::Time;
use crate::model::engine::{self, Ask, Audience, Cause, Ending, Inside, PassTimes, Program, Site};
use crate::model::net::{NetId, PerNet, reached_by_jumps};

/// The show's shortest length, its usual ones from and to, and its longest. A bound that does not exist is never.
pub fn fuzzy_length(program: &Program, evidence: &Evidence) -> [Time; 4] {
    [0, 1, 2, 3].map(|corner| {
        let mut audience = Corner { corner, program, evidence, runs: PerNet::new() };
        for net in program.nets.keys() {
            audience.runs.push(Arc::new(engine::sweep(program, &audience, net, Time::ZERO)));
        }
        audience.runs[program.root()].length.at
    })
}

struct Corner<'a> {
    corner: usize,
    program: &'a Program,
    evidence: &'a Evidence,
    /// The times of each net so far. All passes of a net are alike.
    runs: PerNet<Arc<PassTimes>>,
}

impl Audience for Corner<'_> {
    fn answer(&self, ask: &Ask) -> Ending {
        if ask.plan == Time::NEVER && self.corner > 0 {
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
        let is_possible = |(index, chance): (usize, f64)| {
            let can_be_chosen = chance > 0.0 && !(is_expected && times_out(0));
            can_be_chosen || (index == choice.on_timeout && is_expected && times_out(3))
        };
        let mut is_taken = Vec::from_iter(self.evidence.chances(ask).enumerate().map(is_possible));
        if self.corner == 0 {
            // The quickest way on may be by exits with `to`, each pressed at once.
            is_taken = reached_by_jumps(is_taken, |branch| self.program.jumps(&choice.branches[branch]));
        }
        let possible = Vec::from_iter((0..is_taken.len()).filter(|&index| is_taken[index]));
        if self.corner == 3 && possible.iter().any(|&index| choice.branches[index].again) {
            return UNANSWERED;
        }
        let ways_out = possible.into_iter().filter(|&index| !choice.branches[index].again);
        let mut endings = Vec::from_iter(ways_out.map(|branch| Ending { after, branch, by: Cause::Press }));
        // Whatever the chances, nobody need answer. That is not usual, but it sets the bounds.
        if let Some(timeout) = ask.waiting.timeout.filter(|_| matches!(self.corner, 0 | 3) && times_out(3)) {
            endings.push(Ending { after: timeout, branch: choice.on_timeout, by: Cause::Timeout });
        }
        let length = |ending: &Ending| {
            (ending.after + self.runs[choice.branches[ending.branch].net].length.at, ending.branch)
        };
        let endings = endings.into_iter();
        let ending = if self.corner < 2 { endings.min_by_key(length) } else { endings.max_by_key(length) };
        let planned = Ending { after, branch: choice.planned, by: Cause::Press };
        ending.unwrap_or(if choice.has_a_way_out() { planned } else { UNANSWERED })
    }

    fn pass_times(&self, _: &Program, net: NetId, _: Time) -> Arc<PassTimes> {
        self.runs[net].clone()
    }

    fn leaves_at(&self, program: &Program, site: Site, span: Range<Time>) -> Time {
        match self.corner {
            0 if program.place(site).has_exits() => span.start + Time::TICK,
            // A viewer who keeps touching the screen is never idle.
            3 => Time::NEVER,
            _ => Inside { program, audience: self, site, span }.idles_at(),
        }
    }
}
