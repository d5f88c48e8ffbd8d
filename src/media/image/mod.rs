//! Still and animated images.

mod animation;
mod bitmap;
mod jpeg;
mod profile;
mod survey;
mod svg;

use std::path::Path;

use image::ImageFormat;

pub use animation::Animation;
pub use svg::draw_svg;

use super::error::{Result, guard};
use super::format::Format;
use super::{Info, Kind, Raster, View, ffmpeg};

pub fn probe(path: &Path, format: Format) -> Result<Info> {
    match format {
        Format::Bitmap(ImageFormat::Jpeg) => jpeg::probe(path),
        Format::Bitmap(format) => survey::probe(path, format),
        Format::Svg => svg::probe(path),
        _ => Ok(Info { duration: None, sample_rate: None, ..ffmpeg::probe_video(path, format)? }),
    }
}

pub fn verify(path: &Path, format: Format, animated: bool) -> Result<()> {
    match format {
        Format::Bitmap(format) if animated => animation::verify(path, format),
        Format::Bitmap(ImageFormat::Jpeg) => jpeg::verify(path),
        _ => load_still(path, View::whole([64, 64])).map(drop),
    }
}

/// Decodes an image, or the first frame of an animated one. An SVG is drawn at the size asked for.
pub fn load_still(path: &Path, view: View) -> Result<Raster> {
    guard(|| match Format::expect(path, Kind::Image)? {
        Format::Bitmap(ImageFormat::Jpeg) => jpeg::load(path, view),
        Format::Bitmap(format) => bitmap::load(path, format, view),
        Format::Svg => svg::load(path, view),
        format => ffmpeg::first_picture(path, format, view),
    })
}

fn still(size: [u32; 2], opaque: bool) -> Info {
    Info { size: Some(size), duration: None, animated: false, is_vector: false, opaque, sample_rate: None }
}
