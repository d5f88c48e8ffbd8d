//! A block's words as a paragraph, with the formulas and pictures among them.

use std::ops::Range;

use super::{Column, runs_leftward};
use crate::base::stage::{Align, Rect, TextStyle};
use crate::language::markdown::{Block, InlinePicture};
use crate::paint::slide::mark::{Mark, Placed, SPARE_HEIGHT};
use crate::paint::typeset::{Gap, Lines, Paragraph};

/// The height of a picture among words, in sizes of the text.
const LINE_HIGH: f64 = 1.15;
/// The height of a picture that has a table's cell to itself.
const CELL_HIGH: f64 = 5.0;
/// A formula may shrink to this share of its size before the words round it shrink too.
const LEAST_UNNOTICED: f32 = 0.85;
/// A formula in smaller type than this, in units of the slide, cannot be read from a seat.
const SMALLEST_FORMULA: f64 = 13.0;
/// Each part of a paragraph is drawn by itself, so any past this many appear with the last of them.
const MOST_PARTS: usize = 30;

/// A paragraph that is measured, and not yet placed.
pub(super) struct SetWords {
    pub paragraph: Paragraph,
    pub lines: Lines,
    /// The slide's picture for each of the paragraph's gaps.
    pictures: Vec<usize>,
    /// The part of the slide that its first words appear with, and the bytes at which later parts begin.
    item: usize,
    pauses: Vec<usize>,
}

impl Column<'_> {
    pub(super) fn set(&mut self, block: &Block, style: TextStyle, spacing: f64, width: f64) -> SetWords {
        self.set_in(block, style, spacing, width, false)
    }

    pub(super) fn set_in(
        &mut self,
        block: &Block,
        style: TextStyle,
        spacing: f64,
        width: f64,
        is_a_cell: bool,
    ) -> SetWords {
        self.paragraphs_left = self.paragraphs_left.saturating_sub(1);
        let (mut paragraph, pictures) = self.paragraph(block, style, width, is_a_cell);
        // Arabic reaches further up and down than Latin does.
        paragraph.spacing = (spacing * if self.runs_leftward { 1.14 } else { 1.0 }) as f32;
        let lines = self.typesetter.lines(&paragraph);
        let formula_size = f64::from(lines.formula_scale * paragraph.style.size);
        self.flaws.missing = self.flaws.missing.or(lines.missing);
        self.flaws.is_cramped |= lines.formula_scale < LEAST_UNNOTICED;
        self.flaws.is_illegible |=
            lines.formula_scale < 1.0 && formula_size < SMALLEST_FORMULA * self.typography.unit;
        let lead = paragraph.text.len() - block.text.len();
        let pauses = block.pauses.iter().take(MOST_PARTS).map(|pause| lead + pause).collect();
        SetWords { paragraph, lines, pictures, item: block.item, pauses }
    }

    /// Also gives the slide's picture for each of the paragraph's gaps.
    pub(super) fn paragraph(
        &mut self,
        block: &Block,
        mut style: TextStyle,
        width: f64,
        is_a_cell: bool,
    ) -> (Paragraph, Vec<usize>) {
        style.align = match style.align {
            Align::Start if self.runs_leftward => Align::End,
            Align::End if self.runs_leftward => Align::Start,
            align => align,
        };
        // An invisible mark in front gives a paragraph the direction that its own first letter would not.
        let has_insets = !block.formulas.is_empty() || !block.pictures.is_empty();
        let lead = match (self.runs_leftward, runs_leftward(block).unwrap_or(false)) {
            (true, is_leftward) if has_insets || !is_leftward => "\u{200f}",
            (false, true) => "\u{200e}",
            _ => "",
        };
        let led = |bytes: &Range<usize>| bytes.start + lead.len()..bytes.end + lead.len();
        let fills_a_cell = is_a_cell && block.text.replace(InlinePicture::STAND_IN, "").trim().is_empty();
        let usual_height =
            f64::from(style.size) * if fills_a_cell { CELL_HIGH * self.figure_scale } else { LINE_HIGH };
        let text = format!("{lead}{}", block.text);
        let mut paragraph = Paragraph::new(text.into(), style, [width.max(1.0) as f32, 0.0]);
        (paragraph.han_forms, paragraph.behind) =
            (self.typography.han_forms, self.typography.theme.background);
        paragraph.prefers_leftward = self.typography.prefers_leftward && self.runs_leftward;
        (paragraph.emphasis, paragraph.formulas) = (block.emphasis.clone(), block.formulas.clone());
        paragraph.emphasis.iter_mut().for_each(|part| part.bytes = led(&part.bytes));
        paragraph.formulas.iter_mut().for_each(|formula| formula.bytes = led(&formula.bytes));
        let mut pictures = Vec::new();
        for InlinePicture { bytes, picture } in &block.pictures {
            let Some(shape) = self.typography.picture(*picture) else { continue };
            let size = shape
                .as_asked(self.scale_of_given_sizes())
                .unwrap_or(shape.within([width.max(1.0), usual_height]));
            self.has_figures |= fills_a_cell || shape.asked.is_given();
            paragraph.gaps.push(Gap { bytes: led(bytes), size: size.map(|side| side as f32) });
            pictures.push(*picture);
        }
        (paragraph, pictures)
    }

    pub(super) fn write(&mut self, words: SetWords, x: f64, y: f64) {
        let height = words.lines.height.into();
        self.write_in(words, x, y, height);
    }

    pub(super) fn write_in(&mut self, words: SetWords, x: f64, y: f64, height: f64) {
        let SetWords { mut paragraph, pictures, item, pauses, .. } = words;
        let rect = self.mirrored(in_a_box(&mut paragraph, x, y, height));
        if !pictures.is_empty() {
            for (gap, place) in self.typesetter.gaps(&paragraph) {
                let item = item + pauses.partition_point(|&pause| pause <= paragraph.gaps[gap].bytes.start);
                self.marks.push(Placed {
                    mark: Mark::Picture(pictures[gap]),
                    rect: place.moved(rect.x, rect.y),
                    item,
                });
            }
        }
        if pauses.is_empty() {
            return self.marks.push(Placed { mark: Mark::Text(paragraph), rect, item });
        }
        let cuts = [&[0], &pauses[..], &[paragraph.text.len()]].concat();
        for (index, pair) in cuts.windows(2).enumerate() {
            let part = Paragraph { part: Some(pair[0]..pair[1]), ..paragraph.clone() };
            self.marks.push(Placed { mark: Mark::Text(part), rect, item: item + index });
        }
    }
}

/// Gives a paragraph its box. That is taller than its lines, so that accents and tails are neither cut nor pushed off
/// the baseline.
pub(super) fn in_a_box(paragraph: &mut Paragraph, x: f64, y: f64, height: f64) -> Rect {
    let spare = SPARE_HEIGHT * f64::from(paragraph.style.size);
    let rect = Rect { x, y: y - spare, width: paragraph.size[0].into(), height: height + 2.0 * spare };
    paragraph.size[1] = rect.height as f32;
    rect
}
