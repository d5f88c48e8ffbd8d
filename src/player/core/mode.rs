//! What the one who starts the player has asked of it.

use std::sync::Arc;

use super::Part;
use crate::base::settings::NamedValue;
use crate::base::time::Time;
use crate::language::scenario::{AskedControls, Controls};
use crate::render::picture::buttons::{Gesture, Replay};
use crate::show::{Playthrough, Show};

/// How to play, whatever it is played on.
#[derive(Clone, Default)]
pub struct PlayMode {
    /// These controls win over the scenario's own.
    pub controls: Option<Controls>,
    pub has_presenter: bool,
    /// The address of the phone's page, with its secret.
    pub phone_url: Option<String>,
    /// Nobody is there to go back or to quit, so even a talk ends when its show does.
    pub is_unattended: bool,
    pub fullscreen: bool,
    pub paused: bool,
    pub start: Time,
    /// What starts then is shown at once, without its transition.
    pub starts_with_a_cut: bool,
    pub speed: Option<f64>,
    pub looping: bool,
    pub keep_open: bool,
    pub mute: bool,
    pub presses: Vec<(Time, Gesture)>,
    /// Each lap starts with these values of the scenario's settings, in place of their defaults.
    pub set: Vec<NamedValue>,
    /// Somebody wants to know of each answer, and of what else happens.
    pub tells_answers: bool,
    pub part: Part,
}

impl PlayMode {
    pub fn controls_for(&self, show: &Show) -> Controls {
        self.given_controls(show).unwrap_or_default()
    }

    pub fn asked_controls(&self) -> AskedControls {
        AskedControls { named: self.controls, has_presenter: self.has_presenter }
    }

    pub(super) fn given_controls(&self, show: &Show) -> Option<Controls> {
        self.asked_controls().over(show.script.controls)
    }

    pub fn opens_full_screen(&self, show: &Show) -> bool {
        self.fullscreen || self.controls_for(show) == Controls::Kiosk
    }

    pub fn loops(&self, show: &Show) -> bool {
        self.looping || show.script.looping.is_some()
    }

    pub(super) fn lap_of(&self, show: &Arc<Show>) -> Playthrough {
        let Replay { presses, changes, .. } = Replay::of(show, &self.presses).up_to_its_first_change();
        let mut lap = Playthrough::for_a_viewer(show, &presses);
        lap.changes = changes;
        lap
    }

    /// The lap that follows the one before it, if the show loops.
    pub(super) fn next_lap_of(&self, show: &Arc<Show>) -> Option<Playthrough> {
        (self.loops(show) && show.duration() > Time::ZERO).then(|| self.lap_of(show))
    }
}
