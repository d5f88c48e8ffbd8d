//! Lines of glyphs to pixels.

use cosmic_text::{SwashContent, SwashImage};

use super::Patch;
use super::ink::Ink;
use crate::base::stage::Color;
use crate::media::Raster;
use crate::paint::canvas::{Area, Canvas, over};

/// A larger glyph would take more memory than any screen has pixels.
const LARGEST_GLYPH: f32 = 8192.0;

pub(super) fn paint(mut ink: Ink, scale: f32, clip: [i32; 4]) -> Patch {
    let Ink { paragraph, layout, .. } = ink;
    let (top, margin) = (ink.down().origin, paragraph.margin());
    let clip = Area::between(clip);
    let (mut bands, mut placed) = (Vec::new(), Vec::new());
    for line in layout.buffer.layout_runs().filter(|_| paragraph.style.size * scale <= LARGEST_GLYPH) {
        let [upper, lower] =
            [0.0, line.line_height].map(|down| ((top + line.line_top + down) * scale).round() as i32);
        if lower + (lower - upper) < clip.y || upper - (lower - upper) > clip.bottom() {
            continue;
        }
        let leftmost = line.glyphs.iter().map(|glyph| glyph.x).reduce(f32::min);
        if let Some(left) = leftmost.filter(|_| paragraph.band.is_some()) {
            let [left, right] = [left, left + line.line_w + 2.0 * margin].map(|x| (x * scale).round() as i32);
            bands.extend(Area::between([left, upper, right, lower]).intersection(clip));
        }
        let left = ink.across(&line).origin;
        for glyph in line.glyphs {
            let glyph = glyph.physical((left * scale, ((top + line.line_y) * scale).round()), scale);
            let Some(image) = ink.glyphs.get_image(ink.fonts, glyph.cache_key) else { continue };
            let at = image.placement;
            let area = Area { x: glyph.x + at.left, y: glyph.y - at.top, width: at.width, height: at.height };
            placed.extend(area.intersection(clip).map(|visible| (glyph.cache_key, area, visible)));
        }
    }
    let inked = placed.iter().map(|&(_, _, visible)| visible).chain(bands.iter().copied());
    let bounds = inked.reduce(Area::hull).unwrap_or_default();
    let size = [bounds.width, bounds.height];
    let mut pixels = vec![0; bounds.width as usize * bounds.height as usize];
    let mut canvas = Canvas::new(&mut pixels, size);
    let inside = |area: Area| area.moved([-bounds.x, -bounds.y]);
    let band_color = paragraph.band.unwrap_or(Color::CLEAR).premultiplied();
    bands.into_iter().for_each(|band| canvas.fill(inside(band), band_color));
    for (key, area, visible) in placed {
        let Some(image) = ink.glyphs.get_image(ink.fonts, key) else { continue };
        for (row, y) in canvas.rows(inside(visible)).zip(visible.y - area.y..) {
            for (pixel, x) in row.iter_mut().zip(visible.x - area.x..) {
                *pixel =
                    over(tinted(image, (y * area.width as i32 + x) as usize, paragraph.style.color), *pixel);
            }
        }
    }
    Patch { offset: [bounds.x, bounds.y], raster: Raster { size, pixels, opaque: false } }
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
