//! Keeps the viewer's place when a setting changes.
//!
//! The two shows have the same steps, but their sounds and videos may differ in length. So each press is made again in
//! the new show, as long after its wait's beginning as before, and the place is counted from the start of its scene.

use std::sync::Arc;

use super::edit::CarryOver;
use super::likeness::written_steps;
use super::{Playthrough, Renumbering, Show};
use crate::base::effort;
use crate::base::time::Time;
use crate::language::scenario::{Body, Script};
use crate::model::engine::{Playing, Response, Wait};
use crate::model::net::StepId;

impl Renumbering {
    /// Matches the steps of one scenario with two combinations of settings.
    pub fn between_combinations(old: &Script, new: &Script) -> Renumbering {
        Renumbering(written_steps(old).zip(written_steps(new)).collect())
    }
}

/// A scene that starts again, since a sound or a video in it has another length.
struct Restart {
    at: Time,
    /// Something outside the scene is playing, such as music, which should not go back with it.
    has_a_background: bool,
}

impl Playthrough {
    /// The place where this lap is at `now`, in a lap of `show`.
    pub fn switch_to(&self, now: Time, show: &Arc<Show>, renumbering: &Renumbering) -> (Playthrough, Time) {
        if let Some(lap) = self.moved_to(show, renumbering) {
            return (lap, now);
        }
        let restart = self.restart(now, show, renumbering);
        let place = restart.as_ref().map_or(now, |restart| restart.at);
        let fresh = Playthrough { has_a_viewer: self.has_a_viewer, ..Playthrough::new(show, &[]) };
        let mut carried =
            CarryOver { old: self, old_now: Time::ZERO, renumbering, lap: fresh, now: Time::ZERO };
        for response in self.engine.responses_until(place) {
            // The press that led to the scene can be made later instead, and then the clock need not go back.
            let is_put_off =
                response.at == place && restart.as_ref().is_some_and(|restart| restart.has_a_background);
            carried.press_again(response, if is_put_off { now } else { response.at });
        }
        carried.go_to(place);
        (carried.lap, carried.now)
    }

    fn restart(&self, now: Time, show: &Show, renumbering: &Renumbering) -> Option<Restart> {
        let script = &self.show.script;
        let scenes = self.engine.landmarks(now..=now, effort::SCENE).or_part("an outer scene will do");
        let (scene, span) =
            scenes.into_iter().filter(|(_, span)| span.contains(&now)).max_by_key(|(step, _)| *step)?;
        let (snapshot, extent) = (self.engine.snapshot(now), &script.steps[scene].extent);
        // A question starts afresh each time that it is asked.
        let asked_at = snapshot.questions().find(|wait| wait.id.step == scene).map(|wait| wait.begin);
        let at = asked_at.unwrap_or(span.start);
        let is_inside = |playing: &Playing| extent.contains(&playing.step) && playing.start >= at;
        let changes_its_length = |playing: &Playing| {
            let step = script.as_written(playing.step);
            renumbering
                .0
                .get(&step)
                .is_some_and(|&new| self.show.clip_lengths(step) != show.clip_lengths(new))
        };
        let played =
            self.engine.playings(at..=now, effort::SCENE, is_inside).or_part("later passes repeat the first");
        let is_a_clip = |playing: &&Playing| matches!(script.steps[playing.step].body, Body::Clip(_));
        let has_a_background = snapshot.playing.iter().filter(is_a_clip).any(|playing| playing.start < at);
        played.iter().any(changes_its_length).then_some(Restart { at, has_a_background })
    }
}

impl Show {
    /// How long the sounds and the videos last that a step consists of, as it is written.
    fn clip_lengths(&self, step: StepId) -> Vec<Time> {
        let length = |part: StepId| {
            let Body::Clip(clip) = &self.script.steps[part].body else { return None };
            let whole = self.info(part)?.duration?;
            Some(clip.to.map_or(whole, |to| to.min(whole)) - clip.from)
        };
        let parts = self
            .script
            .parts(step)
            .map_or([Some(step), None], |parts| [Some(parts.picture), parts.narration]);
        parts.into_iter().flatten().filter_map(length).collect()
    }
}

impl CarryOver<'_> {
    /// Makes the press as if it had come at `old_time`, or else just before its wait ends.
    fn press_again(&mut self, old: Response, old_time: Time) {
        let Some(wait) = self.reach(old.wait, old.begin) else { return };
        let wanted = (wait.begin + (old_time - old.begin)).max(self.now).max(wait.open_from);
        let at = wanted.min(self.keep_open(wait, wanted) - Time::TICK).max(self.now);
        self.lap.engine.record(Response { wait: wait.id, begin: wait.begin, at, branch: old.branch });
        (self.now, self.old_now) = (at, old.at);
    }

    /// Keeps `idle` from ending the wait by `time`, since it did not in the old lap. Gives the wait's end.
    fn keep_open(&mut self, wait: Wait, time: Time) -> Time {
        let mut end = wait.end;
        while end <= time && self.lap.note_somebody(end - Time::TICK) {
            match self.lap.engine.first_playing_of(wait.id, end - Time::TICK) {
                Some(longer) if longer.begin == wait.begin && longer.end > end => end = longer.end,
                _ => break,
            }
        }
        end
    }

    /// Goes on from the last press to the place where the old lap was at `old_time`.
    fn go_to(&mut self, old_time: Time) {
        self.reach_the_last_scene(old_time);
        let open = self.old.engine.snapshot(old_time).waits;
        for old in open.iter().filter(|wait| wait.holds) {
            if let Some(wait) = self.reach(old.id, old.begin) {
                self.keep_open(wait, self.now + (old_time - self.old_now));
            }
        }
        self.now += old_time - self.old_now;
    }

    /// Goes to the start of the scene that began last by `old_time`, or to its end if it is over.
    fn reach_the_last_scene(&mut self, old_time: Time) -> Option<()> {
        let since = self.old_now;
        let scenes = self.old.engine.landmarks(since..=old_time, effort::LAP);
        let mut scenes = scenes.or_warn("a change of settings may not keep the place");
        scenes.retain(|(_, span)| span.start >= since);
        let (step, span) = scenes.iter().max_by_key(|(step, span)| (span.start, *step))?;
        let earlier = scenes.iter().filter(|(other, _)| other == step).count() - 1;
        let counterpart = *self.renumbering.0.get(step)?;
        let find = |lap: &Playthrough| {
            let from = |time: Time| lap.engine.first_landmark(counterpart, time);
            std::iter::successors(from(self.now), |last| from(last.start + Time::TICK)).nth(earlier)
        };
        let new = match find(&self.lap) {
            Some(new) => new,
            // The waits on the way were passed by a seek.
            None => {
                let planned = find(&self.lap.plan_from(self.now))?;
                self.lap.seek(self.now, planned.start);
                planned
            }
        };
        let is_over = span.end <= old_time && new.end < Time::NEVER;
        (self.old_now, self.now) = if is_over { (span.end, new.end) } else { (span.start, new.start) };
        Some(())
    }
}
