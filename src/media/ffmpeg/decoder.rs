//! Opens a decoder for a stream.

use ffmpeg_next::codec::{Context, Id};
use ffmpeg_next::{Dictionary, Stream, decoder};

use crate::media::error::{MediaError, Result};

/// A damaged header must not make a decoder allocate without bound.
pub fn options() -> Dictionary<'static> {
    let mut options = Dictionary::new();
    options.set("max_pixels", "256000000");
    options
}

pub fn open(stream: &Stream, options: Dictionary) -> Result<decoder::Opened> {
    let id = stream.parameters().id();
    // FFmpeg's own VP8 and VP9 decoders drop the alpha channel.
    let has_alpha = stream.metadata().get("alpha_mode") == Some("1");
    let preferred = match id {
        Id::VP8 if has_alpha => decoder::find_by_name("libvpx"),
        Id::VP9 if has_alpha => decoder::find_by_name("libvpx-vp9"),
        _ => None,
    };
    let codec = preferred.or_else(|| decoder::find(id)).ok_or_else(|| {
        MediaError::bad(format!("this machine's FFmpeg has no decoder for the file's codec ({})", id.name()))
            .with_hint("convert it to H.264 and AAC")
    })?;
    let mut decoder = Context::from_parameters(stream.parameters())?.decoder();
    decoder.set_packet_time_base(stream.time_base());
    Ok(decoder.open_as_with(codec, options)?)
}
