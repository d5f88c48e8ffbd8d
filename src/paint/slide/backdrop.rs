//! Pictures behind a slide or beside it.

use super::Layouter;
use super::mark::{Mark, Placed};
use crate::base::stage::{Align, Rect};
use crate::language::markdown::PictureLink;
use crate::paint::canvas::Area;

/// How much of a picture the card under the words hides, and its margin in units of the slide.
pub(super) const CARD_ALPHA: u8 = 215;
const CARD_MARGIN: f64 = 28.0;

/// What the pictures leave for the rest of a slide.
pub(super) struct WordArea {
    pub rect: Rect,
    pub is_on_a_picture: bool,
}

impl Layouter<'_> {
    /// Several pictures share their room side by side.
    pub(super) fn backdrops(&mut self, links: &[PictureLink], whole: Rect) -> WordArea {
        let numbered =
            links.iter().enumerate().filter(|&(index, _)| self.typography.picture(index).is_some());
        let backdrops = Vec::from_iter(numbered.filter_map(|(index, link)| Some((index, link.backdrop?))));
        let side = backdrops.iter().rev().find_map(|(_, backdrop)| backdrop.side);
        let (room, rect) = side.map_or((whole, whole), |(side, share)| {
            let [taken, left] =
                [share, 1.0 - share].map(|share| Rect { width: share * whole.width, ..whole });
            match side {
                Align::Start => (taken, left.moved(taken.width, 0.0)),
                _ => (taken.moved(left.width, 0.0), left),
            }
        });
        let width = room.width / backdrops.len() as f64;
        for (place, &(index, backdrop)) in backdrops.iter().enumerate() {
            let rect = Rect { x: room.x + place as f64 * width, width, ..room };
            self.frame.marks.push(Placed { mark: Mark::Backdrop(index, backdrop.fit), rect, item: 0 });
        }
        WordArea { rect, is_on_a_picture: side.is_none() && !backdrops.is_empty() }
    }

    /// No colour can be read on every picture, so the marks from `first` on get a card, if there are words among them.
    pub(super) fn lay_a_card_under(&mut self, first: usize, page: Rect) {
        let marks = &self.frame.marks[first..];
        let with_words = marks.iter().filter(|placed| matches!(placed.mark, Mark::Text(_)));
        let Some(item) = with_words.map(|placed| placed.item).min() else { return };
        let covered = marks.iter().filter_map(|placed| match &placed.mark {
            Mark::Text(paragraph) => {
                Some(self.typesetter.measure(paragraph).ink?.moved(placed.rect.x, placed.rect.y))
            }
            _ => Some(placed.rect),
        });
        let Some(hull) = covered.map(Area::round_about).reduce(Area::hull).map(Area::rect) else { return };
        let margin = CARD_MARGIN * self.typography.unit;
        let (width, height) = (hull.width + 2.0 * margin, hull.height + 2.0 * margin);
        let rect = Rect { width, height, ..hull.moved(-margin, -margin) }.clipped_to(&page);
        let mark = Mark::Fill(self.typography.theme.background.with_alpha(CARD_ALPHA));
        self.frame.marks.insert(first, Placed { mark, rect, item });
    }
}
