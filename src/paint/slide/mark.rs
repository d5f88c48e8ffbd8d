//! What a slide is made of, once it is laid out.

use crate::base::stage::{Color, Fit, Rect};
use crate::language::markdown::{BackdropFit, PictureSize};
use crate::paint::typeset::Paragraph;

/// A paragraph's box reaches this far above and below its lines, in sizes of its font.
pub(super) const SPARE_HEIGHT: f64 = 0.5;

#[derive(Clone, Debug)]
pub enum Mark {
    Fill(Color),
    Text(Paragraph),
    /// The slide's picture of this number.
    Picture(usize),
    /// The slide's picture of this number, fitted to the mark's rectangle and cut off at its edges.
    Backdrop(usize, BackdropFit),
    /// The theme's logo.
    Logo,
}

#[derive(Clone, Debug)]
pub struct Placed {
    pub mark: Mark,
    pub rect: Rect,
    /// The part of the slide that it appears with, from 1; or 0 if it is always there.
    pub item: usize,
}

/// What the layout knows of one of a slide's pictures.
#[derive(Clone, Copy)]
pub struct PictureShape {
    pub pixels: [u32; 2],
    pub asked: PictureSize,
}

impl Placed {
    /// Where it ends, without the spare height that a paragraph's box has.
    pub(super) fn foot(&self) -> f64 {
        match &self.mark {
            Mark::Text(paragraph) => self.rect.bottom() - SPARE_HEIGHT * f64::from(paragraph.style.size),
            _ => self.rect.bottom(),
        }
    }

    pub fn moved(self, across: f64, down: f64) -> Placed {
        Placed { rect: self.rect.moved(across, down), ..self }
    }
}

impl PictureShape {
    /// Its width and height when it is as large as fits in `room`.
    pub fn within(self, [width, height]: [f64; 2]) -> [f64; 2] {
        let fitted = Rect { width, height, ..Rect::UNIT }.fit(self.pixels, Fit::Contain);
        [fitted.width, fitted.height]
    }

    /// The size that the author asked for, times `scale`. A picture keeps its proportions, also if both sides are given.
    pub fn as_asked(self, scale: f64) -> Option<[f64; 2]> {
        const UNBOUNDED: f64 = 1e9;
        let room =
            [self.asked.width, self.asked.height].map(|side| side.map_or(UNBOUNDED, |side| side * scale));
        self.asked.is_given().then(|| self.within(room))
    }
}
