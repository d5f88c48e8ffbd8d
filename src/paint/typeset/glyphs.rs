//! A paragraph as the glyphs of fonts, with the characters that they stand for. A vector page is made from this.

use std::ops::Range;
use std::sync::Arc;

use cosmic_text::{CacheKey, CacheKeyFlags, Command, Font, SwashContent};
use resvg::tiny_skia::{self, Path, PathBuilder, Transform};

use super::direction::has_a_leftward_letter;
use super::drawing::{DrawnGlyph, DrawnLine};
use super::fonts::FontSet;
use super::{Paragraph, Typesetter};
use crate::base::stage::{Color, Rect};
use crate::media::Raster;

/// A glyph's outline or picture is made at this size, whatever its own.
const MADE_AT: f32 = 128.0;

/// Its shapes lie under its runs. Both count from the corner of the paragraph's box, with y downward.
pub struct VectorLine {
    pub shapes: Vec<(Path, Color)>,
    /// The runs go from left to right, but for the parts of a formula.
    pub runs: Vec<GlyphRun>,
}

pub struct GlyphRun {
    pub typeface: Typeface,
    pub clusters: Vec<Cluster>,
    by_system: bool,
}

#[derive(Clone)]
pub struct Typeface {
    pub font: Arc<Font>,
    /// Its place in a file of several.
    pub index: u32,
    pub postscript_name: String,
}

/// Some characters, and the glyphs that show them together. There is at least one of each.
pub struct Cluster {
    pub text: String,
    /// The widest comes first.
    pub glyphs: Vec<DrawnGlyph>,
    /// What its glyphs take of the line.
    pub across: Range<f32>,
}

pub enum GlyphForm {
    Outline(Path),
    /// A glyph with colours of its own, such as an emoji.
    Picture(Raster, Rect),
}

impl Typesetter {
    pub fn vector_lines(&mut self, paragraph: &Paragraph) -> Vec<VectorLine> {
        let layout = self.layout(paragraph);
        let mut ink = self.ink(paragraph, &layout);
        let lines = ink.drawing().lines.into_iter();
        lines.map(|line| VectorLine::of(line, ink.fonts, layout.by_system)).collect()
    }

    /// How one of the run's glyphs looks, in its place. A space has no form.
    pub fn form_of(&mut self, glyph: &DrawnGlyph, run: &GlyphRun) -> Option<GlyphForm> {
        let FontSet { system, images, .. } = self.fonts.set(run.by_system);
        let flags = glyph.flags | CacheKeyFlags::DISABLE_HINTING;
        let (key, ..) = CacheKey::new(glyph.font, glyph.id, MADE_AT, (0.0, 0.0), glyph.weight, flags);
        let ([x, y], scale) = (glyph.at, glyph.size / MADE_AT);
        if run.typeface.has_colours()
            && let Some(image) = images.get_image(system, key)
            && image.content == SwashContent::Color
            && !image.data.is_empty()
        {
            let pixels = image.data.as_chunks().0.iter().map(|&pixel| Color(pixel).premultiplied()).collect();
            let (at, size) = (image.placement, [image.placement.width, image.placement.height]);
            let [x, y] = [x + at.left as f32 * scale, y - at.top as f32 * scale].map(f64::from);
            let [width, height] = size.map(|side| f64::from(side as f32 * scale));
            return Some(GlyphForm::Picture(
                Raster { size, pixels, opaque: false },
                Rect { x, y, width, height },
            ));
        }
        let mut path = PathBuilder::new();
        for &command in images.get_outline_commands(system, key)? {
            match command {
                Command::MoveTo(to) => path.move_to(to.x, to.y),
                Command::LineTo(to) => path.line_to(to.x, to.y),
                Command::QuadTo(pull, to) => path.quad_to(pull.x, pull.y, to.x, to.y),
                Command::CurveTo(one, other, to) => path.cubic_to(one.x, one.y, other.x, other.y, to.x, to.y),
                Command::Close => path.close(),
            }
        }
        path.finish()?.transform(Transform::from_row(scale, 0.0, 0.0, -scale, x, y)).map(GlyphForm::Outline)
    }
}

impl VectorLine {
    fn of(line: DrawnLine, fonts: &mut FontSet, by_system: bool) -> VectorLine {
        let DrawnLine { origin: [x, y], edges: [top, bottom], band, shapes, glyphs } = line;
        let band = band.and_then(|(color, [left, right])| {
            Some((PathBuilder::from_rect(tiny_skia::Rect::from_ltrb(left, top, right, bottom)?), color))
        });
        let moved =
            |(path, color): (Path, Color)| Some((path.transform(Transform::from_translate(x, y))?, color));
        let shapes = band.into_iter().chain(shapes.into_iter().filter_map(moved)).collect();

        let mut groups: Vec<Vec<DrawnGlyph>> = Vec::new();
        for mut glyph in glyphs {
            glyph.at = [x + glyph.at[0], y + glyph.at[1]];
            match groups.last_mut() {
                Some(group) if glyph.text.is_empty() && group[0].font == glyph.font => group.push(glyph),
                _ => groups.push(vec![glyph]),
            }
        }
        let mut clusters = Vec::from_iter(groups.into_iter().filter_map(|glyphs| Cluster::of(glyphs, fonts)));
        // Readers of PDF expect glyphs in the order in which they are seen, and work out that of the characters.
        if clusters.iter().any(Cluster::runs_leftward) {
            clusters.sort_by(|one, other| one.across.start.total_cmp(&other.across.start));
        }
        let mut runs: Vec<GlyphRun> = Vec::new();
        for cluster in clusters {
            match runs.last_mut() {
                Some(run) if run.typeface.font.id() == cluster.glyphs[0].font => run.clusters.push(cluster),
                _ => runs.extend(Typeface::of(&cluster.glyphs[0], fonts).map(|typeface| GlyphRun {
                    typeface,
                    clusters: vec![cluster],
                    by_system,
                })),
            }
        }
        VectorLine { shapes, runs }
    }
}

impl Cluster {
    /// Gives nothing for a character that only steers the layout, since it would keep a search from matching.
    fn of(mut glyphs: Vec<DrawnGlyph>, fonts: &mut FontSet) -> Option<Cluster> {
        let typed = std::mem::take(&mut glyphs[0].text);
        let steers = |character| matches!(character, '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}');
        if !typed.is_empty() && typed.chars().all(steers) {
            return None;
        }
        let text = if typed.trim().is_empty() { " ".to_owned() } else { typed };
        let typeface = Typeface::of(&glyphs[0], fonts)?;
        let width = |glyph: &DrawnGlyph| glyph.size * typeface.advance(glyph.id);
        glyphs.sort_by(|one, other| width(other).total_cmp(&width(one)));
        let span = |glyph: &DrawnGlyph| glyph.at[0]..glyph.at[0] + width(glyph);
        let others = glyphs[1..].iter().map(span).filter(|span| !span.is_empty());
        let across =
            others.fold(span(&glyphs[0]), |all, more| all.start.min(more.start)..all.end.max(more.end));
        Some(Cluster { text, glyphs, across })
    }

    pub fn runs_leftward(&self) -> bool {
        has_a_leftward_letter(&self.text)
    }
}

impl Typeface {
    fn of(glyph: &DrawnGlyph, fonts: &mut FontSet) -> Option<Typeface> {
        let font = fonts.system.get_font(glyph.font, glyph.weight)?;
        let face = fonts.system.db().face(glyph.font)?;
        Some(Typeface { font, index: face.index, postscript_name: face.post_script_name.clone() })
    }

    /// The width of a glyph, in sizes of the font.
    pub fn advance(&self, glyph: u16) -> f32 {
        self.font.as_swash().glyph_metrics(&[]).scale(1.0).advance_width(glyph)
    }

    pub fn has_table(&self, tag: &[u8; 4]) -> bool {
        self.font.as_swash().table(u32::from_be_bytes(*tag)).is_some()
    }

    pub fn has_colours(&self) -> bool {
        [b"COLR", b"CBDT", b"sbix"].into_iter().any(|tag| self.has_table(tag))
    }
}
