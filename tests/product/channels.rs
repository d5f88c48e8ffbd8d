//! `channels`, as `mpn render` and `mpn check` take it.

use crate::support::Folder;

const SIX: [i16; 6] = [1000, 2000, 3000, 4000, 5000, 6000];

fn sounds() -> Folder {
    let folder = Folder::new();
    folder.levels("mono.wav", 48_000, &[900]);
    folder.levels("stereo.wav", 48_000, &[1000, 3000]);
    folder.levels("slow.wav", 8000, &[1000, 3000]);
    folder.levels("six.wav", 48_000, &SIX);
    folder
}

/// The level of each output, half a second in.
fn heard(folder: &Folder, steps: &str) -> Vec<i16> {
    folder.write("show.yaml", format!("play: [{steps}]"));
    folder.mpn(&["render", "show.yaml", "-o", "out.wav", "--to", "0.6"]).ok();
    let mut file = hound::WavReader::open(folder.path("out.wav")).unwrap();
    let channels = file.spec().channels.into();
    assert_eq!(file.duration(), 28_800);
    file.seek(24_000).unwrap();
    file.samples().take(channels).map(Result::unwrap).collect()
}

#[test]
fn each_channel_goes_to_the_output_that_is_named() {
    let folder = sounds();
    for (steps, levels) in [
        ("{audio: stereo.wav, channels: [4, 3]}", &[0, 0, 3000, 1000][..]),
        ("{audio: slow.wav, channels: [3, 1]}", &[3000, 0, 1000]),
        ("{audio: stereo.wav, channels: 3}", &[0, 0, 2000]),
        ("{audio: stereo.wav, channels: [1]}", &[2000]),
        ("{audio: mono.wav, channels: [1, 3, 4]}", &[900, 0, 900, 900]),
        ("{audio: six.wav, channels: [7, 2, 3, 4, 5, 6]}", &[0, 2000, 3000, 4000, 5000, 6000, 1000]),
        ("{together: [{audio: mono.wav, channels: 1}, {audio: stereo.wav}]}", &[1900, 3000]),
        ("{color: red, narration: mono.wav, channels: 3}", &[0, 0, 900]),
        ("{each: {channels: 3}, sequence: [{audio: mono.wav, fade_in: 1s}]}", &[0, 0, 450]),
    ] {
        assert_eq!(heard(&folder, steps), levels, "{steps}");
    }
    let mixed_down = heard(&folder, "{audio: six.wav}");
    assert_eq!(heard(&folder, "{audio: six.wav, channels: [3, 4]}"), [&[0, 0], &mixed_down[..]].concat());
}

#[test]
fn music_ducks_for_a_channel_that_a_mix_down_would_drop() {
    let folder = sounds();
    folder.levels("bass.wav", 48_000, &[0, 0, 0, 500]);
    let steps = "{audio: mono.wav, async: true, duck: 50%}, {audio: bass.wav, channels: [1, 2, 3, 4]}";
    assert_eq!(heard(&folder, steps), [450, 450, 0, 500]);
}

#[cfg(feature = "video")]
#[test]
fn a_film_keeps_its_channels_apart_and_is_rendered_in_stereo() {
    let folder = sounds();
    folder.ffmpeg("-f lavfi -i color=s=16x16:r=2:d=1 -i six.wav -c:a flac six.mkv");
    assert_eq!(heard(&folder, "{video: six.mkv, channels: [1, 2, 3, 4, 5, 6]}"), SIX);
    assert_eq!(folder.mpn(&["check", "show.yaml"]).ok().stderr, "");
    folder.mpn(&["render", "show.yaml", "-o", "out.mp4", "--size", "16x16"]).ok();
    folder.ffmpeg("-i out.mp4 film.wav");
    let sides = heard(&folder, "{audio: film.wav}");
    assert!(sides[0].abs_diff(3000) < 100 && sides[1].abs_diff(4000) < 100, "{sides:?}");
}

#[test]
fn loud_sounds_clip_only_on_an_output_that_they_share() {
    let folder = Folder::new();
    folder.levels("a.wav", 8000, &[30_000]);
    for (output, clips) in [(1, true), (3, false)] {
        let sounds = format!("[{{audio: a.wav, channels: 1}}, {{audio: a.wav, channels: {output}}}]");
        folder.write("show.yaml", format!("play: [{{together: {sounds}}}]"));
        let said = folder.mpn(&["check", "--audience", "show.yaml"]).ok().stderr;
        assert_eq!(said.contains("[clipping]"), clips, "{said}");
    }
}

#[test]
fn outputs_that_fit_nothing_are_refused() {
    let folder = sounds();
    for (channels, fault) in [
        ("[1, 2, 3]", "bad-media 1: `six.wav` has 6 channels, which do not fit 3 outputs"),
        ("[0, 1]", "bad-value 1: expected the number of an output, from 1, found `0`"),
        ("[2, 2]", "bad-value 1: output 2 is named twice"),
        ("[]", "bad-value 1: expected a whole number, found an empty list"),
        ("left", "bad-value 1: expected a whole number, found `left`"),
        ("33", "limit 1: there can be at most 32 outputs"),
    ] {
        assert_eq!(folder.findings(&format!("play: [{{audio: six.wav, channels: {channels}}}]")), [fault]);
    }
    folder.write("show.yaml", "play: [{audio: mono.wav, channels: 8, for: 2h}]");
    let limit = "a WAV file of 8 channels holds at most 1 hour and 33 minutes";
    folder.mpn(&["render", "show.yaml", "-o", "out.wav"]).fails(2, limit);
}
