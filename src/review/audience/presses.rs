//! The presses that lead to a moment, as `--input` takes them.

use crate::base::effort;
use crate::base::time::Time;
use crate::language::scenario::{Button, Script};
use crate::model::engine::{Cause, Ending, Response, Target, Wait, WaitKind};
use crate::render::picture::buttons::{Buttons, Gesture};
use crate::show::Playthrough;

/// Of more, only those that leave the plan are named.
const MOST_NAMED: usize = 20;

/// Up to the last press of `--input` no wait ends by the plan, so the planned endings are spelt out as presses too.
pub(super) fn in_words(lap: &Playthrough, until: Time) -> String {
    let script = &lap.show().script;
    let mut is_complete = true;
    let mut waits = lap.engine().waits(Time::ZERO..=until, effort::SCENE).or_else(|| is_complete = false);
    waits.retain(|wait| wait.end <= until);
    let spelt = |response: Response| {
        Some((response.at, format!("`{}={}`", seconds(response.at), gesture(script, response.target()?))))
    };
    let exits = lap
        .engine()
        .responses()
        .filter(|response| response.wait.kind == WaitKind::Exit && response.at <= until);
    let endings = waits.iter().filter_map(|wait| Some((wait.end, press(script, wait)?)));
    let mut presses = Vec::from_iter(endings.chain(exits.filter_map(spelt)));
    presses.sort_by_key(|&(at, _)| at);
    let mut presses = Vec::from_iter(presses.into_iter().map(|(_, press)| press));
    presses.dedup();
    if is_complete && presses.len() <= MOST_NAMED {
        return match presses.len() {
            0 => "with no press".to_owned(),
            1 => format!("with the press {}", presses[0]),
            _ => format!("with the presses {}", presses.join(", ")),
        };
    }
    let turns = Vec::from_iter(lap.engine().responses().filter_map(spelt).map(|(_, press)| press));
    if turns.is_empty() {
        "with a late press".to_owned()
    } else {
        format!("with the plan's presses and {}", turns.join(", "))
    }
}

/// Gives nothing for a wait that would end in the same way by itself.
fn press(script: &Script, wait: &Wait) -> Option<String> {
    let Ending { after, branch, by } = wait.ending.filter(|ending| ending.by != Cause::Timeout)?;
    let step = &script.steps[wait.id.step];
    let is_timed_out =
        by == Cause::Plan && step.waiting().is_some_and(|waiting| waiting.timeout == Some(after));
    match (wait.id.is_question(), is_timed_out) {
        (false, true) => None,
        (false, false) => Some(format!("`{}={}`", seconds(wait.end), step.until()?.until.name())),
        (true, _) => {
            // Rounding must not put the press after the timeout.
            let at = if is_timed_out { wait.end - Time::millis(1) + Time::TICK } else { wait.end };
            Some(format!(
                "`{}={}`",
                seconds(at),
                gesture(script, Target::Option { question: wait.id.step, branch })
            ))
        }
    }
}

fn gesture(script: &Script, target: Target) -> String {
    let step = target.wait().step;
    let (buttons, unnamed) = match target {
        Target::Option { branch, .. } => {
            (Buttons::of_steps(script, &[step], &[]), format!("option {}", branch + 1))
        }
        Target::Exit { index, .. } => {
            (Buttons::of_steps(script, &[], &script.exits_round(step)), format!("exit {}", index + 1))
        }
    };
    let has_a_label_to_type =
        |button: &Button| button.label.as_ref().is_some_and(|label| !label.contains('\n'));
    match script
        .button(target)
        .filter(|button| !has_a_label_to_type(button))
        .and_then(|button| button.key.as_ref())
    {
        Some(key) => key.to_string(),
        None => Gesture::for_target(target, &buttons).map_or(unnamed, |gesture| gesture.to_string()),
    }
}

fn seconds(time: Time) -> f64 {
    rounded_up(time).as_json_secs()
}

/// To a whole millisecond, which can be typed.
pub(super) fn rounded_up(time: Time) -> Time {
    let unit = Time::millis(1);
    unit.times((time + unit - Time::TICK).count_of(unit))
}
