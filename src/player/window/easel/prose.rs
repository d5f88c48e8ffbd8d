//! Blocks of Markdown, set one under another.

use super::palette::{EDGE, INK, QUIET, words};
use crate::base::stage::{Align, Rect, TextStyle};
use crate::paint::canvas::{Area, Canvas};
use crate::paint::markdown::{Block, Kind};
use crate::paint::typeset::{Paragraph, Typesetter};

pub struct Prose {
    /// That of its plain text, in pixels.
    pub size: f64,
    pub bottom: f64,
    blocks: Vec<(Block, Paragraph, Rect)>,
}

impl Prose {
    /// A list's markers and a quotation's bar hang in this much of the size.
    const INDENT: f64 = 1.2;

    pub fn set(blocks: &[Block], size: f64, inside: Rect, typesetter: &mut Typesetter) -> Prose {
        let mut text = Prose { size, blocks: Vec::new(), bottom: inside.y };
        for block in blocks {
            let gap = match text.blocks.last() {
                None => 0.0,
                Some((before, ..)) if before.depth > 0 && block.depth > 0 => 0.25,
                Some(_) if block.kind == Kind::Heading => 0.8,
                Some(_) => 0.55,
            };
            let style = match block.kind {
                Kind::Heading => TextStyle { bold: true, ..words(1.12 * size, INK) },
                Kind::Code => words(0.85 * size, INK),
                Kind::Paragraph | Kind::Rule => words(size, INK),
            };
            let steps_in = block.depth as f64 + if block.is_quoted { 0.6 } else { 0.0 };
            let indent = (steps_in * Prose::INDENT * size).min(inside.width / 2.0);
            let width = (inside.width - indent).max(1.0);
            let style = TextStyle { valign: Align::Start, ..style };
            let mut paragraph = Paragraph::new(block.text.as_str().into(), style, [width as f32, 0.0]);
            paragraph.emphasis.clone_from(&block.emphasis);
            let height = if block.kind == Kind::Rule { 1.0 } else { typesetter.height_of_lines(&paragraph) };
            paragraph.size[1] = height;
            let rect =
                Rect { x: inside.x + indent, y: text.bottom + gap * size, width, height: height.into() };
            text.bottom = rect.bottom();
            text.blocks.push((block.clone(), paragraph, rect));
        }
        text
    }

    pub fn is_empty(&self) -> bool {
        self.blocks.is_empty()
    }

    /// It is scrolled up by `offset` pixels.
    pub fn draw(&self, canvas: &mut Canvas, typesetter: &mut Typesetter, offset: f64) {
        for (block, paragraph, rect) in &self.blocks {
            let rect = Rect { y: rect.y - offset, ..*rect };
            if rect.intersection(&canvas.area().rect()).is_some() {
                self.draw_block(canvas, typesetter, block, paragraph, rect);
            }
        }
    }

    fn draw_block(
        &self,
        canvas: &mut Canvas,
        typesetter: &mut Typesetter,
        block: &Block,
        paragraph: &Paragraph,
        rect: Rect,
    ) {
        let size = self.size;
        if block.kind == Kind::Rule {
            return canvas.fill(Area::rounded(rect), EDGE.premultiplied());
        }
        if block.is_quoted {
            let left = rect.x - (block.depth as f64 + 0.6) * Prose::INDENT * size;
            canvas.fill(Area::rounded(Rect { x: left, width: 0.14 * size, ..rect }), EDGE.premultiplied());
        }
        if let Some(marker) = &block.marker {
            let style = TextStyle { align: Align::End, valign: Align::Start, ..words(size, QUIET) };
            write(
                canvas,
                typesetter,
                marker,
                style,
                Rect { x: rect.x - 8.3 * size, width: 8.0 * size, ..rect },
            );
        }
        put(canvas, typesetter, paragraph, rect);
    }
}

pub fn write(canvas: &mut Canvas, typesetter: &mut Typesetter, text: &str, style: TextStyle, rect: Rect) {
    put(
        canvas,
        typesetter,
        &Paragraph::new(text.into(), style, [rect.width as f32, rect.height as f32]),
        rect,
    );
}

/// Only the part that is on the canvas is drawn.
fn put(canvas: &mut Canvas, typesetter: &mut Typesetter, paragraph: &Paragraph, rect: Rect) {
    let (Area { x, y, .. }, whole) = (Area::rounded(rect), canvas.area());
    let patch = typesetter.draw(paragraph, 1.0, whole.moved([-x, -y]).edges());
    canvas.draw(&patch.raster, [x + patch.offset[0], y + patch.offset[1]], whole, 1.0);
}
