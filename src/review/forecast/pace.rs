//! How a talk that is being given stands against its time.
//!
//! The nets are run from the start. A wait that is over ends as it did, and the others end as they are expected
//! to: by their rehearsals, else by `expect`, else after an even share of the time. Runs with the mean
//! lengths tell how far ahead the talk is, and runs with drawn lengths tell its chance. Both draw the answers.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use fastrand::Rng;

use super::imagined::{Guess, Imagined, UNANSWERED};
use super::{Evidence, trapezoid};
use crate::base::effort;
use crate::base::time::Time;
use crate::model::engine::{Ask, Cause, Ending, Engine, Site};
use crate::review::rehearsal;
use crate::show::{Playthrough, Show};

const RUNS: usize = 1000;
/// A talk's mean length is taken over this many draws of the answers to its questions.
const ROUTES: usize = 200;
/// How a slide's length varies about its even share, and about too few rehearsals to show that themselves.
const ABOUT_A_SHARE: [f64; 4] = [0.2, 0.7, 1.3, 1.8];
const ABOUT_A_REHEARSAL: [f64; 4] = [0.6, 0.9, 1.1, 1.4];
const ENOUGH_REHEARSALS: usize = 5;
/// A wait that has outlasted this many draws is taken to end at once.
const TRIES: usize = 16;

/// The time that the speaker has.
#[derive(Clone, Debug)]
pub struct Goal {
    pub by: Time,
    /// A log of rehearsals.
    pub rehearsals: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pace {
    /// The time that will be to spare at the end. It is negative for a talk that is behind.
    pub ahead: Time,
    /// The chance of ending in time, from 0 to 1.
    pub chance: f64,
}

pub struct Pacer {
    pub by: Time,
    /// How many waits the log of rehearsals has, and how many the talk has.
    pub rehearsed: Option<[usize; 2]>,
    evidence: Evidence,
    /// The length of a wait of which nothing is known.
    share: Time,
}

/// The audience of one run.
struct RestOfTheTalk<'a> {
    pacer: &'a Pacer,
    past: &'a Engine,
    now: Time,
    /// The talk's timer. What a wait had before that was last reset does not count.
    elapsed: Time,
    random: Rng,
    /// Each wait takes its mean, unless its length is drawn.
    draws_lengths: bool,
}

impl Pacer {
    /// A log that cannot be read any more counts as empty, since the talk must go on.
    pub fn new(show: &Arc<Show>, goal: &Goal) -> Pacer {
        let log = goal.rehearsals.as_ref().and_then(|log| rehearsal::read(log, &show.script).ok());
        let evidence = log.map(|log| Evidence::from_rehearsals(log.observed, &show.script));
        let waits = || show.script.steps.keys().filter(|&step| show.script.steps[step].waiting().is_some());
        let covered = |evidence: &Evidence| waits().filter(|&step| evidence.covers(step)).count();
        let rehearsed = evidence.as_ref().map(|evidence| [covered(evidence), waits().count()]);
        let (by, evidence) = (goal.by, evidence.unwrap_or_default());
        Pacer { by, rehearsed, evidence, share: even_share(show, by) }
    }

    /// The lap is at `now`, and the talk's timer at `elapsed`. There is no pace for a talk too vast to run once.
    pub fn pace(&self, lap: &Playthrough, now: Time, elapsed: Time) -> Option<Pace> {
        let program = &lap.show().program;
        let spare = |end: Time| self.by - elapsed - (end - now).max(Time::ZERO);
        let ahead = spare(self.rest(lap.engine(), now, elapsed).mean_end(lap.show())?);
        let mut rest = self.rest(lap.engine(), now, elapsed);
        rest.guess.get_mut().draws_lengths = true;
        let ends: Vec<Time> = (0..RUNS).map_while(|_| rest.end(program)).collect();
        let in_time = ends.iter().filter(|&&end| spare(end) >= Time::ZERO).count();
        (!ends.is_empty()).then(|| Pace { ahead, chance: in_time as f64 / ends.len() as f64 })
    }

    fn rest<'a>(&'a self, past: &'a Engine, now: Time, elapsed: Time) -> Imagined<RestOfTheTalk<'a>> {
        // The same draws each time keep the figures from trembling.
        let random = Rng::with_seed(1);
        let rest = RestOfTheTalk { pacer: self, past, now, elapsed, random, draws_lengths: false };
        Imagined::new(rest, effort::PACE)
    }

    fn mean(&self, ask: &Ask) -> Time {
        match (self.evidence.lengths(ask), ask.waiting.expect) {
            (Some(lengths), _) => mean_of(lengths),
            (None, Some(corners)) => trapezoid::mean(corners),
            (None, None) => self.share,
        }
    }

    fn draw(&self, ask: &Ask, random: &mut Rng) -> Time {
        let about = |length: Time, factors: [f64; 4]| factors.map(|factor| length.scaled(factor));
        let corners = match (self.evidence.lengths(ask), ask.waiting.expect) {
            (Some(lengths), _) if lengths.len() >= ENOUGH_REHEARSALS => {
                [lengths[random.usize(..lengths.len())]; 4]
            }
            (Some(lengths), _) => about(lengths[random.usize(..lengths.len())], ABOUT_A_REHEARSAL),
            (None, Some(corners)) => corners,
            (None, None) => about(self.share, ABOUT_A_SHARE),
        };
        trapezoid::quantile(corners, random.f64())
    }
}

/// The length for each wait without `expect` that makes the talk last `by`. Rehearsals have no part in it, or one
/// slide that was never rehearsed would take up all the time that the others leave.
fn even_share(show: &Arc<Show>, by: Time) -> Time {
    let untouched = Engine::new(show.program.clone());
    let mut pacer = Pacer { by, rehearsed: None, evidence: Evidence::default(), share: Time::ZERO };
    let (mut fits, mut is_too_long) = (Time::ZERO, by + Time::millis(1));
    while is_too_long - fits > Time::millis(1) {
        pacer.share = fits + (is_too_long - fits).scaled(0.5);
        match pacer.rest(&untouched, Time::ZERO, Time::ZERO).mean_end(show) {
            Some(end) if end <= by => fits = pacer.share,
            _ => is_too_long = pacer.share,
        }
    }
    fits
}

impl Imagined<RestOfTheTalk<'_>> {
    /// When the talk ends on average, over the answers that its questions may get.
    fn mean_end(mut self, show: &Show) -> Option<Time> {
        let asks = show.script.steps.keys().any(|step| !show.script.answers(step).is_empty());
        let runs = (0..if asks { ROUTES } else { 1 }).map_while(|_| self.end(&show.program));
        let ends = Vec::from_iter(runs.filter_map(Time::finite));
        (!ends.is_empty()).then(|| mean_of(&ends))
    }
}

fn mean_of(times: &[Time]) -> Time {
    Time::from_secs(times.iter().map(|time| time.as_secs()).sum::<f64>() / times.len() as f64)
}

impl Guess for RestOfTheTalk<'_> {
    fn ending(&mut self, ask: &Ask) -> Ending {
        let mut random = self.random.fork();
        let logged = self.past.ending(ask);
        if ask.begin + logged.after <= self.now {
            return logged;
        }
        if ask.plan == Time::NEVER {
            return UNANSWERED;
        }
        let open_for = (self.now - ask.begin).max(Time::ZERO);
        let spent = open_for.min(self.elapsed);
        let planned = ask.choice.map_or(0, |choice| choice.planned);
        let branch = self.pacer.evidence.branch_at(ask, random.f64()).unwrap_or(planned);
        let length = if self.draws_lengths {
            let mut draws = (0..TRIES).map(|_| self.pacer.draw(ask, &mut random));
            draws.find(|&length| length >= spent).unwrap_or(spent)
        } else {
            self.pacer.mean(ask)
        };
        let after = ask.waiting.bounded(open_for + (length - spent).max(Time::ZERO));
        Ending { after, branch, by: Cause::Press }
    }

    fn left_at(&self, site: Site, span: Range<Time>) -> Option<Time> {
        Some(self.past.leaves_at(site, span)).filter(|&at| at <= self.now)
    }

    fn exit_at_end(&self, site: Site, span: Range<Time>) -> Option<usize> {
        (span.end <= self.now).then(|| self.past.exit_at_end(site, span))?
    }
}
