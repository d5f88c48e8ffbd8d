//! How much of a step's playing transitions can cover. A step counts as playing while it fades in, but is not yet seen.

use crate::base::time::Time;
use crate::language::scenario::{Body, Script};
use crate::model::net::{Limit, Repeat, StepId};
use crate::show::Show;

/// The most that transitions cover of one playing of `step`, at its start and between the steps in it.
pub fn most_covered(show: &Show, step: StepId) -> Time {
    let script = &show.script;
    if !script.steps[step].extent.iter().any(|inner| script.steps[inner].body.is_picture()) {
        return Time::ZERO;
    }
    at_the_start(show, step) + inside(script, step)
}

fn at_the_start(show: &Show, step: StepId) -> Time {
    let script = &show.script;
    // The step starts at least `offset` after `member` does.
    let (mut covered, mut offset, mut member) = (Time::ZERO, Time::ZERO, step);
    for group in script.ancestors(step) {
        if let Body::Sequence { members, transition } = &script.steps[group].body {
            let earlier = members.iter().copied().take_while(|&other| other != member);
            let earlier = Vec::from_iter(earlier.filter(|&other| script.holds(other)));
            let follows_one = !earlier.is_empty() || script.steps[group].repeat != Repeat::ONCE;
            if let Some(transition) = transition.filter(|_| follows_one && script.holds(member)) {
                covered = covered.max(transition.length - offset);
            }
            offset = earlier.into_iter().fold(offset, |sum, other| sum + least_length(script, other));
        }
        offset += script.steps[member].delay;
        member = group;
    }
    let between_laps = show.loop_transition().filter(|_| script.looping.is_some());
    between_laps.map_or(covered, |transition| covered.max(transition.length - offset))
}

/// A length that no press can shorten. It is zero where the step's own keys give none.
fn least_length(script: &Script, step: StepId) -> Time {
    let step = &script.steps[step];
    match (&step.limit, &step.body) {
        _ if step.has_exits() || step.idle.is_some() => Time::ZERO,
        (Some(Limit::For(length)), _) | (None, Body::Wait(length)) => *length,
        _ => Time::ZERO,
    }
}

fn inside(script: &Script, step: StepId) -> Time {
    let of_a_sequence = |sequence: StepId| {
        let body = &script.steps[sequence].body;
        let length = body.transition()?.length;
        let holders = body.members().iter().filter(|&&member| script.holds(member)).count() as u64;
        let changes = holders.saturating_mul(script.steps[sequence].repeat.count()).saturating_sub(1);
        let round_it = script.ancestors(sequence).take_while(|&group| group >= step);
        Some(round_it.fold(length.times(changes), |all, group| all.times(script.steps[group].repeat.count())))
    };
    script.steps[step].extent.iter().filter_map(of_a_sequence).fold(Time::ZERO, |sum, length| sum + length)
}
