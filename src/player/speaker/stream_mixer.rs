//! The mixer's sound as it is played: lap after lap, and at another speed with its pitch kept.

use std::collections::VecDeque;
use std::num::NonZero;
use std::sync::Arc;
use std::time::Instant;

use wsola::TimeStretch;

use super::trimmer::Trimmer;
use crate::base::time::Time;
use crate::language::scenario::FileId;
use crate::media::MediaError;
use crate::player::core::StreamRequest;
use crate::render::sound::{MixMode, Mixer, RAMP};
use crate::show::{Playthrough, Show};

pub(super) struct StreamMixer {
    request: StreamRequest,
    mixer: Mixer,
    /// For the next lap, once that is near.
    next_mixer: Option<Mixer>,
    rate: u32,
    /// The number of outputs.
    pub width: usize,
    stretcher: Option<TimeStretch>,
    stretched: VecDeque<f32>,
    trimmer: Option<Trimmer>,
    /// Samples given so far, before any trimming.
    pub given: u64,
    failures: Vec<(Arc<Show>, FileId, MediaError)>,
}

impl StreamMixer {
    pub fn new(request: StreamRequest, rate: u32, width: usize) -> StreamMixer {
        let StreamRequest { lap, from, speed, .. } = &request;
        let mixer = Mixer::new(lap.clone(), rate, *from, MixMode::Live).with_outputs(width);
        let format = NonZero::new(rate).zip(NonZero::new(width as u16)).filter(|_| *speed != 1.0);
        let mut stretcher = format.and_then(|(rate, channels)| TimeStretch::new(rate, channels).ok());
        stretcher.iter_mut().for_each(|stretcher| stretcher.set_tempo(*speed as f32));
        StreamMixer {
            trimmer: request.is_trimmed.then(|| Trimmer::new(rate, width)),
            request,
            mixer,
            next_mixer: None,
            rate,
            width,
            stretcher,
            stretched: VecDeque::new(),
            given: 0,
            failures: Vec::new(),
        }
    }

    pub fn update(&mut self, lap_number: u64, lap: Playthrough) {
        if lap_number == self.request.lap_number {
            self.mixer.follow(lap);
        }
    }

    pub fn set_next_lap(&mut self, lap: Playthrough) {
        self.request.next_lap = Some(lap);
        self.next_mixer = None;
    }

    pub fn is_overrun(&self) -> bool {
        self.mixer.is_overrun()
    }

    pub fn not_before(&self) -> Option<Instant> {
        self.request.not_before
    }

    pub fn given_time(&self) -> Time {
        Time::ratio(self.given as i64, self.rate.into())
    }

    pub fn take_failures(&mut self) -> impl Iterator<Item = (Arc<Show>, FileId, MediaError)> {
        self.failures.extend(failures_of(&mut self.mixer));
        self.failures.drain(..)
    }

    pub fn trim(&mut self, trim: f64) {
        self.trimmer.iter_mut().for_each(|trimmer| trimmer.set(trim));
    }

    /// The sample of the stream with which the next `fill` begins.
    pub fn next_sample(&self) -> u64 {
        self.trimmer.as_ref().map_or(self.given, Trimmer::next_sample)
    }

    pub fn fill(&mut self, out: &mut [f32]) {
        match self.trimmer.take() {
            None => self.fill_untrimmed(out),
            Some(mut trimmer) => {
                trimmer.fill(out, |input| self.fill_untrimmed(input));
                self.trimmer = Some(trimmer);
            }
        }
    }

    fn fill_untrimmed(&mut self, out: &mut [f32]) {
        match self.stretcher.take() {
            None => self.mix(out),
            Some(mut stretcher) => {
                self.stretch(&mut stretcher, out);
                self.stretcher = Some(stretcher);
            }
        }
        // Sound that sets in mid-wave would click.
        let ramp = if self.request.from > Time::ZERO { RAMP.frames(self.rate) as u64 } else { 0 };
        for (sample, count) in out.chunks_exact_mut(self.width).zip(self.given..ramp) {
            sample.iter_mut().for_each(|value| *value = *value * count as f32 / ramp as f32);
        }
        self.given += (out.len() / self.width) as u64;
    }

    fn stretch(&mut self, stretcher: &mut TimeStretch, out: &mut [f32]) {
        let mut hop = vec![0.0; stretcher.min_output_buff_size()];
        while self.stretched.len() < out.len() {
            match stretcher.pull(&mut hop) {
                Ok(count @ 1..) => self.stretched.extend(&hop[..count]),
                _ => {
                    let mut input = vec![0.0; 256 * self.width];
                    self.mix(&mut input);
                    stretcher.push(&input);
                }
            }
        }
        out.fill_with(|| self.stretched.pop_front().unwrap_or_default());
    }

    /// Goes on into the next lap where one ends, with a mixer that was made a second ahead.
    fn mix(&mut self, mut out: &mut [f32]) {
        while let Some(next_lap) = &self.request.next_lap {
            let left = self.mixer.samples_left();
            if left > i64::from(self.rate) {
                break;
            }
            let next = self.next_mixer.take().unwrap_or_else(|| {
                let mut next = Mixer::new(next_lap.clone(), self.rate, Time::ZERO, MixMode::Live)
                    .with_outputs(self.width);
                next.prepare();
                next
            });
            if left as usize * self.width >= out.len() {
                self.next_mixer = Some(next);
                break;
            }
            let (last, rest) = out.split_at_mut(left as usize * self.width);
            self.mixer.fill(last);
            self.failures.extend(failures_of(&mut self.mixer));
            self.mixer = next;
            self.request.lap_number += 1;
            out = rest;
        }
        self.mixer.fill(out);
    }
}

fn failures_of(mixer: &mut Mixer) -> impl Iterator<Item = (Arc<Show>, FileId, MediaError)> {
    mixer.take_failures().into_iter().map(|(file, error)| (mixer.show().clone(), file, error))
}
