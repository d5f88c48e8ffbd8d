//! Seeded runs of the engine, with each wait drawn from its trapezoid and each question settled by its chances.

use std::collections::HashMap;

use fastrand::Rng;

use super::imagined::{Guess, Imagined, UNANSWERED};
use super::{Evidence, trapezoid};
use crate::base::effort;
use crate::base::time::Time;
use crate::model::engine::{Ask, Cause, Ending, Program};
use crate::model::net::{PerStep, StepId};
use crate::system::parallel::in_parallel;

/// The runs are dealt to this many seeds, so the result does not depend on the number of cores.
const STREAMS: u64 = 8;

pub struct Simulation {
    /// The lengths are in rising order. There are fewer than asked for if the scenario is very large.
    pub lengths: Vec<Time>,
    /// Each wait's share of the variance of the length, largest first.
    pub spread: Vec<(StepId, f64)>,
}

pub fn simulate(program: &Program, evidence: &Evidence, steps: usize, runs: u64, seed: u64) -> Simulation {
    let streams = in_parallel(&Vec::from_iter(0..STREAMS), |&stream| {
        let offset = stream.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let random = Rng::with_seed(Rng::with_seed(seed).u64(..).wrapping_add(offset));
        let draws = Draws { program, evidence, random, spent: Vec::new() };
        let mut audience = Imagined::new(draws, effort::SIMULATION);
        let (mut lengths, mut sums) = (Vec::new(), PerStep::from(vec![[0.0; 2]; steps]));
        for _ in (stream..runs).step_by(STREAMS as usize) {
            let Some(length) = audience.end(program) else { break };
            lengths.push(length);
            for (step, seconds) in audience.guess.get_mut().spent.drain(..) {
                sums[step] = [sums[step][0] + seconds, sums[step][1] + seconds * length.as_secs()];
            }
        }
        (lengths, sums)
    });
    let mut lengths: Vec<Time> = streams.iter().flat_map(|(lengths, _)| lengths).copied().collect();
    lengths.sort_unstable();
    let mean = lengths.iter().map(|length| length.as_secs()).sum::<f64>() / lengths.len().max(1) as f64;
    let variation: f64 = lengths.iter().map(|length| (length.as_secs() - mean).powi(2)).sum();

    // For steps in a row, their covariances with the whole add up to its variance.
    let mut shares: HashMap<StepId, f64> = HashMap::new();
    for (_, sums) in streams.iter().filter(|_| lengths.first() != lengths.last()) {
        for (step, [spent, product]) in sums.iter_enumerated().filter(|(_, [spent, _])| *spent > 0.0) {
            *shares.entry(step).or_default() += (product - spent * mean) / variation;
        }
    }
    let mut spread: Vec<_> = shares.into_iter().collect();
    spread.sort_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
    Simulation { lengths, spread }
}

impl Simulation {
    pub fn percentile(&self, share: f64) -> Time {
        self.lengths[((share * self.lengths.len() as f64).ceil() as usize).clamp(1, self.lengths.len()) - 1]
    }

    pub fn probability_by(&self, time: Time) -> f64 {
        self.lengths.partition_point(|&length| length <= time) as f64 / self.lengths.len() as f64
    }
}

struct Draws<'a> {
    program: &'a Program,
    evidence: &'a Evidence,
    random: Rng,
    /// The seconds that each wait of this run took, with the answer's own steps.
    spent: Vec<(StepId, f64)>,
}

impl Guess for Draws<'_> {
    fn ending(&mut self, ask: &Ask) -> Ending {
        if ask.plan == Time::NEVER {
            return UNANSWERED;
        }
        let rehearsed = self.evidence.lengths(ask);
        let drawn = match (rehearsed, ask.waiting.expect) {
            (Some(lengths), _) => lengths[self.random.usize(..lengths.len())],
            (None, Some(corners)) => trapezoid::quantile(corners, self.random.f64()),
            (None, None) => ask.plan,
        };
        let after = ask.waiting.bounded(drawn);
        let (mut branch, mut spent) = (0, after);
        if let Some(choice) = ask.choice {
            let times_out = rehearsed.is_none()
                && ask.waiting.expect.is_some()
                && ask.waiting.timeout.is_some_and(|timeout| drawn > timeout);
            let drawn = self.evidence.branch_at(ask, self.random.f64());
            branch = if times_out { choice.on_timeout } else { drawn.unwrap_or(choice.planned) };
            spent += self.program.planned_length(choice.branches[branch].net).finite().unwrap_or_default();
        }
        self.spent.push((ask.step, spent.as_secs()));
        Ending { after, branch, by: Cause::Press }
    }
}
