//! All that can be clicked at one instant: the options of the open questions, the exits, and the values of settings.

mod card;
mod exits;
mod face;
mod gesture;
mod layout;
mod look;
mod paints;
mod reach;
mod settings;
mod taken;

pub use gesture::{Gesture, Pressed, Replay, labelled, timed_gesture};
pub use paints::ACCENT;
pub use settings::SettingButton;
pub(super) use taken::coming_answers;

use crate::base::stage::Rect;
use crate::base::theme::Theme;
use crate::language::scenario::{Button, Script};
use crate::model::engine::{Snapshot, Target};
use crate::model::net::StepId;
use crate::paint::canvas::Area;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Highlight {
    pub hovered: Option<Target>,
    pub focused: Option<Target>,
}

/// A button, or an area, where it is on the stage.
#[derive(Clone, Copy)]
pub struct PlacedButton<'a> {
    pub target: Target,
    pub button: &'a Button,
    pub rect: Rect,
}

impl PlacedButton<'_> {
    fn is_in_the_grid(&self) -> bool {
        matches!(self.target, Target::Option { .. }) && self.button.at.is_none()
    }
}

/// Each list is bottom first.
pub struct Buttons<'a> {
    script: &'a Script,
    pub areas: Vec<PlacedButton<'a>>,
    pub drawn: Vec<PlacedButton<'a>>,
    pub settings: Vec<SettingButton<'a>>,
}

impl<'a> Buttons<'a> {
    pub fn of(script: &'a Script, snapshot: &Snapshot) -> Buttons<'a> {
        let mut questions = Vec::from_iter(snapshot.questions().map(|wait| wait.id.step));
        let mut exits = Vec::from_iter(snapshot.exits.iter().map(|exit| exit.id.step));
        questions.sort_unstable();
        exits.sort_unstable();
        Buttons::of_steps(script, &questions, &exits)
    }

    /// Each list is in the order of the file, so outer steps come first.
    pub fn of_steps(script: &'a Script, questions: &[StepId], exits: &[StepId]) -> Buttons<'a> {
        let mut targets = Vec::from_iter(exits.iter().flat_map(|&step| script.exits_of(step)));
        targets.extend(questions.iter().flat_map(|&question| script.options_on_offer(question)));
        // What is inside a step lies over that step's exits.
        targets.sort_by_key(|target| target.wait().step);
        let area_of = |target| {
            let button = script.button(target)?;
            Some(PlacedButton { target, button, rect: button.area? })
        };
        let settings = settings::placed(script);
        let exits = exits::placed(script, exits, settings.iter().map(|button| button.rect));
        let drawn = [layout::of_questions(script, questions), exits].concat();
        Buttons { script, areas: targets.into_iter().filter_map(area_of).collect(), drawn, settings }
    }

    /// The button, or else the area, that is under a point of the stage.
    pub fn hit(&self, point: [f64; 2]) -> Option<Target> {
        let found = self.areas.iter().chain(&self.drawn).rfind(|placed| placed.rect.contains(point));
        let is_free = self.script.stage.rect().contains(point) && self.setting_at(point).is_none();
        found.filter(|_| is_free).map(|placed| placed.target)
    }

    /// The rectangle round the buttons in the lower half of the stage, which words must stay above.
    pub(super) fn hull(&self) -> Option<Rect> {
        let middle = self.script.stage.rect().height / 2.0;
        let low_settings = self.settings.iter().map(|button| button.rect).filter(|rect| rect.y >= middle);
        hull(
            self.hull_of(|placed| placed.is_in_the_grid() || placed.rect.y >= middle)
                .into_iter()
                .chain(low_settings),
        )
    }

    /// The rectangle round the drawn buttons that are wanted.
    pub(super) fn hull_of(&self, is_wanted: impl Fn(&PlacedButton) -> bool) -> Option<Rect> {
        hull(self.drawn.iter().filter(|placed| is_wanted(placed)).map(|placed| placed.rect))
    }

    /// The rectangle round the buttons of settings in the top quarter of the stage, which words must stay under.
    pub(super) fn hull_of_high_settings(&self) -> Option<Rect> {
        let quarter = self.script.stage.rect().height / 4.0;
        hull(self.settings.iter().map(|button| button.rect).filter(|rect| rect.y < quarter))
    }
}

fn hull(rects: impl Iterator<Item = Rect>) -> Option<Rect> {
    rects.map(Area::round_about).reduce(Area::hull).map(Area::rect)
}

/// A scenario with no theme and no slide has plain buttons.
fn theme_of(script: &Script, step: StepId) -> Option<&Theme> {
    Some(script.theme(step)).filter(|theme| theme.is_written || script.has_slides)
}
