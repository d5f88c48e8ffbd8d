//! Opens a decoder for a stream, and takes frames from it.

use ffmpeg_next::codec::Context;
use ffmpeg_next::{Dictionary, Error, Frame, Stream, decoder};

use super::raw::CodecId;
use crate::media::error::{MediaError, Result};

/// A decoder that fails this often without new input is stuck.
const MOST_ERRORS: usize = 64;

/// A damaged header must not make a decoder allocate without bound.
pub fn options(more: &[(&str, &str)]) -> Dictionary<'static> {
    [("max_pixels", "256000000")].iter().chain(more).collect()
}

pub fn open(stream: &Stream, options: Dictionary) -> Result<decoder::Opened> {
    let id = CodecId::of(stream);
    // FFmpeg's own VP8 and VP9 decoders drop the alpha channel.
    let has_alpha = stream.metadata().get("alpha_mode") == Some("1");
    let preferred = match id {
        CodecId::VP8 if has_alpha => decoder::find_by_name("libvpx"),
        CodecId::VP9 if has_alpha => decoder::find_by_name("libvpx-vp9"),
        _ => None,
    };
    let codec = preferred.or_else(|| id.decoder()).ok_or_else(|| {
        let message = format!("this machine's FFmpeg has no decoder for the file's codec ({})", name(stream));
        MediaError::bad(message).with_hint("convert it to H.264 and AAC")
    })?;
    let mut decoder = Context::from_parameters(stream.parameters())?.decoder();
    decoder.set_packet_time_base(stream.time_base());
    Ok(decoder.open_as_with(codec, options)?)
}

/// FFmpeg's name for a stream's codec, or else the tag that the file gives it.
pub fn name(stream: &Stream) -> String {
    let parameters = stream.parameters();
    // SAFETY: the parameters live as long as the stream, and this field is a plain value.
    let tag = unsafe { (*parameters.as_ptr()).codec_tag };
    match (CodecId::of(stream), tag.to_le_bytes()) {
        (CodecId::NONE, [0, 0, 0, 0]) => "an unknown codec".to_owned(),
        (CodecId::NONE, [_, _, 0, 0]) => format!("codec {tag:#06x}"),
        (CodecId::NONE, letters) => letters.escape_ascii().to_string(),
        (id, _) => id.name(),
    }
}

/// False if the decoder needs a packet, or has ended. An error is neither: good frames may wait
/// behind it, and until they are taken a new packet is refused.
pub fn receive(decoder: &mut decoder::Opened, frame: &mut Frame, damaged: &mut bool) -> bool {
    for _ in 0..MOST_ERRORS {
        match decoder.receive_frame(frame) {
            Ok(()) => return true,
            Err(Error::Eof | Error::Other { errno: ffmpeg_next::error::EAGAIN }) => break,
            Err(_) => *damaged = true,
        }
    }
    false
}
