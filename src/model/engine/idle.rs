//! When a step goes idle: a wait in it has been open for so long with no input, and with nothing to defer it.
//!
//! That depends on what plays inside the step. What plays there does not depend on when the step is left, so a walk
//! through its inside can tell. The player, the plan and the forecast all ask here.

use std::cell::Cell;
use std::convert::Infallible;
use std::ops::{ControlFlow, Range};

use super::firing::Repeated;
use super::items::Found;
use super::walk::{Passes, Sought, Walk};
use super::{Audience, Deferral, Program, Site, Wait};
use crate::base::time::Time;
use crate::model::net::Medium;

/// What plays in a place that would last throughout `span`, if it were not left.
pub struct Inside<'a, A> {
    pub program: &'a Program,
    pub audience: &'a A,
    pub site: Site,
    pub span: Range<Time>,
}

impl<A: Audience> Inside<'_, A> {
    /// When the place goes idle, which may be never.
    pub fn idles_at(&self) -> Time {
        let (place, earliest) = (self.program.place(self.site), Cell::new(Time::NEVER));
        if !place.idles {
            return Time::NEVER;
        }
        let (bookmarks, start) = (self.audience.bookmarks(), self.span.start);
        let busy_until = bookmarks.and_then(|bookmarks| bookmarks.busy_until(self.site, start));
        let from = busy_until.map_or(start, |until| start.max(until - Time::TICK));
        let ControlFlow::Continue(()) = self.walk(Sought::Waits, Passes::Distinct, from, &earliest, |item| {
            if let Found::Wait(wait) = item
                && let Some(idle) = wait.idle.filter(|idle| idle.step == place.step)
                && let Some(at) = self.count_runs_out(&wait, idle.after, wait.end.min(earliest.get()))
            {
                earliest.set(at);
            }
            ControlFlow::<Infallible>::Continue(())
        });
        if let Some((bookmarks, until)) = bookmarks.zip(earliest.get().min(self.span.end).finite()) {
            bookmarks.set_busy_until(self.site, start, until);
        }
        earliest.get()
    }

    /// When a wait's count of `length` runs out, if that is before `limit`.
    fn count_runs_out(&self, wait: &Wait, length: Time, limit: Time) -> Option<Time> {
        let mut from = wait.begin;
        loop {
            let deadline = Some(self.audience.quiet_for(length, from)).filter(|&at| at < limit)?;
            from = self.deferred_until(wait.site, deadline - length, deadline);
            if from == deadline - length {
                return Some(deadline);
            }
        }
    }

    /// The last end of the deferrals of `wait` that have begun by `by`, or `from` if that is later.
    fn deferred_until(&self, wait: Site, from: Time, by: Time) -> Time {
        let (program, audience, mut until) = (self.program, self.audience, from);
        let ControlFlow::Continue(()) =
            self.walk(Sought::DeferralsOf(wait), Passes::FirstTwo, from, &Cell::new(by), |item| {
                if let Found::Token(token, active) = item
                    && let Some(deferral) = program.deferral(token.site(), wait)
                {
                    let place = program.place(token.site());
                    let end = active.end.min(match (deferral, &place.medium) {
                        (Deferral::For(length), _) => token.since + length,
                        (Deferral::Passes, &Medium::Net(net)) => {
                            let (repeated, count) = (Repeated::Net(net), place.repeat.count());
                            active.start
                                + repeated.pass_at(program, audience, active.start, count, active.end).end.at
                        }
                        _ => Time::NEVER,
                    });
                    if end > token.since {
                        until = until.max(end);
                    }
                }
                ControlFlow::<Infallible>::Continue(())
            });
        until
    }

    pub(super) fn walk<B>(
        &self,
        sought: Sought,
        passes: Passes,
        from: Time,
        to: &Cell<Time>,
        visit: impl FnMut(Found) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let Inside { program, audience, .. } = *self;
        Walk { program, audience, from, to, sought, passes, visit }.within(self.site, &self.span)
    }
}
