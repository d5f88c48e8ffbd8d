//! The probability of reaching a marking, as the share of many runs that do.

use std::ops::RangeInclusive;

use super::run::{RunEnding, SimulatedRun};
use crate::workbench::delay::Ticks;
use crate::workbench::net::Tokens;

/// What some places must hold at the same moment. The others may hold anything.
pub struct TokenGoal(pub Vec<(usize, RangeInclusive<Tokens>)>);

impl TokenGoal {
    fn is_met(&self, marking: &[Tokens]) -> bool {
        self.0.iter().all(|(place, wanted)| wanted.contains(&marking[*place]))
    }
}

#[derive(Default)]
pub struct Estimate {
    pub runs: usize,
    /// Runs that were cut off before they reached the goal, the deadline or a deadlock.
    pub undecided: usize,
    /// When each successful run reached the goal, in rising order.
    pub times: Vec<Ticks>,
}

impl Estimate {
    pub fn of<'a>(runs: impl Iterator<Item = SimulatedRun<'a>>, goal: &TokenGoal) -> Estimate {
        let mut estimate = Estimate::default();
        for mut run in runs {
            estimate.runs += 1;
            let mut ending = None;
            while ending.is_none() && !goal.is_met(&run.marking) {
                ending = run.advance().err();
            }
            match ending {
                None => estimate.times.push(run.now),
                Some(RunEnding::Steps | RunEnding::Overflow) => estimate.undecided += 1,
                Some(RunEnding::Deadlock | RunEnding::Time) => {}
            }
        }
        estimate.times.sort_unstable();
        estimate
    }

    /// None if some runs were undecided.
    pub fn probability(&self) -> Option<f64> {
        (self.undecided == 0).then(|| self.times.len() as f64 / self.runs as f64)
    }

    /// Wilson's 95% confidence interval, widened to let the undecided runs go either way.
    pub fn interval(&self) -> [f64; 2] {
        let n = self.runs as f64;
        let bound = |successes: usize, z: f64| {
            let share = successes as f64 / n;
            let spread = z * (share * (1.0 - share) / n + z * z / (4.0 * n * n)).sqrt();
            ((share + z * z / (2.0 * n) + spread) / (1.0 + z * z / n)).clamp(0.0, 1.0)
        };
        [bound(self.times.len(), -1.96), bound(self.times.len() + self.undecided, 1.96)]
    }

    /// The time by which `percent` of the successful runs had got there.
    pub fn percentile(&self, percent: usize) -> Option<Ticks> {
        self.times.get((self.times.len() * percent).div_ceil(100).saturating_sub(1)).copied()
    }
}
