//! Finds the options and exits that come on offer and that no press can take, by trying every way to press.
//!
//! The lint judges each button among those of the steps round it, in a show of any size. This search also knows of
//! parallel branches and of time. It lets in runs that cannot be, so a button that it never takes is surely out of reach.

use std::collections::HashSet;

use super::problem::{Problem, Touches};
use super::search::ClassSearch;
use super::tally::ButtonTally;
use super::witness::Witness;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::effort::{self, Budget};
use crate::language::scenario::Demand;
use crate::model::engine::Target;
use crate::model::game::Counting;
use crate::model::net::StepId;
use crate::review::lint::{self, MOST_WARNINGS};
use crate::show::{Lineup, Show};

/// A show in which more steps have buttons would only use up the budget.
const MOST_WITH_BUTTONS: usize = 500;

/// The warnings that the lint has not given already.
pub fn out_of_reach(lineup: &Lineup) -> Vec<Diagnostic> {
    let budget = Budget::new(effort::LOST_BUTTONS);
    lineup.shows().iter().flat_map(|show| warnings(show, &budget)).take(MOST_WARNINGS).collect()
}

fn warnings(show: &Show, budget: &Budget) -> Vec<Diagnostic> {
    let script = &show.script;
    let has_buttons = |&step: &StepId| script.steps[step].has_exits() || !script.answers(step).is_empty();
    if !(2..=MOST_WITH_BUTTONS).contains(&script.steps.keys().filter(has_buttons).count()) {
        return Vec::new();
    }
    let lost = Vec::from_iter(tally(show, budget).iter().flat_map(ButtonTally::lost));
    if lost.is_empty() {
        return Vec::new();
    }
    let known = HashSet::<_>::from_iter(lint::buttons::out_of_reach(script).map(|warning| warning.span));
    let warning = |target: Target| {
        let span = script.button(target).map(|button| button.span).filter(|span| !known.contains(span))?;
        let subject = match target {
            Target::Option { .. } => "this option never plays".to_owned(),
            Target::Exit { step, .. } => format!("no press can reach the exit of {}", script.describe(step)),
        };
        let message = format!(
            "{subject}: whenever it could be taken, another button covers it, hides it or takes its key"
        );
        let hint = "move it with `at` or `area`, or give it a `key` of its own";
        Some(Diagnostic::new(Code::NeverPlays, span, message, hint))
    };
    let mut warnings = Vec::from_iter(lost.into_iter().filter_map(warning));
    warnings.sort_by_key(|warning| warning.span);
    warnings
}

/// The buttons that are offered and taken, over every way to press. There is no tally if the budget runs out.
pub fn tally(show: &Show, budget: &Budget) -> Option<ButtonTally> {
    // No run can break this demand, so the search goes through them all.
    let demand = Demand::Apart(Vec::new());
    let witness = Witness::new(show, &demand);
    let mut problem = Problem::new(&show.script, &witness, Touches::InSight);
    problem.board.passes = Counting::AnyNumber;
    ClassSearch::tally(&problem, budget)
}
