//! One playing of a clip in the mix, with its volume, fades, ducking and cut.

use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use super::ducking::{Ducking, volume_curve};
use super::reader::{Chunk, ClipPlan, ClipReader};
use super::routing::Routing;
use super::{MixMode, RAMP};
use crate::base::time::Time;
use crate::base::tween::Curve;
use crate::language::scenario::{Body, Step};
use crate::media::MediaError;
use crate::model::engine::Playing;
use crate::show::Show;

const CHUNKS_AHEAD: usize = 8;
const MOST_THREADS: usize = 512;

pub(super) struct MixerVoice {
    source: ChunkSupply,
    chunk: Chunk,
    rate: u32,
    routing: Routing,
    volume: f32,
    /// The volume from the step's start on, if it has keyframes.
    curve: Option<Curve<1>>,
    duck: Option<f32>,
}

enum ChunkSupply {
    Inline(Box<ClipReader>),
    /// Once it has kept the mixer waiting, it is not waited for until it has caught up.
    Thread {
        chunks: Receiver<Result<Chunk, MediaError>>,
        is_behind: bool,
    },
}

impl MixerVoice {
    /// A step without sound has no voice.
    pub fn open(
        show: &Show,
        playing: &Playing,
        from: Time,
        width: usize,
        pace: MixMode,
    ) -> Option<MixerVoice> {
        let Body::Clip(clip) = &show.script.steps[playing.step].body else { return None };
        let rate = show.sample_rate(playing.step)?;
        let routing = Routing::of(show, playing.step, width);
        let cue = ClipPlan {
            path: show.path(clip.file?).to_owned(),
            kind: clip.role.kind()?,
            soundfont: clip.soundfont.map(|file| show.path(file).to_owned()),
            rate,
            channels: routing.channels,
            from: clip.from,
            start: playing.start,
            pass: playing.pass?,
            runs_out: playing.runs_out,
        };
        let source = if pace == MixMode::Offline {
            ChunkSupply::Inline(Box::new(ClipReader::new(cue, from)))
        } else {
            ChunkSupply::Thread { chunks: read_ahead(cue, from), is_behind: false }
        };
        let chunk = Chunk { first: from.max(playing.start).frames(rate), samples: Vec::new() };
        let curve = volume_curve(show, playing.step, clip.volume);
        Some(MixerVoice { source, chunk, rate, routing, volume: clip.volume, curve, duck: clip.duck })
    }

    /// Adds its part of the samples from `first` on to `out`. An error is given once.
    pub fn add(
        &mut self,
        step: &Step,
        playing: &Playing,
        ducking: &Ducking,
        first: i64,
        out: &mut [f32],
        patience: Duration,
    ) -> Result<(), MediaError> {
        let Routing { channels, width, .. } = self.routing;
        let end = playing.stops_at().frames(self.rate).min(first + (out.len() / width) as i64);
        let mut next = first.max(self.chunk.first);
        while next < end {
            let chunk_end = self.chunk.first + (self.chunk.samples.len() / channels) as i64;
            if next >= chunk_end {
                let Some(chunk) = self.source.next(patience).transpose()? else { return Ok(()) };
                self.chunk = chunk;
                continue;
            }
            let count = (chunk_end.min(end) - next) as usize;
            let gain = |sample: i64| {
                let time = Time::ratio(sample, self.rate.into());
                let volume =
                    self.curve.as_ref().map_or(self.volume, |curve| curve.at(time - playing.start)[0] as f32);
                let ducked = self.duck.map_or(1.0, |duck| 1.0 + (duck - 1.0) * ducking.depth(time));
                volume * ducked * level(step, playing, time)
            };
            let is_plain = self.curve.is_none() && self.duck.is_none();
            let is_steady = is_plain && gain(next) == self.volume && gain(next + count as i64) == self.volume;
            let samples =
                &self.chunk.samples[(next - self.chunk.first) as usize * channels..][..count * channels];
            let gains = (next..).map(|sample| if is_steady { self.volume } else { gain(sample) });
            self.routing.add(samples, gains, &mut out[(next - first) as usize * width..]);
            next += count as i64;
        }
        if let ChunkSupply::Thread { is_behind, .. } = &mut self.source {
            *is_behind = false;
        }
        Ok(())
    }
}

/// Gives nothing at all if no thread can be had. Those that are stalled on a dead drive never end, so
/// their number is bounded.
fn read_ahead(cue: ClipPlan, from: Time) -> Receiver<Result<Chunk, MediaError>> {
    static THREADS: LazyLock<Arc<()>> = LazyLock::new(Arc::default);
    let (sender, chunks) = sync_channel(CHUNKS_AHEAD);
    let counted = THREADS.clone();
    if Arc::strong_count(&counted) <= MOST_THREADS {
        let _ = std::thread::Builder::new().spawn(move || {
            let _counted = counted;
            ClipReader::new(cue, from).try_for_each(|chunk| sender.send(chunk).ok())
        });
    }
    chunks
}

fn level(step: &Step, playing: &Playing, time: Time) -> f32 {
    let is_cut = playing.end < playing.runs_out;
    playing.level(time, step.fade_in, step.fade_out)
        * if is_cut { (playing.end - time).share_of(RAMP) } else { 1.0 }
}

impl ChunkSupply {
    fn next(&mut self, patience: Duration) -> Option<Result<Chunk, MediaError>> {
        match self {
            ChunkSupply::Inline(reader) => reader.next(),
            ChunkSupply::Thread { chunks, is_behind } => {
                let received = chunks.recv_timeout(if *is_behind { Duration::ZERO } else { patience });
                *is_behind |= matches!(received, Err(RecvTimeoutError::Timeout));
                received.ok()
            }
        }
    }
}
