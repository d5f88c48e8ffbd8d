//! The formats that the `image` crate decodes.

use std::io::{BufRead, BufReader, Seek};
use std::path::Path;

use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits};

use crate::base::stage::Color;
use crate::media::error::{MediaError, MediaProblem, Result};
use crate::media::file::MediaFile;
use crate::media::profile::Profile;
use crate::media::raster::{Orientation, pixel_count};
use crate::media::{Raster, View};

/// What a file says about how to show its pixels.
#[derive(Clone, Default)]
pub struct ViewingHints {
    pub orientation: Orientation,
    pub profile: Option<Profile>,
}

impl ViewingHints {
    /// Damaged metadata are ignored: the picture is still worth showing.
    pub fn of(decoder: &mut impl ImageDecoder) -> ViewingHints {
        ViewingHints {
            orientation: Orientation::from_exif(decoder.orientation().map_or(1, |turn| turn.to_exif())),
            profile: decoder.icc_profile().ok().flatten().and_then(|bytes| Profile::parse(&bytes)),
        }
    }

    pub fn show(&self, stored: &Raster, view: View) -> Result<Raster> {
        Ok(self.finish(stored.scaled(self.orientation.stored(view))?))
    }

    /// Turns and colours pixels that are already scaled.
    pub fn finish(&self, scaled: Raster) -> Raster {
        let mut shown = scaled.turned(self.orientation);
        if let Some(profile) = &self.profile {
            profile.to_srgb(&mut shown);
        }
        shown
    }
}

impl From<ImageError> for MediaError {
    fn from(error: ImageError) -> MediaError {
        match error {
            ImageError::IoError(error) => error.into(),
            ImageError::Limits(_) => {
                MediaError::new(MediaProblem::Limit, "the picture is too large to decode")
            }
            error => {
                // The crate wraps its decoders' messages, and they end in details for programmers.
                let cause = std::error::Error::source(&error).unwrap_or(&error).to_string();
                MediaError::undecodable(cause.split(" while decoding ").next().unwrap_or_default())
            }
        }
    }
}

pub fn open(path: &Path, format: ImageFormat) -> Result<impl ImageDecoder + use<>> {
    decoder_of(BufReader::new(MediaFile::open(path)?), format)
}

fn decoder_of<'a, R: BufRead + Seek + 'a>(
    source: R,
    format: ImageFormat,
) -> Result<impl ImageDecoder + use<'a, R>> {
    // Room for the largest picture allowed, at 16 bits with alpha.
    let mut limits = Limits::no_limits();
    limits.max_alloc = Some(4 << 30);
    let mut reader = ImageReader::with_format(source, format);
    reader.limits(limits);
    Ok(reader.into_decoder()?)
}

pub fn decode(path: &Path, format: ImageFormat) -> Result<(Raster, ViewingHints)> {
    decode_from(BufReader::new(MediaFile::open(path)?), format)
}

pub fn decode_from(source: impl BufRead + Seek, format: ImageFormat) -> Result<(Raster, ViewingHints)> {
    let mut decoder = decoder_of(source, format)?;
    pixel_count(decoder.dimensions().into())?;
    let look = ViewingHints::of(&mut decoder);
    Ok((to_raster(DynamicImage::from_decoder(decoder)?), look))
}

/// For a file whose colours are already multiplied by their alpha.
pub fn decode_premultiplied(path: &Path, format: ImageFormat) -> Result<Raster> {
    let decoder = open(path, format)?;
    let size = decoder.dimensions().into();
    pixel_count(size)?;
    let samples = DynamicImage::from_decoder(decoder)?.into_rgba8();
    let pack = |&[red, green, blue, alpha]: &[u8; 4]| {
        u32::from_be_bytes([alpha, red, green, blue].map(|it| it.min(alpha)))
    };
    let pixels: Vec<u32> = samples.as_chunks().0.iter().map(pack).collect();
    Ok(Raster { size, opaque: pixels.iter().all(|pixel| pixel >> 24 == 255), pixels })
}

pub fn to_raster(image: DynamicImage) -> Raster {
    let size = [image.width(), image.height()];
    if image.color().has_alpha() {
        let pixels: Vec<u32> =
            image.into_rgba8().as_chunks().0.iter().map(|&pixel| Color(pixel).premultiplied()).collect();
        Raster { size, opaque: pixels.iter().all(|pixel| pixel >> 24 == 255), pixels }
    } else {
        let pack = |&[red, green, blue]: &[u8; 3]| u32::from_be_bytes([255, red, green, blue]);
        Raster { size, opaque: true, pixels: image.into_rgb8().as_chunks().0.iter().map(pack).collect() }
    }
}
