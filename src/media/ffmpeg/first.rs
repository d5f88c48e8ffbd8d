//! A video's first picture, which alone tells its true size and layout.

use ffmpeg_next::{Packet, decoder, frame};

use super::container::Container;
use super::geometry::Geometry;
use super::picture::{VideoPicture, refuse_rare_colours};
use super::raw::{CodecId, Signal};
use crate::media::error::{MediaError, Result};

/// A recording may begin this far before its first key frame.
const MOST_PACKETS: usize = 600;

/// With `headers_only`, the picture's content may be garbage.
pub fn picture(container: &mut Container, headers_only: bool) -> Result<VideoPicture> {
    let track = container.video()?;
    let stream = container.stream(track)?;
    let options = super::decoder::options(&[("ec", "0")]);
    let (mut decoder, geometry) = (super::decoder::open(&stream, options)?, Geometry::of(&stream));
    let has_units = matches!(CodecId::of(&stream), CodecId::H264 | CodecId::HEVC);
    let picture_of = |frame: frame::Video| {
        refuse_rare_colours(Signal::of(&frame)).map(|()| VideoPicture::new(frame, geometry))
    };

    let mut packet = container.packet(track)?;
    // Nearly always the first packet is enough, if the decoder is told not to wait for more.
    if let Some(mut first) = packet.clone() {
        if headers_only && has_units {
            blank_slices(&mut first);
        }
        let _ = decoder.send_packet(&first).and_then(|()| decoder.send_eof());
        if let Some(frame) = receive(&mut decoder) {
            return picture_of(frame);
        }
        decoder.flush();
    }
    for _ in 0..MOST_PACKETS {
        let _ = match &packet {
            Some(packet) => decoder.send_packet(packet),
            None => decoder.send_eof(),
        };
        if let Some(frame) = receive(&mut decoder) {
            return picture_of(frame);
        }
        packet = container.packet(track)?;
    }
    Err(MediaError::bad("no picture can be decoded from the file"))
}

fn receive(decoder: &mut decoder::Opened) -> Option<frame::Video> {
    let mut frame = frame::Video::empty();
    super::decoder::receive(decoder, &mut frame, &mut false).then_some(frame)
}

/// Zeroes all but the start of each length-prefixed unit, which ends it for the decoder. Decoding a whole key frame
/// instead would delay a film's first picture by half, and make the check of an album of clips ten times slower.
fn blank_slices(packet: &mut Packet) {
    const KEPT: usize = 1024;
    let mut rest = packet.data_mut().unwrap_or_default();
    while let Some((length, units)) = rest.split_first_chunk_mut()
        && let Some((unit, next)) = units.split_at_mut_checked(u32::from_be_bytes(*length) as usize)
    {
        unit.get_mut(KEPT..).unwrap_or_default().fill(0);
        rest = next;
    }
}
