//! Brings the high dynamic range and the wide colours that phones record into sRGB.
//!
//! A pixel takes six look-ups and two additions. Each channel's code gives its share of the red, green
//! and blue light of BT.709, as three 16-bit lanes of one number. Each lane of their sum gives an sRGB code.

use std::sync::LazyLock;

use crate::base::stage::Color;
use crate::media::planar::Tone;

/// The brightest light expected, as a multiple of diffuse white at 203 cd/m2 (ITU-R BT.2408).
const PEAK: f32 = 1000.0 / 203.0;
/// Light up to this share of white is kept as it is, and the rest is squeezed in above it.
const KNEE: f32 = 0.5;
const BT2020_TO_BT709: [[f32; 3]; 3] =
    [[1.6605, -0.5876, -0.0728], [-0.1246, 1.1329, -0.0083], [-0.0182, -0.1006, 1.1187]];
/// The steps of a lane from black to the peak.
const LEVELS: f32 = 16_384.0;
/// Each share is raised by this many steps, so that none is negative.
const SHARE_OFFSET: f32 = 10_000.0;

/// A colour map for opaque pixels with BT.2020 primaries.
pub struct Map {
    pub tone: Tone,
    /// By channel, and then by code.
    shares: [[u64; 256]; 3],
    display: Box<[u8; 1 << 16]>,
}

static PQ: LazyLock<Map> = LazyLock::new(|| {
    Map::new(Tone::Pq, squeezed, |code| {
        let power = code.powf(1.0 / 78.84375);
        ((power - 0.835_937_5).max(0.0) / (18.851_563 - 18.6875 * power)).powf(1.0 / 0.159_301_76) * 10_000.0
            / 203.0
    })
});

static HLG: LazyLock<Map> = LazyLock::new(|| {
    Map::new(Tone::Hlg, squeezed, |code| {
        let bright = (((code - 0.559_910_7) / 0.178_832_77).exp() + 0.284_668_92) / 12.0;
        (if code <= 0.5 { code * code / 3.0 } else { bright }).powf(1.2) * PEAK
    })
});

/// This map's codes are taken for sRGB's, as those of BT.709 are.
static WIDE: LazyLock<Map> = LazyLock::new(|| Map::new(Tone::Wide, |light| light, Color::light_of));

impl Map {
    /// By the number of the primaries in ITU-T H.273, for video of the usual range.
    pub fn of_primaries(primaries: i32) -> Option<&'static Map> {
        (primaries == 9).then(|| &*WIDE)
    }

    /// By the transfer function's number in ITU-T H.273. None for video of the usual range.
    pub fn of(transfer: i32) -> Option<&'static Map> {
        match transfer {
            16 => Some(&PQ),
            18 => Some(&HLG),
            _ => None,
        }
    }

    /// `light` takes a code from 0 to 1, and gives 1 for white. `shown` brings that into the screen's range.
    fn new(tone: Tone, shown: fn(f32) -> f32, light: fn(f32) -> f32) -> Map {
        let share = |channel: usize, code: usize| {
            let level = light(code as f32 / 255.0).min(PEAK) / PEAK * LEVELS;
            let lanes =
                BT2020_TO_BT709.map(|weights| (weights[channel] * level + SHARE_OFFSET).round() as u64);
            lanes[0] << 32 | lanes[1] << 16 | lanes[2]
        };
        let mut display = Box::new([0; 1 << 16]);
        for (sum, code) in display.iter_mut().enumerate() {
            *code = srgb_code(shown((sum as f32 - 3.0 * SHARE_OFFSET) / LEVELS * PEAK).max(0.0));
        }
        let shares = std::array::from_fn(|channel| std::array::from_fn(|code| share(channel, code)));
        Map { tone, shares, display }
    }

    pub fn apply(&self, pixels: &mut [u32]) {
        let ([reds, greens, blues], display) = (&self.shares, &*self.display);
        for pixel in bytemuck::cast_slice_mut::<u32, [u8; 4]>(pixels) {
            let [blue, green, red, _] = pixel;
            let sum = reds[usize::from(*red)] + greens[usize::from(*green)] + blues[usize::from(*blue)];
            let code = |shift: u32| display[usize::from((sum >> shift) as u16)];
            (*red, *green, *blue) = (code(32), code(16), code(0));
        }
    }
}

fn squeezed(light: f32) -> f32 {
    let excess = (light.min(PEAK) - KNEE).max(0.0);
    light.min(KNEE) + excess / (1.0 + excess * (1.0 / (1.0 - KNEE) - 1.0 / (PEAK - KNEE)))
}

fn srgb_code(light: f32) -> u8 {
    let code = if light <= 0.003_130_8 { 12.92 * light } else { 1.055 * light.powf(1.0 / 2.4) - 0.055 };
    (code * 255.0).round() as u8
}
