//! Where the show is and how it moves. The wall clock is passed in, so this runs in virtual time too.

use std::ops::{ControlFlow, RangeInclusive};
use std::sync::Arc;
use std::time::Instant;

use crate::base::time::Time;
use crate::language::scenario::Script;
use crate::model::engine::{Engine, Input, Playing};
use crate::model::net::StepId;
use crate::show::Show;

pub const SPEEDS: RangeInclusive<f64> = 0.25..=16.0;

/// A step that has started.
pub struct Cue {
    pub playing: Playing,
    pub due: Instant,
}

/// What has happened since it was last taken.
#[derive(Default)]
pub struct News {
    pub cues: Vec<Cue>,
    /// The engine of a lap that has ended.
    pub finished_lap: Option<Engine>,
    pub sought: bool,
    /// The clock has jumped or changed its rate, so sound must start afresh.
    pub disturbed: bool,
    pub pressed: bool,
}

pub struct Transport {
    pub show: Arc<Show>,
    pub engine: Engine,
    /// The engine as each lap begins, if the show loops.
    pub next_lap: Option<Engine>,
    pub news: News,
    pub laps: u64,
    position: Time,
    /// A press is dated just ahead of the clock, where sound is not mixed yet. The picture goes there at once.
    lead: Time,
    /// Cues up to here have been given.
    cued: Time,
    earlier_laps: Time,
    /// When `position` was, or will be, true; `None` while the clock is held for a picture or for sound.
    as_of: Option<Instant>,
    paused: bool,
    speed: f64,
    backward: bool,
}

impl Transport {
    /// At the start, and held.
    pub fn new(show: Arc<Show>, engine: Engine, looping: bool) -> Transport {
        Transport {
            show,
            next_lap: looping.then(|| engine.clone()),
            engine,
            news: News { sought: true, disturbed: true, ..News::default() },
            laps: 0,
            position: Time::ZERO,
            lead: Time::ZERO,
            cued: Time::ZERO - Time::TICK,
            earlier_laps: Time::ZERO,
            as_of: None,
            paused: false,
            speed: 1.0,
            backward: false,
        }
    }

    /// The time that is being heard.
    pub fn clock(&self) -> Time {
        self.position
    }

    /// The time that is being shown.
    pub fn now(&self) -> Time {
        self.position.max(self.lead)
    }

    /// The clock, counted on through the laps of a loop.
    pub fn elapsed(&self) -> Time {
        self.earlier_laps + self.position
    }

    pub fn is_paused(&self) -> bool {
        self.paused
    }

    pub fn speed(&self) -> f64 {
        self.speed
    }

    pub fn is_backward(&self) -> bool {
        self.backward
    }

    /// 0 when paused, negative backward.
    pub fn rate(&self) -> f64 {
        match (self.paused, self.backward) {
            (true, _) => 0.0,
            (_, true) => -self.speed,
            _ => self.speed,
        }
    }

    pub fn is_at_end(&mut self) -> bool {
        self.position >= self.engine.end()
    }

    /// The show has run to its end, and does not loop.
    pub fn is_over(&mut self) -> bool {
        self.rate() > 0.0 && self.as_of.is_some() && self.next_lap.is_none() && self.is_at_end()
    }

    pub fn is_running_at(&self, instant: Instant) -> bool {
        self.as_of.is_some_and(|as_of| as_of <= instant)
    }

    pub fn hold(&mut self) {
        self.as_of = None;
    }

    /// The clock runs from where it stands, from `instant` on.
    pub fn release(&mut self, instant: Instant) {
        self.as_of = Some(instant);
    }

    /// When the clock will reach `time`, running forward.
    pub fn instant_of(&self, time: Time) -> Option<Instant> {
        let wait = (time.finite()? - self.position).scaled(1.0 / self.speed);
        self.as_of.filter(|_| self.rate() > 0.0)?.checked_add(wait.to_duration())
    }

    /// When cues are next due, or the lap ends.
    pub fn next_change(&mut self) -> Time {
        if self.cued < self.now() {
            self.now()
        } else {
            self.engine.marking(self.now()).next_change.min(self.engine.end())
        }
    }

    /// Runs the clock to `instant`. It is drawn towards `heard`, the sound's own count of `elapsed`, gently
    /// enough that the picture never jumps.
    pub fn advance(&mut self, instant: Instant, heard: Option<Time>) {
        const GREATEST_PULL: f64 = 0.1;
        let Some(as_of) = self.as_of.filter(|&as_of| as_of <= instant) else { return };
        self.as_of = Some(instant);
        let step = Time::from(instant - as_of).scaled(self.speed);
        if self.rate() < 0.0 {
            self.relocate((self.position - step).max(Time::ZERO), true);
            if self.position == Time::ZERO {
                self.set_motion(true, 1.0, false);
            }
        } else if self.rate() > 0.0 {
            let [slowest, fastest] =
                [1.0 - GREATEST_PULL, 1.0 + GREATEST_PULL].map(|factor| step.scaled(factor));
            self.position += heard.map_or(step, |heard| (heard - self.elapsed()).clamp(slowest, fastest));
            self.give_cues(instant);
            self.pass_the_end();
            self.give_cues(instant);
        }
    }

    fn pass_the_end(&mut self) {
        let end = self.engine.end();
        let Some(mut fresh) = self.next_lap.clone().filter(|_| self.position >= end) else {
            self.position = self.position.min(end);
            return;
        };
        // What is left over is carried into the new lap, so laps do not drift.
        let (left, lap) = (self.position - end, fresh.end());
        let missed = left.count_of(lap);
        self.laps += 1 + missed;
        self.earlier_laps += end + lap.times(missed);
        (self.position, self.lead, self.cued) =
            (left - lap.times(missed), Time::ZERO, Time::ZERO - Time::TICK);
        self.news.finished_lap = Some(std::mem::replace(&mut self.engine, fresh));
    }

    fn give_cues(&mut self, instant: Instant) {
        const EFFORT: usize = 1_000_000;
        let (from, to) = (self.cued + Time::TICK, self.now());
        if from > to {
            return;
        }
        let known = self.news.cues.len();
        let _ = self.engine.playings(from..=to, EFFORT, |playing| {
            if playing.is_single && playing.start >= from {
                let late = (self.position - playing.start).scaled(1.0 / self.speed).to_duration();
                self.news.cues.push(Cue { playing, due: instant.checked_sub(late).unwrap_or(instant) });
            }
            ControlFlow::Continue(())
        });
        self.news.cues[known..].sort_by_key(|cue| (cue.playing.start, cue.playing.step));
        self.cued = self.cued.max(to);
    }

    pub fn set_motion(&mut self, paused: bool, speed: f64, backward: bool) {
        let before = self.rate();
        (self.paused, self.speed, self.backward) =
            (paused, speed.clamp(*SPEEDS.start(), *SPEEDS.end()), backward);
        if self.rate() != before {
            self.position = self.now();
            self.news.disturbed = true;
        }
    }

    /// Past either end, it stops at that end.
    pub fn seek(&mut self, to: Time) {
        self.relocate(to, true);
        (self.news.sought, self.news.disturbed) = (true, true);
    }

    /// Seeks as if from an earlier state, so that the seeks since then have forgotten and planned nothing.
    pub fn seek_from(&mut self, (engine, time): &(Engine, Time), to: Time) {
        (self.engine, self.position, self.lead) = (engine.clone(), *time, Time::ZERO);
        self.seek(to);
    }

    /// Moves as playing would, so that an open wait stays open.
    pub fn nudge(&mut self, to: Time) {
        self.relocate(to, to < self.now());
    }

    fn relocate(&mut self, to: Time, changes_log: bool) {
        let to = to.clamp(Time::ZERO, Time::NEVER - Time::TICK);
        if changes_log {
            self.engine.seek(self.now(), to);
        }
        self.position = to.min(self.engine.end());
        (self.lead, self.cued) = (Time::ZERO, self.position - Time::TICK);
    }

    /// Whether `input` would end a wait now.
    pub fn accepts(&mut self, input: &Input) -> bool {
        let soonest = self.now() + Time::TICK;
        self.engine
            .marking(self.now())
            .waits
            .iter()
            .any(|wait| wait.open_from <= soonest && wait.accepts(&self.show.program, input))
    }

    /// Dates the press as near to `unmixed`, on the scale of `elapsed`, as it can be without reaching other waits.
    pub fn press(&mut self, input: Input, unmixed: Option<Time>) -> bool {
        if !self.accepts(&input) {
            return false;
        }
        let (soonest, latest) = (self.now() + Time::TICK, self.engine.marking(self.now()).next_change);
        self.lead = unmixed.map_or(soonest, |unmixed| (unmixed - self.earlier_laps).clamp(soonest, latest));
        if self.rate() <= 0.0 {
            self.position = self.lead;
        }
        self.news.pressed = true;
        let reached = self.engine.press(self.lead, input);
        if self.engine.end() <= self.lead {
            (self.position, self.news.disturbed) = (self.lead, true);
            self.pass_the_end();
        }
        reached
    }

    /// The whole lap as it will go if every wait from here on ends as planned.
    pub fn plan(&self) -> Engine {
        self.engine.plan(self.now())
    }

    /// When each scene is reached on `plan`, in order, and which of them is playing.
    pub fn scenes(&self, plan: &mut Engine) -> (Vec<Time>, usize) {
        let mut starts = plan.firing_times(&self.show.scenes);
        let end = plan.end();
        starts.retain(|&start| start < end);
        starts.push(Time::ZERO);
        starts.sort();
        starts.dedup();
        // On the plan an overdue wait ends now, but its scene is still the one being shown.
        let is_waiting =
            self.engine.clone().marking(self.now()).waits.iter().any(|wait| wait.begin < self.now());
        let current =
            starts.partition_point(|&start| start < self.now() || (start == self.now() && !is_waiting));
        (starts, current.saturating_sub(1))
    }

    /// Goes on with an edited scenario from the same time, keeping what the viewer did.
    pub fn replace(&mut self, show: Arc<Show>, next_lap: Option<Engine>) {
        let questions = |script: &Script| {
            Vec::from_iter((0..script.steps.len()).filter(|&step| !script.answers(step).is_empty()))
        };
        let (old, new) = (questions(&self.show.script), questions(&show.script));
        // By its place among the questions if none was added or removed, and else by its name.
        let new_id = |step: StepId| match old.binary_search(&step) {
            Ok(index) if old.len() == new.len() => new[index],
            Ok(_) => new
                .iter()
                .copied()
                .find(|&other| show.script.label(other) == self.show.script.label(step))
                .unwrap_or(StepId::MAX),
            Err(_) => StepId::MAX,
        };
        self.engine = self.engine.with_program(show.program.clone(), new_id);
        // They name steps of the old script.
        self.news = News::default();
        (self.show, self.next_lap) = (show, next_lap);
        self.relocate(self.now(), false);
        (self.news.sought, self.news.disturbed) = (true, true);
    }
}

#[cfg(test)]
mod tests;
