//! Pixels that are not square. A fax has half as many rows as columns to the inch, and keeps them when
//! it is converted.
//!
//! A bare ratio with no unit is ignored, since FFmpeg writes it the other way up from the standards.

use std::path::Path;

use image::ImageFormat;

use crate::media::error::Result;
use crate::media::file::MediaFile;
use crate::media::raster::Orientation;

/// Dots to a unit of length, across and down.
pub type Density = [f64; 2];

/// The size at which a picture has its true shape. `size` is already turned by `orientation`.
pub fn true_size(size: [u32; 2], density: Option<Density>, orientation: Orientation) -> [u32; 2] {
    let height_of_pixel = density.map_or(1.0, |[across, down]| across / down);
    let is_only_rounding = (0.99..=1.01).contains(&height_of_pixel);
    let is_credible = (0.2..=5.0).contains(&height_of_pixel);
    if is_only_rounding || !is_credible {
        return size;
    }
    let [across, down] = [1.0 / height_of_pixel, height_of_pixel].map(|factor| factor.max(1.0));
    let stretch = if orientation.transpose { [down, across] } else { [across, down] };
    [0, 1].map(|axis| (f64::from(size[axis]) * stretch[axis]).round() as u32)
}

/// What a JFIF segment says, which comes first in its file.
pub fn of_jpeg(bytes: &[u8]) -> Option<Density> {
    const PER_INCH: u8 = 1;
    const PER_CENTIMETRE: u8 = 2;
    match *bytes.get(6..)?.strip_prefix(b"JFIF\0")? {
        [_, _, PER_INCH | PER_CENTIMETRE, a, b, c, d, ..] => {
            Some([[a, b], [c, d]].map(|dots| u16::from_be_bytes(dots).into()))
        }
        _ => None,
    }
}

pub fn of_bitmap(path: &Path, format: ImageFormat) -> Result<Option<Density>> {
    match format {
        ImageFormat::Png => of_png(&mut MediaFile::open(path)?),
        ImageFormat::Bmp => Ok(of_bmp(&MediaFile::open(path)?.bytes_at(0, 46)?)),
        _ => Ok(None),
    }
}

fn of_png(file: &mut MediaFile) -> Result<Option<Density>> {
    const MOST_CHUNKS: usize = 64;
    const PER_METRE: u8 = 1;
    let mut offset = 8;
    for _ in 0..MOST_CHUNKS {
        let chunk = file.bytes_at(offset, 17)?;
        let ([length, name, across, down], [unit]) = chunk.as_chunks() else { break };
        match name {
            b"pHYs" if *unit == PER_METRE => {
                return Ok(Some([across, down].map(|dots| u32::from_be_bytes(*dots).into())));
            }
            b"IDAT" => break,
            _ => offset += 12 + u64::from(u32::from_be_bytes(*length)),
        }
    }
    Ok(None)
}

fn of_bmp(bytes: &[u8]) -> Option<Density> {
    const SHORTEST_HEADER_WITH_DENSITY: u32 = 40;
    let number_at = |offset: usize| Some(u32::from_le_bytes(*bytes.get(offset..)?.first_chunk()?));
    if number_at(14)? < SHORTEST_HEADER_WITH_DENSITY {
        return None;
    }
    Some([number_at(38)?.into(), number_at(42)?.into()])
}
