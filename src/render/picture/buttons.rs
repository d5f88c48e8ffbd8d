//! The buttons of the open questions: where they are, and how they look.

use super::display::{Item, Source};
use crate::base::stage::{Color, Rect, TextStyle};
use crate::language::scenario::{Answer, Script};
use crate::model::engine::Snapshot;
use crate::model::net::StepId;
use crate::paint::typeset::Paragraph;

const FACE: Color = Color([24, 28, 38, 235]);
const FACE_HOVERED: Color = Color([58, 68, 92, 245]);
const EDGE: Color = Color([255, 255, 255, 110]);
const BADGE: Color = Color([255, 255, 255, 46]);
pub const ACCENT: Color = Color([255, 190, 70, 255]);

/// One option of one question.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Target {
    pub question: StepId,
    pub branch: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Highlight {
    pub hovered: Option<Target>,
    pub focused: Option<Target>,
}

/// All that can be clicked at one instant. Each list is bottom first.
pub struct Buttons<'a> {
    script: &'a Script,
    areas: Vec<(Target, Rect)>,
    buttons: Vec<(Target, Rect)>,
}

impl Buttons<'_> {
    /// Questions that share a stage stand side by side on it.
    pub fn of<'a>(script: &'a Script, snapshot: &Snapshot) -> Buttons<'a> {
        let mut all = Buttons { script, areas: Vec::new(), buttons: Vec::new() };
        let stage_of = |question: StepId| script.steps[question].look.area;
        let mut labelled: Vec<StepId> = Vec::new();
        for question in snapshot.questions().map(|wait| wait.id.step) {
            let answers = script.answers(question);
            let area_of =
                |(branch, answer): (usize, &Answer)| Some((Target { question, branch }, answer.area?));
            all.areas.extend(answers.iter().enumerate().filter_map(area_of));
            if answers.iter().any(|answer| answer.label.is_some()) {
                labelled.push(question);
            }
        }
        // Every stage is centred on the outermost, so any two overlap.
        for (index, &question) in labelled.iter().enumerate() {
            let stage = stage_of(question);
            let width = stage.width / labelled.len() as f64;
            let share = Rect { x: stage.x + width * index as f64, width, ..stage };
            all.buttons.extend(grid(question, script.answers(question), share));
        }
        all
    }

    /// The option whose button, or else whose area, is under a point of the stage.
    pub fn hit(&self, point: [f64; 2]) -> Option<Target> {
        let found = self.areas.iter().chain(&self.buttons).rfind(|(_, rect)| rect.contains(point));
        found.map(|&(target, _)| target)
    }

    pub(super) fn items(&self, highlight: Highlight) -> Vec<Item> {
        let mut items = Vec::new();
        let line = self.line_width();
        for &(target, area) in &self.areas {
            if [highlight.hovered, highlight.focused].contains(&Some(target)) {
                items.push(self.rounded(area, 4.0 * line, ACCENT, Some(2.0 * line)));
            }
        }
        for &(target, button) in &self.buttons {
            let is_hovered = highlight.hovered == Some(target);
            let (edge, width) = match (highlight.focused == Some(target), is_hovered) {
                (true, _) => (ACCENT, 2.0 * line),
                (false, true) => (Color::WHITE, line),
                (false, false) => (EDGE, line),
            };
            let radius = button.height * 0.22;
            items.push(self.rounded(button, radius, if is_hovered { FACE_HOVERED } else { FACE }, None));
            items.push(self.rounded(button, radius, edge, Some(width)));
            items.extend(self.words(&self.script.answers(target.question)[target.branch], button));
        }
        items
    }

    /// The option's key on a badge, and its label beside that.
    fn words(&self, answer: &Answer, button: Rect) -> Vec<Item> {
        let mut items = Vec::new();
        let inset = button.height * 0.2;
        let mut room = Rect { x: button.x + inset, width: button.width - 2.0 * inset, ..button };
        if let Some(key) = &answer.key {
            let height = button.height - 2.0 * inset;
            let width = height * (0.6 + 0.4 * key.chars().count() as f64);
            let badge = Rect { y: button.y + inset, width, height, ..room };
            let style = TextStyle { bold: true, color: ACCENT, ..TextStyle::plain((height * 0.52) as f32) };
            items.push(self.rounded(badge, button.height * 0.132, BADGE, None));
            items.push(self.text(&key.to_uppercase(), badge, style));
            room = Rect { x: badge.right() + inset / 2.0, width: room.width - width - inset / 2.0, ..room };
        }
        let style = TextStyle::plain((button.height * 0.38) as f32);
        items.push(self.text(answer.label.as_deref().unwrap_or_default(), room, style));
        items
    }

    fn line_width(&self) -> f64 {
        self.script.stage.rect().height / 360.0
    }

    fn rounded(&self, rect: Rect, radius: f64, color: Color, outline: Option<f64>) -> Item {
        Item::new(Source::Rounded { radius, color, outline }, rect, self.script.stage.rect())
    }

    /// Long text is set smaller than the style says.
    fn text(&self, text: &str, rect: Rect, mut style: TextStyle) -> Item {
        // The room that a character takes in wrapped text, in square ems.
        const CHARACTER: f64 = 1.15;
        let characters = unicode_width::UnicodeWidthStr::width(text).max(1) as f64;
        let fitting = (rect.width.max(0.0) * rect.height / (characters * CHARACTER)).sqrt();
        style.size = style.size.min(fitting as f32);
        let size = [rect.width as f32, rect.height as f32];
        let paragraph = Paragraph::new(text.into(), style, size);
        Item::new(Source::Text(Box::new(paragraph)), rect, self.script.stage.rect())
    }
}

/// The options that have a label, in centred rows along the bottom of `room`.
fn grid(question: StepId, answers: &[Answer], room: Rect) -> Vec<(Target, Rect)> {
    let labelled: Vec<usize> = (0..answers.len()).filter(|&branch| answers[branch].label.is_some()).collect();
    let widest_row = if room.width < room.height { 1 } else { 3 };
    let rows = labelled.len().div_ceil(widest_row);
    let columns = labelled.len().div_ceil(rows);
    let row_pitch = (room.height.min(room.width) * 0.14).min(room.height * 0.55 / rows as f64);
    let column_pitch = room.width * if widest_row == 1 { 0.86 } else { (0.94 / columns as f64).min(0.38) };
    let gap = row_pitch * 0.2;
    let top = room.bottom() - room.height * 0.11 - row_pitch * rows as f64 + gap;
    let mut cells = Vec::new();
    for (row, branches) in labelled.chunks(columns).enumerate() {
        let left = room.x + (room.width - column_pitch * branches.len() as f64 + gap) / 2.0;
        for (column, &branch) in branches.iter().enumerate() {
            let (x, y) = (left + column_pitch * column as f64, top + row_pitch * row as f64);
            cells.push((
                Target { question, branch },
                Rect { x, y, width: column_pitch - gap, height: row_pitch - gap },
            ));
        }
    }
    cells
}
