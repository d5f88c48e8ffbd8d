//! The samples of some speech.

use std::io::Cursor;
use std::path::Path;

use hound::{SampleFormat, WavReader, WavSpec, WavWriter};

use crate::base::time::Time;
use crate::media::error::{MediaError, Result};

/// Both programs go up to full scale, which would clip as soon as music is added.
const GAIN: f32 = 0.7;

pub struct Sound {
    pub rate: u32,
    samples: Vec<i16>,
}

impl Sound {
    pub fn empty(rate: u32) -> Sound {
        Sound { rate, samples: Vec::new() }
    }

    pub fn read(path: &Path) -> Result<Sound> {
        let unreadable =
            |error| MediaError::bad(format!("the speech in {} cannot be read: {error}", path.display()));
        let mut reader = WavReader::open(path).map_err(unreadable)?;
        let WavSpec { channels, sample_rate, .. } = reader.spec();
        let first_channel = reader.samples().step_by(channels.into());
        Ok(Sound {
            rate: sample_rate,
            samples: first_channel.collect::<hound::Result<_>>().map_err(unreadable)?,
        })
    }

    /// Whether the file has all the samples that its header promises.
    pub fn is_whole(path: &Path) -> bool {
        let promised = WavReader::open(path).map(|reader| 2 * u64::from(reader.len()));
        promised.is_ok_and(|bytes| path.metadata().is_ok_and(|file| file.len() > bytes))
    }

    pub fn length(&self) -> Time {
        Time::ratio(self.samples.len() as i64, self.rate.into())
    }

    pub fn add(&mut self, sentence: &Sound) {
        self.samples.extend(sentence.samples.iter().map(|&sample| (f32::from(sample) * GAIN) as i16));
    }

    pub fn pause(&mut self, length: Time) {
        self.samples.resize(self.samples.len() + length.frames(self.rate) as usize, 0);
    }

    pub fn as_wav(&self) -> Vec<u8> {
        const IN_MEMORY: &str = "writing to memory does not fail";
        let format = WavSpec {
            channels: 1,
            sample_rate: self.rate,
            bits_per_sample: 16,
            sample_format: SampleFormat::Int,
        };
        let mut bytes = Cursor::new(Vec::new());
        let mut file = WavWriter::new(&mut bytes, format).expect(IN_MEMORY);
        let mut writer = file.get_i16_writer(self.samples.len() as u32);
        self.samples.iter().for_each(|&sample| writer.write_sample(sample));
        writer.flush().expect(IN_MEMORY);
        file.finalize().expect(IN_MEMORY);
        bytes.into_inner()
    }
}
