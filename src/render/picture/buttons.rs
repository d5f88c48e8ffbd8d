//! The buttons of the open questions: where they are, and how they look.

use unicode_bidi::{Direction, get_base_direction};
use unicode_width::UnicodeWidthStr;

use super::display::{Item, Source};
use crate::base::stage::{Align, Color, Font, Rect, TextStyle};
use crate::base::theme::Theme;
use crate::language::scenario::{Answer, Script};
use crate::model::engine::Snapshot;
use crate::model::net::StepId;
use crate::paint::canvas::Area;
use crate::paint::typeset::Paragraph;

pub const ACCENT: Color = Theme::DARK.accent;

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

struct Paints {
    is_themed: bool,
    font: Font,
    ink: Color,
    accent: Color,
    face: Color,
    hovered_face: Color,
    edge: Color,
    badge: Color,
    key: Color,
}

impl Paints {
    const PLAIN: Paints = Paints {
        is_themed: false,
        font: Font::Bundled,
        ink: Color::WHITE,
        accent: ACCENT,
        face: Color([24, 28, 38, 235]),
        hovered_face: Color([58, 68, 92, 245]),
        edge: Color([255, 255, 255, 110]),
        badge: Color([255, 255, 255, 46]),
        key: ACCENT,
    };

    fn of(script: &Script, target: Target) -> Paints {
        let Some(theme) = theme_of(script, target.question) else { return Paints::PLAIN };
        Paints {
            is_themed: true,
            font: theme.font.clone(),
            ink: theme.color,
            accent: theme.accent,
            face: theme.card().with_alpha(248),
            hovered_face: theme.card().towards(theme.accent, 0.16).with_alpha(255),
            edge: theme.hairline(),
            badge: theme.accent,
            key: theme.background.with_alpha(255),
        }
    }
}

impl Buttons<'_> {
    /// Questions that share a stage stand side by side on it.
    pub fn of<'a>(script: &'a Script, snapshot: &Snapshot) -> Buttons<'a> {
        Buttons::of_questions(script, &Vec::from_iter(snapshot.questions().map(|wait| wait.id.step)))
    }

    pub(super) fn of_questions<'a>(script: &'a Script, questions: &[StepId]) -> Buttons<'a> {
        let mut all = Buttons { script, areas: Vec::new(), buttons: Vec::new() };
        let stage_of = |question: StepId| script.steps[question].look.area;
        let mut labelled: Vec<StepId> = Vec::new();
        for &question in questions {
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
            all.buttons.extend(grid(
                question,
                script.answers(question),
                share,
                theme_of(script, question).is_some(),
            ));
        }
        all
    }

    /// The option whose button, or else whose area, is under a point of the stage.
    pub fn hit(&self, point: [f64; 2]) -> Option<Target> {
        let found = self.areas.iter().chain(&self.buttons).rfind(|(_, rect)| rect.contains(point));
        found.map(|&(target, _)| target)
    }

    /// The rectangle round all the buttons, if there are any.
    pub(super) fn hull(&self) -> Option<Rect> {
        self.buttons.iter().map(|&(_, rect)| Area::round_about(rect)).reduce(Area::hull).map(Area::rect)
    }

    pub(super) fn items(&self, highlight: Highlight) -> Vec<Item> {
        let mut items = Vec::new();
        let line = self.line_width();
        for &(target, area) in &self.areas {
            if [highlight.hovered, highlight.focused].contains(&Some(target)) {
                items.push(self.rounded(
                    area,
                    4.0 * line,
                    Paints::of(self.script, target).accent,
                    Some(2.0 * line),
                ));
            }
        }
        for &(target, button) in &self.buttons {
            let (is_hovered, paints) = (highlight.hovered == Some(target), Paints::of(self.script, target));
            let (edge, width) = match (highlight.focused == Some(target), is_hovered) {
                (true, _) => (paints.accent, 2.0 * line),
                (false, true) => (paints.ink, line),
                (false, false) => (paints.edge, line),
            };
            let radius = button.height * 0.22;
            items.push(self.rounded(
                button,
                radius,
                if is_hovered { paints.hovered_face } else { paints.face },
                None,
            ));
            items.push(self.rounded(button, radius, edge, Some(width)));
            items.extend(self.words(target, button, &paints));
        }
        items
    }

    /// The option's key on a badge, and its label beside that.
    fn words(&self, target: Target, button: Rect, paints: &Paints) -> Vec<Item> {
        let answers = self.script.answers(target.question);
        let answer = &answers[target.branch];
        let mut items = Vec::new();
        let (inset, label) = (button.height * 0.2, answer.label.as_deref().unwrap_or_default());
        let plain = |size: f64| TextStyle {
            font: paints.font.clone(),
            color: paints.ink,
            ..TextStyle::plain(size as f32)
        };
        let runs_leftward = paints.is_themed && get_base_direction(label) == Direction::Rtl;
        let mirrored = |rect: Rect| {
            if runs_leftward { Rect { x: button.x + button.right() - rect.right(), ..rect } } else { rect }
        };
        let mut room = Rect { x: button.x + inset, width: button.width - 2.0 * inset, ..button };
        if let Some(key) = &answer.key {
            let height = button.height - 2.0 * inset;
            let width = height * (0.6 + 0.4 * key.chars().count() as f64);
            let badge = Rect { y: button.y + inset, width, height, ..room };
            let style = TextStyle { bold: true, color: paints.key, ..plain(height * 0.52) };
            items.push(self.rounded(mirrored(badge), button.height * 0.132, paints.badge, None));
            items.push(self.text(&key.to_uppercase(), mirrored(badge), style));
            room = Rect { x: badge.right() + inset / 2.0, width: room.width - width - inset / 2.0, ..room };
        }
        let mut style = plain(button.height * if paints.is_themed { 0.4 } else { 0.38 });
        if paints.is_themed && answer.key.is_some() {
            style.align = if runs_leftward { Align::End } else { Align::Start };
            room = Rect { x: room.x + inset, width: room.width - inset, ..room };
        }
        if paints.is_themed {
            style.size = style.size.min(size_for(longest_label(answers), room));
        }
        items.push(self.text(label, mirrored(room), style));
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
        style.size = style.size.min(size_for(text.width(), rect));
        let size = [rect.width as f32, rect.height as f32];
        let paragraph = Paragraph::new(text.into(), style, size);
        Item::new(Source::Text(Box::new(paragraph)), rect, self.script.stage.rect())
    }
}

/// The largest size of type at which so many characters fit.
fn size_for(characters: usize, rect: Rect) -> f32 {
    // The room that a character takes in wrapped text, in square ems.
    const CHARACTER: f64 = 1.15;
    (rect.width.max(0.0) * rect.height / (characters.max(1) as f64 * CHARACTER)).sqrt() as f32
}

fn longest_label(answers: &[Answer]) -> usize {
    answers.iter().filter_map(|answer| answer.label.as_deref()).map(UnicodeWidthStr::width).max().unwrap_or(0)
}

/// A scenario with no theme and no slide has plain buttons.
fn theme_of(script: &Script, question: StepId) -> Option<&Theme> {
    Some(script.theme(question)).filter(|theme| theme.is_written || script.has_slides)
}

/// The options that have a label, in centred rows along the bottom of `room`. With a theme, long ones go in a column.
fn grid(question: StepId, answers: &[Answer], room: Rect, is_themed: bool) -> Vec<(Target, Rect)> {
    // About this many characters fit across a row.
    const ROW: usize = 56;
    let labelled: Vec<usize> = (0..answers.len()).filter(|&branch| answers[branch].label.is_some()).collect();
    let longest = longest_label(answers);
    let is_long = is_themed && longest * labelled.len().clamp(2, 3) > ROW;
    let widest_row = match labelled.len() {
        _ if room.width < room.height => 1,
        ..=6 if is_long => 1,
        _ if is_long => 2,
        4 if is_themed && longest * 4 <= ROW => 4,
        4 if is_themed => 2,
        _ => 3,
    };
    let rows = labelled.len().div_ceil(widest_row);
    let columns = labelled.len().div_ceil(rows);
    let [pitch, widest, below] = if is_themed { [0.125, 0.877, 0.08] } else { [0.14, 0.94, 0.11] };
    let row_pitch = (room.height.min(room.width) * pitch).min(room.height * 0.55 / rows as f64);
    let column_pitch = room.width
        * match widest_row {
            _ if is_long => widest / columns as f64,
            1 => 0.86,
            _ => (widest / columns as f64).min(0.38),
        };
    let gap = row_pitch * 0.2;
    let top = room.bottom() - room.height * below - row_pitch * rows as f64 + gap;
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
