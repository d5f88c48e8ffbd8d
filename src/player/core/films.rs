//! The films on a PDF's pages. The click that starts one presses an exit, and any other is handled here.

use super::Core;
use crate::language::scenario::PageFilm;
use crate::model::engine::Input;
use crate::render::picture::buttons::Pressed;

impl Core {
    /// The films and sounds that have started and are not over.
    pub(super) fn running_films(&self) -> impl Iterator<Item = &PageFilm> {
        let (snapshot, films) = (self.playhead.snapshot(), &self.playhead.show().script.films);
        let running = snapshot.playing.iter().filter(|playing| snapshot.at < playing.stops_at());
        running.filter_map(|playing| films.iter().find(|film| film.clip == playing.step))
    }

    /// Whether a click at this point of the stage is to pause a film, or to let it go on.
    pub(super) fn is_on_a_running_film(&self, point: [f64; 2]) -> bool {
        self.running_films().any(|film| film.buttons.iter().any(|button| button.contains(point)))
    }

    /// While a film runs, it already listens for the click that would play it again.
    pub(super) fn is_too_soon_to_replay(&self, pressed: &Pressed, point: [f64; 2]) -> bool {
        let Pressed::Show(Input::Pick(target)) = pressed else { return false };
        self.playhead.show().script.awaits_a_film(target.wait().step) && self.is_on_a_running_film(point)
    }
}
