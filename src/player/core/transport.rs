//! The speed and the direction in which the show plays.

use std::ops::{Range, RangeInclusive};

use super::Direction;
use crate::base::time::Time;

pub const SPEEDS: RangeInclusive<f64> = 0.25..=16.0;

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Playback {
    pub is_paused: bool,
    pub speed: f64,
    pub direction: Direction,
}

/// The motion, and how long it lasts.
pub struct Transport {
    motion: Playback,
    /// Rewinding stops at the start of this span. The motion is normal again after a pause, or once the show has left it.
    shuttle_span: Option<Range<Time>>,
}

impl Playback {
    pub const NORMAL: Playback = Playback { is_paused: false, speed: 1.0, direction: Direction::Forward };

    /// The rate is 0 when paused, and negative backward.
    pub fn rate(self) -> f64 {
        match self.direction {
            _ if self.is_paused => 0.0,
            Direction::Forward => self.speed,
            Direction::Backward => -self.speed,
        }
    }
}

impl Transport {
    pub const NORMAL: Transport = Transport { motion: Playback::NORMAL, shuttle_span: None };

    pub fn motion(&self) -> Playback {
        self.motion
    }

    pub fn set(&mut self, motion: Playback) {
        self.motion = Playback { speed: motion.speed.clamp(*SPEEDS.start(), *SPEEDS.end()), ..motion };
        // A speaker who pauses a rewind has found the place, and expects to play on from there.
        if motion.is_paused && self.shuttle_span.is_some() {
            self.motion = Playback { is_paused: true, ..Playback::NORMAL };
        }
        if (self.motion.speed, self.motion.direction) == (1.0, Direction::Forward) {
            self.shuttle_span = None;
        }
    }

    /// Has the present speed and direction last only within `span`.
    pub fn confine(&mut self, span: Range<Time>) {
        self.shuttle_span = (self.motion != Playback::NORMAL).then_some(span);
    }

    pub fn shuttle_span(&self) -> Option<Range<Time>> {
        self.shuttle_span.clone()
    }
}
