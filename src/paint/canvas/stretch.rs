//! Resampling from the two nearest pixels on each axis. A slow zoom does this to the whole screen for each
//! frame, and it takes little over half the time of a general filter.

use multiversion::multiversion;

use super::blend::{self, WHOLE};
use crate::base::stage::Rect;
use crate::media::Raster;

/// To shrink by more would pass over pixels, and fine detail would flicker.
const MOST_SHRINKING: f64 = 1.25;

/// Where a new pixel lies: after which old one, and how far towards the next, out of [`WHOLE`].
#[derive(Clone, Copy)]
struct Tap {
    before: usize,
    weight: u32,
}

pub fn suits(raster: &Raster, part: Rect, [width, height]: [u32; 2]) -> bool {
    raster.size.iter().all(|&side| side >= 2)
        && part.width <= MOST_SHRINKING * f64::from(width)
        && part.height <= MOST_SHRINKING * f64::from(height)
}

/// Fills `rows`, which have this `size` in all, from a `part` of a raster that [`suits`].
pub fn stretch<'a>(raster: &Raster, part: Rect, size: [u32; 2], rows: impl Iterator<Item = &'a mut [u32]>) {
    let mut across = taps(part.x, part.width, size[0], raster.size[0]);
    let (Some(first), Some(last)) = (across.first(), across.last()) else { return };
    let columns = first.before..last.before + 2;
    across.iter_mut().for_each(|tap| tap.before -= columns.start);
    let weights = Vec::from_iter(across.iter().map(|tap| tap.weight));
    let old_row = |y: usize| &raster.pixels[y * raster.size[0] as usize..][columns.clone()];
    let (mut between, mut pairs) = (vec![0; columns.len()], vec![[0; 2]; across.len()]);
    for (row, down) in rows.zip(taps(part.y, part.height, size[1], raster.size[1])) {
        let [above, below] = [down.before, down.before + 1].map(|y| bytemuck::cast_slice(old_row(y)));
        mix_rows(bytemuck::cast_slice_mut(&mut between), above, below, down.weight as u16);
        // With the pairs gathered first, the mixing can be vectorised.
        for (pair, tap) in pairs.iter_mut().zip(&across) {
            pair.copy_from_slice(&between[tap.before..tap.before + 2]);
        }
        mix_pairs(row, &pairs, &weights);
    }
}

/// For `count` new pixels that cover `length` of an old side from `start`.
fn taps(start: f64, length: f64, count: u32, old_side: u32) -> Vec<Tap> {
    let last = f64::from(old_side - 1);
    let tap = |index: u32| {
        let centre = (start + (f64::from(index) + 0.5) * length / f64::from(count) - 0.5).clamp(0.0, last);
        let before = centre.floor().min(last - 1.0);
        Tap { before: before as usize, weight: blend::weight((centre - before) as f32) }
    };
    (0..count).map(tap).collect()
}

#[multiversion(targets("x86_64+avx2", "x86_64+sse4.1", "aarch64+neon"))]
fn mix_rows(mixed: &mut [u8], above: &[u8], below: &[u8], weight: u16) {
    let rest = WHOLE as u16 - weight;
    for ((level, &above), &below) in mixed.iter_mut().zip(above).zip(below) {
        let sum = u16::from(above).wrapping_mul(rest).wrapping_add(u16::from(below).wrapping_mul(weight));
        *level = (sum.wrapping_add(128) >> 8) as u8;
    }
}

#[multiversion(targets("x86_64+avx2", "x86_64+sse4.1", "aarch64+neon"))]
fn mix_pairs(row: &mut [u32], pairs: &[[u32; 2]], weights: &[u32]) {
    for ((pixel, &[left, right]), &weight) in row.iter_mut().zip(pairs).zip(weights) {
        *pixel = blend::mix(left, right, weight);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_part_is_sampled_at_the_centres_of_its_new_pixels() {
        let grey = |level: u32| 0xff00_0000 | (level * 0x01_0101);
        let raster =
            Raster { size: [3, 2], pixels: [0, 100, 200, 40, 140, 240].map(grey).into(), opaque: true };
        let levels = |part: Rect, size: [u32; 2]| {
            let mut pixels = vec![0; (size[0] * size[1]) as usize];
            stretch(&raster, part, size, pixels.chunks_mut(size[0] as usize));
            pixels
        };
        assert_eq!(levels(Rect::sized([3, 2]), [3, 2]), raster.pixels);
        assert_eq!(levels(Rect { x: 0.25, y: 0.5, width: 2.0, height: 1.0 }, [2, 1]), [45, 145].map(grey));
        let top_right = Rect { x: 1.0, y: 0.0, width: 2.0, height: 1.0 };
        assert_eq!(levels(top_right, [4, 1]), [75, 125, 175, 200].map(grey));
    }
}
