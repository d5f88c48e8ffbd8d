//! A show, together with what the viewer has done in it.

use std::sync::Arc;

use super::Show;
use crate::base::settings::Assignment;
use crate::base::time::Time;
use crate::model::engine::{Deed, Engine, Input, Target};

/// One lap of a show. Its engine is always the one for that show.
#[derive(Clone)]
pub struct Playthrough {
    pub(super) show: Arc<Show>,
    pub(super) engine: Engine,
    /// The lap is being played to somebody, who wins no points by a seek. Otherwise the plan's answers score.
    pub(super) has_a_viewer: bool,
    /// The values that presses give to settings, in order. Only the player can follow them, into another show.
    pub changes: Vec<(Time, Assignment)>,
}

impl Playthrough {
    /// A lap that replays these presses, and otherwise waits for the viewer.
    pub fn new(show: &Arc<Show>, presses: &[(Time, Input)]) -> Playthrough {
        let mut engine = Engine::new(show.program.clone());
        for (at, input) in presses {
            engine.replay(*at, input.clone());
        }
        Playthrough { show: show.clone(), engine, has_a_viewer: false, changes: Vec::new() }
    }

    /// Like [`Playthrough::new`], for the player.
    pub fn for_a_viewer(show: &Arc<Show>, presses: &[(Time, Input)]) -> Playthrough {
        Playthrough { has_a_viewer: true, ..Playthrough::new(show, presses) }
    }

    /// A lap that replays these presses, and then follows the plan.
    pub fn planned(show: &Arc<Show>, presses: &[(Time, Input)]) -> Playthrough {
        Playthrough::new(show, presses).plan_from(Time::ZERO)
    }

    pub fn show(&self) -> &Arc<Show> {
        &self.show
    }

    pub fn engine(&self) -> &Engine {
        &self.engine
    }

    /// When the lap ends if nobody presses anything more. That is never, if a wait has no timeout.
    pub fn end(&self) -> Time {
        self.engine.end()
    }

    /// This lap with every wait that is open at `now`, or comes later, ending as planned.
    pub fn plan_from(&self, now: Time) -> Playthrough {
        let mut plan = self.clone();
        plan.seek(now, Time::NEVER);
        plan
    }

    /// Records a press if it ends a wait or takes an exit, and tells whether it did.
    pub fn press(&mut self, at: Time, input: &Input) -> bool {
        let responses = self.engine.responses_to(at, input);
        for &response in &responses {
            self.engine.record(response);
        }
        !responses.is_empty()
    }

    /// The values that a press at `at` would give to settings, by the options and exits that it takes or leads to.
    pub fn values_set_by(&self, at: Time, input: &Input) -> Vec<Assignment> {
        let script = &self.show.script;
        if script.settings.0.is_empty() {
            return Vec::new();
        }
        let responses = self.engine.responses_to(at, input).into_iter();
        let buttons = responses.filter_map(|response| response.target()).flat_map(|target| {
            let is_an_exit = matches!(target, Target::Exit { .. });
            let led_to = script.option_played_by(target).filter(|_| is_an_exit).map(|option| &option.button);
            script.button(target).into_iter().chain(led_to)
        });
        buttons.flat_map(|button| button.set.iter().copied()).collect()
    }

    /// This lap with the deeds of another player, and the time from which they differ from its own, if they do.
    pub fn with_deeds(&self, deeds: &[Deed]) -> Option<(Playthrough, Time)> {
        let (engine, from) = self.engine.with_deeds(deeds)?;
        Some((Playthrough { show: self.show.clone(), engine, changes: Vec::new(), ..*self }, from))
    }

    /// Adds a press that outlasts seeks.
    pub fn replay(&mut self, at: Time, input: Input) {
        self.engine.replay(at, input);
    }

    /// Forgets what was to be pressed after `time`, and the changes of settings that are still to be made.
    pub fn forget_what_follows(&mut self, time: Time) {
        self.engine.forget_presses_after(time);
        self.changes.clear();
    }

    /// Starts the count of `idle` again, and tells whether the show has one.
    pub fn note_somebody(&mut self, at: Time) -> bool {
        self.engine.record_stray(at)
    }

    /// Forward, the waits on the way end as planned. Backward, what happened after `to` is forgotten.
    pub fn seek(&mut self, from: Time, to: Time) {
        self.engine.seek(from, to);
    }
}
