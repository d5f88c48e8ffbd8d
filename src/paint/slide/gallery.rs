//! A slide's pictures, each over its caption, as large as their room allows.

use super::Layouter;
use super::column::Column;
use super::mark::{Mark, Placed};
use crate::base::stage::{Align, Fit, Rect};
use crate::language::markdown::Block;

/// In units of the slide.
const GAP: f64 = 28.0;

pub struct GalleryPicture<'a> {
    pub block: &'a Block,
    /// Its number among the slide's pictures.
    pub index: usize,
    pub size: [u32; 2],
}

impl Layouter<'_> {
    /// `stand` is where the pictures go in a room that is taller than they are.
    /// The slide overflows if a caption leaves its picture less than half of their cell.
    pub(super) fn gallery(&mut self, pictures: &[GalleryPicture], room: Rect, stand: Align) {
        let gap = GAP * self.typography.unit;
        let cell_for = |columns: usize| {
            let rows = pictures.len().div_ceil(columns) as f64;
            let side = |whole: f64, count: f64| ((whole + gap) / count - gap).max(1.0);
            Rect { width: side(room.width, columns as f64), height: side(room.height, rows), ..room }
        };
        let covered = |&columns: &usize| {
            let fitted = pictures.iter().map(|picture| cell_for(columns).fit(picture.size, Fit::Contain));
            // A last row with a gap in it must gain a good deal of size.
            let worth = if pictures.len().is_multiple_of(columns) { 1.0 } else { 0.7 };
            (worth * fitted.map(|rect| rect.width * rect.height).sum::<f64>()) as u64
        };
        let columns = (1..=pictures.len().min(12)).max_by_key(covered).unwrap_or(1);
        let cell = cell_for(columns);
        let mut marks = Vec::new();
        let mut top = room.y;
        for pictures in pictures.chunks(columns) {
            let captions = Vec::from_iter(pictures.iter().map(|picture| self.caption(picture, cell.width)));
            let foot = captions.iter().map(|&(_, height)| height).fold(0.0, f64::max);
            self.frame.overflows |= foot > cell.height / 2.0;
            let frame = Rect { height: (cell.height - foot).max(1.0), ..cell };
            let fitted = Vec::from_iter(pictures.iter().map(|picture| frame.fit(picture.size, Fit::Contain)));
            let floor = top + fitted.iter().map(|rect| rect.height).fold(0.0, f64::max);
            let mut left = room.x + (columns - pictures.len()) as f64 * (cell.width + gap) / 2.0;
            for (index, (rect, (caption, _))) in fitted.into_iter().zip(captions).enumerate() {
                let rect = Rect { x: left + (cell.width - rect.width) / 2.0, y: floor - rect.height, ..rect };
                let (mark, item) = (Mark::Picture(pictures[index].index), pictures[index].block.item);
                marks.push(Placed { mark, rect, item });
                marks.extend(caption.into_iter().map(|placed| placed.moved(left, floor)));
                left += cell.width + gap;
            }
            top = floor + foot + gap;
        }
        if stand == Align::Middle {
            let spare = (room.bottom() - (top - gap)).max(0.0) / 2.0;
            marks.iter_mut().for_each(|placed| placed.rect.y += spare);
        }
        self.frame.marks.extend(marks);
    }

    /// Gives its marks, and the height that it takes under its picture.
    fn caption(&mut self, picture: &GalleryPicture, width: f64) -> (Vec<Placed>, f64) {
        let mut column = Column::new(self.typesetter, self.typography, width);
        column.add_caption(picture.block);
        self.frame.missing = self.frame.missing.or(column.flaws.missing);
        (column.marks, column.height)
    }
}
