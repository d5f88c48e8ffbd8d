//! Stands in for the `ffmpeg` module in a build without the `video` feature.

use std::path::Path;

use super::error::{MediaError, Result};
use super::footage::Footage;
use super::format::Format;
use super::samples::SoundDecoder;
use super::{Info, Kind, Raster, View};

fn lacking(format: Format) -> MediaError {
    let name = format.name();
    let hint = "install FFmpeg's development libraries, and build mpn with its default features";
    let message = format!("this is {name} that needs FFmpeg, and mpn was built without its `video` feature");
    MediaError::bad(message).with_hint(hint)
}

pub fn identify(_: &Path, format: Format) -> Result<Kind> {
    format.kind().ok_or_else(|| lacking(format))
}

pub fn probe_video(_: &Path, format: Format) -> Result<Info> {
    Err(lacking(format))
}

pub fn tags(_: &Path, format: Format, _: [&str; 3]) -> Result<[Option<String>; 3]> {
    Err(lacking(format))
}

pub fn verify_video(_: &Path, format: Format) -> Result<()> {
    Err(lacking(format))
}

pub fn open_video(_: &Path, format: Format) -> Result<Box<dyn Footage>> {
    Err(lacking(format))
}

pub fn open_sound(_: &Path, format: Format) -> Result<Box<dyn SoundDecoder>> {
    Err(lacking(format))
}

pub fn probe_heif(_: &Path, format: Format) -> Result<Info> {
    Err(lacking(format))
}

pub fn load_heif(_: &Path, format: Format, _: View) -> Result<Raster> {
    Err(lacking(format))
}

pub fn draw_jpeg(_: &[u8], _: u8, _: View) -> Option<Raster> {
    None
}

pub fn decode_tiff(_: &[u8], _: bool) -> Result<Raster> {
    Err(lacking(Format::Bitmap(image::ImageFormat::Tiff)))
}
