//! Has the core play the entry of a schedule whose turn it is, and knows which comes next.

use std::sync::Arc;
use std::time::Duration;

use jiff::Timestamp;

use super::Core;
use crate::show::{Lineup, Playthrough, Variants};

/// So many seconds before its turn an entry's folders are read, and its first picture is made.
const NOTICE: i64 = 5;
/// The wall clock may be set at any time, so it is read at least this often.
const GLANCE: Duration = Duration::from_millis(500);

pub struct Timetable {
    lineup: Lineup,
    /// The first lap of the entry that is about to take over.
    coming: Option<Playthrough>,
    coming_at: Option<Timestamp>,
    /// The lineup is of an edit that came while the core had a leader, and so may not be the one that the core plays.
    is_edit_waiting: bool,
}

impl Timetable {
    pub fn new(lineup: Lineup) -> Timetable {
        Timetable { lineup, coming: None, coming_at: None, is_edit_waiting: false }
    }

    pub fn coming(&self) -> Option<&Playthrough> {
        self.coming.as_ref()
    }

    /// When the coming entry takes over, which may be on the next day.
    pub fn coming_at(&self) -> Option<Timestamp> {
        self.coming_at
    }

    /// Takes the coming entry, with its folders read again.
    pub fn renew(&mut self, variants: &Variants) {
        self.lineup.renew(variants);
    }

    /// Tells how soon it is to be called again, if ever.
    pub fn follow(&mut self, core: &mut Core, wall: Timestamp) -> Option<Duration> {
        // An edit may also come just as a follower joins its leader in the version before.
        self.is_edit_waiting |= !self.lineup.has_a_place_for(core.variants());
        if self.is_edit_waiting && !core.has_a_leader() {
            self.handle_reload(core, self.lineup.clone(), wall);
        }
        self.lineup.schedule()?;
        if !self.is_edit_waiting {
            self.lineup.renew(core.variants());
            self.lineup.choose(core.combination_for_a_lap(core.variants()));
        }
        let due = self.lineup.at(wall);
        if due.entry() != core.playhead().show().entry() {
            core.handle_entry(&self.lineup.variants_at(wall));
        }
        let mut seconds =
            (1..=NOTICE).filter_map(|ahead| Timestamp::from_second(wall.as_second() + ahead).ok());
        let change = seconds.find(|&second| self.lineup.at(second).entry() != due.entry());
        self.coming_at = change;
        let coming = change.map(|second| self.lineup.at(second));
        self.coming.take_if(|lap| coming.is_none_or(|show| !Arc::ptr_eq(show, lap.show())));
        if self.coming.is_none() {
            self.coming = coming.map(|show| Playthrough::new(show, &[]));
        }
        Some(change.map_or(GLANCE, |second| second.duration_since(wall).unsigned_abs().min(GLANCE)))
    }

    /// Takes an edited scenario. The place is kept, unless it is now another entry's turn.
    pub fn handle_reload(&mut self, core: &mut Core, mut lineup: Lineup, wall: Timestamp) {
        lineup.choose(core.combination_for_a_lap(&lineup.variants_at(wall)));
        let (old, new) = (core.playhead().show(), lineup.at(wall));
        let is_the_same = match (old.script.entry_id(), new.script.entry_id()) {
            (None, None) => old.entry() == new.entry(),
            (old, new) => old == new,
        };
        if !is_the_same {
            core.handle_entry(&lineup.variants_at(wall));
        }
        core.handle_reload(Ok(lineup.variants_at(wall)));
        *self = Timetable { is_edit_waiting: core.has_a_leader(), ..Timetable::new(lineup) };
    }
}
