//! When the sounds that `duck` are turned down for the others.
//!
//! It is a function of the lap and the time, as all else is, so a seek hears what playing would. Nothing is
//! turned down in expectation of a press, since that could not have been known.

use std::ops::Range;

use crate::base::time::Time;
use crate::language::scenario::Body;
use crate::model::engine::Wait;
use crate::model::net::StepId;
use crate::show::{Playthrough, Show};

const FALL: Time = Time::millis(300);
const RISE: Time = Time::millis(600);
const SHORT_GAP: Time = Time::millis(1500);
const EFFORT: usize = 20_000;

/// For each sound nearby that others duck for: when they begin to fall, and when they begin to rise.
#[derive(Default)]
pub(super) struct Ducking(Vec<Range<Time>>);

pub(super) fn duck_of(show: &Show, step: StepId) -> Option<f32> {
    match &show.script.steps[step].body {
        Body::Clip(clip) => clip.duck,
        _ => None,
    }
}

impl Ducking {
    pub fn during(lap: &Playthrough, span: Range<Time>) -> Ducking {
        let (show, reach) = (lap.show(), SHORT_GAP + RISE + FALL);
        let nearby = (span.start - reach).max(Time::ZERO)..=span.end + reach;
        let mut voices = lap.engine().clips(nearby.clone(), EFFORT).items;
        voices.retain(|voice| show.sample_rate(voice.step).is_some() && duck_of(show, voice.step).is_none());
        voices.sort_by_key(|voice| voice.start);
        let is_pressed = |wait: &&Wait| {
            let timeout = show.script.steps[wait.id.step].waiting().and_then(|waiting| waiting.timeout);
            wait.ending.is_some_and(|ending| ending.after < timeout.unwrap_or(Time::NEVER))
        };
        let presses = Vec::from_iter(
            lap.engine().waits(nearby, EFFORT).items.iter().filter(is_pressed).map(|wait| wait.end),
        );
        let mut dips: Vec<Range<Time>> = Vec::new();
        for voice in voices {
            let known = presses.iter().copied().filter(|&press| press <= voice.start).max();
            let falls = (voice.start - FALL).max(known.unwrap_or(voice.start - FALL));
            match dips.last_mut() {
                Some(last)
                    if voice.start - last.end < SHORT_GAP && known.is_none_or(|known| known <= last.end) =>
                {
                    last.end = last.end.max(voice.stops_at());
                }
                _ => dips.push(falls..voice.stops_at()),
            }
        }
        Ducking(dips)
    }

    /// How far down they are, from 0 to 1.
    pub fn depth(&self, time: Time) -> f32 {
        let depth = |dip: &Range<Time>| {
            let fallen = (time.min(dip.end) - dip.start).share_of(FALL);
            let risen = if time > dip.end { (time - dip.end).share_of(RISE) } else { 0.0 };
            fallen - risen
        };
        self.0.iter().map(depth).fold(0.0, f32::max)
    }
}
