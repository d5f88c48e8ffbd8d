//! When the sounds that `duck` are turned down for the others.
//!
//! Ducking is a function of the lap and the time, as all else is, so a seek hears what playing would. Nothing is
//! turned down in expectation of a press, since that could not have been known.

use std::ops::Range;

use super::silence::SilenceFinder;
use crate::base::effort;
use crate::base::time::Time;
use crate::base::tween::Curve;
use crate::language::scenario::Body;
use crate::model::engine::{Playing, Wait};
use crate::model::net::StepId;
use crate::show::{Playthrough, Show};

const FALL: Time = Time::millis(300);
const RISE: Time = Time::millis(600);
const SHORT_GAP: Time = Time::millis(1500);

/// For each sound nearby that others duck for: when they begin to fall, and when they begin to rise.
#[derive(Default)]
pub(super) struct Ducking(Vec<Range<Time>>);

pub(super) fn duck_of(show: &Show, step: StepId) -> Option<f32> {
    match &show.script.steps[step].body {
        Body::Clip(clip) => clip.duck,
        _ => None,
    }
}

/// The volume of a clip from its step's start on, if it has keyframes.
pub(super) fn volume_curve(show: &Show, step: StepId, own: f32) -> Option<Curve<1>> {
    let keyframes = &show.script.steps[step].treatment.as_ref()?.keyframes.volume;
    (!keyframes.is_empty()).then(|| Curve::new([own.into()], keyframes, show.planned_stay(step)))
}

/// The stretches of a playing in which its volume is above zero.
fn audible_parts(show: &Show, playing: &Playing) -> Vec<Range<Time>> {
    let Body::Clip(clip) = &show.script.steps[playing.step].body else { return Vec::new() };
    let (start, end) = (playing.start, playing.stops_at());
    let Some(curve) = volume_curve(show, playing.step, clip.volume) else {
        return Vec::from_iter((clip.volume > 0.0).then_some(start..end));
    };
    let edges = Vec::from_iter(curve.times().map(|time| (start + time).min(end)).chain([end]));
    let is_audible = |part: &Range<Time>| {
        !part.is_empty() && curve.at(part.start - start + (part.end - part.start).scaled(0.5))[0] > 0.0
    };
    edges.windows(2).map(|pair| pair[0]..pair[1]).filter(is_audible).collect()
}

impl Ducking {
    pub fn during(lap: &Playthrough, span: Range<Time>, finder: &SilenceFinder) -> Ducking {
        let (show, reach) = (lap.show(), SHORT_GAP + RISE + FALL);
        let nearby = (span.start - reach).max(Time::ZERO)..=span.end + reach;
        let consequence = "music may not duck under all of them";
        let clips = lap.engine().clips(nearby.clone(), effort::DUCKING).or_warn(consequence);
        let others =
            clips.iter().filter(|clip| duck_of(show, clip.step).is_none() && !finder.is_silent(show, clip));
        let mut voices = Vec::from_iter(others.flat_map(|clip| audible_parts(show, clip)));
        voices.sort_by_key(|voice| voice.start);
        let is_pressed = |wait: &&Wait| {
            let timeout = show.script.steps[wait.id.step].waiting().and_then(|waiting| waiting.timeout);
            wait.ending.is_some_and(|ending| ending.after < timeout.unwrap_or(Time::NEVER))
        };
        let waits = lap.engine().waits(nearby, effort::DUCKING).or_warn(consequence);
        let presses = Vec::from_iter(waits.iter().filter(is_pressed).map(|wait| wait.end));
        let mut dips: Vec<Range<Time>> = Vec::new();
        for voice in voices {
            let known = presses.iter().copied().filter(|&press| press <= voice.start).max();
            let falls = (voice.start - FALL).max(known.unwrap_or(voice.start - FALL));
            let runs_on_from =
                |end: Time| voice.start - end < SHORT_GAP && known.is_none_or(|known| known <= end);
            match dips.last_mut() {
                Some(last) if runs_on_from(last.end) => last.end = last.end.max(voice.end),
                _ => dips.push(falls..voice.end),
            }
        }
        Ducking(dips)
    }

    /// How far down the sounds that duck are, from 0 to 1.
    pub fn depth(&self, time: Time) -> f32 {
        let depth = |dip: &Range<Time>| {
            let fallen = (time.min(dip.end) - dip.start).share_of(FALL);
            let risen = if time > dip.end { (time - dip.end).share_of(RISE) } else { 0.0 };
            fallen - risen
        };
        self.0.iter().map(depth).fold(0.0, f32::max)
    }
}
