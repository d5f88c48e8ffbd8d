//! Any number of channels to stereo.

use std::f32::consts::FRAC_1_SQRT_2 as HALF_POWER;

/// Each channel's gain to the left and to the right, after ITU-R BS.775.
pub struct Downmix(Vec<[f32; 2]>);

impl Downmix {
    /// `speakers` is a WAVE channel mask. One that does not fit gives way to the usual layout.
    pub fn new(channels: usize, speakers: u64) -> Downmix {
        let speakers = match channels {
            1 => return Downmix(vec![[1.0, 1.0]]),
            2 => 0x3,
            _ if speakers.count_ones() as usize == channels => speakers,
            3 => 0x7,
            4 => 0x33,
            5 => 0x37,
            6 => 0x3f,
            7 => 0x70f,
            _ => 0x63f,
        };
        let placed = (0..64).filter(|speaker| speakers >> speaker & 1 == 1).map(gains);
        Downmix(placed.chain(std::iter::repeat([0.5, 0.5])).take(channels).collect())
    }

    /// Adds one channel to the mix. Samples that are not numbers count as silence.
    pub fn add(&self, channel: usize, samples: &[f32], mix: &mut [[f32; 2]]) {
        let [left, right] = self.0[channel];
        for (frame, sample) in mix.iter_mut().zip(samples).filter(|(_, sample)| sample.is_finite()) {
            frame[0] += left * sample;
            frame[1] += right * sample;
        }
    }
}

fn gains(speaker: u32) -> [f32; 2] {
    match speaker {
        0 | 6 => [1.0, 0.0],
        1 | 7 => [0.0, 1.0],
        2 => [HALF_POWER, HALF_POWER],
        // The low-frequency effects.
        3 => [0.0, 0.0],
        4 | 9 | 12 | 15 => [HALF_POWER, 0.0],
        5 | 10 | 14 | 17 => [0.0, HALF_POWER],
        _ => [0.5, 0.5],
    }
}
