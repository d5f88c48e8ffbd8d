//! Which steps the audience would call slides.

use super::lengths::Lengths;
use super::references::References;
use crate::language::scenario::{Body, Script};
use crate::model::net::{Limit, PerStep, StepId};

struct SceneFinder<'a> {
    script: &'a Script,
    lengths: &'a Lengths,
    references: &'a References,
    is_landmark: PerStep<bool>,
}

/// For each step, whether it is a scene, or is to an option what a scene is to the show.
pub fn landmarks(script: &Script, lengths: &Lengths, references: &References) -> PerStep<bool> {
    let mut finder = SceneFinder { script, lengths, references, is_landmark: script.per_step(false) };
    finder.mark_members(StepId::SCENARIO);
    for step in script.steps.keys() {
        for answer in script.answers(step) {
            finder.mark_members(answer.play);
        }
    }
    finder.is_landmark
}

impl SceneFinder<'_> {
    fn mark_members(&mut self, sequence: StepId) {
        for &member in self.script.steps[sequence].body.members() {
            if self.lengths.holds(member) {
                match self.gives_way_to(member) {
                    Some(inner) => self.mark_members(inner),
                    None => self.is_landmark[member] = true,
                }
            }
        }
    }

    /// The sequence whose members stand in the place of a holding step, if there is one.
    fn gives_way_to(&self, id: StepId) -> Option<StepId> {
        let step = &self.script.steps[id];
        if step.origin.is_one_scene()
            || matches!(step.limit, Some(Limit::Until(_)))
            || !self.lengths.has_pass(id)
        {
            return None;
        }
        match &step.body {
            Body::Sequence { .. } => Some(id),
            Body::Include { scenario, .. } => self.gives_way_to(*scenario),
            Body::Together { members, .. } => {
                let holders: Vec<StepId> =
                    members.iter().copied().filter(|&member| self.lengths.holds(member)).collect();
                match (self.references.masters.get(&id), &holders[..]) {
                    (Some(&decider), _) | (None, &[decider]) => self.gives_way_to(decider),
                    _ => None,
                }
            }
            _ => None,
        }
    }
}
