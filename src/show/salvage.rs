//! Lets a kiosk start without the media that are missing or damaged.

use super::probe::Probed;
use crate::base::time::Time;
use crate::language::compile::compile;
use crate::language::scenario::{Body, PerFile, Script};
use crate::model::check::{Fault, prove};
use crate::model::net::{Limit, PlaceId, Repeat, StepId, Strategy};

/// A ring in a net that has lost all its media goes round in this long, and plays nothing.
const IDLE_TURN: Time = Time::seconds(1);

/// Each step whose medium cannot be played keeps its `for`, or else takes no time.
pub(super) fn leave_out_unplayable(script: &mut Script, media: &PerFile<Probed>) {
    for id in script.steps.keys() {
        let step = &script.steps[id];
        let is_clip = matches!(step.body, Body::Clip(_));
        let is_playable = step.body.file().is_some_and(|file| media[file].info().is_some());
        let has_own_length = match step.limit {
            Some(Limit::For(_)) => false,
            Some(Limit::Until(_)) => is_clip || matches!(step.body, Body::Image(_)),
            None => is_clip,
        };
        if has_own_length && !is_playable {
            let would_cut_others = is_in_a_race(script, id);
            let step = &mut script.steps[id];
            step.body = Body::Wait(Time::ZERO);
            step.limit = None;
            step.repeat = Repeat::ONCE;
            step.delay = Time::ZERO;
            step.asynchronous |= would_cut_others;
        }
    }
    let lengths = super::probe::lengths(media);
    while let Err(refutations) = prove(compile(script, &lengths, &[], &mut Vec::new()).nets) {
        let mut has_mended = false;
        for refutation in &refutations {
            for fault in &refutation.faults {
                let step_of = |place: PlaceId| refutation.net.places[place].step;
                match *fault {
                    // A repeat of nothing is left out too.
                    Fault::Spins(place) => script.steps[step_of(place)].repeat = Repeat::ONCE,
                    Fault::RingSpins(place) => {
                        script.steps[step_of(place)].limit = Some(Limit::For(IDLE_TURN))
                    }
                    _ => continue,
                }
                has_mended = true;
            }
        }
        if !has_mended {
            return;
        }
    }
}

/// Whether the step stands under `sync: first` beside another that is sure to hold and to end.
fn is_in_a_race(script: &Script, id: StepId) -> bool {
    let Some(group) = script.steps[id].parent else { return false };
    let Body::Together { members, strategy: Strategy::First, .. } = &script.steps[group].body else {
        return false;
    };
    members.iter().any(|&other| other != id && script.holds(other) && ends(script, other))
}

/// In doubt, it says no.
fn ends(script: &Script, id: StepId) -> bool {
    let step = &script.steps[id];
    let mut inside = step.extent.iter().skip(1).filter(|&inner| script.steps[inner].parent == Some(id));
    step.limit.is_some()
        || (step.repeat != Repeat::Forever && inside.all(|inner| !script.holds(inner) || ends(script, inner)))
}
