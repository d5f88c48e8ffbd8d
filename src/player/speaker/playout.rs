//! What runs in the device's callback. It never allocates, locks or decodes.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use rodio::cpal::{FromSample, Sample};
use rtrb::{Consumer, Producer};

use super::SpeakerShared;
use crate::render::sound::RAMP;

/// A block holds this many values, so it is shorter in time the more outputs there are.
pub const BLOCK: usize = 512;

#[derive(Clone, Copy)]
pub struct RingBlock {
    pub stream: u64,
    /// The number of its first sample in the stream.
    pub first: u64,
    pub not_before: Option<Instant>,
    /// Whole samples, each with a value for every output of the mix.
    pub values: [f32; BLOCK],
}

/// Told at each callback.
pub struct CallbackLog {
    pub latency: Duration,
    /// A stream, one of its samples, and when that leaves the speaker.
    pub sample: Option<(u64, u64, Instant)>,
}

/// cpal turns 1 itself into a number that 24 bits cannot hold, and a device would take that for -1.
const HIGHEST: f32 = 1.0 - f32::EPSILON;

pub struct Playout {
    blocks: Consumer<RingBlock>,
    heard: Producer<CallbackLog>,
    shared: Arc<SpeakerShared>,
    rate: u32,
    /// The number of outputs in the mix.
    width: usize,
    /// The block being played, and how much of it has been.
    current: Option<(RingBlock, usize)>,
    gain: f32,
    /// Falls from 1 to 0 once the stream has been abandoned.
    fading: f32,
}

impl Playout {
    pub fn new(
        blocks: Consumer<RingBlock>,
        heard: Producer<CallbackLog>,
        shared: Arc<SpeakerShared>,
        rate: u32,
        width: usize,
    ) -> Self {
        Playout { blocks, heard, shared, rate, width, current: None, gain: 0.0, fading: 1.0 }
    }

    /// Fills `data` for a device of this many `channels`. Its first sample is heard after `latency`.
    pub fn play<T: Sample + FromSample<f32>>(&mut self, data: &mut [T], channels: usize, latency: Duration) {
        data.fill(T::EQUILIBRIUM);
        let (begins, stream) = (Instant::now() + latency, self.shared.stream.load(Ordering::Relaxed));
        let (target, step) =
            (f32::from_bits(self.shared.gain.load(Ordering::Relaxed)), 1.0 / RAMP.frames(self.rate) as f32);
        let mut heard = None;
        for (index, frame) in data.chunks_exact_mut(channels).enumerate() {
            self.refill(stream, target);
            let Some((block, played)) = &mut self.current else { continue };
            if block.stream < stream {
                self.fading = (self.fading - step).max(0.0);
            } else if heard.is_none() {
                let sample = block.first + *played as u64;
                let at = begins + Duration::from_secs_f64(index as f64 / f64::from(self.rate));
                if sample == 0 && block.not_before.is_some_and(|start| at < start) {
                    continue;
                }
                heard = Some((block.stream, sample, at));
            }
            self.gain += (target - self.gain).clamp(-step, step);
            for (out, value) in frame.iter_mut().zip(&block.values[*played * self.width..][..self.width]) {
                *out = T::from_sample((value * self.gain * self.fading).clamp(-1.0, HIGHEST));
            }
            *played += 1;
        }
        let _ = self.heard.push(CallbackLog { latency, sample: heard });
    }

    fn refill(&mut self, stream: u64, gain: f32) {
        let playing = match &self.current {
            Some((_, played)) if (*played + 1) * self.width <= BLOCK && self.fading > 0.0 => return,
            Some((block, _)) if self.fading > 0.0 => Some(block.stream),
            _ => None,
        };
        // An abandoned stream plays on only while it fades.
        let next = std::iter::from_fn(|| self.blocks.pop().ok())
            .find(|block| block.stream >= stream || Some(block.stream) == playing);
        match &next {
            None if playing == Some(stream) => _ = self.shared.underruns.fetch_add(1, Ordering::Relaxed),
            Some(block) if Some(block.stream) != playing => (self.fading, self.gain) = (1.0, gain),
            _ => {}
        }
        self.current = next.map(|block| (block, 0));
    }
}
