//! The controls along the bottom: play, time, the seek bar with its scenes, speed and volume.

use super::overlay::Painter;
use crate::base::stage::{Align, Color, Rect, TextStyle};
use crate::base::time::Time;
use crate::paint::canvas::{Area, Canvas};
use crate::player::session::Session;
use crate::render::picture::buttons::ACCENT;

const HEIGHT: f64 = 60.0;
const MARGIN: f64 = 16.0;
const TRACK: Color = Color([255, 255, 255, 80]);
const QUIET: Color = Color([205, 210, 220, 255]);

#[derive(Clone, Copy, PartialEq)]
pub struct Layout {
    window: Rect,
    /// Pixels to one unit of the controls' design.
    pub unit: f64,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    PlayButton,
    Track,
    Backing,
}

impl Layout {
    pub fn new(size: [u32; 2], scale_factor: f64) -> Layout {
        let window = Rect::sized(size);
        Layout {
            window,
            unit: scale_factor
                .max(window.height / 800.0)
                .min(window.width / 420.0)
                .min(window.height / 240.0),
        }
    }

    /// A rectangle across the window, in units from its sides and its bottom.
    fn strip(self, side: f64, above: f64, height: f64) -> Rect {
        let unit = self.unit;
        Rect {
            x: side * unit,
            y: self.window.height - (above + height) * unit,
            width: self.window.width - 2.0 * side * unit,
            height: height * unit,
        }
    }

    fn track(self) -> Rect {
        self.strip(MARGIN, 14.0, 5.0)
    }

    fn labels(self) -> Rect {
        self.strip(MARGIN, 29.0, 24.0)
    }

    pub fn part_at(self, point: [f64; 2]) -> Option<Part> {
        let button = Rect { x: 0.0, width: (MARGIN + 26.0) * self.unit, ..self.labels() };
        let parts = [
            (button, Part::PlayButton),
            (self.strip(0.0, 0.0, 42.0), Part::Track),
            (self.strip(0.0, 0.0, HEIGHT), Part::Backing),
        ];
        parts.into_iter().find(|(rect, _)| rect.contains(point)).map(|(_, part)| part)
    }

    pub fn share_at(self, [x, _]: [f64; 2]) -> f64 {
        ((x - self.track().x) / self.track().width.max(1.0)).clamp(0.0, 1.0)
    }
}

/// Positions are whole pixels along the track.
#[derive(PartialEq)]
pub struct Bar {
    progress: u32,
    scenes: Vec<u32>,
    is_paused: bool,
    is_backward: bool,
    time: String,
    state: String,
}

impl Bar {
    /// While it is dragged, it shows where the hand is.
    pub fn of(session: &Session, layout: Layout, dragged_to: Option<(Time, Time)>) -> Bar {
        let transport = &session.transport;
        let mut plan = transport.plan();
        let (now, length) = dragged_to.unwrap_or((transport.now(), plan.end()));
        let along = |time: Time| (f64::from(time.share_of(length)) * layout.track().width).round() as u32;
        let (starts, current) = transport.scenes(&mut plan);
        // Ticks that crowd together would only be noise.
        let has_room = (starts.len() as f64) < layout.track().width / (6.0 * layout.unit);
        let speed = format!("{:.2}", transport.speed());
        let volume =
            if session.muted { "muted".to_owned() } else { format!("volume {:.0}%", session.volume) };
        let mut state = format!("{}×     {volume}", speed.trim_end_matches('0').trim_end_matches('.'));
        if layout.window.width > 640.0 * layout.unit {
            state = format!("scene {} of {}     {state}     ? help", current + 1, starts.len());
        }
        Bar {
            progress: along(now),
            scenes: starts.into_iter().skip(1).filter(|_| has_room).map(along).collect(),
            is_paused: transport.is_paused(),
            is_backward: transport.is_backward(),
            time: format!("{} / {}", clock(now), clock(length + Time::millis(500))),
            state,
        }
    }

    pub fn draw(&self, canvas: &mut Canvas, painter: &mut Painter, layout: Layout) {
        let (unit, track, labels) = (layout.unit, layout.track(), layout.labels());
        let shade = Area::rounded(layout.strip(0.0, 0.0, HEIGHT + 28.0));
        for row in 0..shade.height {
            let depth = (f64::from(row) / (40.0 * unit)).min(1.0) as f32;
            let line = Area { y: shade.y + row as i32, height: 1, ..shade };
            canvas.fill_faded(line, Color::BLACK.premultiplied(), 0.72 * depth * depth * (3.0 - 2.0 * depth));
        }

        let played = Rect { width: self.progress.into(), ..track };
        canvas.rounded(track, unit * 2.5, TRACK, None);
        canvas.rounded(played, unit * 2.5, ACCENT, None);
        for &scene in &self.scenes {
            let tick = Rect {
                x: track.x + f64::from(scene) - unit,
                y: track.y - 2.0 * unit,
                width: 2.0 * unit,
                height: 9.0 * unit,
            };
            canvas.fill(Area::rounded(tick), Color::WHITE.premultiplied());
        }
        let knob = Rect {
            x: played.right() - 7.0 * unit,
            y: track.y - 4.5 * unit,
            width: 14.0 * unit,
            height: 14.0 * unit,
        };
        canvas.rounded(knob, 7.0 * unit, ACCENT, None);

        let icon = Rect { y: labels.y + 5.0 * unit, width: 13.0 * unit, height: 14.0 * unit, ..labels };
        if self.is_paused {
            for x in [icon.x, icon.x + 8.0 * unit] {
                canvas.rounded(Rect { x, width: 4.5 * unit, ..icon }, unit, Color::WHITE, None);
            }
        } else {
            let (base, tip) = if self.is_backward { (icon.right(), icon.x) } else { (icon.x, icon.right()) };
            canvas.polygon(
                &[[base, icon.y], [tip, icon.y + icon.height / 2.0], [base, icon.bottom()]],
                Color::WHITE,
            );
        }
        let words = Rect { x: labels.x + 26.0 * unit, width: labels.width - 26.0 * unit, ..labels };
        painter.text(
            canvas,
            &self.time,
            words,
            TextStyle { align: Align::Start, ..TextStyle::plain(15.0 * unit as f32) },
        );
        painter.text(
            canvas,
            &self.state,
            words,
            TextStyle { align: Align::End, color: QUIET, ..TextStyle::plain(14.0 * unit as f32) },
        );
    }
}

fn clock(time: Time) -> String {
    match time.count_of(Time::seconds(1)) {
        seconds @ ..3600 => format!("{}:{:02}", seconds / 60, seconds % 60),
        seconds => format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60),
    }
}
