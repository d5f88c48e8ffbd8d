//! A fence's code on its card.

use std::sync::Arc;

use super::words::in_a_box;
use super::{Column, PADDING};
use crate::base::stage::Rect;
use crate::language::markdown::Fence;
use crate::media::Emphasis;
use crate::paint::slide::mark::{Mark, Placed};
use crate::paint::typeset::{CodeListing, Paragraph};

const SPACING: f64 = 1.42;
const TIGHT_SPACING: f64 = 1.25;
/// Code that gives way keeps this share of its size, and this size in units of the slide.
const LEAST_SHARE: f64 = 0.8;
const SMALLEST: f64 = 16.0;

impl Column<'_> {
    /// Code runs from left to right whatever stands round it.
    pub(super) fn add_code(&mut self, code: &str, fence: &Fence, size: f64, left: f64) {
        self.paragraphs_left = self.paragraphs_left.saturating_sub(1);
        let may_shrink = self.typography.code_gives_way;
        let least = (LEAST_SHARE * size).max(SMALLEST * self.typography.unit).min(size);
        let size = if may_shrink { (size * self.figure_scale).max(least) } else { size };
        let (theme, padding) = (self.typography.theme, 1.4 * PADDING * self.closeness() * size);
        let (palette, width) = (theme.code_palette(), (self.width - left - 2.0 * padding).max(1.0));
        let listing = CodeListing::new(code, fence, palette, width / size);
        self.flaws.is_cramped |= listing.wraps();
        self.has_figures |= may_shrink && listing.wraps() && size > least;
        let spacing = if self.is_tight { TIGHT_SPACING } else { SPACING };
        let pitch = spacing * size;
        let height = listing.row_count() as f64 * pitch;
        let card = Rect { x: left, y: self.height, width: self.width - left, height: height + 2.0 * padding };
        self.fill(theme.card(), card);
        for rows in listing.picked_rows() {
            let y = card.y + padding + rows.start as f64 * pitch;
            let band = Rect { y, height: rows.len() as f64 * pitch, ..card };
            self.fill(palette.band, band);
            self.fill(theme.accent, Rect { width: 0.16 * size, ..band });
        }
        let mut paragraph = Paragraph::new(listing.text().into(), self.style(size), [width as f32, 0.0]);
        paragraph.emphasis = vec![Emphasis { monospaced: true, ..Emphasis::plain(0..paragraph.text.len()) }];
        (paragraph.spacing, paragraph.han_forms) = (spacing as f32, self.typography.han_forms);
        paragraph.listing = Some(Arc::new(listing));
        // The font for code has all of ASCII, so most fences need no shaping to be measured.
        if !code.is_ascii() {
            self.flaws.missing = self.flaws.missing.or(self.typesetter.lines(&paragraph).missing);
        }
        let rect = in_a_box(&mut paragraph, self.mirrored(card).x + padding, card.y + padding, height);
        self.marks.push(Placed { mark: Mark::Text(paragraph), rect, item: self.item });
        self.height = card.bottom();
    }
}
