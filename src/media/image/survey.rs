//! Describes a bitmap or an animation, and sees that it is whole, with as little decoding as can be.

use std::path::Path;

use image::{ImageDecoder, ImageFormat};

use super::bitmap::{ViewingHints, decode, open};
use super::{animation, density};
use crate::media::Info;
use crate::media::error::{MediaError, Result};
use crate::media::file::MediaFile;
use crate::media::format::contains;
use crate::media::raster::pixel_count;

/// A picture larger than this is not decoded just to learn whether it is whole.
const MOST_PIXELS_TO_PROBE: usize = 50_000_000;

pub fn probe(path: &Path, format: ImageFormat) -> Result<Info> {
    let mut decoder = open(path, format)?;
    let size: [u32; 2] = decoder.dimensions().into();
    let count = pixel_count(size)?;
    let animated = animation::has_several_frames(path, format)?;
    if !ends_well(path, format, decoder.total_bytes())? {
        if animated {
            animation::verify(path, format)?;
        } else if count <= MOST_PIXELS_TO_PROBE {
            decode(path, format)?;
        } else if format != ImageFormat::Tiff {
            return Err(MediaError::cut_short());
        }
    }
    let opaque = !animated && !decoder.color_type().has_alpha();
    let orientation = ViewingHints::of(&mut decoder).orientation;
    let size = density::true_size(orientation.turn(size), density::of_bitmap(path, format)?, orientation);
    Ok(Info { animated, ..Info::still(size, opaque) })
}

/// A cheap sign that a file is whole. Without it, only decoding tells.
fn ends_well(path: &Path, format: ImageFormat, decoded_bytes: u64) -> Result<bool> {
    let mut file = MediaFile::open(path)?;
    let length = file.length();
    let tail = file.bytes_at(length.saturating_sub(4096), 4096)?;
    let mut number_at = |offset| -> Result<u64> {
        Ok(file.bytes_at(offset, 4)?.try_into().map_or(0, u32::from_le_bytes).into())
    };
    Ok(match format {
        ImageFormat::Png => contains(&tail, b"\0\0\0\0IEND"),
        ImageFormat::Gif => tail.ends_with(b"\0;"),
        ImageFormat::WebP => number_at(4)? + 8 <= length,
        ImageFormat::Bmp => number_at(2)? == length,
        _ => decoded_bytes < length,
    })
}
