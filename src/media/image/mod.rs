//! Still and animated images.

mod animation;
mod bitmap;
mod density;
mod jpeg;
mod jpeg_markers;
mod pixels;
mod scan;
mod survey;
mod svg;

use std::path::Path;

use image::ImageFormat;

pub use animation::Animation;
pub use svg::{draw_svg, linked_file, svg_source};

use super::error::{Result, guard};
use super::format::Format;
use super::{Info, Kind, Raster, View};

pub fn probe(path: &Path, format: Format) -> Result<Info> {
    match format {
        Format::Svg => svg::probe(path),
        _ => pixels::probe(path, format),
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
        Format::Svg => svg::load(path, view),
        format => pixels::load(path, format, view),
    })
}
