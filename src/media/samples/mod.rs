//! What a clip asks of a sound decoder, and the parts that every such decoder needs.

mod downmix;
mod rate;

use downmix::Downmix;
pub use rate::RateWatch;

use super::error::Result;

/// The number of channels to which a sound is mixed, unless it names its outputs.
pub const STEREO: usize = 2;

/// A decoder. Positions count frames from the start of the file.
pub trait SoundDecoder {
    fn rate(&self) -> u32;

    fn facts(&self) -> SoundFacts;

    /// The length that a tag gives, for a stream that cannot tell when packets are lost.
    fn promised(&self) -> Option<i64> {
        None
    }

    /// Goes far enough before `frame` that the sound is right from there on.
    fn seek(&mut self, frame: i64) -> Result<()>;

    /// Goes to a little before the end.
    fn seek_to_end(&mut self) -> Result<()>;

    fn next(&mut self) -> Result<Option<SoundBlock>>;
}

/// What a file's sound is like before it is mixed. A file with no sound has the default.
#[derive(Clone, Copy, Debug, Default)]
pub struct SoundFacts {
    pub tracks: usize,
    /// The number of channels in the track that plays.
    pub channels: usize,
}

#[derive(Default)]
pub struct SoundBlock {
    pub start: i64,
    /// The samples of each channel. All have one length.
    pub planes: Vec<Vec<f32>>,
    /// A WAVE channel mask.
    pub speakers: u64,
    /// Something could not be decoded here, or just before.
    pub damaged: bool,
}

impl SoundBlock {
    pub fn frames(&self) -> usize {
        self.planes.first().map_or(0, Vec::len)
    }

    pub fn end(&self) -> i64 {
        self.start + self.frames() as i64
    }

    pub fn truncate(&mut self, frames: usize) {
        self.planes.iter_mut().for_each(|plane| plane.truncate(frames));
    }

    /// Adds its frames from `first` on to `out`, which has `width` channels. Two are a mix down, and more are its own.
    /// Samples that are not numbers count as silence.
    pub fn add_to(&self, first: usize, width: usize, out: &mut [f32]) {
        let planes = self.planes.iter().map(|plane| &plane[first..]).enumerate();
        if width == STEREO {
            let downmix = Downmix::new(self.planes.len(), self.speakers);
            planes.for_each(|(channel, plane)| downmix.add(channel, plane, out.as_chunks_mut().0));
            return;
        }
        for (channel, plane) in planes.take(width) {
            let frames = out.chunks_exact_mut(width).zip(plane).filter(|(_, sample)| sample.is_finite());
            frames.for_each(|(frame, sample)| frame[channel] += sample);
        }
    }
}
