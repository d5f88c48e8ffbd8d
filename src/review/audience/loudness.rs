//! `uneven-sound`: clips that hold, and differ in integrated loudness.

use std::collections::HashMap;

use ebur128::{Channel, EbuR128, Mode};
use indexmap::{IndexMap, IndexSet};

use super::findings::Findings;
use super::route::Route;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::time::Time;
use crate::language::scenario::{Body, FileId, MOST_VOLUME, Script};
use crate::media::{self, Kind};
use crate::model::net::StepId;
use crate::show::Show;
use crate::system::parallel::in_parallel;

const WIDEST_RANGE: f64 = 10.0;
/// Where as many clips are loud as quiet, those nearer to this are taken to be right.
const USUAL_LOUDNESS: f64 = -18.0;
/// A clip is not to be raised nearer than this to full scale, in dB, since resampling adds to its peaks.
const HEADROOM: f64 = 1.0;

/// In LUFS, which is not finite for silence or for less than 0.4 s; and its greatest sample, in dB of full scale.
#[derive(Clone, Copy)]
struct Loudness {
    loudness: f64,
    peak: f64,
}

/// The part of a file that a step plays.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct MeasuredPart {
    file: FileId,
    kind: Kind,
    soundfont: Option<FileId>,
    channels: usize,
    from: Time,
    length: Time,
}

struct HeardClip<'a> {
    step: StepId,
    excerpt: MeasuredPart,
    route: &'a Route,
    at: Time,
}

/// The greatest of a step's own volume and those of its keyframes.
pub(super) fn greatest_volume(script: &Script, step: StepId) -> f64 {
    let Body::Clip(clip) = &script.steps[step].body else { return 0.0 };
    let keyframes = script.steps[step].treatment.iter().flat_map(|treatment| &treatment.keyframes.volume);
    keyframes.map(|keyframe| keyframe.value[0]).fold(clip.volume.into(), f64::max)
}

pub(super) fn report(routes: &[Route], findings: &mut Findings) {
    let clips = holding_clips(routes);
    let [first, _, ..] = &clips[..] else { return };
    let show = first.route.show();
    let excerpts = Vec::from_iter(clips.iter().map(|clip| clip.excerpt).collect::<IndexSet<_>>());
    let measured: HashMap<MeasuredPart, Option<Loudness>> =
        in_parallel(&excerpts, |&excerpt| (excerpt, measure(show, excerpt))).into_iter().collect();
    let mut levels = Vec::new();
    for clip in &clips {
        let gain = 20.0 * greatest_volume(&show.script, clip.step).log10();
        if let Some(own) = measured[&clip.excerpt].filter(|own| (own.loudness + gain).is_finite()) {
            levels.push((own.loudness + gain, own.peak + gain, clip));
        }
    }
    levels.sort_by(|one, other| one.0.total_cmp(&other.0));

    // The most clips that agree are right, so that one odd clip gives one warning.
    let agreeing = (0..levels.len())
        .map(|start| start..levels.partition_point(|(level, ..)| *level <= levels[start].0 + WIDEST_RANGE));
    let oddness = |start: usize| (levels[start].0 - USUAL_LOUDNESS).abs();
    let Some(right) = agreeing.max_by(|one, other| {
        one.len().cmp(&other.len()).then(oddness(other.start).total_cmp(&oddness(one.start)))
    }) else {
        return;
    };
    let middle = levels[(right.start + right.end) / 2].0;
    let wrong = levels.iter().enumerate().filter(|(index, _)| !right.contains(index));
    for (index, &(level, peak, clip)) in wrong {
        let is_quiet = index < right.start;
        let (other_level, _, other) = levels[if is_quiet { right.end - 1 } else { right.start }];
        let (script, span) = (&show.script, show.script.steps[clip.step].span);
        let cause = (show.path(clip.excerpt.file), greatest_volume(script, clip.step).to_bits());
        if !findings.is_new(Code::UnevenSound, cause) {
            continue;
        }
        let [name, other_name] = [clip.step, other.step].map(|step| script.describe(step));
        let gap =
            format!("{:.1} LU {}", (level - other_level).abs(), if is_quiet { "quieter" } else { "louder" });
        let levels = format!("{level:.1} LUFS against {other_level:.1}");
        let message = format!("{name} is {gap} than {other_name}, {levels}, {}", clip.route.when(clip.at));
        let hint = if is_quiet {
            let room =
                (-peak - HEADROOM).min(20.0 * (MOST_VOLUME / greatest_volume(script, clip.step)).log10());
            let advice = how_to_lift(middle - level, other_level - level - WIDEST_RANGE, room);
            let is_a_sound_step =
                script.as_written(clip.step) == clip.step && !script.steps[clip.step].body.is_picture();
            if is_a_sound_step { format!("{advice}, or make it `async` if it is background") } else { advice }
        } else {
            format!("lower its `volume` by {:.0} dB", level - middle)
        };
        let warning = Diagnostic::new(Code::UnevenSound, span, message, hint);
        findings.add(warning.with_note(script.steps[other.step].span, "it is compared with this"));
    }
}

/// For a clip that lies `wanted` dB under the others, needs `least` to agree with them, and has `room` to be raised.
fn how_to_lift(wanted: f64, least: f64, room: f64) -> String {
    let rise = wanted.round().max(least.ceil()).min(room.floor());
    if rise >= least {
        format!("raise its `volume` by {rise} dB")
    } else {
        format!("it cannot be raised that far, so lower the `volume` of the other clips by {wanted:.0} dB")
    }
}

/// Each step once, with the most that is heard of it.
fn holding_clips(routes: &[Route]) -> Vec<HeardClip<'_>> {
    let mut clips: IndexMap<StepId, HeardClip> = IndexMap::new();
    for route in routes {
        for playing in route.playings.iter().filter(|playing| playing.holds) {
            let (step, at) = (playing.step, playing.start);
            let Body::Clip(clip) = &route.script().steps[step].body else { continue };
            let (Some(file), Some(kind), Some(pass)) = (clip.file, clip.role.kind(), playing.pass) else {
                continue;
            };
            let length = pass.min(playing.stops_at() - at);
            let channels = route.show().channels_read(step);
            let excerpt =
                MeasuredPart { file, kind, soundfont: clip.soundfont, channels, from: clip.from, length };
            if route.show().sample_rate(step).is_some() {
                let known = &mut clips.entry(step).or_insert(HeardClip { step, excerpt, route, at }).excerpt;
                known.length = known.length.max(length);
            }
        }
    }
    clips.into_values().collect()
}

/// A file that fails has been reported by the mix.
fn measure(show: &Show, excerpt: MeasuredPart) -> Option<Loudness> {
    let rate = show.file_info(excerpt.file)?.sample_rate?;
    let soundfont = excerpt.soundfont.map(|file| show.path(file));
    let mut clip = media::SoundFile::open(show.path(excerpt.file), excerpt.kind, soundfont).ok()?;
    clip.seek(excerpt.from.frames(rate)).ok()?;
    let channels = excerpt.channels;
    let mut meter = EbuR128::new(channels as u32, rate, Mode::I | Mode::SAMPLE_PEAK).ok()?;
    // Each channel has a speaker of its own, so all weigh the same.
    meter.set_channel_map(&vec![Channel::Center; channels]).ok()?;
    let (mut block, mut left) =
        (vec![0.0; 8192 * channels], excerpt.length.frames(rate).max(0) as usize * channels);
    while left > 0 {
        block.truncate(left);
        let count = clip.read(channels, &mut block).ok()? * channels;
        meter.add_frames_f32(&block[..count]).ok()?;
        left = if count < block.len() { 0 } else { left - count };
    }
    let peak = (0..channels as u32).filter_map(|channel| meter.sample_peak(channel).ok()).fold(0.0, f64::max);
    Some(Loudness { loudness: meter.loudness_global().ok()?, peak: 20.0 * peak.log10() })
}
