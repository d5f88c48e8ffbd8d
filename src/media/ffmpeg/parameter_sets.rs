//! Reads an H.264 encoder's parameter sets, to see that they are those that `repeat.rs` writes for.
//! Section numbers are those of ITU-T H.264.

const SEQUENCE_SET: u8 = 7;
const PICTURE_SET: u8 = 8;
const MAIN_PROFILE: u32 = 77;
const HIGH_PROFILE: u32 = 100;

/// `headers` are units behind start codes.
pub fn admit_repeats(headers: &[u8], size: [u32; 2]) -> bool {
    let only = |kind: u8| {
        let starts =
            (0..headers.len()).filter_map(|at| headers[at..].strip_prefix(&[0, 0, 1])?.split_first());
        let mut units = starts.filter(|(head, _)| *head & 0x1f == kind);
        let (_, payload) = units.next()?;
        units.next().is_none().then(|| Bits::of(payload))
    };
    let sequence = only(SEQUENCE_SET).and_then(|bits| expect_sequence(bits, size));
    sequence.and(only(PICTURE_SET).and_then(expect_picture)).is_some()
}

/// 7.3.2.1.1
fn expect_sequence(mut bits: Bits, size: [u32; 2]) -> Option<()> {
    let profile = bits.fixed(8).filter(|profile| [MAIN_PROFILE, HIGH_PROFILE].contains(profile))?;
    bits.fixed(16)?; // constraints and level
    bits.expect_code(0)?; // the set's number
    if profile == HIGH_PROFILE {
        bits.expect_code(1)?; // 4:2:0
        bits.expect_code(0)?; // 8 bits of luma
        bits.expect_code(0)?; // 8 bits of chroma
        bits.expect_flag(false)?; // not lossless
        bits.expect_flag(false)?; // no scaling matrices
    }
    bits.expect_code(0)?; // frame numbers of 4 bits
    bits.expect_code(2)?; // frames are shown in the order of their numbers
    bits.expect_code(1)?; // one reference frame
    bits.fixed(1)?; // whether numbers may have gaps
    for side in size {
        bits.expect_code(side.div_ceil(16).checked_sub(1)?)?;
    }
    bits.expect_flag(true) // no fields
}

/// 7.3.2.2
fn expect_picture(mut bits: Bits) -> Option<()> {
    bits.expect_code(0)?; // the set's number
    bits.expect_code(0)?; // its sequence set
    bits.expect_flag(true)?; // CABAC
    bits.fixed(1)?; // the order of fields
    bits.expect_code(0)?; // one group of slices
    bits.expect_code(0)?; // one reference by default
    bits.code()?; // the references of B frames
    bits.expect_flag(true)?; // P slices have a table of weights
    bits.fixed(2)?; // the weights of B frames
    bits.expect_code(0)?; // quantisers count from 26
    bits.code()?; // those of switching slices
    bits.code()?; // the chroma quantiser's offset
    bits.expect_flag(true)?; // a slice says whether it is deblocked
    bits.fixed(1)?; // constrained intra prediction
    bits.expect_flag(false) // no redundant pictures
}

struct Bits {
    bytes: Vec<u8>,
    taken: usize,
}

impl Bits {
    /// Up to the next start code, and without the escapes of 7.4.1.
    fn of(payload: &[u8]) -> Bits {
        let end = payload.windows(3).position(|window| window == [0, 0, 1]).unwrap_or(payload.len());
        let kept = (0..end).filter(|&at| !payload[..=at].ends_with(&[0, 0, 3]));
        Bits { bytes: kept.map(|at| payload[at]).collect(), taken: 0 }
    }

    fn fixed(&mut self, width: usize) -> Option<u32> {
        (0..width).try_fold(0, |number, _| {
            let bit = self.bytes.get(self.taken / 8)? >> (7 - self.taken % 8) & 1;
            self.taken += 1;
            Some(number << 1 | u32::from(bit))
        })
    }

    /// An Exp-Golomb code (9.1).
    fn code(&mut self) -> Option<u32> {
        for zeros in 0..32 {
            if self.fixed(1)? == 1 {
                return Some((1 << zeros) - 1 + self.fixed(zeros)?);
            }
        }
        None
    }

    fn expect_code(&mut self, expected: u32) -> Option<()> {
        (self.code()? == expected).then_some(())
    }

    fn expect_flag(&mut self, expected: bool) -> Option<()> {
        (self.fixed(1)? == u32::from(expected)).then_some(())
    }
}
