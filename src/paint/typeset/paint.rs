//! A paragraph's glyphs and shapes to pixels.

use cosmic_text::{CacheKey, CacheKeyFlags, SwashContent, SwashImage};
use resvg::tiny_skia::{Path, Transform};

use super::Patch;
use super::drawing::{Drawing, DrawnGlyph};
use super::fonts::FontSet;
use crate::base::stage::Color;
use crate::media::Raster;
use crate::paint::canvas::{Area, Canvas, over};

/// A larger glyph would take more memory than any screen has pixels.
const LARGEST_GLYPH: f32 = 8192.0;

pub(super) fn paint(drawing: &Drawing, fonts: &mut FontSet, scale: f32, clip: [i32; 4]) -> Patch {
    let clip = Area::between(clip);
    let (mut bands, mut shapes, mut glyphs) = (Vec::new(), Vec::new(), Vec::new());
    for line in &drawing.lines {
        let [upper, lower] = line.edges.map(|y| (y * scale).round() as i32);
        let is_too_large = line.glyphs.iter().any(|glyph| glyph.size * scale > LARGEST_GLYPH);
        if is_too_large || lower + (lower - upper) < clip.y || upper - (lower - upper) > clip.bottom() {
            continue;
        }
        if let Some((color, sides)) = line.band {
            let [left, right] = sides.map(|x| (x * scale).round() as i32);
            bands.extend(
                Area::between([left, upper, right, lower]).intersection(clip).map(|band| (band, color)),
            );
        }
        let origin = [line.origin[0] * scale, (line.origin[1] * scale).round()];
        let to_pixels = Transform::from_scale(scale, scale).post_translate(origin[0], origin[1]);
        for (path, color) in &line.shapes {
            let Some(path) = path.clone().transform(to_pixels) else { continue };
            shapes.extend(area_of(&path, clip).map(|visible| (path, *color, visible)));
        }
        for glyph in &line.glyphs {
            let (key, x, y) = on_the_pixels(glyph, origin, scale);
            let Some(image) = fonts.images.get_image(&mut fonts.system, key) else { continue };
            let at = image.placement;
            let area = Area { x: x + at.left, y: y - at.top, width: at.width, height: at.height };
            glyphs.extend(area.intersection(clip).map(|visible| (key, glyph.color, area, visible)));
        }
    }
    let inked =
        glyphs.iter().map(|&(.., visible)| visible).chain(shapes.iter().map(|&(.., visible)| visible));
    let bounds = inked.chain(bands.iter().map(|&(band, _)| band)).reduce(Area::hull).unwrap_or_default();
    let size = [bounds.width, bounds.height];
    let mut pixels = vec![0; bounds.width as usize * bounds.height as usize];
    let mut canvas = Canvas::new(&mut pixels, size);
    let inside = |area: Area| area.moved([-bounds.x, -bounds.y]);
    bands.into_iter().for_each(|(band, color)| canvas.fill(inside(band), color.premultiplied()));
    for (path, color, _) in shapes {
        canvas.shape(
            path.transform(Transform::from_translate(-bounds.x as f32, -bounds.y as f32)),
            color,
            None,
        );
    }
    for (key, color, area, visible) in glyphs {
        let Some(image) = fonts.images.get_image(&mut fonts.system, key) else { continue };
        for (row, y) in canvas.rows(inside(visible)).zip(visible.y - area.y..) {
            for (pixel, x) in row.iter_mut().zip(visible.x - area.x..) {
                *pixel = over(tinted(image, (y * area.width as i32 + x) as usize, color), *pixel);
            }
        }
    }
    Patch { offset: [bounds.x, bounds.y], raster: Raster { size, pixels, opaque: false } }
}

/// Text stands on whole rows of pixels. A formula's glyphs must meet its rules, so they keep their exact height.
fn on_the_pixels(glyph: &DrawnGlyph, origin: [f32; 2], scale: f32) -> (CacheKey, i32, i32) {
    let [x, y] = [0, 1].map(|axis| glyph.at[axis].mul_add(scale, origin[axis]));
    let key = |y| CacheKey::new(glyph.font, glyph.id, glyph.size * scale, (x, y), glyph.weight, glyph.flags);
    if !glyph.flags.contains(CacheKeyFlags::DISABLE_HINTING) {
        return key(y.trunc());
    }
    // The rasteriser counts the fraction of a pixel upward.
    let (key, x, upward) = key(-y);
    (key, x, -upward)
}

fn area_of(path: &Path, clip: Area) -> Option<Area> {
    let bounds = path.bounds();
    let edges = [bounds.left().floor(), bounds.top().floor(), bounds.right().ceil(), bounds.bottom().ceil()];
    Area::between(edges.map(|edge| edge.clamp(-1e6, 1e6) as i32)).intersection(clip)
}

fn tinted(image: &SwashImage, index: usize, Color([red, green, blue, alpha]): Color) -> u32 {
    let faded = |coverage: u8| (u32::from(coverage) * u32::from(alpha) / 255) as u8;
    match image.content {
        SwashContent::Mask => Color([red, green, blue, faded(image.data[index])]),
        SwashContent::Color | SwashContent::SubpixelMask => {
            let pixel = &image.data[4 * index..];
            Color([pixel[0], pixel[1], pixel[2], faded(pixel[3])])
        }
    }
    .premultiplied()
}
