//! The presses that lead to a moment, as `--input` takes them.

use crate::base::effort;
use crate::base::keyboard;
use crate::base::time::Time;
use crate::language::scenario::Script;
use crate::model::engine::{Cause, Ending, Target, Wait};
use crate::model::net::StepId;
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
    waits.sort_by_key(|wait| wait.end);
    let mut presses = Vec::from_iter(waits.iter().filter_map(|wait| press(script, wait)));
    presses.dedup();
    if is_complete && presses.len() <= MOST_NAMED {
        return match presses.len() {
            0 => "with no press".to_owned(),
            1 => format!("with the press {}", presses[0]),
            _ => format!("with the presses {}", presses.join(", ")),
        };
    }
    let turns = lap.engine().responses().map(|response| {
        format!("`{}={}`", seconds(response.at), gesture(script, response.wait.step, response.branch))
    });
    let turns = Vec::from_iter(turns);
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
        (false, false) => Some(format!("`{}={}`", seconds(wait.end), keyboard::NEXT)),
        (true, _) => {
            // Rounding must not put the press after the timeout.
            let at = if is_timed_out { wait.end - Time::millis(1) + Time::TICK } else { wait.end };
            Some(format!("`{}={}`", seconds(at), gesture(script, wait.id.step, branch)))
        }
    }
}

fn gesture(script: &Script, question: StepId, branch: usize) -> String {
    let button = &script.answers(question)[branch].button;
    let has_a_label_to_type = button.label.as_ref().is_some_and(|label| !label.contains('\n'));
    match &button.key {
        Some(key) if !has_a_label_to_type => key.to_string(),
        _ => {
            let buttons = Buttons::of_steps(script, &[question], &[]);
            let gesture = Gesture::for_target(Target::Option { question, branch }, &buttons);
            gesture.map_or_else(|| format!("option {}", branch + 1), |gesture| gesture.to_string())
        }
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
