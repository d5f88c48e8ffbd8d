//! The leader's clock, as GStreamer's network clock protocol carries it: 16 bytes by UDP, which are the asker's time and
//! the leader's, in nanoseconds and big-endian.

mod estimate;
mod server;

use std::time::{Instant, SystemTime};

pub use self::estimate::Estimate;
pub use self::server::serve;

pub const PACKET: usize = 16;

/// It starts at the time since 1970, so that a client sees it run on across a restart, and is then never set.
#[derive(Clone, Copy)]
pub struct LeadersClock {
    started: Instant,
    at_the_start: u64,
}

impl LeadersClock {
    pub fn start() -> LeadersClock {
        let since_1970 = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        LeadersClock { started: Instant::now(), at_the_start: since_1970.as_nanos() as u64 }
    }

    pub fn at(self, instant: Instant) -> u64 {
        self.at_the_start + instant.saturating_duration_since(self.started).as_nanos() as u64
    }
}

pub fn packet(askers: u64, leaders: u64) -> [u8; PACKET] {
    (u128::from(askers) << 64 | u128::from(leaders)).to_be_bytes()
}

/// The asker's time and the leader's, if these bytes are a packet.
pub fn times_in(bytes: &[u8]) -> Option<(u64, u64)> {
    let both = u128::from_be_bytes(bytes.try_into().ok()?);
    Some(((both >> 64) as u64, both as u64))
}
