//! The audience that a log describes, with the passes that have been timed from it.

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::Arc;

use super::Program;
use super::bookmarks::Bookmarks;
use super::firing::sweep;
use super::log::PressLog;
use super::pass_times::PassTimes;
use crate::base::time::Time;
use crate::model::net::NetId;

/// Everything but the log only saves work, so it is filled in as questions are asked.
#[derive(Clone, Default)]
pub(super) struct History {
    log: PressLog,
    /// The passes that something in the log falls into, by net and start. All others are the program's.
    disturbed: RefCell<HashMap<(NetId, Time), Arc<PassTimes>>>,
    pub bookmarks: Bookmarks,
}

impl History {
    pub fn new(log: PressLog) -> History {
        History { log, ..History::default() }
    }

    pub fn log(&self) -> &PressLog {
        &self.log
    }

    /// Edits the log in a way that affects nothing before `from`.
    pub fn change(&mut self, from: Time, edit: impl FnOnce(&mut PressLog)) {
        edit(&mut self.log);
        self.disturbed.get_mut().retain(|&(_, start), times| start + times.length.at < from);
        self.bookmarks.forget_from(from);
    }

    pub fn shared_times(&self, program: &Program, net: NetId, start: Time) -> Arc<PassTimes> {
        let stretch = self.log.stretch_from(start);
        let usual = if stretch.is_skipped { &program.planned[net] } else { &program.unattended[net] };
        let fits_in_the_stretch = stretch.until == Time::NEVER || start + usual.length.at < stretch.until;
        if fits_in_the_stretch || !program.has_waits(net) {
            return usual.clone();
        }
        if let Some(known) = self.disturbed.borrow().get(&(net, start)) {
            return known.clone();
        }
        let fresh = Arc::new(sweep(program, self, net, start));
        self.disturbed.borrow_mut().insert((net, start), fresh.clone());
        fresh
    }
}
