//! The date and the time of day, which `--now` may set apart from the machine's.

use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};

#[derive(Clone)]
pub struct WallClock {
    ahead: SignedDuration,
    pub zone: TimeZone,
}

impl WallClock {
    pub fn set_to(now: Option<Timestamp>, zone: TimeZone) -> WallClock {
        WallClock {
            ahead: now.map_or(SignedDuration::ZERO, |now| now.duration_since(Timestamp::now())),
            zone,
        }
    }

    pub fn now(&self) -> Timestamp {
        Timestamp::now().checked_add(self.ahead).unwrap_or(Timestamp::MAX)
    }

    /// The time as RFC 3339 has it, to the millisecond.
    pub fn reading(&self) -> String {
        self.now().to_zoned_datetime(self.zone.clone()).strftime("%Y-%m-%dT%H:%M:%S%.3f%:z").to_string()
    }
}
