//! Where the show is, and how it moves.

mod in_step;

use std::cell::OnceCell;
use std::ops::Range;
use std::sync::Arc;
use std::time::Instant;

use super::Event;
use super::play_log::PlayLog;
use super::send_log::Passage;
use super::transport::{Playback, Transport};
use crate::base::settings::Assignment;
use crate::base::time::Time;
use crate::model::engine::{Crossfading, Engine, Input, Snapshot};
use crate::render::picture::buttons::Replay;
use crate::show::{Playthrough, Renumbering, Show};

/// What has happened to the playhead since its changes were last taken.
#[derive(Default)]
pub struct Changes {
    pub has_begun_a_lap: bool,
    pub has_sought: bool,
    /// The clock has jumped or changed its rate, so sound must start afresh.
    pub is_disturbed: bool,
    pub has_pressed: bool,
}

/// A lap and a time in it, to come back to.
#[derive(Clone)]
pub struct SavedPlace {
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
    transport: Transport,
    log: PlayLog,
    /// A crossfade that begins here is left out.
    cut_at: Option<Time>,
    /// The engine is asked once, however many look before anything moves.
    snapshot: OnceCell<Snapshot>,
    changes: Changes,
}

impl Playhead {
    /// The playhead stands at the start, with its clock held.
    pub fn new(lap: Playthrough, next_lap: Option<Playthrough>, log: PlayLog) -> Playhead {
        Playhead {
            lap,
            next_lap,
            laps: 0,
            earlier_laps: Time::ZERO,
            position: Time::ZERO,
            lead: Time::ZERO,
            as_of: None,
            transport: Transport::NORMAL,
            log,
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

    pub fn set_next_lap(&mut self, lap: Option<Playthrough>) {
        self.next_lap = lap;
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

    pub fn motion(&self) -> Playback {
        self.transport.motion()
    }

    pub fn mark(&self) -> SavedPlace {
        SavedPlace { lap: self.lap.clone(), time: self.now() }
    }

    pub fn changes(&self) -> &Changes {
        &self.changes
    }

    pub fn take_changes(&mut self) -> Changes {
        std::mem::take(&mut self.changes)
    }

    pub fn take_events(&mut self) -> impl Iterator<Item = Event> + use<> {
        self.log.take_events()
    }

    /// How it has moved among the steps that send. The present time counts once its picture is on the screen.
    pub fn take_passages(&mut self, is_shown: bool) -> Vec<Passage> {
        if is_shown {
            let end = self.now() + Time::TICK;
            self.log.sends.log_before(&self.lap, end);
        }
        self.log.sends.take()
    }

    pub fn is_at_end(&self) -> bool {
        self.position >= self.lap.end()
    }

    /// Whether the show has run to its end, and does not loop.
    pub fn has_run_out(&self) -> bool {
        self.motion().rate() > 0.0 && self.as_of.is_some() && self.next_lap.is_none() && self.is_at_end()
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
        if self.motion().rate() <= 0.0 || self.has_run_out() {
            return None;
        }
        let wait = (time.finite()? - self.position).scaled(1.0 / self.motion().speed);
        self.as_of?.checked_add(wait.to_duration())
    }

    /// When cues are next due, or the lap ends.
    pub fn next_change(&self) -> Time {
        if self.log.owes_cues(self.now()) {
            self.now()
        } else {
            self.snapshot().next_change.min(self.lap.end()).min(self.next_change_of_settings())
        }
    }

    /// Runs the clock to `instant`. The clock is drawn towards `heard`, the sound's own count of `elapsed`, gently
    /// enough that the picture never jumps.
    pub fn advance(&mut self, instant: Instant, heard: Option<Time>) {
        const GREATEST_PULL: f64 = 0.1;
        let Some(as_of) = self.as_of.filter(|&as_of| as_of <= instant) else { return };
        self.as_of = Some(instant);
        let step = Time::from(instant - as_of).scaled(self.motion().speed);
        if self.motion().rate() < 0.0 {
            let earliest =
                self.transport.shuttle_span().map_or(Time::ZERO, |span| span.start.min(self.position));
            self.step_to((self.position - step).max(earliest));
            if self.position == earliest {
                self.set_motion(Playback { is_paused: true, ..Playback::NORMAL });
            }
        } else if self.motion().rate() > 0.0 {
            let (slowest, fastest) = (step.scaled(1.0 - GREATEST_PULL), step.scaled(1.0 + GREATEST_PULL));
            self.position += heard.map_or(step, |heard| (heard - self.elapsed()).clamp(slowest, fastest));
            self.position = self.position.min(self.next_change_of_settings());
            self.snapshot.take();
            self.give_cues(instant);
            if self.transport.shuttle_span().is_some_and(|span| self.position >= span.end) {
                self.end_the_shuttle();
            }
            self.pass_the_end();
            self.give_cues(instant);
        }
    }

    pub fn set_motion(&mut self, motion: Playback) {
        let before = self.motion().rate();
        self.transport.set(motion);
        if self.motion().rate() != before {
            self.position = self.now();
            self.changes.is_disturbed = true;
        }
    }

    /// Has the present speed and direction last only within `span`.
    pub fn confine_the_shuttle(&mut self, span: Range<Time>) {
        self.transport.confine(span);
    }

    fn end_the_shuttle(&mut self) {
        if self.transport.shuttle_span().is_some() {
            self.set_motion(Playback { is_paused: self.motion().is_paused, ..Playback::NORMAL });
        }
    }

    /// A seek forward ends the waits on its way as planned. A seek past either end stops at that end.
    pub fn seek(&mut self, to: Time) {
        let to = to.clamp(Time::ZERO, Time::NEVER - Time::TICK);
        self.log.log_until(&self.lap, self.now());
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
    pub fn seek_from(&mut self, mark: &SavedPlace, to: Time) {
        self.log.log_until(&self.lap, self.now());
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
        self.log.log_until(&self.lap, self.now());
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
        let values = self.lap.values_set_by(self.lead, input);
        self.lap.changes.splice(0..0, values.into_iter().map(|value| (self.lead, value)));
        self.lap.press(self.lead, input);
        self.snapshot.take();
        self.changes.has_pressed = true;
        let ends_the_lap = self.lap.end() <= self.lead;
        self.changes.is_disturbed |= ends_the_lap || !can_wait;
        if ends_the_lap || self.motion().rate() <= 0.0 {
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
        self.finish_the_run();
        self.laps += 1;
        self.earlier_laps += self.position;
        self.lap = lap;
        self.next_lap = next_lap;
        self.land(Time::ZERO);
        self.note_a_seek();
    }

    /// A transition that stood still at its start would keep the old picture up.
    fn cut_if_paused(&mut self) {
        if self.motion().is_paused {
            self.cut_at = Some(self.now());
            self.snapshot.take();
        }
    }

    /// Goes on with an edited show, from the same place.
    pub fn replace(&mut self, fresh: Playthrough, next_lap: Option<Playthrough>) {
        self.log.log_until(&self.lap, self.now());
        let renumbering = Renumbering::between(&self.show().script, &fresh.show().script);
        let (lap, time) = self.lap.carry_over(self.now(), &fresh, &renumbering);
        self.log.note_an_edit(&renumbering);
        self.lap = lap;
        self.next_lap = next_lap;
        self.land(time);
        self.note_a_seek();
    }

    /// The values that settings are to take now, and the time for which they were given.
    pub fn due_changes(&self) -> Option<(Time, Vec<Assignment>)> {
        let at = Some(self.next_change_of_settings()).filter(|&at| at <= self.now())?;
        let due = self.lap.changes.iter().take_while(|&&(time, _)| time == at);
        Some((at, due.map(|&(_, value)| value).collect()))
    }

    /// The clock stops there until the change is made.
    fn next_change_of_settings(&self) -> Time {
        self.lap.changes.first().map_or(Time::NEVER, |&(at, _)| at)
    }

    /// Forgets the changes of settings that are to come, and the presses that were given for after `time`.
    pub fn forget_what_follows(&mut self, time: Time) {
        self.lap.forget_what_follows(time.max(self.now() + Time::TICK));
        self.snapshot.take();
    }

    /// Goes on from the same place in the show for another combination of settings.
    pub fn switch_to(&mut self, show: &Arc<Show>) {
        self.log.log_until(&self.lap, self.now());
        let renumbering = Renumbering::between_combinations(&self.show().script, &show.script);
        let (mut lap, time) = self.lap.switch_to(self.now(), show, &renumbering);
        lap.note_somebody(time);
        self.log.note_a_switch(self.lap.show(), show);
        self.log.note_an_edit(&renumbering);
        self.lap = lap;
        self.land(time);
        self.note_a_seek();
    }

    /// Takes the presses that are given for the rest of the lap, once a change of settings is made.
    pub fn go_on_with(&mut self, Replay { presses, changes, .. }: Replay) {
        self.changes.has_pressed |= !presses.is_empty();
        presses.into_iter().for_each(|(at, input)| self.lap.replay(at, input));
        self.lap.changes = changes;
        self.snapshot.take();
        self.pass_the_end();
    }

    /// Has the rehearsal forget how long the open waits have taken so far.
    pub fn restart_the_open_waits(&mut self) {
        self.log.restart_the_open_waits(&self.lap, self.now());
    }

    /// Hands in this lap's answers, and ends its rehearsal if one is being timed.
    pub fn finish_the_run(&mut self) {
        self.log.finish_the_run(&self.lap, self.now());
    }

    fn land(&mut self, at: Time) {
        self.position = at.min(self.lap.end());
        self.lead = Time::ZERO;
        self.log.note_a_jump(self.position);
        self.cut_at = None;
        self.snapshot.take();
    }

    fn note_a_seek(&mut self) {
        self.end_the_shuttle();
        self.changes.has_sought = true;
        self.changes.is_disturbed = true;
    }

    fn pass_the_end(&mut self) {
        let end = self.lap.end();
        self.log.log_until(&self.lap, self.now());
        let is_over = self.position >= end && self.next_change_of_settings() > end;
        let Some(fresh) = self.next_lap.as_ref().filter(|_| is_over).cloned() else {
            self.position = self.position.min(end);
            return;
        };
        self.finish_the_run();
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

    fn give_cues(&mut self, instant: Instant) {
        let (position, speed) = (self.position, self.motion().speed);
        let late = |time: Time| (position - time).scaled(1.0 / speed).to_duration();
        self.log.cue_until(&self.lap, self.now(), |time| instant.checked_sub(late(time)).unwrap_or(instant));
    }
}
