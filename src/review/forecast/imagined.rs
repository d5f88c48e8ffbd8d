//! An audience whose answers are made up as the nets are run.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use crate::base::time::Time;
use crate::model::engine::{self, Ask, Audience, Cause, Ending, Inside, PassTimes, Program, Site, WaitId};
use crate::model::net::NetId;

pub(super) const UNANSWERED: Ending = Ending { after: Time::NEVER, branch: 0, by: Cause::Timeout };

/// Makes up how waits end.
pub(super) trait Guess {
    fn ending(&mut self, ask: &Ask) -> Ending;

    /// When the place was really left, if that is in the past.
    fn left_at(&self, _site: Site, _span: Range<Time>) -> Option<Time> {
        None
    }
}

pub(super) struct Imagined<G> {
    pub guess: RefCell<G>,
    /// How many more places may be timed. It bounds the work for a huge scenario or a huge repeat.
    effort: Cell<usize>,
    /// Only `idle` makes the engine ask twice, so a show without it needs no memory.
    memory: Option<RefCell<Memory>>,
}

/// What has been made up in one imagined lap, by the time at which it begins.
#[derive(Default)]
struct Memory {
    endings: HashMap<(WaitId, Time), Ending>,
    runs: HashMap<(NetId, Time), Arc<PassTimes>>,
}

impl<G: Guess> Imagined<G> {
    pub fn new(program: &Program, guess: G, effort: usize) -> Imagined<G> {
        let memory = program.has_idle().then(RefCell::default);
        Imagined { guess: RefCell::new(guess), effort: Cell::new(effort), memory }
    }

    /// When one more imagined lap ends, unless the effort is spent first.
    pub fn end(&mut self, program: &Program) -> Option<Time> {
        self.memory.iter().for_each(|memory| drop(memory.take()));
        let end = self.pass_times(program, program.root(), Time::ZERO).length.at;
        (self.effort.get() > 0).then_some(end)
    }

    /// Tells whether any effort is left.
    fn spend(&self, effort: usize) -> bool {
        self.effort.set(self.effort.get().saturating_sub(effort));
        self.effort.get() > 0
    }
}

impl<G: Guess> Audience for Imagined<G> {
    fn answer(&self, ask: &Ask) -> Ending {
        let guess = || self.guess.borrow_mut().ending(ask);
        match &self.memory {
            _ if !self.spend(1) => UNANSWERED,
            Some(memory) => *memory.borrow_mut().endings.entry((ask.id(), ask.begin)).or_insert_with(guess),
            None => guess(),
        }
    }

    fn pass_times(&self, program: &Program, net: NetId, start: Time) -> Arc<PassTimes> {
        let memory = self.memory.as_ref();
        if let Some(known) = memory.and_then(|memory| memory.borrow().runs.get(&(net, start)).cloned()) {
            return known;
        }
        if !program.has_waits(net) || !self.spend(program.nets[net].net.places.len()) {
            return program.planned[net].clone();
        }
        let run = Arc::new(engine::sweep(program, self, net, start));
        if let Some(memory) = memory {
            memory.borrow_mut().runs.insert((net, start), run.clone());
        }
        run
    }

    fn leaves_at(&self, program: &Program, site: Site, span: Range<Time>) -> Time {
        let left_at = self.guess.borrow().left_at(site, span.clone());
        left_at.unwrap_or_else(|| Inside { program, audience: self, site, span }.idles_at())
    }

    /// Each pass has draws of its own. Once the effort is spent, the rest are crossed at once.
    fn steady_until(&self, start: Time) -> Time {
        if self.effort.get() > 0 { start } else { Time::NEVER }
    }
}
