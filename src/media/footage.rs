//! What a reel asks of a decoder.

use std::ops::Range;
use std::sync::Arc;

use crate::base::time::Time;
use crate::media::error::Result;
use crate::media::{Planar, Raster, View};

/// Frames in the order they are shown. The first frame of all starts at zero.
pub trait Footage {
    /// Makes the next frame one that starts at or before `to`.
    fn seek(&mut self, to: Time) -> Result<()>;

    /// Where a seek to `position` would start decoding, as far as is known.
    fn entry_before(&self, position: Time) -> Time;

    /// Each frame starts later than the one before.
    fn next(&mut self, skip: Skippable) -> Result<Option<DecodedFrame>>;

    /// Since the last seek, no frame that starts at this time or later has been left out.
    fn skipped_until(&self) -> Time {
        Time::ZERO
    }

    /// The very first picture, if it can be had sooner than `next` gives it. Asked before anything else.
    fn poster(&mut self) -> Result<Option<Arc<dyn RawPicture>>> {
        Ok(None)
    }

    /// How long a frame usually lasts.
    fn interval(&self) -> Time;
}

/// The frames that may be left out, where others can be decoded without them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Skippable {
    EndingBy(Time),
    Any,
}

pub struct DecodedFrame {
    pub start: Time,
    pub picture: Arc<dyn RawPicture>,
}

/// A frame as it left the decoder.
pub trait RawPicture: Send + Sync {
    fn bytes(&self) -> usize;

    /// Does the slow part of drawing.
    fn fit(self: Arc<Self>, view: View) -> Result<Arc<dyn Paint>>;

    /// Like `fit`, but leaves a frame in its own planes if a graphics card can take those.
    fn fit_lightly(self: Arc<Self>, view: View) -> Result<Arc<dyn Paint>> {
        self.fit(view)
    }
}

/// A frame at the size it is shown.
pub trait Paint: Send + Sync {
    fn opaque(&self) -> bool;

    /// The first of the `rows` goes to the start of `destination`.
    fn paint(&self, rows: Range<u32>, destination: &mut [u32], stride: usize);

    fn planar(&self) -> Option<Planar<'_>> {
        None
    }
}

impl Paint for Raster {
    fn opaque(&self) -> bool {
        self.opaque
    }

    fn paint(&self, rows: Range<u32>, destination: &mut [u32], stride: usize) {
        let all = self.pixels.chunks_exact(self.size[0] as usize);
        for (to, from) in destination.chunks_mut(stride).zip(all.skip(rows.start as usize).take(rows.len())) {
            to[..from.len()].copy_from_slice(from);
        }
    }
}
