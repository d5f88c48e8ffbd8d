//! When the monitor takes its pictures. Motion is drawn once for each, since any other rate would beat against it.

use std::time::{Duration, Instant};

/// In millihertz. The first stands for a monitor that does not tell its rate, or tells one outside the second.
const USUAL: u32 = 60_000;
const PLAUSIBLE: std::ops::RangeInclusive<u32> = 20_000..=600_000;

#[derive(Clone, Copy)]
pub struct Refresh {
    pub period: Duration,
    /// Frames are counted from here, so that lateness does not add up.
    origin: Instant,
}

impl Refresh {
    pub fn new(origin: Instant) -> Refresh {
        Refresh { period: period_of(USUAL), origin }
    }

    pub fn set_rate(&mut self, millihertz: Option<u32>) {
        self.period = period_of(millihertz.filter(|rate| PLAUSIBLE.contains(rate)).unwrap_or(USUAL));
    }

    pub fn next_after(self, instant: Instant) -> Instant {
        let into_the_frame =
            instant.saturating_duration_since(self.origin).as_nanos() % self.period.as_nanos();
        instant + self.period - Duration::from_nanos(into_the_frame as u64)
    }
}

fn period_of(millihertz: u32) -> Duration {
    Duration::from_secs(1000) / millihertz
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn frames_keep_to_the_rate_however_late_each_is_begun() {
        for (millihertz, expected) in
            [(None, 6000), (Some(0), 6000), (Some(59_940), 5994), (Some(144_000), 14_400)]
        {
            let origin = Instant::now();
            let mut refresh = Refresh::new(origin);
            refresh.set_rate(millihertz);
            let late = |due: &Instant| Some(refresh.next_after(*due + Duration::from_millis(3)));
            let frames = std::iter::successors(Some(origin), late);
            let end = origin + Duration::from_millis(99_999);
            assert_eq!(frames.take_while(|&due| due < end).count(), expected);
        }
    }
}
