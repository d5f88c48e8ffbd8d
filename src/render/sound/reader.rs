//! One playing of a clip as an unbroken run of samples: trimmed, repeated, and padded where the file is short.

use std::path::PathBuf;

use crate::base::time::Time;
use crate::media::{Kind, MediaError, SoundFile};

const CHUNK: i64 = 4096;

pub(super) struct Chunk {
    /// Counted from the scenario's start, at the clip's rate.
    pub first: i64,
    pub samples: Vec<f32>,
}

pub(super) struct ClipPlan {
    pub path: PathBuf,
    pub kind: Kind,
    pub soundfont: Option<PathBuf>,
    pub rate: u32,
    pub channels: usize,
    /// Where each pass begins in the file.
    pub from: Time,
    pub start: Time,
    pub pass: Time,
    pub runs_out: Time,
}

pub(super) struct ClipReader {
    cue: ClipPlan,
    clip: Option<SoundFile>,
    /// The sample of the file that the clip gives next.
    file_position: i64,
    next: i64,
}

impl ClipReader {
    /// Opens nothing yet.
    pub fn new(cue: ClipPlan, from: Time) -> ClipReader {
        ClipReader { next: from.max(cue.start).frames(cue.rate), cue, clip: None, file_position: 0 }
    }

    fn read(&mut self) -> Result<Chunk, MediaError> {
        let ClipPlan { path, kind, soundfont, rate, channels, from, start, pass, .. } = &self.cue;
        // Each pass is placed by its exact time, so that rounding to samples never adds up.
        let pass_start = |index: u64| (*start + pass.times(index)).frames(*rate);
        let near = (Time::ratio(self.next, (*rate).into()) - *start).count_of(*pass);
        let index = (near..).find(|&index| pass_start(index + 1) > self.next).unwrap_or(near);
        let position = from.frames(*rate) + (self.next - pass_start(index)).max(0);

        let clip = match &mut self.clip {
            Some(clip) => clip,
            closed => closed.insert(SoundFile::open(path, *kind, soundfont.as_deref())?),
        };
        if position != self.file_position {
            clip.seek(position)?;
        }
        let count = CHUNK.min(pass_start(index + 1) - self.next);
        let mut samples = vec![0.0; count as usize * channels];
        let read = clip.read(*channels, &mut samples)?;
        let is_missing_much =
            Time::ratio(pass_start(index + 1) - self.next - read as i64, (*rate).into()) > Time::millis(200);
        if read < count as usize && *kind == Kind::Audio && is_missing_much {
            let end = Time::ratio(position + read as i64, (*rate).into());
            let message = format!("the sound ends at {end}, sooner than it did when it was checked");
            return Err(MediaError::bad(message));
        }
        self.file_position = position + count;
        self.next += count;
        Ok(Chunk { first: self.next - count, samples })
    }
}

impl Iterator for ClipReader {
    type Item = Result<Chunk, MediaError>;

    /// Ends after an error.
    fn next(&mut self) -> Option<Self::Item> {
        let chunk = (self.next < self.cue.runs_out.frames(self.cue.rate)).then(|| self.read())?;
        if chunk.is_err() {
            self.next = i64::MAX;
        }
        Some(chunk)
    }
}
