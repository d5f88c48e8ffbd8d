//! Subtitles as a track of an MP4, in the 3GPP format that FFmpeg calls `mov_text`.

use std::ffi::CStr;
use std::ops::Range;

use ffmpeg_next::Packet;
use ffmpeg_next::encoder::subtitle::Encoder;

use super::encoder::context_for;
use crate::base::time::Time;
use crate::media::error::{MediaError, Result};
use crate::media::{StyledText, Subtitles};

/// The track counts time in milliseconds.
pub const TIME_BASE: (i32, i32) = (1, 1000);
const FONT_SIZE: u8 = 16;
/// The encoder takes the track's usual look from a header of this kind. With another font, FFmpeg would mark up each cue that it reads back.
const USUAL_LOOK: &CStr = c"[Script Info]
ScriptType: v4.00+

[V4+ Styles]
Format: Name, Fontname, Fontsize, PrimaryColour, BackColour
Style: Default,Arial,16,&H00FFFFFF,&HFF000000
";

/// The encoder only describes the track. Its input would have to be SubStation Alpha, in which not all text is text.
pub fn description() -> Result<Encoder> {
    let missing = || MediaError::bad("this machine's FFmpeg cannot write subtitles into an MP4");
    let mut encoder =
        context_for("mov_text").and_then(|context| context.subtitle().ok()).ok_or_else(missing)?;
    encoder.set_time_base(TIME_BASE);
    // SAFETY: The context is ours and has no header yet. It frees the copy, which FFmpeg's own allocator made.
    unsafe {
        let context = &mut *encoder.as_mut_ptr();
        context.subtitle_header = ffmpeg_next::ffi::av_strdup(USUAL_LOOK.as_ptr()).cast();
        context.subtitle_header_size = USUAL_LOOK.count_bytes() as i32;
    }
    encoder.open().map_err(|_| missing())
}

/// Samples that fill a film of this length back to back, since the track can have neither gaps nor overlaps.
pub fn samples(subtitles: &Subtitles, length: Time) -> Vec<Packet> {
    // The muxer holds the film in memory while it has no later sample of this track, so the last starts at the very end.
    let last = length.frames(1000) - 1;
    let (mut samples, mut reached) = (Vec::new(), 0);
    let mut add = |words: &StyledText, until: i64| {
        if until > reached {
            samples.push(sample(words, reached..until));
            reached = until;
        }
    };
    let silence = StyledText::default();
    for (span, words) in subtitles.stacked() {
        add(&silence, span.start.frames(1000).min(last));
        add(&words, span.end.frames(1000).min(last));
    }
    add(&silence, last);
    add(&silence, last + 1);
    samples
}

/// The length of the text, the text, and a box that says which characters are bold or italic.
fn sample(words: &StyledText, millis: Range<i64>) -> Packet {
    let text = &words.text[..words.text.floor_char_boundary(u16::MAX.into())];
    let mut data = [&(text.len() as u16).to_be_bytes(), text.as_bytes()].concat();
    let stretches = Vec::from_iter(words.emphasis.iter().filter(|stretch| stretch.bytes.end <= text.len()));
    if !stretches.is_empty() {
        data.extend((10 + 12 * stretches.len() as u32).to_be_bytes());
        data.extend(b"styl");
        data.extend((stretches.len() as u16).to_be_bytes());
    }
    for stretch in stretches {
        let characters =
            [stretch.bytes.start, stretch.bytes.end].map(|byte| text[..byte].chars().count() as u16);
        let (font, face, white) = (1_u16, u8::from(stretch.bold) + 2 * u8::from(stretch.italic), [255; 4]);
        data.extend(characters.into_iter().chain([font]).flat_map(u16::to_be_bytes));
        data.extend([face, FONT_SIZE].into_iter().chain(white));
    }
    let mut packet = Packet::copy(&data);
    packet.set_pts(Some(millis.start));
    packet.set_dts(Some(millis.start));
    packet.set_duration(millis.end - millis.start);
    packet
}
