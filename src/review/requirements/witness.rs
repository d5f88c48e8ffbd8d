//! Judges one run, as the engine plays it. No refutation is given that this has not seen.

use std::ops::Range;
use std::sync::Arc;

use super::watched::WatchedSteps;
use crate::base::effort;
use crate::base::keyboard;
use crate::base::time::Time;
use crate::language::scenario::{Demand, Trigger};
use crate::model::engine::{Engine, Input, Program};
use crate::model::net::StepId;
use crate::review::home::Home;
use crate::show::Show;

pub type TimedInputs = Vec<(Time, Input)>;

#[derive(Clone, Debug)]
pub enum Breach {
    /// The show ends only then, or never.
    EndsLate(Time),
    /// The show ends then, without the step.
    NeverPlays(Time),
    TooShort(Range<Time>),
    /// The second step starts while the first plays.
    Overlap([(StepId, Range<Time>); 2]),
    /// There is no input in this span, and the show is neither over nor at home.
    Left(Range<Time>),
    Unanswered(Unanswered),
}

/// A trigger that its step does not follow in time.
#[derive(Clone, Debug)]
pub struct Unanswered {
    pub at: Time,
    /// When the step does play, if that has been seen.
    pub answer: Option<Time>,
    /// When the last lap that counts ends.
    pub end: Time,
    /// When the next lap starts, if that is in time to count.
    pub next_lap: Option<Time>,
    /// The trigger is a press that nothing takes.
    pub is_ignored: bool,
    /// The trigger is a start, and the step that must start too is playing already.
    pub is_under_way: bool,
}

/// What becomes of the waits after the last press.
#[derive(Clone, Copy, PartialEq)]
pub enum Afterwards {
    Nobody,
    ThePlan,
}

pub struct Witness<'a> {
    pub demand: &'a Demand<StepId>,
    pub program: Arc<Program>,
    pub watched: WatchedSteps,
    /// Only `unattended` has a home.
    pub home: Home,
    /// The demand is about a press in a show that loops, so the next lap counts too.
    pub goes_round: bool,
}

impl<'a> Witness<'a> {
    pub fn new(show: &Show, demand: &'a Demand<StepId>) -> Witness<'a> {
        let program = show.program_marking(&Vec::from_iter(demand.steps().into_iter().copied()));
        let watched = WatchedSteps::of(&show.script, &program, demand);
        let home = if matches!(demand, Demand::Unattended(_)) { Home::of(show) } else { Home::default() };
        let goes_round = show.script.looping.is_some()
            && matches!(demand, Demand::Whenever { trigger: Trigger::Press(_), .. });
        Witness { demand, program, watched, home, goes_round }
    }

    /// The key after each press of which a step must play, if the demand has one.
    pub fn trigger_key(&self) -> Option<&Arc<str>> {
        match self.demand {
            Demand::Whenever { trigger: Trigger::Press(key), .. } => Some(key),
            _ => None,
        }
    }

    pub fn is_the_trigger(&self, input: &Input) -> bool {
        let (Some(own), Input::Key(key)) = (self.trigger_key(), input) else { return false };
        key == own || (**own == *keyboard::NEXT && keyboard::means_next(key))
    }

    pub fn run(&self, presses: &[(Time, Input)], then: Afterwards) -> Engine {
        let mut engine = Engine::new(self.program.clone());
        presses.iter().for_each(|(at, input)| engine.replay(*at, input.clone()));
        if then == Afterwards::ThePlan {
            engine.seek(Time::ZERO, Time::NEVER);
        }
        engine
    }

    /// A fault of the run, if one has shown by the `horizon`. The presses are in order. A fault that lies past
    /// the limit on work is not seen, and its requirement is then reported as unproved.
    pub fn fault(&self, presses: &[(Time, Input)], then: Afterwards, horizon: Time) -> Option<Breach> {
        let engine = self.run(presses, then);
        let (end, span) = (engine.end(), Time::ZERO..=horizon);
        let mut is_complete = true;
        let mut playings =
            || self.watched.playings(&engine, horizon, effort::LAP).or_else(|| is_complete = false);
        match *self.demand {
            Demand::EndsWithin(limit) => (end > limit).then_some(Breach::EndsLate(end)),
            Demand::Lasts(_, least) | Demand::LastsIfItPlays(_, least) => {
                let playings = playings();
                let is_missed = playings.is_empty() && matches!(self.demand, Demand::Lasts(..));
                if is_missed && is_complete && end <= horizon && end != Time::NEVER {
                    return Some(Breach::NeverPlays(end));
                }
                let mut spans = playings.into_iter().map(|(_, span)| span);
                spans.find(|span| span.end - span.start < least).map(Breach::TooShort)
            }
            Demand::Apart(_) => {
                // Up to the first overlap, each playing ends before the next starts.
                let mut playings = playings();
                playings.retain(|(_, span)| !span.is_empty());
                let pair = playings.windows(2).find(|pair| pair[1].1.start < pair[0].1.end)?;
                Some(Breach::Overlap([pair[0].clone(), pair[1].clone()]))
            }
            Demand::Unattended(limit) => {
                let has_a_home = !self.home.waits.is_empty();
                let waits = if has_a_home { engine.waits(span, effort::LAP).whole()? } else { Vec::new() };
                let homes = self.home.spans(&waits).into_iter();
                let breaks = homes.chain(presses.iter().map(|&(at, _)| at..at));
                let mut breaks = Vec::from_iter(breaks.filter(|span| span.start < end).chain([end..end]));
                breaks.sort_by_key(|span| span.start);
                let mut since = Time::ZERO;
                for span in breaks {
                    if span.start.min(horizon) > since + limit {
                        return Some(Breach::Left(since..span.start));
                    }
                    since = since.max(span.end);
                }
                None
            }
            Demand::Whenever { .. } => self.unanswered(presses, then, horizon).map(Breach::Unanswered),
            // No single run can show that there is no way to a step.
            Demand::Reachable { .. } => None,
        }
    }

    /// A time by which the fault is plain to see.
    pub fn plain_by(&self, fault: &Breach) -> Time {
        let limit = self.demand.limit();
        match fault {
            Breach::EndsLate(_) => limit,
            Breach::NeverPlays(end) => *end,
            Breach::TooShort(span) => span.end,
            Breach::Overlap([_, (_, span)]) => span.start,
            Breach::Left(span) => span.start + limit,
            Breach::Unanswered(trigger) => trigger.end.min(trigger.at + limit),
        }
    }
}

/// What comes after `start`, with its times counted from there.
pub fn since<T: Clone>(start: Time, timed: &[(Time, T)]) -> Vec<(Time, T)> {
    timed.iter().filter(|(at, _)| *at > start).map(|(at, what)| (*at - start, what.clone())).collect()
}
