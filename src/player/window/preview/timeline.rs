//! Draws the preview's timeline.

use std::ops::Range;

use super::status::tenths;
use crate::base::stage::{Color, Rect, TextStyle};
use crate::paint::canvas::{Area, Canvas};
use crate::player::preview::desk::layout::{PreviewLayout, RULER};
use crate::player::preview::desk::timeline::{Row, RowKind, Timeline};
use crate::player::window::lettering::Lettering;
use crate::player::window::presenter_screen::palette::{
    ALARM, CARD, CAUTION, EDGE, GOOD, GROUND, INK, QUIET, words,
};

fn color_of(kind: RowKind) -> Color {
    match kind {
        RowKind::Words => Color([112, 168, 255, 255]),
        RowKind::Picture => Color([96, 205, 220, 255]),
        RowKind::Video => Color([190, 150, 255, 255]),
        RowKind::Sound => GOOD,
        RowKind::Question => CAUTION,
        RowKind::Pause => QUIET,
    }
}

/// The part of a `line` between two places, less a `gap` that parts it from the next.
fn along(line: Rect, places: &Range<i32>, gap: f64) -> Rect {
    Rect { x: places.start.into(), width: (f64::from(places.end - places.start) - gap).max(1.0), ..line }
}

/// The canvas is just the timeline.
pub fn draw(canvas: &mut Canvas, lettering: &mut Lettering, layout: &PreviewLayout, timeline: &Timeline) {
    let (whole, unit) = (canvas.area().rect(), layout.unit);
    let rows = Rect { y: RULER * unit, height: whole.height - (RULER + 9.0) * unit, ..whole };
    for wait in &timeline.waits {
        canvas.fill_faded(Area::rounded(along(rows, wait, 2.0 * unit)), CAUTION.premultiplied(), 0.13);
    }
    for &(x, _) in &timeline.times {
        canvas.fill_faded(
            Area::rounded(Rect { x: x.into(), width: unit, ..rows }),
            EDGE.premultiplied(),
            0.5,
        );
    }
    draw_ruler(canvas, lettering, layout, timeline);
    for (index, row) in timeline.rows.iter().enumerate() {
        draw_row(canvas, lettering, layout, layout.row(index).moved(0.0, -f64::from(layout.timeline.y)), row);
    }
    let mut free_from = 0.0;
    for (x, name) in &timeline.presses {
        let line = Rect { x: f64::from(*x) - unit / 2.0, width: 1.5 * unit, ..rows };
        canvas.rounded(line, 0.0, ALARM, None);
        let style = TextStyle { color: GROUND, bold: true, ..TextStyle::plain(11.0 * unit as f32) };
        let (width, height) = (lettering.width(name, style.clone()) + 12.0 * unit, 16.0 * unit);
        let flag = Rect { x: line.x.min(whole.width - width), y: rows.y - height, width, height };
        if flag.x >= free_from {
            canvas.rounded(flag, 3.0 * unit, ALARM, None);
            lettering.write(canvas, name, flag, style);
            free_from = flag.right();
        }
    }
    if timeline.in_view.len() < layout.track.width as usize && !timeline.in_view.is_empty() {
        let foot = Rect { y: rows.bottom() + 3.0 * unit, height: 3.0 * unit, ..layout.track.rect() };
        canvas.rounded(foot, unit, CARD, None);
        canvas.rounded(along(foot, &timeline.in_view, 0.0), unit, QUIET, None);
    }
}

/// The times, and under them the scenes.
fn draw_ruler(canvas: &mut Canvas, lettering: &mut Lettering, layout: &PreviewLayout, timeline: &Timeline) {
    let unit = layout.unit;
    let times = Rect { x: 0.0, y: 4.0 * unit, width: 66.0 * unit, height: 16.0 * unit };
    for &(x, time) in &timeline.times {
        let place = Rect { x: x.into(), ..times };
        canvas.fill(Area::rounded(Rect { width: unit, ..place }), EDGE.premultiplied());
        lettering.write(
            canvas,
            tenths(time).trim_end_matches(".0"),
            place.moved(5.0 * unit, 0.0),
            words(11.0 * unit, QUIET),
        );
    }
    let scenes = Rect { y: 22.0 * unit, height: 15.0 * unit, ..times };
    for (places, number) in &timeline.scenes {
        let (card, number) = (along(scenes, places, 2.0 * unit), number.to_string());
        canvas.rounded(card, 3.0 * unit, CARD.towards(EDGE, 0.5), None);
        if card.width > (10.0 + 7.0 * number.len() as f64) * unit {
            lettering.write(canvas, &number, card.moved(5.0 * unit, 0.0), words(11.0 * unit, INK));
        }
    }
    if timeline.hidden_rows > 0 {
        let place = Rect { x: 14.0 * unit, width: f64::from(layout.track.x), ..scenes };
        lettering.write(
            canvas,
            &format!("{} more out of sight", timeline.hidden_rows),
            place,
            words(11.0 * unit, QUIET),
        );
    }
}

fn draw_row(canvas: &mut Canvas, lettering: &mut Lettering, layout: &PreviewLayout, line: Rect, row: &Row) {
    let unit = layout.unit;
    let color = if row.is_playing { color_of(row.kind) } else { color_of(row.kind).towards(GROUND, 0.55) };
    let dot = Rect { x: 14.0 * unit, y: line.y + 7.0 * unit, width: 8.0 * unit, height: 8.0 * unit };
    canvas.rounded(dot, 4.0 * unit, color, None);
    let name = Rect { x: 30.0 * unit, width: f64::from(layout.track.x) - 36.0 * unit, ..line };
    lettering.write_line(
        canvas,
        &row.name,
        name,
        words(12.5 * unit, if row.is_playing { INK } else { QUIET }),
    );
    let lane = Rect { y: line.y + 4.0 * unit, height: line.height - 8.0 * unit, ..line };
    for bar in &row.bars {
        canvas.rounded(along(lane, bar, unit), 3.0 * unit, color, None);
    }
}

/// The canvas is the whole window.
pub fn draw_playhead(canvas: &mut Canvas, layout: &PreviewLayout, x: i32) {
    let (x, timeline, unit) = (f64::from(x), layout.timeline.rect(), layout.unit);
    let line = Rect { x: x - unit, width: 2.0 * unit, height: timeline.height - 9.0 * unit, ..timeline };
    canvas.fill(Area::rounded(line), INK.premultiplied());
    canvas.polygon(&[[x - 6.0 * unit, line.y], [x + 6.0 * unit, line.y], [x, line.y + 8.0 * unit]], INK);
}
