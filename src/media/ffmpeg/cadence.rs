//! The true times of a video's frames, where the container has rounded them.
//!
//! Matroska, FLV and Windows Media count in milliseconds, so at 30 frames a second the third frame starts at 67 ms.
//! A picture that is made at 66.7 ms would show the second frame again, and the next would skip the third.

use super::container::{Container, Track};
use crate::base::time::Time;

#[derive(Clone, Copy)]
pub struct Cadence {
    track: Track,
    first: Time,
    interval: Time,
}

impl Cadence {
    pub fn of(container: &Container, track: Track) -> Cadence {
        let stated = container.interval(track);
        // The stated rate is itself worked out from rounded times, so the nearest of the usual rates is truer.
        let [whole, television] = [1000, 1001].map(|millis| {
            let rate = (millis as f64 / 1000.0 / stated.as_secs()).round() as i64;
            Time::ratio(millis, 1000 * rate.max(1))
        });
        let error = |interval: Time| (interval.as_secs() / stated.as_secs() - 1.0).abs();
        let usual = if error(whole) <= error(television) { whole } else { television };
        let interval = if error(usual) < 0.005 { usual } else { stated };
        Cadence { track, first: container.start(track).unwrap_or_default(), interval }
    }

    /// A frame whose stamp is within rounding of its turn starts at its turn. Any other keeps its stamp.
    pub fn start(self, timestamp: i64) -> Time {
        let stamped = self.track.position(timestamp);
        let nearest = (stamped - self.first + self.interval.scaled(0.5)).count_of(self.interval);
        let turn = self.first + self.interval.times(nearest);
        // A film that was copied out of Matroska has a finer unit and the same rounded times. QuickTime's is 1.7 ms.
        let rounding = self.track.length(1).clamp(Time::millis(1), Time::millis(2));
        if (turn - rounding..=turn + rounding).contains(&stamped) { turn } else { stamped }
    }
}
