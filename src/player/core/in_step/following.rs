//! The part of a player that keeps in step with a leader.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::base::time::Time;
use crate::model::engine::Input;
use crate::player::core::course::{Breaks, Course, LapRecord, Progress, Request};
use crate::player::core::switching::Alternatives;
use crate::player::core::{Command, Core, Event};

/// A follower that has not found its leader by then starts by itself.
const FIRST_WAIT: Duration = Duration::from_secs(3);
/// A clock that is nearer than this to the leader's is drawn towards it. One that is further jumps.
const ADRIFT: Time = Time::millis(50);
/// For so long round the end of a lap, the news from the leader may be of the other lap.
const TURN: Time = Time::millis(150);
/// The cues since a break are given late if the news of it is younger than this.
const RECENT: Time = Time::millis(400);

#[derive(Default)]
pub struct Following {
    /// The leader's last word, and the instant from which it counts. There is none while the leader is lost.
    latest: Option<(Instant, Progress)>,
    /// These outlast a loss, so that a follower which has kept up need not jump when it rejoins.
    breaks: Option<Breaks>,
}

impl Following {
    /// Where the leader's clock stands, on the scale of `Playhead::elapsed`.
    pub fn due_at(&self, instant: Instant) -> Option<Time> {
        self.latest.map(|(then, progress)| progress.later_by(Time::between(then, instant)).elapsed())
    }
}

impl Core {
    pub(in crate::player::core) fn await_a_leader(&mut self) {
        self.following = Some(Following::default());
        self.hold_back(FIRST_WAIT);
    }

    pub fn has_a_leader(&self) -> bool {
        self.following.as_ref().is_some_and(|following| following.latest.is_some())
    }

    /// How far ahead of the clock a press must be dated to reach the sound whole.
    pub fn mixed_ahead(&self) -> Time {
        self.sound.unmixed().map_or(Time::ZERO, |unmixed| unmixed - self.playhead.elapsed())
    }

    pub fn handle_course(&mut self, course: &Course) {
        let Some(following) = &mut self.following else { return };
        let progress = course.progress.later_by(Time::between(course.instant, self.instant));
        following.latest = Some((self.instant, progress));
        let breaks = following.breaks.replace(progress.breaks);
        if breaks.is_none() {
            self.held_back_until = None;
        }
        self.view.is_blank = progress.is_blank;
        self.hold_back(progress.shown_in.to_duration());
        let is_unbroken = breaks == Some(progress.breaks) && self.keeps_up_with(&progress);
        let is_in_the_lap = self.playhead.laps() == progress.whereabouts.laps;
        if is_unbroken && is_in_the_lap && Arc::ptr_eq(self.playhead.show(), course.lap.show()) {
            // Rewinding forgets presses, and an older course would bring them back.
            if progress.whereabouts.motion.rate() >= 0.0 {
                self.playhead.take_deeds(&course.lap.deeds, progress.whereabouts.lead);
            }
            self.take_the_next_lap(course);
        } else if !is_unbroken || is_in_the_lap || !self.is_at_the_turn(&progress) {
            let is_far = self.playhead.elapsed().distance_to(progress.elapsed()) > RECENT.times(2);
            let has_sought = is_far || breaks.is_none_or(|breaks| breaks.seeks != progress.breaks.seeks);
            self.jump_to(course, &progress, has_sought);
        }
        if self.playhead.laps() == progress.whereabouts.laps {
            self.tickers.follow(&self.playhead);
            self.tickers.take_head_starts(&self.playhead.show().script, &course.tickers);
        }
    }

    /// The show plays on from where it is, and takes its own input until the leader is back.
    pub fn handle_lost_leader(&mut self) {
        let had_one = self.following.as_mut().and_then(|following| following.latest.take()).is_some();
        if had_one && self.playhead.age_at(self.instant).is_none() && !self.is_seeking {
            self.resume(self.instant);
        }
    }

    /// Tells whether there is a leader, who then has the request.
    pub(in crate::player::core) fn asks_the_leader(&mut self, request: Request) -> bool {
        if self.has_a_leader() {
            self.urgent.push_back(Event::Request(request));
        }
        self.has_a_leader()
    }

    /// The focus and the overview are this player's own, so the leader is told what they have led to.
    pub(in crate::player::core) fn pass_on(&mut self, command: Command) {
        if matches!(command, Command::Scene(_)) {
            self.overview = None;
        }
        match self.focused_input().filter(|_| matches!(command, Command::Next | Command::EndWait)) {
            Some(input) => self.asks_the_leader_to_press(&input),
            None => self.asks_the_leader(Request::Command(command)),
        };
    }

    pub(in crate::player::core) fn asks_the_leader_to_press(&mut self, input: &Input) -> bool {
        self.asks_the_leader(match input {
            Input::Key(name) => Request::Key(name.to_string()),
            Input::Pick(target) => Request::Pick(*target),
            Input::Stray => Request::Somebody,
        })
    }

    fn keeps_up_with(&self, progress: &Progress) -> bool {
        let (playhead, motion) = (&self.playhead, progress.whereabouts.motion);
        let is_near =
            playhead.elapsed().distance_to(progress.elapsed()) <= ADRIFT.scaled(motion.rate().abs());
        let has_ended_too = playhead.has_run_out() && progress.elapsed() >= playhead.elapsed();
        playhead.motion() == motion && (is_near || has_ended_too)
    }

    fn is_at_the_turn(&self, progress: &Progress) -> bool {
        let later_start = progress.whereabouts.earlier_laps.max(self.playhead.whereabouts().earlier_laps);
        progress.elapsed().distance_to(later_start) < TURN.scaled(progress.whereabouts.motion.speed)
    }

    fn take_the_next_lap(&mut self, course: &Course) {
        let is_known = match (self.playhead.next_lap(), &course.next_lap) {
            (Some(own), Some(theirs)) => {
                Arc::ptr_eq(own.show(), theirs.show()) && own.with_deeds(&theirs.deeds).is_none()
            }
            (own, theirs) => own.is_none() && theirs.is_none(),
        };
        if !is_known {
            let next_lap = course.next_lap.as_ref().map(LapRecord::lap);
            next_lap.iter().for_each(|lap| self.sound.follow_the_next_lap(lap));
            self.playhead.set_next_lap(next_lap);
            self.alternatives = alternatives_of(course);
        }
    }

    fn jump_to(&mut self, course: &Course, progress: &Progress, has_sought: bool) {
        let is_another_show = !Arc::ptr_eq(self.playhead.show(), course.lap.show());
        self.playhead.set_next_lap(course.next_lap.as_ref().map(LapRecord::lap));
        self.playhead.go_to(&course.lap, progress.whereabouts, has_sought);
        self.playhead.catch_up(progress.moved(), !has_sought || progress.age < Some(RECENT));
        self.alternatives = alternatives_of(course);
        if is_another_show {
            self.forget_the_last_show();
        }
        self.follow_changes();
        match progress.age {
            Some(age) if age < Time::ZERO => {
                self.sound.start_at(&mut self.playhead, self.instant + (Time::ZERO - age).to_duration())
            }
            // The sound joins in as soon as it can, and the clock does not wait for it.
            Some(_) => self.playhead.release(self.instant),
            None => {}
        }
    }
}

fn alternatives_of(course: &Course) -> Alternatives {
    let mut alternatives = Alternatives::of(&course.lap.variants);
    course.next_lap.iter().for_each(|next| alternatives.set_next(course.lap.show(), &next.variants));
    alternatives
}
