//! Works out when each transition fires, as media complete and the viewer answers.
//!
//! The engine has no clock, thread or file, and moves no tokens. Its state is a function of the nets, the
//! log and the time, so asking about any time is a seek: nothing is replayed.

mod ask;
mod audience;
mod bookmarks;
mod deferral;
mod ends;
mod firing;
mod history;
mod idle;
mod index;
mod input;
mod items;
mod log;
mod pass_times;
mod prepare;
mod program;
mod rounds;
mod snapshot;
mod stays;
mod stops;
#[cfg(test)]
pub mod tests;
mod viewer;
mod walk;

use std::cell::Cell;
use std::convert::Infallible;
use std::ops::{ControlFlow, Range, RangeInclusive};
use std::sync::Arc;

pub use super::moment::Moment;
pub use ask::{Ask, Cause, Ending, Site, WaitId, WaitKind};
pub use audience::Audience;
pub use ends::{EndedBy, StepEnd};
pub use firing::sweep;
pub use idle::Inside;
pub use input::{Input, Target};
pub use items::{Crossfading, Playing, Token, Wait};
pub use log::{Deed, Response};
pub use pass_times::PassTimes;
pub use program::{Deferral, Program};
pub use snapshot::{Marking, Snapshot};
pub use stops::Stops;

use self::history::History;
use self::items::Found;
use self::log::{Press, PressLog};
use self::walk::{Passes, Sought, Walk};
use crate::base::effort::Limited;
use crate::base::time::Time;
use crate::model::net::{StepId, TransitionId};

/// No listing is longer than this. A listing is in no set order, and stops once it has looked at `effort` things.
const MOST_LISTED: usize = 1_000_000;

#[derive(Clone)]
pub struct Engine {
    program: Arc<Program>,
    history: History,
}

impl Engine {
    /// An engine with an empty log, so that waits end only at their timeouts.
    pub fn new(program: Arc<Program>) -> Engine {
        Engine { program, history: History::default() }
    }

    /// This engine's log, for a program whose nets are equal to its own.
    pub fn moved_to(&self, program: Arc<Program>) -> Engine {
        Engine { program, history: self.history.clone() }
    }

    /// Records a press that outlasts seeks, as `--input` gives it.
    pub fn replay(&mut self, at: Time, input: Input) {
        self.history.change(at, |log| log.add(Press::Replayed(at, input)));
    }

    pub fn record(&mut self, response: Response) {
        self.history.change(response.at, |log| log.add(Press::Made(response)));
    }

    /// Records that somebody is there, if anything in the show can go idle. Tells whether it did.
    pub fn record_stray(&mut self, at: Time) -> bool {
        let Some(idle) = self.program.contents[self.program.root()].idle else { return false };
        // Half leaves room for a change of settings, after which the same presses may lie further apart.
        self.history.change(at, |log| log.add_stray(at, idle.scaled(0.5)));
        true
    }

    /// Forward, the waits on the way end as planned. Backward, what happened after `to` is forgotten.
    pub fn seek(&mut self, from: Time, to: Time) {
        if !self.program.has_waits(self.program.root()) {
            return;
        }
        if to > from {
            self.history.change(from, |log| log.skip(from, to));
        } else if to < from {
            self.history.change(to, |log| log.rewind(to));
        }
    }

    /// How a press at `at` would end each wait that it reaches. An exit takes it only if nothing inside does.
    pub fn responses_to(&self, at: Time, input: &Input) -> Vec<Response> {
        let mut responses = Vec::new();
        let just_before = at - Time::TICK;
        self.visit_all(Sought::Waits, Passes::All, just_before..=just_before, |item| {
            if let Found::Wait(wait) | Found::Exit(wait) = item
                && at >= wait.open_from
                && let Some(branch) = wait.branch(&self.program, input)
                && !(wait.id.kind == WaitKind::Exit && self.inside(&wait).takes(at, input))
            {
                responses.push(Response { wait: wait.id, begin: wait.begin, at, branch });
            }
        });
        responses
    }

    /// Whether `input` is of a kind that ends `wait`, once that is past its `at_least`.
    pub fn takes(&self, wait: &Wait, input: &Input) -> bool {
        wait.branch(&self.program, input).is_some()
    }

    /// How a playing of a wait ends, if nobody presses anything more.
    pub fn ending(&self, ask: &Ask) -> Ending {
        self.history.log().ending(ask)
    }

    /// When a place that would play throughout `span` is left, if nobody presses anything more.
    pub fn leaves_at(&self, site: Site, span: Range<Time>) -> Time {
        self.history.leaves_at(&self.program, site, span)
    }

    /// The index of the exit that is pressed at the end of `span`, given that the place plays for just that long.
    pub fn exit_at_end(&self, site: Site, span: Range<Time>) -> Option<usize> {
        self.history.exit_at_end(&self.program, site, span)
    }

    /// The presses that the viewer has made, in order.
    pub fn responses(&self) -> impl Iterator<Item = Response> {
        self.history.log().responses()
    }

    /// The presses in `span` that were given ahead of time.
    pub fn replayed_in(&self, span: RangeInclusive<Time>) -> impl Iterator<Item = &Input> {
        self.history.log().presses_in(span).iter().filter_map(|press| match press {
            Press::Replayed(_, input) => Some(input),
            Press::Made(_) | Press::Stray(_) => None,
        })
    }

    /// The waits and exits that presses have reached in `span`, in order. The presses that were replayed count too.
    pub fn responses_in(&self, span: RangeInclusive<Time>) -> impl Iterator<Item = Response> {
        self.history.log().presses_in(span).iter().flat_map(|press| self.responses_of(press))
    }

    /// What the viewer has done up to `time`, in order. The presses that were replayed count too.
    pub fn deeds_until(&self, time: Time) -> Vec<Deed> {
        let log = self.history.log();
        let presses = log.presses_in(Time::ZERO..=time).iter();
        let presses = presses.map(|press| Deed::Press(press.at(), self.responses_of(press)));
        let skips = log
            .skipped()
            .filter(|span| span.start <= time)
            .map(|span| Deed::Seek(span.start..span.end.min(time)));
        let mut deeds = Vec::from_iter(presses.chain(skips));
        deeds.sort_by_key(|deed| match deed {
            Deed::Press(at, _) => *at,
            Deed::Seek(span) => span.start,
        });
        deeds
    }

    /// This engine with the deeds of another in place of its own, and the time from which that changes anything. There is
    /// none if they are its own.
    pub fn with_deeds(&self, deeds: &[Deed]) -> Option<(Engine, Time)> {
        let theirs = PressLog::of(deeds);
        let from = self.history.log().first_difference(&theirs)?;
        let mut engine = self.clone();
        engine.history.change(from, |log| *log = theirs);
        Some((engine, from))
    }

    /// Unlike a seek, this also forgets the presses that were to be replayed.
    pub fn forget_presses_after(&mut self, time: Time) {
        self.history.change(time, |log| log.forget_presses_after(time));
    }

    /// When the token reaches End if nobody presses anything more. That is never, if a wait has no timeout.
    pub fn end(&self) -> Time {
        self.history.pass_times(&self.program, self.program.root(), Time::ZERO).length.at
    }

    /// When each of these transitions of the outermost net fires.
    pub fn firing_times(&self, transitions: &[TransitionId]) -> Vec<Time> {
        let times = self.history.pass_times(&self.program, self.program.root(), Time::ZERO);
        transitions.iter().map(|&transition| times.fired[transition].at).collect()
    }

    pub fn snapshot(&self, at: Time) -> Snapshot {
        self.snapshot_of(Sought::Activity, at)
    }

    /// A quicker snapshot, for its pictures alone. It may miss waits and the next change.
    pub fn glimpse(&self, at: Time) -> Snapshot {
        self.snapshot_of(Sought::Pictures, at)
    }

    fn snapshot_of(&self, sought: Sought, at: Time) -> Snapshot {
        let mut snapshot = Snapshot { at, next_change: Time::NEVER, ..Snapshot::default() };
        self.visit_all(sought, Passes::All, at..=at, |item| snapshot.add(item));
        snapshot.playing.sort_by_key(|playing| playing.step);
        snapshot
    }

    pub fn marking(&self, at: Time) -> Marking {
        let mut tokens = Vec::new();
        self.visit_all(Sought::Tokens, Passes::All, at..=at, |item| match item {
            Found::Token(token, _) if token.until > at => tokens.push(token),
            _ => {}
        });
        Marking { tokens }
    }

    /// The playings of single steps that touch `span` and pass the test.
    pub fn playings(
        &self,
        span: RangeInclusive<Time>,
        effort: usize,
        is_wanted: impl Fn(&Playing) -> bool,
    ) -> Limited<Playing> {
        self.list(Sought::Activity, Passes::All, span, effort, |item| match item {
            Found::Playing(playing) if playing.is_single && is_wanted(&playing) => Some(playing),
            _ => None,
        })
    }

    /// The playings of sounds and videos that touch `span`.
    pub fn clips(&self, span: RangeInclusive<Time>, effort: usize) -> Limited<Playing> {
        self.list(Sought::Sound, Passes::All, span, effort, |item| match item {
            Found::Playing(playing) if playing.is_single => Some(playing),
            _ => None,
        })
    }

    /// The playings of waits that touch `span`.
    pub fn waits(&self, span: RangeInclusive<Time>, effort: usize) -> Limited<Wait> {
        self.list(Sought::Waits, Passes::All, span, effort, |item| match item {
            Found::Wait(wait) => Some(wait),
            _ => None,
        })
    }

    /// When the places that pass the test play, as far as that touches `span`. None of the spans is empty.
    pub fn spans(
        &self,
        span: RangeInclusive<Time>,
        effort: usize,
        is_wanted: impl Fn(Site) -> bool,
    ) -> Limited<(Site, Range<Time>)> {
        self.list(Sought::Activity, Passes::All, span, effort, |item| match item {
            Found::Token(token, active) if !active.is_empty() && is_wanted(token.site()) => {
                Some((token.site(), active))
            }
            _ => None,
        })
    }

    /// The playings that touch `span` of the steps that have `send`. A group comes just before all that plays in it, and
    /// passes come in their order.
    pub fn senders(&self, span: RangeInclusive<Time>, effort: usize) -> Limited<(StepId, Range<Time>)> {
        self.list(Sought::Senders, Passes::All, span, effort, |item| match item {
            Found::Sender(step, span) => Some((step, span)),
            _ => None,
        })
    }

    /// Every playing, those of groups too, but of each repeat only the first pass and the last.
    pub fn outline(&self, effort: usize) -> Limited<Playing> {
        let span = Time::ZERO..=Time::NEVER;
        self.list(Sought::Activity, Passes::FirstAndLast, span, effort, |item| match item {
            Found::Playing(playing) => Some(playing),
            _ => None,
        })
    }

    fn responses_of(&self, press: &Press) -> Vec<Response> {
        match press {
            Press::Made(response) => vec![*response],
            Press::Replayed(at, input) => self.responses_to(*at, input),
            Press::Stray(_) => Vec::new(),
        }
    }

    fn inside(&self, exit: &Wait) -> Inside<'_, History> {
        let span = exit.begin..exit.end;
        Inside { program: &self.program, audience: &self.history, site: exit.site, span }
    }

    fn list<T>(
        &self,
        sought: Sought,
        passes: Passes,
        span: RangeInclusive<Time>,
        mut effort: usize,
        mut pick: impl FnMut(Found) -> Option<T>,
    ) -> Limited<T> {
        let mut items = Vec::new();
        let flow = self.walk(sought, passes, *span.start(), &Cell::new(*span.end()), |item| {
            if effort == 0 || items.len() > MOST_LISTED {
                return ControlFlow::Break(());
            }
            effort -= 1;
            items.extend(pick(item));
            ControlFlow::Continue(())
        });
        let is_complete = flow.is_continue() && items.len() <= MOST_LISTED;
        Limited::new(items, is_complete)
    }

    fn visit_all(
        &self,
        sought: Sought,
        passes: Passes,
        span: RangeInclusive<Time>,
        mut visit: impl FnMut(Found),
    ) {
        let ControlFlow::Continue(()) =
            self.walk(sought, passes, *span.start(), &Cell::new(*span.end()), |item| {
                visit(item);
                ControlFlow::<Infallible>::Continue(())
            });
    }

    fn walk<B>(
        &self,
        sought: Sought,
        passes: Passes,
        from: Time,
        to: &Cell<Time>,
        visit: impl FnMut(Found) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        Walk { program: &self.program, audience: &self.history, from, to, sought, passes, visit }.root()
    }
}
