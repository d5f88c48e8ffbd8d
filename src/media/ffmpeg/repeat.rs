//! H.264 frames that show the frame before them again.
//!
//! x264 takes milliseconds to find that nothing has changed, so these are written here and put
//! between its own frames. Section numbers are those of ITU-T H.264.

/// Frame numbers wrap at this. After a whole number of cycles, x264's next frame finds the number
/// and the reference picture that it expects.
pub const CYCLE: i64 = 16;

/// The settings that fix the cycle and the layout of a slice's header.
pub const X264_PARAMS: &str = "bframes=0:ref=1:cabac=1:weightp=1:stitchable=1";

/// The rows of `rangeTabLPS` (9.3.3.2) from state 44, where the header starts `mb_skip_flag`.
#[rustfmt::skip]
const UNLIKELY_RANGES: [[u16; 4]; 19] = [
    [14, 18, 21, 24], [14, 17, 20, 23], [13, 16, 19, 22], [12, 15, 18, 21], [12, 14, 17, 20],
    [11, 14, 16, 19], [11, 13, 15, 18], [10, 12, 15, 17], [10, 12, 14, 16], [9, 11, 13, 15],
    [9, 11, 12, 14], [8, 10, 12, 14], [8, 9, 11, 13], [7, 9, 11, 12], [7, 9, 10, 12],
    [7, 8, 10, 11], [6, 8, 9, 11], [6, 7, 9, 10], [6, 7, 8, 9],
];

/// For each frame number, a P frame in which every macroblock is skipped.
pub fn frames([width, height]: [u32; 2]) -> Vec<Vec<u8>> {
    let data = skipped((width.div_ceil(16) * height.div_ceil(16)) as usize);
    (0..CYCLE as u64).map(|number| unit(header(number).chain(data.iter().copied()))).collect()
}

/// The slice's header (7.3.3).
fn header(frame_number: u64) -> impl Iterator<Item = u8> {
    let fields = [
        (0b1, 1),          // from macroblock 0
        (0b00110, 5),      // a P slice
        (0b1, 1),          // parameter set 0
        (frame_number, 4), // modulo the cycle
        (0b00, 2),         // the default list of references
        (0b1100, 4),       // no weights
        (0b0, 1),          // replaces the oldest reference
        (0b011, 3),        // CABAC table 2
        (0b11_0010, 11),   // quantiser 51, at which that table most expects a skip
        (0b010, 3),        // no deblocking
        (0b1_1111, 5),     // up to a whole byte
    ];
    let bits = fields.iter().fold(0, |bits, (value, width)| bits << width | value);
    u64::to_be_bytes(bits).into_iter().skip(3)
}

/// The slice's data (9.3.4). Each symbol but the last is the likelier one, so the arithmetic coder
/// gives only zeros until it is flushed.
fn skipped(macroblocks: usize) -> Vec<u8> {
    let (mut range, mut zeros) = (510, 0_usize);
    for index in 0..macroblocks {
        let skip = UNLIKELY_RANGES[index.min(UNLIKELY_RANGES.len() - 1)][usize::from(range >> 6 & 3)];
        let not_the_end = if index + 1 < macroblocks { 2 } else { 0 };
        for unlikely in [skip, not_the_end] {
            range -= unlikely;
            if range < 256 {
                (range, zeros) = (range * 2, zeros + 1);
            }
        }
    }
    // Nine bits end the slice, and the last of them is also the unit's stop bit.
    let end = ((range - 2) | 1) << (7 - zeros % 8);
    [&vec![0; zeros / 8][..], &end.to_be_bytes()].concat()
}

/// A reference slice behind a start code, with anything escaped that looks like one (7.4.1).
fn unit(payload: impl Iterator<Item = u8>) -> Vec<u8> {
    let mut unit = vec![0, 0, 0, 1, 0x41];
    for byte in payload {
        if byte <= 3 && unit.ends_with(&[0, 0]) {
            unit.push(3);
        }
        unit.push(byte);
    }
    unit
}

#[cfg(test)]
mod tests {
    /// FFmpeg stops at the last macroblock, so decoding would not show a slice that ends wrongly.
    /// These are what x264 writes for a flat picture with `qp=51:cabac-idc=2`.
    #[test]
    fn the_data_are_those_that_x264_writes() {
        for (macroblocks, zeros, end) in
            [(1, 0, 0xf280_u16), (20, 0, 0x76c0), (252, 1, 0x5040), (3600, 16, 0x0504), (8160, 37, 0x02b6)]
        {
            assert_eq!(super::skipped(macroblocks), [vec![0; zeros], end.to_be_bytes().into()].concat());
        }
    }
}
