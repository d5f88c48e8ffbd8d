//! The presses that are worth trying in a state.

use std::collections::HashSet;

use super::problem::{Problem, Touches};
use crate::base::effort::{Budget, OutOfBudget};
use crate::base::keyboard;
use crate::language::scenario::{Button, Script};
use crate::model::engine::Input;
use crate::model::game::{Countdown, GameState, PressEffect};
use crate::model::net::{Limit, Medium, Until};
use crate::render::picture::buttons::Buttons;

/// What it costs to place one button.
const LAYOUT_WORK: usize = 100;

/// Every input that the viewer can make and something in the state listens for. Keys come first, since they are the
/// easiest to replay.
pub fn listened_for(
    problem: &Problem,
    state: &GameState,
    budget: &Budget,
) -> Result<Vec<Input>, OutOfBudget> {
    let (board, script) = (&problem.board, problem.script);
    let (mut targets, mut questions, mut exits) = (Vec::new(), Vec::new(), Vec::new());
    // A signal comes before *next*, since it replays under any controls.
    let mut inputs = Vec::new();
    for token in state.tokens.iter().filter(|token| token.is_playing()) {
        let place = board.program.place(token.site());
        if matches!(place.medium, Medium::Choice(_)) && token.is_waiting(board) {
            questions.push(place.step);
            targets.extend(script.options_on_offer(place.step));
        }
        if let Some(Limit::Until(waiting)) = &place.limit
            && waiting.until != Until::Next
        {
            inputs.push(Input::ending(waiting));
        }
        if place.has_exits() {
            exits.push(place.step);
            targets.extend(script.exits_of(place.step));
        }
    }
    inputs.push(Input::next());
    inputs.extend(targets.iter().filter_map(|&target| script.button(target)?.key.clone().map(Input::Key)));
    // Of presses that do the same, the first is tried, and a trigger is the one that asks the most.
    inputs.extend(problem.witness.trigger_key().cloned().map(Input::Key));
    inputs.sort_by_key(|input| !problem.witness.is_the_trigger(input));
    match problem.touches {
        Touches::AnyButton => {
            targets.retain(|&target| script.button(target).is_some_and(Button::can_be_touched))
        }
        Touches::InSight => {
            budget.spend(targets.len() * (LAYOUT_WORK + 8 * targets.len()))?;
            let buttons = Buttons::of_steps(script, &questions, &exits);
            targets.retain(|&target| buttons.point_on(target).is_some());
        }
    }
    inputs.extend(targets.into_iter().map(Input::Pick));
    let can_idle = state.countdowns.iter().any(|countdown| matches!(countdown, Countdown::Idle(_)));
    inputs.extend(can_idle.then_some(Input::Stray));
    Ok(inputs)
}

/// One input for each thing that the `inputs` can do at the instant at which the `due` countdowns run out.
pub fn distinct(
    problem: &Problem,
    state: &GameState,
    inputs: &[Input],
    due: &[Countdown],
) -> Vec<(Input, PressEffect)> {
    let mut distinct: Vec<(Input, PressEffect)> = Vec::new();
    for input in inputs {
        let effect = state.effect_of(&problem.board, input, due);
        let is_worth_trying =
            !effect.is_empty() || *input == Input::Stray || problem.witness.is_the_trigger(input);
        if is_worth_trying && distinct.iter().all(|(_, known)| *known != effect) {
            distinct.push((input.clone(), effect));
        }
    }
    distinct
}

/// A key that nothing in the script takes.
pub fn unused_key(script: &Script) -> Option<Input> {
    let exits = script.steps.iter().flat_map(|step| &step.exits).map(|exit| &exit.button);
    let options = script.steps.keys().flat_map(|step| script.answers(step)).map(|answer| &answer.button);
    let used: HashSet<&str> = exits.chain(options).filter_map(|button| button.key.as_deref()).collect();
    let mut keys = std::iter::once("space".to_owned())
        .chain(('0'..=char::MAX).filter_map(|key| keyboard::canonical(&key.to_string())));
    keys.find(|key| !used.contains(&**key)).map(|key| Input::Key(key.into()))
}
