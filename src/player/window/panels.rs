//! The help, and the error of a broken save.

use super::overlay::Painter;
use crate::base::stage::{Align, Color, Font, Rect, TextStyle};
use crate::paint::canvas::Canvas;
use crate::player::command::HELP;
use crate::render::picture::buttons::ACCENT;

const PANEL: Color = Color([18, 21, 29, 238]);
const ALARM: Color = Color([255, 110, 100, 255]);

pub fn help(canvas: &mut Canvas, painter: &mut Painter, unit: f64) {
    let window = canvas.area().rect();
    let rows = HELP.len() as f64 + 1.5;
    let line = (27.0 * unit).min(window.height * 0.94 / rows).min(window.width / 22.0);
    let (width, height) = (21.0 * line, rows * line);
    let panel = Rect { x: (window.width - width) / 2.0, y: (window.height - height) / 2.0, width, height };
    canvas.rounded(panel, line / 2.0, PANEL, None);
    let style = TextStyle::plain(line as f32 * 0.58);
    for (row, (keys, action)) in HELP.iter().enumerate() {
        let left = Rect { y: panel.y + (row as f64 + 0.75) * line, width: 9.0 * line, height: line, ..panel };
        painter.text(
            canvas,
            keys,
            left,
            TextStyle { align: Align::End, color: ACCENT, bold: true, ..style.clone() },
        );
        let right = Rect { x: left.right() + 0.8 * line, width: 11.0 * line, ..left };
        painter.text(canvas, action, right, TextStyle { align: Align::Start, ..style.clone() });
    }
}

pub fn error(canvas: &mut Canvas, painter: &mut Painter, unit: f64, report: &str) {
    let window = canvas.area().rect();
    let (size, margin) = ((15.0 * unit).min(window.width / 50.0), 16.0 * unit);
    let columns = ((window.width - 4.0 * margin) / (0.61 * size)).max(1.0) as usize;
    let height_of = |text: &str| {
        text.lines().map(|line| line.chars().count() / columns + 1).sum::<usize>() as f64 * 1.25 * size
    };
    let (headline, detail) = report.split_once('\n').unwrap_or((report, ""));
    let detail = format!("{detail}\n\nThe last good version plays on until this is mended.");
    let panel = Rect {
        x: margin,
        y: margin,
        width: window.width - 2.0 * margin,
        height: height_of(headline) + height_of(&detail) + 2.0 * margin,
    };
    canvas.rounded(panel, 8.0 * unit, PANEL, None);
    canvas.rounded(panel, 8.0 * unit, ALARM, Some(2.0 * unit));
    let style = TextStyle {
        font: Font::Family("monospace".into()),
        align: Align::Start,
        valign: Align::Start,
        ..TextStyle::plain(size as f32)
    };
    let inside = Rect {
        x: 2.0 * margin,
        y: 2.0 * margin,
        width: panel.width - 2.0 * margin,
        height: panel.height - margin,
    };
    painter.text(canvas, headline, inside, TextStyle { color: ALARM, ..style.clone() });
    painter.text(canvas, &detail, Rect { y: inside.y + height_of(headline), ..inside }, style);
}
