//! In a film nobody is seen to press, so a question ends by showing which option is taken.

use super::Buttons;
use super::face::width_of_a_badge;
use super::paints::Paints;
use crate::base::stage::Rect;
use crate::base::time::Time;
use crate::model::engine::{Snapshot, Target};
use crate::render::picture::display::{Drawable, Owner, Visual};

/// The option is marked for this long, but for no more than half of its question's time.
const SHOWN_FOR: Time = Time::millis(1500);
const OPACITY_OF_THE_OTHERS: f32 = 0.35;

/// Each open question's answer, with the time from which it is marked. A question that is cut has none.
pub fn coming_answers(snapshot: &Snapshot) -> impl Iterator<Item = (Target, Time)> {
    snapshot.questions().filter_map(|wait| {
        let option = Target::Option { question: wait.id.step, branch: wait.ending?.branch };
        let end = wait.end.finite()?;
        Some((option, end - SHOWN_FOR.min((end - wait.begin).scaled(0.5))))
    })
}

impl Buttons<'_> {
    /// Rings the button or the area of `option`, and dims its question's other buttons among `items`.
    pub(in crate::render::picture) fn mark_as_taken(&self, option: Target, items: &mut Vec<Drawable>) {
        for item in items.iter_mut() {
            if matches!(item.origin, Some(Owner::Button(other)) if other != option && other.wait() == option.wait())
            {
                item.opacity *= OPACITY_OF_THE_OTHERS;
            }
        }
        let stage = self.script.stage.rect();
        let line = stage.width.min(stage.height) / 120.0;
        let color = Paints::of(self.script, option.wait().step).accent;
        match self.drawn.iter().chain(&self.areas).find(|placed| placed.target == option) {
            Some(placed) => {
                let Rect { x, y, width, height } = placed.rect;
                let around =
                    Rect { width: width + line, height: height + line, x: x - line / 2.0, y: y - line / 2.0 };
                let radius = (0.26 * height).min(4.5 * line);
                items.push(Drawable::new(
                    Visual::Rounded { radius, color, outline: Some(line) },
                    around,
                    stage,
                ));
            }
            None => items.extend(self.key_cap(option).into_iter().flatten()),
        }
    }

    /// An option that has only a key is shown as that key, at the foot of the stage.
    fn key_cap(&self, option: Target) -> Option<[Drawable; 2]> {
        let (key, stage) = (self.script.button(option)?.key_to_type()?, self.script.stage.rect());
        let height = 0.09 * stage.width.min(stage.height);
        let width = width_of_a_badge(key, height);
        let cap = Rect { x: (stage.width - width) / 2.0, y: stage.height - 1.4 * height, width, height };
        Some(self.badge(key, cap, &Paints::themed(self.script.theme(option.wait().step))))
    }
}
