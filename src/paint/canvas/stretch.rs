//! Resampling from the two nearest pixels on each axis. A slow zoom does this to the whole screen for each
//! frame, in a fraction of the time of a general filter.
//!
//! Near its own size, a picture's new pixels come in runs that lie between consecutive old ones. A run is mixed all at
//! once, where picking out the neighbours of each pixel would cost more than the mixing.

use std::mem::swap;
use std::ops::Range;

use multiversion::multiversion;

use super::Area;
use super::blend::{self, WHOLE};
use crate::base::stage::Rect;
use crate::media::Raster;

/// To shrink by more would pass over pixels, and fine detail would flicker.
const MOST_SHRINKING: f64 = 1.25;
/// This many pixels are mixed for each run. What a shorter one leaves over is overwritten by the next.
const RUN: usize = 8;

/// Where a new pixel lies: after which old one, and how far towards the next, out of [`WHOLE`].
struct Tap {
    before: usize,
    weight: u16,
}

/// How a raster is stretched onto some columns of the canvas.
pub struct Stretch<'a> {
    raster: &'a Raster,
    whole: Rect,
    /// The old columns that are read.
    columns: Range<usize>,
    /// Where each run starts, among the new pixels and among those columns.
    runs: Vec<[usize; 2]>,
    /// Each new pixel's weight is there twice, since its channels are mixed in pairs.
    weights: Vec<[u16; 2]>,
}

pub fn suits(raster: &Raster, whole: Rect) -> bool {
    let [width, height] = raster.size.map(f64::from);
    width.min(height) >= 2.0
        && width <= MOST_SHRINKING * whole.width
        && height <= MOST_SHRINKING * whole.height
}

impl<'a> Stretch<'a> {
    /// For the columns of `area`, which is not empty, with a raster that [`suits`] stretched onto `whole`.
    pub fn new(raster: &'a Raster, whole: Rect, area: Area) -> Stretch<'a> {
        let tap_at = |x: i32| tap(x, whole.x, whole.width, raster.size[0]);
        let columns = tap_at(area.x).before..tap_at(area.right() - 1).before + 2;
        let (mut runs, mut weights) = (Vec::<[usize; 2]>::new(), Vec::new());
        for (new, Tap { before, weight }) in (area.x..area.right()).map(tap_at).enumerate() {
            let old = before - columns.start;
            if !runs.last().is_some_and(|run| new - run[0] < RUN && new - run[0] == old - run[1]) {
                runs.push([new, old]);
            }
            weights.push([weight; 2]);
        }
        weights.extend([[0; 2]; RUN]);
        Stretch { raster, whole, columns, runs, weights }
    }

    /// Lays the picture on `rows`, of which the first is row `top` of the canvas.
    pub fn draw(&self, rows: &mut [&mut [u32]], top: i32, weight: u32) {
        let [mut above, mut below, mut between] = [(); 3].map(|()| vec![0; self.weights.len()]);
        // The last run reads beyond the columns. A plain copy is also the quickest way to fetch them from memory.
        let mut padded = vec![0; self.columns.len() + RUN];
        let mut widen = |y: usize, row: &mut [u32]| {
            let old = &self.raster.pixels[y * self.raster.size[0] as usize..][self.columns.clone()];
            padded[..old.len()].copy_from_slice(old);
            mix_runs(row, &padded, &self.runs, &self.weights);
        };
        let mut row_below = None;
        for (row, y) in rows.iter_mut().zip(top..) {
            let down = tap(y, self.whole.y, self.whole.height, self.raster.size[1]);
            if row_below != Some(down.before + 1) {
                if row_below == Some(down.before) {
                    swap(&mut above, &mut below);
                } else {
                    widen(down.before, &mut above);
                }
                widen(down.before + 1, &mut below);
                row_below = Some(down.before + 1);
            }
            if self.raster.opaque && weight == WHOLE {
                mix_rows(row, &above, &below, down.weight);
            } else {
                mix_rows(&mut between, &above, &below, down.weight);
                blend::layer(row, &between, weight);
            }
        }
    }
}

/// For the new pixel at `place`, where an old side is stretched over `length` from `start`.
fn tap(place: i32, start: f64, length: f64, old_side: u32) -> Tap {
    let last = f64::from(old_side - 1);
    let centre = ((f64::from(place) + 0.5 - start) * f64::from(old_side) / length - 0.5).clamp(0.0, last);
    let before = (centre as usize).min(old_side as usize - 2);
    Tap { before, weight: ((centre - before as f64) * f64::from(WHOLE) + 0.5) as u16 }
}

/// Mixes two channels, each of which is a byte.
#[inline(always)]
fn mix(from: u16, to: u16, weight: u16) -> u16 {
    let sum = |from: u16, to: u16| (from << 8 | 128).wrapping_add(to.wrapping_sub(from).wrapping_mul(weight));
    sum(from & 0xff, to & 0xff) >> 8 | sum(from >> 8, to >> 8) & 0xff00
}

#[multiversion(targets("x86_64+avx2", "x86_64+sse4.1", "aarch64+neon"))]
fn mix_rows(row: &mut [u32], above: &[u32], below: &[u32], weight: u16) {
    let [above, below] = [above, below].map(bytemuck::cast_slice::<u32, u16>);
    for ((channels, &above), &below) in bytemuck::cast_slice_mut(row).iter_mut().zip(above).zip(below) {
        *channels = mix(above, below, weight);
    }
}

#[multiversion(targets("x86_64+avx2", "x86_64+sse4.1", "aarch64+neon"))]
fn mix_runs(row: &mut [u32], old_row: &[u32], runs: &[[usize; 2]], weights: &[[u16; 2]]) {
    for &[new, old] in runs {
        let old: &[u16] = bytemuck::cast_slice(&old_row[old..old + RUN + 1]);
        let weights = weights[new..new + RUN].as_flattened();
        let mut mixed = [0; 2 * RUN];
        for lane in 0..2 * RUN {
            mixed[lane] = mix(old[lane], old[lane + 2], weights[lane]);
        }
        row[new..new + RUN].copy_from_slice(&bytemuck::cast::<_, [u32; RUN]>(mixed));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::paint::canvas::Canvas;

    fn drawn(raster: &Raster, whole: Rect, size: [u32; 2]) -> Vec<u32> {
        let mut pixels = vec![0; (size[0] * size[1]) as usize];
        let mut canvas = Canvas::new(&mut pixels, size);
        canvas.draw_smoothly(raster, whole, whole, canvas.area(), 1.0);
        pixels
    }

    fn grey(level: u32) -> u32 {
        0xff00_0000 | (level * 0x01_0101)
    }

    #[test]
    fn a_part_is_sampled_at_the_centres_of_its_new_pixels() {
        let raster =
            Raster { size: [3, 2], pixels: [0, 100, 200, 40, 140, 240].map(grey).into(), opaque: true };
        assert_eq!(drawn(&raster, Rect::sized([3, 2]), [3, 2]), raster.pixels);
        assert_eq!(drawn(&raster, Rect::sized([3, 2]).moved(-0.25, -0.5), [2, 1]), [45, 145].map(grey));
        let right_of_the_top = Rect { x: -2.0, y: 0.0, width: 6.0, height: 2.0 };
        assert_eq!(drawn(&raster, right_of_the_top, [4, 1]), [75, 125, 175, 200].map(grey));
    }

    #[test]
    fn a_slope_stays_straight_across_runs_and_across_the_bands_of_a_large_screen() {
        let level = |index: u32| 2 * (index % 64) + index / 64 * 2;
        let raster =
            Raster { size: [64; 2], pixels: (0..64 * 64).map(level).map(grey).collect(), opaque: true };
        for side in [52, 61, 70, 150, 2048] {
            let old = |new: u32| ((f64::from(new) + 0.5) * 64.0 / f64::from(side) - 0.5).clamp(0.0, 63.0);
            let pixels = drawn(&raster, Rect::sized([side; 2]), [side; 2]);
            for (pixel, index) in pixels.into_iter().zip(0..).step_by(7) {
                let expected = 2.0 * (old(index % side) + old(index / side));
                assert!((f64::from(pixel as u8) - expected).abs() < 1.1, "pixel {index} of {side} a side");
            }
        }
    }
}
