//! Lengths and branches that the viewer decides.

use std::sync::Arc;

use super::{NetId, PlaceId, StepId};
use crate::base::keyboard;
use crate::base::time::Time;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Waiting {
    pub at_least: Time,
    pub timeout: Option<Time>,
    /// The expected lengths are the shortest, the usual from and to, and the longest.
    pub expect: Option<[Time; 4]>,
    pub idle: Option<Idle>,
    /// The author has named this wait as the home of a looping show.
    pub is_home: bool,
    /// A question has its options in place of this.
    pub until: Until,
}

/// The presses that end an `until`.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Until {
    #[default]
    Next,
    /// In a kiosk, a visitor cannot stand in for a sensor.
    Signal(Arc<str>),
    SignalOrNext(Arc<str>),
}

impl Until {
    /// The word that the author wrote, which is also a press that ends the wait.
    pub fn name(&self) -> &str {
        match self {
            Until::Next => keyboard::NEXT,
            Until::Signal(name) | Until::SignalOrNext(name) => name,
        }
    }

    pub fn takes(&self, key: &str) -> bool {
        key == self.name() || (keyboard::means_next(key) && !matches!(self, Until::Signal(_)))
    }
}

/// The step that is cut when a wait has been open for so long with no input. Where several steps round a wait
/// have `idle`, it is the one with the shortest time, or the outermost of those.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Idle {
    pub step: StepId,
    pub after: Time,
    /// The narration of a slide that reveals. It plays beside the slide's waits, and not in them.
    pub narration: Option<StepId>,
}

impl Waiting {
    /// The length on the plan of a wait of which nothing is known.
    pub const UNKNOWN: Time = Time::seconds(5);

    /// How long the wait lasts when that must be known ahead, given the step's own length.
    pub fn plan(&self, own_length: Option<Time>) -> Time {
        let usual = self.expect.map(|[_, from, to, _]| from + (to - from).scaled(0.5));
        self.bounded(usual.or(self.timeout).or(own_length).unwrap_or(Waiting::UNKNOWN))
    }

    /// `length` kept between `at_least` and the timeout. No wait ends at the instant it begins.
    pub fn bounded(&self, length: Time) -> Time {
        length.max(self.at_least).min(self.timeout.unwrap_or(Time::NEVER)).max(Time::TICK)
    }
}

/// A conflict that the author declared, inside one place.
#[derive(Clone, Debug, PartialEq)]
pub struct Choice {
    pub waiting: Waiting,
    /// This net plays exactly as long as each asking.
    pub show: Option<NetId>,
    pub branches: Vec<Branch>,
    /// The branches that the plan and a timeout take. Neither is `again`, if there is a way out.
    pub planned: usize,
    pub on_timeout: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Branch {
    pub key: Option<Arc<str>>,
    /// The viewer can pick the branch. If not, only an exit's `to` leads to it.
    pub is_offered: bool,
    pub net: NetId,
    /// If the option has exits, this place of its net has them, and holds all that it plays.
    pub place_with_exits: Option<PlaceId>,
    /// The branch returns to the question afterwards.
    pub again: bool,
    pub chance: f64,
}

/// A press that cuts a place.
#[derive(Clone, Debug, PartialEq)]
pub struct Exit {
    pub key: Option<Arc<str>>,
    /// The place is an option's, and this branch of the same question then plays, with no asking.
    pub to: Option<usize>,
}

impl Choice {
    pub fn has_a_way_out(&self) -> bool {
        !self.branches[self.planned].again
    }

    /// How long an asking lasts on the plan. With no way out, it is left to go idle.
    pub fn plan(&self) -> Time {
        if self.has_a_way_out() { self.waiting.plan(None) } else { Time::NEVER }
    }
}

/// Adds to the marked branches of a question all that `jumps` leads to from them, by any way.
pub fn reached_by_jumps<Jumps: Iterator<Item = usize>>(
    mut is_reached: Vec<bool>,
    jumps: impl Fn(usize) -> Jumps,
) -> Vec<bool> {
    let mut pending = Vec::from_iter((0..is_reached.len()).filter(|&branch| is_reached[branch]));
    while let Some(branch) = pending.pop() {
        pending.extend(jumps(branch).filter(|&to| !std::mem::replace(&mut is_reached[to], true)));
    }
    is_reached
}
