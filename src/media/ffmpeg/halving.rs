//! Halves a frame's sides by the mean of each four samples. For 4K on a full HD screen that is all
//! the scaling there is, at a fraction of the general scaler's cost.

use multiversion::multiversion;

use super::planes::{PixelFormat, Planes};
use crate::media::error::Result;

/// None for a frame that is not of the usual kinds.
pub fn halved(frame: &Planes) -> Result<Option<Planes>> {
    let is_usual =
        [PixelFormat::YUV420, PixelFormat::JPEG420, PixelFormat::YUV420_10].contains(&frame.layout());
    if !is_usual || !frame.size().iter().all(|side| side.is_multiple_of(4)) {
        return Ok(None);
    }
    let mut half = Planes::new(frame.layout(), frame.size().map(|side| side / 2))?;
    let halve = if frame.layout() == PixelFormat::YUV420_10 { halve_deep_rows } else { halve_rows };
    for plane in 0..3 {
        for y in 0..half.height(plane) {
            halve(half.row_mut(plane, y), frame.row(plane, 2 * y), frame.row(plane, 2 * y + 1));
        }
    }
    Ok(Some(half))
}

#[multiversion(targets("x86_64+avx2", "aarch64+neon"))]
fn halve_rows(half: &mut [u8], upper: &[u8], lower: &[u8]) {
    let sum = |pair: &[u8; 2]| {
        let both = u16::from_le_bytes(*pair);
        (both & 0xff) + (both >> 8)
    };
    for (mean, (upper, lower)) in half.iter_mut().zip(upper.as_chunks().0.iter().zip(lower.as_chunks().0)) {
        *mean = ((sum(upper) + sum(lower) + 2) / 4) as u8;
    }
}

#[multiversion(targets("x86_64+avx2", "aarch64+neon"))]
fn halve_deep_rows(half: &mut [u8], upper: &[u8], lower: &[u8]) {
    let sum = |pair: &[u8; 4]| {
        let both = u32::from_le_bytes(*pair);
        (both & 0xffff) + (both >> 16)
    };
    let pairs = upper.as_chunks().0.iter().zip(lower.as_chunks().0);
    for (mean, (upper, lower)) in half.as_chunks_mut().0.iter_mut().zip(pairs) {
        *mean = (((sum(upper) + sum(lower) + 2) / 4) as u16).to_le_bytes();
    }
}
