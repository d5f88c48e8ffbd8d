//! Turns presses that break a requirement into the fewest that `--input` replays to the same effect.

use std::sync::Arc;

use super::culprit::{Culprit, longest_in};
use super::gestures::{TimedGestures, going_on, inputs, replayed, spelt};
use super::witness::{Afterwards, Breach, TimedInputs, Witness};
use crate::base::time::Time;
use crate::language::scenario::Demand;
use crate::model::engine::Input;
use crate::model::net::StepId;
use crate::render::picture::buttons::Gesture;
use crate::show::Show;

/// Each press that is left out costs a replay, so a longer list is kept as it is.
const MOST_THINNED: usize = 250;

#[derive(Debug)]
pub struct Counterexample {
    pub fault: Breach,
    /// What the viewer does to bring it about.
    pub presses: TimedGestures,
    /// The press that answers nothing, and is pressed to put off `idle`.
    pub stray: Option<Gesture>,
    /// A press after the fault. Until then the plan ends no wait, so a timeline shows the fault too.
    pub too_late: Option<(Time, Gesture)>,
    /// The fault is on the plan, and so takes some pressing that is not spelt out.
    pub is_only_planned: bool,
    /// The step that holds the show up when the fault is plain.
    pub stuck_at: Option<StepId>,
    /// What takes most of the time, if the fault is that a show left alone takes too long.
    pub longest: Option<(Time, Culprit)>,
}

impl Counterexample {
    /// There is no counterexample unless the engine shows a fault for these presses by the `horizon`.
    pub fn of(show: &Arc<Show>, witness: &Witness, mut presses: TimedInputs, horizon: Time) -> Option<Self> {
        let shows_it = |presses: &[(Time, Input)], then| witness.fault(presses, then, horizon);
        // A touch on a button that is out of reach must not count, not even as a reason to trust the plan.
        spelt(show, witness, &mut presses)?;
        shows_it(&presses, Afterwards::Nobody)?;
        let needs_real_presses = matches!(witness.demand, Demand::Unattended(_)) || presses.is_empty();
        let planned = witness.fault(&[], Afterwards::ThePlan, Time::NEVER);
        if let Some(fault) = planned.filter(|_| !needs_real_presses) {
            return Some(Counterexample {
                fault,
                presses: Vec::new(),
                stray: None,
                too_late: None,
                is_only_planned: true,
                stuck_at: None,
                longest: None,
            });
        }
        let to_thin = if presses.len() <= MOST_THINNED { presses.len() } else { 0 };
        for index in (0..to_thin).rev() {
            let mut fewer = [&presses[..index], &presses[index + 1..]].concat();
            // The press that is left out may have been the one that uncovered a later button.
            spelt(show, witness, &mut fewer)?;
            if shows_it(&fewer, Afterwards::Nobody).is_some() {
                presses = fewer;
            }
        }
        let gestures = spelt(show, witness, &mut presses)?;
        let replayed = |gestures: &[(Time, Gesture)]| replayed(show, witness, gestures);
        let mut fault = shows_it(&replayed(&gestures), Afterwards::Nobody)?;
        if matches!(fault, Breach::Left(_) | Breach::Unanswered(_)) && horizon != Time::NEVER {
            // The show may come home, or to the step, only after the horizon, and the story tells when.
            fault = witness.fault(&replayed(&gestures), Afterwards::Nobody, Time::NEVER).unwrap_or(fault);
        }

        let (plain_by, second) = (witness.plain_by(&fault), Time::seconds(1));
        let engine = witness.run(&presses, Afterwards::Nobody);
        let longest = match &fault {
            Breach::Left(span) if span.end != Time::NEVER => longest_in(&witness.program, &engine, span),
            _ => None,
        };
        let snapshot = engine.snapshot(plain_by);
        let wait = snapshot.waits.iter().rfind(|wait| wait.holds).map(|wait| wait.id.step);
        let stuck_at =
            wait.or(snapshot.playing.iter().rfind(|playing| playing.holds).map(|playing| playing.step));
        let mut too_late = None;
        if witness.fault(&replayed(&gestures), Afterwards::ThePlan, Time::NEVER).is_none() {
            let last = presses.last().map_or(plain_by, |&(at, _)| at.max(plain_by));
            let at = second.times(last.count_of(second) + 1);
            let press = (at, going_on(show, &presses, at));
            let all = [&gestures[..], std::slice::from_ref(&press)].concat();
            witness.fault(&replayed(&all), Afterwards::ThePlan, at)?;
            too_late = Some(press);
        }
        let stray = presses.iter().position(|(_, input)| *input == Input::Stray);
        let stray = stray.map(|index| gestures[index].1.clone());
        let (presses, is_only_planned) = (gestures, false);
        Some(Counterexample { fault, presses, stray, too_late, is_only_planned, stuck_at, longest })
    }

    /// When there begins to be something to see. A fault of the whole run dates from its last press, if it has any.
    pub fn onset(&self, limit: Time) -> Time {
        let last_press = self.presses.last().map(|&(at, _)| at);
        match &self.fault {
            Breach::EndsLate(_) => last_press.map_or(limit, |at| at.min(limit)),
            Breach::NeverPlays(end) => last_press.unwrap_or(*end),
            Breach::TooShort(span) | Breach::Left(span) | Breach::Overlap([_, (_, span)]) => span.start,
            Breach::Unanswered(trigger) => trigger.at,
        }
    }

    /// The values for `--input`.
    pub fn inputs(&self) -> Vec<String> {
        inputs(self.presses.iter().chain(&self.too_late))
    }
}
