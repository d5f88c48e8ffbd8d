//! Where the parts of the bar are, for drawing them and for telling what is under the pointer.

use crate::base::stage::Rect;

/// These lengths are in the units of [`BarLayout`].
pub const HEIGHT: f64 = 60.0;
const MARGIN: f64 = 16.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BarLayout {
    pub window: Rect,
    /// Pixels to one unit of the controls' design.
    pub unit: f64,
}

#[derive(Clone, Copy, PartialEq)]
pub enum BarPart {
    PlayButton,
    Track,
    Backing,
}

impl BarLayout {
    pub fn new(size: [u32; 2], scale_factor: f64) -> BarLayout {
        let window = Rect::sized(size);
        let readable = scale_factor.max(window.height / 800.0);
        let fitting = (window.width / 420.0).min(window.height / 240.0);
        BarLayout { window, unit: readable.min(fitting) }
    }

    /// A rectangle across the window, in units from its sides and its bottom.
    pub fn strip(self, side: f64, above: f64, height: f64) -> Rect {
        let BarLayout { window, unit } = self;
        let y = window.height - (above + height) * unit;
        Rect { x: side * unit, y, width: window.width - 2.0 * side * unit, height: height * unit }
    }

    pub fn track(self) -> Rect {
        self.strip(MARGIN, 14.0, 5.0)
    }

    pub fn labels(self) -> Rect {
        self.strip(MARGIN, 29.0, 24.0)
    }

    pub fn part_at(self, point: [f64; 2]) -> Option<BarPart> {
        let button = Rect { x: 0.0, width: (MARGIN + 26.0) * self.unit, ..self.labels() };
        let parts = [
            (button, BarPart::PlayButton),
            (self.strip(0.0, 0.0, 42.0), BarPart::Track),
            (self.strip(0.0, 0.0, HEIGHT), BarPart::Backing),
        ];
        parts.into_iter().find(|(rect, _)| rect.contains(point)).map(|(_, part)| part)
    }

    /// How far along the track a point is, from 0 to 1.
    pub fn share_at(self, [x, _]: [f64; 2]) -> f64 {
        ((x - self.track().x) / self.track().width.max(1.0)).clamp(0.0, 1.0)
    }
}
