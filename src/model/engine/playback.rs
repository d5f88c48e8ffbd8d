//! The audience that a log describes.

use std::collections::HashMap;
use std::sync::Arc;

use super::firing::{Run, run};
use super::log::Log;
use super::{Ask, Audience, Ending, Moment, Program};
use crate::base::time::Time;
use crate::model::net::{NetId, PlaceId};

#[derive(Clone)]
pub(super) struct Playback {
    log: Log,
    /// The passes that something in the log falls into, by net and start. All others are the program's.
    disturbed: HashMap<(NetId, Time), Arc<Run>>,
    /// The number and start of a recent pass or asking, so that a kiosk's thousands of earlier ones are not gone through again.
    bookmarks: HashMap<Rounds, (u64, Time)>,
}

/// A place that plays in rounds, when they began, and whether they are those of its circuit.
type Rounds = (NetId, PlaceId, Time, bool);

impl Playback {
    pub fn new(log: Log) -> Playback {
        Playback { log, disturbed: HashMap::new(), bookmarks: HashMap::new() }
    }

    /// Edits the log in a way that affects nothing before `from`.
    pub fn change(&mut self, from: Time, edit: impl FnOnce(&mut Log)) {
        edit(&mut self.log);
        self.disturbed.retain(|&(_, start), run| start + run.length.at < from);
        self.bookmarks.retain(|_, &mut (_, begin)| begin < from);
    }

    pub fn bookmark(&self, rounds: Rounds, by: Time) -> Option<(u64, Time)> {
        self.bookmarks.get(&rounds).copied().filter(|&(_, begin)| begin <= by)
    }

    pub fn set_bookmark(&mut self, rounds: Rounds, index: u64, begin: Time) {
        const MOST: usize = 256;
        if index > 0 && self.log.has_presses() {
            if self.bookmarks.len() == MOST {
                self.bookmarks.clear();
            }
            self.bookmarks.insert(rounds, (index, begin));
        }
    }

    pub fn run(&mut self, program: &Program, net: NetId, start: Time) -> Arc<Run> {
        let (skipping, steady_until) = self.log.stretch(start);
        let usual = program.usual_run(net, skipping);
        if !program.has_waits(net) || steady_until == Time::NEVER || start + usual.length.at < steady_until {
            return usual.clone();
        }
        if let Some(known) = self.disturbed.get(&(net, start)) {
            return known.clone();
        }
        let fresh = Arc::new(run(program, self, net, start));
        self.disturbed.insert((net, start), fresh.clone());
        fresh
    }
}

impl Audience for Playback {
    fn answer(&mut self, ask: &Ask) -> Ending {
        self.log.ending(ask)
    }

    fn pass(&mut self, program: &Program, net: NetId, start: Time) -> Moment {
        self.run(program, net, start).length
    }

    fn steady_until(&self, start: Time) -> Time {
        self.log.stretch(start).1
    }
}
