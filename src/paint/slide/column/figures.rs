//! Pictures that stand between the blocks of a column, each over its caption.

use super::Column;
use crate::base::stage::{Align, Rect, TextStyle};
use crate::language::markdown::{Block, BlockKind};
use crate::paint::slide::mark::{Mark, Placed};

/// These lengths are in units of the slide.
const CAPTION_SIZE: f64 = 21.0;
const ABOVE_A_CAPTION: f64 = 12.0;
const NARROWEST_CAPTION: f64 = 200.0;
/// A picture keeps the size that its author gave it until the others have shrunk to this share of theirs.
pub const GIVEN_SIZES_HOLD_TO: f64 = 0.65;

struct PlacedFigure<'a> {
    block: &'a Block,
    picture: usize,
    size: [f64; 2],
    /// A caption may need more width than its picture.
    width: f64,
}

impl Column<'_> {
    /// Adds the words under a picture, if it has any.
    pub fn add_caption(&mut self, picture: &Block) {
        if !picture.text.is_empty() {
            self.height += ABOVE_A_CAPTION * self.typography.unit;
            let size = CAPTION_SIZE * self.typography.unit;
            let style =
                TextStyle { color: self.typography.theme.muted(), align: Align::Middle, ..self.style(size) };
            self.add_line(picture, style, 1.3);
        }
    }

    pub(super) fn scale_of_given_sizes(&self) -> f64 {
        self.typography.unit * (self.figure_scale / GIVEN_SIZES_HOLD_TO).min(1.0)
    }

    /// Adds a centred row of the pictures with which `blocks` begins, and tells how many fitted in it.
    pub(super) fn add_figures(&mut self, blocks: &[&Block], text_size: f64, left: f64) -> usize {
        let (whole, gap) = ((self.width - left).max(1.0), 0.7 * text_size);
        let (mut row, mut taken) = (Vec::new(), -gap);
        for figure in blocks.iter().map_while(|block| self.figure(block, whole)) {
            if !row.is_empty() && taken + gap + figure.width > whole {
                break;
            }
            taken += gap + figure.width;
            row.push(figure);
        }
        self.has_figures = true;
        self.paragraphs_left = self.paragraphs_left.saturating_sub(row.len());
        let floor = self.height + row.iter().map(|figure| figure.size[1]).fold(0.0, f64::max);
        let mut x = left + (whole - taken) / 2.0;
        for &PlacedFigure { block, picture, size: [width, height], width: room } in &row {
            let cell = self.mirrored(Rect { x, y: floor - height, width: room, height });
            let rect = Rect { x: cell.x + (room - width) / 2.0, width, ..cell };
            self.marks.push(Placed { mark: Mark::Picture(picture), rect, item: block.item });
            let mut caption = Column::new(self.typesetter, self.typography, room);
            caption.add_caption(block);
            self.marks.extend(caption.marks.into_iter().map(|placed| placed.moved(cell.x, floor)));
            self.flaws.missing = self.flaws.missing.or(caption.flaws.missing);
            self.height = self.height.max(floor + caption.height);
            x += room + gap;
        }
        row.len().max(1)
    }

    /// A picture with no size of its own takes the height that is left, or a fair share of the whole.
    fn figure<'b>(&self, block: &'b Block, whole: f64) -> Option<PlacedFigure<'b>> {
        let BlockKind::Picture(picture) = block.kind else { return None };
        let (shape, unit) = (self.typography.picture(picture)?, self.typography.unit);
        let (for_a_caption, least_width) = match block.text.is_empty() {
            true => (0.0, 0.0),
            false => ((ABOVE_A_CAPTION + 1.4 * CAPTION_SIZE) * unit, NARROWEST_CAPTION * unit),
        };
        let left_over = (self.room - self.height - for_a_caption).max(0.4 * self.room).max(1.0);
        let asked = shape.as_asked(self.scale_of_given_sizes());
        let tallest = self.room * self.figure_scale / GIVEN_SIZES_HOLD_TO;
        let height = asked.map_or(left_over * self.figure_scale, |[_, height]| height.min(tallest));
        let size = shape.within([whole, height]);
        Some(PlacedFigure { block, picture, size, width: size[0].max(least_width).min(whole) })
    }
}
