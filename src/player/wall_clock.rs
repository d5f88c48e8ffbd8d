//! The date and the time of day, which `--now` may set apart from the machine's.

use std::time::{Duration, Instant};

use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};

/// A change of the machine's time zone is noticed this soon. jiff by itself would take five minutes.
const ZONE_POLL: Duration = Duration::from_secs(2);

#[derive(Clone)]
pub struct WallClock {
    ahead: SignedDuration,
    /// Without one, the clock reads in the machine's zone.
    pub named_zone: Option<TimeZone>,
    zone_read_at: Instant,
}

impl WallClock {
    pub fn set_to(now: Option<Timestamp>, named_zone: Option<TimeZone>) -> WallClock {
        let ahead = now.map_or(SignedDuration::ZERO, |now| now.duration_since(Timestamp::now()));
        WallClock { ahead, named_zone, zone_read_at: Instant::now() }
    }

    pub fn now(&self) -> Timestamp {
        Timestamp::now().checked_add(self.ahead).unwrap_or(Timestamp::MAX)
    }

    /// Has the machine's zone read afresh now and then, for the schedule and the presenter's screen too.
    pub fn follow_the_machines_zone(&mut self, instant: Instant) {
        if instant > self.zone_read_at + ZONE_POLL {
            self.zone_read_at = instant;
            jiff::tz::reset_system_time_zone_cache();
        }
    }

    /// The time as RFC 3339 has it, to the millisecond.
    pub fn reading(&self) -> String {
        self.written_as("%Y-%m-%dT%H:%M:%S%.3f%:z")
    }

    /// The date and the time of day, in a form that spreadsheets take for one.
    pub fn local_reading(&self) -> String {
        self.written_as("%Y-%m-%d %H:%M:%S")
    }

    fn written_as(&self, format: &str) -> String {
        let zone = self.named_zone.clone().unwrap_or_else(TimeZone::system);
        self.now().to_zoned_datetime(zone).strftime(format).to_string()
    }
}
