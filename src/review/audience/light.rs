//! Light as WCAG measures it.

use std::sync::LazyLock;

use crate::base::stage::Color;

/// The red, green and blue light of an opaque pixel, each from 0 to 1.
pub(super) fn linear(pixel: u32) -> [f32; 3] {
    static OF_A_LEVEL: LazyLock<[f32; 256]> =
        LazyLock::new(|| std::array::from_fn(|level| Color::light_of(level as f32 / 255.0)));
    let ([_, red, green, blue], table) = (pixel.to_be_bytes(), &*OF_A_LEVEL);
    [table[usize::from(red)], table[usize::from(green)], table[usize::from(blue)]]
}

pub(super) fn luminance([red, green, blue]: [f32; 3]) -> f32 {
    0.2126 * red + 0.7152 * green + 0.0722 * blue
}

/// From 1 for two pixels that are as bright, to 21 for black and white.
pub(super) fn contrast(one: u32, other: u32) -> f32 {
    let [one, other] = [one, other].map(|pixel| luminance(linear(pixel)) + 0.05);
    one.max(other) / one.min(other)
}

/// The most by which two pixels differ in red, green or blue.
pub(super) fn difference(one: u32, other: u32) -> u8 {
    let ([_, red, green, blue], other) = (one.to_be_bytes(), other.to_be_bytes());
    red.abs_diff(other[1]).max(green.abs_diff(other[2])).max(blue.abs_diff(other[3]))
}
