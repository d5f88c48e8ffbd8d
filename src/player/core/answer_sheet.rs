//! What the viewer first answered in a lap. Going back and answering again changes nothing on the sheet.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use crate::base::effort;
use crate::base::time::Time;
use crate::language::scenario::{Answer, Script};
use crate::model::engine::{Cause, WaitId, WaitKind};
use crate::model::net::StepId;
use crate::show::{Playthrough, Renumbering, Score, Show};

/// The outcome so far of a lap in which a question was answered.
pub struct LapResult {
    /// The lap is over or has been left, so the next result is another lap's.
    pub is_final: bool,
    pub show: Arc<Show>,
    pub score: Score,
    /// The name of the option that each question first got.
    pub answers: BTreeMap<StepId, String>,
}

#[derive(Default)]
pub struct AnswerSheet {
    answers: BTreeMap<StepId, String>,
    /// A question scores each time that it plays, so it is known here with the number of its playing.
    playings: BTreeMap<(StepId, usize), Points>,
}

struct Points {
    /// There are none until the viewer answers.
    won: Option<f64>,
    best: f64,
}

/// An option's label, or else its key, its id or its number.
pub fn name_of_option(script: &Script, question: StepId, branch: usize) -> String {
    let Answer { button, play, .. } = &script.answers(question)[branch];
    let id = script.steps[*play].id.as_ref().map(|id| &id.text);
    let name = button.label.as_ref().or(button.key.as_ref()).or(id);
    name.map_or(format!("option {}", branch + 1), |name| name.to_string())
}

impl AnswerSheet {
    /// Adds the questions that have ended by `now`.
    pub fn fill_in(&mut self, lap: &Playthrough, now: Time) {
        let script = &lap.show().script;
        let waits = lap.engine().waits(Time::ZERO..=now, effort::LAP);
        let mut waits = waits.or_warn("the results count only the first of them");
        waits.retain(|wait| wait.id.is_question() && wait.end <= now);
        waits.sort_by_key(|wait| wait.end);
        let mut counts: HashMap<StepId, usize> = HashMap::new();
        for wait in waits {
            let (question, options) = (wait.id.step, script.answers(wait.id.step));
            let taken = wait.ending.filter(|ending| ending.by == Cause::Press).map(|ending| ending.branch);
            if let Some(branch) = taken {
                self.answers.entry(question).or_insert_with(|| name_of_option(script, question, branch));
            }
            if !wait.is_asked_again {
                let count = counts.entry(question).or_default();
                *count += 1;
                let best = script.best_score(question);
                let points = self.playings.entry((question, *count)).or_insert(Points { won: None, best });
                points.won = points.won.or(taken.map(|branch| options[branch].score));
            }
        }
    }

    pub fn note_an_edit(&mut self, renumbering: &Renumbering) {
        let renumbered = |step| Some(renumbering.of(WaitId { step, kind: WaitKind::Question })?.step);
        let AnswerSheet { answers, playings } = std::mem::take(self);
        self.answers.extend(answers.into_iter().filter_map(|(step, name)| Some((renumbered(step)?, name))));
        let playings = playings.into_iter();
        self.playings.extend(
            playings.filter_map(|((step, count), points)| Some(((renumbered(step)?, count), points))),
        );
    }

    /// Leaves the sheet blank for the next lap. There is no result if nothing was answered.
    pub fn hand_in(&mut self, lap: &Playthrough, now: Time) -> Option<LapResult> {
        if self.answers.is_empty() {
            return None;
        }
        self.fill_in(lap, now);
        Some(LapResult { is_final: true, ..std::mem::take(self).so_far(lap) })
    }

    pub fn so_far(&self, lap: &Playthrough) -> LapResult {
        let mut score = Score::default();
        for Points { won, best } in self.playings.values() {
            score.points += won.unwrap_or(0.0);
            score.best += best;
        }
        LapResult { is_final: false, show: lap.show().clone(), score, answers: self.answers.clone() }
    }
}
