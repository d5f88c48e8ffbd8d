//! The viewer that a log describes: how each wait ends, and when a place is left.

use std::cell::Cell;
use std::ops::{ControlFlow, Range};
use std::sync::Arc;

use super::bookmarks::Bookmarks;
use super::history::History;
use super::items::Found;
use super::log::Press;
use super::walk::{Passes, Sought};
use super::{Ask, Audience, Ending, Input, Inside, PassTimes, Program, Site, Wait, WaitId, WaitKind};
use crate::base::time::Time;
use crate::model::net::NetId;

impl Audience for History {
    fn answer(&self, ask: &Ask) -> Ending {
        self.log().ending(ask)
    }

    fn pass_times(&self, program: &Program, net: NetId, start: Time) -> Arc<PassTimes> {
        self.shared_times(program, net, start)
    }

    fn leaves_at(&self, program: &Program, site: Site, span: Range<Time>) -> Time {
        let inside = Inside { program, audience: self, site, span };
        let idles_at = inside.idles_at();
        inside.exit_by(idles_at).unwrap_or(idles_at)
    }

    fn next_entry(&self, start: Time) -> Time {
        self.log().stretch_from(start).until
    }

    fn quiet_for(&self, length: Time, from: Time) -> Time {
        self.log().quiet_for(length, from)
    }

    fn bookmarks(&self) -> Option<&Bookmarks> {
        self.log().has_presses().then_some(&self.bookmarks)
    }
}

impl Inside<'_, History> {
    /// Whether a wait or an exit in the place, or its own wait, takes a press at `at`.
    pub(super) fn takes(&self, at: Time, input: &Input) -> bool {
        let just_before = at - Time::TICK;
        let takes_it = |wait: Wait| at >= wait.open_from && wait.branch(self.program, input).is_some();
        let to = Cell::new(just_before);
        let flow = self.walk(Sought::Waits, Passes::All, just_before, &to, |item| match item {
            Found::Wait(wait) | Found::Exit(wait) if takes_it(wait) => ControlFlow::Break(()),
            _ => ControlFlow::Continue(()),
        });
        flow.is_break()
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
        let presses = self.audience.log().presses_in(self.span.start + Time::TICK..=by.min(self.span.end));
        presses.iter().find(is_taken).map(Press::at)
    }
}
