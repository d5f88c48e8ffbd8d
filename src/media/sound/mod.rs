//! Sound from audio, video and MIDI files.

mod banks;
mod midi;
mod native;
mod soundfont;
mod synth;

use std::ops::{Range, RangeInclusive};
use std::path::Path;

pub use soundfont::{probe_soundfont, system_soundfont};

use super::error::{MediaError, Result, guard};
use super::format::{Format, OGG_VIDEO};
use super::samples::{SoundBlock, SoundDecoder, SoundFacts};
use super::{Info, Kind, ffmpeg};
use crate::base::time::Time;
use midi::MidiFile;
use native::Native;
use synth::Synth;

/// Sample rates outside this range come from damaged headers.
const RATES: RangeInclusive<u32> = 1000..=768_000;

/// A file's sound, streamed at its own rate.
pub struct SoundFile {
    source: Box<dyn SoundDecoder>,
    block: SoundBlock,
    position: i64,
}

impl SoundFile {
    /// A MIDI file is played with `soundfont`, or else with the system's.
    pub fn open(path: &Path, kind: Kind, soundfont: Option<&Path>) -> Result<SoundFile> {
        guard(|| {
            let source = match Format::expect(path, kind)? {
                Format::Midi => Box::new(Synth::new(MidiFile::load(path)?, &soundfont::load(soundfont)?)?),
                format => open(path, format)?,
            };
            Ok(SoundFile { source, block: SoundBlock::default(), position: 0 })
        })
    }

    /// Sample-exact. Frame 0 is the file's position 0, as it is for a [`Reel`](super::Reel).
    pub fn seek(&mut self, frame: i64) -> Result<()> {
        let rate = self.source.rate();
        let frame = frame.clamp(0, Time::YEAR.frames(rate));
        // A short way forward is quicker to decode than to seek.
        if !(self.position..self.position + i64::from(rate / 2)).contains(&frame) {
            self.block = SoundBlock::default();
            guard(|| self.source.seek(frame))?;
        }
        self.position = frame;
        Ok(())
    }

    /// Fills `out` with frames of `width` channels, which are the file's own unless they are two. It is silent where
    /// the sound starts late or has gaps. Gives the number of frames, which is short only at the end.
    pub fn read(&mut self, width: usize, out: &mut [f32]) -> Result<usize> {
        out.fill(0.0);
        let (wanted, mut filled) = (out.len() / width, 0);
        while filled < wanted {
            let offset = self.position - self.block.start;
            let count = if self.position >= self.block.end() || self.block.frames() == 0 {
                let Some(block) = guard(|| self.source.next())? else { break };
                self.block = block;
                0
            } else if offset < 0 {
                (wanted - filled).min(offset.unsigned_abs() as usize)
            } else {
                self.block.add_to(offset as usize, width, &mut out[filled * width..]);
                (wanted - filled).min(self.block.frames() - offset as usize)
            };
            filled += count;
            self.position += count as i64;
        }
        Ok(filled)
    }

    /// Decodes `span` of the file up to its first sound in `width` channels, and tells how far into the span that is.
    pub fn first_sound(mut self, width: usize, span: Range<Time>) -> Result<Option<Time>> {
        /// This is 70 dB under full scale, and above the noise of dither.
        const FAINTEST: f32 = 0.0003;
        let rate = self.source.rate();
        let [start, end] = [span.start, span.end].map(|time| time.frames(rate));
        self.seek(start)?;
        let mut samples = vec![0.0; 4096 * width];
        loop {
            let (passed, wanted) = (self.position - start, (end - self.position).clamp(0, 4096) as usize);
            let count = self.read(width, &mut samples[..wanted * width])?;
            let index = samples[..count * width].iter().position(|sample| sample.abs() > FAINTEST);
            if index.is_some() || count == 0 {
                return Ok(index.map(|index| Time::ratio(passed + (index / width) as i64, rate.into())));
            }
        }
    }
}

/// The length is where decoding the last packets ends, since headers lie.
pub fn probe(path: &Path, format: Format) -> Result<Info> {
    let mut source = open(path, format)?;
    source.seek_to_end()?;
    let mut end = 0;
    while let Some(block) = source.next()? {
        if block.frames() > 0 {
            end = end.max(block.end());
        }
    }
    if missing(&*source, end) > Time::seconds(1) {
        return Err(MediaError::cut_short());
    }
    info(Time::ratio(end, source.rate().into()), source.rate(), source.facts())
}

pub fn probe_midi(path: &Path) -> Result<Info> {
    let frames = MidiFile::load(path)?.length.frames(synth::RATE);
    info(Time::ratio(frames, synth::RATE.into()), synth::RATE, synth::FACTS)
}

pub fn verify(path: &Path, format: Format) -> Result<()> {
    let mut source = open(path, format)?;
    let (rate, mut end) = (source.rate().into(), 0);
    // An error with a hint says more than where it happened.
    let placed = |error: MediaError, end| match error.hint {
        Some(_) => error,
        None => MediaError::damaged("sound", Time::ratio(end, rate)),
    };
    while let Some(block) = source.next().map_err(|error| placed(error, end))? {
        if block.damaged {
            return Err(MediaError::damaged("sound", Time::ratio(end, rate)));
        }
        end = block.end();
    }
    match missing(&*source, end) {
        lost if lost > Time::millis(60) => {
            Err(MediaError::bad(format!("the file is damaged or cut short: {lost} of its sound is missing")))
        }
        _ => Ok(()),
    }
}

pub fn verify_midi(path: &Path) -> Result<()> {
    MidiFile::load(path)?.broken_at.map_or(Ok(()), |at| Err(MediaError::damaged("music", at)))
}

/// How far short of its tag's promise a sound ends.
fn missing(source: &dyn SoundDecoder, end: i64) -> Time {
    Time::ratio(source.promised().unwrap_or(end) - end, source.rate().into())
}

fn info(duration: Time, rate: u32, sound: SoundFacts) -> Result<Info> {
    if duration <= Time::ZERO {
        return Err(MediaError::bad("there is no sound in the file"));
    }
    Ok(Info { duration: Some(duration), sample_rate: Some(rate), sound, ..Info::default() })
}

/// Symphonia takes plain sound files, and Ogg, in which FFmpeg's seeks are not exact. FFmpeg takes
/// whatever Symphonia refuses, and containers, whose edit lists and start times must be read as
/// they are for the picture.
fn open(path: &Path, format: Format) -> Result<Box<dyn SoundDecoder>> {
    let is_plain = matches!(format, Format::Sound(_) | OGG_VIDEO);
    let tries_native = is_plain || (format == Format::Mp4 && cfg!(not(feature = "video")));
    let source: Box<dyn SoundDecoder> = match tries_native.then(|| guard(|| Native::open(path))) {
        Some(Ok(native)) => Box::new(native),
        _ => ffmpeg::open_sound(path, format)?,
    };
    match source.rate() {
        rate if RATES.contains(&rate) => Ok(source),
        rate => Err(MediaError::bad(format!("the sound claims {rate} samples a second"))),
    }
}
