//! Where the stage lies on a canvas.

use crate::base::stage::{Fit, Rect, Stage};
use crate::paint::canvas::Area;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    pub(super) stage: Rect,
    /// Where all of the stage lies. If a screen is shown alone, that reaches beyond the canvas.
    pub(super) whole: Area,
    /// The part of that which is seen.
    pub(super) pixels: Area,
}

impl Viewport {
    /// The part of the stage that is `shown` is letterboxed on a canvas of this many pixels.
    pub fn new(stage: &Stage, shown: Rect, canvas: [u32; 2]) -> Viewport {
        let pixels = Area::rounded(Rect::sized(canvas).fit_shape([shown.width, shown.height], Fit::Contain));
        let pixels = Area { width: pixels.width.max(1), height: pixels.height.max(1), ..pixels };
        Viewport {
            stage: stage.rect(),
            whole: Area::rounded(stage.rect().mapped(&shown, &pixels.rect())),
            pixels,
        }
    }

    pub fn to_stage(self, [x, y]: [f64; 2]) -> [f64; 2] {
        let point = Rect { x, y, width: 0.0, height: 0.0 }.mapped(&self.whole.rect(), &self.stage);
        [point.x, point.y]
    }

    pub fn to_canvas(self, rect: Rect) -> Rect {
        rect.mapped(&self.stage, &self.whole.rect())
    }

    /// Whether this point of the canvas is in a black bar that has a part of the stage behind it.
    pub fn hides(self, point: [f64; 2]) -> bool {
        self.whole.rect().contains(point) && !self.pixels.rect().contains(point)
    }

    pub(super) fn is_cropped(self) -> bool {
        self.pixels != self.whole
    }

    pub(super) fn uncropped(self) -> Viewport {
        Viewport { pixels: self.whole, ..self }
    }

    /// Pixels to one unit of the stage.
    pub(super) fn scale(self) -> f64 {
        f64::from(self.whole.height) / self.stage.height
    }

    /// The pixels of the part of `rect` that is seen.
    pub(super) fn visible(self, rect: Rect) -> Option<Area> {
        Area::rounded(self.to_canvas(rect)).intersection(self.pixels)
    }
}
