//! Finds an H.264 encoder that works on this machine, and sets it up.

use ffmpeg_next::codec::{self, Context};
use ffmpeg_next::format::Pixel;
use ffmpeg_next::{Dictionary, Rational, encoder};

use super::{parameter_sets, repeat};
use crate::media::error::{MediaError, Result};

/// An encoder's name in FFmpeg, and its own options.
pub type EncoderChoice<'a> = (&'a str, &'a [(&'a str, &'a str)]);

/// The best first. Those that need a device fail to open where there is none.
pub const CANDIDATES: [EncoderChoice; 7] = [
    (
        "libx264",
        &[("preset", "veryfast"), ("crf", "20"), ("x264-params", repeat::X264_PARAMS), ("forced-idr", "1")],
    ),
    ("libopenh264", &[]),
    ("h264_videotoolbox", &[("allow_sw", "1")]),
    ("h264_mf", &[]),
    ("h264_nvenc", &[("forced-idr", "1")]),
    ("h264_amf", &[]),
    ("h264_v4l2m2m", &[]),
];

/// For an encoder that is given no level of quality.
const BITS_PER_PIXEL: f64 = 0.2;
const FEWEST_BITS_PER_SECOND: f64 = 1e6;
const MOST_BITS_PER_SECOND: f64 = 100e6;

pub struct VideoFormat {
    pub size: [u32; 2],
    pub rate: Rational,
    pub ticks_per_second: i32,
}

pub struct H264 {
    pub encoder: encoder::Video,
    /// The frames of `repeat.rs` can stand between its own.
    pub admits_repeats: bool,
}

/// The first of `candidates` that opens.
pub fn open(candidates: &[EncoderChoice], format: &VideoFormat) -> Result<H264> {
    let mut first_failure = None;
    for &(name, options) in candidates {
        let Some(context) = context_for(name) else { continue };
        match set_up(context, options, format) {
            Ok(encoder) => {
                // Only x264 is known to number its frames as the repeats need.
                let admits_repeats =
                    name == "libx264" && parameter_sets::admit_repeats(headers(&encoder), format.size);
                return Ok(H264 { encoder, admits_repeats });
            }
            Err(error) => first_failure = first_failure.or(Some(format!(" that works ({name}: {error})"))),
        }
    }
    let message = format!("this machine's FFmpeg has no H.264 encoder{}", first_failure.unwrap_or_default());
    Err(MediaError::bad(message).with_hint("install an FFmpeg that has libx264 or OpenH264"))
}

pub fn context_for(name: &str) -> Option<encoder::Encoder> {
    let mut context = Context::new_with_codec(encoder::find_by_name(name)?);
    context.set_flags(codec::Flags::GLOBAL_HEADER);
    Some(context.encoder())
}

fn set_up(
    context: encoder::Encoder,
    own_options: &[(&str, &str)],
    &VideoFormat { size: [width, height], rate, ticks_per_second }: &VideoFormat,
) -> std::result::Result<encoder::Video, ffmpeg_next::Error> {
    let mut video = context.video()?;
    video.set_width(width);
    video.set_height(height);
    video.set_format(Pixel::YUV420P);
    video.set_aspect_ratio((1, 1));
    video.set_time_base((1, ticks_per_second));
    video.set_frame_rate(Some(rate));
    video.set_max_b_frames(0);
    if !own_options.iter().any(|&(key, _)| key == "crf") {
        let bits = BITS_PER_PIXEL * f64::from(width) * f64::from(height) * f64::from(rate);
        video.set_bit_rate(bits.clamp(FEWEST_BITS_PER_SECOND, MOST_BITS_PER_SECOND) as usize);
        video.set_gop(250);
    }
    let options = [
        ("threads", "auto"),
        ("colorspace", "bt709"),
        ("color_primaries", "bt709"),
        ("color_trc", "bt709"),
        ("color_range", "tv"),
    ];
    video.open_with(options.iter().chain(own_options).collect::<Dictionary>())
}

fn headers(encoder: &encoder::Video) -> &[u8] {
    // SAFETY: the encoder is open, and owns this many bytes of headers for as long as it is.
    unsafe {
        let context = encoder.as_ptr();
        match (*context).extradata_size {
            ..=0 => &[],
            size => std::slice::from_raw_parts((*context).extradata, size as usize),
        }
    }
}
