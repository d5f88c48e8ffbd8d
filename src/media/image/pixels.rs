//! Gives each image that is made of pixels to its reader.

use std::path::Path;

use image::ImageFormat;

use super::{bitmap, jpeg, scan, survey};
use crate::media::error::Result;
use crate::media::format::Format;
use crate::media::{Info, Raster, View, ffmpeg};

pub fn probe(path: &Path, format: Format) -> Result<Info> {
    match format {
        Format::Bitmap(ImageFormat::Jpeg) => jpeg::probe(path),
        Format::Bitmap(ImageFormat::Tiff) => scan::probe(path),
        Format::Bitmap(format) => survey::probe(path, format),
        _ => ffmpeg::probe_heif(path, format),
    }
}

pub fn load(path: &Path, format: Format, view: View) -> Result<Raster> {
    let (stored, look) = match format {
        Format::Bitmap(ImageFormat::Jpeg) => return jpeg::load(path, view),
        Format::Bitmap(ImageFormat::Tiff) => scan::decode(path)?,
        Format::Bitmap(format) => bitmap::decode(path, format)?,
        _ => return ffmpeg::load_heif(path, format, view),
    };
    look.show(&stored, view)
}
