//! The picture of a scenario, a frame at a time.

use std::fmt;
use std::time::Duration;

use super::Error;
use crate::base::stage::Stage;
use crate::base::time::Time;
use crate::render::offline::FrameMaker;
use crate::render::picture::Viewpoint;
use crate::show::Playthrough;

/// Draws a scenario at any time. It keeps its decoders open, so frames come fastest in order.
pub struct Frames {
    maker: FrameMaker,
    size: [u32; 2],
    end: Time,
}

/// What the player would show at one time.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// The width and the height, in pixels.
    pub size: [u32; 2],
    /// Red, green, blue and 255 for each pixel, in sRGB, row by row from the top.
    pub rgba: Vec<u8>,
}

impl Frames {
    pub(super) fn new(plan: Playthrough, size: [u32; 2]) -> Result<Frames, Error> {
        if !size.iter().all(|side| (1..=Stage::LONGEST_SIDE).contains(side)) {
            return Err(Error::OutOfRange(format!("each side is from 1 to {} pixels", Stage::LONGEST_SIDE)));
        }
        Ok(Frames { end: plan.end(), maker: FrameMaker::new(plan, size, jiff::Timestamp::now()), size })
    }

    /// Waits for the frame. A medium that gives no picture for it is an error, and so is a time past the end.
    pub fn at(&mut self, time: Duration) -> Result<Frame, Error> {
        // A `Duration` cannot hold every end exactly.
        if time > self.end.to_duration() {
            let message = format!("{time:?} is past the end: the scenario lasts {}", self.end);
            return Err(Error::OutOfRange(message));
        }
        let at = Time::from(time).min(self.end);
        let picture = self.maker.picture(at, Viewpoint::at_rate(1.0)).map_err(Error::unrenderable)?;
        let pixels = picture.composition.to_raster(self.size).pixels;
        let rgba = pixels.into_iter().flat_map(|pixel| {
            let [_, red, green, blue] = pixel.to_be_bytes();
            [red, green, blue, u8::MAX]
        });
        Ok(Frame { size: self.size, rgba: rgba.collect() })
    }
}

impl fmt::Debug for Frames {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Frames").field("size", &self.size).finish_non_exhaustive()
    }
}

impl fmt::Debug for Frame {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Frame").field("size", &self.size).finish_non_exhaustive()
    }
}
