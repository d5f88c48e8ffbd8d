//! Words on a page, so that they can be searched and copied.
//!
//! A run of glyphs is written in its font where the PDF can say which characters each stands for. Any other run, such as
//! one of joined letters or of emoji, is drawn as shapes, and its characters are laid over it in a font that draws nothing.

use std::ops::Range;

use cosmic_text::CacheKeyFlags;
use pdf_writer::types::TextRenderingMode;
use pdf_writer::{Name, Ref, Str};

use super::fonts::{BLANK_WIDTH, GLYPH_UNITS};
use super::objects::resource_name;
use super::page::HandoutPage;
use crate::base::stage::Rect;
use crate::media::pdf::Letter;
use crate::paint::typeset::{Cluster, DrawnGlyph, GlyphForm, GlyphRun, Paragraph};
use crate::system::panics;

/// The shaper leans a font that has no italic by 14 degrees.
const FORCED_SLANT: f32 = 0.25;

impl HandoutPage<'_> {
    /// Writes what reaches into the `visible` part of the paragraph's box, whose corner is at the origin.
    pub fn write(&mut self, paragraph: &Paragraph, visible: Rect) {
        // A damaged font can make the shaper panic.
        let lines = panics::contain(|| self.shared.typesetter.vector_lines(paragraph));
        let is_seen = |cluster: &Cluster| {
            let DrawnGlyph { at: [_, baseline], size, .. } = cluster.glyphs[0];
            let Range { start, end } = cluster.across;
            let [x, y, width, height] =
                [start - size, baseline - size, end - start + 2.0 * size, 1.3 * size].map(f64::from);
            Rect { x, y, width, height }.intersection(&visible).is_some()
        };
        for line in lines.unwrap_or_default() {
            line.shapes.iter().for_each(|(path, color)| self.fill_path(path, *color));
            for mut run in line.runs {
                run.clusters.retain(is_seen);
                match self.shared.fonts.encode(&run, &mut self.shared.objects) {
                    _ if run.clusters.is_empty() => {}
                    Some((font, codes)) => self.write_in_its_font(&run, font, &codes),
                    None => self.draw_as_shapes(&run),
                }
            }
        }
    }

    /// Lays characters on the page that a search finds and that nobody sees.
    pub fn write_unseen(&mut self, letters: impl IntoIterator<Item = Letter>) {
        self.content.save_state().begin_text().set_text_rendering_mode(TextRenderingMode::Invisible);
        let mut font_in_use = None;
        for Letter { text, origin, end, size } in letters {
            let count = text.chars().count() as f64;
            let [across, down] = [0, 1].map(|axis| (end[axis] - origin[axis]) / count);
            // A mark has no width, and a PDF cannot hold a letter with none.
            let [across, down] =
                if across.hypot(down) > 0.01 * size { [across, down] } else { [0.01 * size, 0.0] };
            let (stretch, upward) = (1.0 / f64::from(BLANK_WIDTH), size / across.hypot(down));
            let matrix =
                [across * stretch, down * stretch, down * upward, -across * upward, origin[0], origin[1]];
            self.content.set_text_matrix(matrix.map(|value| value as f32));
            for character in text.chars() {
                let Some((font, code)) = self.shared.fonts.encode_unseen(character, &mut self.shared.objects)
                else {
                    continue;
                };
                if font_in_use.replace(font).is_none() {
                    self.set_font(font);
                }
                self.content.show(Str(&code.to_be_bytes()));
            }
        }
        self.content.end_text().restore_state();
    }

    fn write_in_its_font(&mut self, run: &GlyphRun, font: Ref, codes: &[u16]) {
        let look = |cluster: &Cluster| {
            let DrawnGlyph { at: [_, baseline], size, color, flags, .. } = cluster.glyphs[0];
            (baseline, size, color, flags.contains(CacheKeyFlags::FAKE_ITALIC))
        };
        let mut codes = codes.iter();
        self.content.begin_text();
        self.set_font(font);
        for alike in run.clusters.chunk_by(|one, next| look(one) == look(next)) {
            let ((baseline, size, color, is_slanted), mut pen) = (look(&alike[0]), alike[0].across.start);
            self.set_color(color);
            let slant = if is_slanted { FORCED_SLANT * size } else { 0.0 };
            self.content.set_text_matrix([size, 0.0, slant, -size, pen, baseline]);
            let mut shown = self.content.show_positioned();
            let mut items = shown.items();
            for (Cluster { across, .. }, code) in alike.iter().zip(&mut codes) {
                let kerning = ((pen - across.start) / size * GLYPH_UNITS).round();
                if kerning != 0.0 {
                    items.adjust(kerning);
                }
                items.show(Str(&code.to_be_bytes()));
                pen += across.end - across.start - kerning * size / GLYPH_UNITS;
            }
        }
        self.content.end_text();
    }

    fn draw_as_shapes(&mut self, run: &GlyphRun) {
        for glyph in run.clusters.iter().flat_map(|cluster| &cluster.glyphs) {
            match self.shared.typesetter.form_of(glyph, run) {
                Some(GlyphForm::Outline(path)) => self.fill_path(&path, glyph.color),
                Some(GlyphForm::Picture(raster, rect)) => self.draw_pixels(&raster, rect),
                None => {}
            }
        }
        // Joined letters may overlap, and a reader would take a step backward for the end of a word.
        let next_starts = run.clusters.iter().skip(1).map(|next| Some(next.across.start)).chain([None]);
        self.write_unseen(run.clusters.iter().zip(next_starts).map(|(cluster, next_start)| {
            let (DrawnGlyph { at: [_, baseline], size, .. }, Range { start, end }) =
                (&cluster.glyphs[0], &cluster.across);
            let end =
                next_start.filter(|next| next > start && (next - end).abs() < 0.5 * size).unwrap_or(*end);
            let text = if cluster.runs_leftward() {
                cluster.text.chars().rev().collect()
            } else {
                cluster.text.clone()
            };
            let [origin, end] = [*start, end].map(|x| [x, *baseline].map(f64::from));
            Letter { text, origin, end, size: f64::from(*size) }
        }));
    }

    fn set_font(&mut self, font: Ref) {
        self.uses.fonts.insert(font);
        self.content.set_font(Name(resource_name(font).as_bytes()), 1.0);
    }
}
