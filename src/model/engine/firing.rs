//! The sweep: when each medium of a net finishes, and so when each transition fires.
//!
//! No token is moved. The proof gives an order in which each transition comes after all that it waits
//! for, so one sweep in that order times a whole pass: a transition fires when its inputs have finished,
//! as its strategy says, and each of its outputs finishes a *stay* later.

use std::sync::OnceLock;

use super::pass_times::PassTimes;
use super::{Ask, Audience, Moment, Program, Site, rounds};
use crate::base::time::Time;
use crate::model::check::Circuit;
use crate::model::net::{Limit, Medium, NetId, Place, Repeat, Waiting};

/// Fires every synchronous transition of `net` once, for a pass that begins at `start`.
pub fn sweep(program: &Program, audience: &impl Audience, net: NetId, start: Time) -> PassTimes {
    let ordered = &program.nets[net];
    let mut fired = ordered.net.per_transition(Moment::default());
    let mut finished = ordered.net.per_place(Moment::default());
    for &id in &ordered.order {
        let transition = &ordered.net.transitions[id];
        let arrivals = transition.inputs.iter().map(|&input| fired[ordered.bounds[input].filler]);
        fired[id] = arrivals.fold(ordered.net.firing(id, |input| finished[input]), Moment::later);
        for &output in &transition.outputs {
            if ordered.circuit_of[output].is_none() {
                finished[output] =
                    fired[id].then(stay(program, audience, (net, output), start + fired[id].at));
            }
        }
    }
    PassTimes { length: fired[ordered.last()], fired, finished, index: OnceLock::new() }
}

/// The time from the arrival of a place's token until the place finishes.
pub(super) fn stay(program: &Program, audience: &impl Audience, site: Site, arrival: Time) -> Moment {
    let place = program.place(site);
    let start = arrival + place.delay;
    let mut length = whole_length(program, audience, site, start);
    if place.can_be_left() && start != Time::NEVER {
        let left_after = audience.leaves_at(program, site, start..start + length.at) - start;
        if left_after < length.at {
            length = Moment::by_the_viewer(left_after);
        }
    }
    Moment::fixed(place.delay).then(length)
}

/// How long a place plays from `start`, if it is not left.
pub(super) fn whole_length(program: &Program, audience: &impl Audience, site: Site, start: Time) -> Moment {
    let place = program.place(site);
    match (&place.limit, &place.medium) {
        _ if start == Time::NEVER => Moment::fixed(Time::NEVER),
        (Some(Limit::For(length)), _) => Moment::fixed(*length),
        (Some(Limit::Until(waiting)), _) => {
            Moment::by_the_viewer(audience.answer(&until(program, place, waiting, start)).after)
        }
        (None, Medium::Choice(choice)) => rounds::whole_length(program, audience, site, choice, start),
        (None, Medium::Net(net)) if place.repeat != Repeat::Forever => {
            Repeated::Net(*net).pass_at(program, audience, start, place.repeat.count(), Time::NEVER).end
        }
        (None, medium) => Moment::fixed(medium.pass().map_or(Time::NEVER, |pass| place.repeat.total(pass))),
    }
}

pub(super) fn until<'a>(program: &Program, place: &Place, waiting: &'a Waiting, begin: Time) -> Ask<'a> {
    let plan = waiting.plan(program.own_length(place));
    Ask { step: place.step, waiting, choice: None, begin, plan }
}

/// What plays in passes, back to back.
#[derive(Clone, Copy)]
pub(super) enum Repeated<'a> {
    Net(NetId),
    Circuit(NetId, &'a Circuit),
}

/// One pass among several, timed from the start of the first.
pub(super) struct TimedPass {
    pub index: u64,
    pub begin: Moment,
    pub end: Moment,
}

impl Repeated<'_> {
    /// The length of the pass that begins at `start`.
    pub fn length(self, program: &Program, audience: &impl Audience, start: Time) -> Moment {
        match self {
            _ if start == Time::NEVER => Moment::fixed(Time::NEVER),
            Repeated::Net(net) => audience.pass_length(program, net, start),
            Repeated::Circuit(net, circuit) => {
                let mut length = Moment::default();
                for &place in &circuit.places {
                    length = length.then(stay(program, audience, (net, place), start + length.at));
                }
                length
            }
        }
    }

    /// The pass that plays at `target`, or else the last of `count` passes from `start`. Passes that
    /// nothing sets apart are crossed by arithmetic.
    pub fn pass_at(
        self,
        program: &Program,
        audience: &impl Audience,
        start: Time,
        count: u64,
        target: Time,
    ) -> TimedPass {
        let (Repeated::Net(net) | Repeated::Circuit(net, _)) = self;
        let mut index = 0;
        let mut begin = Moment::default();
        loop {
            let now = start + begin.at;
            let length = self.length(program, audience, now);
            let end = begin.then(length);
            let is_last = index + 1 == count || end.at == Time::NEVER || length.at == Time::ZERO;
            if is_last || start + end.at > target {
                return TimedPass { index, begin, end };
            }
            let steady_until =
                if program.has_waits(net) { audience.steady_until(now) - Time::TICK } else { Time::NEVER };
            let alike = (steady_until.min(target) - now).count_of(length.at).clamp(1, count - 1 - index);
            index += alike;
            begin = Moment { at: begin.at + length.at.times(alike - 1), ..begin }.then(length);
        }
    }
}
