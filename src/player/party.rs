//! What a session asks of everything outside the player that steers the show or follows it.

use std::time::Instant;

use super::Unplayable;
use super::core::{Core, Event};
use super::wall_clock::WallClock;
use crate::review::rehearsal::Recorder;
use crate::show::Lineup;

/// Each tick calls `serve`, then `observe` once the picture is made, and asks `wake_at` before it sleeps. All run on the
/// window's thread, so none may wait. A party with a thread of its own asks for a tick through the session's waker.
pub trait Party {
    /// Gives the core all the input that has come since the last tick.
    fn serve(&mut self, _core: &mut Core) {}

    fn hear(&mut self, _news: &News) {}

    fn observe(&mut self, _core: &Core) {}

    fn wake_at(&self, _core: &Core, _instant: Instant) -> Option<Instant> {
        None
    }

    /// Why the party has made the core quit, if it has because it could not go on.
    fn failure(&self) -> Option<Unplayable> {
        None
    }

    /// The show is over, and the last news has been heard.
    fn close(self: Box<Self>, _core: &Core) {}
}

pub enum News<'a> {
    Event(&'a Event),
    /// The show goes on in spite of a fault, which may lie in a step with this id and in this file.
    Fault {
        id: Option<String>,
        file: Option<String>,
        message: &'a str,
    },
    FramesDropped(u64),
    /// An edit may have named another time zone.
    ClockSet(&'a WallClock),
    Edited(&'a Lineup),
}

impl Party for Recorder {
    fn hear(&mut self, news: &News) {
        if let News::Event(Event::Rehearsed(run)) = news {
            self.record(run);
        }
    }
}
