//! Works out the leader's clock from its answers.
//!
//! An answer was given after the question left and before it came back, so each bounds the offset between the clocks from
//! above and from below. A slow network only loosens a bound, and never falsifies one. The estimate is the line that runs
//! through the middle of the tightest bounds, at the slope which leaves the most room between them.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use crate::base::time::Time;

const MOST_SAMPLES: usize = 512;
/// Fewer answers say too little to go by.
const FEWEST_SAMPLES: usize = 12;
/// The delay of a message is judged by so many of the last answers.
const RECENT_SAMPLES: usize = 128;
/// Over a shorter span, in seconds, the jitter would pass for a slope.
const SPAN_FOR_A_SLOPE: f64 = 8.0;
/// No clock is faster or slower than this, even while NTP slews it.
const STEEPEST: f64 = 1e-3;
/// An answer that is so many seconds off the line means that one of the machines has been suspended.
const STEP: f64 = 0.02;

#[derive(Default)]
pub struct Estimate {
    /// Times count in seconds from the first answer, on each side, which keeps them exact.
    origins: Option<(Instant, u64)>,
    samples: VecDeque<Sample>,
    /// The leader's time is ours, plus the offset, plus the slope times ours.
    offset: f64,
    slope: f64,
}

#[derive(Clone, Copy)]
struct Sample {
    asked: f64,
    leaders: f64,
    answered: f64,
}

impl Estimate {
    pub fn add(&mut self, asked: Instant, leaders: u64, answered: Instant) {
        let (our_origin, their_origin) = *self.origins.get_or_insert((asked, leaders));
        let ours = |instant| Time::between(our_origin, instant).as_secs();
        let sample =
            Sample { asked: ours(asked), leaders: since(their_origin, leaders), answered: ours(answered) };
        if !(sample.asked - STEP..=sample.answered + STEP).contains(&self.our_time_of(sample.leaders)) {
            self.samples.clear();
        }
        if self.samples.len() == MOST_SAMPLES {
            self.samples.pop_front();
        }
        self.samples.push_back(sample);
        if sample.answered - self.samples[0].asked > SPAN_FOR_A_SLOPE {
            self.slope = self.roomiest_slope();
        }
        let [lowest, highest] = self.bounds_at(self.slope);
        self.offset = (lowest + highest) / 2.0;
    }

    pub fn is_ready(&self) -> bool {
        self.samples.len() >= FEWEST_SAMPLES
    }

    /// How long before `now` the leader's clock showed this time.
    pub fn time_since(&self, leaders: u64, now: Instant) -> Time {
        let Some((our_origin, their_origin)) = self.origins else { return Time::ZERO };
        Time::between(our_origin, now) - Time::from_secs(self.our_time_of(since(their_origin, leaders)))
    }

    /// The longest that an answer has lately taken on its way here.
    pub fn longest_delay(&self) -> Duration {
        let recent = self.samples.iter().rev().take(RECENT_SAMPLES);
        let delays = recent.map(|sample| sample.answered - self.our_time_of(sample.leaders));
        Time::from_secs(delays.fold(0.0, f64::max)).to_duration()
    }

    fn our_time_of(&self, leaders: f64) -> f64 {
        (leaders - self.offset) / (1.0 + self.slope)
    }

    /// The least and the most that the offset can be, at this slope.
    fn bounds_at(&self, slope: f64) -> [f64; 2] {
        self.samples.iter().fold([f64::MIN, f64::MAX], |[lowest, highest], sample| {
            let offset_if_given_at = |ours: f64| sample.leaders - ours * (1.0 + slope);
            [lowest.max(offset_if_given_at(sample.answered)), highest.min(offset_if_given_at(sample.asked))]
        })
    }

    /// The room is a concave function of the slope, so a ternary search finds its peak.
    fn roomiest_slope(&self) -> f64 {
        let room = |slope| {
            let [lowest, highest] = self.bounds_at(slope);
            highest - lowest
        };
        let (mut low, mut high) = (-STEEPEST, STEEPEST);
        while high - low > 1e-6 {
            let third = (high - low) / 3.0;
            if room(low + third) < room(high - third) {
                low += third;
            } else {
                high -= third;
            }
        }
        (low + high) / 2.0
    }
}

fn since(origin: u64, nanoseconds: u64) -> f64 {
    nanoseconds.wrapping_sub(origin) as i64 as f64 / 1e9
}
