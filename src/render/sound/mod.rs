//! A span of time to samples. The device, WAV and MP4 all hear the one [`Mixer`].
//!
//! Clips of one rate are joined at that rate and resampled together, so a sound cut into several files
//! gives the same samples as the whole, whatever the rate.

mod bus;
mod ducking;
mod reader;
mod routing;
mod silence;
#[cfg(test)]
mod tests;
mod voice;

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

pub use self::bus::Bus;
use self::ducking::{Ducking, duck_of};
use self::silence::SilenceFinder;
use self::voice::MixerVoice;
use crate::base::effort::{self, Limited};
use crate::base::time::Time;
use crate::language::scenario::FileId;
use crate::media::{MediaError, STEREO};
use crate::model::engine::Playing;
use crate::model::net::StepId;
use crate::show::{Playthrough, Show};

/// The length of the ramp that softens a cut, a pause or a seek.
pub const RAMP: Time = Time::millis(5);
/// How far past its output a resampler may have read.
pub const READ_AHEAD: Time = Time::millis(20);
/// Clips this near to what is being mixed keep their voice and their bus.
const MARGIN: Time = Time::millis(100);

/// A short repeat has any number of passes, so no more clips than this are mixed within the margins.
const MOST_CLIPS: usize = 5000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MixMode {
    /// Each clip is decoded ahead on a thread of its own, and one that stalls falls silent.
    Live,
    /// Mixing waits for every clip.
    Offline,
}

pub struct Mixer {
    lap: Playthrough,
    voices: Voices,
    silences: SilenceFinder,
    buses: HashMap<u32, Bus>,
    rate: u32,
    position: i64,
    /// The coming clips, whose voices are opened early, and when to look again.
    coming: Vec<Playing>,
    look_again: Time,
    is_overrun: bool,
}

struct Voices {
    show: Arc<Show>,
    pace: MixMode,
    /// The number of outputs.
    width: usize,
    /// Where mixing began; nothing earlier is decoded.
    origin: Time,
    open: HashMap<(StepId, Time), MixerVoice>,
    /// The ducking holds for the block that is being mixed.
    ducking: Ducking,
    failures: Vec<(FileId, MediaError)>,
}

impl Mixer {
    /// Gives `rate` stereo samples a second, from the time `from` on.
    pub fn new(lap: Playthrough, rate: u32, from: Time, pace: MixMode) -> Mixer {
        let voices = Voices {
            show: lap.show().clone(),
            pace,
            width: STEREO,
            origin: from,
            open: HashMap::new(),
            ducking: Ducking::default(),
            failures: Vec::new(),
        };
        Mixer {
            lap,
            voices,
            silences: SilenceFinder::new(pace),
            buses: HashMap::new(),
            rate,
            position: from.frames(rate),
            coming: Vec::new(),
            look_again: from,
            is_overrun: false,
        }
    }

    /// Gives each sample for this many outputs, side by side, in place of two.
    pub fn with_outputs(mut self, width: usize) -> Mixer {
        self.voices.width = width;
        self
    }

    pub fn show(&self) -> &Arc<Show> {
        self.lap.show()
    }

    /// The number of the next sample, counted from the scenario's start.
    pub fn position(&self) -> i64 {
        self.position
    }

    /// How many samples are left of the lap, if nobody presses anything more.
    pub fn samples_left(&self) -> i64 {
        self.lap.end().frames(self.rate).max(1).saturating_sub(self.position).max(0)
    }

    /// Goes on with the same lap as a press has left it.
    pub fn follow(&mut self, lap: Playthrough) {
        self.lap = lap;
    }

    /// Whether some block has been left silent, because it had too many clips to mix.
    pub fn is_overrun(&self) -> bool {
        self.is_overrun
    }

    /// Starts decoding what plays first, for a live mixer that is made ahead of its time.
    pub fn prepare(&mut self) {
        for playing in self.sounding_soon(self.voices.origin, MARGIN) {
            self.voices.voice(&playing);
            if duck_of(self.lap.show(), playing.step).is_some() {
                self.silences.look_ahead(self.lap.show());
            }
        }
    }

    /// The next samples, kept between -1 and 1.
    pub fn fill(&mut self, out: &mut [f32]) {
        self.fill_unlimited(out);
        out.iter_mut().for_each(|sample| *sample = sample.clamp(-1.0, 1.0));
    }

    /// The next samples as they add up, which may pass full scale.
    pub fn fill_unlimited(&mut self, out: &mut [f32]) {
        const BLOCK: usize = 1024;
        out.chunks_mut(BLOCK * self.voices.width).for_each(|block| self.fill_block(block));
    }

    /// The files that have failed since the last call. They are silent for the rest of their step.
    pub fn take_failures(&mut self) -> Vec<(FileId, MediaError)> {
        std::mem::take(&mut self.voices.failures)
    }

    fn fill_block(&mut self, out: &mut [f32]) {
        let (width, count) = (self.voices.width, (out.len() / self.voices.width) as i64);
        let [from, to] = [0, count].map(|offset| Time::ratio(self.position + offset, self.rate.into()));
        let near = self.sounding(from - MARGIN..to + MARGIN, effort::SCENE).whole();
        let near = near.filter(|near| near.len() <= MOST_CLIPS);
        self.is_overrun |= near.is_none();
        let near = near.unwrap_or_default();
        if self.voices.pace == MixMode::Live && from >= self.look_again {
            self.open_coming(to);
        }
        let kept: HashSet<_> =
            near.iter().chain(&self.coming).map(|playing| (playing.step, playing.start)).collect();
        self.voices.open.retain(|key, _| kept.contains(key));

        if near.iter().any(|playing| duck_of(self.lap.show(), playing.step).is_some()) {
            self.voices.ducking = Ducking::during(&self.lap, from - MARGIN..to + MARGIN, &self.silences);
            self.silences.look_ahead(self.lap.show());
        }
        self.silences.stop_waiting();

        out.fill(0.0);
        let mut rates: Vec<u32> = near.iter().filter_map(|playing| self.voices.rate(playing)).collect();
        rates.sort_unstable();
        rates.dedup();
        self.buses.retain(|rate, _| rates.contains(rate));
        for rate in rates {
            let mut gather = |first, input: &mut [f32]| self.voices.add(&near, rate, first, input);
            if rate == self.rate {
                gather(self.position, out);
            } else {
                let bus =
                    self.buses.entry(rate).or_insert_with(|| Bus::new(rate, self.rate, width, self.position));
                bus.add(out, gather);
            }
        }
        out.iter_mut().filter(|sample| sample.is_nan()).for_each(|sample| *sample = 0.0);
        self.position += count;
    }

    fn open_coming(&mut self, now: Time) {
        const MOST_COMING: usize = 8;
        self.coming = self.sounding_soon(now, Time::millis(1500));
        self.coming.retain(|playing| playing.start > now);
        self.coming.sort_by_key(|playing| playing.start);
        self.coming.truncate(MOST_COMING);
        for playing in &self.coming {
            self.voices.voice(playing);
        }
        self.look_again = now + Time::millis(250);
    }

    fn sounding_soon(&self, from: Time, length: Time) -> Vec<Playing> {
        let clips = self.sounding(from..from + length, effort::LOOK_AHEAD);
        clips.or_part("a clip that is missed is only opened later, at its cue")
    }

    fn sounding(&self, span: Range<Time>, effort: usize) -> Limited<Playing> {
        let clips = self.lap.engine().clips(span.start.max(Time::ZERO)..=span.end, effort);
        clips.filter(|playing| playing.runs_out > span.start && self.voices.rate(playing).is_some())
    }
}

impl Voices {
    fn rate(&self, playing: &Playing) -> Option<u32> {
        self.show.sample_rate(playing.step)
    }

    fn voice(&mut self, playing: &Playing) -> Option<&mut MixerVoice> {
        let key = (playing.step, playing.start);
        if !self.open.contains_key(&key) {
            self.open.insert(key, MixerVoice::open(&self.show, playing, self.origin, self.width, self.pace)?);
        }
        self.open.get_mut(&key)
    }

    /// Adds the clips of one rate to `out`, which begins at sample `first` of that rate.
    fn add(&mut self, playings: &[Playing], rate: u32, first: i64, out: &mut [f32]) {
        // After a seek the clock waits for sound; later, only the device's buffer does.
        let is_starting = Time::ratio(first, rate.into()) < self.origin + READ_AHEAD;
        let patience = Duration::from_millis(if is_starting { 300 } else { 60 });
        let (show, ducking) = (self.show.clone(), std::mem::take(&mut self.ducking));
        for playing in playings {
            let is_heard = self.rate(playing) == Some(rate) && playing.end > self.origin;
            let step = &show.script.steps[playing.step];
            let failure = is_heard
                .then(|| self.voice(playing)?.add(step, playing, &ducking, first, out, patience).err())
                .flatten();
            self.failures.extend(step.body.file().zip(failure));
        }
        self.ducking = ducking;
    }
}
