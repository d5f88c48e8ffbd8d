//! A show as the audience counts it: in scenes, each with a title and the speaker's notes.

use std::collections::BTreeMap;

use indexmap::IndexSet;

use super::{Playthrough, Score, Show};
use crate::base::effort;
use crate::base::time::Time;
use crate::language::scenario::{Body, Script, Step};
use crate::language::template::Values;
use crate::media::pdf::NotesAt;
use crate::model::engine::{Engine, Stops};
use crate::model::net::{StepId, StepRange};

/// The first playing of a scene.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scene {
    pub step: StepId,
    pub start: Time,
    pub end: Time,
}

fn scenes(script: &Script, engine: &Engine) -> Vec<Scene> {
    let found = engine.scenes().into_iter();
    let mut scenes: Vec<Scene> =
        found.map(|(step, span)| Scene { step, start: span.start, end: span.end }).collect();
    if matches!(script.steps[StepId::SCENARIO].body, Body::Net(_)) {
        // The places of a net overlap, so there a scene lasts from one firing to the next.
        scenes.dedup_by_key(|scene| scene.start);
        let mut end = engine.end();
        for scene in scenes.iter_mut().rev() {
            scene.end = end;
            end = scene.start;
        }
    }
    scenes
}

impl Show {
    /// The number, from 1, of the plan's scene that a step is in. An `async` step outside them all goes by the next.
    pub fn scene_number(&self, step: StepId) -> Option<usize> {
        let numbers = self.scene_numbers();
        let mut outward = std::iter::once(step).chain(self.script.ancestors(step));
        let following = || numbers.range(step..).next().map(|(_, number)| number);
        outward.find_map(|outer| numbers.get(&outer)).or_else(following).copied()
    }

    pub(super) fn scene_numbers(&self) -> &BTreeMap<StepId, usize> {
        self.scene_numbers.get_or_init(|| {
            let mut plan = Engine::new(self.program.clone());
            plan.seek(Time::ZERO, Time::NEVER);
            scenes(&self.script, &plan).iter().map(|scene| scene.step).zip(1..).collect()
        })
    }
}

impl Playthrough {
    /// The scenes that play, in order. On a plan, that is all of the show.
    pub fn scenes(&self) -> Vec<Scene> {
        scenes(&self.show.script, &self.engine)
    }

    /// Which of `scenes` started last by `time`, in any pass of a repeat. Before them all, it is the first.
    pub fn scene_at(&self, scenes: &[Scene], time: Time) -> usize {
        let Some(stop) = self.engine.last_stop(Stops::SceneStarts, time) else { return 0 };
        let by_start = || scenes.partition_point(|scene| scene.start <= stop.at).saturating_sub(1);
        scenes.iter().position(|scene| scene.step == stop.step).unwrap_or_else(by_start)
    }

    /// The scene's [`title`], with any score in that as it stands when those words appear.
    pub fn title_of(&self, scene: &Scene) -> String {
        let script = &self.show.script;
        let Some(titling) = titling_step(script, scene.step).filter(|&step| script.has_holes(step)) else {
            return title(script, scene.step, None);
        };
        let playings = self
            .engine
            .playings(scene.start..=scene.end, effort::SCENE, |playing| playing.step == titling)
            .or_part("the first playing is among the first that are listed");
        let appears_at = playings.iter().map(|playing| playing.start).min().unwrap_or(scene.start);
        title(script, scene.step, Some(&Score::at(self, appears_at).values()))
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
pub(super) fn title(script: &Script, id: StepId, values: Option<&Values>) -> String {
    if let Some(titling) = titling_step(script, id) {
        return match script.steps[titling].caption() {
            Some(caption) => caption.filled(values).trim().lines().next().unwrap_or_default().to_owned(),
            None => script.content(titling, values),
        };
    }
    let files = || seen_during(script, id).filter(|&inner| script.steps[inner].body.file().is_some());
    let file = files().find(|&inner| script.steps[inner].body.is_picture()).or_else(|| files().next());
    script.full_id(id).unwrap_or_else(|| script.content(file.unwrap_or(id), None))
}

/// The slide, the text or the captioned picture whose words name a step, in that order of choice.
fn titling_step(script: &Script, id: StepId) -> Option<StepId> {
    let first =
        |is_one: fn(&Step) -> bool| seen_during(script, id).find(|&inner| is_one(&script.steps[inner]));
    first(|step| matches!(step.body, Body::Slide(_)))
        .or_else(|| first(|step| matches!(&step.body, Body::Text(words, _) if !words.text.trim().is_empty())))
        .or_else(|| first(|step| step.caption().is_some()))
}

/// A step and all that it contains. A bare wait also holds up the picture before it, as a bullet's does.
fn seen_during(script: &Script, id: StepId) -> impl Iterator<Item = StepId> {
    let step = &script.steps[id];
    let is_held_up =
        |before: &Step| before.parent == step.parent && before.asynchronous && before.body.is_picture();
    let before = id
        .previous()
        .filter(|&before| matches!(step.body, Body::Wait(_)) && is_held_up(&script.steps[before]));
    step.extent.iter().chain(before)
}

/// What the outline of a PDF calls the section that the scene's first page is in.
pub fn section(script: &Script, scene: StepId) -> Option<&str> {
    script.steps[scene].extent.iter().find_map(|step| script.page(step))?.section()
}

/// The notes of the groups round a scene, outermost first, and then those of the steps and pages in it.
pub fn notes(script: &Script, scene: StepId) -> Option<String> {
    gather_notes(script, scene, true)
}

/// The [`notes`] without the words on the speaker's half of a page, for one who is shown that half.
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
    steps.extend(steps_reached_with(script, scene).iter());
    steps.extend(script.steps[scene].extent.iter());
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
fn steps_reached_with(script: &Script, scene: StepId) -> StepRange {
    let members = script.steps[scene].parent.map_or(&[][..], |group| script.steps[group].body.members());
    let earlier = members[..members.partition_point(|&member| member < scene)].iter().rev();
    let first = earlier.take_while(|&&member| script.steps[member].asynchronous).last();
    StepRange { start: *first.unwrap_or(&scene), end: scene }
}
