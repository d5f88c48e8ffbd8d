//! What a clip asks of a sound decoder, and the parts that every such decoder needs.

mod downmix;
mod rate;

pub use downmix::Downmix;
pub use rate::RateWatch;

use super::error::Result;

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

/// What a file's sound is like before it becomes one track of stereo. A file with no sound has the default.
#[derive(Clone, Copy, Debug, Default)]
pub struct SoundFacts {
    pub tracks: usize,
    /// The number of channels in the track that plays.
    pub channels: usize,
}

#[derive(Default)]
pub struct SoundBlock {
    pub start: i64,
    pub frames: Vec<[f32; 2]>,
    /// Something could not be decoded here, or just before.
    pub damaged: bool,
}

impl SoundBlock {
    pub fn end(&self) -> i64 {
        self.start + self.frames.len() as i64
    }
}
