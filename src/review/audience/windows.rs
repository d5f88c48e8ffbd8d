//! The spans of a route in which there is something new to see or hear.
//!
//! A clip is followed through its first pass. Beyond that, a show only repeats itself until the next *event*: the start
//! or the end of a step, a keyframe, or an item that is revealed. So a while after each event stands for the rest.

use std::ops::Range;

use super::route::Route;
use crate::base::time::Time;
use crate::base::tween::{Curve, Keyframe};
use crate::language::scenario::Body;
use crate::model::engine::Playing;
use crate::model::net::StepId;
use crate::render::picture::reveal_times;
use crate::show::Show;

const AFTER_AN_EVENT: Time = Time::seconds(12);
/// What repeats is followed so far into its second pass, for what happens at the join.
const PAST_A_JOIN: Time = Time::seconds(3);
/// An animated image does not tell its length.
const OF_AN_ANIMATION: Time = Time::seconds(30);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sense {
    Sight,
    Hearing,
}

/// The windows are in order, and apart. Those for sight reach just outside the route's span, to tell what comes and goes at
/// its ends.
pub(super) fn of(route: &Route, sense: Sense) -> Vec<Range<Time>> {
    let (show, Range { start, end }) = (route.show(), route.span.clone());
    let after = |event: Time| event - Time::TICK..event + AFTER_AN_EVENT;
    let mut spans = vec![after(start), after(end)];
    for playing in &route.playings {
        let inner = own_events(show, playing.step).into_iter().map(|time| playing.start + time);
        spans.extend(inner.filter(|&event| event < playing.shown_until).map(after));
        spans.extend([playing.start, playing.end, playing.shown_until].map(after));
        if reaches(show, playing.step, sense) {
            let pass_end = playing.start + pass_of(show, playing).unwrap_or_default();
            spans.push(playing.start..playing.stops_at().min(pass_end + PAST_A_JOIN));
        }
    }
    let bounds = match sense {
        Sense::Hearing => start..end,
        Sense::Sight if route.wraps() => start - Time::TICK..end + PAST_A_JOIN,
        Sense::Sight => (start - Time::TICK).max(Time::ZERO)..(end + Time::TICK).min(route.lap.end()),
    };
    spans.sort_by_key(|span| span.start);
    let mut windows: Vec<Range<Time>> = Vec::new();
    for span in spans.into_iter().map(|span| span.start.max(bounds.start)..span.end.min(bounds.end)) {
        match windows.last_mut() {
            _ if span.is_empty() => {}
            Some(last) if span.start <= last.end => last.end = last.end.max(span.end),
            _ => windows.push(span),
        }
    }
    windows
}

/// When a playing has shown all that it has, if nothing cuts it.
pub(super) fn unfolds_until(show: &Show, playing: &Playing) -> Time {
    let lengths = own_events(show, playing.step).into_iter().chain(pass_of(show, playing));
    playing.start + lengths.max().unwrap_or_default()
}

fn pass_of(show: &Show, playing: &Playing) -> Option<Time> {
    match show.script.steps[playing.step].body {
        Body::Clip(_) => playing.pass,
        _ => show.info(playing.step).filter(|info| info.animated).map(|_| OF_AN_ANIMATION),
    }
}

fn reaches(show: &Show, step: StepId, sense: Sense) -> bool {
    match (&show.script.steps[step].body, sense) {
        (_, Sense::Hearing) => show.sample_rate(step).is_some(),
        (Body::Clip(clip), Sense::Sight) if clip.subtitles.is_some() => true,
        (body, Sense::Sight) => body.is_picture(),
    }
}

/// The times count from the step's start.
fn own_events(show: &Show, id: StepId) -> Vec<Time> {
    fn times<const N: usize>(keyframes: &[Keyframe<N>], length: Time) -> Vec<Time> {
        Curve::new([0.0; N], keyframes, length).times().collect()
    }
    let step = &show.script.steps[id];
    let mut events = match &step.body {
        Body::Slide(slide) => reveal_times(show, id, slide),
        _ => Vec::new(),
    };
    if step.fade_in > Time::ZERO {
        events.push(step.fade_in);
    }
    if let Some(treatment) = &step.treatment {
        let (keyframes, length) = (&treatment.keyframes, show.planned_stay(id));
        events.extend([&keyframes.at, &keyframes.size].into_iter().flat_map(|each| times(each, length)));
        events
            .extend([&keyframes.opacity, &keyframes.volume].into_iter().flat_map(|each| times(each, length)));
        events.extend(times(&keyframes.crop, length));
        if treatment.moves() {
            events.extend([0.25, 0.5, 0.75].map(|share| length.scaled(share)));
        }
    }
    events
}
