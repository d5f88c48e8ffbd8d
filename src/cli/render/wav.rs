//! The sound, as 48 kHz 16-bit stereo.

use hound::{SampleFormat, WavSpec, WavWriter};

use super::Job;
use crate::cli::failure::{Failure, Outcome};
use crate::render::offline;
use crate::render::sound::{MixMode, Mixer};
use crate::system::progress;

const RATE: u32 = 48_000;
/// The format counts bytes in 32 bits.
const MOST_SAMPLES: i64 = (u32::MAX as i64 - 100) / 4;

pub(super) fn write(job: Job) -> Outcome {
    let end = job.span.end.frames(RATE);
    let total = end - job.span.start.frames(RATE);
    if total > MOST_SAMPLES {
        return Err(Failure::writing(job.output, "a WAV file holds at most 6 hours and 12 minutes"));
    }
    let cannot_write = |error| Failure::writing(job.output, error);
    let format =
        WavSpec { channels: 2, sample_rate: RATE, bits_per_sample: 16, sample_format: SampleFormat::Int };
    let mut file = WavWriter::create(job.draft, format).map_err(cannot_write)?;
    let mut mixer = Mixer::new(job.plan.clone(), RATE, job.span.start, MixMode::Offline);
    let bar = progress::bar(total as u64, "mixing");
    let mut block = vec![[0.0; 2]; RATE as usize];
    while mixer.position() < end {
        block.truncate((end - mixer.position()) as usize);
        offline::mix(&mut mixer, &mut block)?;
        let mut writer = file.get_i16_writer(2 * block.len() as u32);
        block.as_flattened().iter().for_each(|sample| writer.write_sample((sample * 32768.0).round() as i16));
        writer.flush().map_err(cannot_write)?;
        bar.inc(block.len() as u64);
    }
    file.finalize().map_err(cannot_write)
}
