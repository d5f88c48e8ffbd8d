//! Image files that FFmpeg decodes faster or better than the `image` crate.

use ffmpeg_next::codec::{Context, Id};
use ffmpeg_next::{Packet, decoder, frame};

use super::picture::{Geometry, VideoPicture};
use crate::media::Raster;

/// A colour photo with its sides halved `halvings` times, which saves most of the work.
pub fn decode_jpeg_reduced(bytes: &[u8], halvings: u8) -> Option<Raster> {
    decode(Id::MJPEG, bytes, halvings).filter(VideoPicture::is_plain_yuv)?.to_raster().ok()
}

pub fn decode_tiff(bytes: &[u8]) -> Option<Raster> {
    decode(Id::TIFF, bytes, 0)?.to_raster().ok()
}

fn decode(codec: Id, bytes: &[u8], halvings: u8) -> Option<VideoPicture> {
    super::prepare();
    let mut options = super::decoder::options();
    options.set("lowres", &halvings.to_string());
    options.set("err_detect", "explode");
    let mut decoder = Context::new().decoder().open_as_with(decoder::find(codec)?, options).ok()?;
    let mut frame = frame::Video::empty();
    decoder.send_packet(&Packet::copy(bytes)).ok()?;
    decoder.receive_frame(&mut frame).ok()?;
    Some(VideoPicture::new(frame, Geometry::default()))
}
