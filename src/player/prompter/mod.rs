//! What the speaker is told of a talk, on the presenter's screen and on the phone.
//!
//! Working that out takes time, so it is never done on the show's thread.

mod previews;
mod status;

use std::sync::Arc;
use std::time::Instant;

pub use self::previews::{Preview, Previews};
pub use self::status::{ClipCountdown, Mood, PaceWords, Timing, alert};
use super::core::{Coming, Outlook, Shot, TalkTimer};
use crate::base::time::Time;
use crate::language::scenario::{Body, Role, Step};
use crate::model::net::StepId;
use crate::review::forecast::{Goal, Pacer};
use crate::show::scenes::Scene;
use crate::show::{Playthrough, Show};
use crate::system::parallel::Waker;

/// Looks ahead in one show.
pub struct Prompter {
    pub previews: Previews,
    pacer: Option<Pacer>,
    /// The last verdict, with the timer's second and the scene that it was for.
    verdict: Option<((u64, usize), Option<PaceWords>)>,
}

/// The scenes of the plan, and which of them is playing.
pub struct PlanPosition {
    pub plan: Playthrough,
    pub scenes: Vec<Scene>,
    pub playing: usize,
}

#[derive(PartialEq)]
pub enum Next {
    /// The picture once it is made, and some words on where it stands.
    Picture(Option<Preview>, String),
    Words(&'static str),
}

impl PlanPosition {
    pub fn of(Outlook { lap, now, .. }: &Outlook) -> PlanPosition {
        let plan = lap.plan_from(*now);
        let scenes = plan.scenes();
        PlanPosition { playing: lap.scene_at(&scenes, *now), plan, scenes }
    }

    /// The step whose notes apply.
    pub fn step(&self) -> StepId {
        self.scenes.get(self.playing).map_or(StepId::SCENARIO, |scene| scene.step)
    }
}

impl Prompter {
    /// `waker` is called when a preview can be worked on.
    pub fn new(show: &Arc<Show>, goal: Option<&Goal>, waker: &Waker) -> Prompter {
        let pacer = goal.map(|goal| Pacer::new(show, goal));
        Prompter { previews: Previews::new(waker.clone()), pacer, verdict: None }
    }

    pub fn next(&mut self, outlook: &Outlook, place: &PlanPosition, size: [u32; 2]) -> Next {
        match outlook.coming() {
            Coming::Picture(shot) => {
                let remark = match shot.plan.scene_at(&place.scenes, shot.at) {
                    scene if scene == place.playing => {
                        what_starts(&shot, outlook.now).unwrap_or("same scene").to_owned()
                    }
                    scene => format!("scene {}", scene + 1),
                };
                Next::Picture(self.previews.of(vec![*shot], size).pop().flatten(), remark)
            }
            Coming::Answer => Next::Words("Waits for an answer"),
            Coming::End => Next::Words("The end"),
        }
    }

    pub fn timing(&mut self, outlook: &Outlook, scene: usize, timer: TalkTimer, instant: Instant) -> Timing {
        let elapsed = timer.elapsed(instant);
        Timing {
            elapsed: elapsed.as_secs(),
            is_paused: timer.is_paused(),
            by: self.pacer.as_ref().map(|pacer| pacer.by.count_of(Time::seconds(1))),
            verdict: self.verdict(outlook, elapsed.into(), scene),
            rehearsed: self.pacer.as_ref().and_then(|pacer| pacer.rehearsed),
        }
    }

    fn verdict(&mut self, outlook: &Outlook, elapsed: Time, scene: usize) -> Option<PaceWords> {
        let (pacer, occasion) = (self.pacer.as_ref()?, (elapsed.count_of(Time::seconds(1)), scene));
        self.verdict.take_if(|(judged, _)| *judged != occasion);
        let judge =
            || Some(PaceWords::of(pacer.pace(&outlook.lap, outlook.now, elapsed)?, elapsed > pacer.by));
        self.verdict.get_or_insert_with(|| (occasion, judge())).1.clone()
    }
}

/// The video, or else the sound, that starts between `now` and the shot.
fn what_starts(Shot { plan, at }: &Shot, now: Time) -> Option<&'static str> {
    let (snapshot, steps) = (plan.engine().snapshot(*at), &plan.show().script.steps);
    let starts = |role: Role| {
        let mut started = snapshot.playing.iter().filter(|playing| playing.start > now);
        started.any(|playing| matches!(&steps[playing.step].body, Body::Clip(clip) if clip.role == role))
    };
    let kinds = [(Role::Video, "a video starts"), (Role::Audio, "a sound starts")];
    kinds.into_iter().find_map(|(role, words)| starts(role).then_some(words))
}

/// A short name for a scene. The name of a page's file would only crowd out its section or its number.
pub fn caption(plan: &Playthrough, scene: &Scene) -> String {
    let script = &plan.show().script;
    let Step { id, origin, extent, .. } = &script.steps[scene.step];
    let mut steps = extent.iter().filter(|&step| step == scene.step || origin.is_one_scene());
    match steps.find_map(|step| script.page(step)) {
        Some(page) if id.is_none() => {
            page.section().map_or_else(|| format!("page {}", page.index + 1), str::to_owned)
        }
        _ => plan.title_of(scene),
    }
}
