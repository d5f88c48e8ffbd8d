//! How a picture stands at each moment of its step: its keyframes and its slow move.

use crate::base::stage::Rect;
use crate::base::time::Time;
use crate::base::tween::Curve;
use crate::language::scenario::{Motion, Step};
use crate::model::net::StepId;
use crate::show::Show;

/// A slow move shows this much of the picture's width and height, at its closest.
const CLOSEST: f64 = 1.0 / 1.15;

#[derive(Clone, Copy)]
pub(super) struct Pose {
    pub area: Rect,
    /// The part of the picture that is fitted to the box, in fractions of it.
    pub crop: Rect,
    /// The part of what would then be seen that a slow move enlarges to take its place.
    pub window: Rect,
    pub opacity: f32,
}

pub(super) struct Poses {
    at: Curve<2>,
    size: Curve<2>,
    crop: Curve<4>,
    opacity: Curve<1>,
    motion: Option<Motion>,
    length: Time,
}

impl Pose {
    /// The step's own values.
    pub fn of(step: &Step) -> Pose {
        let crop = step.treatment.as_ref().and_then(|treatment| treatment.crop).unwrap_or(Rect::UNIT);
        Pose { area: step.look.area, crop, window: Rect::UNIT, opacity: step.look.opacity }
    }
}

/// A picture's box, once its step has played for so long.
pub fn box_after(show: &Show, id: StepId, elapsed: Time) -> Rect {
    Poses::of(show, id).map_or(show.script.steps[id].look.area, |poses| poses.at(elapsed).area)
}

impl Poses {
    /// Gives nothing for a picture that stays as it is.
    pub fn of(show: &Show, id: StepId) -> Option<Poses> {
        let step = &show.script.steps[id];
        let treatment = step.treatment.as_ref();
        let treatment =
            treatment.filter(|treatment| treatment.moves() || !treatment.keyframes.opacity.is_empty())?;
        let (Pose { area, crop, opacity, .. }, keyframes, length) =
            (Pose::of(step), &treatment.keyframes, show.planned_stay(id));
        Some(Poses {
            at: Curve::new([area.x, area.y], &keyframes.at, length),
            size: Curve::new([area.width, area.height], &keyframes.size, length),
            crop: Curve::new([crop.x, crop.y, crop.width, crop.height], &keyframes.crop, length),
            opacity: Curve::new([opacity.into()], &keyframes.opacity, length),
            motion: treatment.motion,
            length,
        })
    }

    /// `elapsed` counts from the step's start.
    pub fn at(&self, elapsed: Time) -> Pose {
        let rect = |[x, y]: [f64; 2], [width, height]: [f64; 2]| Rect { x, y, width, height };
        let [left, top, across, down] = self.crop.at(elapsed);
        let share = (elapsed.as_secs() / self.length.max(Time::TICK).as_secs()).clamp(0.0, 1.0);
        // A zoom looks even when it enlarges by the same factor in each second.
        let (side, off_centre) = match self.motion {
            None => (1.0, [0.0; 2]),
            Some(Motion::In) => (CLOSEST.powf(share), [0.0; 2]),
            Some(Motion::Out) => (CLOSEST.powf(1.0 - share), [0.0; 2]),
            Some(Motion::Pan(towards)) => (CLOSEST, towards.step().map(|step| step * (2.0 * share - 1.0))),
        };
        Pose {
            area: rect(self.at.at(elapsed), self.size.at(elapsed)),
            crop: rect([left, top], [across, down]),
            window: rect(off_centre.map(|off| (1.0 + off) * (1.0 - side) / 2.0), [side; 2]),
            opacity: self.opacity.at(elapsed)[0] as f32,
        }
    }

    /// When the pose next differs. While it moves, that is `elapsed` itself.
    pub fn changes_at(&self, elapsed: Time) -> Time {
        let by_motion = if self.motion.is_some() && elapsed < self.length { elapsed } else { Time::NEVER };
        let placing = self.at.changes_at(elapsed).min(self.size.changes_at(elapsed));
        by_motion.min(placing).min(self.crop.changes_at(elapsed)).min(self.opacity.changes_at(elapsed))
    }

    pub fn is_fading(&self, elapsed: Time) -> bool {
        self.at(elapsed).opacity != self.at(elapsed + Time::millis(10)).opacity
    }

    /// Whether its keyframes make it more opaque at some other time.
    pub fn is_dimmed(&self, elapsed: Time) -> bool {
        self.opacity.times().any(|time| self.at(time).opacity > self.at(elapsed).opacity)
    }

    /// Its poses at its keyframes, and at even steps over its length.
    pub fn along_its_way(&self) -> impl Iterator<Item = Pose> {
        const STEPS: u32 = 64;
        let even = (0..=STEPS).map(|step| self.length.scaled(f64::from(step) / f64::from(STEPS)));
        self.at.times().chain(even).map(|time| self.at(time)).chain(self.extremes())
    }

    /// The poses among which it is largest.
    pub fn extremes(&self) -> impl Iterator<Item = Pose> {
        self.size.times().chain(self.crop.times()).chain([self.length]).map(|time| self.at(time))
    }
}
