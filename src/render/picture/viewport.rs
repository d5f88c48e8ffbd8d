//! Where the stage lies on a canvas.

use crate::base::stage::{Fit, Rect, Stage};
use crate::paint::canvas::Area;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    pub(super) stage: Rect,
    pub(super) pixels: Area,
}

impl Viewport {
    /// The stage is letterboxed on a canvas of this many pixels.
    pub fn new(stage: &Stage, canvas: [u32; 2]) -> Viewport {
        let pixels = Area::rounded(Rect::sized(canvas).fit(stage.size, Fit::Contain));
        let pixels = Area { width: pixels.width.max(1), height: pixels.height.max(1), ..pixels };
        Viewport { stage: stage.rect(), pixels }
    }

    pub fn to_stage(self, [x, y]: [f64; 2]) -> [f64; 2] {
        let point = Rect { x, y, width: 0.0, height: 0.0 }.mapped(&self.pixels.rect(), &self.stage);
        [point.x, point.y]
    }

    pub fn to_canvas(self, rect: Rect) -> Rect {
        rect.mapped(&self.stage, &self.pixels.rect())
    }

    /// Pixels to one unit of the stage.
    pub(super) fn scale(self) -> f64 {
        f64::from(self.pixels.height) / self.stage.height
    }

    /// The pixels of the part of `rect` that is on the stage.
    pub(super) fn visible(self, rect: Rect) -> Option<Area> {
        Area::rounded(self.to_canvas(rect)).intersection(self.pixels)
    }
}
