//! The live mixer, which no command can record.

use std::path::Path;
use std::time::{Duration, Instant};

use super::{MixMode, Mixer};
use crate::base::time::Time;
use crate::show::Playthrough;
use crate::show::tests::show_of;

const RATE: u32 = 8000;

/// Writes a mono sound that stays at each of these levels for a second.
fn write_sound(path: &Path, levels: &[f32]) {
    let sample_format = hound::SampleFormat::Float;
    let format = hound::WavSpec { channels: 1, sample_rate: RATE, bits_per_sample: 32, sample_format };
    let mut file = hound::WavWriter::create(path, format).unwrap();
    let samples = levels.iter().flat_map(|&level| [level; RATE as usize]);
    samples.for_each(|level| file.write_sample(level).unwrap());
    file.finalize().unwrap();
}

#[test]
fn a_live_mixer_ducks_for_the_same_clips_wherever_it_starts() {
    let folder = tempfile::tempdir().unwrap();
    let [music, late] = ["music.wav", "late.wav"].map(|name| folder.path().join(name));
    write_sound(&music, &[1.0; 9]);
    write_sound(&late, &[0.0, 0.0, 0.0, 0.5]);
    let show = show_of(&format!(
        "play: [{{audio: {music:?}, async: true, duck: 25%}}, {{audio: {late:?}, to: 3s}}, {{audio: {late:?}}}]"
    ));
    for (seconds, level) in [(1, 1.0), (4, 0.25), (0, 1.0)] {
        // A busy machine may leave the first tries silent.
        let deadline = Instant::now() + Duration::from_secs(20);
        let mut out = [0.0; 2];
        while out != [level; 2] {
            assert!(Instant::now() < deadline, "at {seconds} s the music is at {out:?}");
            Mixer::new(Playthrough::new(&show, &[]), RATE, Time::seconds(seconds), MixMode::Live)
                .fill(&mut out);
        }
    }
}
