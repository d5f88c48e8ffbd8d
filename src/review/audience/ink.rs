//! Where a paragraph's letters are, apart from what they are drawn on.

use std::collections::HashMap;
use std::rc::Rc;

use crate::base::stage::{Color, Rect};
use crate::paint::typeset::{Paragraph, Patch, Typesetter};
use crate::system::panics;

/// Type of any size is drawn at this one, at which strokes are whole pixels wide.
const TYPE_SIZE: f32 = 24.0;
const MOST_PIXELS: f32 = 4e6;
const MOST_POINTS: usize = 20_000;
const MOST_KEPT: usize = 64;

/// Where a paragraph has ink, in fractions of the paragraph's box.
pub(super) struct InkPoints {
    /// The letters in white, on their band in black.
    patch: Patch,
    /// The whole box, in the patch's pixels.
    size: [f64; 2],
    /// Spread evenly over the letters.
    pub points: Vec<[f64; 2]>,
    /// The share of the box that each point stands for.
    pub share_of_a_point: f64,
}

#[derive(Default)]
pub(super) struct Inks {
    typesetter: Typesetter,
    kept: HashMap<Paragraph, Option<Rc<InkPoints>>>,
}

impl Inks {
    /// Gives nothing where a damaged font makes the shaper panic.
    pub fn of(&mut self, paragraph: &Paragraph) -> Option<Rc<InkPoints>> {
        if let Some(ink) = self.kept.get(paragraph) {
            return ink.clone();
        }
        let ink = panics::contain(|| Rc::new(InkPoints::of(paragraph, &mut self.typesetter)));
        self.kept.insert(paragraph.clone(), ink.clone());
        ink
    }

    /// Once many are kept, drops those that nobody holds.
    pub fn forget_the_unused(&mut self) {
        if self.kept.len() > MOST_KEPT {
            self.kept.retain(|_, ink| ink.as_ref().is_some_and(|ink| Rc::strong_count(ink) > 1));
        }
    }
}

impl InkPoints {
    fn of(paragraph: &Paragraph, typesetter: &mut Typesetter) -> InkPoints {
        let mut plain =
            Paragraph { band: paragraph.band.map(|_| Color::BLACK), listing: None, ..paragraph.clone() };
        plain.style.color = Color::WHITE;
        let [width, height] = paragraph.size;
        let scale = (TYPE_SIZE / paragraph.style.size).min((MOST_PIXELS / (width * height)).sqrt());
        let size = paragraph.size.map(|side| f64::from(side * scale));
        let patch = typesetter.draw(&plain, scale, [0, 0, size[0].ceil() as i32, size[1].ceil() as i32]);

        let inked = || patch.raster.pixels.iter().enumerate().filter(|(_, pixel)| is_a_letter(**pixel));
        let stride = inked().count().div_ceil(MOST_POINTS).max(1);
        let row = patch.raster.size[0] as usize;
        let point = |(index, _): (usize, _)| {
            let pixel = [index % row, index / row];
            [0, 1].map(|axis| (f64::from(patch.offset[axis]) + pixel[axis] as f64 + 0.5) / size[axis])
        };
        let points = inked().step_by(stride).map(point).collect();
        InkPoints { points, share_of_a_point: stride as f64 / (size[0] * size[1]), size, patch }
    }

    /// The rectangle round the letters and their band.
    pub fn hull(&self) -> Rect {
        let ([x, y], [width, height]) = (self.patch.offset.map(f64::from), self.size);
        let in_pixels = Rect::sized(self.patch.raster.size).moved(x, y);
        in_pixels.mapped(&Rect { width, height, ..Rect::UNIT }, &Rect::UNIT)
    }

    /// Whether a letter or its band is there.
    pub fn covers(&self, point: [f64; 2]) -> bool {
        let raster = &self.patch.raster;
        let [x, y] = [0, 1].map(|axis| point[axis] * self.size[axis] - f64::from(self.patch.offset[axis]));
        Rect::sized(raster.size).contains([x, y])
            && raster.pixels[y as usize * raster.size[0] as usize + x as usize] >> 24 >= 128
    }
}

/// Emoji bring their own colours, and are passed over.
fn is_a_letter(pixel: u32) -> bool {
    let [_, red, green, blue] = pixel.to_be_bytes();
    red >= 128 && red == green && red == blue
}
