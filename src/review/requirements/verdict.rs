//! Settles one requirement for one show, by the cheapest means that can.

use std::sync::Arc;

use super::longest::{can_put_off_the_watched, longest_run};
use super::order::keeps_apart;
use super::problem::{Problem, Touches};
use super::refutation::Refutation;
use super::search::{Finding, Method, Move, Search};
use super::timing::times_of;
use super::witness::Witness;
use crate::base::time::Time;
use crate::language::scenario::Demand;
use crate::model::budget::{Budget, OutOfBudget};
use crate::model::game::Passes;
use crate::model::net::StepId;
use crate::show::Show;

/// The searches that are tried, each with what the budget that is left is divided by for it. A short exact one comes first,
/// since its bound is the tightest.
const ATTEMPTS: [(Method, Passes, u64); 6] = [
    (Method::Thorough, Passes::Counted, 16),
    (Method::Thorough, Passes::AnyNumber, 4),
    (Method::Sparing, Passes::Counted, 32),
    (Method::Diving, Passes::Counted, 12),
    (Method::Merging, Passes::AnyNumber, 3),
    (Method::Thorough, Passes::Counted, 1),
];

#[derive(Debug)]
pub enum Verdict {
    Proved(Proof),
    Refuted(Refutation),
    Unproved(Obstacle),
}

#[derive(Debug)]
pub struct Proof {
    /// No run is worse than this time: the latest end, the shortest playing, or the longest while unattended.
    pub worst: Time,
    /// The viewer may keep the show from ever coming to the step that must play.
    pub can_be_put_off: bool,
}

/// Why a requirement is neither proved nor refuted.
#[derive(Debug)]
pub enum Obstacle {
    TooManyPresses,
    /// This step repeats too often for each pass to be followed.
    TooManyPasses(StepId),
    /// No press bears on the requirement, and there are still too many instants to follow.
    TooManyChanges,
    /// A search found a fault, but the engine did not show it for any presses that `--input` can give.
    NotReplayed,
}

pub fn settle(show: &Arc<Show>, demand: &Demand<StepId>, budget: &Budget) -> Verdict {
    let proved = |worst| Verdict::Proved(Proof { worst, can_be_put_off: false });
    if let Demand::EndsWithin(limit) = *demand {
        let longest = longest_run(&show.program);
        if longest <= limit {
            return proved(longest);
        }
    }
    if matches!(demand, Demand::Apart(steps) if keeps_apart(&show.script, steps)) {
        return proved(Time::ZERO);
    }
    let witness = Witness::new(show, demand);
    // The plainest fault is one that shows with nobody there.
    if let Some(refutation) = Refutation::of(show, &witness, Vec::new(), Time::NEVER) {
        return Verdict::Refuted(refutation);
    }
    match search(show, &witness, Touches::AnyButton, budget) {
        Verdict::Unproved(Obstacle::NotReplayed) => search(show, &witness, Touches::InSight, budget),
        verdict => verdict,
    }
}

fn search(show: &Arc<Show>, witness: &Witness, touches: Touches, budget: &Budget) -> Verdict {
    let (mut problem, demand) = (Problem::new(&show.script, witness, touches), witness.demand);
    let long_repeat = witness.program.sites().find(|&site| problem.scope.has_many_passes(site));
    for (method, passes, divisor) in ATTEMPTS {
        if (method, passes) == (Method::Thorough, Passes::AnyNumber) && long_repeat.is_none() {
            continue;
        }
        problem.scope.passes = passes;
        let is_exact = method != Method::Merging && passes == Passes::Counted;
        match budget.lend(budget.left() / divisor, |part| Search::run(&problem, method, part)) {
            Ok(Finding::Holds(worst)) => {
                let can_be_put_off = matches!(demand, Demand::Lasts(..)) && can_put_off_the_watched(witness);
                return Verdict::Proved(Proof { worst, can_be_put_off });
            }
            Ok(Finding::Fails(moves)) if is_exact => {
                let refutation = refuted(show, witness, moves);
                return refutation.map_or(Verdict::Unproved(Obstacle::NotReplayed), Verdict::Refuted);
            }
            Ok(Finding::Fails(_)) | Err(OutOfBudget) => {}
        }
    }
    Verdict::Unproved(match long_repeat {
        Some(site) => Obstacle::TooManyPasses(witness.program.place(site).step),
        None if problem.scope.follows_a_press() => Obstacle::TooManyPresses,
        None => Obstacle::TooManyChanges,
    })
}

fn refuted(show: &Arc<Show>, witness: &Witness, moves: Vec<Move>) -> Option<Refutation> {
    let times = times_of(&moves, witness.demand)?;
    let presses = moves.into_iter().zip(&times).filter_map(|(step, &at)| Some((at, step.press?)));
    Refutation::of(show, witness, presses.collect(), *times.last()?)
}
