//! Judges runs by the manual's words, on the engine's timelines. It uses nothing of the prover.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use crate::base::time::Time;
use crate::language::scenario::{Body, Demand, Script, Trigger};
use crate::model::engine::{Engine, Input, Program, Target, Wait, WaitKind};
use crate::model::net::{Medium, StepId};
use crate::show::Show;

const HORIZON: Time = Time::seconds(400);

pub type Presses = Vec<(Time, Input)>;

pub struct Oracle<'a> {
    pub show: &'a Show,
    /// Every step has a place of its own here.
    marked: Arc<Program>,
}

/// One lap, up to the horizon.
pub struct Timeline {
    pub presses: Presses,
    pub end: Time,
    playings: HashMap<StepId, Vec<Range<Time>>>,
    at_home: Vec<Range<Time>>,
}

pub fn is_an_empty_wait(script: &Script, step: StepId) -> bool {
    matches!(script.steps[step].body, Body::Wait(Time::ZERO))
}

pub fn is_an_empty_option(script: &Script, step: StepId) -> bool {
    script.option_of(step).is_some() && script.steps[step].body.members().is_empty()
}

impl Oracle<'_> {
    pub fn new(show: &Show) -> Oracle<'_> {
        Oracle { show, marked: show.program_marking(&Vec::from_iter(show.script.steps.keys())) }
    }

    /// After the presses, waits end as planned or else only at their timeouts.
    pub fn timeline(&self, presses: &[(Time, Input)], then_as_planned: bool) -> Timeline {
        let (script, mut engine) = (&self.show.script, Engine::new(self.marked.clone()));
        let (mut options, span) = (Vec::new(), Time::ZERO..=HORIZON);
        for (at, input) in presses {
            for exit in engine.responses_to(*at, input).iter().filter(|it| it.wait.kind == WaitKind::Exit) {
                let target = Target::Exit { step: exit.wait.step, index: exit.branch };
                options.extend(script.option_played_by(target).map(|answer| (answer.play, *at..*at)));
            }
            engine.replay(*at, input.clone());
        }
        if then_as_planned {
            engine.seek(Time::ZERO, Time::NEVER);
        }
        let waits = engine.waits(span.clone(), usize::MAX).whole().unwrap();
        for wait in waits.iter().filter(|wait| wait.id.kind == WaitKind::Question && wait.end <= HORIZON) {
            let answer = wait.ending.map(|ending| &script.answers(wait.id.step)[ending.branch]);
            options.extend(answer.map(|answer| (answer.play, wait.end..wait.end)));
        }
        options.retain(|&(option, _)| is_an_empty_option(script, option));
        let is_the_steps_own = |site @ (net, _)| {
            let place = self.marked.place(site);
            !matches!(place.medium, Medium::Link(_)) && place.step != self.marked.nets[net].net.step
        };
        let spans = engine.spans(span.clone(), usize::MAX, is_the_steps_own).whole().unwrap();
        let spans = spans.into_iter().map(|(site, span)| (self.marked.place(site).step, span));
        let empty =
            engine.playings(span, usize::MAX, |it| is_an_empty_wait(script, it.step)).whole().unwrap();
        let mut playings = HashMap::<_, Vec<_>>::new();
        for (step, span) in spans.chain(options).chain(empty.iter().map(|it| (it.step, it.start..it.end))) {
            playings.entry(step).or_default().extend(Some(span).filter(|span| span.start <= HORIZON));
        }
        let at_home = home_spans(script, &self.marked, waits);
        Timeline { presses: presses.to_vec(), end: engine.end(), playings, at_home }
    }

    /// The worst that a lap shows, by which it is judged: its end, the shortest playing, an overlap, the longest while left, or
    /// the longest before a step follows. `next_lap` tells how long after a lap's end a step plays.
    pub fn measure(
        &self,
        demand: &Demand<StepId>,
        lap: &Timeline,
        next_lap: &dyn Fn(StepId) -> Time,
    ) -> Option<Time> {
        let shortest = |step: StepId| lap.of(step).iter().map(|span| span.end - span.start).min();
        match demand {
            Demand::EndsWithin(_) => Some(lap.end),
            Demand::Lasts(step, _) => shortest(*step).or((lap.end <= HORIZON).then_some(Time::ZERO)),
            Demand::LastsIfItPlays(step, _) => shortest(*step),
            Demand::Apart(steps) => {
                let (ones, others) = (lap.of(steps[0]), lap.of(steps[1]));
                let shared = |one: &Range<Time>, other: &Range<Time>| {
                    one.end.min(other.end) - one.start.max(other.start)
                };
                ones.iter().flat_map(|one| others.iter().map(move |other| shared(one, other))).max()
            }
            Demand::Unattended(_) => lap.longest_left_alone(),
            Demand::Whenever { trigger: Trigger::Start(first), then, .. } => {
                let delay = |at: Time| {
                    let starts = lap.of(then.unwrap()).iter().map(|span| span.start);
                    let none = if lap.end <= HORIZON { Time::NEVER } else { HORIZON };
                    starts.filter(|&start| start >= at).min().unwrap_or(none) - at
                };
                lap.of(*first).iter().map(|span| delay(span.start)).max()
            }
            Demand::Whenever { trigger: Trigger::Press(key), then, .. } => {
                let (then, mut after_the_end) = (then.unwrap(), lap.end.min(HORIZON));
                if self.show.script.looping.is_some() && lap.end <= HORIZON {
                    after_the_end += next_lap(then);
                }
                let counts =
                    |(at, input): &&(Time, Input)| *at <= lap.end && *input == Input::Key(key.clone());
                let delay = |at: Time| lap.first_seen(then, at).unwrap_or(after_the_end) - at;
                lap.presses.iter().filter(counts).map(|&(at, _)| delay(at)).max()
            }
            Demand::Reachable { .. } => unreachable!("no single lap is judged by it"),
        }
    }
}

impl Timeline {
    fn of(&self, step: StepId) -> &[Range<Time>] {
        self.playings.get(&step).map_or(&[], Vec::as_slice)
    }

    /// The first instant at which the step plays, `from` or later.
    fn first_seen(&self, step: StepId, from: Time) -> Option<Time> {
        let spans = self.of(step).iter().filter(|span| span.start >= from || span.end > from);
        spans.map(|span| span.start.max(from)).min()
    }

    /// How long the step takes to come in this lap. That is never, if the lap ends without it.
    pub fn time_to(&self, step: StepId) -> Time {
        self.first_seen(step, Time::ZERO).unwrap_or(if self.end <= HORIZON { Time::NEVER } else { HORIZON })
    }

    pub fn presses_to(&self, step: StepId) -> Option<usize> {
        let start = self.first_seen(step, Time::ZERO)?;
        Some(self.presses.iter().filter(|&&(at, _)| at <= start).count())
    }

    fn longest_left_alone(&self) -> Option<Time> {
        let presses = || self.presses.iter().map(|&(at, _)| at);
        let moments = presses().chain(self.at_home.iter().map(|span| span.end)).chain([Time::ZERO]);
        let left_for = |from: Time| {
            let homes = self.at_home.iter().filter(|span| span.end > from).map(|span| span.start.max(from));
            homes.chain(presses().filter(|&at| at > from)).fold(self.end.min(HORIZON), Time::min) - from
        };
        moments.filter(|&from| from < HORIZON).map(left_for).max()
    }
}

/// The spans in which a run is home, straight from the manual's rule.
fn home_spans(script: &Script, program: &Program, mut waits: Vec<Wait>) -> Vec<Range<Time>> {
    if script.looping.is_none() {
        return Vec::new();
    }
    let waiting = |wait: &Wait| program.place(wait.site).waiting().unwrap();
    let is_named = script.steps.iter().any(|step| step.waiting().is_some_and(|waiting| waiting.is_home));
    waits.sort_by_key(|wait| wait.begin);
    let first = Vec::from_iter(waits.iter().take_while(|wait| wait.begin == Time::ZERO));
    let lasting = Vec::from_iter(first.iter().copied().filter(|wait| waiting(wait).timeout.is_none()));
    let is_among = |wait: &Wait, others: &[&Wait]| others.iter().any(|other| other.site == wait.site);
    let is_home = |open: &[&Wait]| match lasting[..] {
        _ if is_named => open.iter().any(|wait| waiting(wait).is_home),
        [] => open.iter().any(|wait| is_among(wait, &first)),
        _ => {
            let ends = |wait: &Wait| waiting(wait).timeout.is_some() || waiting(wait).idle.is_some();
            lasting.iter().all(|wait| is_among(wait, open))
                && open.iter().all(|wait| ends(wait) || is_among(wait, &lasting))
        }
    };
    let mut changes = Vec::from_iter(waits.iter().flat_map(|wait| [wait.begin, wait.end]));
    changes.sort();
    changes.dedup();
    let (mut to_come, mut open, mut spans) = (waits.iter().peekable(), Vec::<&Wait>::new(), Vec::new());
    for pair in changes.windows(2) {
        open.extend(std::iter::from_fn(|| to_come.next_if(|wait| wait.begin <= pair[0])));
        open.retain(|wait| wait.end > pair[0]);
        spans.extend(is_home(&open).then(|| pair[0]..pair[1]));
    }
    spans
}
