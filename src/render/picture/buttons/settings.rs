//! The buttons of settings. They stand in rows from the top left corner, over everything else.

use unicode_width::UnicodeWidthStr;

use super::Buttons;
use super::exits::{GAP, MARGIN};
use super::face::fitted;
use super::paints::Paints;
use crate::base::diagnostic::Span;
use crate::base::settings::Assignment;
use crate::base::stage::{Rect, TextStyle};
use crate::language::markdown::Block;
use crate::language::scenario::Script;
use crate::model::net::StepId;
use crate::paint::typeset::{HanForms, Paragraph};
use crate::render::picture::display::Drawable;
use crate::render::picture::placement::in_the_language;

/// A button is as high as an exit's, which is this share of the stage's shorter side.
const HEIGHT: f64 = 0.1;
/// Buttons that would need more than one line have this share of their size. It is still some 18 mm on a screen of 24 inches.
const COMPACT: f64 = 0.6;
/// On a wide stage, buttons that would pass this share of its width go on a new line, and leave the corner to the exits.
const WIDEST: f64 = 0.66;

#[derive(Clone, Copy)]
pub struct SettingButton<'a> {
    pub assignment: Assignment,
    /// Where its setting is declared.
    pub span: Span,
    pub label: &'a str,
    words: &'a Block,
    pub rect: Rect,
}

/// Their order is that of the scenario in any language, so that none moves away under the finger that pressed it.
pub(super) fn placed(script: &Script) -> Vec<SettingButton<'_>> {
    match in_lines(script, 1.0) {
        (buttons, 0) => buttons,
        _ => in_lines(script, COMPACT).0,
    }
}

/// Also gives the number of line breaks.
fn in_lines(script: &Script, scale: f64) -> (Vec<SettingButton<'_>>, usize) {
    let stage = script.stage.rect();
    let side = stage.width.min(stage.height);
    let (height, gap, margin) = (scale * HEIGHT * side, scale * GAP * side, MARGIN * side);
    let end_of_a_line = if stage.width > stage.height { WIDEST * stage.width } else { stage.width - margin };
    let (mut all, mut next_in_the_corner, mut breaks) = (Vec::new(), [margin; 2], 0);
    for row in &script.setting_rows {
        let width_of = |words: &Block| {
            (height * (0.7 + 0.22 * words.as_seen().width() as f64)).min(WIDEST * stage.width)
        };
        let (left, right) = row.at.map_or((margin, end_of_a_line), |[x, _]| (x, stage.width));
        let [mut x, mut y] = row.at.unwrap_or(next_in_the_corner);
        let whole_width: f64 = row.labels.iter().map(|(_, words)| width_of(words) + gap).sum();
        for (value, (label, words)) in row.labels.iter().enumerate() {
            let width = width_of(words);
            if x > left && x + if value == 0 { whole_width } else { width } > right {
                (x, y) = (left, y + height + gap);
                breaks += 1;
            }
            let assignment = Assignment { setting: row.setting, value };
            all.push(SettingButton {
                assignment,
                span: row.span,
                label,
                words,
                rect: Rect { x, y, width, height },
            });
            x += width + gap;
        }
        if row.at.is_none() {
            next_in_the_corner = [x + 2.0 * gap, y];
        }
    }
    (all, breaks)
}

impl Buttons<'_> {
    pub(super) fn setting_at(&self, point: [f64; 2]) -> Option<Assignment> {
        let found = self.settings.iter().rfind(|button| button.rect.contains(point));
        found.filter(|_| self.script.stage.rect().contains(point)).map(|button| button.assignment)
    }

    /// The button of each setting's present value is filled with the accent.
    pub(super) fn items_of_settings(&self) -> Vec<Drawable> {
        let (script, mut items) = (self.script, Vec::new());
        let paints = Paints::of(script, StepId::SCENARIO);
        for &SettingButton { assignment, label, words, rect, .. } in &self.settings {
            let is_chosen = script.settings.holds(assignment, script.combination);
            let (face, ink) =
                if is_chosen { (paints.accent, paints.on_the_accent) } else { (paints.face, paints.ink) };
            items.push(self.rounded(rect, 0.22 * rect.height, face, None));
            if !is_chosen {
                items.push(self.rounded(
                    rect,
                    0.22 * rect.height,
                    paints.edge,
                    Some(script.stage.rect().height / 360.0),
                ));
            }
            let style = TextStyle { color: ink, bold: is_chosen, ..paints.style(0.38 * rect.height) };
            // A language's name is in that language, whichever is chosen.
            let value = script.settings.named(assignment).value;
            let han_forms = HanForms::of_language(&value).or_else(|| HanForms::of_text(label));
            let paragraph = in_the_language(script, fitted(words, rect, style));
            items.push(self.text(Paragraph { han_forms, behind: face, ..paragraph }, rect));
        }
        items
    }
}
