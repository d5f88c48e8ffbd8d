//! SVG, drawn at the size it is shown.

use std::io::Read;
use std::path::Path;
use std::sync::{Arc, LazyLock};

use flate2::read::GzDecoder;
use resvg::tiny_skia::{PixmapMut, Transform};
use resvg::usvg::fontdb::{Database, Source};
use resvg::usvg::{FontdbResolver, ImageHrefResolver, Options, Resolvers, Tree};

use super::still;
use crate::media::error::{MediaError, Result, guard};
use crate::media::format::Format;
use crate::media::raster::pixel_count;
use crate::media::{Info, Raster, View, file};

const MOST_MEGABYTES: u64 = 64;
/// Groups are drawn by recursion, on threads with small stacks.
const DEEPEST_NESTING: u32 = 128;
const BUNDLED_FAMILY: &str = "DejaVu Sans";

static BUNDLED_FONTS: LazyLock<FontdbResolver> = LazyLock::new(|| FontdbResolver::new(bundled_fonts));

/// The system's fonts are scanned only when a picture first has text.
static ALL_FONTS: LazyLock<FontdbResolver> = LazyLock::new(|| {
    FontdbResolver::new(|| {
        let mut fonts = bundled_fonts();
        fonts.load_system_fonts();
        settle_generic_families(&mut fonts);
        fonts
    })
});

fn bundled_fonts() -> Database {
    let mut fonts = Database::new();
    for face in
        [dejavu::sans::regular(), dejavu::sans::bold(), dejavu::sans::oblique(), dejavu::sans::bold_oblique()]
    {
        fonts.load_font_source(Source::Binary(Arc::new(face)));
    }
    settle_generic_families(&mut fonts);
    fonts
}

/// Text whose family resolves to no font is left out, so every generic family must name one.
fn settle_generic_families(fonts: &mut Database) {
    let first_of = |names: [&'static str; 4]| {
        let installed =
            |name: &&str| fonts.faces().any(|face| face.families.iter().any(|family| family.0 == *name));
        names.into_iter().find(installed).unwrap_or(BUNDLED_FAMILY)
    };
    let serif = first_of(["Times New Roman", "Liberation Serif", "Noto Serif", "DejaVu Serif"]);
    let monospace = first_of(["DejaVu Sans Mono", "Liberation Mono", "Noto Sans Mono", "Courier New"]);
    fonts.set_serif_family(serif);
    fonts.set_monospace_family(monospace);
    fonts.set_sans_serif_family(BUNDLED_FAMILY);
}

pub fn probe(path: &Path) -> Result<Info> {
    let size = parse(path, &BUNDLED_FONTS)?.size().to_int_size();
    Ok(Info { is_vector: true, ..still([size.width(), size.height()], false) })
}

pub fn load(path: &Path, view: View) -> Result<Raster> {
    draw(&parse(path, &ALL_FONTS)?, view)
}

/// Draws a diagram of our own, with its text in the bundled font.
pub fn draw_svg(svg: &str, size: [u32; 2]) -> Result<Raster> {
    guard(|| {
        let tree = Tree::from_str(svg, &options(None), &resolvers(&BUNDLED_FONTS));
        draw(&tree.map_err(MediaError::undecodable)?, View::whole(size))
    })
}

fn parse(path: &Path, fonts: &FontdbResolver) -> Result<Tree> {
    let mut bytes = file::read(path, MOST_MEGABYTES)?;
    if bytes.starts_with(b"\x1f\x8b") {
        let packed = std::mem::take(&mut bytes);
        GzDecoder::new(&packed[..]).take(MOST_MEGABYTES << 20).read_to_end(&mut bytes)?;
    }
    Tree::from_str(&crate::base::encoding::decode(&bytes).text, &options(path.parent()), &resolvers(fonts))
        .map_err(MediaError::undecodable)
}

fn options(folder: Option<&Path>) -> Options {
    Options {
        resources_dir: folder.map(Path::to_owned),
        font_family: BUNDLED_FAMILY.into(),
        max_depth: DEEPEST_NESTING,
        ..Options::default()
    }
}

/// Linked pictures are read only from regular local files that are images.
fn resolvers(fonts: &FontdbResolver) -> Resolvers<'_> {
    let read_link = ImageHrefResolver::default_string_resolver();
    let resolve_string = Box::new(move |link: &str, options: &Options, resolvers: &Resolvers| {
        let format = Format::of(&options.resources_dir.as_ref()?.join(link)).ok()?;
        matches!(format, Format::Bitmap(_) | Format::Svg).then(|| read_link(link, options, resolvers))?
    });
    Resolvers {
        image_href: ImageHrefResolver { resolve_string, ..ImageHrefResolver::default() },
        font: fonts,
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
