//! An audience whose answers are made up as the nets are run.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use crate::base::effort;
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

    /// The exit that was really pressed at the end of `span`, if that is in the past.
    fn exit_at_end(&self, _site: Site, _span: Range<Time>) -> Option<usize> {
        None
    }
}

pub(super) struct Imagined<G> {
    pub guess: RefCell<G>,
    /// How many more places may be timed. It bounds the work for a huge scenario or a huge repeat.
    effort: Cell<usize>,
    memory: RefCell<Memory>,
}

/// What has been made up inside a step with `idle`, by the time at which it begins. Only there does the engine ask twice.
#[derive(Default)]
struct Memory {
    endings: HashMap<(WaitId, Time), Ending>,
    passes: HashMap<(NetId, Time), Arc<PassTimes>>,
}

impl<G: Guess> Imagined<G> {
    pub fn new(guess: G, effort: usize) -> Imagined<G> {
        Imagined { guess: RefCell::new(guess), effort: Cell::new(effort), memory: RefCell::default() }
    }

    /// When one more imagined lap ends, unless the effort is spent first.
    pub fn end(&mut self, program: &Program) -> Option<Time> {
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
        match ask.waiting.idle {
            _ if !self.spend(1) => UNANSWERED,
            Some(_) => *self.memory.borrow_mut().endings.entry((ask.id(), ask.begin)).or_insert_with(guess),
            None => guess(),
        }
    }

    fn pass_times(&self, program: &Program, net: NetId, start: Time) -> Arc<PassTimes> {
        if let Some(known) = self.memory.borrow().passes.get(&(net, start)) {
            return known.clone();
        }
        if !program.has_waits(net) || !self.spend(program.nets[net].net.places.len()) {
            return program.planned[net].clone();
        }
        let times = Arc::new(engine::sweep(program, self, net, start));
        if is_under_idle(program, net) {
            let passes = &mut self.memory.borrow_mut().passes;
            passes.insert((net, start), times.clone());
            if passes.len() > effort::REMEMBERED_PASSES {
                self.effort.set(0);
            }
        }
        times
    }

    fn leaves_at(&self, program: &Program, site @ (net, _): Site, span: Range<Time>) -> Time {
        let left_at = self.guess.borrow().left_at(site, span.clone());
        let at = left_at.unwrap_or_else(|| Inside { program, audience: self, site, span }.idles_at());
        if !is_under_idle(program, net) {
            self.memory.take();
        }
        at
    }

    fn exit_at_end(&self, _: &Program, site: Site, span: Range<Time>) -> Option<usize> {
        self.guess.borrow().exit_at_end(site, span)
    }

    /// Each pass has draws of its own. Once the effort is spent, the rest are crossed at once.
    fn steady_until(&self, start: Time) -> Time {
        if self.effort.get() > 0 { start } else { Time::NEVER }
    }
}

fn is_under_idle(program: &Program, net: NetId) -> bool {
    program.owners[net].is_some_and(|owner| program.outward(owner).any(|site| program.place(site).idles))
}
