//! Resamples a plane of bytes with a cubic filter, a row at a time, so that no scaled copy of it is ever kept.
//!
//! Mixing whole rows vectorises well, and mixing neighbours within a row does not. So to change their width, a band of
//! rows is turned on its side, its columns are mixed as if they were rows, and it is turned back.

use std::mem::swap;
use std::ops::Range;

use multiversion::multiversion;

/// The rows in a band, and the samples that are mixed at once. It is a power of two.
const LANES: usize = 32;
/// The weights of one new sample add up to this.
const WHOLE: i16 = 128;

/// The sharpness of Catmull and Rom's filter, with which stills are scaled.
pub const AS_STILLS: f64 = 0.5;
/// The sharpness of FFmpeg's filter, with which films are scaled.
pub const AS_FILMS: f64 = 0.6;

/// How the new samples along one axis are made from the old.
pub struct Filter {
    /// For each new sample, the first old one that has a share in it.
    firsts: Vec<usize>,
    /// There are `taps` weights for each new sample.
    weights: Vec<i16>,
    taps: usize,
}

impl Filter {
    /// Makes `count` new samples, the first of which begins at `start` and each of which is `step` old ones long.
    /// The weights are too coarse for a step of much more than two.
    pub fn new(old_count: usize, start: f64, step: f64, count: usize, sharpness: f64) -> Filter {
        let spread = step.max(1.0);
        let reach = (4.0 * spread).ceil() as usize;
        let taps = reach.min(old_count);
        let (mut firsts, mut weights, mut shares) = (Vec::new(), Vec::new(), vec![0.0; taps]);
        for index in 0..count {
            let centre = start + (index as f64 + 0.5) * step - 0.5;
            let lowest = (centre - 2.0 * spread).floor() as isize + 1;
            let first = (lowest.max(0) as usize).min(old_count - taps);
            shares.fill(0.0);
            // Beyond its edges, the plane goes on as it ends.
            for old in (lowest..).take(reach) {
                let tap = (old.max(0) as usize).min(old_count - 1) - first;
                shares[tap] += cubic((old as f64 - centre).abs() / spread, sharpness);
            }
            // What rounding takes from one weight goes to the next, so that a plain colour stays the same.
            let (scale, mut owed) = (f64::from(WHOLE) / shares.iter().sum::<f64>(), 0.0);
            for share in &shares {
                let weight = (share * scale + owed).round();
                owed += share * scale - weight;
                weights.push(weight as i16);
            }
            firsts.push(first);
        }
        Filter { firsts, weights, taps }
    }
}

fn cubic(distance: f64, sharpness: f64) -> f64 {
    match distance {
        ..1.0 => ((2.0 - sharpness) * distance + sharpness - 3.0) * distance * distance + 1.0,
        ..2.0 => sharpness * (1.0 - distance) * (distance - 2.0) * (distance - 2.0),
        _ => 0.0,
    }
}

/// The rows of a resampled plane, from the top down.
pub struct Resampled<'a> {
    plane: &'a [u8],
    old_stride: usize,
    across: &'a Filter,
    down: &'a Filter,
    /// The latest old rows at their new width, in a ring of bands.
    ring: Vec<u8>,
    /// The old row that is next to enter the ring.
    reached: usize,
    turned: [Vec<u8>; 2],
    strip: Vec<u8>,
}

impl<'a> Resampled<'a> {
    pub fn new(plane: &'a [u8], old_stride: usize, [across, down]: &'a [Filter; 2]) -> Resampled<'a> {
        let (ring, turned, strip) = Default::default();
        let mut resampled = Resampled { plane, old_stride, across, down, ring, reached: 0, turned, strip };
        resampled.ring = vec![0; (down.taps.next_multiple_of(LANES) + LANES) * resampled.stride()];
        resampled
    }

    /// The length of a new row, with its padding.
    pub fn stride(&self) -> usize {
        self.across.firsts.len().next_multiple_of(LANES)
    }

    /// No call asks for rows above those of the last.
    pub fn rows(&mut self, rows: Range<u32>) -> &[u8] {
        let (stride, taps) = (self.stride(), self.down.taps);
        self.strip.resize(rows.len() * stride, 0);
        for (index, y) in rows.map(|y| y as usize).enumerate() {
            let first = self.down.firsts[y];
            self.reached = self.reached.max(first / LANES * LANES);
            while self.reached < first + taps {
                self.widen_a_band();
            }
            let old_row = |y: usize| self.ring[y * stride % self.ring.len()..][..stride].as_chunks().0;
            let old_rows = Vec::from_iter((first..first + taps).map(old_row));
            let row = self.strip[index * stride..][..stride].as_chunks_mut().0;
            mix_rows(row, &old_rows, &self.down.weights[y * taps..][..taps]);
        }
        &self.strip
    }

    fn widen_a_band(&mut self) {
        let (stride, [band, spare]) = (self.stride(), &mut self.turned);
        band.clear();
        let rest = &self.plane[self.reached * self.old_stride..];
        band.extend_from_slice(&rest[..rest.len().min(LANES * self.old_stride)]);
        band.resize(LANES * self.old_stride, 0);
        // Each riffle doubles the number of rows whose samples lie side by side.
        spare.resize(band.len(), 0);
        for _ in 0..LANES.ilog2() {
            riffle(spare, band);
            swap(band, spare);
        }
        spare.resize(LANES * stride, 0);
        mix_columns(spare.as_chunks_mut().0, band.as_chunks().0, self.across);
        band.resize(LANES * stride, 0);
        for _ in 1..LANES.ilog2() {
            deal(band, spare);
            swap(band, spare);
        }
        let place = self.reached * stride % self.ring.len();
        deal(&mut self.ring[place..][..LANES * stride], spare);
        self.reached += LANES;
    }
}

/// Takes samples from the two halves in turn.
#[multiversion(targets("x86_64+avx512bw+avx512vl", "x86_64+avx2", "aarch64+neon"))]
fn riffle(to: &mut [u8], from: &[u8]) {
    let (front, back) = from.split_at(from.len() / 2);
    for ((pair, &one), &other) in to.as_chunks_mut().0.iter_mut().zip(front).zip(back) {
        *pair = [one, other];
    }
}

/// Undoes a [`riffle`].
#[multiversion(targets("x86_64+avx512bw+avx512vl", "x86_64+avx2", "aarch64+neon"))]
fn deal(to: &mut [u8], from: &[u8]) {
    let (front, back) = to.split_at_mut(from.len() / 2);
    for ((pair, one), other) in from.as_chunks().0.iter().zip(front).zip(back) {
        let both = u16::from_le_bytes(*pair);
        (*one, *other) = (both as u8, (both >> 8) as u8);
    }
}

#[multiversion(targets("x86_64+avx512bw+avx512vl", "x86_64+avx2", "aarch64+neon"))]
fn mix_rows(row: &mut [[u8; LANES]], old_rows: &[&[[u8; LANES]]], weights: &[i16]) {
    for (x, samples) in row.iter_mut().enumerate() {
        *samples = mixed(old_rows.iter().map(|old_row| &old_row[x]), weights);
    }
}

#[multiversion(targets("x86_64+avx512bw+avx512vl", "x86_64+avx2", "aarch64+neon"))]
fn mix_columns(columns: &mut [[u8; LANES]], old_columns: &[[u8; LANES]], filter: &Filter) {
    let weights = filter.weights.chunks_exact(filter.taps);
    for ((column, &first), weights) in columns.iter_mut().zip(&filter.firsts).zip(weights) {
        *column = mixed(old_columns[first..].iter(), weights);
    }
}

/// Levels are counted from the middle, so that their sums fit 16 bits.
#[inline(always)]
fn mixed<'a>(parts: impl Iterator<Item = &'a [u8; LANES]>, weights: &[i16]) -> [u8; LANES] {
    let mut sums = [WHOLE / 2; LANES];
    for (part, &weight) in parts.zip(weights) {
        for lane in 0..LANES {
            // With a plain sum, the compiler vectorises the wrong loop.
            sums[lane] = sums[lane].saturating_add((i16::from(part[lane]) - 128).wrapping_mul(weight));
        }
    }
    let mut levels = [0; LANES];
    for lane in 0..LANES {
        levels[lane] = ((sums[lane] >> WHOLE.ilog2()) + 128).clamp(0, 255) as u8;
    }
    levels
}
