//! Finds the largest size at which a column fits its room.

use super::Layouter;
use super::column::{Column, GIVEN_SIZES_HOLD_TO};
use crate::base::stage::{Align, Rect};

const FIGURE_SCALES: [f64; 6] = [1.0, 0.8, GIVEN_SIZES_HOLD_TO, 0.55, 0.45, 0.35];
/// Type shrinks to this size, in units of the slide, before a picture loses the size that its author gave it.
const COMFORTABLE: f64 = 28.0;
/// Type shrinks no further than this to keep a line of code whole.
const LEAST_TO_AVOID_A_BREAK: f64 = 22.0;
/// Under this size, blocks and lines of code move closer together.
const LEAST_ROOMY: f64 = 23.0;

impl Layouter<'_> {
    /// Sets a column in `room` at the first of `sizes` with which it fits and `fill` is content, or else at the last.
    /// Gives its height.
    pub(super) fn fit(
        &mut self,
        room: Rect,
        stand: Align,
        sizes: &[f64],
        fill: impl Fn(&mut Column, f64) -> bool,
    ) -> f64 {
        // If something must be broken at any size, that is no reason to shrink the rest.
        let unbroken = sizes.iter().filter(|&&size| size >= LEAST_TO_AVOID_A_BREAK).map(|size| (false, size));
        for (may_break, size) in unbroken.chain(sizes.iter().map(|size| (true, size))) {
            let is_smallest = Some(size) == sizes.last();
            let is_allowed =
                |&scale: &f64| scale >= GIVEN_SIZES_HOLD_TO || *size <= COMFORTABLE || is_smallest;
            let mut scales = FIGURE_SCALES.into_iter().filter(is_allowed).peekable();
            while let Some(figure_scale) = scales.next() {
                let mut column = Column::new(self.typesetter, self.typography, room.width);
                (column.room, column.figure_scale) = (room.height, figure_scale);
                column.is_tight = *size < LEAST_ROOMY;
                let is_content = fill(&mut column, size * self.typography.unit);
                let is_whole_enough = may_break || !column.flaws.is_cramped;
                let fits = column.height <= room.height + 0.5 && !column.is_cut_short();
                let figures_can_shrink =
                    column.has_figures && !column.is_cut_short() && scales.peek().is_some();
                if is_whole_enough && ((fits && is_content) || (is_smallest && !figures_can_shrink)) {
                    let spare = (room.height - column.height).max(0.0);
                    let top = match stand {
                        Align::Start => room.y,
                        Align::Middle => room.y + spare / 2.0,
                        Align::End => room.y + spare,
                    };
                    self.frame.marks.extend(column.marks.into_iter().map(|placed| placed.moved(room.x, top)));
                    self.frame.overflows |= !fits || column.flaws.is_illegible;
                    self.frame.missing = self.frame.missing.or(column.flaws.missing);
                    return column.height;
                }
                if !figures_can_shrink {
                    break;
                }
            }
        }
        0.0
    }
}
