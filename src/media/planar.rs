//! A video frame as the planes that its decoder made, for a painter that converts and scales them itself.

use super::raster::Orientation;

pub struct Planar<'a> {
    /// Luma, and then the blue and the red difference.
    pub planes: [Plane<'a>; 3],
    /// A sample of more than 8 bits is a little-endian pair of bytes.
    pub bits: u8,
    pub is_full_range: bool,
    /// The shares of red and of blue in the luma.
    pub weights: [f32; 2],
    pub tone: Option<Tone>,
    pub orientation: Orientation,
    /// The part to show, as in a [`View`](super::View).
    pub crop: [f64; 4],
}

pub struct Plane<'a> {
    pub bytes: &'a [u8],
    /// The bytes from one row to the next.
    pub stride: usize,
    pub size: [u32; 2],
}

/// How colours with the primaries of BT.2020 are coded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "video"), expect(dead_code, reason = "only FFmpeg makes planes"))]
pub enum Tone {
    Pq,
    Hlg,
    /// In the usual range of brightness.
    Wide,
}
