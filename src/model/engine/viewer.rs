//! The viewer that a log describes: how each wait ends, and when a place is left.
//!
//! Whether a press reaches an exit, and whether a wait lasts long enough to go idle, depends on what plays inside the
//! place. That in turn does not depend on when the place is left, so a walk through its inside can tell.

use std::cell::Cell;
use std::convert::Infallible;
use std::ops::{ControlFlow, Range};

use super::history::History;
use super::items::Item;
use super::log::Press;
use super::walk::{Passes, Subject, Walk};
use super::{Ask, Audience, Ending, IdleCounts, Input, Moment, Program, Site, WaitId, WaitKind};
use crate::base::time::Time;
use crate::model::net::NetId;

impl Audience for &History {
    fn answer(&mut self, ask: &Ask) -> Ending {
        self.log().ending(ask)
    }

    fn pass(&mut self, program: &Program, net: NetId, start: Time) -> Moment {
        self.run(program, net, start).length
    }

    fn steady_until(&self, start: Time) -> Time {
        self.log().stretch_from(start).until
    }

    fn leaves_at(&mut self, program: &Program, site: Site, span: Range<Time>) -> Time {
        let inside = Inside { program, history: self, site, span };
        let idles_at = inside.idles_at();
        inside.exit_by(idles_at).unwrap_or(idles_at)
    }
}

/// What plays in a place during one playing of it.
pub(super) struct Inside<'a> {
    pub program: &'a Program,
    pub history: &'a History,
    pub site: Site,
    pub span: Range<Time>,
}

impl Inside<'_> {
    /// Whether a wait or an exit in the place, or its own wait, takes a press at `at`.
    pub fn takes(&self, at: Time, input: &Input) -> bool {
        let just_before = at - Time::TICK;
        let flow = self.walk(Passes::All, just_before, &Cell::new(just_before), |item| match item {
            Item::Wait(wait) | Item::Exit(wait)
                if at >= wait.open_from && wait.branch(self.program, input).is_some() =>
            {
                ControlFlow::Break(())
            }
            _ => ControlFlow::Continue(()),
        });
        flow.is_break()
    }

    fn idles_at(&self) -> Time {
        let (place, earliest) = (self.program.place(self.site), Cell::new(Time::NEVER));
        if place.idles {
            let mut counts = IdleCounts::default();
            let ControlFlow::Continue(()) = self.walk(Passes::Distinct, self.span.start, &earliest, |item| {
                if let Item::Wait(wait) = item
                    && let Some(idle) = wait.idle.filter(|idle| idle.step == place.step)
                {
                    let deferral = self.program.deferral(self.program.place(wait.site));
                    let from = counts.start(wait.id.step, wait.begin, deferral);
                    let at = self.history.log().quiet_for(idle.after, from);
                    if at < wait.end {
                        earliest.set(earliest.get().min(at));
                    }
                }
                ControlFlow::<Infallible>::Continue(())
            });
        }
        earliest.get()
    }

    /// The first press, no later than `by`, that the place's exit takes.
    fn exit_by(&self, by: Time) -> Option<Time> {
        let place = self.program.place(self.site);
        let exit = place.exit.as_ref()?;
        let is_taken = |press: &&Press| match press {
            Press::Made(response) => response.wait == WaitId { step: place.step, kind: WaitKind::Exit },
            Press::Replayed(at, input) => input.fits(place.step, exit) && !self.takes(*at, input),
            Press::Stray(_) => false,
        };
        let presses = self.history.log().presses_in(self.span.start + Time::TICK..=by.min(self.span.end));
        presses.iter().find(is_taken).map(Press::at)
    }

    fn walk<B>(
        &self,
        passes: Passes,
        from: Time,
        to: &Cell<Time>,
        visit: impl FnMut(Item) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let Inside { program, history, .. } = *self;
        Walk { program, history, from, to, subject: Subject::Waits, passes, visit }
            .within(self.site, &self.span)
    }
}
