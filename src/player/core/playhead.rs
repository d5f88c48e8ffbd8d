//! Where the show is, and how it moves.

use std::cell::{LazyCell, OnceCell};
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;
use std::time::Instant;

use super::Direction;
use crate::base::time::Time;
use crate::model::engine::{Cause, Crossfading, Engine, Input, Playing, Snapshot};
use crate::model::net::StepId;
use crate::review::rehearsal::{Run, Stopwatch};
use crate::show::{Playthrough, Renumbering, Score, Scores, Show};

pub const SPEEDS: RangeInclusive<f64> = 0.25..=16.0;
const EFFORT: usize = 1_000_000;

/// A step that has started.
pub struct Cue {
    /// By the time that it is read, another lap or an edit may have brought another show.
    pub show: Arc<Show>,
    pub playing: Playing,
    /// The score as the step starts.
    pub score: Score,
    pub due: Instant,
}

/// An option that the viewer has taken.
pub struct Answered {
    pub show: Arc<Show>,
    pub question: StepId,
    pub branch: usize,
    /// The score as the question was asked.
    pub score: Score,
}

/// What has happened since the last were taken.
#[derive(Default)]
pub struct Changes {
    pub cues: Vec<Cue>,
    pub answers: Vec<Answered>,
    /// Some steps came too thick and fast to be listed.
    pub has_missed_steps: bool,
    pub has_begun_a_lap: bool,
    /// The rehearsal of each lap that has ended.
    pub rehearsals: Vec<Run>,
    pub has_sought: bool,
    /// The clock has jumped or changed its rate, so sound must start afresh.
    pub is_disturbed: bool,
    pub has_pressed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Motion {
    pub is_paused: bool,
    pub speed: f64,
    pub direction: Direction,
}

/// A lap and a time in it, to come back to.
#[derive(Clone)]
pub struct Mark {
    pub lap: Playthrough,
    pub time: Time,
}

pub struct Playhead {
    lap: Playthrough,
    /// Each lap begins as this one, if the show loops.
    next_lap: Option<Playthrough>,
    laps: u64,
    earlier_laps: Time,
    position: Time,
    /// A press is dated just ahead of the clock, where sound is not mixed yet. The picture goes there at once.
    lead: Time,
    /// When `position` was, or will be, true. There is no such instant while the clock is held.
    as_of: Option<Instant>,
    motion: Motion,
    /// Rewinding stops at the start of this span, and the motion is normal again after a pause, or once the show has left it.
    shuttle_span: Option<Range<Time>>,
    /// Cues up to here have been given.
    cued: Time,
    /// The stopwatch has been told of the time up to here.
    timed: Time,
    stopwatch: Option<Stopwatch>,
    pub tells_answers: bool,
    /// A crossfade that begins here is left out.
    cut_at: Option<Time>,
    /// The engine is asked once, however many look before anything moves.
    snapshot: OnceCell<Snapshot>,
    changes: Changes,
}

impl Motion {
    pub const NORMAL: Motion = Motion { is_paused: false, speed: 1.0, direction: Direction::Forward };

    /// The rate is 0 when paused, and negative backward.
    pub fn rate(self) -> f64 {
        match self.direction {
            _ if self.is_paused => 0.0,
            Direction::Forward => self.speed,
            Direction::Backward => -self.speed,
        }
    }
}

impl Playhead {
    /// It stands at the start, with its clock held.
    pub fn new(lap: Playthrough, next_lap: Option<Playthrough>, stopwatch: Option<Stopwatch>) -> Playhead {
        Playhead {
            lap,
            next_lap,
            laps: 0,
            earlier_laps: Time::ZERO,
            position: Time::ZERO,
            lead: Time::ZERO,
            as_of: None,
            motion: Motion::NORMAL,
            shuttle_span: None,
            cued: Time::ZERO - Time::TICK,
            timed: Time::ZERO,
            stopwatch,
            tells_answers: false,
            cut_at: None,
            snapshot: OnceCell::new(),
            changes: Changes { has_sought: true, is_disturbed: true, ..Changes::default() },
        }
    }

    pub fn lap(&self) -> &Playthrough {
        &self.lap
    }

    pub fn next_lap(&self) -> Option<&Playthrough> {
        self.next_lap.as_ref()
    }

    pub fn set_next_lap(&mut self, lap: Playthrough) {
        self.next_lap = Some(lap);
    }

    /// How many laps have ended.
    pub fn laps(&self) -> u64 {
        self.laps
    }

    pub fn show(&self) -> &Arc<Show> {
        self.lap.show()
    }

    pub fn engine(&self) -> &Engine {
        self.lap.engine()
    }

    /// The whole lap as it will go if every wait from here on ends as planned.
    pub fn plan(&self) -> Playthrough {
        self.lap.plan_from(self.now())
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

    pub fn snapshot(&self) -> &Snapshot {
        self.snapshot.get_or_init(|| {
            let mut snapshot = self.engine().snapshot(self.now());
            snapshot.crossfades.retain(|crossfade| !self.is_cut(crossfade));
            snapshot
        })
    }

    /// A seek past an overdue wait lands a tick after the start that it was for.
    fn is_cut(&self, crossfade: &Crossfading) -> bool {
        self.cut_at.is_some_and(|at| (at - Time::TICK..=at).contains(&crossfade.fade.start))
    }

    pub fn motion(&self) -> Motion {
        self.motion
    }

    pub fn mark(&self) -> Mark {
        Mark { lap: self.lap.clone(), time: self.now() }
    }

    pub fn changes(&self) -> &Changes {
        &self.changes
    }

    pub fn take_changes(&mut self) -> Changes {
        std::mem::take(&mut self.changes)
    }

    pub fn is_at_end(&self) -> bool {
        self.position >= self.lap.end()
    }

    /// Whether the show has run to its end, and does not loop.
    pub fn has_run_out(&self) -> bool {
        self.motion.rate() > 0.0 && self.as_of.is_some() && self.next_lap.is_none() && self.is_at_end()
    }

    pub fn is_running_at(&self, instant: Instant) -> bool {
        self.as_of.is_some_and(|as_of| as_of <= instant)
    }

    /// Stops the clock, for a picture or for sound to catch up.
    pub fn hold(&mut self) {
        self.as_of = None;
    }

    /// Stops the clock, and has the sound start afresh.
    pub fn interrupt(&mut self) {
        self.hold();
        self.changes.is_disturbed = true;
    }

    /// The clock runs from where it stands, from `instant` on.
    pub fn release(&mut self, instant: Instant) {
        self.as_of = Some(instant);
    }

    /// When the clock will reach `time`, if it is running forward.
    pub fn instant_of(&self, time: Time) -> Option<Instant> {
        if self.motion.rate() <= 0.0 || self.has_run_out() {
            return None;
        }
        let wait = (time.finite()? - self.position).scaled(1.0 / self.motion.speed);
        self.as_of?.checked_add(wait.to_duration())
    }

    /// When cues are next due, or the lap ends.
    pub fn next_change(&self) -> Time {
        if self.cued < self.now() { self.now() } else { self.snapshot().next_change.min(self.lap.end()) }
    }

    /// Runs the clock to `instant`. It is drawn towards `heard`, the sound's own count of `elapsed`, gently
    /// enough that the picture never jumps.
    pub fn advance(&mut self, instant: Instant, heard: Option<Time>) {
        const GREATEST_PULL: f64 = 0.1;
        let Some(as_of) = self.as_of.filter(|&as_of| as_of <= instant) else { return };
        self.as_of = Some(instant);
        let step = Time::from(instant - as_of).scaled(self.motion.speed);
        if self.motion.rate() < 0.0 {
            let earliest =
                self.shuttle_span.as_ref().map_or(Time::ZERO, |span| span.start.min(self.position));
            self.step_to((self.position - step).max(earliest));
            if self.position == earliest {
                self.set_motion(Motion { is_paused: true, ..Motion::NORMAL });
            }
        } else if self.motion.rate() > 0.0 {
            let (slowest, fastest) = (step.scaled(1.0 - GREATEST_PULL), step.scaled(1.0 + GREATEST_PULL));
            self.position += heard.map_or(step, |heard| (heard - self.elapsed()).clamp(slowest, fastest));
            self.snapshot.take();
            self.give_cues(instant);
            if self.shuttle_span.as_ref().is_some_and(|span| self.position >= span.end) {
                self.end_the_shuttle();
            }
            self.pass_the_end();
            self.give_cues(instant);
        }
    }

    pub fn set_motion(&mut self, motion: Motion) {
        let before = self.motion.rate();
        self.motion = Motion { speed: motion.speed.clamp(*SPEEDS.start(), *SPEEDS.end()), ..motion };
        // A speaker who pauses a rewind has found the place, and expects to play on from there.
        if motion.is_paused && self.shuttle_span.is_some() {
            self.motion = Motion { is_paused: true, ..Motion::NORMAL };
        }
        if self.motion.rate() != before {
            self.position = self.now();
            self.changes.is_disturbed = true;
        }
        if (self.motion.speed, self.motion.direction) == (1.0, Direction::Forward) {
            self.shuttle_span = None;
        }
    }

    /// Has the present speed and direction last only within `span`.
    pub fn confine_the_shuttle(&mut self, span: Range<Time>) {
        self.shuttle_span = (self.motion != Motion::NORMAL).then_some(span);
    }

    fn end_the_shuttle(&mut self) {
        if self.shuttle_span.is_some() {
            self.set_motion(Motion { is_paused: self.motion.is_paused, ..Motion::NORMAL });
        }
    }

    /// Forward, the waits on the way end as planned. Past either end, it stops at that end.
    pub fn seek(&mut self, to: Time) {
        let to = to.clamp(Time::ZERO, Time::NEVER - Time::TICK);
        self.time_what_was_played();
        self.lap.seek(self.now(), to);
        self.land(to);
        self.note_a_seek();
    }

    /// Seeks, and shows what starts there at once. Its crossfade would flash a slide that nobody asked for.
    pub fn cut_to(&mut self, to: Time) {
        self.seek(to);
        self.cut_at = Some(to);
    }

    /// Seeks as if from an earlier state, so that the seeks since then have forgotten and planned nothing.
    pub fn seek_from(&mut self, mark: &Mark, to: Time) {
        self.time_what_was_played();
        self.lap = mark.lap.clone();
        self.land(mark.time);
        self.seek(to);
    }

    /// Goes forward as playing would, so that no wait ends but by its timeout. The end of a lap starts the next.
    pub fn skip_to(&mut self, to: Time) {
        self.step_to(to);
        self.pass_the_end();
        self.cut_if_paused();
        self.note_a_seek();
    }

    /// Moves a short way as playing or rewinding would, which is no seek to those who listen.
    pub fn step_to(&mut self, to: Time) {
        let to = to.max(Time::ZERO);
        self.time_what_was_played();
        if to < self.now() {
            self.lap.seek(self.now(), to);
        }
        self.land(to);
    }

    /// Tells whether the press ended a wait or took an exit. `unmixed`, on the scale of `elapsed`, is where it still reaches the
    /// sound whole; it is dated there unless it would then reach other waits.
    pub fn press(&mut self, input: &Input, unmixed: Option<Time>) -> bool {
        let reached_at = |at| {
            let responses = self.engine().responses_to(at, input);
            responses.into_iter().map(|response| (response.wait, response.begin)).collect::<Vec<_>>()
        };
        let soonest = self.now() + Time::TICK;
        let reached = reached_at(soonest);
        if reached.is_empty() {
            return false;
        }
        let ahead = unmixed.map_or(soonest, |unmixed| soonest.max(unmixed - self.earlier_laps));
        let can_wait = ahead == soonest || reached_at(ahead) == reached;
        self.lead = if can_wait { ahead } else { soonest };
        self.lap.press(self.lead, input);
        self.snapshot.take();
        self.changes.has_pressed = true;
        let ends_the_lap = self.lap.end() <= self.lead;
        self.changes.is_disturbed |= ends_the_lap || !can_wait;
        if ends_the_lap || self.motion.rate() <= 0.0 {
            self.position = self.lead;
        }
        self.end_the_shuttle();
        self.pass_the_end();
        self.cut_if_paused();
        true
    }

    /// Starts the count of `idle` again. `unmixed` is as for a press.
    pub fn note_somebody(&mut self, unmixed: Option<Time>) {
        let (now, next_change) = (self.now(), self.next_change());
        if self.lap.note_somebody(now + Time::TICK) {
            self.snapshot.take();
            self.changes.has_pressed = true;
            // The sound may already have been mixed with the cut in it.
            let is_mixed = unmixed.is_some_and(|unmixed| next_change < unmixed - self.earlier_laps);
            self.changes.is_disturbed |= is_mixed && self.next_change() != next_change;
        }
    }

    /// Leaves this lap where it is, for the start of another show.
    pub fn start_over(&mut self, lap: Playthrough, next_lap: Option<Playthrough>) {
        self.finish_rehearsal();
        self.laps += 1;
        self.earlier_laps += self.position;
        self.lap = lap;
        self.next_lap = next_lap;
        self.land(Time::ZERO);
        self.note_a_seek();
    }

    /// A transition that stood still at its start would keep the old picture up.
    fn cut_if_paused(&mut self) {
        if self.motion.is_paused {
            self.cut_at = Some(self.now());
            self.snapshot.take();
        }
    }

    /// Goes on with an edited show, from the same place.
    pub fn replace(&mut self, fresh: Playthrough, next_lap: Option<Playthrough>) {
        self.time_what_was_played();
        let renumbering = Renumbering::between(&self.show().script, &fresh.show().script);
        let (lap, time) = self.lap.carry_over(self.now(), &fresh, &renumbering);
        if let Some(stopwatch) = &mut self.stopwatch {
            stopwatch.note_an_edit(&renumbering);
        }
        self.lap = lap;
        self.next_lap = next_lap;
        self.changes.cues.clear();
        self.land(time);
        self.note_a_seek();
    }

    /// Has the rehearsal forget how long the open waits have taken so far.
    pub fn restart_the_open_waits(&mut self) {
        self.time_what_was_played();
        let now = self.now();
        if let Some(stopwatch) = &mut self.stopwatch {
            stopwatch.restart_the_open_waits(self.lap.engine(), now);
        }
    }

    /// Ends the rehearsal of this lap, if one is being timed.
    pub fn finish_rehearsal(&mut self) {
        self.time_what_was_played();
        let now = self.now();
        if let Some(stopwatch) = &mut self.stopwatch {
            self.changes.rehearsals.push(stopwatch.take_run(&self.lap, now));
            self.changes.has_missed_steps |= stopwatch.has_missed_some;
        }
    }

    fn land(&mut self, at: Time) {
        self.position = at.min(self.lap.end());
        self.lead = Time::ZERO;
        self.cued = self.position - Time::TICK;
        self.timed = self.position;
        self.cut_at = None;
        self.snapshot.take();
        if let Some(stopwatch) = &mut self.stopwatch {
            stopwatch.note_a_seek();
        }
    }

    fn note_a_seek(&mut self) {
        self.end_the_shuttle();
        self.changes.has_sought = true;
        self.changes.is_disturbed = true;
    }

    fn pass_the_end(&mut self) {
        let end = self.lap.end();
        self.time_what_was_played();
        let Some(fresh) = self.next_lap.as_ref().filter(|_| self.position >= end).cloned() else {
            self.position = self.position.min(end);
            return;
        };
        self.finish_rehearsal();
        // What is left over is carried into the new lap, so laps do not drift.
        let left_over = self.position - end;
        let missed = left_over.count_of(fresh.end());
        let missed_time = fresh.end().times(missed);
        self.laps += 1 + missed;
        self.earlier_laps += end + missed_time;
        self.lap = fresh;
        self.land(Time::ZERO);
        self.position = left_over - missed_time;
        self.changes.has_begun_a_lap = true;
    }

    fn time_what_was_played(&mut self) {
        let played = self.timed..self.now();
        self.timed = played.end;
        if self.tells_answers && !played.is_empty() {
            self.tell_answers(&played);
        }
        if let Some(stopwatch) = self.stopwatch.as_mut().filter(|_| !played.is_empty()) {
            stopwatch.add(self.lap.engine(), played);
        }
    }

    fn tell_answers(&mut self, played: &Range<Time>) {
        let mut waits = self.engine().waits(played.start..=played.end, EFFORT).items;
        waits.retain(|wait| wait.id.is_question() && wait.end <= played.end);
        waits.sort_by_key(|wait| wait.end);
        for wait in waits {
            if let Some(ending) = wait.ending.filter(|ending| ending.by == Cause::Press) {
                self.changes.answers.push(Answered {
                    show: self.show().clone(),
                    question: wait.id.step,
                    branch: ending.branch,
                    score: Score::at(&self.lap, wait.begin),
                });
            }
        }
    }

    fn give_cues(&mut self, instant: Instant) {
        let (from, to) = (self.cued + Time::TICK, self.now());
        if from > to {
            return;
        }
        let mut started = self.engine().playings(from..=to, EFFORT, |playing| playing.start >= from);
        self.changes.has_missed_steps |= !started.is_complete;
        started.items.sort_by_key(|playing| (playing.start, playing.step));
        let scores = LazyCell::new(|| Scores::until(&self.lap, to));
        for playing in started.items {
            let late = (self.position - playing.start).scaled(1.0 / self.motion.speed).to_duration();
            let due = instant.checked_sub(late).unwrap_or(instant);
            let score = scores.at(playing.start);
            self.changes.cues.push(Cue { show: self.lap.show().clone(), playing, score, due });
        }
        self.cued = to;
    }
}
