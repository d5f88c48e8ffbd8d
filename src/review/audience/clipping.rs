//! `clipping`: a mix that passes full scale.

use std::ops::Range;

use super::findings::Findings;
use super::loudness;
use super::names;
use super::route::Route;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::effort;
use crate::base::time::Time;
use crate::model::net::StepId;

/// This level is a tenth of a decibel over, which rounding and resampling may give.
const FULL_SCALE: f32 = 1.012;
/// A loud MP3 decodes a little over full scale in any player. So a clip that plays alone, and is not turned up,
/// must be over for this share of a block's samples.
const SHARE_OF_A_LONE_CLIP: f32 = 0.1;
const MOST_NAMED: usize = 3;

/// No two have a step in common, since music that is too loud under every voice is one mistake.
#[derive(Default)]
pub(super) struct Overloads<'a>(Vec<Overload<'a>>);

struct Overload<'a> {
    /// The steps that sound when the overload first happens, with the one that is turned up furthest first.
    steps: Vec<StepId>,
    peak: f32,
    route: &'a Route,
    at: Time,
}

impl<'a> Overloads<'a> {
    pub fn hear(&mut self, route: &'a Route, span: Range<Time>, samples: &[f32], peak: f32) {
        if peak <= FULL_SCALE {
            return;
        }
        let first = samples.iter().position(|sample| sample.abs() > FULL_SCALE).unwrap_or_default();
        let at = span.start + (span.end - span.start).scaled(first as f64 / samples.len() as f64);
        let volume = |step| loudness::greatest_volume(route.script(), step);
        let clips = route.lap.engine().clips(at..=at + Time::millis(1), effort::SCENE);
        let mut clips = clips.or_part("the warning names only a few clips");
        clips.retain(|clip| {
            clip.stops_at() > at && route.show().sample_rate(clip.step).is_some() && volume(clip.step) > 0.0
        });
        let mut steps = Vec::from_iter(clips.iter().map(|clip| clip.step));
        steps.sort_by(|&one, &other| volume(other).total_cmp(&volume(one)).then(other.cmp(&one)));
        steps.dedup();
        let over = samples.iter().filter(|sample| sample.abs() > FULL_SCALE).count();
        let is_brief = (over as f32) < SHARE_OF_A_LONE_CLIP * samples.len() as f32;
        match steps[..] {
            [] => return,
            [lone] if volume(lone) <= 1.0 && is_brief => return,
            _ => {}
        }
        match self.0.iter_mut().find(|known| known.steps.iter().any(|step| steps.contains(step))) {
            Some(known) => known.peak = known.peak.max(peak),
            None => self.0.push(Overload { steps, peak, route, at }),
        }
    }

    pub fn report(self, findings: &mut Findings) {
        for Overload { steps, peak, route, at } in self.0 {
            let (script, span) = (route.script(), route.script().steps[steps[0]].span);
            if !findings.is_new(Code::Clipping, names::step_and_file(script, steps[0])) {
                continue;
            }
            let mut names = Vec::from_iter(steps.iter().take(MOST_NAMED).map(|&step| script.describe(step)));
            if steps.len() > MOST_NAMED {
                names.push(format!("{} more", steps.len() - MOST_NAMED));
            }
            let excess = (200.0 * peak.log10()).ceil() / 10.0;
            let (names, when) = (names.join(" and "), route.when(at));
            let message =
                format!("the sound of {names} passes full scale by up to {excess} dB, first {when}");
            let hint = match steps.len() {
                1 => format!("lower its `volume` by {} dB", excess.ceil()),
                _ => format!("lower each `volume` by {} dB, or let the music `duck`", excess.ceil()),
            };
            findings.add(Diagnostic::new(Code::Clipping, span, message, hint));
        }
    }
}
