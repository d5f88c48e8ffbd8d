//! All that a paragraph draws, as glyphs and filled shapes. Pixels and vector pages are both made from this.

use cosmic_text::fontdb::ID;
use cosmic_text::{CacheKeyFlags, LayoutGlyph, LayoutRun, Weight};
use resvg::tiny_skia::{self, Path, PathBuilder, Transform};

use super::formula::{FormulaPiece, PieceForm};
use super::ink::Ink;
use super::layout::InsetContent;
use crate::base::stage::{Color, Rect};
use crate::base::theme::readable;

/// KaTeX's fonts draw "≠" as this private character over an "=", so text that is copied would say the opposite without it.
const STROKE_OF_NOT: char = '\u{e020}';

/// Measures in the units of the paragraph's box.
#[derive(Default)]
pub struct Drawing {
    pub lines: Vec<DrawnLine>,
    /// Where each gap is left, by its number, from the box's corner.
    pub gaps: Vec<(usize, Rect)>,
}

/// Its band lies under its shapes, and those lie under its glyphs.
pub struct DrawnLine {
    /// The left end of its baseline, from the box's corner. Its shapes and glyphs count from here, with y downward.
    pub origin: [f32; 2],
    /// Its upper and lower edge, from the top of the box.
    pub edges: [f32; 2],
    /// The band's colour, and its left and right edge from the side of the box.
    pub band: Option<(Color, [f32; 2])>,
    /// The rules and curves of formulas, and the strokes through words. They are filled by the non-zero rule.
    pub shapes: Vec<(Path, Color)>,
    pub glyphs: Vec<DrawnGlyph>,
}

pub struct DrawnGlyph {
    pub font: ID,
    pub id: u16,
    pub weight: Weight,
    /// These say whether it is slanted by force, and whether it is fitted to the pixels.
    pub flags: CacheKeyFlags,
    pub size: f32,
    pub at: [f32; 2],
    pub color: Color,
    /// The characters that it stands for. Of several glyphs for the same ones, only the first has them.
    pub text: String,
}

impl Ink<'_> {
    pub fn drawing(&mut self) -> Drawing {
        let (paragraph, layout, top) = (self.paragraph, self.layout, self.down().origin);
        let listing = paragraph.listing.as_ref().map(|listing| (listing, listing.tokens()));
        let mut drawing = Drawing::default();
        for line in layout.lines() {
            let leftmost = line.glyphs.iter().map(|glyph| glyph.x).reduce(f32::min);
            let sides = leftmost.map(|left| [left, left + line.line_w + 2.0 * paragraph.margin()]);
            let mut drawn = DrawnLine {
                origin: [self.across(&line).origin, top + line.line_y],
                edges: [0.0, line.line_height].map(|down| top + line.line_top + down),
                band: paragraph.band.zip(sides),
                shapes: Vec::from_iter(self.strikes(&line).map(|path| (path, paragraph.style.color))),
                glyphs: Vec::new(),
            };
            let mut last_cluster = None;
            for glyph in
                line.glyphs.iter().filter(|glyph| layout.span(glyph).is_some_and(|span| span.is_drawn))
            {
                let Some(inset) = layout.inset(glyph) else {
                    let coloured = listing
                        .as_ref()
                        .and_then(|(listing, tokens)| listing.color_at(tokens, line.line_i, glyph.start));
                    let is_first = last_cluster.replace(glyph.start) != Some(glyph.start);
                    let text = if is_first { &line.text[glyph.start..glyph.end] } else { "" };
                    drawn.glyphs.push(DrawnGlyph::of(glyph, text, coloured.unwrap_or(paragraph.style.color)));
                    continue;
                };
                match inset.content {
                    InsetContent::Formula { ref pieces, index, size } => {
                        self.add_piece(&pieces[index], glyph.x, size, &mut drawn)
                    }
                    InsetContent::Gap(index) => {
                        let [x, y] =
                            [drawn.origin[0] + glyph.x, drawn.origin[1] - inset.ascent].map(f64::from);
                        let (width, height) = (glyph.w.into(), (inset.ascent + inset.descent).into());
                        drawing.gaps.push((index, Rect { x, y, width, height }));
                    }
                }
            }
            drawing.lines.push(drawn);
        }
        drawing
    }

    /// The strokes through a line's words, as one shape, so that no seams show.
    fn strikes(&self, line: &LayoutRun) -> Option<Path> {
        let (size, mut path) = (self.paragraph.style.size, PathBuilder::new());
        let is_struck = |glyph: &&LayoutGlyph| {
            self.layout.span(glyph).is_some_and(|span| span.is_struck && span.is_drawn)
        };
        let strokes = line.glyphs.iter().filter(is_struck);
        strokes
            .filter_map(|glyph| tiny_skia::Rect::from_xywh(glyph.x, -0.32 * size, glyph.w, 0.07 * size))
            .for_each(|stroke| path.push_rect(stroke));
        path.finish()
    }

    fn add_piece(&mut self, piece: &FormulaPiece, left: f32, em: f32, line: &mut DrawnLine) {
        let (paragraph, transform) =
            (self.paragraph, Transform::from_scale(em, em).post_translate(left, 0.0));
        let mut panels: Vec<(tiny_skia::Rect, Color)> = Vec::new();
        // An author's colour was chosen for another background, and the theme's was not chosen for a `\colorbox`.
        let color_at = |own: Option<Color>, [x, y]: [f32; 2], panels: &[(tiny_skia::Rect, Color)]| {
            let lies_under = |(rect, _): &&(tiny_skia::Rect, Color)| {
                (rect.left()..rect.right()).contains(&x) && (rect.top()..rect.bottom()).contains(&y)
            };
            match (own, panels.iter().rfind(lies_under)) {
                (None, None) => paragraph.style.color,
                (Some(own), None) => readable(own, paragraph.behind),
                (Some(own), Some(&(_, panel))) => readable(own, panel),
                (None, Some((_, panel))) => {
                    if panel.is_light() {
                        Color::BLACK
                    } else {
                        Color::WHITE
                    }
                }
            }
        };
        for mark in &piece.marks {
            match mark.form {
                PieceForm::Character { character, glyph, at: [x, y], size } => {
                    let own = glyph.and_then(|(font, id)| Some((self.fonts.for_formulas(font)?, id)));
                    let borrowed =
                        self.layout.borrowed.get(&character).map(|glyph| (glyph.font_id, glyph.glyph_id));
                    line.glyphs.extend(own.or(borrowed).map(|(font, id)| DrawnGlyph {
                        font,
                        id,
                        weight: Weight::NORMAL,
                        flags: CacheKeyFlags::DISABLE_HINTING,
                        size: size * em,
                        at: [left + x * em, y * em],
                        color: color_at(mark.color, [x, y], &panels),
                        text: if character == STROKE_OF_NOT { '!' } else { character }.to_string(),
                    }));
                }
                PieceForm::Shape(ref path) => {
                    let color = color_at(mark.color, [path.bounds().left(), path.bounds().top()], &panels);
                    line.shapes.extend(path.clone().transform(transform).map(|path| (path, color)));
                }
                PieceForm::Panel(rect) => {
                    let color = mark.color.unwrap_or(paragraph.style.color);
                    panels.extend(mark.color.map(|color| (rect, color)));
                    line.shapes
                        .extend(PathBuilder::from_rect(rect).transform(transform).map(|path| (path, color)));
                }
            }
        }
    }
}

impl DrawnGlyph {
    fn of(glyph: &LayoutGlyph, text: &str, color: Color) -> DrawnGlyph {
        DrawnGlyph {
            font: glyph.font_id,
            id: glyph.glyph_id,
            weight: glyph.font_weight,
            flags: glyph.cache_key_flags,
            size: glyph.font_size,
            at: [glyph.x + glyph.font_size * glyph.x_offset, glyph.y - glyph.font_size * glyph.y_offset],
            color,
            text: text.to_owned(),
        }
    }
}
