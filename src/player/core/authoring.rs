//! The ways through a show that only its author takes, in the preview.

use super::playhead::SavedPlace;
use super::{Core, Stroke};
use crate::base::settings::{Combination, NamedValue};
use crate::base::stage::Rect;
use crate::base::time::Time;
use crate::render::picture::buttons::Gesture;
use crate::show::{Playthrough, Variants};

/// Where the author is, and the presses that are replayed there.
pub struct AuthorsPlace {
    place: SavedPlace,
    presses: Vec<(Time, Gesture)>,
}

impl Core {
    /// Goes to a time of a plan of this show, with the answers that the plan gives on the way there.
    pub fn handle_place(&mut self, plan: &Playthrough, time: Time) {
        let mut lap = plan.clone();
        lap.seek(Time::NEVER, time);
        self.playhead.seek_from(&SavedPlace { lap, time }, time);
    }

    /// Unlike a viewer's choice, these values hold in the next lap and in other entries too.
    pub fn handle_combination(&mut self, combination: Combination) {
        let settings = self.variants().settings().clone();
        self.mode.set = settings.unusual(combination).collect();
        self.handle_values(&Vec::from_iter(settings.assignments(combination)));
    }

    /// Starts afresh, as if these had been given to `--input`, `--set` and `--start`.
    pub fn handle_replay(
        &mut self,
        variants: &Variants,
        presses: Vec<(Time, Gesture)>,
        set: Vec<NamedValue>,
        start: Time,
    ) {
        // A setting with `keep` would outlast the new start.
        self.handle_combination(self.variants().settings().with_named(&set));
        self.mode.presses = presses;
        self.handle_entry(variants);
        self.start_at(start);
    }

    pub fn authors_place(&self) -> AuthorsPlace {
        AuthorsPlace { place: self.playhead.mark(), presses: self.mode.presses.clone() }
    }

    /// The `variants` may be of a later reading than the place.
    pub fn handle_return(&mut self, AuthorsPlace { place, presses }: AuthorsPlace, variants: Variants) {
        self.playhead.start_over(place.lap.clone(), None);
        self.playhead.seek_from(&place, place.time);
        (self.mode.presses, self.mode.set) = (presses, self.values());
        self.handle_reload(Ok(variants));
    }

    pub fn replayed_presses(&self) -> &[(Time, Gesture)] {
        &self.mode.presses
    }

    /// Where buttons are drawn on the stage.
    pub fn button_areas(&self) -> Vec<Rect> {
        let buttons = self.buttons();
        let of_settings = buttons.settings.iter().map(|button| button.rect);
        buttons.drawn.iter().map(|button| button.rect).chain(of_settings).collect()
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
