//! The firing rule: when each medium of a net finishes, and so when each transition fires.

use std::ops::Range;
use std::sync::OnceLock;

use super::Program;
use crate::base::time::Time;
use crate::model::check::{Circuit, Proved};
use crate::model::net::{Choice, Limit, Medium, NetId, Place, StepId, Strategy, Transition, Waiting};

/// A time, with the time from which no press can move it any more.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Moment {
    pub at: Time,
    /// Zero if no press ever could.
    pub known: Time,
}

impl Moment {
    pub fn fixed(at: Time) -> Moment {
        Moment { at, known: Time::ZERO }
    }

    /// The end of a `length` that is counted from here.
    pub(super) fn then(self, length: Moment) -> Moment {
        let known = if length.known == Time::ZERO { self.known } else { self.at + length.known };
        Moment { at: self.at + length.at, known }
    }

    fn later(self, other: Moment) -> Moment {
        Moment { at: self.at.max(other.at), known: self.known.max(other.known) }
    }

    fn sooner(self, other: Moment) -> Moment {
        let at = self.at.min(other.at);
        Moment { at, known: self.known.max(other.known).min(at) }
    }
}

/// One playing of a wait, put to the audience.
pub struct Ask<'a> {
    pub step: StepId,
    pub waiting: &'a Waiting,
    pub choice: Option<&'a Choice>,
    pub begin: Time,
    /// The planned length.
    pub plan: Time,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ending {
    /// From the wait's beginning; never, if nothing ends it.
    pub after: Time,
    /// The branch that a question takes.
    pub branch: usize,
    /// It ended as planned because a seek passed over it.
    pub skipped: bool,
}

/// Whoever decides how waits end: the log of a real viewer, or a forecast's draws.
pub trait Audience {
    fn answer(&mut self, ask: &Ask) -> Ending;

    /// The length of one pass of a net that has waits.
    fn pass(&mut self, program: &Program, net: NetId, start: Time) -> Moment;

    /// Until when, after `start`, equal waits go on ending alike.
    fn steady_until(&self, start: Time) -> Time;
}

/// One pass of a net, timed from its own start.
#[derive(Debug)]
pub struct Run {
    /// For each synchronous transition.
    pub(super) fired: Vec<Moment>,
    /// For each place outside the background circuits, when it would finish if nothing cut it.
    pub(super) finished: Vec<Moment>,
    pub length: Moment,
    /// For each block of places, a span that holds all their activity.
    pub(super) index: OnceLock<Vec<Range<Time>>>,
}

/// Fires every synchronous transition of `net` once, for a pass that begins at `start`.
pub fn run(program: &Program, audience: &mut impl Audience, net: NetId, start: Time) -> Run {
    let proved = &program.nets[net];
    let mut fired = vec![Moment::default(); proved.net.transitions.len()];
    let mut finished = vec![Moment::default(); proved.net.places.len()];
    for &id in &proved.order {
        let transition = &proved.net.transitions[id];
        fired[id] = firing(proved, transition, &fired, &finished);
        for &output in transition.outputs.iter().filter(|&&place| proved.circuit_of[place].is_none()) {
            let place = &proved.net.places[output];
            finished[output] = fired[id].then(stay(program, audience, place, start + fired[id].at));
        }
    }
    Run { length: fired[proved.last()], fired, finished, index: OnceLock::new() }
}

fn firing(proved: &Proved, transition: &Transition, fired: &[Moment], finished: &[Moment]) -> Moment {
    let (mut tokens, mut last, mut first) =
        (Moment::default(), Moment::default(), Moment::fixed(Time::NEVER));
    for &input in &transition.inputs {
        tokens = tokens.later(fired[proved.bounds[input][0]]);
        if proved.net.places[input].holds {
            (last, first) = (last.later(finished[input]), first.sooner(finished[input]));
        }
    }
    let decider = match transition.strategy {
        Strategy::All => return last.later(tokens),
        Strategy::First => first,
        Strategy::Master(master) => finished[master],
    };
    let decided = if transition.grace == Time::ZERO {
        decider
    } else {
        decider.then(Moment::fixed(transition.grace)).sooner(last)
    };
    decided.later(tokens)
}

/// From the arrival of a place's token until it finishes.
pub(super) fn stay(program: &Program, audience: &mut impl Audience, place: &Place, arrival: Time) -> Moment {
    let start = arrival + place.delay;
    let length = match (&place.limit, &place.medium) {
        _ if start == Time::NEVER => Moment::fixed(Time::NEVER),
        (Some(Limit::For(length)), _) => Moment::fixed(*length),
        (Some(Limit::Until(waiting)), _) => {
            by_the_viewer(audience.answer(&until(program, place, waiting, start)).after)
        }
        (None, Medium::Choice(choice)) => {
            let mut length = Moment::default();
            while let Some(round) = ask_once(program, audience, place.step, choice, start + length.at) {
                length = length.then(round.length);
                if !choice.branches[round.ending.branch].again {
                    break;
                }
            }
            length
        }
        (None, Medium::Net(net)) if place.repeat.count() < u64::MAX => {
            pass_at(program, audience, Repeated::Net(*net), start, place.repeat.count(), Time::NEVER).end
        }
        (None, medium) => Moment::fixed(medium.pass().map_or(Time::NEVER, |pass| place.repeat.total(pass))),
    };
    Moment::fixed(place.delay).then(length)
}

fn by_the_viewer(length: Time) -> Moment {
    Moment { at: length, known: length }
}

pub(super) fn until<'a>(program: &Program, place: &Place, waiting: &'a Waiting, begin: Time) -> Ask<'a> {
    Ask { step: place.step, waiting, choice: None, begin, plan: waiting.plan(program.own_length(place)) }
}

/// One asking of a question, and the branch that follows.
pub(super) struct Round {
    pub ending: Ending,
    pub length: Moment,
}

/// Gives nothing for a round that never begins.
pub(super) fn ask_once(
    program: &Program,
    audience: &mut impl Audience,
    step: StepId,
    choice: &Choice,
    begin: Time,
) -> Option<Round> {
    let waiting = &choice.waiting;
    let ending = audience.answer(&Ask {
        step,
        waiting,
        choice: Some(choice),
        begin: begin.finite()?,
        plan: waiting.plan(None),
    });
    let branch =
        Repeated::Net(choice.branches[ending.branch].net).length(program, audience, begin + ending.after);
    Some(Round { ending, length: by_the_viewer(ending.after).then(branch) })
}

/// What plays in passes, back to back.
#[derive(Clone, Copy)]
pub(super) enum Repeated<'a> {
    Net(NetId),
    Circuit(NetId, &'a Circuit),
}

impl Repeated<'_> {
    pub fn length(self, program: &Program, audience: &mut impl Audience, start: Time) -> Moment {
        match self {
            _ if start == Time::NEVER => Moment::fixed(Time::NEVER),
            Repeated::Net(net) if program.has_waits(net) => audience.pass(program, net, start),
            Repeated::Net(net) => Moment::fixed(program.planned_length(net)),
            Repeated::Circuit(net, circuit) => {
                circuit.places.iter().fold(Moment::default(), |length, &place| {
                    length.then(stay(
                        program,
                        audience,
                        &program.nets[net].net.places[place],
                        start + length.at,
                    ))
                })
            }
        }
    }
}

/// Timed from the start of the first pass.
pub(super) struct Pass {
    pub index: u64,
    pub begin: Moment,
    pub end: Moment,
}

/// Of `count` passes from `start`, the one that plays at `target`, or else the last. Passes that
/// nothing sets apart are crossed by arithmetic.
pub(super) fn pass_at(
    program: &Program,
    audience: &mut impl Audience,
    repeated: Repeated,
    start: Time,
    count: u64,
    target: Time,
) -> Pass {
    let (Repeated::Net(net) | Repeated::Circuit(net, _)) = repeated;
    let (mut index, mut begin) = (0, Moment::default());
    loop {
        let now = start + begin.at;
        let length = repeated.length(program, audience, now);
        let end = begin.then(length);
        if index + 1 == count || start + end.at > target || end.at == Time::NEVER || length.at == Time::ZERO {
            return Pass { index, begin, end };
        }
        let steady =
            if program.has_waits(net) { audience.steady_until(now) - Time::TICK } else { Time::NEVER };
        let alike = (steady.min(target) - now).count_of(length.at).clamp(1, count - 1 - index);
        index += alike;
        begin = Moment { at: begin.at + length.at.times(alike - 1), ..begin }.then(length);
    }
}
