//! Drawing at a fraction of a pixel to the side, for letters that run.
//!
//! A mix of two neighbours is sharp on a whole pixel and soft half way, so running letters would shimmer. The quadratic
//! B-spline mixes three, and is equally soft at every fraction.

use multiversion::multiversion;

use super::blend::{self, EVEN, HALF};
use super::{Area, Canvas};
use crate::media::Raster;

impl Canvas<'_> {
    /// Like [`Canvas::draw`], but moved to the right by a `fraction` of a pixel, from minus a half to a half.
    pub fn draw_shifted(
        &mut self,
        raster: &Raster,
        corner: [i32; 2],
        fraction: f32,
        clip: Area,
        opacity: f32,
    ) {
        const SPILL: usize = 2;
        let [width, height] = raster.size;
        let placed = Area { x: corner[0] - 1, y: corner[1], width: width + 2, height };
        let Some(visible) = self.visible(placed, clip).filter(|_| width > 0) else { return };
        let [left, right] =
            [0.5 + fraction, 0.5 - fraction].map(|near| blend::weight(opacity * near * near / 2.0));
        let weights = [left, blend::weight(opacity).saturating_sub(left + right), right];
        let mut padded = vec![0; width as usize + 2 * SPILL];
        let sources = raster.pixels.chunks_exact(width as usize).skip((visible.y - placed.y) as usize);
        for (row, source) in self.rows(visible).zip(sources) {
            padded[SPILL..][..source.len()].copy_from_slice(source);
            lay_mixed(row, &padded[(visible.x - placed.x) as usize..], weights);
        }
    }
}

/// Each pixel of `row` is covered by a mix of the one at its index in `source` and the two after that.
#[multiversion(targets("x86_64+avx2", "x86_64+sse4.1", "aarch64+neon"))]
fn lay_mixed(row: &mut [u32], source: &[u32], weights: [u32; 3]) {
    let (left, middle, right) = (&source[..row.len()], &source[1..][..row.len()], &source[2..][..row.len()]);
    for index in 0..row.len() {
        let sum = |shift: u32| {
            let part = |pixel: u32, weight: u32| (pixel >> shift & EVEN).wrapping_mul(weight);
            let sides = part(left[index], weights[0]).wrapping_add(part(right[index], weights[2]));
            sides.wrapping_add(part(middle[index], weights[1])).wrapping_add(HALF)
        };
        row[index] = blend::over((sum(0) >> 8 & EVEN) | (sum(8) & !EVEN), row[index]);
    }
}
