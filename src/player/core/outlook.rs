//! What can be seen of the show from where it stands: the next press, and a picture for each scene.
//! This is worked out away from the audience's picture, so it holds its own copy of the lap.

use super::Core;
use super::navigation::is_only_a_gap;
use crate::base::time::Time;
use crate::model::engine::{Input, Snapshot, Stops};
use crate::render::picture::first_asking;
use crate::show::Playthrough;
use crate::show::scenes::Scene;

/// Fades are over by then, and a film is past its first black.
const SETTLED: Time = Time::seconds(2);

#[derive(Clone)]
pub struct Outlook {
    pub lap: Playthrough,
    pub now: Time,
    next_lap: Option<Playthrough>,
    /// What *next* gives to the open waits.
    next_input: Input,
}

/// A moment that stands for a slide.
#[derive(Clone)]
pub struct Shot {
    pub plan: Playthrough,
    pub at: Time,
}

/// What *next* leads to.
pub enum Coming {
    Picture(Box<Shot>),
    /// A question is open, and *next* does not answer it.
    Answer,
    End,
}

impl Core {
    pub fn outlook(&self) -> Outlook {
        Outlook {
            lap: self.playhead.lap().clone(),
            now: self.playhead.now(),
            next_lap: self.playhead.next_lap().cloned(),
            next_input: self.focused_input().unwrap_or_else(Input::next),
        }
    }
}

impl Outlook {
    /// At the end, this is the last instant, whose picture stays.
    pub fn snapshot(&self) -> Snapshot {
        self.lap.engine().snapshot(self.now.min(self.lap.end() - Time::TICK).max(Time::ZERO))
    }

    pub fn coming(&self) -> Coming {
        let (engine, soonest) = (self.lap.engine(), self.now + Time::TICK);
        let waits = engine.snapshot(self.now).waits;
        let takers = waits
            .iter()
            .filter(|wait| engine.takes(wait, &self.next_input) && (wait.holds || wait.open_from <= soonest));
        let mut lap = self.lap.clone();
        let at = match takers.map(|wait| wait.open_from.max(soonest)).min() {
            Some(at) => {
                lap.press(at, &self.next_input);
                at
            }
            None if waits.iter().any(|wait| wait.holds) => return Coming::Answer,
            None => engine.first_stop(Stops::All, soonest).map_or(lap.end(), |stop| stop.at),
        };
        match &self.next_lap {
            _ if at < lap.end() => Coming::Picture(Box::new(Shot::after(lap.plan_from(at), at))),
            Some(next_lap) => {
                Coming::Picture(Box::new(Shot::after(next_lap.plan_from(Time::ZERO), Time::ZERO)))
            }
            None => Coming::End,
        }
    }
}

impl Shot {
    /// Shows a slide with all its bullets, and a question before its answer.
    pub fn of_scene(plan: &Playthrough, scene: &Scene) -> Shot {
        let last_start = || Some(plan.engine().last_stop(Stops::Starts, scene.end - Time::TICK)?.at);
        let stop = first_asking(plan, scene).map(|asking| asking.start).or_else(last_start);
        Shot::after(plan.clone(), stop.map_or(scene.start, |stop| stop.max(scene.start)))
    }

    fn after(plan: Playthrough, mut stop: Time) -> Shot {
        let following =
            |stop: Time| plan.engine().first_stop(Stops::All, stop + Time::TICK).map(|stop| stop.at);
        if is_only_a_gap(plan.engine(), stop) {
            stop = following(stop).unwrap_or(stop);
        }
        let length = following(stop).unwrap_or(plan.end()) - stop;
        Shot { at: stop + length.scaled(0.5).min(SETTLED), plan }
    }
}
