//! Keeps the viewer's place when a setting changes.
//!
//! The two shows have the same steps, but their sounds and videos may differ in length. So each press and each seek is made
//! again in the new show, as far into its scene and its wait as before, and the place is found in the same way.

use std::ops::Range;
use std::sync::Arc;

use super::edit::CarryOver;
use super::likeness::counterparts;
use super::{Playthrough, Renumbering, Show};
use crate::base::effort;
use crate::base::time::Time;
use crate::language::scenario::{Body, Script};
use crate::model::engine::{Deed, Playing, Response, Wait, WaitId, WaitKind};
use crate::model::net::StepId;

impl Renumbering {
    /// Matches the steps of one scenario with two combinations of settings.
    pub fn between_combinations(old: &Script, new: &Script) -> Renumbering {
        Renumbering(counterparts(old, new).collect())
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
        for deed in self.engine.deeds_until(place) {
            match deed {
                Deed::Seek(span) => carried.seek_again(span),
                Deed::Press(at, responses) => {
                    // The press that led to the scene can be made later instead, and then the clock need not go back.
                    let is_put_off =
                        at == place && restart.as_ref().is_some_and(|restart| restart.has_a_background);
                    carried.press_again(at, &responses, if is_put_off { now - at } else { Time::ZERO });
                }
            }
        }
        carried.go_to(place);
        (carried.lap, carried.now)
    }

    /// The innermost scene, which may be a step of an option.
    fn scene_playing_at(&self, time: Time) -> Option<(StepId, Range<Time>)> {
        let scenes = self.engine.landmarks(time..=time, effort::SCENE).or_part("an outer scene will do");
        scenes.into_iter().filter(|(_, span)| span.contains(&time)).max_by_key(|(step, _)| *step)
    }

    fn restart(&self, now: Time, show: &Show, renumbering: &Renumbering) -> Option<Restart> {
        let script = &self.show.script;
        let (scene, span) = self.scene_playing_at(now)?;
        let (snapshot, extent) = (self.engine.snapshot(now), &script.steps[scene].extent);
        // A question starts afresh each time that it is asked.
        let asked_at = snapshot.questions().find(|wait| wait.id.step == scene).map(|wait| wait.begin);
        let began = asked_at.unwrap_or(span.start);
        let is_inside = |playing: &Playing| extent.contains(&playing.step) && playing.start >= began;
        let played = self
            .engine
            .playings(began..=now, effort::SCENE, is_inside)
            .or_part("later passes repeat the first");
        let pictures = played.iter().filter(|playing| script.steps[playing.step].body.is_picture());
        let last_picture = pictures.map(|playing| playing.start).max().unwrap_or(began);
        let starts_again_at = |playing: &Playing| {
            let step = script.as_written(playing.step);
            let changes = self.show.clip_lengths(step) != show.clip_lengths(*renumbering.0.get(&step)?);
            let is_past = playing.end <= now && playing.start < last_picture;
            // A narrated picture is a page of its own, even where several make one scene.
            (changes && !is_past).then_some(if step == playing.step { began } else { playing.start })
        };
        let at = played.iter().filter_map(starts_again_at).min()?;
        let is_a_clip = |playing: &&Playing| matches!(script.steps[playing.step].body, Body::Clip(_));
        let has_a_background = snapshot.playing.iter().filter(is_a_clip).any(|playing| playing.start < at);
        Some(Restart { at, has_a_background })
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
    /// Makes a press again, so much `later` than its place, or else just before its wait ends.
    fn press_again(&mut self, old_time: Time, responses: &[Response], later: Time) {
        self.go_up_to(old_time);
        if responses.is_empty() {
            self.lap.note_somebody(self.now);
        }
        for old in responses {
            let wait = self.counterpart(old.wait, old.begin);
            let Some(wait) = wait.filter(|wait| self.has_the_same_exits(old.wait, wait.id)) else { continue };
            let wanted = (self.now + later).max(wait.open_from);
            self.now = wanted.min(self.keep_open(wait, wanted)).max(self.now);
            self.lap.engine.record(Response {
                wait: wait.id,
                begin: wait.begin,
                at: self.now,
                branch: old.branch,
            });
        }
    }

    /// An exit is known by its place in its list, from which a setting may take one.
    fn has_the_same_exits(&self, old: WaitId, new: WaitId) -> bool {
        let count = |lap: &Playthrough, wait: WaitId| lap.show.script.steps[wait.step].exits.len();
        old.kind != WaitKind::Exit || count(self.old, old) == count(&self.lap, new)
    }

    fn seek_again(&mut self, span: Range<Time>) {
        self.go_up_to(span.start);
        self.lap.seek(self.now, Time::NEVER);
        self.go_to(span.end);
        self.lap.seek(Time::NEVER, self.now);
    }

    /// Goes to the instant of something that the viewer did. What that led to is not in the new lap yet.
    fn go_up_to(&mut self, old_time: Time) {
        if self.old_now < old_time {
            self.go_to(old_time - Time::TICK);
            (self.old_now, self.now) = (old_time, self.now + Time::TICK);
        }
    }

    /// Goes on to the place where the old lap was at `old_time`, by which the viewer did nothing more.
    fn go_to(&mut self, old_time: Time) {
        if old_time < self.old_now {
            return;
        }
        self.reach_the_last_scene(old_time);
        self.reach_the_last_step(old_time);
        let mut open = self.old.engine.snapshot(old_time).waits;
        open.retain(|wait| wait.holds);
        open.sort_by_key(|wait| wait.begin);
        for old in open {
            let find = |carried: &CarryOver| Some(carried.counterpart(old.id, old.begin)?.begin);
            self.pass_waits_until(find);
            let Some(wait) = self.counterpart(old.id, old.begin) else { continue };
            if old.begin >= self.old_now {
                (self.old_now, self.now) = (old.begin, wait.begin.max(self.now));
            }
            self.keep_open(wait, self.now + (old_time - self.old_now) + Time::TICK);
        }
        let wanted = self.now + (old_time - self.old_now);
        (self.old_now, self.now) =
            (old_time, wanted.min(self.end_of_the_scene(old_time) - Time::TICK).max(self.now));
    }

    /// The playing in the new lap of the wait that began at `begin` in the old.
    fn counterpart(&self, old: WaitId, begin: Time) -> Option<Wait> {
        let earlier = self.old.playings_of(old, self.old_now).take_while(|wait| wait.begin < begin).count();
        self.lap.playings_of(self.renumbering.of(old)?, self.now).nth(earlier)
    }

    /// Keeps `idle` from ending the wait before `time`, since it did not in the old lap. Gives the wait's end.
    fn keep_open(&mut self, wait: Wait, time: Time) -> Time {
        let mut end = wait.end;
        while end < time {
            let mut touched = self.lap.clone();
            touched.note_somebody(end - Time::TICK);
            match touched.engine.first_playing_of(wait.id, end - Time::TICK) {
                Some(longer) if longer.begin == wait.begin && longer.end > end => {
                    (self.lap, end) = (touched, longer.end)
                }
                _ => break,
            }
        }
        end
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
        let find = |carried: &CarryOver| {
            let first_from = |time: Time| carried.lap.engine.first_landmark(counterpart, time);
            std::iter::successors(first_from(carried.now), |last| first_from(last.start + Time::TICK))
                .nth(earlier)
        };
        self.pass_waits_until(|carried| Some(find(carried)?.start));
        let new = find(self)?;
        let is_over = span.end <= old_time && new.end < Time::NEVER;
        (self.old_now, self.now) = if is_over { (span.end, new.end) } else { (span.start, new.start) };
        Some(())
    }

    /// Within a scene, goes to the start of the step that holds it up and began last by `old_time`.
    fn reach_the_last_step(&mut self, old_time: Time) -> Option<()> {
        let (since, scripts) = (self.old_now, [&self.old.show.script, &self.lap.show.script]);
        let has_begun = |playing: &Playing| playing.holds && playing.start >= since;
        let played = self.old.engine.playings(since..=old_time, effort::SCENE, has_begun).whole()?;
        let last = played.iter().max_by_key(|playing| playing.start)?;
        let earlier = played.iter().filter(|playing| playing.step == last.step).count() - 1;
        let written = *self.renumbering.0.get(&scripts[0].as_written(last.step))?;
        let counterpart = scripts[1].parts(written).map_or(written, |parts| parts.picture);
        let first_from = |time: Time| self.lap.engine.first_start_of(counterpart, time);
        let start = std::iter::successors(first_from(self.now), |&last| first_from(last + Time::TICK))
            .nth(earlier)?;
        (self.old_now, self.now) = (last.start, start);
        Some(())
    }

    /// Has waits end as planned, if the time that `find` looks for never comes otherwise. The new settings may have
    /// added such a wait, or taken away what ended it.
    fn pass_waits_until(&mut self, find: impl Fn(&CarryOver) -> Option<Time>) {
        if find(self).is_none()
            && let Some(time) = find(&CarryOver { lap: self.lap.plan_from(self.now), ..*self })
        {
            self.lap.seek(self.now, time);
        }
    }

    /// When the new lap leaves the scene that the old one was in at `old_time`, which may be sooner.
    fn end_of_the_scene(&self, old_time: Time) -> Time {
        let counterpart =
            self.old.scene_playing_at(old_time).and_then(|(step, _)| self.renumbering.0.get(&step));
        let own = self.lap.scene_playing_at(self.now).filter(|(step, _)| Some(step) == counterpart);
        own.map_or(Time::NEVER, |(_, span)| span.end)
    }
}
