//! Makes one picture of an interlaced frame, whose even and odd rows were taken at different times.
//!
//! The rows of the earlier field stay. A sample of the later one stays where it lies between those
//! above and below it, as it does in what stands still. Elsewhere it is a tooth of a comb, and gives
//! way to their mean. No other frame is needed, so a seek shows what playing shows.

use bytemuck::Pod;

use super::planes::Planes;
use crate::media::error::Result;

/// None for a layout whose samples cannot be averaged.
pub fn merged(frame: &Planes) -> Result<Option<Planes>> {
    let mend = match frame.layout().sample_bytes() {
        Some(1) => mend_row::<u8>,
        Some(_) => mend_row::<u16>,
        None => return Ok(None),
    };
    let is_bottom_first = frame.0.is_interlaced() && !frame.0.is_top_first();
    let mut merged = Planes::new(frame.layout(), frame.size())?;
    for plane in 0..frame.count() {
        let height = frame.height(plane);
        for y in 0..height {
            let row = merged.row_mut(plane, y);
            row.copy_from_slice(frame.row(plane, y));
            if y.is_multiple_of(2) == is_bottom_first && height > 1 {
                let (above, below) = (y.abs_diff(1), if y + 1 < height { y + 1 } else { y - 1 });
                mend(row, frame.row(plane, above), frame.row(plane, below));
            }
        }
    }
    Ok(Some(merged))
}

fn mend_row<Sample: Pod + Ord + num_integer::Average>(row: &mut [u8], above: &[u8], below: &[u8]) {
    let [above, below] = [above, below]
        .map(|row| row.chunks_exact(size_of::<Sample>()).map(bytemuck::pod_read_unaligned::<Sample>));
    let samples = bytemuck::cast_slice_mut::<u8, Sample>(row);
    for (sample, (above, below)) in samples.iter_mut().zip(above.zip(below)) {
        let fits = (above.min(below)..=above.max(below)).contains(sample);
        *sample = if fits { *sample } else { above.average_ceil(&below) };
    }
}
