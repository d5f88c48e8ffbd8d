//! Music that dips under a voice, and keyframes of volume.

use crate::support::Folder;

/// A second of the highest tone that there is, which the mean of two neighbouring samples leaves out.
fn voice() -> Vec<i16> {
    [3000, -3000].repeat(24_000)
}

/// The music's level at each of these times, from 0 to 1.
fn levels(keys: &str, steps: &str, options: &[&str], times: &[f64]) -> Vec<f64> {
    let folder = Folder::new();
    folder.sound("music.wav", 48_000, &[10_000; 48_000]);
    folder.sound("voice.wav", 48_000, &voice());
    folder.sound("silent.wav", 48_000, &[0; 48_000]);
    folder.sound("late.wav", 48_000, &[vec![0; 3 * 48_000], voice()].concat());
    folder.sound("pause.wav", 48_000, &[voice(), vec![0; 3 * 48_000], voice()].concat());
    folder.write(
        "show.yaml",
        format!("play: [{{audio: music.wav, async: true, repeat: forever, {keys}}}, {steps}]"),
    );
    folder.mpn(&[&["render", "show.yaml", "-o", "out.wav"], options].concat()).ok();
    let samples = Vec::from_iter(
        hound::WavReader::open(folder.path("out.wav")).unwrap().into_samples::<i16>().map(Result::unwrap),
    );
    let music = |at: usize| (f64::from(samples[2 * at]) + f64::from(samples[2 * at + 2])) / 2.0;
    times.iter().map(|time| (music((48_000.0 * time) as usize) / 100.0).round() / 100.0).collect()
}

#[test]
fn it_falls_before_a_voice_rises_after_it_and_stays_down_through_a_short_gap() {
    let voice = "{color: red, narration: voice.wav}";
    let steps = format!("{{wait: 1s}}, {voice}, {{wait: 1.4s}}, {voice}, {{wait: 1.6s}}, {voice}");
    let times = [0.7, 0.85, 1.0, 2.7, 4.4, 4.7, 5.0, 5.7, 6.0];
    assert_eq!(levels("duck: 20%", &steps, &[], &times), [1.0, 0.6, 0.2, 0.2, 0.2, 0.6, 1.0, 1.0, 0.2]);
    assert_eq!(levels("duck: 20%, volume: 50%", &steps, &["--from", "2.5"], &[0.2, 2.2]), [0.1, 0.3]);
    assert_eq!(levels("duck: 20%", "{audio: voice.wav, duck: 50%}", &[], &[0.5]), [1.0]);
}

#[test]
fn it_does_not_foresee_a_press() {
    let steps = "{audio: voice.wav}, {text: a, until: next}, {audio: voice.wav}";
    assert_eq!(
        levels("duck: 20%", steps, &["--input", "2=next"], &[0.1, 1.3, 1.99, 2.15, 2.3]),
        [0.2, 0.6, 1.0, 0.6, 0.2]
    );
}

#[test]
fn a_volume_follows_its_keyframes() {
    let keys = "volume: 0, animate: [{time: 50%, volume: 1}, {time: 3s, volume: 0.5}]";
    assert_eq!(levels(keys, "{wait: 4s}", &[], &[0.5, 2.0, 2.5, 3.5]), [0.25, 1.0, 0.75, 0.5]);
}

#[test]
fn a_duck_that_would_rise_or_never_act_is_reported() {
    let folder = Folder::new();
    folder.sound("a.wav", 8000, &[0; 8000]);
    let found =
        |keys: &str| folder.findings(&format!("play: [{{audio: a.wav, {keys}}}, {{audio: a.wav}}]")).concat();
    assert_eq!(found("async: true, duck: -12dB"), "");
    assert!(found("async: true, duck: 12dB").contains("turns the sound down"));
    assert!(found("duck: -12dB").contains("never dips"));
}

#[test]
fn it_ducks_only_while_the_other_sound_is_turned_up() {
    let steps = "{audio: voice.wav, volume: 0}, {wait: 1s}";
    assert_eq!(levels("duck: 20%", steps, &[], &[0.5]), [1.0]);
    let keyframes = "[{time: 2s, volume: 0}, {time: 3s, volume: 1}, {time: 4s, volume: 0}]";
    let steps = format!("{{audio: voice.wav, repeat: 6, volume: 0, animate: {keyframes}}}");
    assert_eq!(levels("duck: 20%", &steps, &[], &[1.0, 2.0, 3.9, 5.0]), [1.0, 0.2, 0.2, 1.0]);
}

#[test]
fn it_ducks_for_a_clip_only_if_the_part_that_plays_has_sound() {
    for (clip, level) in [
        ("silent.wav, repeat: 3", 1.0),
        ("late.wav, to: 3s", 1.0),
        ("late.wav, for: 3s", 1.0),
        ("pause.wav, from: 1s, to: 4s", 1.0),
        ("late.wav", 0.2),
        ("late.wav, from: 1s, for: 2.6s", 0.2),
        ("pause.wav", 0.2),
    ] {
        let steps = format!("{{audio: {clip}}}");
        assert_eq!(levels("duck: 20%", &steps, &[], &[0.5, 2.5]), [level; 2], "{clip}");
        assert_eq!(levels("duck: 20%", &steps, &["--from", "2"], &[0.5]), [level], "{clip}");
    }
    assert_eq!(levels("duck: 20%", "{together: [{audio: late.wav}], for: 3s}", &[], &[0.5]), [1.0]);
    // A player cannot know that a press will cut the clip before its sound.
    let steps = "{audio: late.wav, until: next}, {wait: 1s}";
    assert_eq!(levels("duck: 20%", steps, &["--input", "2=next"], &[0.5]), [0.2]);
}

#[cfg(feature = "video")]
#[test]
fn it_does_not_duck_for_a_film_with_a_silent_sound_track() {
    let folder = Folder::new();
    folder.sound("music.wav", 48_000, &[10_000; 96_000]);
    for (last_sample, trim, level) in [(0, "", 10_000), (5000, "", 2000), (5000, ", to: 0.9s", 10_000)] {
        let film = format!("{{video: film.mkv{trim}}}");
        folder.write("show.yaml", format!("play: [{{audio: music.wav, async: true, duck: 20%}}, {film}]"));
        folder.sound("track.wav", 48_000, &[&[0; 47_999][..], &[last_sample]].concat());
        folder.ffmpeg("-f lavfi -i color=s=16x16:r=2:d=1 -i track.wav -c:a copy film.mkv");
        folder.mpn(&["render", "show.yaml", "-o", "out.wav"]).ok();
        let mut samples = hound::WavReader::open(folder.path("out.wav")).unwrap().into_samples::<i16>();
        assert_eq!(samples.nth(48_000).unwrap().unwrap(), level);
    }
}
