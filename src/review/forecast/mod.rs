//! How long a show will take when people are in it: exactly, as a fuzzy time, and by simulation.

mod fuzzy;
mod imagined;
mod pace;
mod rehearsed;
mod simulation;
#[cfg(test)]
mod tests;
mod trapezoid;

use std::collections::{HashMap, HashSet};

pub use fuzzy::fuzzy_length;
pub use pace::{Goal, Pace, Pacer};
pub use rehearsed::rehearsed_lengths;
pub use simulation::{Simulation, simulate};

use crate::base::time::Time;
use crate::language::scenario::Script;
use crate::model::engine::Ask;
use crate::model::net::StepId;
use crate::review::rehearsal::Observed;

/// What is known of the waits, beyond what the scenario says.
#[derive(Default)]
pub struct Evidence {
    /// For each rehearsed wait: its lengths in rising order, and how often each branch was taken.
    waits: HashMap<StepId, (Vec<Time>, Vec<f64>)>,
    questions: HashSet<StepId>,
}

impl Evidence {
    pub fn from_rehearsals(observed: Observed, script: &Script) -> Evidence {
        let questions = observed.keys().copied().filter(|&step| !script.answers(step).is_empty()).collect();
        let waits = observed.into_iter().map(|(step, mut playings)| {
            playings.sort();
            let mut counts = vec![0.0; playings.iter().map(|&(_, branch)| branch + 1).max().unwrap_or(0)];
            playings.iter().for_each(|&(_, branch)| counts[branch] += 1.0);
            (step, (playings.into_iter().map(|(length, _)| length).collect(), counts))
        });
        Evidence { waits: waits.collect(), questions }
    }

    pub fn covers(&self, step: StepId) -> bool {
        self.waits.contains_key(&step)
    }

    /// The rehearsed lengths, in rising order.
    fn lengths(&self, ask: &Ask) -> Option<&[Time]> {
        let (lengths, _) = self.waits.get(&ask.step)?;
        (self.questions.contains(&ask.step) == ask.choice.is_some()).then_some(lengths)
    }

    /// The branch that lies at `share` of the way through their weights.
    fn branch_at(&self, ask: &Ask, share: f64) -> Option<usize> {
        let mut chances = self.chances(ask);
        let mut left = share * chances.clone().sum::<f64>();
        chances.position(|chance| {
            left -= chance;
            left < 0.0
        })
    }

    /// The weight of each branch. Rehearsals that never got past the question say nothing of how one does.
    fn chances(&self, ask: &Ask) -> impl Iterator<Item = f64> + Clone {
        let branches = ask.choice.map_or(&[][..], |choice| &choice.branches);
        let went_on = |counts: &&Vec<f64>| {
            counts.iter().zip(branches).any(|(&count, branch)| count > 0.0 && !branch.again)
        };
        let counts = self.waits.get(&ask.step).map(|(_, counts)| counts).filter(went_on);
        (0..branches.len()).map(move |index| {
            counts.map_or(branches[index].chance, |counts| counts.get(index).copied().unwrap_or(0.0))
        })
    }
}
