//! Spells presses as the keys and touches that `--input` takes, and reads those back.
//!
//! Times are on one clock, which runs on into the next lap where a demand looks that far.

use std::sync::Arc;

use super::presses::unused_key;
use super::witness::{TimedInputs, Witness, since};
use crate::base::keyboard;
use crate::base::time::Time;
use crate::model::engine::{Input, Target};
use crate::render::picture::buttons::{Buttons, Gesture, Replay};
use crate::show::{Playthrough, Show};

pub type TimedGestures = Vec<(Time, Gesture)>;

/// A button may be covered, or gone now that other presses are left out. A touch on it then only puts off `idle`, as
/// any key does.
pub fn spelt(show: &Arc<Show>, witness: &Witness, presses: &mut TimedInputs) -> Option<TimedGestures> {
    let (mut lap, mut start, mut gestures) = (Playthrough::new(show, &[]), Time::ZERO, Vec::new());
    for (at, input) in presses {
        if witness.goes_round && start == Time::ZERO && *at > lap.end() {
            (start, lap) = (lap.end(), Playthrough::new(show, &[]));
        }
        let gesture = gesture_for(&lap, *at - start, input).or_else(|| {
            *input = Input::Stray;
            gesture_for(&lap, *at - start, input)
        });
        gestures.push((*at, gesture?));
        lap.replay(*at - start, input.clone());
    }
    Some(gestures)
}

/// What the gestures press, as the commands work it out.
pub fn replayed(show: &Arc<Show>, witness: &Witness, gestures: &[(Time, Gesture)]) -> TimedInputs {
    let mut presses = Replay::of(show, gestures).presses;
    if witness.goes_round {
        let end = Playthrough::new(show, &presses).end();
        presses.retain(|&(at, _)| at <= end);
        let later = Replay::of(show, &since(end, gestures)).presses;
        presses.extend(later.into_iter().map(|(at, input)| (end + at, input)));
    }
    presses
}

fn gesture_for(lap: &Playthrough, at: Time, input: &Input) -> Option<Gesture> {
    let script = &lap.show().script;
    match input {
        Input::Key(key) => Some(Gesture::Key(key.clone())),
        Input::Pick(target) => {
            Gesture::for_target(*target, &Buttons::of(script, &lap.engine().snapshot(at - Time::TICK)))
        }
        Input::Stray => gesture_for(lap, at, &unused_key(script)?),
    }
}

/// A press that lets the show go on at `at`, if one does.
pub fn going_on(show: &Arc<Show>, presses: &TimedInputs, at: Time) -> Gesture {
    let lap = Playthrough::new(show, presses);
    let snapshot = lap.engine().snapshot(at - Time::TICK);
    let question = snapshot.questions().last().map(|wait| wait.id.step);
    let way_out = question.and_then(|question| {
        let answers = show.script.answers(question);
        (0..answers.len()).filter(|&branch| answers[branch].is_a_way_out()).find_map(|branch| {
            let by_key = answers[branch].button.key.clone().map(Gesture::Key);
            by_key.or_else(|| gesture_for(&lap, at, &Input::Pick(Target::Option { question, branch })))
        })
    });
    let holders = snapshot.waits.iter().filter(|wait| wait.holds);
    let until = holders.filter_map(|wait| show.script.steps[wait.id.step].until()).next_back();
    way_out.unwrap_or(Gesture::Key(until.map_or(keyboard::NEXT, |waiting| waiting.until.name()).into()))
}

/// The values for `--input`.
pub fn inputs<'a>(gestures: impl IntoIterator<Item = &'a (Time, Gesture)>) -> Vec<String> {
    gestures.into_iter().map(|(at, gesture)| format!("{}={gesture}", exact_seconds(*at))).collect()
}

/// Writes a time with as few decimals as read back to the same tick.
fn exact_seconds(time: Time) -> String {
    let written = |decimals: usize| format!("{:.decimals$}", time.as_secs());
    (0..12).map(written).find(|text| text.parse() == Ok(time)).unwrap_or_else(|| written(12))
}
