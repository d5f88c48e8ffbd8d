//! The instant that stands for a whole scene on paper.

use std::ops::Range;

use crate::base::effort;
use crate::base::time::Time;
use crate::model::engine::{Playing, Stops};
use crate::render::picture::first_asking;
use crate::show::Playthrough;
use crate::show::scenes::Scene;

/// The middle of the time in which all is revealed and no question is answered, unless more pictures are seen at
/// another point of that time.
pub(super) fn fullest(plan: &Playthrough, scene: &Scene) -> Time {
    let Range { start, end } = all_revealed(plan, scene);
    let script = &plan.show().script;
    let is_a_picture = |playing: &Playing| script.steps[playing.step].body.is_picture();
    let pictures = plan.engine().playings(start..=end, effort::SCENE, is_a_picture);
    let pictures = pictures.or_part("the fullest of the first moments makes a fair page");
    let mut comings = Vec::from_iter(pictures.iter().map(|picture| picture.start));
    let mut goings = Vec::from_iter(pictures.iter().map(|picture| picture.shown_until));
    comings.sort();
    goings.sort();
    let count_by = |times: &[Time], at: Time| times.partition_point(|&time| time <= at);
    let seen_at = |at: Time| count_by(&comings, at).saturating_sub(count_by(&goings, at));
    let halfway = |from: Time, to: Time| from + (to - from).scaled(0.5);

    let arrivals = comings.iter().map(|&coming| coming.max(start)).filter(|&coming| coming < end);
    match arrivals.max_by_key(|&coming| seen_at(coming)) {
        Some(coming) if seen_at(coming) > seen_at(halfway(start, end)) => {
            halfway(coming, goings.get(count_by(&goings, coming)).map_or(end, |&going| going.min(end)))
        }
        _ => halfway(start, end),
    }
}

/// The part of the scene that follows its last press or overlay, and comes before any answer.
fn all_revealed(plan: &Playthrough, scene: &Scene) -> Range<Time> {
    if let Some(asking) = first_asking(plan, scene) {
        return asking;
    }
    let builds = plan.show().script.steps[scene.step].origin.is_one_scene();
    let last_stop = plan.engine().last_stop(Stops::Starts, scene.end - Time::TICK).filter(|_| builds);
    last_stop.map_or(scene.start, |stop| stop.at.max(scene.start))..scene.end
}
