//! The colours of a drawing's lines and letters that have nothing of the drawing behind them.

use std::collections::HashMap;
use std::path::Path;

use crate::base::stage::{Fit, Rect};
use crate::media::{self, View};

const SIDE: u32 = 480;
/// A line or a letter has clear pixels this near on both sides, where a shape or its outline does not.
const REACH: usize = 5;
/// Fewer pixels than this are the tip of a shape.
const FEWEST_PIXELS: usize = 40;
/// Anti-aliasing shifts a colour by a few levels, which nobody sees either.
const ALIKE: u8 = 12;

/// How many pixels of each colour stand free.
#[derive(Default)]
pub(super) struct LineArt(HashMap<[u8; 3], usize>);

impl LineArt {
    /// A drawing that cannot be drawn has none.
    pub fn of(path: &Path, size: [u32; 2]) -> LineArt {
        let fitted = Rect::sized([SIDE; 2]).fit(size, Fit::Contain);
        let size = [fitted.width, fitted.height].map(|side| (side as u32).max(1));
        let Ok(raster) = media::load_still(path, View::whole(size)) else { return LineArt::default() };
        let is_clear = |index: usize| raster.pixels.get(index).is_some_and(|pixel| pixel >> 24 == 0);
        let stands_free = |index: usize, stride: usize| {
            (1..=REACH).any(|step| is_clear(index + step * stride))
                && (1..=REACH).any(|step| index.checked_sub(step * stride).is_some_and(is_clear))
        };
        let mut art = LineArt::default();
        for (index, pixel) in raster.pixels.iter().enumerate() {
            let [alpha, red, green, blue] = pixel.to_be_bytes();
            if alpha > 64 && (stands_free(index, 1) || stands_free(index, size[0] as usize)) {
                let tint = [red, green, blue].map(|level| (u32::from(level) * 255 / u32::from(alpha)) as u8);
                *art.0.entry(tint).or_default() += 1;
            }
        }
        art
    }

    pub fn has(&self, tint: [u8; 3]) -> bool {
        let is_alike =
            |other: &[u8; 3]| other.iter().zip(tint).all(|(one, other)| one.abs_diff(other) <= ALIKE);
        let alike = self.0.iter().filter(|(other, _)| is_alike(other));
        alike.map(|(_, count)| count).sum::<usize>() >= FEWEST_PIXELS
    }
}
