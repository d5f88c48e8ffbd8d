//! Blending of rows. The loops are written for the compiler to vectorise, once for each instruction
//! set, and the best is chosen at run time.

use multiversion::multiversion;

/// The weight of full opacity.
pub const WHOLE: u32 = 256;

pub fn weight(opacity: f32) -> u32 {
    (opacity.clamp(0.0, 1.0) * WHOLE as f32).round() as u32
}

/// The first and third channel of a pixel, and a half in each of those for rounding.
pub const EVEN: u32 = 0x00ff_00ff;
pub const HALF: u32 = 0x0080_0080;

/// All four channels times `weight / 256`, two to a multiplication.
#[inline(always)]
pub fn scale(pixel: u32, weight: u32) -> u32 {
    let product = |channels: u32| (channels & EVEN).wrapping_mul(weight).wrapping_add(HALF);
    (product(pixel) >> 8 & EVEN) | (product(pixel >> 8) & !EVEN)
}

#[inline(always)]
pub fn over(top: u32, bottom: u32) -> u32 {
    let alpha = top >> 24;
    top.wrapping_add(scale(bottom, WHOLE.wrapping_sub(alpha).wrapping_sub(alpha >> 7)))
}

#[multiversion(targets("x86_64+avx2", "x86_64+sse4.1", "aarch64+neon"))]
pub fn layer(row: &mut [u32], source: &[u32], weight: u32) {
    for (pixel, &top) in row.iter_mut().zip(source) {
        *pixel = over(scale(top, weight), *pixel);
    }
}

#[multiversion(targets("x86_64+avx2", "x86_64+sse4.1", "aarch64+neon"))]
pub fn tint(row: &mut [u32], color: u32) {
    for pixel in row {
        *pixel = over(color, *pixel);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn white_over_white_stays_white_at_every_opacity() {
        for weight in 0..=WHOLE {
            let mut row = [u32::MAX; 19];
            layer(&mut row, &[u32::MAX; 19], weight);
            assert_eq!(row, [u32::MAX; 19], "{weight}");
        }
    }

    #[test]
    fn half_of_blue_over_red_is_half_of_each() {
        let mut row = [0xffff_0000; 19];
        layer(&mut row, &[0xff00_00ff; 19], weight(0.5));
        assert_eq!(row, [0xff7f_0080; 19]);
    }
}
