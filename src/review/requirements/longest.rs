//! Bounds that need no search: on a show's length, and on when a step comes.
//!
//! A wait that ends later never makes anything end sooner, and an exit or going idle never makes anything end later. So no
//! run is longer than the one in which each wait lasts until its timeout, and each question takes its longest option.

use std::ops::Range;
use std::sync::Arc;

use super::witness::Witness;
use crate::base::time::Time;
use crate::model::engine::{self, Ask, Audience, Cause, Ending, PassTimes, Program, Site};
use crate::model::net::{Medium, NetId, PerNet};

/// The longest pass of each net so far.
struct Slowest(PerNet<Arc<PassTimes>>);

/// The length of the longest lap. That is never, if the viewer can hold the show up at will.
pub fn longest_run(program: &Program) -> Time {
    slowest_runs(program)[program.root()].length.at
}

/// Whether the viewer may hold the show up for ever before a watched step. In doubt, it says yes.
pub fn can_put_off_the_watched(Witness { program, watched, .. }: &Witness) -> bool {
    let runs = slowest_runs(program);
    let is_late = |(net, place): Site| {
        let ordered = &program.nets[net];
        let follows_in_a_circuit = ordered.circuit(place).is_some_and(|circuit| circuit.places[0] != place);
        let awaits_an_answer = program.owners[net].is_some_and(|owner| match &program.place(owner).medium {
            Medium::Choice(choice) if choice.show != Some(net) => {
                choice.waiting.timeout.is_none() || choice.branches.iter().any(|branch| branch.again)
            }
            _ => false,
        });
        follows_in_a_circuit || awaits_an_answer || runs[net].arrival_at(ordered, place) == Time::NEVER
    };
    runs[program.root()].length.at == Time::NEVER
        && watched.places.iter().any(|&(site, _)| program.outward(site).any(is_late))
}

fn slowest_runs(program: &Program) -> PerNet<Arc<PassTimes>> {
    let mut audience = Slowest(PerNet::new());
    for net in program.nets.keys() {
        audience.0.push(Arc::new(engine::sweep(program, &audience, net, Time::ZERO)));
    }
    audience.0
}

impl Audience for Slowest {
    fn answer(&self, ask: &Ask) -> Ending {
        let branches = ask.choice.map_or(&[][..], |choice| &choice.branches);
        let timeout = ask.waiting.timeout.filter(|_| branches.iter().all(|branch| !branch.again));
        let branch =
            (0..branches.len()).max_by_key(|&branch| self.0[branches[branch].net].length.at).unwrap_or(0);
        Ending { after: timeout.unwrap_or(Time::NEVER), branch, by: Cause::Press }
    }

    fn pass_times(&self, _: &Program, net: NetId, _: Time) -> Arc<PassTimes> {
        self.0[net].clone()
    }

    fn leaves_at(&self, _: &Program, _: Site, _: Range<Time>) -> Time {
        Time::NEVER
    }
}
