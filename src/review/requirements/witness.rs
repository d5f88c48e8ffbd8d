//! Judges one run, as the engine plays it. No refutation is given that this has not seen.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

use crate::base::effort;
use crate::base::time::Time;
use crate::language::scenario::Demand;
use crate::model::engine::{Engine, Input, Program, Site};
use crate::model::net::{Medium, StepId};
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
    /// The places of the demand's steps.
    pub watched: HashSet<Site>,
    /// Only `unattended` has a home.
    pub home: Home,
}

impl<'a> Witness<'a> {
    pub fn new(show: &Show, demand: &'a Demand<StepId>) -> Witness<'a> {
        let steps = demand.steps();
        let program = show.program_marking(steps);
        let watched = places_of(&program, steps);
        let home = if matches!(demand, Demand::Unattended(_)) { Home::of(show) } else { Home::default() };
        Witness { demand, program, watched, home }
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
        let mut playings = || {
            let listing = engine.spans(span.clone(), effort::LAP, |site| self.watched.contains(&site));
            let mut playings = listing.or_else(|| is_complete = false);
            playings.sort_by_key(|(site, span)| (span.start, self.program.place(*site).step));
            playings
        };
        match *self.demand {
            Demand::EndsWithin(limit) => (end > limit).then_some(Breach::EndsLate(end)),
            Demand::Lasts(_, least) => {
                let playings = playings();
                if playings.is_empty() && is_complete && end <= horizon && end != Time::NEVER {
                    return Some(Breach::NeverPlays(end));
                }
                let mut spans = playings.into_iter().map(|(_, span)| span);
                spans.find(|span| span.end - span.start < least).map(Breach::TooShort)
            }
            Demand::Apart(_) => {
                // Up to the first overlap, each playing ends before the next starts.
                let playings = playings();
                let pair = playings.windows(2).find(|pair| pair[1].1.start < pair[0].1.end)?;
                let playing = |index: usize| (self.program.place(pair[index].0).step, pair[index].1.clone());
                Some(Breach::Overlap([0, 1].map(playing)))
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
        }
    }

    /// A time by which the fault is plain to see.
    pub fn plain_by(&self, fault: &Breach) -> Time {
        let limit = match *self.demand {
            Demand::EndsWithin(limit) | Demand::Unattended(limit) => limit,
            Demand::Lasts(..) | Demand::Apart(_) => Time::ZERO,
        };
        match fault {
            Breach::EndsLate(_) => limit,
            Breach::NeverPlays(end) => *end,
            Breach::TooShort(span) => span.end,
            Breach::Overlap([_, (_, span)]) => span.start,
            Breach::Left(span) => span.start + limit,
        }
    }
}

/// The places that play exactly while these steps do.
fn places_of(program: &Program, steps: &[StepId]) -> HashSet<Site> {
    let stands_for_a_step = |&site: &Site| {
        let place = program.place(site);
        let is_added =
            matches!(place.medium, Medium::Start | Medium::End | Medium::Link(_) | Medium::Crossfade(_));
        !is_added && place.step != program.nets[site.0].net.step && steps.contains(&place.step)
    };
    program.sites().filter(stands_for_a_step).collect()
}
