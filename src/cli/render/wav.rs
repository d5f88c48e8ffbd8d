//! The sound, as 48 kHz 16-bit stereo, or with as many channels as the show names.

use hound::{SampleFormat, WavSpec, WavWriter};

use super::Job;
use crate::base::terminal::counted;
use crate::cli::failure::{Failure, Outcome};
use crate::media::STEREO;
use crate::render::offline;
use crate::render::sound::{MixMode, Mixer};
use crate::system::progress;

const RATE: u32 = 48_000;
/// The format counts bytes in 32 bits.
const MOST_SAMPLES: i64 = (u32::MAX as i64 - 100) / 2;

pub(super) fn write(job: Job) -> Outcome {
    let end = job.span.end.frames(RATE);
    let total = end - job.span.start.frames(RATE);
    let width = job.plan.show().outputs().unwrap_or(STEREO);
    let most = MOST_SAMPLES / width as i64;
    if total > most {
        let minutes = most as usize / RATE as usize / 60;
        let length = format!("{} and {}", counted(minutes / 60, "hour"), counted(minutes % 60, "minute"));
        let kind = if width == STEREO { String::new() } else { format!(" of {}", counted(width, "channel")) };
        return Err(Failure::writing(job.output, format!("a WAV file{kind} holds at most {length}")));
    }
    let cannot_write = |error| Failure::writing(job.output, error);
    let format = WavSpec {
        channels: width as u16,
        sample_rate: RATE,
        bits_per_sample: 16,
        sample_format: SampleFormat::Int,
    };
    let mut file = WavWriter::create(job.draft, format).map_err(cannot_write)?;
    let mut mixer = Mixer::new(job.plan.clone(), RATE, job.span.start, MixMode::Offline).with_outputs(width);
    let bar = progress::bar(total as u64, "mixing");
    let mut block = vec![0.0; RATE as usize * width];
    while mixer.position() < end {
        block.truncate((end - mixer.position()) as usize * width);
        offline::mix(&mut mixer, &mut block)?;
        let mut writer = file.get_i16_writer(block.len() as u32);
        block.iter().for_each(|sample| writer.write_sample((sample * 32768.0).round() as i16));
        writer.flush().map_err(cannot_write)?;
        bar.inc((block.len() / width) as u64);
    }
    file.finalize().map_err(cannot_write)
}
