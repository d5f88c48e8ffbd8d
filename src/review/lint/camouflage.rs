//! Text, and a drawing's lines, in the colour of all that is ever behind them.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::hidden::{cover, lasts_with_its_group};
use super::line_art::LineArt;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::emoji::is_emoji;
use crate::base::stage::Color;
use crate::language::scenario::{Body, Script, Step};
use crate::language::template::Template;
use crate::model::engine::Playing;
use crate::model::net::{PerStep, StepId};
use crate::render::picture::placed;
use crate::show::Show;

/// Pairs of a text and a picture that are compared before the search gives up.
const MOST_COMPARISONS: usize = 2_000_000;
/// Only so many drawings are looked at, since each takes some milliseconds.
const MOST_DRAWINGS: usize = 100;

pub(super) fn warnings(show: &Show, playings: &[Playing], movable: &PerStep<bool>) -> Vec<Diagnostic> {
    let script = &show.script;
    let mut by_step: BTreeMap<StepId, Vec<&Playing>> = BTreeMap::new();
    for playing in playings.iter().filter(|playing| script.steps[playing.step].body.is_picture()) {
        by_step.entry(playing.step).or_default().push(playing);
    }
    let mut top_first: Vec<StepId> =
        script.steps.keys().filter(|&id| script.steps[id].body.is_picture()).collect();
    top_first.sort_by_key(|&id| std::cmp::Reverse((script.steps[id].look.layer, id)));
    let fills: HashSet<[u8; 3]> =
        script.steps.iter().filter_map(fill).chain([script.stage.background]).map(tint).collect();

    let mut search = BackgroundSearch { show, by_step, movable, effort: MOST_COMPARISONS };
    let mut warnings = Vec::new();
    for (depth, &id) in top_first.iter().enumerate() {
        let body = &script.steps[id].body;
        let Some(style) = body.style() else { continue };
        let is_suspect = fills.contains(&tint(style.color)) && search.by_step.contains_key(&id);
        // Emoji bring their own colours.
        let is_exempt =
            |Template { text, .. }: &Template| text.trim().is_empty() || text.chars().any(is_emoji);
        if !is_suspect || body.text().is_some_and(is_exempt) {
            continue;
        }
        if search.is_all_of(style.color, id, &top_first[depth..]) {
            let message = format!("{} is never seen: it has its background's colour", script.describe(id));
            let hint = "give it another `style: {color: ...}`; a `style` replaces a merged one whole";
            warnings.push(Diagnostic::new(Code::Hidden, script.steps[id].span, message, hint));
        }
    }
    warnings.extend(search.lost_lines(&top_first, &fills));
    warnings
}

struct BackgroundSearch<'a> {
    show: &'a Show,
    by_step: BTreeMap<StepId, Vec<&'a Playing>>,
    movable: &'a PerStep<bool>,
    effort: usize,
}

impl BackgroundSearch<'_> {
    /// Diagrams are mostly black on nothing, and the stage is black unless it says otherwise.
    fn lost_lines(&mut self, top_first: &[StepId], fills: &HashSet<[u8; 3]>) -> Vec<Diagnostic> {
        let (show, mut drawings, mut warnings) = (self.show, HashMap::new(), Vec::new());
        for (depth, &id) in top_first.iter().enumerate() {
            let step = &show.script.steps[id];
            // A page of a PDF brings its own paper.
            let is_seen_through = self.by_step.contains_key(&id) && show.script.page(id).is_none();
            let drawing = show.info(id).filter(|info| info.is_vector && is_seen_through);
            let size = drawing.and_then(|info| info.size);
            let Some((file, size)) = step.body.file().zip(size) else { continue };
            if drawings.len() == MOST_DRAWINGS && !drawings.contains_key(&file) {
                continue;
            }
            let art = drawings.entry(file).or_insert_with(|| LineArt::of(show.path(file), size));
            let mut suspects = fills.iter().filter(|&&tint| art.has(tint));
            if suspects.any(|&[red, green, blue]| {
                self.is_all_of(Color([red, green, blue, 255]), id, &top_first[depth + 1..])
            }) {
                let name = show.script.describe(id);
                let message =
                    format!("lines or letters of {name} are never seen: they have the background's colour");
                let hint = "the drawing is transparent there: put a `color` step under it, or change the stage's `background`";
                warnings.push(Diagnostic::new(Code::Hidden, step.span, message, hint));
            }
        }
        warnings
    }

    /// Whether nothing but `color` can be behind `text`. `below` begins with its own background, if it has one.
    fn is_all_of(&mut self, color: Color, text: StepId, below: &[StepId]) -> bool {
        let (show, script) = (self.show, &self.show.script);
        let Some(rect) = placed(show, text) else { return false };
        for &other in below {
            let Some(effort) = self.effort.checked_sub(1) else { return false };
            self.effort = effort;
            let overlaps = || placed(show, other).is_none_or(|other| other.intersection(&rect).is_some());
            if !may_play_together(script, text, other) || !overlaps() {
                continue;
            }
            match fill(&script.steps[other]) {
                Some(Color([.., 0])) => {}
                Some(fill) if tint(fill) == tint(color) => {
                    if fill.is_opaque() && (other == text || self.always_backs(other, text)) {
                        return true;
                    }
                }
                _ => return false,
            }
        }
        tint(script.stage.background) == tint(color)
    }

    fn always_backs(&mut self, backing: StepId, text: StepId) -> bool {
        let (show, texts) = (self.show, &self.by_step[&text]);
        let (Some(rect), Some(backings)) = (placed(show, text), self.by_step.get(&backing)) else {
            return false;
        };
        self.effort = self.effort.saturating_sub(backings.len() * texts.len());
        let is_backed = |text: &&Playing| {
            let covers = backings.iter().filter_map(|playing| cover(show, playing));
            let mut behind = covers.filter(|cover| cover.rect.covers(&rect));
            behind.any(|cover| cover.span.start <= text.start && text.shown_until <= cover.span.end)
        };
        let is_fixed = !self.movable[text] && !self.movable[backing];
        self.effort > 0
            && (is_fixed || lasts_with_its_group(show, backing, text))
            && texts.iter().all(is_backed)
    }
}

/// The one colour with which a step fills its box, if it has no other picture.
fn fill(step: &Step) -> Option<Color> {
    match &step.body {
        Body::Color(color) => Some(*color),
        body => body.style().map(|style| style.background),
    }
}

fn tint(Color([red, green, blue, _]): Color) -> [u8; 3] {
    [red, green, blue]
}

/// False only for members of one sequence, of which the earlier has ended when the later starts.
fn may_play_together(script: &Script, one: StepId, other: StepId) -> bool {
    let (earlier, later) = (one.min(other), one.max(other));
    for id in std::iter::once(earlier).chain(script.ancestors(earlier)) {
        let step = &script.steps[id];
        if step.extent.contains(&later) {
            return !matches!(step.body, Body::Sequence { .. });
        }
        if step.asynchronous {
            return true;
        }
    }
    true
}
