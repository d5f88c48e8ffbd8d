//! Proves what the author requires, for every way that the viewer can press, or refutes it with presses that replay.
//!
//! `verdict` settles one requirement. `search` goes through the classes of states that the token game makes, and `monitor` says what
//! each kind of requirement makes of them. `timing` gives times to the way to a fault, and `witness` has the engine play that
//! before `refutation` tells it.

mod arrivals;
mod classes;
mod combinations;
mod counterexample;
mod culprit;
mod gestures;
mod longest;
mod monitor;
mod names;
mod order;
mod presses;
mod problem;
mod reach;
mod reachable;
mod refutation;
mod ruling;
mod search;
mod story;
mod tally;
#[cfg(test)]
mod tests;
mod timing;
mod transitions;
mod verdict;
mod watched;
mod whenever;
mod witness;

use std::path::Path;

pub use combinations::judge;

use self::combinations::Turn;
use self::names::{StepsById, mistake};
use self::ruling::Ruling;
use self::story::Claim;
use self::verdict::settle;
use crate::base::diagnostic::{Diagnostic, Span};
use crate::base::effort::{self, Budget};
use crate::language::scenario::Demand;
use crate::show::Lineup;

/// What every proof takes for granted.
pub const ASSUMPTIONS: &str = "  Requirements are proved for one lap, or after a press for the next too,
  with the folders and tables as they are now, and with every medium playing for its length.
  The viewer may press any key and touch any button or area that is not hidden or covered, at any instant or never,
  but only one at an instant.
  Nobody pauses, skips, seeks or uses the remote control. `controls: kiosk` leaves a visitor no way to do so.
";

#[derive(Default)]
pub struct Judgement {
    /// Where each requirement that holds stands, and how much room it has.
    pub proofs: Vec<(Span, String)>,
    /// For each step that is proved reachable, the command that shows it.
    pub ways: Vec<String>,
    pub diagnostics: Vec<Diagnostic>,
}

/// Judges the combination that the lineup is seen with, given the turn of each entry.
fn judge_one(lineup: &Lineup, turns: &[Turn], path: &Path) -> Judgement {
    let (shows, mut judgement) = (lineup.shows(), Judgement::default());
    judgement.diagnostics = reach::out_of_reach(lineup);
    let requirements = &shows[0].script.requirements;
    if requirements.is_empty() {
        return judgement;
    }
    let names = Vec::from_iter(shows.iter().map(|show| StepsById::of(&show.script)));
    let budget = Budget::new(effort::REQUIREMENTS);
    for requirement in requirements {
        let mistakes = Vec::from_iter(
            requirement
                .demand
                .steps()
                .iter()
                .filter_map(|name| mistake(name, &names, &shows[0].script.sources)),
        );
        if !mistakes.is_empty() {
            judgement.diagnostics.extend(mistakes);
            continue;
        }
        let mut is_judged = false;
        for (show, names) in shows.iter().zip(&names) {
            let Some(demand) = names.resolve(&show.script, &requirement.demand) else { continue };
            is_judged = true;
            let turn = match turns.get(show.entry()) {
                Some(Turn::WithOtherValues) => continue,
                Some(&Turn::At(time)) => Some(time),
                Some(Turn::Never) | None => None,
            };
            let share = (budget.left() / 2).max(effort::LEAST_FOR_A_REQUIREMENT);
            let claim =
                Claim { show, demand, written: &requirement.demand, span: requirement.span, path, turn };
            match budget.lend(share, |part| settle(show, &claim.demand, part)) {
                Ruling::Proved(_) | Ruling::Reached(_) if claim.needs_a_turn_that_never_comes() => {
                    judgement.diagnostics.push(claim.out_of_turn())
                }
                Ruling::Proved(proof) => judgement.proofs.push((claim.span, claim.proof(&proof))),
                Ruling::Refuted(counterexample) => judgement.diagnostics.push(claim.refuted(&counterexample)),
                Ruling::Reached(ways) => {
                    judgement.proofs.push((claim.span, claim.reached(&ways)));
                    judgement.ways.extend(ways.iter().map(|way| claim.way(way)));
                }
                Ruling::OutOfReach(failures) => judgement.diagnostics.push(claim.out_of_reach(&failures)),
                Ruling::Unproved(obstacle) => judgement.diagnostics.push(claim.unproved(&obstacle)),
            }
        }
        if !is_judged {
            let proof = match requirement.demand {
                Demand::Reachable { .. } => "there is no option to reach",
                _ => "no two of these steps are in the same entry",
            };
            judgement.proofs.push((requirement.span, proof.to_owned()));
        }
    }
    judgement
}
