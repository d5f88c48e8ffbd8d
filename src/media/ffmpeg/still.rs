//! Image files that FFmpeg decodes faster or better than the `image` crate.

use ffmpeg_next::codec::{Context, Id};
use ffmpeg_next::{Packet, decoder, frame};

use super::geometry::Geometry;
use super::picture::VideoPicture;
use crate::media::{Raster, View};

/// Draws a colour photo from a decoding with its sides halved `halvings` times, which saves most
/// of the work and the memory.
pub fn draw_jpeg(bytes: &[u8], halvings: u8, view: View) -> Option<Raster> {
    // CMYK comes out with an alpha plane.
    decode(Id::MJPEG, bytes, halvings).filter(|photo| photo.is_yuv() && !photo.has_alpha())?.draw(view).ok()
}

pub fn decode_tiff(bytes: &[u8]) -> Option<Raster> {
    decode(Id::TIFF, bytes, 0)?.to_raster().ok()
}

fn decode(codec: Id, bytes: &[u8], halvings: u8) -> Option<VideoPicture> {
    super::library::prepare();
    let mut options = super::decoder::options();
    options.set("lowres", &halvings.to_string());
    if codec == Id::MJPEG {
        // Leave a doubtful photo to the decoder that takes it at full size.
        options.set("err_detect", "explode");
    }
    let mut decoder = Context::new().decoder().open_as_with(decoder::find(codec)?, options).ok()?;
    let mut frame = frame::Video::empty();
    decoder.send_packet(&Packet::copy(bytes)).ok()?;
    decoder.receive_frame(&mut frame).ok()?;
    Some(VideoPicture::new(frame, Geometry::default()))
}
