//! Labels that outlast the picture under them, because it went when its narration ended.

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::time::Time;
use crate::language::scenario::{Body, Origin, Script};
use crate::model::engine::Playing;
use crate::model::net::{PerStep, Repeat, StepId};

const UNNOTICED: Time = Time::millis(200);

/// `first` has each step's first playing.
pub(super) fn warnings(
    script: &Script,
    first: &PerStep<Option<&Playing>>,
) -> impl Iterator<Item = Diagnostic> {
    let groups =
        script.steps.keys().filter(|&group| matches!(script.steps[group].body, Body::Together { .. }));
    groups.filter_map(move |group| {
        let (picture, label) = outlasted(script, group, first)?;
        let (name, at, label) = (script.describe(picture.step), picture.shown_until, script.describe(label));
let message = format!("{name} goes when its narration ends, at {at}, and {label} stays on without it");
        let hint = "to have it stay, take `narration` off it, and put the sound beside it as a step: `- audio: FILE`";
        Some(Diagnostic::new(Code::Doubtful, script.steps[picture.step].span, message, hint))
    })
}

/// The group's one picture, if only its narration times it, and a text that ends later without having waited for it.
fn outlasted<'a>(
    script: &Script,
    group: StepId,
    first: &PerStep<Option<&'a Playing>>,
) -> Option<(&'a Playing, StepId)> {
    let members = script.steps[group].body.members();
    let (step, picture) = members.iter().find_map(|&member| match script.steps[member].origin {
        Origin::Shorthand(parts) => Some((&script.steps[member], parts.picture)),
        _ => None,
    })?;
    let is_an_image = matches!(script.steps[picture].body, Body::Image(_));
    if step.limit.is_some() || step.repeat != Repeat::ONCE || !is_an_image {
        return None;
    }
    let others = script.steps[group].extent.iter().filter(|other| !step.extent.contains(other));
    let shown = Vec::from_iter(others.clone().filter(|&other| script.steps[other].body.is_picture()));
    let follows_it = |other: StepId| {
        script.steps[other].after.iter().any(|name| step.id.as_ref().is_some_and(|id| id.text == name.text))
    };
    let is_a_text = |&other: &StepId| matches!(script.steps[other].body, Body::Text(..));
    if others.clone().any(follows_it) || !shown.iter().all(is_a_text) {
        return None;
    }
    let picture = first[picture]?;
    let is_left = |label: &StepId| {
        first[*label].is_some_and(|label| label.shown_until > picture.shown_until + UNNOTICED)
    };
    Some((picture, shown.into_iter().find(is_left)?))
}
