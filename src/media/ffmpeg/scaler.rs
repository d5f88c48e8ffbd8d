//! Changes the size and layout of a frame, but not its matrix.

use std::cell::RefCell;

use ffmpeg_next::format::Pixel;
use ffmpeg_next::frame;
use ffmpeg_next::software::scaling::{Context, Flags};

use crate::media::error::Result;
use crate::media::raster::pixel_count;

thread_local! {
    /// Slow to set up, and the same for every frame of a reel.
    static SCALER: RefCell<Option<Context>> = const { RefCell::new(None) };
}

pub fn convert(frame: &frame::Video, layout: Pixel, size: [u32; 2]) -> Result<frame::Video> {
    pixel_count(size)?;
    let from = (frame.format(), [frame.width(), frame.height()]);
    let kept = SCALER.take().filter(|scaler| {
        [scaler.input(), scaler.output()].map(|side| (side.format, [side.width, side.height]))
            == [from, (layout, size)]
    });
    let create =
        || Context::get(from.0, frame.width(), frame.height(), layout, size[0], size[1], Flags::BICUBIC);
    let mut scaler = kept.map_or_else(create, Ok)?;
    let mut converted = frame::Video::empty();
    scaler.run(frame, &mut converted)?;
    SCALER.set(Some(scaler));
    Ok(converted)
}
