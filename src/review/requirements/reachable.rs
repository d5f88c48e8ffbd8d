//! Settles `reachable`, where a run is the proof and a search is the refutation.
//!
//! Each search gives a least number of presses for each step, and perhaps a way to it. A way counts only once the engine has
//! played it with presses that a viewer can make. So a search that lets in runs that cannot be still does no harm.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::arrivals::Arrivals;
use super::classes::{Method, Move};
use super::gestures::{TimedGestures, replayed, spelt};
use super::problem::{Problem, Touches};
use super::ruling::{Obstacle, Ruling};
use super::search::ClassSearch;
use super::timing::presses_of;
use super::witness::{Afterwards, Witness};
use crate::base::effort::{self, Budget};
use crate::language::scenario::Demand;
use crate::model::game::Counting;
use crate::model::net::StepId;
use crate::show::Show;

/// The searches that are tried, each with what the budget that is left is divided by for it.
const ATTEMPTS: [(Method, Counting, u64); 4] = [
    (Method::Sparing, Counting::Counted, 8),
    (Method::Diving, Counting::Counted, 8),
    (Method::Merging, Counting::AnyNumber, 3),
    (Method::Sparing, Counting::Counted, 2),
];

/// What it costs for each place of the show to replay one press, and to make the nets for one more search.
const REPLAY_WORK: usize = 20;
const COMPILE_WORK: usize = 2000;

/// What is known of how many presses a step takes.
#[derive(Default)]
struct Cost {
    /// This is the greatest number if the step never plays. With no limit on presses, nothing else about it is sure.
    least: usize,
    /// The fewest gestures with which the engine has played the step, if those are few enough.
    shown: Option<TimedGestures>,
    /// A way was found that the engine did not bear out.
    has_a_false_way: bool,
}

type Costs = BTreeMap<StepId, Cost>;

/// The search for all the steps of one demand.
struct Quest<'a> {
    show: &'a Arc<Show>,
    witness: &'a Witness<'a>,
    budget: &'a Budget,
    allowed: usize,
    costs: Costs,
}

pub fn settle(show: &Arc<Show>, witness: &Witness, most_presses: Option<usize>, budget: &Budget) -> Ruling {
    let allowed = most_presses.unwrap_or(usize::MAX).min(usize::MAX - 1);
    let has_several = witness.demand.steps().len() > 1;
    let share = if has_several { budget.left() / 4 } else { budget.left() };
    let (mut costs, mut obstacle) = budget.lend(share, |part| Quest::run(show, witness, allowed, part));
    // A search for one step can leave out all that bears only on the others.
    let steps = if has_several { unsettled(&costs, allowed) } else { Vec::new() };
    for (index, &step) in steps.iter().enumerate() {
        if budget.spend(COMPILE_WORK * witness.program.sites().count()).is_err() {
            break;
        }
        let demand = Demand::Reachable { steps: vec![step], is_every_option: false, most_presses };
        let share = budget.left() / (steps.len() - index) as u64;
        let (cost, in_the_way) =
            budget.lend(share, |part| Quest::run(show, &Witness::new(show, &demand), allowed, part));
        costs.extend(cost);
        obstacle = in_the_way.or(obstacle);
    }
    let too_dear = costs.iter().filter(|(_, cost)| cost.least > allowed);
    let failures = too_dear.map(|(&step, cost)| (step, Some(cost.least).filter(|&least| least < usize::MAX)));
    match (Vec::from_iter(failures), obstacle) {
        (failures, _) if !failures.is_empty() => Ruling::OutOfReach(failures),
        (_, Some(obstacle)) if !unsettled(&costs, allowed).is_empty() => Ruling::Unproved(obstacle),
        _ => {
            Ruling::Reached(costs.into_iter().filter_map(|(step, cost)| Some((step, cost.shown?))).collect())
        }
    }
}

/// The steps come in their order.
fn unsettled(costs: &Costs, allowed: usize) -> Vec<StepId> {
    let open = costs.iter().filter(|(_, cost)| cost.least <= allowed && cost.shown.is_none());
    open.map(|(&step, _)| step).collect()
}

impl Quest<'_> {
    fn run(
        show: &Arc<Show>,
        witness: &Witness,
        allowed: usize,
        budget: &Budget,
    ) -> (Costs, Option<Obstacle>) {
        let costs = witness.demand.steps().into_iter().map(|&step| (step, Cost::default())).collect();
        let mut quest = Quest { show, witness, budget, allowed, costs };
        let obstacle = match quest.search(Touches::AnyButton) {
            Some(Obstacle::WayNotReplayed(_)) => quest.search(Touches::InSight),
            other => other,
        };
        (quest.costs, obstacle)
    }

    /// Gives what is in the way, if some step is left unsettled.
    fn search(&mut self, touches: Touches) -> Option<Obstacle> {
        let mut problem = Problem::new(&self.show.script, self.witness, touches);
        self.costs.values_mut().for_each(|cost| cost.has_a_false_way = false);
        for (method, passes, divisor) in ATTEMPTS {
            problem.board.passes = passes;
            let mut sought = unsettled(&self.costs, self.allowed);
            let enough = if method == Method::Diving { self.allowed } else { 0 };
            let seek =
                |part: &Budget| ClassSearch::seek(&problem, method, Arrivals::new(&sought, enough), part);
            let (arrivals, classes) = self.budget.lend(self.budget.left() / divisor, seek);
            for (&step, cost) in self.costs.iter_mut().filter(|(step, _)| sought.binary_search(step).is_ok())
            {
                cost.least = cost.least.max(arrivals.least_presses_to(step));
            }
            sought.retain(|&step| arrivals.presses_to(step).is_some_and(|presses| presses <= self.allowed));
            // A long way passes other steps, which then need no replay of their own.
            sought.sort_by_key(|&step| std::cmp::Reverse((arrivals.presses_to(step), step)));
            for step in sought.into_iter().filter(|_| method != Method::Merging) {
                let shown = self.costs[&step].shown.as_ref();
                if shown.is_none_or(|shown| Some(shown.len()) > arrivals.presses_to(step)) {
                    self.replay(&arrivals.way_to(step, &classes).unwrap_or_default());
                }
                let cost = self.costs.entry(step).or_default();
                cost.has_a_false_way |= cost.shown.is_none() && self.budget.left() > 0;
            }
            let left = unsettled(&self.costs, self.allowed);
            if left.iter().all(|step| self.costs[step].has_a_false_way) {
                return left.first().copied().map(Obstacle::WayNotReplayed);
            }
        }
        Some(Obstacle::to_a_search_of(&problem))
    }

    /// Has the engine play a way, and notes each step that it shows.
    fn replay(&mut self, way: &[Move]) -> Option<()> {
        let (show, witness) = (self.show, self.witness);
        let (mut presses, horizon) = presses_of(way, witness.demand)?;
        self.budget.spend(REPLAY_WORK * (presses.len() + 1) * witness.program.sites().count()).ok()?;
        let gestures = spelt(show, witness, &mut presses)?;
        let presses = replayed(show, witness, &gestures);
        let playings =
            witness.watched.playings(&witness.run(&presses, Afterwards::Nobody), horizon, effort::LAP);
        for (step, span) in playings.or_part("a step that is not seen stays unsettled") {
            let count = presses.partition_point(|&(at, _)| at <= span.start);
            let shown = &mut self.costs.entry(step).or_default().shown;
            if count <= self.allowed && shown.as_ref().is_none_or(|known| count < known.len()) {
                *shown = Some(gestures[..count].to_vec());
            }
        }
        Some(())
    }
}
