//! The films on a PDF's pages and on a presentation's slides. The click that starts one presses an exit or is *next*,
//! and any other is handled here.

use super::Core;
use crate::base::stage::Rect;
use crate::language::scenario::{Body, Role, Script};
use crate::model::engine::Input;
use crate::model::net::StepId;
use crate::render::picture::buttons::Pressed;

/// The parts of the stage on which a click pauses `step`, if that is a film.
fn buttons_of(script: &Script, step: StepId) -> Option<&[Rect]> {
    if let Some(film) = script.films.iter().find(|film| film.clip == step) {
        return Some(&film.buttons);
    }
    let is_a_video = matches!(&script.steps[step].body, Body::Clip(clip) if clip.role == Role::Video);
    let is_on_a_slide = is_a_video && script.slide_of_pages_round(step).is_some();
    is_on_a_slide.then(|| std::slice::from_ref(&script.steps[step].look.area))
}

impl Core {
    /// The buttons of each film and sound that has started and is not over.
    pub(super) fn running_films(&self) -> impl Iterator<Item = &[Rect]> {
        let (snapshot, script) = (self.playhead.snapshot(), &self.playhead.show().script);
        let running = snapshot.playing.iter().filter(|playing| snapshot.at < playing.stops_at());
        running.filter_map(|playing| buttons_of(script, playing.step))
    }

    /// Whether a click at this point of the stage is to pause a film, or to let it go on.
    pub(super) fn is_on_a_running_film(&self, point: [f64; 2]) -> bool {
        self.running_films().flatten().any(|button| button.contains(point))
    }

    /// While a film runs, it already listens for the click that would play it again.
    pub(super) fn is_too_soon_to_replay(&self, pressed: &Pressed, point: [f64; 2]) -> bool {
        let Pressed::Show(Input::Pick(target)) = pressed else { return false };
        self.playhead.show().script.awaits_a_film(target.wait().step) && self.is_on_a_running_film(point)
    }
}
