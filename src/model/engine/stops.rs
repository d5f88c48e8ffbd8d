//! Finds the times that a viewer moves among: where scenes, options and waits begin and end.

use std::cell::Cell;
use std::collections::HashSet;
use std::convert::Infallible;
use std::ops::{ControlFlow, Range, RangeInclusive};

use super::items::Found;
use super::walk::{Passes, Sought};
use super::{Engine, Wait, WaitId};
use crate::base::effort::Limited;
use crate::base::time::Time;
use crate::model::net::StepId;

/// Which stops a search counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stops {
    /// The starts of scenes, of an option's steps and of waits, and the ends of waits and of options.
    All,
    /// The stops at which something starts.
    Starts,
    SceneStarts,
    WaitStarts,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StopPoint {
    pub at: Time,
    /// The step that starts or ends there.
    pub step: StepId,
}

impl Engine {
    /// The first stop at or after `from`.
    pub fn first_stop(&self, stops: Stops, from: Time) -> Option<StopPoint> {
        let sought = match stops {
            Stops::All | Stops::Starts => Sought::Stops,
            Stops::SceneStarts => Sought::Scenes,
            Stops::WaitStarts => Sought::Waits,
        };
        // What ends at `from` was last there an instant before.
        self.search(sought, from - Time::TICK, |item| {
            let (step, start, end) = match item {
                Found::Landmark(step, span) => (step, Some(span.start), None),
                Found::Wait(wait) => (wait.id.step, Some(wait.begin), wait.end.finite()),
                Found::Option(question, span) => (question, None, span.end.finite()),
                _ => return None,
            };
            let end = end.filter(|_| stops == Stops::All);
            let at = start.into_iter().chain(end).find(|&at| at >= from)?;
            Some((at, StopPoint { at, step }))
        })
    }

    /// The last stop at or before `by`. It is found by halving, with searches forward.
    pub fn last_stop(&self, stops: Stops, by: Time) -> Option<StopPoint> {
        let first_from = |from: Time| self.first_stop(stops, from).filter(|stop| stop.at <= by);
        let mut known = first_from(Time::ZERO)?;
        let mut none_after = by;
        while let Some(following) = first_from(known.at + Time::TICK) {
            known = following;
            let middle = known.at + (none_after - known.at).scaled(0.5);
            match first_from(middle) {
                Some(later) => known = later,
                None => none_after = middle,
            }
        }
        Some(known)
    }

    /// The first playing of a wait that has not ended by `from`.
    pub fn first_playing_of(&self, id: WaitId, from: Time) -> Option<Wait> {
        self.search(Sought::Waits, from, |item| match item {
            Found::Wait(wait) | Found::Exit(wait) if wait.id == id => Some((wait.begin, wait)),
            _ => None,
        })
    }

    /// When a step that is no group next starts, at `from` or later.
    pub fn first_start_of(&self, step: StepId, from: Time) -> Option<Time> {
        self.search(Sought::Activity, from, |item| match item {
            Found::Playing(playing) if playing.step == step && playing.start >= from => {
                Some((playing.start, playing.start))
            }
            _ => None,
        })
    }

    /// The first playing of a landmark that starts at `from` or later.
    pub fn first_landmark(&self, wanted: StepId, from: Time) -> Option<Range<Time>> {
        self.search(Sought::Stops, from, |item| match item {
            Found::Landmark(step, span) if step == wanted && span.start >= from => Some((span.start, span)),
            _ => None,
        })
    }

    /// The playings that touch `span` of scenes, and of the steps that are to an option what a scene is to the show.
    pub fn landmarks(&self, span: RangeInclusive<Time>, effort: usize) -> Limited<(StepId, Range<Time>)> {
        self.list(Sought::Stops, Passes::All, span, effort, |item| match item {
            Found::Landmark(step, span) => Some((step, span)),
            _ => None,
        })
    }

    /// Each scene that plays, with the span of its first playing, in the order of time.
    pub fn scenes(&self) -> Vec<(StepId, Range<Time>)> {
        let mut scenes = Vec::new();
        self.visit_all(Sought::Scenes, Passes::Distinct, Time::ZERO..=Time::NEVER, |item| {
            if let Found::Landmark(step, span) = item {
                scenes.push((step, span));
            }
        });
        scenes.sort_by_key(|(step, span)| (span.start, *step));
        let mut seen = HashSet::new();
        scenes.retain(|&(step, _)| seen.insert(step));
        scenes
    }

    /// The earliest of the items from `from` on to which `pick` gives a time.
    fn search<T>(&self, sought: Sought, from: Time, pick: impl Fn(Found) -> Option<(Time, T)>) -> Option<T> {
        let earliest = Cell::new(Time::NEVER);
        let mut found = None;
        let ControlFlow::Continue(()) = self.walk(sought, Passes::FirstTwo, from, &earliest, |item| {
            if let Some((at, value)) = pick(item).filter(|&(at, _)| at < earliest.get()) {
                earliest.set(at);
                found = Some(value);
            }
            ControlFlow::<Infallible>::Continue(())
        });
        found
    }
}
