//! Settles one requirement for one show, by the cheapest means that can.

use std::sync::Arc;

use super::budget::{Budget, OutOfBudget};
use super::longest::longest_run;
use super::order::keeps_apart;
use super::refutation::Refutation;
use super::scope::{Scope, sites};
use super::search::{Finding, Search};
use super::timing::times_of;
use super::witness::Witness;
use crate::base::time::Time;
use crate::language::scenario::Demand;
use crate::model::net::StepId;
use crate::show::Show;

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
    search(show, &witness, budget).unwrap_or(Verdict::Unproved)
}

fn search(show: &Arc<Show>, witness: &Witness, budget: &Budget) -> Result<Verdict, OutOfBudget> {
    let (demand, mut scope) = (witness.demand, Scope::new(&witness.program, witness.watched.clone()));
    // What holds for any number of passes holds for the true one, and a million are then no more work than two.
    if sites(scope.program).any(|site| scope.has_many_passes(site)) {
        scope.counts_every_pass = false;
        let part = Budget::new(budget.left() / 4);
        let finding = Search::run(&scope, &show.script, demand, &part);
        budget.spend((budget.left() / 4 - part.left()) as usize)?;
        if let Ok(Finding::Holds(worst)) = finding {
            return Ok(Verdict::Proved(worst));
        }
        scope.counts_every_pass = true;
    }
    let moves = match Search::run(&scope, &show.script, demand, budget)? {
        Finding::Holds(worst) => return Ok(Verdict::Proved(worst)),
        Finding::Fails(moves) => moves,
    };
    let refutation = times_of(&moves, demand).and_then(|times| {
        let presses = moves.into_iter().zip(&times).filter_map(|(step, &at)| Some((at, step.press?)));
        Refutation::of(show, witness, presses.collect(), *times.last()?)
    });
    Ok(refutation.map_or(Verdict::Unproved, Verdict::Refuted))
}
