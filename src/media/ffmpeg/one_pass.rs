//! Scales a frame's planes a few rows at a time, so that those can be converted straight onto their destination.
//!
//! On a large screen, a scaled copy of the planes would cost more to allocate and to carry through memory than to make.

use std::cell::RefCell;
use std::ops::Range;

use yuv::YuvPlanarImage;

use super::cubic::{Filter, Resampled};
use super::planes::Planes;
use crate::media::View;

/// So many rows stay in the cache from one step to the next. It is an even number.
const STRIP: u32 = 4;

thread_local! {
    /// Slow to work out, and the same for every frame of a reel.
    static FILTERS: RefCell<Option<(Scaling, Filters)>> = const { RefCell::new(None) };
}

/// For luma and for chroma, across and down.
type Filters = [[Filter; 2]; 2];

#[derive(Clone, Copy, PartialEq)]
pub struct Scaling {
    /// The sizes of the luma and of the chroma.
    pub sizes: [[u32; 2]; 2],
    pub view: View,
    pub sharpness: f64,
    /// The scaled colour has half the resolution each way.
    pub halves_colour: bool,
}

impl Scaling {
    /// Gives `convert` the scaled samples of `rows`, strip by strip, each with the rows that it holds.
    pub fn apply(
        self,
        planes: &Planes,
        rows: Range<u32>,
        mut convert: impl FnMut(&YuvPlanarImage<u8>, Range<u32>),
    ) {
        let kept = FILTERS.take().filter(|(scaling, _)| *scaling == self);
        let filters = kept.map_or_else(|| [0, 1].map(|plane| self.filters(plane)), |(_, filters)| filters);
        let mut scaled = [0, 1, 2].map(|plane| {
            Resampled::new(planes.plane(plane), planes.stride(plane).unsigned_abs(), &filters[plane.min(1)])
        });
        let [y_stride, u_stride, v_stride] = scaled.each_ref().map(|plane| plane.stride() as u32);
        for strip in strips(rows) {
            let step = self.step(1);
            let colour = strip.start / step..strip.end.div_ceil(step);
            let [luma, blue, red] = &mut scaled;
            let [y_plane, u_plane, v_plane] =
                [luma.rows(strip.clone()), blue.rows(colour.clone()), red.rows(colour)];
            let (width, height) = (self.view.size[0], strip.end - strip.start);
            convert(
                &YuvPlanarImage { y_plane, y_stride, u_plane, u_stride, v_plane, v_stride, width, height },
                strip,
            );
        }
        FILTERS.set(Some((self, filters)));
    }

    /// The new pixels to one new sample of a plane, each way.
    fn step(self, plane: usize) -> u32 {
        if plane > 0 && self.halves_colour { 2 } else { 1 }
    }

    fn filters(self, plane: usize) -> [Filter; 2] {
        let View { size, crop } = self.view;
        [0, 1].map(|axis| {
            let (pixels, samples) = (self.sizes[0][axis], self.sizes[plane][axis]);
            // At the end of an odd side, half of the last colour sample lies outside the picture.
            let length = f64::from(pixels) / f64::from(pixels.div_ceil(samples));
            let step = length * crop[2 + axis] * f64::from(self.step(plane)) / f64::from(size[axis]);
            let count = size[axis].div_ceil(self.step(plane));
            Filter::new(samples as usize, length * crop[axis], step, count as usize, self.sharpness)
        })
    }
}

/// Two rows may share their colour, so a strip that starts with the second of a pair has only that row.
pub fn strips(rows: Range<u32>) -> impl Iterator<Item = Range<u32>> {
    let from = move |start: u32| {
        let height = if start.is_multiple_of(2) { STRIP } else { 1 };
        Some(start..rows.end.min(start + height)).filter(|strip| !strip.is_empty())
    };
    std::iter::successors(from(rows.start), move |strip| from(strip.end))
}
