//! A show as the audience counts it: in scenes, each with a title and the speaker's notes.

use indexmap::IndexSet;

use super::{Playthrough, Score};
use crate::base::time::Time;
use crate::language::scenario::{Body, Script};
use crate::media::pdf::NotesAt;
use crate::model::engine::{Playing, Stops};
use crate::model::net::StepId;

/// The first playing of a scene.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scene {
    pub step: StepId,
    pub start: Time,
    pub end: Time,
}

impl Playthrough {
    /// The scenes that play, in order. On a plan, that is all of the show.
    pub fn scenes(&self) -> Vec<Scene> {
        let found = self.engine.scenes().into_iter();
        let mut scenes: Vec<Scene> =
            found.map(|(step, span)| Scene { step, start: span.start, end: span.end }).collect();
        if matches!(self.show.script.steps[0].body, Body::Net(_)) {
            // The places of a net overlap, so there a scene lasts from one firing to the next.
            scenes.dedup_by_key(|scene| scene.start);
            let mut end = self.end();
            for scene in scenes.iter_mut().rev() {
                scene.end = end;
                end = scene.start;
            }
        }
        scenes
    }

    /// Which of `scenes` started last by `time`, in any pass of a repeat. Before them all, it is the first.
    pub fn scene_at(&self, scenes: &[Scene], time: Time) -> usize {
        let Some(stop) = self.engine.last_stop(Stops::SceneStarts, time) else { return 0 };
        let by_start = || scenes.partition_point(|scene| scene.start <= stop.at).saturating_sub(1);
        scenes.iter().position(|scene| scene.step == stop.step).unwrap_or_else(by_start)
    }

    /// Its [`title`], with any score in that as it stands when those words appear.
    pub fn title_of(&self, scene: &Scene) -> String {
        const EFFORT: usize = 100_000;
        let script = &self.show.script;
        let title = title(script, scene.step);
        if !Score::stands_in(script, &title) {
            return title;
        }
        let shows_it = |playing: &Playing| {
            script.steps[scene.step].extent.contains(&playing.step) && script.content(playing.step) == title
        };
        let playings = self.engine.playings(scene.start..=scene.end, EFFORT, shows_it).items;
        let appears_at = playings.iter().map(|playing| playing.start).min().unwrap_or(scene.start);
        Score::at(self, appears_at).written_into(&title).to_string()
    }

    /// When each holding step at the top of `play` is reached, in order. The first is at zero.
    pub fn chapters(&self) -> Vec<Time> {
        let end = self.end();
        let mut starts = self.engine.firing_times(&self.show.chapters);
        starts.retain(|&start| start < end);
        starts.push(Time::ZERO);
        starts.sort();
        starts.dedup();
        starts
    }
}

/// What a person would call a step: its first words, or else its id or its first file.
pub(super) fn title(script: &Script, id: StepId) -> String {
    let step = &script.steps[id];
    let is_text = |&inner: &StepId| match &script.steps[inner].body {
        Body::Text(text, _) => !text.trim().is_empty(),
        body => matches!(body, Body::Slide(_)),
    };
    let has_file = |&inner: &StepId| script.steps[inner].body.file().is_some();
    let is_picture = |inner: &StepId| script.steps[*inner].body.is_picture();
    // A bare wait holds up the step before it, as a bullet's does.
    let before = id.checked_sub(1).filter(|&before| {
        let is_beside = script.steps[before].parent == step.parent && script.steps[before].asynchronous;
        is_beside && is_picture(&before) && matches!(step.body, Body::Wait(_))
    });
    let inside = || step.extent.clone().chain(before);
    let is_slide = |&inner: &StepId| matches!(script.steps[inner].body, Body::Slide(_));
    if let Some(text) = inside().find(is_slide).or_else(|| inside().find(is_text)) {
        return script.content(text);
    }
    if let Some(caption) = inside().find_map(|inner| script.steps[inner].treatment.as_ref()?.caption.as_ref())
    {
        return caption.trim().lines().next().unwrap_or_default().to_owned();
    }
    let file = inside().filter(is_picture).find(has_file).or_else(|| inside().find(has_file));
    script.full_id(id).unwrap_or_else(|| script.content(file.unwrap_or(id)))
}

/// The notes of the groups round a scene, outermost first, and then those of the steps and pages in it.
pub fn notes(script: &Script, scene: StepId) -> Option<String> {
    gather_notes(script, scene, true)
}

/// Those notes without the words on the speaker's half of a page, for one who is shown that half.
pub fn written_notes(script: &Script, scene: StepId) -> Option<String> {
    gather_notes(script, scene, false)
}

pub fn has_any_notes(script: &Script) -> bool {
    let mut pages = script.files.iter().filter_map(|file| file.page.as_ref());
    script.steps.iter().any(|step| step.notes.is_some())
        || pages.any(|page| page.notes_at != NotesAt::None || !page.written_notes().is_empty())
}

fn gather_notes(script: &Script, scene: StepId, with_printed: bool) -> Option<String> {
    let mut steps: Vec<StepId> = script.ancestors(scene).collect();
    steps.reverse();
    steps.extend(steps_reached_with(script, scene));
    steps.extend(script.steps[scene].extent.clone());
    // The overlays of a slide repeat its notes.
    let mut all: IndexSet<&str> = IndexSet::new();
    for step in steps {
        all.extend(script.steps[step].notes.as_deref().map(str::trim_end));
        if let Some(page) = script.page(step) {
            all.extend(page.written_notes().iter().map(|notes| notes.trim_end()));
            if with_printed && !page.printed_notes().is_empty() {
                all.insert(page.printed_notes());
            }
        }
    }
    (!all.is_empty()).then(|| Vec::from_iter(all).join("\n\n"))
}

/// The `async` steps that stand just before a scene, and so start with it.
fn steps_reached_with(script: &Script, scene: StepId) -> std::ops::Range<StepId> {
    let members = script.steps[scene].parent.map_or(&[][..], |group| script.steps[group].body.members());
    let earlier = members[..members.partition_point(|&member| member < scene)].iter().rev();
    let first = earlier.take_while(|&&member| script.steps[member].asynchronous).last();
    *first.unwrap_or(&scene)..scene
}
