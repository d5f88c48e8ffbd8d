//! What a script tells of its options and exits.

use super::script::{Answer, Body, Button, Script};
use crate::model::engine::Target;
use crate::model::net::StepId;

impl Script {
    /// The options of `step`, if it is a question.
    pub fn answers(&self, step: StepId) -> &[Answer] {
        match &self.steps[step].body {
            Body::Choose(question) => &question.answers,
            _ => &[],
        }
    }

    /// The question and the branch of the option that `step` stands for, if it is an option's `play`.
    pub fn option_of(&self, step: StepId) -> Option<(StepId, usize)> {
        let question = self.steps[step].parent?;
        let branch = self.answers(question).binary_search_by_key(&step, |answer| answer.play).ok()?;
        Some((question, branch))
    }

    /// The options that the viewer can pick at a question, which are all but those that only `to` leads to.
    pub fn options_on_offer(&self, question: StepId) -> impl Iterator<Item = Target> {
        let offered = self.answers(question).iter().enumerate().filter(|(_, answer)| answer.is_offered);
        offered.map(move |(branch, _)| Target::Option { question, branch })
    }

    pub fn exits_of(&self, step: StepId) -> impl Iterator<Item = Target> + use<> {
        (0..self.steps[step].exits.len()).map(move |index| Target::Exit { step, index })
    }

    /// Of `step` and the groups round it, those that have exits, outermost first.
    pub fn exits_round(&self, step: StepId) -> Vec<StepId> {
        let outward = std::iter::once(step).chain(self.ancestors(step));
        let mut steps = Vec::from_iter(outward.filter(|&outer| self.steps[outer].has_exits()));
        steps.reverse();
        steps
    }

    pub fn button(&self, target: Target) -> Option<&Button> {
        match target {
            Target::Option { question, branch } => Some(&self.answers(question).get(branch)?.button),
            Target::Exit { step, index } => Some(&self.steps[step].exits.get(index)?.button),
        }
    }

    /// The option that a button starts: its own, or the one that an exit's `to` leads to.
    pub fn option_played_by(&self, target: Target) -> Option<&Answer> {
        match target {
            Target::Option { question, branch } => self.answers(question).get(branch),
            Target::Exit { step, index } => {
                self.answers(self.steps[step].parent?).get(self.steps[step].exits.get(index)?.to?)
            }
        }
    }

    /// The most points that the viewer's answer to a question can give.
    pub fn best_score(&self, question: StepId) -> f64 {
        let offered = self.answers(question).iter().filter(|answer| answer.is_offered);
        offered.map(|answer| answer.score).fold(f64::MIN, f64::max)
    }

    pub fn lets_a_visitor_change_a_setting(&self) -> bool {
        let mut buttons = self.steps.iter_enumerated().flat_map(|(id, step)| {
            let options = self.answers(id).iter().map(|answer| &answer.button);
            options.chain(step.exits.iter().map(|exit| &exit.button))
        });
        !self.setting_rows.is_empty()
            || self.settings.0.iter().any(|setting| setting.key.is_some())
            || buttons.any(|button| !button.set.is_empty())
    }
}
