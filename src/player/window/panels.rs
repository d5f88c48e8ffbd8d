//! The help, the error of a broken save, the sign of a pause, and the presenter's pointer.

use super::lettering::{Lettering, monospace};
use crate::base::stage::{Align, Color, Rect, TextStyle};
use crate::paint::canvas::Canvas;
use crate::player::core::keymap::HelpLine;
use crate::render::picture::buttons::ACCENT;

/// This is opaque, since words that showed through would tangle with the panel's own.
pub const PANEL: Color = Color([18, 21, 29, 255]);
pub const EDGE: Color = Color([255, 255, 255, 60]);
pub const CAP: Color = Color([44, 49, 62, 255]);
pub const ALARM: Color = Color([255, 110, 100, 255]);

pub fn help(canvas: &mut Canvas, lettering: &mut Lettering, unit: f64, rows: &[HelpLine]) {
    // These widths are in heights of a line.
    const KEYS: f64 = 12.5;
    const GAP: f64 = 0.8;
    const WORDS: f64 = 14.2;
    let window = canvas.area().rect();
    let [lines_across, lines_down] = [KEYS + GAP + WORDS, rows.len() as f64 + 1.5];
    let line = (27.0 * unit).min(window.height * 0.94 / lines_down).min(window.width * 0.94 / lines_across);
    let (width, height) = (lines_across * line, lines_down * line);
    let panel = Rect { x: (window.width - width) / 2.0, y: (window.height - height) / 2.0, width, height };
    canvas.rounded(panel, line / 2.0, PANEL, None);
    canvas.rounded(panel, line / 2.0, EDGE, Some(unit));
    let style = TextStyle::plain(line as f32 * 0.56);
    for (index, (keys, does)) in rows.iter().enumerate() {
        let left =
            Rect { y: panel.y + (index as f64 + 0.75) * line, width: KEYS * line, height: line, ..panel };
        key_caps(canvas, lettering, keys, left);
        let right = Rect { x: left.right() + GAP * line, width: WORDS * line, ..left };
        lettering.write(canvas, does, right, TextStyle { align: Align::Start, ..style.clone() });
    }
}

/// A row of keys that ends at the right of `line`. Without its cap, a lone `.` would not be seen.
fn key_caps(canvas: &mut Canvas, lettering: &mut Lettering, labels: &[String], line: Rect) {
    let style = TextStyle { color: ACCENT, bold: true, ..TextStyle::plain(line.height as f32 * 0.54) };
    let (height, gap) = (0.84 * line.height, 0.2 * line.height);
    let mut right = line.right();
    for label in labels.iter().rev() {
        let width = (lettering.width(label, style.clone()) + 2.0 * gap).max(height);
        let cap = Rect { x: right - width, y: line.y + (line.height - height) / 2.0, width, height };
        canvas.rounded(cap, gap, CAP, None);
        lettering.write(canvas, label, cap, style.clone());
        right = cap.x - gap;
    }
}

/// A small label in the top right corner.
pub fn paused(canvas: &mut Canvas, lettering: &mut Lettering, unit: f64) {
    let window = canvas.area().rect();
    let label =
        Rect { x: window.width - 120.0 * unit, y: 14.0 * unit, width: 106.0 * unit, height: 32.0 * unit };
    canvas.rounded(label, 8.0 * unit, PANEL, None);
    canvas.rounded(label, 8.0 * unit, EDGE, Some(unit));
    let sign = Rect { width: 13.0 * unit, height: 14.0 * unit, ..label };
    pause_sign(canvas, sign.moved(13.0 * unit, 9.0 * unit));
    let words = Rect { x: label.x + 30.0 * unit, width: label.width - 34.0 * unit, ..label };
    lettering.write(canvas, "Paused", words, TextStyle::plain(15.0 * unit as f32));
}

/// A triangle in the place of a [`pause_sign`]. It stands a little to the right, where it looks centred.
pub fn play_sign(canvas: &mut Canvas, rect: Rect) {
    let (left, tip) =
        (rect.x + rect.width / 12.0, [rect.right() + rect.width / 6.0, rect.y + rect.height / 2.0]);
    canvas.polygon(&[[left, rect.y], tip, [left, rect.bottom()]], Color::WHITE);
}

pub fn pause_sign(canvas: &mut Canvas, rect: Rect) {
    let width = rect.width * 0.35;
    for x in [rect.x, rect.right() - width] {
        canvas.rounded(Rect { x, width, ..rect }, width / 4.0, Color::WHITE, None);
    }
}

/// A red dot with a glow and a white rim, which shows on any slide.
pub fn spot(canvas: &mut Canvas, spot: Rect) {
    for (share, color) in [(1.0, [255, 40, 40, 70]), (0.56, [255; 4]), (0.46, [235, 20, 20, 255])] {
        let (side, inset) = (share * spot.width, (1.0 - share) * spot.width / 2.0);
        let disc = Rect { x: spot.x + inset, y: spot.y + inset, width: side, height: side };
        canvas.rounded(disc, side / 2.0, Color(color), None);
    }
}

pub fn error(canvas: &mut Canvas, lettering: &mut Lettering, unit: f64, report: &str) {
    let report = format!("{report}\n\nThe last good version plays on until this is mended.");
    diagnostic(canvas, lettering, unit, &report);
}

pub fn diagnostic(canvas: &mut Canvas, lettering: &mut Lettering, unit: f64, report: &str) {
    let window = canvas.area().rect();
    let (size, margin) = ((15.0 * unit).min(window.width / 50.0), 16.0 * unit);
    let columns = ((window.width - 4.0 * margin) / (0.61 * size)).max(1.0) as usize;
    let height_of = |text: &str| {
        text.lines().map(|line| line.chars().count() / columns + 1).sum::<usize>() as f64 * 1.25 * size
    };
    let (headline, detail) = report.split_once('\n').unwrap_or((report, ""));
    let height = height_of(headline) + height_of(detail) + 2.0 * margin;
    let panel = Rect { x: margin, y: margin, width: window.width - 2.0 * margin, height };
    canvas.rounded(panel, 8.0 * unit, PANEL, None);
    canvas.rounded(panel, 8.0 * unit, ALARM, Some(2.0 * unit));
    let style = TextStyle { valign: Align::Start, ..monospace(size) };
    let inset = 2.0 * margin;
    let inside = Rect { x: inset, y: inset, width: panel.width - inset, height: panel.height - margin };
    lettering.write(canvas, headline, inside, TextStyle { color: ALARM, ..style.clone() });
    lettering.write(canvas, detail, Rect { y: inside.y + height_of(headline), ..inside }, style);
}
