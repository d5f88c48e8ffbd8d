//! Players that keep in step share a clock and a log, not pictures.
//!
//! The leader plays as any player does, and gives out its `Course` whenever that changes. A follower works the show out
//! from the course for itself, and sends its input to the leader as a `Request`. So a timed cue needs no message at all.
//! A press does, and the leader dates it, and shows it, only when the news has had the time to reach every follower.

mod following;
mod leading;

use std::time::{Duration, Instant};

pub(super) use self::following::Following;
pub(super) use self::leading::Leading;
use super::Core;

impl Core {
    /// Whether the last change is still to be kept from the screen and from those who listen, until all players know of it.
    pub fn is_holding_back(&self) -> bool {
        self.held_back_until.is_some_and(|until| until > self.instant)
    }

    /// A run of changes does not make the wait longer, or the picture would stand still for as long as they came.
    fn hold_back(&mut self, length: Duration) {
        if !self.is_holding_back() {
            self.held_back_until = Some(self.instant + length);
        }
    }

    /// Lets the held clock run, now that the picture is there or nothing has changed it.
    pub(super) fn resume(&mut self, instant: Instant) {
        if self.leading.is_some() {
            self.resume_with_the_followers(instant);
        } else if !self.has_a_leader() {
            self.sound.start(&mut self.playhead, instant);
        }
    }
}
