//! The ways through a show that only its author takes, in the preview.

use super::playhead::SavedPlace;
use super::{Core, Stroke};
use crate::base::settings::NamedValue;
use crate::base::time::Time;
use crate::render::picture::buttons::Gesture;
use crate::show::{Playthrough, Variants};

impl Core {
    /// Goes to a time of a plan of this show, with the answers that the plan gives on the way there.
    pub fn handle_place(&mut self, plan: &Playthrough, time: Time) {
        let mut lap = plan.clone();
        lap.seek(Time::NEVER, time);
        self.playhead.seek_from(&SavedPlace { lap, time }, time);
    }

    /// Starts from the beginning, as if these had been given to `--input` and `--set`.
    pub fn handle_replay(
        &mut self,
        variants: &Variants,
        presses: Vec<(Time, Gesture)>,
        set: Vec<NamedValue>,
    ) {
        (self.mode.presses, self.mode.set) = (presses, set);
        self.handle_entry(variants);
    }

    pub fn replayed_presses(&self) -> &[(Time, Gesture)] {
        &self.mode.presses
    }

    pub fn has_a_button_at(&self, point_of_the_stage: [f64; 2]) -> bool {
        self.buttons().pressed_at(point_of_the_stage).is_some()
    }

    /// Unlike a viewer's click, this is not *next* where there is no button.
    pub fn handle_button_at(&mut self, point_of_the_stage: [f64; 2]) {
        if let Some(pressed) = self.buttons().pressed_at(point_of_the_stage) {
            self.press_a_button(pressed, Stroke::Pressed);
        }
    }
}
