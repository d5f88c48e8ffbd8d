//! Pixels in memory: scaling, cropping and turning them.

use fast_image_resize::images::{Image, ImageRef};
use fast_image_resize::{FilterType, PixelType, ResizeAlg, ResizeOptions, Resizer};
use image::codecs::jpeg::JpegEncoder;
use image::codecs::png::{self, PngEncoder};
use image::{ExtendedColorType, ImageEncoder};

use super::error::{MediaError, MediaProblem, Result};

const MOST_PIXELS: u64 = 256_000_000;

#[derive(Clone, Debug)]
pub struct Raster {
    pub size: [u32; 2],
    /// Premultiplied sRGB as `0xAARRGGBB`, rows packed.
    pub pixels: Vec<u32>,
    pub opaque: bool,
}

/// A part of a picture, and the size to draw it at.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View {
    /// The pixels wanted, at least 1 each way.
    pub size: [u32; 2],
    /// Left, top, width and height, as fractions of the displayed picture.
    pub crop: [f64; 4],
}

impl View {
    pub fn whole(size: [u32; 2]) -> View {
        View { size, crop: [0.0, 0.0, 1.0, 1.0] }
    }

    /// Nothing is cropped but what rounding may have taken.
    #[cfg(feature = "video")]
    pub fn is_whole(self) -> bool {
        self.crop[2].min(self.crop[3]) > 0.9999
    }
}

/// How stored pixels are turned for display: first mirrored, then rows and columns swapped.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Orientation {
    pub mirror_x: bool,
    pub mirror_y: bool,
    pub transpose: bool,
}

impl Orientation {
    pub fn from_exif(code: u8) -> Orientation {
        Orientation {
            mirror_x: matches!(code, 2 | 3 | 7 | 8),
            mirror_y: matches!(code, 3 | 4 | 6 | 7),
            transpose: matches!(code, 5..=8),
        }
    }

    /// The displayed size for a stored one, and the other way round.
    pub fn turn(self, [width, height]: [u32; 2]) -> [u32; 2] {
        if self.transpose { [height, width] } else { [width, height] }
    }

    /// The same view, said of the stored pixels.
    pub fn stored(self, view: View) -> View {
        let [x, y, width, height] = view.crop;
        let [x, y, width, height] = if self.transpose { [y, x, height, width] } else { view.crop };
        let x = if self.mirror_x { 1.0 - x - width } else { x };
        let y = if self.mirror_y { 1.0 - y - height } else { y };
        View { size: self.turn(view.size), crop: [x, y, width, height] }
    }
}

impl Raster {
    pub fn scaled(&self, view: View) -> Result<Raster> {
        let mut pixels = vec![0_u32; pixel_count(view.size)?];
        let span = |start: f64, length: f64, whole: u32| {
            let start = start.clamp(0.0, 1.0 - 1e-6) * f64::from(whole);
            (start, (length.max(1e-7) * f64::from(whole)).min(f64::from(whole) - start))
        };
        let (left, width) = span(view.crop[0], view.crop[2], self.size[0]);
        let (top, height) = span(view.crop[1], view.crop[3], self.size[1]);
        let options = ResizeOptions::new()
            .resize_alg(ResizeAlg::Convolution(FilterType::CatmullRom))
            .use_alpha(false)
            .crop(left, top, width, height);
        let (from, to) = (bytemuck::cast_slice(&self.pixels), bytemuck::cast_slice_mut(&mut pixels));
        let from = ImageRef::new(self.size[0], self.size[1], from, PixelType::U8x4)
            .map_err(MediaError::undecodable)?;
        let mut to = Image::from_slice_u8(view.size[0], view.size[1], to, PixelType::U8x4)
            .map_err(MediaError::undecodable)?;
        Resizer::new().resize(&from, &mut to, &options).map_err(MediaError::undecodable)?;
        if !self.opaque {
            // The filter overshoots at edges, and a premultiplied colour may not exceed its alpha.
            for pixel in &mut pixels {
                let channels = pixel.to_be_bytes();
                *pixel = u32::from_be_bytes(channels.map(|channel| channel.min(channels[0])));
            }
        }
        Ok(Raster { size: view.size, pixels, opaque: self.opaque })
    }

    pub fn turned(mut self, orientation: Orientation) -> Raster {
        let [width, height] = self.size.map(|side| side as usize);
        if orientation.mirror_y {
            self.pixels.reverse();
        }
        if orientation.mirror_x != orientation.mirror_y {
            self.pixels.chunks_exact_mut(width).for_each(<[u32]>::reverse);
        }
        if orientation.transpose {
            // A band of rows at a time, so that both sides stay in the cache.
            const BAND: usize = 16;
            let mut pixels = vec![0; self.pixels.len()];
            for (band, rows) in self.pixels.chunks(BAND * width).enumerate() {
                for (x, column) in pixels.chunks_exact_mut(height).enumerate() {
                    for (pixel, row) in column[band * BAND..].iter_mut().zip(rows.chunks_exact(width)) {
                        *pixel = row[x];
                    }
                }
            }
            self.pixels = pixels;
        }
        Raster { size: orientation.turn(self.size), ..self }
    }
}

/// Refuses a size with no pixels, or with too many.
pub fn pixel_count([width, height]: [u32; 2]) -> Result<usize> {
    match u64::from(width) * u64::from(height) {
        0 => Err(MediaError::bad("the picture has no pixels")),
        count @ 1..=MOST_PIXELS => Ok(count as usize),
        _ => {
            let message = format!("the picture is {width} x {height}, more than the 256 megapixels allowed");
            Err(MediaError::new(MediaProblem::Limit, message).with_hint("scale it down"))
        }
    }
}

/// Red, green, blue and alpha, not premultiplied.
pub fn straighten(pixel: u32) -> [u8; 4] {
    let [alpha, red, green, blue] = pixel.to_be_bytes();
    if alpha == 0 || alpha == 255 {
        return [red, green, blue, alpha];
    }
    let scale =
        |channel: u8| ((u16::from(channel) * 255 + u16::from(alpha / 2)) / u16::from(alpha)).min(255) as u8;
    [scale(red), scale(green), scale(blue), alpha]
}

/// A small file for a glance at an opaque picture.
pub fn encode_jpeg(picture: &Raster) -> Result<Vec<u8>> {
    const QUALITY: u8 = 85;
    let samples =
        Vec::from_iter(picture.pixels.iter().flat_map(|pixel| pixel.to_be_bytes().into_iter().skip(1)));
    let mut bytes = Vec::new();
    JpegEncoder::new_with_quality(&mut bytes, QUALITY)
        .write_image(&samples, picture.size[0], picture.size[1], ExtendedColorType::Rgb8)
        .map_err(cannot_be_encoded)?;
    Ok(bytes)
}

fn cannot_be_encoded(error: image::ImageError) -> MediaError {
    MediaError::bad(format!("the picture cannot be encoded: {error}"))
}

pub fn encode_png(picture: &Raster) -> Result<Vec<u8>> {
    let (channels, layout) =
        if picture.opaque { (3, ExtendedColorType::Rgb8) } else { (4, ExtendedColorType::Rgba8) };
    let mut samples = Vec::with_capacity(picture.pixels.len() * channels);
    for &pixel in &picture.pixels {
        samples.extend_from_slice(&straighten(pixel)[..channels]);
    }
    let mut bytes = Vec::new();
    PngEncoder::new_with_quality(&mut bytes, png::CompressionType::Level(3), png::FilterType::Adaptive)
        .write_image(&samples, picture.size[0], picture.size[1], layout)
        .map_err(cannot_be_encoded)?;
    Ok(bytes)
}
