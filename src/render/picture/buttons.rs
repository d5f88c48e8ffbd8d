//! The buttons of a question: where they are, and how they look.

use super::layer::{Content, Layer, Paint, Placing, Viewport};
use crate::base::stage::{Color, Rect, TextStyle};
use crate::model::engine::{Input, Wait};
use crate::model::net::StepId;
use crate::paint::typeset::Paragraph;
use crate::show::Show;

const FACE: Color = Color([24, 28, 38, 235]);
const FACE_HOVERED: Color = Color([58, 68, 92, 245]);
const EDGE: Color = Color([255, 255, 255, 110]);
const BADGE: Color = Color([255, 255, 255, 46]);
pub const ACCENT: Color = Color([255, 190, 70, 255]);

/// A question, and one of its options.
pub type Target = (StepId, usize);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Highlight {
    pub hovered: Option<Target>,
    pub focused: Option<Target>,
}

/// Each press that would end `wait`.
pub(super) fn inputs(show: &Show, wait: &Wait) -> impl Iterator<Item = Input> + use<> {
    let (question, options) =
        (wait.step, if wait.is_question { show.script.answers(wait.step).len() } else { 0 });
    (0..options)
        .map(move |branch| Input::Pick { question, branch })
        .chain((!wait.is_question).then(Input::next))
}

/// The option whose button, or else whose area, is under a point of the canvas.
pub fn hit(show: &Show, question: StepId, viewport: Viewport, point: [f64; 2]) -> Option<Target> {
    let areas = show
        .script
        .answers(question)
        .iter()
        .enumerate()
        .filter_map(|(index, answer)| Some((index, answer.area?)));
    let found =
        areas.chain(grid(show, question)).rfind(|&(_, rect)| viewport.to_canvas(rect).contains(point));
    found.map(|(index, _)| (question, index))
}

/// The options that have a label, in centred rows along the bottom of the stage.
fn grid(show: &Show, question: StepId) -> Vec<(usize, Rect)> {
    let stage = show.script.steps[question].look.area;
    let labelled: Vec<usize> = (0..)
        .zip(show.script.answers(question))
        .filter(|(_, answer)| answer.label.is_some())
        .map(|(index, _)| index)
        .collect();
    let widest_row = if stage.width < stage.height { 1 } else { 3 };
    let rows = labelled.len().div_ceil(widest_row).max(1);
    let columns = labelled.len().div_ceil(rows).max(1);
    let row_pitch = (stage.height.min(stage.width) * 0.14).min(stage.height * 0.55 / rows as f64);
    let column_pitch = stage.width * if widest_row == 1 { 0.86 } else { (0.94 / columns as f64).min(0.38) };
    let gap = row_pitch * 0.2;
    let top = stage.bottom() - stage.height * 0.11 - row_pitch * rows as f64 + gap;
    let cells = labelled.chunks(columns).enumerate().flat_map(|(row, options)| {
        let left = stage.x + (stage.width - column_pitch * options.len() as f64 + gap) / 2.0;
        options.iter().enumerate().map(move |(column, &index)| {
            let (x, y) = (left + column_pitch * column as f64, top + row_pitch * row as f64);
            (index, Rect { x, y, width: column_pitch - gap, height: row_pitch - gap })
        })
    });
    cells.collect()
}

pub(super) fn layers(show: &Show, question: StepId, viewport: Viewport, highlight: Highlight) -> Vec<Layer> {
    let line = viewport.stage.height / 360.0;
    let rounded = |rect: Rect, radius: f64, color, outline: Option<f64>| {
        let scale = viewport.scale();
        let paint = Paint::Rounded {
            rect: viewport.to_canvas(rect),
            radius: radius * scale,
            color,
            outline: outline.map(|width| width * scale),
        };
        Layer { content: Content::Paint(paint), placing: Placing::at(viewport.pixels) }
    };
    let state =
        |index| [highlight.hovered, highlight.focused].map(|target| target == Some((question, index)));
    let mut layers = Vec::new();
    for (index, answer) in show.script.answers(question).iter().enumerate() {
        if let Some(area) = answer.area.filter(|_| state(index) != [false; 2]) {
            layers.push(rounded(area, 4.0 * line, ACCENT, Some(2.0 * line)));
        }
    }
    for (index, button) in grid(show, question) {
        let (answer, [hovered, focused]) = (&show.script.answers(question)[index], state(index));
        let (radius, inset) = (button.height * 0.22, button.height * 0.2);
        layers.push(rounded(button, radius, if hovered { FACE_HOVERED } else { FACE }, None));
        let (edge, width) =
            if focused { (ACCENT, 2.0 * line) } else { (if hovered { Color::WHITE } else { EDGE }, line) };
        layers.push(rounded(button, radius, edge, Some(width)));
        let mut room = Rect { x: button.x + inset, width: button.width - 2.0 * inset, ..button };
        if let Some(key) = &answer.key {
            let height = button.height - 2.0 * inset;
            let badge = Rect {
                y: button.y + inset,
                width: height * (0.6 + 0.4 * key.chars().count() as f64),
                height,
                ..room
            };
            layers.push(rounded(badge, radius * 0.6, BADGE, None));
            layers.extend(label(&key.to_uppercase(), badge, height * 0.52, true, viewport));
            room = Rect {
                x: badge.right() + inset / 2.0,
                width: room.width - badge.width - inset / 2.0,
                ..room
            };
        }
        layers.extend(label(
            answer.label.as_deref().unwrap_or_default(),
            room,
            button.height * 0.38,
            false,
            viewport,
        ));
    }
    layers
}

/// At `size`, or smaller if the text is long.
fn label(text: &str, rect: Rect, size: f64, bold: bool, viewport: Viewport) -> Option<Layer> {
    // The room that a character takes in wrapped text, in square ems.
    const CHARACTER: f64 = 1.15;
    let characters = unicode_width::UnicodeWidthStr::width(text).max(1) as f64;
    let size = size.min((rect.width.max(0.0) * rect.height / (characters * CHARACTER)).sqrt());
    let style =
        TextStyle { bold, color: if bold { ACCENT } else { Color::WHITE }, ..TextStyle::plain(size as f32) };
    viewport.text(
        Paragraph { text: text.into(), style, size: [rect.width as f32, rect.height as f32], banded: false },
        rect,
    )
}
