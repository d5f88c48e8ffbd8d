//! Where exits go: in a row from the top right corner, with those of outer steps nearest to it.

use super::PlacedButton;
use super::layout::{size_of, width_of_label};
use crate::base::stage::Rect;
use crate::language::scenario::{Button, Script};
use crate::model::engine::Target;
use crate::model::net::StepId;

/// These are shares of the stage's shorter side.
pub(super) const MARGIN: f64 = 0.03;
pub(super) const GAP: f64 = 0.015;
/// The exits of one step shrink to fit in this share of the stage's width.
const WIDEST_ROW: f64 = 0.7;

/// `steps` are in the order of the file. Of two exits that look alike, one inside the other, only the inner shows.
pub(super) fn placed<'a>(
    script: &'a Script,
    steps: &[StepId],
    settings: impl Iterator<Item = Rect>,
) -> Vec<PlacedButton<'a>> {
    let (mut all, mut taken) = (Vec::new(), 0.0);
    for &step in steps {
        let stage = script.steps[step].look.clip;
        let is_shown = |button: &Button| button.is_drawn() && !has_a_twin_inside(script, step, button, steps);
        let place = |target| {
            let button = script.button(target).filter(|button| is_shown(button))?;
            let ([x, y], [width, height]) = (button.at.unwrap_or_default(), size_of(button, stage));
            Some(PlacedButton { target, button, rect: Rect { x, y, width, height } })
        };
        let mut own = Vec::from_iter(script.exits_of(step).filter_map(place));
        let mut row = Vec::from_iter(own.iter_mut().filter(|placed| placed.button.at.is_none()));
        if is_in_a_row(script, step) {
            even_out(&mut row, stage);
        }
        // The row is filled from the right.
        if !script.runs_leftward() {
            row.reverse();
        }
        let side = stage.width.min(stage.height);
        for (index, placed) in row.into_iter().enumerate() {
            taken += placed.rect.width + side * if index == 0 { MARGIN } else { GAP };
            (placed.rect.x, placed.rect.y) = (stage.right() - taken, stage.y + side * MARGIN);
        }
        all.extend(own);
    }
    keep_clear_of(settings, &mut all, GAP * script.stage.rect().height.min(script.stage.rect().width));
    all
}

/// On a narrow stage, the row goes under the buttons of settings.
fn keep_clear_of(settings: impl Iterator<Item = Rect>, exits: &mut [PlacedButton], gap: f64) {
    let mut row = Vec::from_iter(exits.iter_mut().filter(|placed| placed.button.at.is_none()));
    for rect in settings {
        if row.iter().any(|placed| placed.rect.intersection(&rect).is_some()) {
            row.iter_mut().for_each(|placed| placed.rect.y = rect.bottom() + gap);
        }
    }
}

/// Whether a step has several exits that are drawn.
fn is_in_a_row(script: &Script, step: StepId) -> bool {
    script.steps[step].exits.iter().filter(|exit| exit.button.is_drawn()).count() > 1
}

/// Whether `target` is one of a row of exits, and its label is one sign, such as `‹`.
pub(super) fn is_a_sign_in_a_row(script: &Script, target: Target) -> bool {
    matches!(target, Target::Exit { step, .. } if is_in_a_row(script, step))
        && script.button(target).is_some_and(is_a_sign)
}

/// A row that runs from the right has its arrows point the other way.
pub(super) fn turned_round(sign: &str) -> String {
    const PAIRS: &str = "‹›«»<>❮❯⟨⟩←→⇦⇨⬅➡◀▶◁▷◂▸◄►⏮⏭";
    let opposite = |arrow| PAIRS.chars().nth(PAIRS.chars().position(|other| other == arrow)? ^ 1);
    sign.chars().map(|character| opposite(character).unwrap_or(character)).collect()
}

fn is_a_sign(button: &Button) -> bool {
    let is_a_word = button.label.as_ref().is_none_or(|label| label.chars().any(char::is_alphanumeric));
    !is_a_word && button.image.is_none() && width_of_label(button) <= 2
}

fn has_a_twin_inside(script: &Script, step: StepId, button: &Button, steps: &[StepId]) -> bool {
    let inner = steps.iter().filter(|&&inner| inner != step && script.steps[step].extent.contains(&inner));
    let mut others = inner.flat_map(|&inner| &script.steps[inner].exits).map(|exit| &exit.button);
    others.any(|other| other.looks_like(button))
}

/// Of the buttons that have no `size`, makes signs and bare pictures squares as high as the lowest, and keeps the row
/// on the stage.
fn even_out(row: &mut [&mut PlacedButton], stage: Rect) {
    let gaps = GAP * stage.width.min(stage.height) * row.len() as f64;
    let mut rects = Vec::from_iter(
        row.iter_mut()
            .filter(|placed| placed.button.size.is_none())
            .map(|placed| (placed.button, &mut placed.rect)),
    );
    let lowest = rects.iter().map(|(_, rect)| rect.height).fold(f64::INFINITY, f64::min);
    for (button, rect) in &mut rects {
        let is_square = button.label.is_none() || (is_a_sign(button) && button.key_to_type().is_none());
        if is_square {
            (rect.width, rect.height) = (lowest, lowest);
        }
    }
    let width: f64 = rects.iter().map(|(_, rect)| rect.width).sum();
    let scale = ((WIDEST_ROW * stage.width - gaps) / width).clamp(0.1, 1.0);
    for (_, rect) in rects {
        (rect.width, rect.height) = (rect.width * scale, rect.height * scale);
    }
}
