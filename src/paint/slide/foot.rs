//! What stands along a slide's foot: its footnotes, and under them the theme's footer, logo and number.

use super::backdrop::{CARD_ALPHA, WordArea};
use super::column::{Column, direction_of};
use super::mark::{Mark, Placed};
use super::{Layouter, SlideBody};
use crate::base::stage::{Align, Fit, Rect, TextStyle};
use crate::language::markdown::Block;

/// These lengths are in units of the slide.
pub(super) const FOOTER_HEIGHT: f64 = 52.0;
const FOOTER_SIZES: [f64; 2] = [18.0, 15.0];
const LOGO: [f64; 2] = [160.0, 34.0];
const FOR_THE_NUMBER: f64 = 56.0;
const GAP: f64 = 18.0;
const FOOTNOTE_SIZES: [f64; 3] = [21.0, 18.0, 16.0];
const FOOTNOTE_RULE: [f64; 2] = [180.0, 1.5];
/// The share of the slide's room that footnotes may take.
const FOR_FOOTNOTES: f64 = 0.3;

impl SlideBody<'_> {
    pub(super) fn has_a_footer(&self) -> bool {
        self.theme.footer.is_some() || self.logo.is_some() || self.number.is_some()
    }
}

impl Layouter<'_> {
    /// Sets the footnotes at the bottom of the room, and takes their height from it.
    pub(super) fn footnotes(&mut self, footnotes: &[Block]) {
        let Some(first) = footnotes.first() else { return };
        let (room, unit) = (self.room, self.typography.unit);
        let height = FOR_FOOTNOTES * room.height;
        let blocks = Vec::from_iter(footnotes);
        let taken = self.fit(
            Rect { y: room.bottom() - height, height, ..room },
            Align::End,
            &FOOTNOTE_SIZES,
            |column, size| {
                column.add_all(&blocks, size);
                true
            },
        );
        let taken = taken.min(height) + GAP * unit / 2.0;
        let [width, height] = FOOTNOTE_RULE.map(|side| side * unit);
        let is_leftward = direction_of(first, self.typography.prefers_leftward) == Some(true);
        let x = if is_leftward { room.right() - width } else { room.x };
        let rect = Rect { x, y: room.bottom() - taken, width, height };
        self.frame.marks.push(Placed {
            mark: Mark::Fill(self.typography.theme.hairline()),
            rect,
            item: first.item,
        });
        self.room.height = (room.height - taken - GAP * unit).max(1.0);
    }

    /// From left to right stand the logo, the footer's line and the number.
    pub(super) fn footer(&mut self, slide: &SlideBody, page: &WordArea) {
        let (theme, unit) = (self.typography.theme, self.typography.unit);
        let height = FOOTER_HEIGHT * unit;
        let band = Rect { y: page.rect.bottom() - height, height, ..page.rect };
        self.frame.footer = Some(band);
        if page.is_on_a_picture {
            let mark = Mark::Fill(theme.background.with_alpha(CARD_ALPHA));
            self.frame.marks.push(Placed { mark, rect: band, item: 0 });
        }
        let mut line = Rect { x: self.room.x, width: self.room.width, ..band };
        if let Some(size) = slide.logo {
            let [width, height] = LOGO.map(|side| side * unit);
            let room = Rect { y: line.y + (line.height - height) / 2.0, width, height, ..line };
            let rect = Rect { x: line.x, ..room.fit(size, Fit::Contain) };
            self.frame.marks.push(Placed { mark: Mark::Logo, rect, item: 0 });
            let taken = rect.width + GAP * unit;
            line = Rect { x: line.x + taken, width: line.width - taken, ..line };
        }
        let in_muted = |column: &mut Column, text: &str, align, size| {
            let style = TextStyle { color: theme.muted(), align, ..column.style(size) };
            column.add_line(&Block::plain(text), style, 1.25) == 1
        };
        if let Some(number) = slide.number {
            let width = FOR_THE_NUMBER * unit;
            line.width -= width;
            self.fit(
                Rect { x: line.right(), width, ..line },
                Align::Middle,
                &FOOTER_SIZES,
                |column, size| in_muted(column, &number.to_string(), Align::End, size),
            );
        }
        if let Some(footer) = &theme.footer {
            self.fit(line, Align::Middle, &FOOTER_SIZES, |column, size| {
                in_muted(column, footer.trim(), Align::Start, size)
            });
        }
    }
}
