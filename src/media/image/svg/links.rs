//! The bitmaps that an SVG links to or embeds. They are decoded as any other image is, and given to
//! resvg in a form that it cannot misread.

use std::io::Cursor;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ExtendedColorType, ImageEncoder, ImageFormat};
use percent_encoding::percent_decode_str;
use resvg::usvg::{ImageKind, Options, Resolvers, Tree};

use crate::media::error::{MediaError, Result, guard};
use crate::media::format::Format;
use crate::media::image::{bitmap, pixels};
use crate::media::raster::straighten;
use crate::media::{Raster, View};

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// Only whether a picture can be had matters.
    Check,
    Draw,
}

/// The file that `link` names in the SVG at `svg`. Editors write links as URLs, and people as paths.
pub fn linked_file(svg: &Path, link: &str) -> Option<PathBuf> {
    let link = link.trim();
    let local = ["file://localhost", "file://", "file:"].iter().find_map(|scheme| link.strip_prefix(scheme));
    let url = local.unwrap_or(link).split(['#', '?']).next()?;
    // A URL has a slash before a drive's letter.
    let url = if url.get(2..3) == Some(":") { url.trim_start_matches('/') } else { url };
    let decoded = percent_decode_str(url).decode_utf8_lossy();
    let spellings = [link, &decoded, &decoded.replace('\\', "/")];
    // On Windows, two slashes would name another machine.
    let is_local = |name: &&str| !name.is_empty() && !name.replace('\\', "/").starts_with("//");
    let mut paths = spellings.into_iter().filter(is_local).map(|name| svg.with_file_name("").join(name));
    paths.find(|path| path.exists())
}

pub fn linked_bitmap(path: &Path, format: Format, purpose: Purpose) -> Result<ImageKind> {
    guard(|| {
        let size = pixels::probe(path, format)?.size.unwrap_or([1, 1]);
        match purpose {
            Purpose::Check => stand_in(size),
            Purpose::Draw => as_png(&pixels::load(path, format, View::whole(size))?),
        }
    })
}

pub fn embedded_bitmap(data: &[u8], format: ImageFormat, purpose: Purpose) -> Result<ImageKind> {
    guard(|| {
        let (stored, look) = bitmap::decode_from(Cursor::new(data), format)?;
        match purpose {
            Purpose::Check => stand_in(look.orientation.turn(stored.size)),
            Purpose::Draw => as_png(&look.finish(stored)),
        }
    })
}

/// Empty, but of the picture's size, which may decide the drawing's.
fn stand_in([width, height]: [u32; 2]) -> Result<ImageKind> {
    let empty = format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"/>"#);
    let tree = Tree::from_str(&empty, &Options::default(), &Resolvers::default());
    Ok(ImageKind::SVG(tree.map_err(MediaError::undecodable)?))
}

/// Not compressed, since it is decoded again at once.
fn as_png(picture: &Raster) -> Result<ImageKind> {
    let samples: Vec<[u8; 4]> = picture.pixels.iter().map(|&pixel| straighten(pixel)).collect();
    let mut png = Vec::new();
    PngEncoder::new_with_quality(&mut png, CompressionType::Uncompressed, FilterType::NoFilter)
        .write_image(samples.as_flattened(), picture.size[0], picture.size[1], ExtendedColorType::Rgba8)
        .map_err(MediaError::undecodable)?;
    Ok(ImageKind::PNG(Arc::new(png)))
}
