//! Single coded pictures, from the image files that FFmpeg decodes faster or better than the `image` crate.

use ffmpeg_next::codec::Context;
use ffmpeg_next::{Packet, frame};

use super::cubic;
use super::geometry::Geometry;
use super::one_pass::Scaling;
use super::picture::VideoPicture;
use super::raw::{CodecId, Signal};
use crate::media::error::{MediaError, Result};
use crate::media::raster::pixel_count;
use crate::media::{Raster, View};

/// Draws a colour photo from a decoding with its sides halved `halvings` times, which saves most
/// of the work and the memory. One that is not halved is at most twice the size of the view.
pub fn draw_jpeg(bytes: &[u8], halvings: u8, view: View) -> Option<Raster> {
    // A doubtful photo is left to the other decoder.
    let frame =
        decode(CodecId::JPEG, bytes, &[("lowres", &halvings.to_string()), ("err_detect", "explode")]).ok()?;
    let photo = VideoPicture::new(frame, Geometry::default());
    if halvings == 0 && photo.has_plain_bytes() {
        let scaling = Scaling { halves_colour: false, ..photo.scaling(view, cubic::AS_STILLS) };
        let mut pixels = vec![0; pixel_count(view.size).ok()?];
        photo.paint_scaled(scaling, 0..view.size[1], &mut pixels, view.size[0] as usize);
        return Some(Raster { size: view.size, pixels, opaque: true });
    }
    // CMYK comes out with an alpha plane.
    (photo.layout().is_yuv() && !photo.layout().has_alpha()).then(|| photo.draw(view).ok())?
}

/// FFmpeg gives luma and chroma without their matrix or their range.
pub fn decode_tiff(bytes: &[u8], is_full_range: bool) -> Result<Raster> {
    let frame = decode(CodecId::TIFF, bytes, &[])?;
    let signal = Signal { matrix: Signal::BT601, is_full_range, ..Signal::of(&frame) };
    VideoPicture::with_signal(signal, frame, Geometry::default()).to_raster()
}

pub fn decode(codec: CodecId, bytes: &[u8], more_options: &[(&str, &str)]) -> Result<frame::Video> {
    super::library::prepare();
    let options = super::decoder::options(more_options);
    let missing = || {
        let name = codec.name();
        let message = format!("this machine's FFmpeg has no decoder for the picture's codec ({name})");
        MediaError::bad(message).with_hint("convert it to JPEG or PNG")
    };
    let mut decoder = Context::new().decoder().open_as_with(codec.decoder().ok_or_else(missing)?, options)?;
    let mut frame = frame::Video::empty();
    decoder.send_packet(&Packet::copy(bytes))?;
    if decoder.receive_frame(&mut frame).is_err() {
        // Some decoders hold a picture back until they know that it is the last.
        decoder.send_eof()?;
        decoder.receive_frame(&mut frame).map_err(|_| MediaError::undecodable("its picture is damaged"))?;
    }
    Ok(frame)
}
