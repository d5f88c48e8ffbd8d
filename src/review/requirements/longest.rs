//! A bound on a show's length that needs no search.
//!
//! A wait that ends later never makes anything end sooner, and an exit or going idle never makes anything end later. So no
//! run is longer than the one in which each wait lasts until its timeout, and each question takes its longest option.

use std::ops::Range;

use crate::base::time::Time;
use crate::model::engine::{self, Ask, Audience, Cause, Ending, Moment, Program, Site};
use crate::model::net::NetId;

/// The longest pass of each net so far.
struct Slowest(Vec<Time>);

/// It is never, if the viewer can hold the show up at will.
pub fn longest_run(program: &Program) -> Time {
    let mut audience = Slowest(Vec::new());
    for net in 0..program.nets.len() {
        let length = engine::run(program, &mut audience, net, Time::ZERO).length.at;
        audience.0.push(length);
    }
    audience.0[program.root()]
}

impl Audience for Slowest {
    fn answer(&mut self, ask: &Ask) -> Ending {
        let branches = ask.choice.map_or(&[][..], |choice| &choice.branches);
        let timeout = ask.waiting.timeout.filter(|_| branches.iter().all(|branch| !branch.again));
        let branch = (0..branches.len()).max_by_key(|&branch| self.0[branches[branch].net]).unwrap_or(0);
        Ending { after: timeout.unwrap_or(Time::NEVER), branch, by: Cause::Press }
    }

    fn pass(&mut self, _: &Program, net: NetId, _: Time) -> Moment {
        Moment::fixed(self.0[net])
    }

    fn steady_until(&self, _: Time) -> Time {
        Time::NEVER
    }

    fn leaves_at(&mut self, _: &Program, _: Site, _: Range<Time>) -> Time {
        Time::NEVER
    }
}
