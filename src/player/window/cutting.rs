//! Cuts what has been drawn out of a clear canvas, so that no more than that goes up to a graphics card.

use crate::media::Raster;
use crate::paint::canvas::{Area, Canvas};
use crate::paint::typeset::Patch;

/// The pixels of `part` without their clear margin, if there are any. The canvas lies at `corner` in the window.
pub fn cut_out(canvas: &mut Canvas, part: Area, corner: [i32; 2]) -> Option<Patch> {
    let part = part.intersection(canvas.area())?;
    let drawn_in_row = |(row, y): (&mut [u32], i32)| {
        let first = row.iter().position(|&pixel| pixel != 0)?;
        let last = row.iter().rposition(|&pixel| pixel != 0)?;
        Some(Area { x: part.x + first as i32, y, width: (last + 1 - first) as u32, height: 1 })
    };
    let drawn = canvas.rows(part).zip(part.y..).filter_map(drawn_in_row).reduce(Area::hull)?;
    let pixels = Vec::from_iter(canvas.rows(drawn).map(|row| &*row)).concat();
    let Area { x, y, width, height } = drawn.moved(corner);
    Some(Patch { offset: [x, y], raster: Raster { size: [width, height], pixels, opaque: false } })
}
