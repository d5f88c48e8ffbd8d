//! Settles one requirement for one show, by the cheapest means that can.

use std::sync::Arc;

use super::budget::{Budget, OutOfBudget};
use super::longest::longest_run;
use super::order::keeps_apart;
use super::refutation::Refutation;
use super::scope::{Passes, Scope, sites};
use super::search::{Finding, Method, Move, Search};
use super::timing::times_of;
use super::witness::Witness;
use crate::base::time::Time;
use crate::language::scenario::Demand;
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
    /// No run is worse than this time: the latest end, the shortest playing, or the longest while unattended.
    Proved(Time),
    Refuted(Refutation),
    Unproved,
}

pub fn settle(show: &Arc<Show>, demand: &Demand<StepId>, budget: &Budget) -> Verdict {
    if let Demand::EndsWithin(limit) = *demand {
        let longest = longest_run(&show.program);
        if longest <= limit {
            return Verdict::Proved(longest);
        }
    }
    if matches!(demand, Demand::Apart(steps) if keeps_apart(&show.script, steps)) {
        return Verdict::Proved(Time::ZERO);
    }
    let witness = Witness::new(show, demand);
    // The plainest fault is one that shows with nobody there.
    if let Some(refutation) = Refutation::of(show, &witness, Vec::new(), Time::NEVER) {
        return Verdict::Refuted(refutation);
    }
    let mut scope = Scope::new(&witness.program, witness.watched.clone());
    let has_many_passes = sites(scope.program).any(|site| scope.has_many_passes(site));
    for (method, passes, divisor) in ATTEMPTS {
        if (method, passes) == (Method::Thorough, Passes::AnyNumber) && !has_many_passes {
            continue;
        }
        scope.passes = passes;
        let is_exact = method != Method::Merging && passes == Passes::Counted;
        match budget
            .lend(budget.left() / divisor, |part| Search::run(&scope, &show.script, demand, method, part))
        {
            Ok(Finding::Holds(worst)) => return Verdict::Proved(worst),
            Ok(Finding::Fails(moves)) if is_exact => {
                return refuted(show, &witness, moves).map_or(Verdict::Unproved, Verdict::Refuted);
            }
            Ok(Finding::Fails(_)) | Err(OutOfBudget) => {}
        }
    }
    Verdict::Unproved
}

fn refuted(show: &Arc<Show>, witness: &Witness, moves: Vec<Move>) -> Option<Refutation> {
    let times = times_of(&moves, witness.demand)?;
    let presses = moves.into_iter().zip(&times).filter_map(|(step, &at)| Some((at, step.press?)));
    Refutation::of(show, witness, presses.collect(), *times.last()?)
}
