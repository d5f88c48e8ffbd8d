//! Moves among stops, scenes and chapters.

use std::time::{Duration, Instant};

use super::{Core, Direction, Motion};
use crate::base::time::Time;
use crate::language::scenario::{Body, Controls};
use crate::model::engine::{Input, Stops};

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
        let (snapshot, script) = (self.playhead.snapshot(), &self.playhead.show().script);
        let waits = snapshot
            .waits
            .iter()
            .any(|wait| wait.holds && self.playhead.engine().takes(wait, &Input::next()));
        let mut clips = snapshot
            .playing
            .iter()
            .filter(|playing| matches!(script.steps[playing.step].body, Body::Clip(_)));
        waits && !clips.any(|clip| clip.holds && snapshot.at < clip.stops_at())
    }

    /// Whether a talk is blank or not running, so that *next* and *previous* only bring it back.
    pub(super) fn is_talk_suspended(&self) -> bool {
        self.controls() == Controls::Talk && (self.view.is_blank || self.playhead.motion().rate() <= 0.0)
    }

    pub(super) fn resume_talk(&mut self) {
        self.view.is_blank = false;
        self.playhead.set_motion(Motion {
            is_paused: false,
            direction: Direction::Forward,
            ..self.playhead.motion()
        });
    }

    /// Gives *next* to the focused option, or else to the open waits that take it. Tells whether that is all
    /// that it may do.
    pub(super) fn end_wait(&mut self) -> bool {
        match self.focused() {
            Some(target) => {
                self.press(&Input::Pick { question: target.question, branch: target.branch });
                true
            }
            None => self.press(&Input::next()),
        }
    }

    pub(super) fn next(&mut self) {
        if self.is_talk_suspended() {
            return self.resume_talk();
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
        if self.is_talk_suspended() {
            return self.resume_talk();
        }
        let engine = self.playhead.engine();
        let stop_by = |time: Time| engine.last_stop(Stops::All, time).map_or(Time::ZERO, |stop| stop.at);
        let from = self.counted_from(landing);
        let in_force = if from >= self.playhead.lap().end() { from } else { stop_by(from) };
        let mut target = stop_by(in_force - Time::TICK);
        while target > Time::ZERO && self.is_only_a_gap(target) {
            target = stop_by(target - Time::TICK);
        }
        self.go_back_to(target);
    }

    /// Whether something ends at this stop and a `delay` follows. Nobody means to go back to that.
    fn is_only_a_gap(&self, stop: Time) -> bool {
        let engine = self.playhead.engine();
        let snapshot = engine.snapshot(stop);
        let starts_something = engine.first_stop(Stops::Starts, stop).is_some_and(|start| start.at == stop);
        let is_held = snapshot.playing.iter().any(|playing| playing.holds)
            || snapshot.waits.iter().any(|wait| wait.holds);
        !starts_something && !is_held
    }

    pub(super) fn skim(&mut self, length: Time, landing: Option<Landing>) {
        let now = self.playhead.now();
        let target = now + length;
        if length < Time::ZERO {
            let wait =
                self.playhead.engine().last_stop(Stops::WaitStarts, self.counted_from(landing) - Time::TICK);
            return self.go_back_to(wait.map_or(target, |wait| wait.at.max(target)));
        }
        // On the plan an overdue wait ends now, and the next may begin at this same instant.
        let plan = self.playhead.plan();
        let open = &self.playhead.snapshot().waits;
        let planned = plan.engine().snapshot(now).waits;
        let begins_now =
            planned.iter().any(|wait| !open.iter().any(|old| (old.id, old.begin) == (wait.id, wait.begin)));
        let wait = plan.engine().first_stop(Stops::WaitStarts, now + Time::TICK);
        self.playhead.seek(if begins_now {
            now + Time::TICK
        } else {
            wait.map_or(target, |wait| wait.at.min(target))
        });
    }

    /// A scene that the show does not have leaves it where it is.
    pub(super) fn go_to_scene(&mut self, index: usize) {
        if let Some(scene) = self.playhead.plan().scenes().get(index) {
            self.go_to_planned(scene.start, index == self.scene());
        }
    }

    pub(super) fn go_to_chapter(&mut self, index: usize) {
        let start = self.playhead.plan().chapters().get(index).copied();
        self.go_to_planned(start.unwrap_or(Time::NEVER), index == self.chapter());
    }

    /// On the plan, what follows an overdue wait starts now, but only a seek forward ends that wait.
    fn go_to_planned(&mut self, start: Time, is_playing: bool) {
        let is_overdue = start == self.playhead.now() && !is_playing;
        self.playhead.seek(if is_overdue { start + Time::TICK } else { start });
    }

    fn counted_from(&self, landing: Option<Landing>) -> Time {
        let recent = landing.filter(|landing| self.instant - landing.instant < DOUBLE_PRESS);
        recent.map_or(self.playhead.now(), |landing| landing.time.min(self.playhead.now()))
    }

    fn go_back_to(&mut self, time: Time) {
        self.playhead.seek(time);
        self.landing = Some(Landing { time: self.playhead.now(), instant: self.instant });
    }
}
