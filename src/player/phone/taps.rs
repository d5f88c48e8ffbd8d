//! Lets each tap count once, and only while it is fresh.
//!
//! A network may deliver a request long after the phone gave up on it, and a browser may send one again. So a tap bears
//! a random id, and its time on the player's clock, which the page learns from each beat.

use std::sync::mpsc::{Receiver, SyncSender, sync_channel};

use jiff::Timestamp;

use crate::player::core::Command;
use crate::system::parallel::Waker;

/// A tap is fresh for this many milliseconds.
const FRESH: u64 = 1500;
/// No thumb makes more taps than this while one is fresh.
pub const MOST_FRESH: usize = 128;

pub struct Taps {
    /// The time and the id of each tap that has counted and is still fresh.
    counted: Vec<(i64, u32)>,
    to_the_show: SyncSender<Command>,
    waker: Waker,
}

/// The player's clock, in milliseconds. It is the wall clock, which also runs while the computer sleeps.
pub fn now() -> i64 {
    Timestamp::now().as_millisecond()
}

impl Taps {
    pub fn new(waker: Waker) -> (Taps, Receiver<Command>) {
        let (to_the_show, taken) = sync_channel(MOST_FRESH);
        (Taps { counted: Vec::new(), to_the_show, waker }, taken)
    }

    /// Gives nothing unless the tap counts, or has already counted.
    pub fn take(&mut self, button: &str, at: &str, id: &str) -> Option<()> {
        let command = match button {
            "next" => Command::Next,
            "previous" => Command::Previous,
            "blank" => Command::ToggleBlank,
            _ => return None,
        };
        self.count(command, (at.parse().ok()?, id.parse().ok()?), now())
    }

    fn count(&mut self, command: Command, tap: (i64, u32), now: i64) -> Option<()> {
        let is_fresh = |&(at, _): &(i64, u32)| at.abs_diff(now) <= FRESH;
        self.counted.retain(is_fresh);
        if self.counted.contains(&tap) {
            return Some(());
        }
        if !is_fresh(&tap) || self.counted.len() >= MOST_FRESH {
            return None;
        }
        self.to_the_show.try_send(command).ok()?;
        self.counted.push(tap);
        (self.waker)();
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;

    #[test]
    fn a_tap_counts_once_and_never_late() {
        let (mut taps, taken) = Taps::new(Arc::new(|| ()));
        for (tap, now, is_accepted, turns) in [
            ((5000, 1), 5020, true, 1),
            ((5000, 1), 6400, true, 0),
            ((5000, 2), 6400, true, 1),
            ((5000, 1), 6600, false, 0),
            ((5000, 3), 6600, false, 0),
            ((9000, 4), 6600, false, 0),
        ] {
            assert_eq!(taps.count(Command::Next, tap, now).is_some(), is_accepted, "{tap:?} at {now}");
            assert_eq!(taken.try_iter().count(), turns, "{tap:?} at {now}");
        }
        let flood =
            (0..1000).filter_map(|id| taps.count(Command::Next, (7000, id), 7000).and(taken.try_recv().ok()));
        assert_eq!(flood.count(), MOST_FRESH);
    }
}
