//! A slide's pictures, each over its caption, as large as their room allows.

use super::column::{Column, Mark, Placed};
use crate::base::stage::{Align, Fit, Rect, TextStyle};
use crate::base::theme::Theme;
use crate::language::markdown::Block;
use crate::paint::typeset::Typesetter;

/// These lengths are in units of the slide.
const GAP: f64 = 28.0;
const CAPTION_SIZE: f64 = 21.0;
const ABOVE_A_CAPTION: f64 = 12.0;

pub struct GalleryPicture<'a> {
    pub block: &'a Block,
    pub size: [u32; 2],
}

pub struct Gallery {
    pub marks: Vec<Placed>,
    pub missing: Option<char>,
    /// A caption leaves its picture less than half of their cell.
    pub is_cramped: bool,
}

/// Where pictures stand in a room that is taller than they are.
#[derive(Clone, Copy, PartialEq)]
pub enum GalleryAlign {
    AtTheTop,
    InTheMiddle,
}

impl Gallery {
    pub fn new(
        pictures: &[GalleryPicture],
        room: Rect,
        stand: GalleryAlign,
        unit: f64,
        theme: &Theme,
        typesetter: &mut Typesetter,
    ) -> Gallery {
        let gap = GAP * unit;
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
        let mut gallery = Gallery { marks: Vec::new(), missing: None, is_cramped: false };
        let mut top = room.y;
        for (row, pictures) in pictures.chunks(columns).enumerate() {
            let captions = Vec::from_iter(
                pictures.iter().map(|picture| gallery.caption(picture, cell.width, unit, theme, typesetter)),
            );
            let foot = captions.iter().map(|&(_, height)| height).fold(0.0, f64::max);
            gallery.is_cramped |= foot > cell.height / 2.0;
            let frame = Rect { height: (cell.height - foot).max(1.0), ..cell };
            let fitted = Vec::from_iter(pictures.iter().map(|picture| frame.fit(picture.size, Fit::Contain)));
            let floor = top + fitted.iter().map(|rect| rect.height).fold(0.0, f64::max);
            let mut left = room.x + (columns - pictures.len()) as f64 * (cell.width + gap) / 2.0;
            for (index, (rect, (caption, _))) in fitted.into_iter().zip(captions).enumerate() {
                let rect = Rect { x: left + (cell.width - rect.width) / 2.0, y: floor - rect.height, ..rect };
                let (mark, item) = (Mark::Picture(row * columns + index), pictures[index].block.item);
                gallery.marks.push(Placed { mark, rect, item });
                gallery.marks.extend(
                    caption
                        .into_iter()
                        .map(|placed| Placed { rect: placed.rect.moved(left, floor), ..placed }),
                );
                left += cell.width + gap;
            }
            top = floor + foot + gap;
        }
        if stand == GalleryAlign::InTheMiddle {
            let spare = (room.bottom() - (top - gap)).max(0.0) / 2.0;
            gallery.marks.iter_mut().for_each(|placed| placed.rect.y += spare);
        }
        gallery
    }

    /// Gives its marks, and the height that it takes under its picture.
    fn caption(
        &mut self,
        picture: &GalleryPicture,
        width: f64,
        unit: f64,
        theme: &Theme,
        typesetter: &mut Typesetter,
    ) -> (Vec<Placed>, f64) {
        let mut column = Column::new(typesetter, theme, width);
        if !picture.block.text.is_empty() {
            column.height = ABOVE_A_CAPTION * unit;
            let style =
                TextStyle { color: theme.muted(), align: Align::Middle, ..column.style(CAPTION_SIZE * unit) };
            column.add_line(picture.block, style, 1.3);
        }
        self.missing = self.missing.or(column.missing);
        (column.marks, column.height)
    }
}
