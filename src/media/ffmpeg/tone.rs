//! Brings the high dynamic range that phones record into sRGB.

use std::sync::LazyLock;

use ffmpeg_next::color::TransferCharacteristic as Transfer;

/// The brightest light expected, as a multiple of diffuse white at 203 cd/m2 (ITU-R BT.2408).
const PEAK: f32 = 1000.0 / 203.0;
/// Light up to this share of white is kept as it is, and the rest is squeezed in above it.
const KNEE: f32 = 0.5;
const BT2020_TO_BT709: [[f32; 3]; 3] =
    [[1.6605, -0.5876, -0.0728], [-0.1246, 1.1329, -0.0083], [-0.0182, -0.1006, 1.1187]];
const LEVELS: usize = 16_384;

/// From the code of a channel to its light, with white at 1.
pub type Curve = [f32; 256];

static PQ: LazyLock<Curve> = LazyLock::new(|| {
    table(|code| {
        let power = code.powf(1.0 / 78.84375);
        ((power - 0.835_937_5).max(0.0) / (18.851_563 - 18.6875 * power)).powf(1.0 / 0.159_301_76) * 10_000.0
            / 203.0
    })
});

static HLG: LazyLock<Curve> = LazyLock::new(|| {
    table(|code| {
        let bright = (((code - 0.559_910_7) / 0.178_832_77).exp() + 0.284_668_92) / 12.0;
        (if code <= 0.5 { code * code / 3.0 } else { bright }).powf(1.2) * PEAK
    })
});

/// From light, in `LEVELS` steps up to the peak, to its sRGB code.
static DISPLAY: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let squeeze = |excess: f32| excess / (1.0 + excess * (1.0 / (1.0 - KNEE) - 1.0 / (PEAK - KNEE)));
    let code = |level: usize| {
        let light = level as f32 / (LEVELS - 1) as f32 * PEAK;
        let light = light.min(KNEE) + squeeze((light - KNEE).max(0.0));
        let code = if light <= 0.003_130_8 { 12.92 * light } else { 1.055 * light.powf(1.0 / 2.4) - 0.055 };
        (code * 255.0).round() as u8
    };
    (0..LEVELS).map(code).collect()
});

fn table(light: impl Fn(f32) -> f32) -> Curve {
    std::array::from_fn(|code| light(code as f32 / 255.0))
}

/// None for video of the usual range.
pub fn curve(transfer: Transfer) -> Option<&'static Curve> {
    match transfer {
        Transfer::SMPTE2084 => Some(&PQ),
        Transfer::ARIB_STD_B67 => Some(&HLG),
        _ => None,
    }
}

/// Converts opaque pixels with BT.2020 primaries.
pub fn map(curve: &Curve, pixels: &mut [u32]) {
    let display = DISPLAY.as_slice();
    let [to_red, to_green, to_blue] =
        BT2020_TO_BT709.map(|row| row.map(|weight| weight * (LEVELS - 1) as f32 / PEAK));
    for pixel in pixels {
        let light = |shift: u32| curve[(*pixel >> shift) as usize & 255];
        let (red, green, blue) = (light(16), light(8), light(0));
        let code = |[a, b, c]: [f32; 3]| {
            let level = (a * red + b * green + c * blue) as i32;
            u32::from(display[level.clamp(0, LEVELS as i32 - 1) as usize])
        };
        *pixel = 0xff00_0000 | code(to_red) << 16 | code(to_green) << 8 | code(to_blue);
    }
}
