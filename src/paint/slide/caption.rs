//! A caption on a dark band along the foot of its picture.

use super::SlideLayout;
use super::column::{Column, Typography};
use super::mark::{Mark, Placed};
use crate::base::stage::{Align, Color, Rect, TextStyle};
use crate::language::markdown::Block;
use crate::paint::typeset::Typesetter;

const BAND: Color = Color([10, 12, 16, 170]);
/// A caption takes the first of these shares of the stage's height at which it needs only one line, or else the last.
const SIZES: [f64; 3] = [1.0 / 24.0, 1.0 / 27.0, 1.0 / 30.0];

/// The caption's marks count from the bottom left corner of the picture, and the first is the band.
pub fn caption(
    text: &str,
    picture: Rect,
    stage: Rect,
    typography: Typography,
    typesetter: &mut Typesetter,
) -> SlideLayout {
    let block = Block::plain(text.trim());
    let mut frame = SlideLayout::default();
    for share in SIZES {
        let size = (share * stage.height.min(stage.width)).min(picture.height / 8.0);
        let [side, top] = [0.7 * size, 0.45 * size];
        let mut column = Column::new(typesetter, typography, picture.width - 2.0 * side);
        let style = TextStyle { color: Color::WHITE, align: Align::Middle, ..column.style(size) };
        let lines = column.add_line(&block, style, 1.25);
        let height = column.height + 2.0 * top;
        let band =
            Placed { mark: Mark::Fill(BAND), rect: Rect { x: 0.0, y: -height, height, ..picture }, item: 0 };
        let words = column.marks.into_iter().map(|placed| placed.moved(side, top - height));
        frame = SlideLayout {
            marks: [band].into_iter().chain(words).collect(),
            overflows: height > picture.height / 2.0,
            missing: column.flaws.missing,
            ..SlideLayout::default()
        };
        if lines == 1 {
            break;
        }
    }
    frame
}
