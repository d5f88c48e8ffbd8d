//! The talk's timer. It runs on real time, whatever the show does.

use std::time::{Duration, Instant};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TalkTimer {
    /// What it had counted when it was last paused.
    banked: Duration,
    running_since: Option<Instant>,
}

impl TalkTimer {
    pub fn started(instant: Instant) -> TalkTimer {
        TalkTimer { banked: Duration::ZERO, running_since: Some(instant) }
    }

    pub fn elapsed(self, instant: Instant) -> Duration {
        self.banked
            + self.running_since.map_or(Duration::ZERO, |since| instant.saturating_duration_since(since))
    }

    pub fn is_paused(self) -> bool {
        self.running_since.is_none()
    }

    /// When it next shows another second.
    pub fn next_second(self, instant: Instant) -> Option<Instant> {
        let into_this_one = Duration::from_nanos(self.elapsed(instant).subsec_nanos().into());
        self.running_since.map(|_| instant + Duration::from_secs(1) - into_this_one)
    }

    pub fn toggle(&mut self, instant: Instant) {
        self.banked = self.elapsed(instant);
        self.running_since = self.is_paused().then_some(instant);
    }

    /// A paused timer stays paused.
    pub fn reset(&mut self, instant: Instant) {
        self.banked = Duration::ZERO;
        self.running_since = self.running_since.map(|_| instant);
    }
}
