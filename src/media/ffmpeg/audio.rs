//! Decodes a sound stream, and gives each block its exact place.

use std::collections::VecDeque;
use std::path::Path;

use ffmpeg_next::ffi::AVSampleFormat;
use ffmpeg_next::{Dictionary, decoder, frame};

use super::container::{Container, Track};
use super::length;
use super::raw::{self, CodecId, TrackKind};
use crate::base::time::Time;
use crate::media::error::{MediaError, Result};
use crate::media::format::Format;
use crate::media::samples::{RateWatch, SoundBlock, SoundDecoder, SoundFacts};

/// Decoded before a seek's target, for the decoder to settle.
const RUN_UP: Time = Time::millis(500);
/// Timestamps are rounded and jitter, so samples are counted until the two differ by this much.
const TOLERANCE: Time = Time::millis(30);

pub struct Audio {
    container: Container,
    track: Track,
    decoder: decoder::Opened,
    rate: u32,
    /// The number of channels in the last frame that was decoded.
    channels: usize,
    watch: RateWatch,
    /// The decoded frame that counts as frame 0.
    origin: i64,
    /// Where the file says that the sound stops, which is before the encoder's padding.
    end: Option<i64>,
    /// The start of one packet, and a number of frames that divides the length of all.
    grid: Option<(i64, i64)>,
    /// Blocks that were decoded to learn about the stream, or where a seek had landed.
    ready: VecDeque<SoundBlock>,
    expected: Option<i64>,
    drained: bool,
}

impl Audio {
    /// Fails unless some sound can be decoded.
    pub fn open(path: &Path, format: Format) -> Result<Audio> {
        let mut container = Container::open(path, format)?;
        let track = container.audio()?;
        container.read_only(track);
        let decoder = open_decoder(&container, track)?;
        let mut audio = Audio {
            container,
            track,
            decoder,
            rate: 0,
            channels: 0,
            watch: RateWatch::default(),
            origin: 0,
            end: None,
            grid: None,
            ready: VecDeque::new(),
            expected: None,
            drained: false,
        };
        while audio.ready.len() < 4
            && let Some(block) = audio.decode()?
        {
            audio.ready.push_back(block);
        }
        let first =
            audio.ready.front().ok_or_else(|| MediaError::bad("no sound can be decoded from the file"))?;
        let mut end = length::edited_end(&audio.container, track);
        // With no picture to keep in step with, a sound starts and ends with its own samples.
        if audio.container.video().is_err() {
            match end {
                Some(edited) => end = length::exact_end(path, edited).or(end),
                None => audio.origin = first.start,
            }
        }
        audio.end = end.map(|end| end.frames(audio.rate));
        // Vorbis varies its packets, in steps of a quarter of its shortest window.
        let varies = CodecId::of(&audio.container.stream(track)?) == CodecId::VORBIS;
        let grid_of = |block: &SoundBlock| (block.start, if varies { 64 } else { block.frames() as i64 });
        audio.grid = audio.ready.get(2).map(grid_of);
        Ok(audio)
    }

    fn decode(&mut self) -> Result<Option<SoundBlock>> {
        let (mut frame, mut damaged) = (frame::Audio::empty(), false);
        loop {
            if super::decoder::receive(&mut self.decoder, &mut frame, &mut damaged) {
                if self.rate == 0 {
                    // Only a decoded frame tells the real rate of HE-AAC.
                    self.rate = frame.rate();
                }
                if !self.watch.admits(frame.rate(), self.rate)? {
                    damaged = true;
                } else if frame.samples() > 0 {
                    break;
                }
                continue;
            }
            if self.drained {
                return Ok(None);
            }
            let packet = self.container.packet(self.track)?;
            self.drained = packet.is_none();
            damaged |= match packet {
                Some(packet) => self.decoder.send_packet(&packet).is_err(),
                None => self.decoder.send_eof().is_err(),
            };
        }
        let stamped = self.stamp(&frame);
        let start = match (stamped, self.expected) {
            (Some(stamped), Some(expected))
                if damaged || (stamped - expected).abs() > TOLERANCE.frames(self.rate) =>
            {
                self.on_grid(stamped)
            }
            (_, Some(expected)) => expected,
            (stamped, None) => stamped.map_or(0, |stamped| self.on_grid(stamped)),
        };
        // A recording may begin in the middle of a packet.
        let damaged = (damaged | std::mem::take(&mut self.container.damaged)) && self.expected.is_some();
        let (channels, speakers) = raw::channels(&frame);
        self.channels = channels;
        let block = SoundBlock { start, planes: planes(&frame, channels), speakers, damaged };
        self.expected = Some(block.end());
        Ok(Some(block))
    }

    fn stamp(&self, frame: &frame::Audio) -> Option<i64> {
        let (timestamp, ticks) = (frame.timestamp()?, frame.packet().duration);
        // A bare stream's timestamps are sums of rounded lengths, and drift: they only count packets.
        if ticks > 0 && matches!(self.container.demuxer(), "ac3" | "eac3" | "dts") {
            return Some(timestamp / ticks * frame.samples() as i64);
        }
        Some(self.track.position(timestamp).frames(self.rate))
    }

    /// Undoes the rounding of a timestamp, which Matroska keeps only to the millisecond.
    fn on_grid(&self, stamped: i64) -> i64 {
        let Some((origin, step)) = self.grid else { return stamped };
        let nearest = origin + (stamped - origin + step / 2).div_euclid(step) * step;
        let tick = self.track.length(1).frames(self.rate);
        if (nearest - stamped).abs() <= 2 * tick.max(1) { nearest } else { stamped }
    }

    /// A new decoder, since flushing does not reset all of them.
    fn restart(&mut self) -> Result<()> {
        self.decoder = open_decoder(&self.container, self.track)?;
        self.ready.clear();
        (self.expected, self.drained) = (None, false);
        Ok(())
    }
}

impl SoundDecoder for Audio {
    fn facts(&self) -> SoundFacts {
        let sounds =
            self.container.input.streams().filter(|stream| TrackKind::of(stream) == Some(TrackKind::Audio));
        SoundFacts { tracks: sounds.count(), channels: self.channels }
    }

    fn rate(&self) -> u32 {
        self.rate
    }

    fn seek(&mut self, frame: i64) -> Result<()> {
        let target = Time::ratio(frame + self.origin, self.rate.into());
        // Matroska and others index only the picture.
        let indexed = self.container.video().ok().filter(|_| self.container.format != Format::Mp4);
        let mut margin = RUN_UP;
        while target - margin > RUN_UP && self.container.seek(indexed.unwrap_or(self.track), target - margin)
        {
            self.restart()?;
            // The first block may be stamped wrongly, as the decoder trims it like the file's first.
            self.decode()?;
            self.expected = None;
            let latest = (target - RUN_UP.scaled(0.5)).frames(self.rate);
            if let Some(block) = self.decode()?.filter(|block| (1..=latest).contains(&block.start)) {
                self.ready.push_back(block);
                return Ok(());
            }
            margin = margin.times(3);
        }
        self.container.rewind()?;
        self.container.read_only(self.track);
        self.restart()
    }

    fn seek_to_end(&mut self) -> Result<()> {
        let end = length::end_of(&mut self.container, &[self.track])?;
        self.seek(end.frames(self.rate))
    }

    fn next(&mut self) -> Result<Option<SoundBlock>> {
        let block = self.ready.pop_front().map_or_else(|| self.decode(), |block| Ok(Some(block)))?;
        let end = self.end.unwrap_or(i64::MAX);
        Ok(block.filter(|block| block.start < end).map(|mut block| {
            block.truncate(end.saturating_sub(block.start) as usize);
            block.start -= self.origin;
            block
        }))
    }
}

fn open_decoder(container: &Container, track: Track) -> Result<decoder::Opened> {
    super::decoder::open(&container.stream(track)?, Dictionary::new())
}

fn planes(frame: &frame::Audio, channels: usize) -> Vec<Vec<f32>> {
    // SAFETY: the frame is alive, and this field is a plain value.
    let format = unsafe { (*frame.as_ptr()).format };
    let (packed, sample_bytes) =
        (raw::av_get_packed_sample_fmt(format), raw::av_get_bytes_per_sample(format) as usize);
    let is_float = [AVSampleFormat::AV_SAMPLE_FMT_FLT as i32, AVSampleFormat::AV_SAMPLE_FMT_DBL as i32]
        .contains(&packed);
    let read: fn(&[u8]) -> f32 = match (sample_bytes, is_float) {
        (1, _) => |bytes| (f32::from(bytes[0]) - 128.0) / 128.0,
        (2, _) => |bytes| f32::from(bytemuck::pod_read_unaligned::<i16>(bytes)) / 32768.0,
        (4, false) => |bytes| bytemuck::pod_read_unaligned::<i32>(bytes) as f32 / 2_f32.powi(31),
        (8, false) => |bytes| bytemuck::pod_read_unaligned::<i64>(bytes) as f32 / 2_f32.powi(63),
        (4, true) => bytemuck::pod_read_unaligned,
        (8, true) => |bytes| bytemuck::pod_read_unaligned::<f64>(bytes) as f32,
        _ => return vec![vec![0.0; frame.samples()]; channels],
    };
    let samples_of = |channel: usize| {
        let (plane, first, step) = if format != packed { (channel, 0, 1) } else { (0, channel, channels) };
        // SAFETY: a decoded frame has a plane for each channel, or one for all, that holds this many
        // samples. The crate's own accessors stop at eight planes and misjudge their length.
        let bytes = unsafe {
            let start = *(*frame.as_ptr()).extended_data.add(plane);
            std::slice::from_raw_parts(start, frame.samples() * step * sample_bytes)
        };
        bytes.chunks_exact(sample_bytes).skip(first).step_by(step).map(read).collect()
    };
    (0..channels).map(samples_of).collect()
}
