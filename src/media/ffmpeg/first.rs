//! A video's first picture, which alone tells its true size and layout.

use ffmpeg_next::{decoder, frame};

use super::container::Container;
use super::geometry::Geometry;
use super::picture::{VideoPicture, refuse_rare_colours};
use super::raw::Signal;
use crate::media::error::{MediaError, Result};

/// A recording may begin this far before its first key frame.
const MOST_PACKETS: usize = 600;

pub fn picture(container: &mut Container) -> Result<VideoPicture> {
    let track = container.video()?;
    let stream = container.stream(track)?;
    let options = super::decoder::options(&[("ec", "0")]);
    let (mut decoder, geometry) = (super::decoder::open(&stream, options)?, Geometry::of(&stream));
    let picture_of = |frame: frame::Video| {
        refuse_rare_colours(Signal::of(&frame)).map(|()| VideoPicture::new(frame, geometry))
    };

    let mut packet = container.packet(track)?;
    // Nearly always the first packet is enough, if the decoder is told not to wait for more.
    if let Some(first) = &packet {
        let _ = decoder.send_packet(first).and_then(|()| decoder.send_eof());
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
