//! Fade-outs that have no time to run. A fade ends where its step ends, and nobody knows ahead when a press will come.

use crate::base::time::Time;
use crate::language::scenario::{Body, Script};
use crate::model::net::{Limit, PerStep, Repeat, StepId, Strategy};

/// The first step with a `fade_out` that a press ends at once.
pub fn first_lost_fade(script: &Script) -> Option<StepId> {
    let mut fading = script.steps.keys().filter(|&step| script.steps[step].fade_out > Time::ZERO).peekable();
    fading.peek()?;
    let mut ends_at_a_press = script.per_step(false);
    // Members come after their group, so they are judged first.
    for step in script.steps.keys().rev() {
        ends_at_a_press[step] = can_end_at_a_press(script, step, &ends_at_a_press);
    }
    fading.find(|&step| is_cut_by_a_press(script, step, &ends_at_a_press))
}

/// Whether the step's own end can be the very instant of a press, given that of the steps in it.
fn can_end_at_a_press(script: &Script, step: StepId, inner: &PerStep<bool>) -> bool {
    let step = &script.steps[step];
    let mut holders = step.body.members().iter().copied().filter(|&member| script.holds(member));
    match (&step.limit, &step.body) {
        (Some(limit), _) => matches!(limit, Limit::Until(_)),
        (None, Body::Sequence { .. }) => holders.next_back().is_some_and(|last| inner[last]),
        (None, Body::Together { grace, .. }) if *grace > Time::ZERO => false,
        (None, Body::Together { strategy: Strategy::Master(master), .. }) => holders.any(|member| {
            inner[member] && script.steps[member].id.as_ref().is_some_and(|id| id.text == master.text)
        }),
        (None, Body::Together { .. }) => holders.any(|member| inner[member]),
        (None, Body::Choose(question)) => question.answers.iter().any(|answer| {
            !answer.again && (inner[answer.play] || script.steps[answer.play].body.members().is_empty())
        }),
        (None, Body::Include { scenario, .. }) => inner[*scenario],
        _ => false,
    }
}

fn is_cut_by_a_press(script: &Script, id: StepId, ends_at_a_press: &PerStep<bool>) -> bool {
    let step = &script.steps[id];
    if let Some(limit) = &step.limit {
        return matches!(limit, Limit::Until(_));
    }
    let Some(group) = step.parent else { return false };
    let body = &script.steps[group].body;
    let is_in_a_race = matches!(body, Body::Together { strategy: Strategy::First | Strategy::Master(_), .. });
    let ends_with_its_group = !script.holds(id) || step.repeat == Repeat::Forever || is_in_a_race;
    (ends_with_its_group && ends_at_a_press[group])
        || is_shown(script, group)
        || is_cut_by_a_press(script, group, ends_at_a_press)
}

/// Whether `group` is the `show` of a question, which an answer cuts.
fn is_shown(script: &Script, group: StepId) -> bool {
    let owner = script.steps[group].parent.map(|owner| &script.steps[owner].body);
    matches!(owner, Some(Body::Choose(question)) if question.show == Some(group))
}
