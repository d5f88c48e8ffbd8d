//! Holds the warnings of buttons that no press can take against the runs of the brute force.

use super::oracle::Presses;
use crate::base::effort::{self, Budget};
use crate::model::engine::{Engine, Target, WaitKind};
use crate::review::lint::buttons::out_of_reach;
use crate::review::requirements::reach;
use crate::show::Show;

/// Gives how many buttons the lint and the search each say are out of reach. No run may take one of them.
pub fn check(show: &Show, text: &str, runs: &[Presses]) -> [usize; 2] {
    let lost = Vec::from_iter(out_of_reach(&show.script).map(|warning| warning.span));
    let tally = reach::tally(show, &Budget::new(effort::LOST_BUTTONS));
    for run in runs {
        let mut engine = Engine::new(show.program.clone());
        for (at, input) in run {
            for response in engine.responses_to(*at, input) {
                let step = response.wait.step;
                let target = match response.wait.kind {
                    WaitKind::Until => continue,
                    WaitKind::Question => Target::Option { question: step, branch: response.branch },
                    WaitKind::Exit => Target::Exit { step, index: response.branch },
                };
                let is_lost = lost.contains(&show.script.button(target).unwrap().span);
                let is_tallied = tally.as_ref().is_none_or(|tally| tally.taken.contains(&target));
                assert!(!is_lost && is_tallied, "{run:?} takes {target:?}: {text}");
            }
            engine.replay(*at, input.clone());
        }
    }
    [lost.len(), tally.map_or(0, |tally| tally.lost().count())]
}
