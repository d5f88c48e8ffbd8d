//! The soft, dim copy of a picture that fills the bars beside it.

use image::RgbaImage;
use image::imageops::fast_blur;

use crate::base::stage::{Fit, Rect};
use crate::media::{Raster, View};

/// A blurred picture is made this small, and enlarged when it is drawn.
const SIDE: u32 = 96;
pub const SOFTNESS: f32 = 3.0;
pub const BRIGHTNESS: f32 = 0.55;

pub fn small_size(size: [u32; 2]) -> [u32; 2] {
    let small = Rect::sized([SIDE; 2]).fit(size, Fit::Contain);
    [small.width, small.height].map(|side| (side.round() as u32).max(1))
}

pub fn blurred(picture: &Raster) -> Option<Raster> {
    let size = small_size(picture.size);
    let pixels = picture.scaled(View::whole(size)).ok()?.pixels;
    let image =
        RgbaImage::from_raw(size[0], size[1], pixels.iter().flat_map(|pixel| pixel.to_be_bytes()).collect())?;
    let dimmed = |pixel: &image::Rgba<u8>| {
        let [alpha, colors @ ..] = pixel.0;
        let [red, green, blue] = colors.map(|level| (BRIGHTNESS * f32::from(level.min(alpha))) as u8);
        u32::from_be_bytes([if picture.opaque { 255 } else { alpha }, red, green, blue])
    };
    let pixels = fast_blur(&image, SOFTNESS).pixels().map(dimmed).collect();
    Some(Raster { size, pixels, opaque: picture.opaque })
}
