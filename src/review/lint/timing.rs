//! Steps that are cut before they start, and sounds that lose their end.

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::time::Time;
use crate::language::scenario::{Body, Role, Script, Step};
use crate::model::engine::Playing;
use crate::model::net::{Limit, PerStep, Repeat, StepId};
use crate::show::Show;

/// Of a group that never plays, only the group is reported.
pub(super) fn never_plays(
    show: &Show,
    playings: &[Playing],
    movable: &PerStep<bool>,
) -> impl Iterator<Item = Diagnostic> {
    let script = &show.script;
    let mut plays = script.per_step(false);
    playings.iter().for_each(|playing| plays[playing.step] = true);
    for (id, step) in script.steps.iter_enumerated().rev() {
        if let Some(group) = step.parent.filter(|_| plays[id]) {
            plays[group] = true;
        }
    }
    let is_lost = move |&id: &StepId| {
        let step = &script.steps[id];
        let group_plays = step
            .parent
            .is_some_and(|group| plays[group] && !matches!(script.steps[group].body, Body::Include { .. }));
        let is_sure = (!plays[id] && group_plays && !movable[id]) || trails_an_option(script, id);
        is_sure && !matches!(step.body, Body::Wait(Time::ZERO))
    };
    script.steps.keys().filter(is_lost).map(|id| {
        let step = &script.steps[id];
        // A file of a folder and a page of a PDF stand at the place of their group.
        let is_found_by =
            |group: &Step| group.span == step.span && matches!(group.limit, Some(Limit::For(_)));
        let hint = if step.parent.is_some_and(|group| is_found_by(&script.steps[group])) {
            "this `for` is the length of them all; for each one, write it like `each: {for: 2s}`"
        } else if trails_an_option(script, id) {
            "the option ends as soon as this starts: remove `async`; if it repeats for ever, add `until: next`"
        } else if step.delay > Time::ZERO {
            "shorten its `delay`, or make its group last longer"
        } else if step.asynchronous {
            "an `async` step plays beside the steps after it: move it up, or remove `async`"
        } else if !script.holds(id) {
            "give it a length, such as `for: 3s` or `until: next`, so that its group waits for it"
        } else {
            "make its group last longer, or remove the step"
        };
        let message = format!("{} never plays: it is cut before it starts", script.describe(id));
Diagnostic::new(Code::NeverPlays, step.span, message, hint)
    })
}

/// Whether the step is `async`, and nothing after it in its option holds. No press can then give it any time.
fn trails_an_option(script: &Script, id: StepId) -> bool {
    let Some(play) = script.steps[id].parent.filter(|_| script.steps[id].asynchronous) else { return false };
    let is_a_sequence = matches!(script.steps[play].body, Body::Sequence { .. });
    let is_an_option = |group: StepId| is_a_sequence && matches!(script.steps[group].body, Body::Choose(_));
    let later = script.steps[play].body.members().iter().rev().take_while(|&&member| member > id);
    script.steps[play].parent.is_some_and(is_an_option) && !later.copied().any(|member| script.holds(member))
}

/// A sound that repeats or fades out, or that does not hold, is taken to be cut on purpose. `first` has
/// each step's first playing.
pub(super) fn cut_short(
    show: &Show,
    first: &PerStep<Option<&Playing>>,
    movable: &PerStep<bool>,
) -> impl Iterator<Item = Diagnostic> {
    const UNNOTICED: Time = Time::millis(50);
    let script = &show.script;
    script.steps.iter_enumerated().filter_map(move |(id, step)| {
        let is_sound =
            matches!(&step.body, Body::Clip(clip) if clip.role != Role::Video && clip.volume > 0.0);
        let playing = first[id].filter(|playing| {
            is_sound && step.fade_out == Time::ZERO && playing.end + UNNOTICED < playing.runs_out
        })?;
        let outward = std::iter::once(id).chain(script.ancestors(id).filter(|_| !movable[id]));
        let mut holds = true;
        let mut candidates = outward.take_while(|&outer| {
            std::mem::replace(&mut holds, !script.steps[outer].asynchronous)
                && script.steps[outer].repeat == Repeat::ONCE
        });
        let cutter = candidates.find(|&outer| match (&script.steps[outer].limit, first[outer]) {
            (Some(Limit::For(length)), Some(group)) => group.start + *length == playing.end,
            _ => false,
        })?;
        let message =
            format!("{} loses its last {} to `for`", script.describe(id), playing.runs_out - playing.end);
        let hint = "remove `for` to let it finish; if the cut is meant, trim it with `to`, or add `fade_out`";
        let warning = Diagnostic::new(Code::CutShort, step.span, message, hint);
        Some(warning.with_note(script.steps[cutter].limit_span, "this cuts it"))
    })
}

/// Music that is meant to dip, but that stands in `play` with nothing beside it.
pub(super) fn never_dips(show: &Show) -> impl Iterator<Item = Diagnostic> {
    let script = &show.script;
    let body = &script.steps[StepId::SCENARIO].body;
    let top = if matches!(body, Body::Sequence { .. }) { body.members() } else { &[] };
    let alone = top.iter().map(|&id| (id, &script.steps[id])).take_while(|(_, step)| !step.asynchronous);
    let ducks = |step: &Step| matches!(&step.body, Body::Clip(clip) if clip.role != Role::Video && clip.duck.is_some());
    alone.filter(move |(_, step)| ducks(step)).map(|(id, step)| {
        let message = format!("{} never dips: the steps after it wait for its end", script.describe(id));
        Diagnostic::new(Code::NeverPlays, step.span, message, "add `async: true` to play it under them")
    })
}
