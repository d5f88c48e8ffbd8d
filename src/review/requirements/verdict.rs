//! Settles one requirement for one show, by the cheapest means that can.

use std::sync::Arc;

use super::classes::Method;
use super::counterexample::Counterexample;
use super::longest::{can_put_off_the_watched, longest_run};
use super::order::keeps_apart;
use super::problem::{Problem, Touches};
use super::reachable;
use super::ruling::{Obstacle, Proof, Ruling};
use super::search::{ClassSearch, SearchResult};
use super::timing::presses_of;
use super::witness::Witness;
use crate::base::effort::{Budget, OutOfBudget};
use crate::base::time::Time;
use crate::language::scenario::Demand;
use crate::model::game::Counting;
use crate::model::net::StepId;
use crate::show::Show;

/// The searches that are tried, each with what the budget that is left is divided by for it. A short exact one comes first,
/// since its bound is the tightest.
const ATTEMPTS: [(Method, Counting, u64); 6] = [
    (Method::Thorough, Counting::Counted, 16),
    (Method::Thorough, Counting::AnyNumber, 4),
    (Method::Sparing, Counting::Counted, 32),
    (Method::Diving, Counting::Counted, 12),
    (Method::Merging, Counting::AnyNumber, 3),
    (Method::Thorough, Counting::Counted, 1),
];

pub fn settle(show: &Arc<Show>, demand: &Demand<StepId>, budget: &Budget) -> Ruling {
    let proved = |worst| Ruling::Proved(Proof { worst: Some(worst), can_be_put_off: false });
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
    if let Demand::Reachable { most_presses, .. } = *demand {
        return reachable::settle(show, &witness, most_presses, budget);
    }
    // The plainest fault is one that shows with nobody there.
    if let Some(counterexample) = Counterexample::of(show, &witness, Vec::new(), Time::NEVER) {
        return Ruling::Refuted(counterexample);
    }
    match search(show, &witness, Touches::AnyButton, budget) {
        Ruling::Unproved(Obstacle::NotReplayed) => search(show, &witness, Touches::InSight, budget),
        verdict => verdict,
    }
}

fn search(show: &Arc<Show>, witness: &Witness, touches: Touches, budget: &Budget) -> Ruling {
    let (mut problem, demand) = (Problem::new(&show.script, witness, touches), witness.demand);
    for (method, passes, divisor) in ATTEMPTS {
        if (method, passes) == (Method::Thorough, Counting::AnyNumber) && problem.long_repeat().is_none() {
            continue;
        }
        problem.board.passes = passes;
        let is_exact = method != Method::Merging && passes == Counting::Counted;
        match budget.lend(budget.left() / divisor, |part| ClassSearch::run(&problem, method, part)) {
            Ok(SearchResult::Holds(worst)) => {
                let can_be_put_off = matches!(demand, Demand::Lasts(..)) && can_put_off_the_watched(witness);
                return Ruling::Proved(Proof { worst, can_be_put_off });
            }
            Ok(SearchResult::Fails(moves)) if is_exact => {
                let counterexample = presses_of(&moves, demand)
                    .and_then(|(presses, horizon)| Counterexample::of(show, witness, presses, horizon));
                return counterexample.map_or(Ruling::Unproved(Obstacle::NotReplayed), Ruling::Refuted);
            }
            Ok(SearchResult::Fails(_)) | Err(OutOfBudget) => {}
        }
    }
    Ruling::Unproved(Obstacle::to_a_search_of(&problem))
}
