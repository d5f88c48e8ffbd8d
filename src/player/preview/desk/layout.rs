//! Where the parts of the preview's window are, in its pixels.

use crate::base::stage::{Fit, Rect};
use crate::paint::canvas::Area;

/// The window's first size, in logical pixels.
pub const PREVIEW_WINDOW: [u32; 2] = [1100, 860];
/// In a window of fewer logical pixels, everything shrinks.
const LEAST_ROOM: [f64; 2] = [860.0, 600.0];

// These lengths are in units.
const MARGIN: f64 = 14.0;
const STATUS: f64 = 54.0;
const KEYS: f64 = 36.0;
pub const RULER: f64 = 40.0;
pub const ROW: f64 = 22.0;
const UNDER_THE_ROWS: f64 = 10.0;
const NAMES: f64 = 210.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PreviewLayout {
    /// The pixels to one unit of length.
    pub unit: f64,
    /// The room for the stage and the net.
    pub top: Area,
    pub stage: Area,
    pub net: Option<Area>,
    pub status: Area,
    pub timeline: Area,
    /// The part of the timeline beside the names, along which time runs.
    pub track: Area,
    pub rows: usize,
    pub keys: Area,
}

impl PreviewLayout {
    pub fn new(size: [u32; 2], scale: f64, stage: [u32; 2], shows_net: bool) -> PreviewLayout {
        let window = Rect::sized(size.map(|side| side.max(1)));
        let unit = scale.min(window.width / LEAST_ROOM[0]).min(window.height / LEAST_ROOM[1]);
        let rows = (0.19 * window.height / (ROW * unit)).clamp(4.0, 16.0).floor();
        let above =
            |bottom: f64, height: f64| Rect { y: bottom - height * unit, height: height * unit, ..window };
        let keys = above(window.height, KEYS);
        let timeline = above(keys.y, RULER + rows * ROW + UNDER_THE_ROWS);
        let status = above(timeline.y, STATUS);
        let margin = MARGIN * unit;
        let inside = Rect {
            x: margin,
            y: margin,
            width: window.width - 2.0 * margin,
            height: status.y - 2.0 * margin,
        };
        let pane =
            Rect { width: if shows_net { 0.5 * (inside.width - margin) } else { inside.width }, ..inside };
        let stage = Area::rounded(pane.fit(stage, Fit::Contain));
        let track = Rect { x: NAMES * unit, width: window.width - NAMES * unit - margin, ..timeline };
        PreviewLayout {
            unit,
            top: Area::rounded(Rect { height: status.y, ..window }),
            stage: Area { width: stage.width.max(1), height: stage.height.max(1), ..stage },
            net: shows_net.then(|| Area::rounded(pane.moved(pane.width + margin, 0.0))),
            status: Area::rounded(status),
            timeline: Area::rounded(timeline),
            track: Area::rounded(track),
            rows: rows as usize,
            keys: Area::rounded(keys),
        }
    }

    pub fn play_button(&self) -> Rect {
        let side = 34.0 * self.unit;
        let y = f64::from(self.status.y) + (f64::from(self.status.height) - side) / 2.0;
        Rect { x: MARGIN * self.unit, y, width: side, height: side }
    }

    /// A row of the timeline, with its name.
    pub fn row(&self, index: usize) -> Rect {
        let timeline = self.timeline.rect();
        Rect { y: timeline.y + (RULER + index as f64 * ROW) * self.unit, height: ROW * self.unit, ..timeline }
    }
}
