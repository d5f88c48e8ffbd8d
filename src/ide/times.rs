//! When the steps that stand in a file play on the plan, and which of them are scenes.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::sync::Arc;

use super::Analysis;
use crate::base::diagnostic::{SourceId, Sources, Span};
use crate::base::effort;
use crate::base::time::Time;
use crate::language::scenario::{Origin, Script, Step};
use crate::model::net::{PerStep, StepId};
use crate::show::{Lineup, Playthrough, Show};

/// The first playing of what is written at one place.
pub(super) struct Timed {
    pub during: Range<Time>,
    /// How many steps the place gives, as rows, aliases and includes repeat it.
    pub count: usize,
    /// Some speech of the show is not made yet, and its length is a guess.
    pub is_estimated: bool,
}

pub struct Hint {
    pub at: Span,
    pub label: String,
}

pub struct Scene {
    /// What is written first of the scene.
    pub opening: Span,
    /// The scene's text up to the next scene, or the end of its own indentation.
    pub extent: Span,
    pub title: String,
    pub times: Option<String>,
}

impl Timed {
    pub fn label(&self) -> String {
        let about = if self.is_estimated { "≈ " } else { "" };
        let others = if self.count > 1 { format!(", first of {}", self.count) } else { String::new() };
        format!("{about}{} → {}{others}", self.during.start, self.during.end)
    }
}

/// Each step's times, and each requirement's proof, at the end of its line. Steps that share a line and differ have them in front.
pub fn hints(analysis: &Analysis, file: SourceId) -> Vec<Hint> {
    let sources = analysis.sources();
    let times = timed_steps(analysis, file).into_iter().map(|(span, timed)| (span, timed.label()));
    let proofs = analysis.proofs.iter().filter(|(span, _)| span.file == file);
    let proofs = proofs.map(|(span, proof)| (*span, format!("proved: {proof}")));
    let mut by_line = BTreeMap::<Span, Vec<_>>::new();
    times
        .chain(proofs)
        .for_each(|(span, label)| by_line.entry(sources.line_of(span)).or_default().push((span, label)));
    let mut hints = Vec::new();
    for (line, mut labels) in by_line {
        labels.dedup_by(|later, earlier| later.1 == earlier.1);
        let (is_alone, end) = (labels.len() == 1, line.bytes().len());
        let place = |span: Span| if is_alone { line.part(end..end) } else { span.part(0..0) };
        hints.extend(labels.into_iter().map(|(span, label)| Hint { at: place(span), label }));
    }
    hints
}

/// The scenes that are written in `file`. While a mistake leaves no show, its outermost steps stand in.
pub fn scenes(analysis: &Analysis, file: SourceId) -> Vec<Scene> {
    let (sources, times) = (analysis.sources(), timed_steps(analysis, file));
    let mut scenes = BTreeMap::new();
    let mut add = |step: &Step, title: String| {
        let opening = step.opening.filter(|opening| opening.file == file).unwrap_or(step.span);
        let title =
            if title.trim().is_empty() { format!("line {}", sources.line_number(opening)) } else { title };
        let times = times.get(&place_of(step)).map(Timed::label);
        scenes.entry(opening).or_insert(Scene { opening, extent: opening, title, times });
    };
    let mut has_any = false;
    for show in shows(analysis) {
        let (script, plan) = (&show.script, Playthrough::planned(show, &[]));
        for scene in plan.scenes() {
            let outward = std::iter::once(scene.step).chain(script.ancestors(scene.step));
            let mut written =
                outward.filter(|&step| is_written(script, step)).map(|step| &script.steps[step]);
            if let Some(step) = written.find(|step| step.span.file == file) {
                add(step, plan.title_of(&scene));
                has_any = true;
            }
        }
    }
    for script in analysis.loaded.scripts.iter().filter(|_| !has_any) {
        for step in script.steps.keys().filter(|&step| is_outermost_in(script, step, file)) {
            add(&script.steps[step], script.label(step));
        }
    }
    let (mut scenes, mut limit) = (Vec::from_iter(scenes.into_values()), sources[file].text.len());
    for scene in scenes.iter_mut().rev() {
        scene.extent = extent_of(sources, scene.opening, limit);
        limit = scene.opening.bytes().start;
    }
    scenes
}

/// The steps of `file` that play on the plan, with the default settings.
pub(super) fn timed_steps(analysis: &Analysis, file: SourceId) -> BTreeMap<Span, Timed> {
    let mut timed = BTreeMap::<Span, Timed>::new();
    for show in shows(analysis) {
        let (script, playings) = (&show.script, first_playings(show));
        for (id, step) in script.steps.iter_enumerated().filter(|(_, step)| step.span.file == file) {
            let Some(during) = playings[id].clone().filter(|_| is_written(script, id)) else { continue };
            let first = Timed { during, count: 0, is_estimated: script.has_estimated_speech };
            timed.entry(place_of(step)).or_insert(first).count += 1;
        }
    }
    timed
}

/// Where the author sees the step. A kind that `<<` has merged in stands at its anchor, before the step's own keys.
pub(super) fn place_of(step: &Step) -> Span {
    step.opening.filter(|opening| opening.file == step.span.file && *opening > step.span).unwrap_or(step.span)
}

fn shows(analysis: &Analysis) -> impl Iterator<Item = &Arc<Show>> {
    analysis.loaded.lineup.iter().flat_map(Lineup::shows)
}

/// A plain group has no playing of its own, and lasts as long as its members do.
fn first_playings(show: &Arc<Show>) -> PerStep<Option<Range<Time>>> {
    let outline = Playthrough::planned(show, &[]).engine().outline(effort::OUTLINE);
    let mut own = HashMap::<StepId, Range<Time>>::new();
    for playing in outline.whole().unwrap_or_default() {
        if own.get(&playing.step).is_none_or(|known| playing.start < known.start) {
            own.insert(playing.step, playing.start..playing.end);
        }
    }
    let mut playings = show.script.per_step(None::<Range<Time>>);
    // Backward, so that members come before their group.
    for (id, step) in show.script.steps.iter_enumerated().rev() {
        playings[id] = own.remove(&id).or(playings[id].take());
        if let Some((group, member)) = step.parent.zip(playings[id].clone()) {
            let so_far = playings[group].take().unwrap_or(member.clone());
            playings[group] = Some(so_far.start.min(member.start)..so_far.end.max(member.end));
        }
    }
    playings
}

/// Whether the author wrote the step, which is not so of a shorthand's parts, a PDF's pages or a scenario itself.
fn is_written(script: &Script, id: StepId) -> bool {
    let step = &script.steps[id];
    let is_found_by = |group: StepId| group != step.scope && script.steps[group].span.touches(step.span);
    step.scope != id
        && script.option_of(id).is_none()
        && !matches!(step.origin, Origin::PartOf(_) | Origin::Press { .. })
        && !step.parent.is_some_and(is_found_by)
}

fn is_outermost_in(script: &Script, id: StepId, file: SourceId) -> bool {
    let step = &script.steps[id];
    let is_the_top = |group: StepId| group == step.scope || script.steps[group].span.file != file;
    step.span.file == file && step.scope != id && step.parent.is_some_and(is_the_top)
}

/// In a scenario a scene ends with its indentation, and in a deck only at `limit`.
fn extent_of(sources: &Sources, opening: Span, limit: usize) -> Span {
    let (file, line) = (&sources[opening.file], sources.line_of(opening).bytes());
    let (mut end, limit) = (opening.bytes().end, limit.max(opening.bytes().end));
    let column = opening.bytes().start - line.start;
    let mut reached = end;
    for (index, text) in file.text[end..limit].split_inclusive('\n').enumerate() {
        let words = text.trim_start_matches([' ', '{']);
        let is_inside = index == 0 || column == 0 || text.len() - words.len() >= column.min(text.len());
        if !is_inside && !words.trim().is_empty() {
            break;
        }
        if !words.trim().is_empty() {
            end = reached + text.trim_end().len();
        }
        reached += text.len();
    }
    Span::new(opening.file, opening.bytes().start..end)
}
