//! What will be shown soon, so that it can be made ready.

use std::ops::Range;
use std::sync::Arc;

use super::FrameRequest;
use super::arrange::{Viewpoint, arrange};
use super::display::{Drawable, Visual};
use super::placement::Placement;
use crate::base::effort;
use crate::base::time::Time;
use crate::language::scenario::Body;
use crate::model::engine::{Input, Playing, Wait, WaitKind};
use crate::show::Playthrough;

const AHEAD: Time = Time::millis(1200);
/// What follows a press is less likely to be wanted, so less of it is made ready.
const AHEAD_OF_A_PRESS: Time = Time::millis(300);
/// What starts so soon after a change is wanted together with it.
const CLOSE_BEHIND: Time = Time::millis(300);
const MOST_BRANCHES: usize = 16;
const MOST_MOMENTS: usize = 8;
const MOST_ITEMS: usize = 256;

pub(super) struct Foresight {
    /// The most urgent come first.
    pub items: Vec<Drawable>,
    /// These come after those, and will be seen in good time from a later cue.
    pub distant: Vec<Drawable>,
    /// The span of time in which nothing else comes into sight.
    pub holds_for: Range<Time>,
}

struct Lookahead<'a> {
    placement: Placement<'a>,
    present: FrameRequest<'a>,
    rate: f64,
    items: Vec<Drawable>,
    first_distant: Option<usize>,
}

/// Running forward, that is what follows the next change, and each press that could come first.
pub(super) fn foresee(placement: Placement, request: &FrameRequest) -> Foresight {
    let FrameRequest { lap, next_lap, snapshot, viewpoint: Viewpoint { rate, .. }, .. } = *request;
    let now = snapshot.at;
    let ahead = AHEAD.scaled(rate.abs().max(1.0));
    let mut lookahead = Lookahead {
        placement,
        present: *request,
        rate: if rate == 0.0 { 1.0 } else { rate },
        items: Vec::new(),
        first_distant: None,
    };
    if rate < 0.0 {
        let mut earlier = lookahead.seen_in(lap, now - ahead..now, |playing| playing.shown_until <= now);
        earlier.sort_by_key(|playing| std::cmp::Reverse(playing.shown_until));
        for playing in earlier {
            lookahead.look_at(lap, playing.shown_until - Time::TICK);
        }
        return lookahead.holding_for(now - ahead.scaled(0.5)..now + Time::TICK);
    }
    let mut lap_may_end = lap.end().finite().is_some_and(|end| end <= snapshot.next_change + ahead);
    for wait in snapshot.waits.iter().chain(&snapshot.exits).take(MOST_BRANCHES) {
        let at = wait.open_from.max(now + Time::TICK);
        for input in presses(lap, wait).iter().take(MOST_BRANCHES) {
            let mut pressed = lap.clone();
            if pressed.press(at, input) {
                lookahead.look_from(&pressed, at, AHEAD_OF_A_PRESS);
                lap_may_end |= pressed.end() <= at + ahead;
            }
        }
    }
    if let Some(next) = snapshot.next_change.finite() {
        lookahead.look_from(lap, next, ahead);
    }
    let follows = |next_lap: &&Playthrough| lap_may_end && Arc::ptr_eq(next_lap.show(), lap.show());
    if let Some(next_lap) = next_lap.filter(follows) {
        lookahead.look_from(next_lap, Time::ZERO, Time::ZERO);
    }
    lookahead.holding_for(now..snapshot.next_change)
}

/// Each press that would end `wait`.
fn presses(lap: &Playthrough, wait: &Wait) -> Vec<Input> {
    let (script, step) = (&lap.show().script, wait.id.step);
    match wait.id.kind {
        WaitKind::Until => Vec::from_iter(script.steps[step].until().map(Input::ending)),
        WaitKind::Question => script.options_on_offer(step).map(Input::Pick).collect(),
        WaitKind::Exit => script.exits_of(step).map(Input::Pick).collect(),
    }
}

impl Lookahead<'_> {
    fn holding_for(mut self, holds_for: Range<Time>) -> Foresight {
        let distant = self.items.split_off(self.first_distant.unwrap_or(self.items.len()));
        Foresight { items: self.items, distant, holds_for }
    }

    fn look_from(&mut self, lap: &Playthrough, from: Time, length: Time) {
        let later = self.seen_in(lap, from..from + length, |playing| playing.start > from);
        let mut moments: Vec<Time> = later.iter().map(|playing| playing.start).chain([from]).collect();
        moments.sort();
        moments.dedup();
        for at in moments.into_iter().take(MOST_MOMENTS) {
            if at > from + CLOSE_BEHIND.scaled(self.rate.max(1.0)) {
                self.first_distant.get_or_insert(self.items.len());
            }
            self.look_at(lap, at);
        }
    }

    fn look_at(&mut self, lap: &Playthrough, at: Time) {
        let (snapshot, viewpoint) = (lap.engine().glimpse(at), Viewpoint::at_rate(self.rate));
        let ahead = (at - self.present.snapshot.at).max(Time::ZERO).to_duration();
        let wall = self.present.wall.and_then(|wall| wall.checked_add(ahead).ok());
        let list = arrange(
            self.placement,
            &FrameRequest { lap, snapshot: &snapshot, viewpoint, wall, ..self.present },
        )
        .list;
        let needs_making = |item: &&Drawable| match &item.source {
            Visual::Fill(_) | Visual::Rounded { .. } => false,
            Visual::Blurred(sharp) => matches!(sharp.source, Visual::Image(_)),
            Visual::Text(_) | Visual::Running(_) | Visual::Image(_) => true,
            Visual::Moving(moving) => self.rate < 0.0 || moving.start == at,
        };
        let room = MOST_ITEMS.saturating_sub(self.items.len());
        self.items.extend(list.leaves().into_iter().filter(needs_making).take(room).cloned());
    }

    /// Some of the steps in `span` that may have a picture.
    fn seen_in(&self, lap: &Playthrough, span: Range<Time>, test: impl Fn(&Playing) -> bool) -> Vec<Playing> {
        let steps = &self.placement.show.script.steps;
        let is_wanted =
            |playing: &Playing| !matches!(steps[playing.step].body, Body::Wait(_)) && test(playing);
        lap.engine()
            .playings(span.start.max(Time::ZERO)..=span.end, effort::LOOK_AHEAD, is_wanted)
            .or_part("a picture that is missed is only made later, at its cue")
    }
}
