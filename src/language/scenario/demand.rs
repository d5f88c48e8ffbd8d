//! What the author requires of a show, as data.

use std::sync::Arc;

use crate::base::time::Time;

/// What must hold of a show. Its steps are first known by their names. An option stands for the step that it plays.
#[derive(Clone, Debug)]
pub enum Demand<Step> {
    EndsWithin(Time),
    /// The step plays, and each time for at least this long.
    Lasts(Step, Time),
    LastsIfItPlays(Step, Time),
    Apart(Vec<Step>),
    Unattended(Time),
    Reachable {
        steps: Vec<Step>,
        /// The author wrote `all`, so the steps are known only once there is a show.
        is_every_option: bool,
        most_presses: Option<usize>,
    },
    Whenever {
        trigger: Trigger<Step>,
        /// An entry of a schedule may have the trigger and lack the step that must follow it.
        then: Option<Step>,
        within: Time,
    },
}

/// What a `whenever` counts from.
#[derive(Clone, Debug)]
pub enum Trigger<Step> {
    Start(Step),
    Press(Arc<str>),
}

impl<Step> Demand<Step> {
    pub fn steps(&self) -> Vec<&Step> {
        match self {
            Demand::Lasts(step, _) | Demand::LastsIfItPlays(step, _) => vec![step],
            Demand::Apart(steps) | Demand::Reachable { steps, .. } => steps.iter().collect(),
            Demand::Whenever { trigger: Trigger::Start(first), then, .. } => {
                std::iter::once(first).chain(then).collect()
            }
            Demand::Whenever { trigger: Trigger::Press(_), then, .. } => then.iter().collect(),
            Demand::EndsWithin(_) | Demand::Unattended(_) => Vec::new(),
        }
    }

    /// The time that the demand states. It is zero if it states none.
    pub fn limit(&self) -> Time {
        match *self {
            Demand::EndsWithin(limit)
            | Demand::Lasts(_, limit)
            | Demand::LastsIfItPlays(_, limit)
            | Demand::Unattended(limit)
            | Demand::Whenever { within: limit, .. } => limit,
            Demand::Apart(_) | Demand::Reachable { .. } => Time::ZERO,
        }
    }

    /// Whether the limit is the least that a time may be. Otherwise it is the most.
    pub fn sets_a_least_time(&self) -> bool {
        matches!(self, Demand::Lasts(..) | Demand::LastsIfItPlays(..))
    }
}
