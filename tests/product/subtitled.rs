//! `mpn render`: subtitle files, and a film's chapters, subtitles and answers.

use crate::support::{Folder, Run};

const CUES: &str = "1\n00:00:00,000 --> 00:00:01,000\nOne\n\n2\n00:00:01,000 --> 00:00:02,500\n<i>Two</i>\n\n\
    3\n00:00:03,000 --> 00:00:04,000\nThree\n";

/// `a.wav` lasts four seconds, and has the subtitles `a.srt`.
fn with_a_clip(steps: &str) -> Folder {
    let folder = Folder::new();
    folder.sound("a.wav", 8000, &[0; 32_000]);
    folder.write("a.srt", CUES);
    folder.write("show.yaml", format!("stage: {{size: [320, 180]}}\nplay: {steps}"));
    folder
}

fn render(folder: &Folder, flags: &str) -> Run {
    folder.mpn(&Vec::from_iter(["render", "show.yaml"].into_iter().chain(flags.split(' '))))
}

fn read(folder: &Folder, name: &str) -> String {
    std::fs::read_to_string(folder.path(name)).unwrap()
}

/// Each cue as FFmpeg reads it: its start, its end and its words.
fn cues(folder: &Folder, file: &str) -> Vec<String> {
    folder.ffmpeg(&format!("-i {file} read.ass"));
    let text = read(folder, "read.ass");
    let cues = text.lines().filter_map(|line| line.strip_prefix("Dialogue: "));
    let fields = cues.map(|cue| Vec::from_iter(cue.splitn(10, ',')));
    fields.map(|fields| format!("{} {} {}", &fields[1][5..], &fields[2][5..], fields[9])).collect()
}

#[test]
fn subtitles_follow_trims_repeats_cuts_and_presses() {
    let folder = with_a_clip(
        "[{color: red, until: next}, {audio: a.wav, subtitles: a.srt, from: 0.5, to: 2, repeat: 2},
          {audio: a.wav, subtitles: a.srt, for: 0.25}]",
    );
    let two = r"{\i1}Two{\i0}";
    for file in ["out.srt", "out.vtt"] {
        render(&folder, &format!("-o {file} --input 10=next")).ok();
        let (first, second) = (format!("10.50 11.50 {two}"), format!("12.00 13.00 {two}"));
        let all = ["10.00 10.50 One", &first, "11.50 12.00 One", &second, "13.00 13.25 One"];
        assert_eq!(cues(&folder, file), all);
        render(&folder, &format!("-o {file} --input 10=next --from 11.75 --to 12.5")).ok();
        assert_eq!(cues(&folder, file), ["00.00 00.25 One", &format!("00.25 00.75 {two}")]);
    }
    assert!(read(&folder, "out.vtt").starts_with("WEBVTT\n\n00:00:00.000 --> 00:00:00.250\nOne\n\n"));
    assert!(read(&folder, "out.srt").starts_with("1\n00:00:00,000 --> 00:00:00,250\nOne\n\n2\n"));
}

#[test]
fn words_that_look_like_markup_stay_words() {
    let folder = with_a_clip("[{audio: a.wav, subtitles: a.vtt}]");
    let escaped = "a &lt;b&gt; &amp; x&lt;y or y&gt;2\n00:00:01,000 --&gt; 00:00:02,000\nx &lt; 3 &gt; é";
    folder.write("a.vtt", format!("WEBVTT\n\n00:00.000 --> 00:01.000\n{escaped}\n"));
    let words = r"00.00 01.00 a <b> & x<y or y>2\N00:00:01,000 --> 00:00:02,000\Nx < 3 > é";
    for file in ["out.srt", "out.vtt"] {
        render(&folder, &format!("-o {file}")).ok();
        assert_eq!(cues(&folder, file).concat().replace('\u{2060}', ""), words, "{file}");
    }
    assert!(read(&folder, "out.srt").contains("\nx < 3 > é\n"));
}

#[test]
fn no_subtitles_are_a_warning_and_endless_ones_a_refusal() {
    let folder = with_a_clip("[{audio: a.wav}]");
    assert!(render(&folder, "-o out.vtt").ok().stderr.contains("there are no subtitles"));
    render(&folder, "-o out.vtt --subtitles none").fails(2, "--subtitles is for .mp4");
    let folder = with_a_clip("[{audio: a.wav, subtitles: a.srt, to: 10ms, repeat: forever, for: 100h}]");
    render(&folder, "-o out.vtt").fails(1, "--from and --to");
    render(&folder, "-o out.vtt --from 99:59:59").ok();
    assert_eq!(cues(&folder, "out.vtt").len(), 100);
    render(&folder, "-o a.srt").fails(2, "own inputs");
}

#[cfg(feature = "video")]
mod film {
    use serde_json::Value;

    use super::{cues, render, with_a_clip};
    use crate::support::{Folder, Run};

    fn probe(folder: &Folder, list: &str) -> Vec<Value> {
        let arguments = ["-v", "error", "-of", "json", &format!("-show_{list}"), "a.mp4"];
        Run::of(folder.command("ffprobe").args(arguments)).ok().json()[list].as_array().unwrap().clone()
    }

    fn frame(folder: &Folder, at: f64) -> image::RgbImage {
        folder.ffmpeg(&format!("-ss {at} -i a.mp4 -frames:v 1 frame.png"));
        image::open(folder.path("frame.png")).unwrap().into_rgb8()
    }

    #[test]
    fn each_scene_is_a_chapter() {
        let folder = with_a_clip(
            r##"[{slide: "# Début = a;b", for: 1}, {text: "Mid\0dle", for: 2}, {id: last, color: red, for: 0.5}]"##,
        );
        let chapters = |flags: &str| {
            render(&folder, &format!("-o a.mp4 {flags}")).ok();
            let described = |chapter: Value| {
                let [start, end] =
                    ["start_time", "end_time"].map(|key| chapter[key].as_str().unwrap().to_owned());
                format!("{start:.3} {end:.3} {}", chapter["tags"]["title"].as_str().unwrap())
            };
            Vec::from_iter(probe(&folder, "chapters").into_iter().map(described))
        };
        assert_eq!(chapters("--fps 10"), ["0.0 1.0 Début = a;b", "1.0 3.0 Mid dle", "3.0 3.5 last"]);
        assert_eq!(chapters("--from 1.5 --to 3.2"), ["0.0 1.5 Mid dle", "1.5 1.7 last"]);
    }

    #[test]
    fn subtitles_are_burnt_in_or_a_track_or_nowhere() {
        let folder = with_a_clip(
            "[{color: black, for: 1}, {together: [{audio: a.wav, subtitles: a.srt},
              {audio: a.wav, subtitles: a.srt, from: 3, delay: 0.5}]}]",
        );
        for (flags, is_burnt, has_a_track) in
            [("", true, false), (" --subtitles none", false, false), (" --subtitles track", false, true)]
        {
            render(&folder, &format!("-o a.mp4{flags}")).ok();
            assert_eq!(frame(&folder, 1.2).pixels().any(|pixel| pixel.0[0] > 100), is_burnt, "{flags}");
            let streams = probe(&folder, "streams");
            assert_eq!(
                streams.iter().any(|stream| stream["codec_name"] == "mov_text"),
                has_a_track,
                "{flags}"
            );
        }
        let both = r"02.00 02.50 Three\N{\i1}Two";
        let all = [
            "01.00 01.50 One",
            r"01.50 02.00 One\NThree",
            both,
            r"02.50 03.50 {\i1}Two",
            "04.00 05.00 Three",
        ];
        assert_eq!(cues(&folder, "a.mp4"), all);
    }

    #[test]
    fn a_question_ends_by_marking_the_option_that_is_taken() {
        let folder =
            with_a_clip("[{expect: 4s, choose: [{label: Left, key: a}, {label: Right, key: b, score: 1}]}]");
        let halves_with_the_accent = |at: f64| {
            let picture = frame(&folder, at);
            let accented =
                picture.enumerate_pixels().filter(|(.., pixel)| pixel.0[0] > 200 && pixel.0[2] < 130);
            let mut counts = [0; 2];
            accented.for_each(|(x, ..)| counts[usize::from(x >= 160)] += 1);
            counts.map(|count| count > 100)
        };
        render(&folder, "-o a.mp4").ok();
        assert_eq!([1.0, 3.0].map(halves_with_the_accent), [[false, false], [false, true]]);
        render(&folder, "-o a.mp4 --input 1=a").ok();
        assert_eq!([0.2, 0.8].map(halves_with_the_accent), [[false, false], [true, false]]);

        folder.write(
            "show.yaml",
            "{stage: {size: [320, 180]}, play: [{expect: 4s, choose: [{key: pageup}, {key: b}]}]}",
        );
        render(&folder, "-o a.mp4").ok();
        assert_eq!([1.0, 3.0].map(halves_with_the_accent), [[false, false], [true, true]]);
    }
}
