//! Where lines stand in their box. They are placed by the font's metrics, and then moved as little
//! as it takes for tails, accents and overhangs to be inside.

use std::ops::Range;

use cosmic_text::{LayoutGlyph, LayoutRun};

use super::Paragraph;
use super::fonts::FontSet;
use super::layout::LineLayout;
use crate::base::stage::Align;

/// Glyphs are measured at this size, whatever their own.
const MEASURED_AT: f32 = 128.0;

/// Measures in the units of the paragraph's box, from its corner.
pub(super) struct Ink<'a> {
    pub paragraph: &'a Paragraph,
    pub layout: &'a LineLayout,
    pub fonts: &'a mut FontSet,
}

/// Where the origin of some lines goes along one axis, and what their ink then covers.
pub(super) struct AxisPlacement {
    pub origin: f32,
    pub covers: Option<Range<f32>>,
}

impl Ink<'_> {
    /// Places all the lines together, from top to bottom.
    pub fn down(&mut self) -> AxisPlacement {
        let (paragraph, layout) = (self.paragraph, self.layout);
        let spare = paragraph.size[1] - layout.height();
        let margin = paragraph.margin().min(spare / 2.0).max(0.0);
        let top = match paragraph.style.valign {
            Align::Start => margin,
            Align::Middle => spare / 2.0,
            Align::End => spare - margin,
        };
        let written = || layout.lines().filter(|line| !line.text.trim().is_empty());
        let mut extent = None;
        for line in written().next().into_iter().chain(written().last()) {
            for [_, down] in line.glyphs.iter().filter_map(|glyph| self.bounds(glyph)) {
                extent = hull(extent, line.line_y + down.start..line.line_y + down.end);
            }
        }
        AxisPlacement::within(paragraph.size[1], top, extent)
    }

    pub fn across(&mut self, line: &LayoutRun) -> AxisPlacement {
        let is_written = |glyph: &&LayoutGlyph| !line.text[glyph.start..glyph.end].trim().is_empty();
        let written = || line.glyphs.iter().filter(is_written);
        let leftmost = written().min_by(|a, b| a.x.total_cmp(&b.x));
        let rightmost = written().max_by(|a, b| (a.x + a.w).total_cmp(&(b.x + b.w)));
        let ends = leftmost.into_iter().chain(rightmost).filter_map(|glyph| self.bounds(glyph));
        let extent = ends.fold(None, |extent, [across, _]| hull(extent, across));
        AxisPlacement::within(self.paragraph.size[0], self.paragraph.margin(), extent)
    }

    /// Across from the start of its line, and down from the baseline.
    fn bounds(&mut self, glyph: &LayoutGlyph) -> Option<[Range<f32>; 2]> {
        if let Some(inset) = self.layout.inset(glyph) {
            return Some([glyph.x..glyph.x + glyph.w, -inset.ascent..inset.descent]);
        }
        let scale = MEASURED_AT / glyph.font_size;
        // At the line's start, so that the cache keeps one image of the glyph.
        let at_start = LayoutGlyph { x: 0.0, ..glyph.clone() }.physical((0.0, 0.0), scale);
        let image =
            self.fonts.images.get_image(&mut self.fonts.system, at_start.cache_key).as_ref()?.placement;
        let span = |origin: f32, start: i32, length: u32| {
            let start = origin + start as f32 / scale;
            start..start + length as f32 / scale
        };
        let across = span(glyph.x, at_start.x + image.left, image.width);
        let down = span(0.0, at_start.y - image.top, image.height);
        (image.width > 0 && image.height > 0).then_some([across, down])
    }
}

impl AxisPlacement {
    /// What cannot fit in `room` stays at the `usual` origin.
    fn within(room: f32, usual: f32, extent: Option<Range<f32>>) -> AxisPlacement {
        let origin = match &extent {
            Some(ink) if ink.end - ink.start <= room => usual.min(room - ink.end).max(-ink.start),
            _ => usual,
        };
        AxisPlacement { origin, covers: extent.map(|ink| origin + ink.start..origin + ink.end) }
    }
}

pub(super) fn hull(so_far: Option<Range<f32>>, more: Range<f32>) -> Option<Range<f32>> {
    Some(so_far.map_or(more.clone(), |so_far| so_far.start.min(more.start)..so_far.end.max(more.end)))
}
