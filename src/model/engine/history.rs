//! The audience that a log describes, with the runs that have been worked out from it.

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::Arc;

use super::Program;
use super::firing::run;
use super::log::Log;
use super::program::Run;
use crate::base::time::Time;
use crate::model::net::{NetId, PlaceId};

/// Everything but the log only saves work, so it is filled in as questions are asked.
#[derive(Clone, Default)]
pub(super) struct History {
    log: Log,
    /// The passes that something in the log falls into, by net and start. All others are the program's.
    disturbed: RefCell<HashMap<(NetId, Time), Arc<Run>>>,
    bookmarks: RefCell<HashMap<Rounds, Bookmark>>,
}

/// The passes or askings of one visit of a token to a place.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Rounds {
    pub net: NetId,
    pub place: PlaceId,
    pub start: Time,
    /// They are the rounds of the place's circuit, and not its own.
    pub of_circuit: bool,
}

/// A recent pass or asking, so that a kiosk's thousands of earlier ones are not gone through again.
#[derive(Clone, Copy)]
pub(super) struct Bookmark {
    pub index: u64,
    pub begin: Time,
}

impl History {
    pub fn new(log: Log) -> History {
        History { log, ..History::default() }
    }

    pub fn log(&self) -> &Log {
        &self.log
    }

    /// Edits the log in a way that affects nothing before `from`.
    pub fn change(&mut self, from: Time, edit: impl FnOnce(&mut Log)) {
        edit(&mut self.log);
        self.disturbed.get_mut().retain(|&(_, start), run| start + run.length.at < from);
        self.bookmarks.get_mut().retain(|_, bookmark| bookmark.begin < from);
    }

    /// A round that begins no later than `by`; the first, if no later one is known.
    pub fn bookmark(&self, rounds: Rounds, by: Time) -> Bookmark {
        let known = self.bookmarks.borrow().get(&rounds).copied();
        known.filter(|bookmark| bookmark.begin <= by).unwrap_or(Bookmark { index: 0, begin: rounds.start })
    }

    pub fn set_bookmark(&self, rounds: Rounds, bookmark: Bookmark) {
        const MOST: usize = 256;
        if bookmark.index > 0 && self.log.has_presses() {
            let mut bookmarks = self.bookmarks.borrow_mut();
            if bookmarks.len() == MOST {
                bookmarks.clear();
            }
            bookmarks.insert(rounds, bookmark);
        }
    }

    pub fn run(&self, program: &Program, net: NetId, start: Time) -> Arc<Run> {
        let stretch = self.log.stretch_from(start);
        let usual = if stretch.is_skipped { &program.planned[net] } else { &program.unattended[net] };
        let fits_in_the_stretch = stretch.until == Time::NEVER || start + usual.length.at < stretch.until;
        if fits_in_the_stretch || !program.has_waits(net) {
            return usual.clone();
        }
        if let Some(known) = self.disturbed.borrow().get(&(net, start)) {
            return known.clone();
        }
        let fresh = Arc::new(run(program, &mut &*self, net, start));
        self.disturbed.borrow_mut().insert((net, start), fresh.clone());
        fresh
    }
}
