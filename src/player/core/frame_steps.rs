//! Steps by one frame. Only the picture knows where a frame ends, so each step waits for the last one's.

use std::ops::Range;

use crate::base::time::Time;

#[derive(Default)]
pub struct FrameSteps {
    /// The steps still to take, which are negative backward.
    pending: i32,
    /// A step back lands on the last instant of a frame, and then settles on its start.
    is_unsettled: bool,
}

impl FrameSteps {
    pub fn add(&mut self, frames: i32) {
        self.pending = self.pending.saturating_add(frames);
    }

    pub fn cancel(&mut self) {
        *self = FrameSteps::default();
    }

    /// A seek has left the frame of the last step.
    pub fn note_a_seek(&mut self) {
        self.is_unsettled = false;
    }

    /// Where to go from `now`, given the span of the video frame that is shown there.
    pub fn next_target(&mut self, now: Time, frame: Option<Range<Time>>) -> Option<Time> {
        if std::mem::take(&mut self.is_unsettled) {
            return Some(frame.map_or(now, |frame| frame.start));
        }
        let without_video = Time::ratio(1, 30);
        let direction = self.pending.signum();
        self.pending -= direction;
        self.is_unsettled = direction < 0;
        match direction {
            0 => None,
            1 => Some(frame.map_or(now + without_video, |frame| frame.end)),
            _ => Some(frame.map_or(now - without_video, |frame| frame.start - Time::TICK)),
        }
    }
}
