//! Lengths and branches that the viewer decides.

use std::sync::Arc;

use super::NetId;
use crate::base::time::Time;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Waiting {
    pub at_least: Time,
    pub timeout: Option<Time>,
    /// Shortest, usual from, usual to, longest.
    pub expect: Option<[Time; 4]>,
}

impl Waiting {
    /// How long the wait lasts when that must be known ahead, given the step's own length.
    pub fn plan(&self, own_length: Option<Time>) -> Time {
        let usual = self.expect.map(|[_, from, to, _]| from + (to - from).scaled(0.5));
        self.bounded(usual.or(self.timeout).or(own_length).unwrap_or(Time::seconds(5)))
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
    /// Plays exactly as long as each asking.
    pub show: Option<NetId>,
    pub branches: Vec<Branch>,
    /// The branch that the plan and a timeout take. It is never `again`.
    pub planned: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Branch {
    pub key: Option<Arc<str>>,
    pub net: NetId,
    /// Returns to the question afterwards.
    pub again: bool,
    pub chance: f64,
}
