//! What `mpn render` mixes.

use crate::support::{Folder, tone};

/// The left channel, after asserting that the right is the same.
fn render(folder: &Folder, steps: &str) -> Vec<i16> {
    folder.write("show.yaml", format!("play: {steps}"));
    folder.mpn(&["render", "show.yaml", "-o", "out.wav"]).ok();
    let mut file = hound::WavReader::open(folder.path("out.wav")).unwrap();
    assert_eq!((file.spec().sample_rate, file.spec().channels, file.spec().bits_per_sample), (48_000, 2, 16));
    let samples: Vec<i16> = file.samples().map(Result::unwrap).collect();
    samples.chunks(2).inspect(|pair| assert_eq!(pair[0], pair[1])).map(|pair| pair[0]).collect()
}

#[test]
fn a_tone_cut_into_files_renders_to_the_samples_of_the_whole_at_any_rate() {
    for rate in [48_000, 44_100, 8000, 96_000] {
        let (folder, whole) = (Folder::new(), tone(440.0, rate, 1.0));
        let cuts = [0, 1237, 1240, 5003, whole.len()];
        folder.sound("whole.wav", rate, &whole);
        (0..4)
            .for_each(|part| folder.sound(&format!("{part}.wav"), rate, &whole[cuts[part]..cuts[part + 1]]));
        let rendered = render(&folder, "[{audio: whole.wav}]");
        assert!(
            render(&folder, "[{audio: 0.wav}, {audio: 1.wav}, {audio: 2.wav}, {audio: 3.wav}]") == rendered,
            "{rate}"
        );
        assert!(
            render(&folder, "[{audio: whole.wav, to: 0.3}, {audio: whole.wav, from: 0.3}]") == rendered,
            "{rate}"
        );

        // Away from its abrupt ends it is the same tone, to within the phase of half a sample.
        let ideal = tone(440.0, 48_000, 1.0);
        let error =
            rendered.iter().zip(&ideal).take(46_000).skip(2000).map(|(a, b)| a.abs_diff(*b)).max().unwrap();
        assert!(rendered.len() == 48_000 && error <= if rate == 48_000 { 0 } else { 350 }, "{rate}: {error}");
    }
}

#[test]
fn repeats_join_and_for_pads_with_silence() {
    let folder = Folder::new();
    let ramp: Vec<i16> = (1..=4800).collect();
    folder.sound("a.wav", 48_000, &ramp);
    let expected = [&[0; 480][..], &ramp[480..], &ramp[480..], &[0; 960]].concat();
    assert!(render(&folder, "[{audio: a.wav, delay: 10ms, from: 10ms, repeat: 2, for: 200ms}]") == expected);
}

#[test]
fn volume_fades_and_cuts_shape_the_level() {
    let folder = Folder::new();
    folder.sound("a.wav", 48_000, &[20_000; 48_000]);
    assert_eq!(render(&folder, "[{audio: a.wav, volume: 50%}]")[100], 10_000);
    assert_eq!(render(&folder, "[{audio: a.wav, volume: -6dB}]")[100], 10_024);
    let faded = render(&folder, "[{audio: a.wav, to: 0.8, fade_in: 0.2, fade_out: 0.4}]");
    assert_eq!([faded[0], faded[4800], faded[12_000], faded[28_800]], [0, 10_000, 20_000, 10_000]);
    let cut = render(&folder, "[{sync: first, together: [{audio: a.wav}, {wait: 0.5}]}, {wait: 0.1}]");
    assert_eq!([cut[23_700], cut[23_880], cut[24_000]], [20_000, 10_000, 0]);
}

#[test]
fn loud_sounds_together_do_not_wrap_round() {
    let folder = Folder::new();
    folder.sound("a.wav", 48_000, &[30_000, -30_000]);
    assert_eq!(render(&folder, "[{together: [{audio: a.wav}, {audio: a.wav}]}]"), [i16::MAX, i16::MIN]);
}

#[test]
fn midi_plays_through_the_systems_soundfont() {
    let folder = Folder::new();
    std::fs::copy(crate::support::project("media/theme.mid"), folder.path("a.mid")).unwrap();
    folder.write("show.yaml", "play: [{midi: a.mid, from: 2s, to: 3s}]");
    folder.mpn(&["render", "show.yaml", "-o", "out.wav"]).ok();
    let samples: Vec<i16> =
        hound::WavReader::open(folder.path("out.wav")).unwrap().samples().map(Result::unwrap).collect();
    assert!(samples.len() == 96_000 && samples[..4800].iter().any(|&sample| sample > 300));
}

#[test]
fn passes_far_shorter_than_a_sample_render_as_silence() {
    let steps = "[{repeat: forever, for: 1s, sequence: [{wait: 1e-9}]}]";
    assert!(render(&Folder::new(), steps) == [0; 48_000]);
}

#[cfg(feature = "video")]
#[test]
fn check_tells_of_channels_that_are_mixed_down_and_of_tracks_that_do_not_play() {
    let folder = Folder::new();
    let (sound, picture) = ("-f lavfi -i sine=d=1", "-f lavfi -i color=s=16x16:r=2:d=1");
    folder.ffmpeg(&format!("{sound} -ac 4 four.wav"));
    folder.ffmpeg(&format!("{sound} {picture} -ac 6 six.mp4"));
    folder.ffmpeg(&format!("{sound} {picture} -ac 2 plain.mp4"));
    folder.ffmpeg(&format!("{sound} {picture} -map 1 -map 0 -map 0 two.mp4"));
    for (step, wanted) in [
        ("audio: four.wav", Some("`four.wav` has 4 channels")),
        ("video: six.mp4", Some("`six.mp4` has 6 channels")),
        ("video: two.mp4", Some("`two.mp4` has 2 sound tracks")),
        ("audio: two.mp4", Some("`two.mp4` has 2 sound tracks")),
        ("video: plain.mp4", None),
    ] {
        folder.write("show.yaml", format!("play: [{{{step}}}]"));
        let said = folder.mpn(&["check", "--strict", "show.yaml"]).ok().stderr;
        assert_eq!(said.strip_prefix("note: ").and_then(|note| note.split(',').next()), wanted, "{said}");
    }
}
