//! SVG, drawn at the size it is shown. What resvg would skip is first put in a form that it draws,
//! and what remains is reported.

mod fonts;
mod links;
mod rewrite;

use std::collections::{BTreeSet, HashMap};
use std::io::Read;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use flate2::read::GzDecoder;
use resvg::tiny_skia::{PixmapMut, Transform};
use resvg::usvg::{ImageHrefResolver, ImageKind, Options, Resolvers, Tree};

pub use links::linked_file;

use self::fonts::{ALL_FONTS, BUNDLED_FAMILY, BUNDLED_FONTS, DrawingFonts, SvgFonts};
use self::links::Purpose;
use crate::base::diagnostic::quoted;
use crate::media::error::{MediaError, Result, guard};
use crate::media::format::Format;
use crate::media::raster::pixel_count;
use crate::media::{Info, Omission, Raster, View, file};

const MOST_MEGABYTES: u64 = 64;
/// Groups are drawn by recursion, on threads with small stacks.
const DEEPEST_NESTING: u32 = 128;
const DEEPEST_EMBEDDING: u32 = 4;
const MOST_OMISSIONS: usize = 10;

pub fn probe(path: &Path) -> Result<Info> {
    let text = source(path)?;
    // The system's fonts are slow to scan, and matter here only for what the bundled ones lack.
    let mut reading = SvgReading::new(&BUNDLED_FONTS, Purpose::Check);
    let size = reading.tree(&text, Some(path), 0)?.size().to_int_size();
    if reading.fonts.first_missing().is_some() || reading.fonts.absent_signs().is_some() {
        reading = SvgReading::new(&ALL_FONTS, Purpose::Check);
        reading.tree(&text, Some(path), 0)?;
    }
    if let Some(character) = reading.fonts.first_missing() {
        let message = format!("no font here has `{character}` (U+{:04X})", u32::from(character));
        reading.omit(message, "install a font that has it, or export the text as outlines");
    }
    if let Some(family) = reading.fonts.absent_signs() {
        let message = format!("the font {family} is not installed, so its signs may show as Latin letters");
        reading.omit(message, "type the signs in another font, or export the text as outlines");
    }
    let omissions = reading.omissions.into_inner().unwrap_or_else(PoisonError::into_inner);
    let omissions = omissions.into_iter().take(MOST_OMISSIONS).collect();
    Ok(Info { is_vector: true, omissions, ..Info::still([size.width(), size.height()], false) })
}

pub fn load(path: &Path, view: View) -> Result<Raster> {
    draw(&SvgReading::new(&ALL_FONTS, Purpose::Draw).tree(&source(path)?, Some(path), 0)?, view)
}

/// Draws a diagram of our own, with its text in the bundled font.
pub fn draw_svg(svg: &str, size: [u32; 2]) -> Result<Raster> {
    guard(|| draw(&SvgReading::new(&BUNDLED_FONTS, Purpose::Draw).tree(svg, None, 0)?, View::whole(size)))
}

/// The text of a file, if it is an SVG or an SVGZ.
pub fn svg_source(path: &Path) -> Option<String> {
    (Format::of(path).ok()? == Format::Svg).then(|| source(path).ok())?
}

fn source(path: &Path) -> Result<String> {
    unpacked(&file::read(path, MOST_MEGABYTES)?)
}

fn unpacked(bytes: &[u8]) -> Result<String> {
    if !bytes.starts_with(b"\x1f\x8b") {
        return Ok(crate::base::encoding::decode(bytes).text);
    }
    let mut plain = Vec::new();
    GzDecoder::new(bytes).take(MOST_MEGABYTES << 20).read_to_end(&mut plain)?;
    Ok(crate::base::encoding::decode(&plain).text)
}

/// The reading of one drawing and of those inside it.
struct SvgReading {
    fonts: DrawingFonts,
    purpose: Purpose,
    omissions: Mutex<BTreeSet<Omission>>,
}

impl SvgReading {
    fn new(fonts: &'static SvgFonts, purpose: Purpose) -> SvgReading {
        SvgReading { fonts: DrawingFonts::new(fonts), purpose, omissions: Mutex::default() }
    }

    fn omit(&self, message: String, hint: &'static str) {
        self.omissions.lock().unwrap_or_else(PoisonError::into_inner).insert(Omission { message, hint });
    }

    /// As in browsers, only the outermost drawing has a `path`, and can link to files.
    fn tree(&self, text: &str, path: Option<&Path>, embedding: u32) -> Result<Tree> {
        let rewritten = rewrite::for_resvg(text, &|text, font| self.fonts.width(text, font));
        // One picture may be used many times, and each use would hold a decoded copy.
        let pictures: Mutex<HashMap<Vec<u8>, Option<ImageKind>>> = Mutex::default();
        let once = |source: &[u8], name: &str, hint, read: &dyn Fn() -> Result<ImageKind>| {
            let omit = |error| self.omit(format!("{name} is left out: {error}"), hint);
            let mut pictures = pictures.lock().unwrap_or_else(PoisonError::into_inner);
            pictures.entry(source.to_vec()).or_insert_with(|| read().map_err(omit).ok()).clone()
        };
        let image_href = ImageHrefResolver {
            resolve_data: Box::new(|_, data, _, _| {
                let hint = "embed it again, as PNG or JPEG";
                once(&data, "an embedded picture", hint, &|| self.embedded(&data, embedding))
            }),
            resolve_string: Box::new(|link, _, _| {
                if link.trim().is_empty() {
                    return None;
                }
                let name = format!("the linked picture {}", quoted(link));
                let hint = "put the picture beside the SVG and link to it by its name, or embed it";
                once(link.as_bytes(), &name, hint, &|| self.linked(path, link))
            }),
        };
        let options =
            Options { font_family: BUNDLED_FAMILY.into(), max_depth: DEEPEST_NESTING, ..Options::default() };
        let resolvers = Resolvers { image_href, font: &self.fonts };
        for message in rewritten.losses {
            self.omit(message, "export it again as plain SVG, or as PNG");
        }
        Tree::from_str(&rewritten.text, &options, &resolvers).map_err(MediaError::undecodable)
    }

    fn embedded(&self, data: &[u8], embedding: u32) -> Result<ImageKind> {
        match image::guess_format(data) {
            Ok(format) => links::embedded_bitmap(data, format, self.purpose),
            Err(_) if embedding >= DEEPEST_EMBEDDING => {
                Err(MediaError::bad("drawings are nested too deeply"))
            }
            Err(_) => match self.tree(&unpacked(data)?, None, embedding + 1) {
                Ok(tree) => Ok(ImageKind::SVG(tree)),
                Err(_) => Err(MediaError::bad("it is damaged, or of a type that mpn does not read")),
            },
        }
    }

    fn linked(&self, from: Option<&Path>, link: &str) -> Result<ImageKind> {
        let from = from.ok_or_else(|| MediaError::bad("an SVG inside another cannot link to files"))?;
        let path = linked_file(from, link).ok_or_else(|| match link.split_once("://") {
            Some((scheme, _)) if scheme != "file" => MediaError::bad("mpn fetches nothing from a network"),
            _ => MediaError::bad("there is no such file"),
        })?;
        match Format::expect(&path, crate::media::Kind::Image)? {
            Format::Svg => Ok(ImageKind::SVG(self.tree(&source(&path)?, None, 1)?)),
            format => links::linked_bitmap(&path, format, self.purpose),
        }
    }
}

fn draw(tree: &Tree, view: View) -> Result<Raster> {
    let mut pixels = vec![0_u32; pixel_count(view.size)?];
    let [left, top, width, height] = view.crop.map(|share| share as f32);
    let [across, down] = [view.size[0] as f32 / width, view.size[1] as f32 / height];
    let transform = Transform::from_scale(across / tree.size().width(), down / tree.size().height())
        .post_translate(-left * across, -top * down);
    let mut canvas = PixmapMut::from_bytes(bytemuck::cast_slice_mut(&mut pixels), view.size[0], view.size[1])
        .ok_or_else(|| MediaError::bad("the picture cannot be drawn at that size"))?;
    resvg::render(tree, transform, &mut canvas);
    for pixel in &mut pixels {
        let [red, green, blue, alpha] = pixel.to_ne_bytes();
        *pixel = u32::from_be_bytes([alpha, red, green, blue]);
    }
    Ok(Raster { size: view.size, opaque: pixels.iter().all(|pixel| pixel >> 24 == 255), pixels })
}
