use super::*;

/// 3.463 s of a sweep, which matches itself at no other offset.
const SWEEP: &str = "-f lavfi -i aevalsrc=0.4*sin(2*PI*(200+90*t)*t):s=48000,atrim=end_sample=166222";

fn wav(folder: &Folder, channels: u16, samples: &[i16]) -> PathBuf {
    let sample_format = hound::SampleFormat::Int;
    let spec = hound::WavSpec { channels, sample_rate: 8000, bits_per_sample: 16, sample_format };
    let mut writer = hound::WavWriter::create(folder.path("a.wav"), spec).unwrap();
    samples.iter().for_each(|&sample| writer.write_sample(sample).unwrap());
    writer.finalize().unwrap();
    folder.path("a.wav")
}

fn decode(path: &Path) -> Vec<[f32; 2]> {
    read_all(&mut SoundFile::open(path, Kind::Audio, None).unwrap())
}

#[test]
fn samples_are_exact_and_mono_goes_to_both_sides() {
    let folder = Folder::new();
    let samples = [-32768, 16384, 1, 32767];
    assert_eq!(decode(&wav(&folder, 1, &samples)), samples.map(|sample| [f32::from(sample) / 32768.0; 2]));
    assert_eq!(decode(&wav(&folder, 2, &samples))[0], [-1.0, 0.5]);
}

#[test]
fn surround_is_mixed_down() {
    let one_channel_at_a_time: Vec<i16> =
        (0..36).map(|index| if index % 7 == 0 { 16384 } else { 0 }).collect();
    let mix = decode(&wav(&Folder::new(), 6, &one_channel_at_a_time));
    let expected = [[0.5, 0.0], [0.0, 0.5], [0.354, 0.354], [0.0, 0.0], [0.354, 0.0], [0.0, 0.354]];
    assert!(mix.len() == 6 && worst_difference(&mix, &expected) < 1e-3, "{mix:?}");
}

#[test]
fn encoder_delay_and_padding_are_removed() {
    let folder = Folder::new();
    let original = decode(&folder.ffmpeg(&format!("{SWEEP} sweep.wav")));
    let mut outputs = vec!["a.flac", "a.aiff", "a.mp3", "a.ogg", "-c:a alac alac.m4a"];
    if cfg!(feature = "video") {
        outputs.extend(["-aac_pns 0 a.m4a", "a.opus", "a.webm", "-rf64 always rf64.wav"]);
    }
    for output in outputs {
        let path = folder.ffmpeg(&format!("-i sweep.wav {output}"));
        let info = probe(&path, Kind::Audio).unwrap();
        assert_eq!(info.sample_rate, Some(48_000));
        assert_eq!(info.duration.unwrap().frames(48_000), 166_222, "{output}");
        let decoded = decode(&path);
        assert_eq!(decoded.len(), original.len(), "{output}");
        // One sample early or late would differ by 0.04 here.
        assert!(worst_difference(&decoded[160_000..161_000], &original[160_000..]) < 0.03, "{output}");
        assert_seeks_exactly(&path, Kind::Audio);
        verify(&path, Kind::Audio).unwrap();
    }
}

#[test]
fn the_length_is_what_plays_where_no_header_gives_it() {
    let folder = Folder::new();
    let mut outputs =
        vec!["-q:a 4 -write_xing 0 a.mp3", "-seekable 0 streamed.wav", "-c:a adpcm_ms adpcm.wav"];
    if cfg!(feature = "video") {
        outputs.extend(["-aac_pns 0 a.aac", "-ar 44100 a.ac3", "-ar 44100 -c:a aac -aac_pns 0 a.mka"]);
    }
    for output in outputs {
        let path = folder.ffmpeg(&format!("{SWEEP} {output}"));
        let info = probe(&path, Kind::Audio).unwrap();
        let duration = info.duration.unwrap();
        assert_eq!(duration.frames(info.sample_rate.unwrap()), decode(&path).len() as i64, "{output}");
        assert!((3.462..3.52).contains(&duration.as_secs()), "{output}: {duration}");
        assert_seeks_exactly(&path, Kind::Audio);
    }
}

#[test]
fn a_file_cut_short_during_play_is_an_error() {
    let folder = Folder::new();
    let path = wav(&folder, 1, &[1; 200_000]);
    let mut clip = SoundFile::open(&path, Kind::Audio, None).unwrap();
    std::fs::File::options().write(true).open(&path).unwrap().set_len(1000).unwrap();
    assert!(clip.read(2, &mut vec![0.0; 400_000]).unwrap_err().message.contains("cut short"));
}

#[test]
fn a_wav_whose_sizes_were_never_filled_in_plays() {
    let folder = Folder::new();
    for size in [0x7fff_f000, 0x8000_0000, u32::MAX] {
        let path = wav(&folder, 1, &[1; 8000]);
        edit(&path, |bytes| {
            bytes[4..8].copy_from_slice(&size.saturating_add(36).to_le_bytes());
            bytes[40..44].copy_from_slice(&size.to_le_bytes());
        });
        assert_eq!(probe(&path, Kind::Audio).unwrap().duration, Some(Time::seconds(1)), "{size:x}");
    }
}

#[test]
fn a_sound_with_no_samples_is_refused() {
    assert!(probe(&wav(&Folder::new(), 1, &[]), Kind::Audio).is_err());
}

#[test]
fn chained_ogg_is_refused() {
    let folder = Folder::new();
    let path = joined(&folder, ["-f lavfi -i sine=d=1 a.ogg"; 2]);
    assert!(probe(&path, Kind::Audio).unwrap_err().message.contains("several Ogg streams"));
}

#[test]
fn a_change_of_rate_is_refused() {
    let folder = Folder::new();
    let mut outputs = vec!["-write_xing 0 -id3v2_version 0 a.mp3"];
    if cfg!(feature = "video") {
        outputs.push("a.ac3");
    }
    for output in outputs {
        let parts = [48_000, 32_000].map(|rate| format!("-f lavfi -i sine=d=2:r={rate} {output}"));
        let error = probe(&joined(&folder, [&parts[0], &parts[1]]), Kind::Audio).unwrap_err();
        assert_eq!(error.message, "the sound changes from 48000 to 32000 samples a second", "{output}");
    }
}

#[test]
fn an_mp3_may_change_from_mono_to_stereo() {
    let folder = Folder::new();
    let parts =
        [1, 2].map(|count| format!("-f lavfi -i sine=d=1 -ac {count} -write_xing 0 -id3v2_version 0 a.mp3"));
    let sound = decode(&joined(&folder, [&parts[0], &parts[1]]));
    assert!(sound[70_000..71_000].iter().any(|frame| frame[1] > 0.05));
}
