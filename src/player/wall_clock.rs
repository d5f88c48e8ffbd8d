//! The date and the time of day, which `--now` may set apart from the machine's.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};

use crate::system::parallel::lock;

/// A change of the machine's time zone is noticed this soon. jiff by itself would take five minutes.
const ZONE_POLL: Duration = Duration::from_secs(2);

#[derive(Clone)]
pub struct WallClock {
    /// All copies of a clock share this, so a follower sets them all to its leader's.
    ahead: Arc<Mutex<SignedDuration>>,
    /// Without one, the clock reads in the machine's zone.
    pub named_zone: Option<TimeZone>,
    zone_read_at: Instant,
}

impl WallClock {
    pub fn set_to(now: Option<Timestamp>, named_zone: Option<TimeZone>) -> WallClock {
        let ahead = now.map_or(SignedDuration::ZERO, |now| now.duration_since(Timestamp::now()));
        WallClock { ahead: Arc::new(Mutex::new(ahead)), named_zone, zone_read_at: Instant::now() }
    }

    pub fn now(&self) -> Timestamp {
        let ahead = *lock(&self.ahead);
        Timestamp::now().checked_add(ahead).unwrap_or(Timestamp::MAX)
    }

    /// Sets the clock to `now`, unless it is near enough. The machine's own stays as it is.
    pub fn agree_with(&self, now: Timestamp) {
        const NEAR_ENOUGH: Duration = Duration::from_millis(30);
        if self.now().duration_since(now).unsigned_abs() > NEAR_ENOUGH {
            *lock(&self.ahead) = now.duration_since(Timestamp::now());
        }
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
