//! Steps that the script's own shape keeps apart, whatever the times.

use crate::language::scenario::{Body, Script};
use crate::model::net::StepId;

pub fn keeps_apart(script: &Script, steps: &[StepId]) -> bool {
    let is_apart_from = |one: StepId, other: StepId| takes_turns(script, one.min(other), one.max(other));
    let mut numbered = steps.iter().enumerate();
    numbered.all(|(index, &one)| steps[..index].iter().all(|&other| is_apart_from(one, other)))
}

/// Whether they are in different parts of a question, or a sequence waits for the part that has the earlier.
fn takes_turns(script: &Script, earlier: StepId, later: StepId) -> bool {
    let outward = std::iter::once(earlier).chain(script.ancestors(earlier));
    let Some(part) = outward.take_while(|&step| !script.steps[step].extent.contains(&later)).last() else {
        return false;
    };
    match script.steps[part].parent.map(|group| &script.steps[group].body) {
        Some(Body::Choose(_)) => true,
        Some(Body::Sequence { .. }) => script.holds(part),
        _ => false,
    }
}
