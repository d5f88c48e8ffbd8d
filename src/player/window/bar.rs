//! Draws the controls along the bottom: play, time, the seek bar with its scenes, speed and volume.

use super::lettering::Lettering;
use super::panels::{self, PANEL};
use crate::base::stage::{Align, Color, Rect, TextStyle};
use crate::base::terminal::shortened;
use crate::paint::canvas::{Area, Canvas};
use crate::player::core::bar_layout::{BarLayout, HEIGHT};
use crate::player::core::{Bar, Direction, Playback};
use crate::player::figures::{clock, speed};
use crate::render::picture::buttons::ACCENT;

const TRACK: Color = Color([255, 255, 255, 80]);
const QUIET: Color = Color([205, 210, 220, 255]);

pub fn draw(canvas: &mut Canvas, lettering: &mut Lettering, layout: BarLayout, bar: &Bar) {
    let (unit, labels) = (layout.unit, layout.labels());
    shade(canvas, layout);
    track(canvas, layout, bar);
    let button = Rect { y: labels.y + 5.0 * unit, width: 13.0 * unit, height: 14.0 * unit, ..labels };
    icon(canvas, button, bar.motion);

    let words = Rect { x: labels.x + 26.0 * unit, width: labels.width - 26.0 * unit, ..labels };
    let time = format!("{} / {}", clock(bar.seconds), clock(bar.total_seconds));
    let style = TextStyle { align: Align::Start, ..TextStyle::plain(15.0 * unit as f32) };
    lettering.write(canvas, &time, words, style);
    let style = TextStyle { align: Align::End, color: QUIET, ..TextStyle::plain(14.0 * unit as f32) };
    lettering.write(canvas, &state(layout, bar), words, style);
    if let Some((position, name)) = &bar.pointed_at {
        scene_name(canvas, lettering, layout, layout.track().x + f64::from(*position), name);
    }
}

/// The part of the window beyond which nothing of the bar is drawn.
pub fn reach(layout: BarLayout) -> Rect {
    layout.strip(0.0, 0.0, HEIGHT + 30.0)
}

/// Darkens the picture towards the bottom, so that the words can be read over anything.
fn shade(canvas: &mut Canvas, layout: BarLayout) {
    let shade = Area::rounded(layout.strip(0.0, 0.0, HEIGHT + 28.0));
    for row in 0..shade.height {
        let depth = (f64::from(row) / (40.0 * layout.unit)).min(1.0) as f32;
        let line = Area { y: shade.y + row as i32, height: 1, ..shade };
        canvas.fill_faded(line, Color::BLACK.premultiplied(), 0.72 * depth * depth * (3.0 - 2.0 * depth));
    }
}

fn track(canvas: &mut Canvas, layout: BarLayout, bar: &Bar) {
    let (unit, track) = (layout.unit, layout.track());
    let played = Rect { width: bar.progress.into(), ..track };
    canvas.rounded(track, unit * 2.5, TRACK, None);
    canvas.rounded(played, unit * 2.5, ACCENT, None);
    for &position in &bar.ticks {
        let x = track.x + f64::from(position) - unit;
        let tick = Rect { x, y: track.y - 2.0 * unit, width: 2.0 * unit, height: 9.0 * unit };
        canvas.fill(Area::rounded(tick), Color::WHITE.premultiplied());
    }
    let side = 14.0 * unit;
    let knob = Rect { x: played.right() - 7.0 * unit, y: track.y - 4.5 * unit, width: side, height: side };
    canvas.rounded(knob, 7.0 * unit, ACCENT, None);
}

fn icon(canvas: &mut Canvas, rect: Rect, motion: Playback) {
    if motion.is_paused {
        return panels::pause_sign(canvas, rect);
    }
    let (base, tip) = match motion.direction {
        Direction::Forward => (rect.x, rect.right()),
        Direction::Backward => (rect.right(), rect.x),
    };
    canvas.polygon(&[[base, rect.y], [tip, rect.y + rect.height / 2.0], [base, rect.bottom()]], Color::WHITE);
}

fn state(layout: BarLayout, bar: &Bar) -> String {
    let volume =
        if bar.volume.is_muted { "muted".to_owned() } else { format!("volume {:.0}%", bar.volume.percent) };
    let state = format!("{}     {volume}", speed(bar.motion));
    if layout.window.width > 640.0 * layout.unit {
        format!("scene {} of {}     {state}     ? help", bar.scene, bar.scenes)
    } else {
        state
    }
}

/// A label above the bar, as near to `x` as the window allows.
fn scene_name(canvas: &mut Canvas, lettering: &mut Lettering, layout: BarLayout, x: f64, name: &str) {
    const LONGEST: usize = 44;
    let (unit, name) = (layout.unit, shortened(name, LONGEST));
    let style = TextStyle::plain(14.0 * unit as f32);
    let room = layout.strip(8.0, HEIGHT, 28.0);
    let width = (lettering.width(&name, style.clone()) + 24.0 * unit).min(room.width);
    let label = Rect { x: (x - width / 2.0).min(room.right() - width).max(room.x), width, ..room };
    canvas.rounded(label, 6.0 * unit, PANEL, None);
    canvas.rounded(label, 6.0 * unit, TRACK, Some(unit));
    lettering.write(canvas, &name, label, style);
}
