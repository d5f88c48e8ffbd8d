//! Sets text in any script, with formulas and coloured code. Lines break at the stage's size, so they are the same in every window.

mod direction;
mod drawing;
mod fonts;
mod formula;
mod glyphs;
mod han;
mod ink;
mod layout;
mod listing;
mod memo;
mod paint;
mod paragraph;
mod pasted;
mod syntax;

use std::collections::HashMap;

pub use direction::has_a_leftward_letter;
pub use drawing::DrawnGlyph;
pub use fonts::probe_font;
pub use formula::formula_fault;
pub use glyphs::{Cluster, GlyphForm, GlyphRun, Typeface};
pub use han::HanForms;
pub use listing::CodeListing;
pub use paragraph::{Gap, Paragraph};
pub use syntax::is_too_large_to_colour;

use self::fonts::Fonts;
use self::ink::Ink;
use self::layout::LineLayout;
use crate::base::emoji::is_emoji;
use crate::base::stage::Rect;
use crate::media::Raster;

/// Pixels that cover only part of their box.
#[derive(Debug)]
pub struct Patch {
    pub offset: [i32; 2],
    pub raster: Raster,
}

#[derive(Clone, Copy)]
pub struct TextExtent {
    /// The height of box that it needs.
    pub height: f32,
    /// What its letters cover, from the box's corner.
    pub ink: Option<Rect>,
    /// The first character that no font has.
    pub missing: Option<char>,
}

#[derive(Clone, Copy)]
pub struct Lines {
    pub count: usize,
    /// The width of the longest line.
    pub width: f32,
    /// The height counts the space above the first line and below the last.
    pub height: f32,
    /// How far a tall formula or picture pushes the first baseline down.
    pub first_lowered_by: f32,
    /// The least share of its size to which a formula had to shrink, or 1.
    pub formula_scale: f32,
    pub missing: Option<char>,
}

#[derive(Default)]
pub struct Typesetter {
    fonts: Fonts,
    /// A scenario that is checked again after an edit asks nearly the same questions.
    known_measures: HashMap<Paragraph, TextExtent>,
    known_lines: HashMap<Paragraph, Lines>,
}

/// The two limits keep what is known to some megabytes.
fn remember<T: Copy>(known: &mut HashMap<Paragraph, T>, paragraph: &Paragraph, answer: T) -> T {
    const MOST_PARAGRAPHS: usize = 20_000;
    const LONGEST: usize = 1000;
    if known.len() == MOST_PARAGRAPHS {
        known.clear();
    }
    if paragraph.text.len() <= LONGEST {
        known.insert(paragraph.clone(), answer);
    }
    answer
}

impl Typesetter {
    pub fn measure(&mut self, paragraph: &Paragraph) -> TextExtent {
        if let Some(&known) = self.known_measures.get(paragraph) {
            return known;
        }
        let layout = self.layout(paragraph);
        let mut ink = self.ink(paragraph, &layout);
        let down = ink.down().covers;
        let across = layout.lines().filter_map(|line| ink.across(&line).covers).fold(None, ink::hull);
        let ink = across.zip(down).map(|(across, down)| Rect {
            x: across.start.into(),
            y: down.start.into(),
            width: (across.end - across.start).into(),
            height: (down.end - down.start).into(),
        });
        // The space above the first line and below the last need not fit.
        let lines = layout.height() - (paragraph.spacing - 1.0) * paragraph.style.size;
        let height = lines.max(ink.map_or(0.0, |ink| ink.height as f32));
        remember(&mut self.known_measures, paragraph, TextExtent { height, ink, missing: layout.missing() })
    }

    /// How it breaks at the width of its box, whatever the height of that.
    pub fn lines(&mut self, paragraph: &Paragraph) -> Lines {
        if let Some(&known) = self.known_lines.get(paragraph) {
            return known;
        }
        let layout = self.layout(paragraph);
        let runs = || layout.lines();
        let width = runs().map(|line| line.line_w).fold(0.0, f32::max);
        let lines = Lines {
            count: runs().count(),
            width,
            height: layout.height(),
            first_lowered_by: layout.first_lowered_by(),
            formula_scale: layout.formula_scale,
            missing: layout.missing(),
        };
        remember(&mut self.known_lines, paragraph, lines)
    }

    /// Where each of its gaps is, from the corner of its box.
    pub fn gaps(&mut self, paragraph: &Paragraph) -> Vec<(usize, Rect)> {
        let layout = self.layout(paragraph);
        self.ink(paragraph, &layout).drawing().gaps
    }

    pub fn has_family(&mut self, family: &str) -> bool {
        self.fonts.installed(family).is_some()
    }

    /// The part of the paragraph that falls in its box, magnified by `scale` and cut to `clip`: left,
    /// top, right and bottom in pixels from the box's corner.
    pub fn draw(&mut self, paragraph: &Paragraph, scale: f32, clip: [i32; 4]) -> Patch {
        let layout = self.layout(paragraph);
        let mut ink = self.ink(paragraph, &layout);
        paint::paint(&ink.drawing(), ink.fonts, scale, clip)
    }

    fn ink<'a>(&'a mut self, paragraph: &'a Paragraph, layout: &'a LineLayout) -> Ink<'a> {
        const MOST_CACHED_GLYPHS: usize = 2000;
        let fonts = self.fonts.set(layout.by_system);
        if fonts.images.image_cache.len() > MOST_CACHED_GLYPHS {
            fonts.images.image_cache.clear();
        }
        Ink { paragraph, layout, fonts }
    }

    /// Scanning the system's fonts is slow, so the bundled ones are tried first.
    fn layout(&mut self, paragraph: &Paragraph) -> LineLayout {
        let needs_system =
            self.fonts.is_foreign(&paragraph.style.font) || paragraph.text.chars().any(is_emoji);
        let layout = LineLayout::new(paragraph, &mut self.fonts, needs_system);
        if layout.missing().is_some() && !needs_system {
            LineLayout::new(paragraph, &mut self.fonts, true)
        } else {
            layout
        }
    }
}
