//! The viewer that a log describes: how each wait ends, and when a place is left.

use std::cell::Cell;
use std::ops::{ControlFlow, Range, RangeInclusive};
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
        let times = inside.span.start + Time::TICK..=idles_at.min(inside.span.end);
        inside.first_exit_in(times).map_or(idles_at, |(at, _)| at)
    }

    fn exit_at_end(&self, program: &Program, site: Site, span: Range<Time>) -> Option<usize> {
        let end = span.end.finite().filter(|&end| end > span.start)?;
        let (_, exit) = Inside { program, audience: self, site, span }.first_exit_in(end..=end)?;
        Some(exit)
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

    /// The time of the first press that an exit of the place takes, among those in `times`, and that exit's index.
    fn first_exit_in(&self, times: RangeInclusive<Time>) -> Option<(Time, usize)> {
        let place = Some(self.program.place(self.site)).filter(|place| place.has_exits())?;
        let own = WaitId { step: place.step, kind: WaitKind::Exit };
        let exit_of = |press: &Press| match press {
            Press::Made(response) => (response.wait == own).then_some(response.branch),
            Press::Replayed(at, input) => {
                input.exit(place.step, &place.exits).filter(|_| !self.takes(*at, input))
            }
            Press::Stray(_) => None,
        };
        self.audience.log().presses_in(times).iter().find_map(|press| Some((press.at(), exit_of(press)?)))
    }
}
