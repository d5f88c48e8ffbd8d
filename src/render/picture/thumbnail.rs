//! Which part of a scene its small picture shows, on a contact sheet and in the grid of scenes.

use std::ops::Range;

use crate::base::effort;
use crate::base::time::Time;
use crate::show::Playthrough;
use crate::show::scenes::Scene;

/// When the first question that holds a scene up is asked. A scene is pictured then, so as not to give the answer away.
pub fn first_asking(plan: &Playthrough, scene: &Scene) -> Option<Range<Time>> {
    let steps = &plan.show().script.steps[scene.step].extent;
    let waits = plan.engine().waits(scene.start..=scene.end, effort::SCENE);
    let waits = waits.or_part("any moment of the scene makes a fair picture of it");
    let questions = waits.iter().filter(|wait| wait.id.is_question() && steps.contains(&wait.id.step));
    let first = questions.filter(|wait| wait.holds).min_by_key(|wait| wait.begin)?;
    Some(first.begin.max(scene.start)..first.end.min(scene.end))
}
