//! Goes through a route's mix, as it is before anything limits it.

use super::blank::Stretches;
use super::clipping::Overloads;
use super::findings::Findings;
use super::route::Route;
use super::windows::{self, Sense};
use super::{Progress, work_of};
use crate::base::time::Time;
use crate::media::STEREO;
use crate::render::sound::{MixMode, Mixer};

const BLOCK: Time = Time::millis(50);
/// This level is 60 dB under full scale.
const SILENCE: f32 = 0.001;

/// Gives the stretches of silence.
pub(super) fn listen<'a>(
    route: &'a Route,
    overloads: &mut Overloads<'a>,
    findings: &mut Findings,
    progress: Progress,
) -> Stretches {
    let mut silent = Stretches::default();
    // At a clip's own rate it needs no resampling, which takes time and adds peaks of its own.
    let rate = route.playings.iter().filter_map(|playing| route.show().sample_rate(playing.step)).max();
    let width = route.show().outputs().unwrap_or(STEREO);
    for mut rest in windows::of(route, Sense::Hearing) {
        let Some(rate) = rate else {
            progress(work_of(rest.clone(), Sense::Hearing));
            silent.add(rest, true);
            continue;
        };
        let mut mixer = Mixer::new(route.lap.clone(), rate, rest.start, MixMode::Offline).with_outputs(width);
        let mut block = Vec::new();
        // Clips that are too many to mix leave silence, which is no blank of the author's.
        while !rest.is_empty() && !mixer.is_overrun() {
            let span = rest.start..rest.end.min(rest.start + BLOCK);
            block.resize((span.end.frames(rate) - mixer.position()) as usize * width, 0.0);
            mixer.fill_unlimited(&mut block);
            let peak = block.iter().fold(0.0, |peak: f32, sample| peak.max(sample.abs()));
            silent.add(span.clone(), peak < SILENCE);
            overloads.hear(route, span.clone(), &block, peak);
            progress(work_of(span.clone(), Sense::Hearing));
            rest.start = span.end;
        }
        findings.add_failures(route.show(), mixer.take_failures());
    }
    silent
}
