//! Moves among stops, scenes and chapters.

use std::ops::Range;
use std::time::{Duration, Instant};

use super::{Command, Core, Direction, Playback, Request};
use crate::base::time::Time;
use crate::language::scenario::{Body, Controls};
use crate::model::engine::{Engine, Input, Stops};

/// A press that goes back this soon after the last goes on from where that one landed. Otherwise a short
/// step would play out between two presses, and could never be passed backward.
const DOUBLE_PRESS: Duration = Duration::from_secs(1);

/// Where the last press went back to, and when.
#[derive(Clone, Copy)]
pub(super) struct Landing {
    time: Time,
    instant: Instant,
}

impl Core {
    /// The scene that is playing, counted from 0, among those of the plan.
    pub fn scene(&self) -> usize {
        self.playhead.lap().scene_at(&self.playhead.plan().scenes(), self.playhead.now())
    }

    pub fn chapter(&self) -> usize {
        let now = self.playhead.now();
        self.playhead.lap().chapters().partition_point(|&start| start <= now) - 1
    }

    /// Whether a wait that takes *next* holds the show up, with no holding sound or video playing.
    pub(super) fn only_waits(&self) -> bool {
        let mut waits = self.playhead.snapshot().waits.iter();
        waits.any(|wait| wait.holds && self.playhead.engine().takes(wait, &Input::next()))
            && self.holding_clip().is_none()
    }

    /// The span of a holding sound or video that is playing.
    pub(super) fn holding_clip(&self) -> Option<Range<Time>> {
        let (snapshot, script) = (self.playhead.snapshot(), &self.playhead.show().script);
        let playing = snapshot.playing.iter();
        let mut clips = playing.filter(|playing| matches!(script.steps[playing.step].body, Body::Clip(_)));
        let clip = clips.find(|clip| clip.holds && snapshot.at < clip.stops_at())?;
        Some(clip.start..clip.stops_at())
    }

    /// A talk's film or narration is paused behind a blank, since a remote has no other way to stop it.
    pub(super) fn set_blank(&mut self, is_blank: bool) {
        if self.asks_the_leader(Request::Command(Command::Blank(is_blank))) {
            return;
        }
        self.note_a_new_course();
        let motion = self.playhead.motion();
        let is_in_a_clip = self.holding_clip().is_some() || self.running_films().next().is_some();
        if is_blank && self.controls() == Controls::Talk && !motion.is_paused && is_in_a_clip {
            self.is_paused_by_a_blank = true;
            self.playhead.set_motion(Playback { is_paused: true, ..motion });
        } else if !is_blank && std::mem::take(&mut self.is_paused_by_a_blank) {
            self.playhead.set_motion(Playback { is_paused: false, ..motion });
        }
        self.view.is_blank = is_blank;
    }

    /// Whether a talk is blank or not running, so that *next* and *previous* only bring it back.
    pub(super) fn is_talk_suspended(&self) -> bool {
        self.controls() == Controls::Talk && (self.view.is_blank || self.playhead.motion().rate() <= 0.0)
    }

    pub(super) fn resume_talk(&mut self) {
        self.set_blank(false);
        let motion = self.playhead.motion();
        self.playhead.set_motion(Playback { is_paused: false, direction: Direction::Forward, ..motion });
    }

    /// Carries out the viewer's jump to a scene, from which there is then a way back.
    pub(super) fn jump(&mut self, command: Command) {
        let origin = self.playhead.mark();
        self.handle_command(command);
        if self.playhead.now() != origin.time {
            self.returns.add(origin);
        }
        if self.playhead.changes().has_sought {
            self.end_a_talks_pause();
        }
    }

    /// A talk plays on after a jump or an answer, because the pause was meant for what it left, and nothing on the
    /// audience's screen tells of it. Behind a blank, it waits for the blank to end.
    pub(super) fn end_a_talks_pause(&mut self) {
        let is_paused = self.controls() == Controls::Talk && self.playhead.motion().is_paused;
        if is_paused && self.view.is_blank {
            self.is_paused_by_a_blank = true;
        } else if is_paused {
            self.resume_talk();
        }
    }

    /// Gives *next* to the focused option, or else to the open waits that take it. Tells whether that is all
    /// that it may do.
    pub(super) fn end_wait(&mut self) -> bool {
        let focused = self.focused_input();
        self.press(focused.as_ref().unwrap_or(&Input::next())) || focused.is_some()
    }

    /// Brings a suspended talk back, and tells whether that is all that *next* or *previous* may do. A slide's film holds
    /// nothing up, not even when it is paused.
    fn only_resumes(&mut self) -> bool {
        if !self.is_talk_suspended() {
            return false;
        }
        let is_in_a_film = !self.view.is_blank && self.running_films().next().is_some();
        self.resume_talk();
        !is_in_a_film
    }

    pub(super) fn next(&mut self) {
        if self.only_resumes() {
            return;
        }
        if self.end_wait() || self.playhead.snapshot().waits.iter().any(|wait| wait.holds) {
            return;
        }
        let stop = self.playhead.engine().first_stop(Stops::All, self.playhead.now() + Time::TICK);
        if let Some(target) = stop.map(|stop| stop.at).or(self.playhead.lap().end().finite()) {
            self.playhead.skip_to(target);
        }
    }

    pub(super) fn previous(&mut self, landing: Option<Landing>) {
        if self.only_resumes() {
            return;
        }
        let engine = self.playhead.engine();
        let stop_by = |time: Time| engine.last_stop(Stops::All, time).map_or(Time::ZERO, |stop| stop.at);
        let from = self.counted_from(landing);
        let in_force = if from >= self.playhead.lap().end() { from } else { stop_by(from) };
        let mut target = stop_by(in_force - Time::TICK);
        while target > Time::ZERO && is_only_a_gap(engine, target) {
            target = stop_by(target - Time::TICK);
        }
        self.go_back_to(target);
    }

    pub(super) fn skim(&mut self, length: Time, landing: Option<Landing>) {
        let now = self.playhead.now();
        let target = now + length;
        if length < Time::ZERO {
            let wait =
                self.playhead.engine().last_stop(Stops::WaitStarts, self.counted_from(landing) - Time::TICK);
            return self.go_back_to(wait.map_or(target, |wait| wait.at.max(target)));
        }
        // These same arrows turn the slides, so a viewer who presses on must not pass a question with them.
        if self.controls() == Controls::Player && self.playhead.snapshot().questions().any(|wait| wait.holds)
        {
            return;
        }
        // On the plan an overdue wait ends now, and the next may begin at this same instant.
        let plan = self.playhead.plan();
        let open = &self.playhead.snapshot().waits;
        let planned = plan.engine().snapshot(now).waits;
        let begins_now =
            planned.iter().any(|wait| !open.iter().any(|old| (old.id, old.begin) == (wait.id, wait.begin)));
        let wait = plan.engine().first_stop(Stops::WaitStarts, now + Time::TICK);
        let stop = wait.map_or(target, |wait| wait.at.min(target));
        self.playhead.seek(if begins_now { now + Time::TICK } else { stop });
    }

    /// A scene that the show does not have leaves it where it is.
    pub(super) fn go_to_scene(&mut self, index: usize) {
        if let Some(scene) = self.playhead.plan().scenes().get(index) {
            self.overview = None;
            self.playhead.cut_to(self.way_to(scene.start, index == self.scene()));
        }
    }

    pub(super) fn go_to_chapter(&mut self, index: usize) {
        let start = self.playhead.plan().chapters().get(index).copied();
        self.playhead.seek(self.way_to(start.unwrap_or(Time::NEVER), index == self.chapter()));
    }

    /// On the plan, what follows an overdue wait starts now, but only a seek forward ends that wait.
    pub(super) fn way_to(&self, start: Time, is_playing: bool) -> Time {
        let is_overdue = start == self.playhead.now() && !is_playing;
        if is_overdue { start + Time::TICK } else { start }
    }

    fn counted_from(&self, landing: Option<Landing>) -> Time {
        let recent = landing.filter(|landing| self.instant - landing.instant < DOUBLE_PRESS);
        recent.map_or(self.playhead.now(), |landing| landing.time.min(self.playhead.now()))
    }

    fn go_back_to(&mut self, time: Time) {
        self.playhead.cut_to(time);
        self.landing = Some(Landing { time: self.playhead.now(), instant: self.instant });
    }
}

/// Whether something ends at this stop and a `delay` follows. Nobody means to go back to that, or to see it pictured.
pub(super) fn is_only_a_gap(engine: &Engine, stop: Time) -> bool {
    let starts_something = engine.first_stop(Stops::Starts, stop).is_some_and(|start| start.at == stop);
    let holders =
        engine.playings(stop..=stop, usize::MAX, |playing| playing.holds && playing.shown_until > stop);
    let is_held = holders.whole().is_none_or(|holders| !holders.is_empty())
        || engine.snapshot(stop).waits.iter().any(|wait| wait.holds);
    !starts_something && !is_held
}
