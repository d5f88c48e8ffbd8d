//! Finds again, in an edited script, the options and exits that the viewer has taken. Each pair is the old and the new.

use super::scenes;
use crate::language::scenario::{Button, Script};
use crate::model::engine::{Response, WaitId, WaitKind};
use crate::model::net::StepId;

/// What `response` takes at `step`, which its wait has become.
pub(super) fn same_branch(scripts: [&Script; 2], response: Response, step: StepId) -> Option<usize> {
    let steps = [response.wait.step, step];
    match response.wait.kind {
        WaitKind::Until => Some(0),
        WaitKind::Question => same_option(scripts, steps, response.branch),
        WaitKind::Exit => same_exit(scripts, steps, response.branch),
    }
}

/// An edit can make an exit lead elsewhere, as when an option is put before the one that `to: next` led to. The viewer
/// is then taken to have stayed at the question, and to have picked there the option that the exit did lead to.
pub(super) fn without_changed_jumps(
    scripts: [&Script; 2],
    responses: Vec<Response>,
    renumbered: impl Fn(WaitId) -> Option<WaitId>,
) -> Vec<Response> {
    let mut kept: Vec<Response> = Vec::new();
    for response in responses {
        if let Some((question, branch)) = changed_jump(scripts, response, &renumbered)
            && let Some(index) = kept.iter().rposition(|earlier| earlier.wait == question)
        {
            let (pick, inside) = (kept[index], &scripts[0].steps[question.step].extent);
            kept.extract_if(index.., |later| inside.contains(&later.wait.step)).for_each(drop);
            kept.push(Response { at: response.at, branch, ..pick });
        } else {
            kept.push(response);
        }
    }
    kept
}

/// The old question and the option that `response` led to by `to`, if it no longer leads there.
fn changed_jump(
    scripts @ [old, new]: [&Script; 2],
    response: Response,
    renumbered: impl Fn(WaitId) -> Option<WaitId>,
) -> Option<(WaitId, usize)> {
    let exit = response.wait;
    let branch = (exit.kind == WaitKind::Exit).then(|| old.steps[exit.step].exits[response.branch].to)??;
    let question = WaitId { step: old.steps[exit.step].parent?, kind: WaitKind::Question };
    let wanted = same_option(scripts, [question.step, renumbered(question)?.step], branch)?;
    let leads_to = renumbered(exit)
        .and_then(|WaitId { step, .. }| new.steps[step].exits[same_branch(scripts, response, step)?].to);
    (leads_to != Some(wanted)).then_some((question, branch))
}

/// The option with the same id, or else the same button. One that has neither is known by what it plays.
fn same_option(
    [old, new]: [&Script; 2],
    [old_question, new_question]: [StepId; 2],
    branch: usize,
) -> Option<usize> {
    let (taken, options) = (&old.answers(old_question)[branch], new.answers(new_question));
    let find = |is_it: &dyn Fn(StepId) -> bool| {
        let mut own_place_first = std::iter::once(branch).chain(0..options.len());
        own_place_first.find(|&other| options.get(other).is_some_and(|option| is_it(option.play)))
    };
    let by_id = old.full_id(taken.play).and_then(|id| find(&|play| new.full_id(play).as_ref() == Some(&id)));
    let by_title = || {
        let title = (!taken.is_offered).then(|| scenes::title(old, taken.play, None))?;
        find(&|play| scenes::title(new, play, None) == title)
    };
    by_id
        .or_else(by_title)
        .or_else(|| same_button(&taken.button, branch, options.iter().map(|option| &option.button)))
}

fn same_exit([old, new]: [&Script; 2], [old_step, new_step]: [StepId; 2], index: usize) -> Option<usize> {
    same_button(
        &old.steps[old_step].exits[index].button,
        index,
        new.steps[new_step].exits.iter().map(|exit| &exit.button),
    )
}

/// The button with the same label, or else the same key, or else at the same place in the list.
fn same_button<'a>(
    taken: &Button,
    index: usize,
    buttons: impl ExactSizeIterator<Item = &'a Button> + Clone,
) -> Option<usize> {
    let by_label = buttons.clone().position(|button| button.label.is_some() && button.label == taken.label);
    let by_key = buttons.clone().position(|button| button.key.is_some() && button.key == taken.key);
    by_label.or(by_key).or((index < buttons.len()).then_some(index))
}
