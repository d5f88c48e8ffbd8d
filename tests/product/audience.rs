//! `check --audience`: for each warning, shows that give it and near misses that do not.

use image::codecs::gif::{GifEncoder, Repeat};
use image::{Delay, Frame, Rgb, RgbImage, Rgba, RgbaImage};
use serde_json::Value;

use crate::support::{Folder, tone};

const RATE: u32 = 16_000;

/// `halves.png` is white on the left and black on the right. The tones peak at 0.37 of full scale.
fn folder() -> Folder {
    let folder = Folder::new();
    let halves = RgbImage::from_fn(640, 360, |x, _| Rgb([if x < 320 { 255 } else { 0 }; 3]));
    halves.save(folder.path("halves.png")).unwrap();
    folder.image("white.png", [640, 360], [255; 3]);
    folder.sound("tone.wav", RATE, &tone(440.0, RATE, 3.0));
    folder.sound("other.wav", RATE, &tone(660.0, RATE, 3.0));
    folder
}

fn diagnostics(folder: &Folder, scenario: &str) -> Vec<Value> {
    folder.write("show.yaml", scenario);
    let report = folder.mpn(&["check", "--audience", "--json", "show.yaml"]).ok().json();
    report["diagnostics"].as_array().unwrap().clone()
}

/// The messages of one code.
fn messages(folder: &Folder, code: &str, scenario: &str) -> Vec<String> {
    let all = diagnostics(folder, scenario);
    let of_the_code = all.iter().filter(|found| found["code"] == code);
    of_the_code.map(|found| found["message"].as_str().unwrap().to_owned()).collect()
}

/// Each of `faulty` gives the code once, with these words in its message, and none of `sound` gives it.
#[track_caller]
fn judge(folder: &Folder, code: &str, faulty: &[(&str, &str)], sound: &[&str]) {
    let mut wrong = Vec::new();
    for (scenario, words) in faulty {
        let found = messages(folder, code, scenario);
        if !matches!(&found[..], [only] if only.contains(words)) {
            wrong.push(format!("{scenario}\n  wanted {words:?} once, got {found:?}"));
        }
    }
    for scenario in sound {
        let found = messages(folder, code, scenario);
        if !found.is_empty() {
            wrong.push(format!("{scenario}\n  wanted nothing, got {found:?}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

fn subtitles(folder: &Folder, name: &str, cues: &[(&str, &str, &str)]) {
    let cue = |(start, end, text): &(&str, &str, &str)| format!("00:0{start} --> 00:0{end}\n{text}\n\n");
    folder.write(name, format!("WEBVTT\n\n{}", String::from_iter(cues.iter().map(cue))));
}

#[test]
fn the_warnings_need_the_flag() {
    let (folder, scenario) =
        (folder(), "play: [{text: Far too faint to read, style: {color: '#222', size: 8}, for: 0.5s}]");
    assert_eq!(folder.findings(scenario), [""; 0]);
    let codes = Vec::from_iter(diagnostics(&folder, scenario).iter().map(|found| found["code"].clone()));
    assert_eq!(codes, ["too-fast", "low-contrast", "too-small"]);
    folder.mpn(&["check", "--audience", "--strict", "show.yaml"]).fails(1, "it needs 3:1");
}

#[test]
fn contrast_is_against_what_is_really_behind() {
    let over_halves = |text: &str| {
        format!("play: [{{for: 3s, together: [{{image: halves.png}}, {{text: Hello, {text}}}]}}]")
    };
    judge(
        &folder(),
        "low-contrast",
        &[
            ("play: [{text: Hello, style: {color: '#585858'}, for: 2s}]", "2.9:1, #585858 on #000000, at 0s"),
            ("play: [{text: Hello, opacity: 0.05, for: 2s}]", "`Hello`"),
            (
                "play: [{text: Hello, opacity: 0.2, animate: [{time: 2s, opacity: 0.2}, {time: 3s, opacity: 0}], for: 3s}]",
                "at 0s",
            ),
            ("play: [{text: Hello, style: {background: '#ccc'}, for: 2s}]", "on #cccccc"),
            (&over_halves("size: [50%, 100%]"), "1:1"),
            (&over_halves("size: [100%, 100%]"), "1:1"),
            (&over_halves("size: [50%, 100%], style: {background: '#00000040'}"), "on #bfbfbf"),
            ("play: [{for: 5s, together: [{image: white.png, delay: 3s}, {text: Hello}]}]", "at 3s"),
            ("play: [{for: 2s, together: [{text: Hello}, {color: '#000000c0'}]}]", "#3f3f3f on"),
            ("theme: {color: '#333'}\neach: {for: 2s}\nplay:\n- slide: One\n- slide: Two", "`One`"),
            ("theme: {color: '#333'}\nplay: [{choose: [{label: One}, {label: Two}]}]", "the button `One`"),
            ("play: [{image: white.png, caption: Snow, opacity: 0.2, for: 2s}]", "the caption"),
        ],
        &[
            "play: [{text: Hello, style: {color: '#5b5b5b'}, for: 2s}]",
            "play: [{text: Hello, fade_in: 3s, fade_out: 3s, for: 7s}]",
            "play: [{text: Hello, opacity: 0.1, animate: [{time: 3s, opacity: 0.1}, {time: 4s, opacity: 1}], for: 5s}]",
            &over_halves("at: [50%, 0], size: [50%, 100%]"),
            &over_halves("style: {align: right}"),
            &over_halves("style: {background: '#000000c0'}"),
            "play: [{for: 9s, together: [{color: white, fade_in: 6s}, {text: Hello, style: {color: black}}]}]",
            "transition: {kind: fade, for: 4s}\neach: {for: 5s}\nplay: [{image: white.png}, {text: Hello}]",
            "play: [{for: 5s, together: [{image: white.png, delay: 2s, for: 0.5s}, {text: Hello}]}]",
            "play: [{for: 4s, together: [{text: Hello}, {image: white.png, delay: 1s}]}]",
            "play: [{image: white.png, caption: Snow, for: 2s}]",
            // It is `hidden`, and one warning is enough.
            "play: [{text: Hello, style: {color: black}, for: 2s}]",
        ],
    );
}

#[test]
fn a_shadow_is_neither_faint_nor_in_the_way() {
    let scenario =
        "play: [{for: 2s, together: [{text: Hello, at: [2, 2], style: {color: '#111'}}, {text: Hello}]}]";
    assert_eq!(diagnostics(&folder(), scenario), [Value::Null; 0]);
}

#[test]
fn small_type_is_measured_on_the_stage() {
    let folder = folder();
    subtitles(&folder, "words.vtt", &[("0.000", "2.000", "Hello")]);
    judge(
        &folder,
        "too-small",
        &[
            ("play: [{text: Hello, style: {size: 14}, for: 2s}]", "14 pixels high at 0s"),
            ("play: [{repeat: 9, sequence: [{text: Hello, style: {size: 9}, for: 2s}]}]", "9 pixels"),
            ("play: [{slide: Hello there, size: [20%, 20%], for: 2s}]", "the slide"),
            ("play: [{image: white.png, caption: Snow, size: [160, 90], for: 2s}]", "the caption"),
            (
                "play: [{image: white.png, narration: tone.wav, subtitles: words.vtt, size: [400, 70]}]",
                "a subtitle",
            ),
            ("play: [{choose: [{label: Go, at: [9, 9], size: [90, 24]}]}]", "the button `Go`"),
            (r"play: [{choose: [{label: '$\begin{matrix}a\\b\\c\\d\\e\end{matrix}$'}]}]", "the button"),
        ],
        &[
            r"play: [{choose: [{label: '$\frac{a}{b}$'}]}]",
            "play: [{text: Hello, style: {size: 15}, for: 2s}]",
            "stage: {size: [800, 500]}\nplay: [{text: Hello, style: {size: 10}, for: 2s}]",
            "play: [{text: Hello, style: {size: 9}, size: [128, 72], animate: [{time: 1s, size: [640, 360]}], for: 2s}]",
            "stage: {size: [1080, 1920]}\nplay: [{choose: [{key: a, label: One}, {key: b, label: Two}]}]",
        ],
    );
}

#[test]
fn reading_takes_time_unless_the_viewer_sets_the_pace() {
    let folder = folder();
    let with = |rest: &str| format!("x-words: &forty Forty characters take two whole seconds.\n{rest}");
    let long = "Forty characters take two whole seconds.";
    subtitles(&folder, "quick.vtt", &[("0.000", "1.000", "Hello"), ("1.000", "2.000", long)]);
    subtitles(&folder, "slow.vtt", &[("0.000", "2.500", long)]);
    subtitles(
        &folder,
        "rolling.vtt",
        &[("0.000", "2.000", long), ("2.000", "2.500", &format!("{long}\nYes."))],
    );
    judge(
        &folder,
        "too-fast",
        &[
            (&with("play: [{wait: 1s}, {text: *forty, for: 1.9s}]"), "1.9s to read 40 characters at 1s"),
            (&with("play: [{text: *forty, until: next, timeout: 1s}]"), "only 1s to read 40"),
            (&with("play: [{image: white.png, caption: *forty, for: 1s}]"), "the caption"),
            (&with("play: [{repeat: 99, sequence: [{text: *forty, for: 1s}, {wait: 1s}]}]"), "at 0s"),
            (
                &with("play: [{until: next, sequence: [{text: *forty, for: 1s}, {text: Hi, for: 9s}]}]"),
                "1s to",
            ),
            (&with("transition: fade\nplay: [{text: *forty, for: 1.8s}, {text: Hi, for: 2s}]"), "1.8s to"),
            (
                "play: [{slide: \"# Twenty characters ..\\nand twenty more of 'em\", for: 1.5s}]",
                "42 characters",
            ),
            (&format!("play: [{{slide: '- {long}', reveal: 3s, for: 4s}}]"), "at 3s"),
            (&format!("play: [{{text: {}, for: 15s}}]", long.repeat(8)), "15s to read 320"),
            ("play: [{audio: tone.wav, subtitles: quick.vtt, repeat: 3}]", "1s to read 40 characters at 1s"),
            (
                &with("play: [{wait: 1h}, {text: *forty, for: 1s}]"),
                "only 1s to read 40 characters at 1:00:00",
            ),
        ],
        &[
            &with("play: [{text: *forty, for: 2s}]"),
            &with("play: [{text: *forty, until: next, timeout: 9s, expect: 1s}]"),
            &with("play: [{until: next, expect: [1s, 1s, 1s, 1s], together: [{text: *forty}]}]"),
            &with("play: [{show: [{text: *forty}], timeout: 1s, choose: [{label: *forty}]}]"),
            &with("play: [{text: *forty, for: 1s}, {text: *forty, for: 1s}]"),
            &with("loop: true\nplay: [{text: *forty, for: 1s}]"),
            "play: [{audio: tone.wav, subtitles: slow.vtt, to: 1s}]",
            "play: [{audio: tone.wav, subtitles: rolling.vtt}]",
        ],
    );
}

#[test]
fn overlap_is_of_ink_and_faces() {
    let folder = folder();
    subtitles(&folder, "words.vtt", &[("0.000", "3.000", "Some words to read")]);
    let both = |one: &str, other: &str| format!("play: [{{for: 3s, together: [{{{one}}}, {{{other}}}]}}]");
    let low = "text: A line at the foot, style: {valign: bottom, size: 60}";
    judge(
        &folder,
        "overlap",
        &[
            (&both("text: Hello", "text: World, delay: 1s"), "`World` lies over the text `Hello` at 1s"),
            (&both("image: halves.png, caption: Day and night", low), "the caption"),
            (&both(low, "audio: tone.wav, subtitles: words.vtt"), "a subtitle"),
            ("play: [{show: [{text: Hello}], choose: [{label: Go, at: [45%, 45%]}]}]", "the button `Go`"),
            ("play: [{choose: [{label: One, at: [9, 9]}, {label: Two, at: [40, 60]}]}]", "`Two` lies over"),
            (
                "play:\n- {text: Heading, async: true}\n- {text: One, for: 2s}\n- {text: Two, for: 2s}",
                "`One`",
            ),
        ],
        &[
            &both("text: Hello, style: {align: left}", "text: World, style: {align: right}"),
            &both("text: \"Above\\n\\n\\n\\nBelow\"", "text: Between"),
            &both("text: Hello", "slide: World"),
            &both("text: Hello", "text: World, at: [-60%, 0], animate: [{time: 1s, at: [40%, 0]}]"),
            "transition: {kind: fade, for: 3s}\neach: {for: 4s}\nplay: [{text: Hello}, {text: World}]",
            "play: [{show: [{text: Hello}], choose: [{label: One}, {label: Two}]}]",
            "play: [{choose: [{label: A, at: [0, 0], size: [99, 99]}, {label: B, at: [99, 0], size: [99, 99]}]}]",
            "play: [{image: white.png, caption: Snow, narration: tone.wav, subtitles: words.vtt}]",
        ],
    );
}

#[test]
fn a_blank_has_neither_picture_nor_sound() {
    let folder = folder();
    folder.sound("silence.wav", RATE, &[0; 3 * RATE as usize]);
    judge(
        &folder,
        "blank",
        &[
            ("play: [{text: Hi, for: 1s}, {wait: 2.2s}, {text: Hi, for: 1s}]", "for 2.2s, starting at 1s"),
            ("play: [{text: Hi, delay: 1h, for: 1s}]", "for 1:00:00, starting at 0s"),
            ("play: [{audio: silence.wav}]", "for 3s"),
            ("play: [{color: black, for: 3s}]", "for 3s"),
            ("play: [{repeat: 9, sequence: [{text: Hi, for: 1s}, {wait: 3s}]}]", "at 1s"),
            (
                "loop: true\nplay: [{wait: 1.5s}, {text: Hi, for: 1s}, {wait: 1.5s}]",
                "for 3s, starting at 2.5s",
            ),
        ],
        &[
            "play: [{text: Hi, for: 1s}, {wait: 2s}, {text: Hi, for: 1s}]",
            "play: [{audio: tone.wav}]",
            "play: [{color: navy, for: 9s}]",
            "play: [{text: '.', for: 9s}]",
            "play: [{choose: [{label: Go}]}]",
            "play: [{audio: tone.wav, async: true, repeat: forever}, {wait: 1h}]",
            "play: [{repeat: 999, sequence: [{wait: 1.9s}, {text: Hi, for: 0.2s}]}]",
        ],
    );
}

#[test]
fn only_pixels_that_are_enlarged_are_blurry() {
    let folder = folder();
    folder.image("small.png", [320, 180], [99; 3]);
    folder.image("tiny.png", [32, 18], [99; 3]);
    folder.image("tall.png", [40, 360], [99; 3]);
    folder.write(
        "tiny.svg",
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"><circle r="8" fill="red"/></svg>"#,
    );
    let image = |keys: &str| format!("play: [{{for: 2s, image: {keys}}}]");
    judge(
        &folder,
        "blurry",
        &[
            ("each: {for: 1s}\nplay:\n- image: small.png\n- image: small.png", "enlarged 4 times at 0s"),
            ("{loop: true, each: {for: 1s}, play: [{color: red}, {image: small.png}]}", "4 times at 1s"),
            (&image("white.png, crop: [0, 0, 50, 50]"), "4 times"),
            (&image("white.png, animate: [{time: 1s, crop: [0, 0, 25, 25]}]"), "8 times at 1s"),
            (&image("small.png, size: [960, 540], motion: in"), "3.5 times"),
            (&image("tall.png, fit: cover"), "32 times"),
            ("play: [{slide: '![](tiny.png)', for: 2s}]", "`tiny.png`"),
            ("play: [{choose: [{label: Go, image: tiny.png}]}]", "`tiny.png`"),
        ],
        &[&image("small.png, size: [960, 540]"), &image("tiny.svg"), &image("tall.png, fit: blur")],
    );
}

#[test]
fn flashes_are_counted_as_wcag_does() {
    let folder = folder();
    for (name, millis) in [("quick.gif", 100), ("slow.gif", 200)] {
        let mut gif = GifEncoder::new(std::fs::File::create(folder.path(name)).unwrap());
        gif.set_repeat(Repeat::Infinite).unwrap();
        for level in [0, 255] {
            let picture = RgbaImage::from_pixel(16, 9, Rgba([level, level, level, 255]));
            gif.encode_frame(Frame::from_parts(picture, 0, 0, Delay::from_numer_denom_ms(millis, 1)))
                .unwrap();
        }
    }
    for name in ["in/a.gif", "in/b.gif"] {
        folder.write(name, std::fs::read(folder.path("quick.gif")).unwrap());
    }
    folder.image("in/a2.png", [16, 9], [0; 3]);
    assert_eq!(messages(&folder, "flashing", "play: [{folder: in, each: {for: 2s}}]").len(), 2);
    let blinking = |count: u64, each: &str, [one, other]: [&str; 2]| {
        format!(
            "play: [{{repeat: {count}, each: {{{each}}}, sequence: [{{color: '{one}'}}, {{color: '{other}'}}]}}]"
        )
    };
    let mut random = fastrand::Rng::with_seed(1);
    RgbImage::from_fn(90, 90, |_, _| Rgb([random.u8(..); 3])).save(folder.path("detail.png")).unwrap();
    let pulses =
        Vec::from_iter((1..20).map(|count| format!("{{time: {}ms, opacity: {}}}", 140 * count, count % 2)));
    let pulsing =
        format!("play: [{{image: detail.png, opacity: 0, animate: [{}], for: 3s}}]", pulses.join(", "));
    let stark = ["white", "black"];
    judge(
        &folder,
        "flashing",
        &[
            (&blinking(20, "for: 150ms", stark), "over 100% of the stage, at 1.05s"),
            (&blinking(10_000_000, "for: 100ms", stark), "quick steps"),
            (&blinking(20, "for: 100ms, size: [60%, 50%]", stark), "over 31%"),
            (&blinking(20, "for: 100ms, size: [45%, 50%]", stark), "over 23%"),
            (&blinking(20, "for: 100ms, at: [25%, 25%], size: [18%, 18%]", stark), "over 4%"),
            (&blinking(20, "for: 100ms, at: [0, 90%]", stark), "over 11%"),
            (&blinking(20, "for: 100ms", ["#606060", "black"]), "flash more"),
            (&blinking(20, "for: 100ms", ["#c00000", "#606060"]), "flash red"),
            ("loop: true\neach: {for: 100ms}\nplay: [{color: white}, {color: black}]", "quick steps"),
            ("play: [{for: 3s, together: [{image: quick.gif}, {text: Hi}]}]", "`quick.gif` flashes"),
            (&pulsing, "`detail.png` flashes"),
            (&pulsing.replace("for: 3s", "for: 3s, size: [30%, 50%]"), "`detail.png` flashes"),
            (
                "play: [{for: 3s, together: [{image: quick.gif, size: [20%, 20%]}, {image: slow.gif, at: [40%, 0]}]}]",
                "`quick.gif` flashes",
            ),
        ],
        &[
            &blinking(20, "for: 167ms", stark),
            &blinking(3, "for: 100ms", stark),
            &blinking(20, "for: 100ms, size: [15%, 15%]", stark),
            &blinking(20, "for: 100ms, size: [100%, 7%]", stark),
            &blinking(20, "for: 100ms", ["#505050", "black"]),
            &blinking(20, "for: 100ms", ["white", "#ececec"]),
            &blinking(20, "for: 100ms", ["#00c", "black"]),
            "play: [{image: slow.gif, for: 3s}]",
            "play: [{image: detail.png, for: 3s, crop: [0, 0, 32, 18], animate: [{time: 3s, crop: [60, 0, 32, 18]}]}]",
        ],
    );
}

#[cfg(feature = "video")]
#[test]
fn a_video_is_watched_frame_by_frame() {
    let folder = folder();
    for (name, level) in [("flash.mp4", "255*gte(T\\,14)*mod(N\\,2)"), ("dawn.mp4", "255*gte(T\\,14)")] {
        folder.ffmpeg(&format!("-f lavfi -i color=s=64x36:r=25:d=16,geq=lum={level}:cb=128:cr=128 {name}"));
    }
    judge(
        &folder,
        "flashing",
        &[
            ("play: [{video: flash.mp4, repeat: 1000}]", "`flash.mp4` flashes"),
            (
                "play: [{video: flash.mp4, repeat: forever, until: next}]",
                "at 14.28s (if the viewer stays, as with the press `600=next`)",
            ),
        ],
        &["play: [{video: flash.mp4, to: 14s}]", "play: [{video: dawn.mp4}]"],
    );
    let titled = |keys: &str| format!("play: [{{together: [{{video: dawn.mp4, {keys}}}, {{text: Hello}}]}}]");
    judge(&folder, "low-contrast", &[(&titled("from: 0s"), "at 14")], &[&titled("to: 14.5s")]);
}

#[test]
fn clipping_is_of_the_whole_mix() {
    let pair = |keys: &str| {
        format!("play: [{{together: [{{audio: tone.wav, volume: 1.5}}, {{audio: other.wav, {keys}}}]}}]")
    };
    judge(
        &folder(),
        "clipping",
        &[
            ("play: [{audio: tone.wav, volume: 3, repeat: 9}]", "by up to 0.9 dB"),
            (&pair("volume: 1.5, delay: 1s"), "first at 1"),
            (
                "each: {volume: 2}\nplay:\n- {audio: tone.wav, async: true, repeat: 2}\n- audio: other.wav\n- audio: other.wav",
                " and ",
            ),
        ],
        &[
            "play: [{audio: tone.wav, volume: 2.7}]",
            &pair("volume: 1.5, delay: 3s"),
            &pair("volume: 1.5, duck: -12dB"),
        ],
    );
}

#[test]
fn clips_that_hold_are_about_as_loud() {
    let folder = folder();
    let quiet = Vec::from_iter(tone(440.0, RATE, 3.0).into_iter().map(|sample| sample / 4));
    folder.sound("quiet.wav", RATE, &quiet);
    folder.sound("silence.wav", RATE, &[0; RATE as usize]);
    folder.sound("falling.wav", RATE, &[tone(440.0, RATE, 3.0), quiet].concat());
    let after_two =
        |step: &str| format!("play: [{{audio: tone.wav}}, {{audio: other.wav}}, {{{step}}}, {{wait: 1s}}]");
    judge(
        &folder,
        "uneven-sound",
        &[
            (&after_two("audio: quiet.wav"), "`quiet.wav` is 12."),
            (&after_two("audio: tone.wav, volume: -11dB"), "quieter than"),
            (&after_two("audio: falling.wav, from: 3s"), "at 6s"),
            (
                "play: [{audio: quiet.wav}, {audio: tone.wav}, {audio: quiet.wav}]",
                "`tone.wav` is 12.0 LU louder",
            ),
        ],
        &[
            &after_two("audio: quiet.wav, volume: 3dB"),
            &after_two("audio: quiet.wav, async: true"),
            &after_two("audio: falling.wav"),
            &after_two("audio: silence.wav"),
            &after_two("audio: tone.wav, volume: 0"),
        ],
    );
}

#[test]
fn the_band_that_low_contrast_suggests_cures_dark_text_too() {
    let folder = folder();
    let show = |style: &str| {
        format!(
            "{{theme: light, play: [{{together: [{{color: '#222'}}, {{text: Barn, for: 3s, {style}}}]}}]}}"
        )
    };
    let found = diagnostics(&folder, &show(""));
    let band = found[0]["hint"].as_str().unwrap().split('`').find(|words| words.contains("background"));
    assert_eq!(diagnostics(&folder, &show(band.unwrap())), [Value::Null; 0]);
    // A band fills the text's box, which without a `size` reaches to the edges of the stage.
    assert!(band.unwrap().contains("size"), "{band:?}");
    let boxed = diagnostics(&folder, &show("size: [20%, 10%]"));
    assert!(!boxed[0]["hint"].as_str().unwrap().contains("size"), "{boxed:?}");
}

#[test]
fn the_length_that_too_fast_gives_a_slide_that_reveals_is_just_enough() {
    let folder = folder();
    let long = "Lava is melted rock at over a thousand degrees, and it runs down the hill";
    for (reveal, items) in [
        ("auto", [long, "Ash", "Gas"]),
        ("auto", [long, long, "Ash, which stops planes"]),
        ("0.5s", ["Ash", "Gas", long]),
    ] {
        for top in ["", "transition: fade, "] {
            let show = |seconds: f64| {
                let slide =
                    format!("# What comes out\\n1. {}\\n2. And {}\\n3. Or {}", items[0], items[1], items[2]);
                let plain = "{color: red, for: 1s}";
                format!(
                    "{{{top}play: [{plain}, {{slide: \"{slide}\", reveal: {reveal}, for: {seconds:.1}}}, {plain}]}}"
                )
            };
            let found = diagnostics(&folder, &show(3.0));
            let hint = found[0]["hint"].as_str().unwrap();
            let (_, rest) = hint.split_once("`for: ").unwrap_or_else(|| panic!("{hint}"));
            let enough: f64 = rest.split('s').next().unwrap().parse().unwrap();
            judge(&folder, "too-fast", &[(&show(enough - 0.4), "gives only")], &[&show(enough)]);
        }
    }
}

#[test]
fn only_a_sound_step_that_is_too_quiet_is_told_to_be_async() {
    let folder = folder();
    for (quiet, may_be_background) in [("audio: tone.wav", true), ("slide: A, narration: tone.wav", false)] {
        let found = diagnostics(
            &folder,
            &format!("play: [{{audio: other.wav, volume: -6dB}}, {{{quiet}, volume: -30dB}}]"),
        );
        assert_eq!(found[0]["hint"].as_str().unwrap().contains("`async`"), may_be_background, "{found:?}");
    }
}

#[test]
fn doing_as_the_hint_of_uneven_sound_says_leaves_no_warning() {
    let folder = folder();
    // Both files are 12 dB under the others, with one peak that leaves 6 dB of room, or none.
    for (peak, advice) in
        [(16_000, "raise its `volume` by "), (32_000, "lower the `volume` of the other clips by ")]
    {
        let mut spiky = Vec::from_iter(tone(440.0, RATE, 3.0).into_iter().map(|sample| sample / 4));
        spiky[1000] = peak;
        folder.sound("spiky.wav", RATE, &spiky);
        let show = |others: &str, own: &str| {
            format!(
                "play: [{{audio: tone.wav, volume: -{others}dB}}, {{audio: other.wav, volume: -{others}dB}},
                {{audio: spiky.wav, volume: {own}dB}}]"
            )
        };
        let found = diagnostics(&folder, &show("0", "0"));
        let hint = found[0]["hint"].as_str().unwrap();
        let (_, rest) = hint.split_once(advice).unwrap_or_else(|| panic!("{hint}"));
        let change = rest.split(' ').next().unwrap();
        let mended = if advice.starts_with("raise") { show("0", change) } else { show(change, "0") };
        assert_eq!(diagnostics(&folder, &mended), [Value::Null; 0], "{hint}");
    }
}

#[test]
fn a_loop_finds_its_way_home() {
    let after_home = |step: &str| format!("loop: true\nplay:\n- {{text: Home, until: next}}\n- {{{step}}}");
    let wait = "{text: Page, until: next}";
    judge(
        &folder(),
        "stranded",
        &[
            (&after_home("text: Page, until: next"), "`Page`, which starts to wait at 5s"),
            (&after_home("text: Page, until: next, exit: {key: h}"), "`Page`"),
            (
                "loop: true\nplay: [{until: next, sequence: [{wait: 1}, {id: inner, choose: [{key: a}]}]}]",
                "`inner`",
            ),
            (&after_home("text: Page, until: next, home: true"), "`Home`"),
            (
                &format!(
                    "loop: true\nplay: [{{sync: first, together: [{{choose: [{{key: f12}}]}}, {{sequence: [{{text: Home, until: next}}, {wait}]}}]}}]"
                ),
                "`Page`, which starts to wait at 1s (with the press `1=next`)",
            ),
            (
                "loop: true\nplay: [{together: [{choose: [{key: f12}]}, {text: Home, until: next, home: true}]}]",
                "the question on line 2, which is left waiting at 1s",
            ),
            (&after_home("slide: \"- a\\n- b\", reveal: next"), "the slide"),
            (&after_home(&format!("together: [{wait}, {{wait: 9s}}]")), "`Page`"),
            (
                &after_home(&format!(
                    "timeout: 9s, choose: [{{label: End}}, {{label: More, play: [{wait}]}}]"
                )),
                "(with the presses `5=next`, `7=label:More`)",
            ),
            (
                &format!(
                    "schedule:\n- {{days: mon, play: [{wait}]}}\n- {{id: rest, play: [{{wait: 1s}}, {wait}]}}"
                ),
                "at 1s of the entry `rest`",
            ),
        ],
        &[
            &format!("play: [{{text: Hi, for: 1s}}, {wait}]"),
            "loop: true\nplay: [{choose: [{label: More, again: true, play: [{text: Hi, for: 1s}]}, {label: End}]}]",
            &after_home("text: Page, until: next, timeout: 1h"),
            "loop: true\nplay: [{text: Hi, for: 1s}, {text: Page, until: next, home: true}]",
            "loop: true\nplay: [{sync: first, together: [{choose: [{key: f12}]}, {delay: 9, text: Page, until: next, home: true}]}]",
            &after_home(&format!("idle: 1min, sequence: [{wait}]")),
            &after_home(&format!("for: 1min, sequence: [{wait}]")),
            &after_home(&format!("until: next, timeout: 1min, sequence: [{wait}]")),
            &after_home(&format!("sync: first, together: [{wait}, {{wait: 1min}}]")),
            &after_home("together: [{text: Page, until: next, async: true}, {wait: 1min}]"),
        ],
    );
}

#[test]
fn the_presses_of_a_warning_lead_to_its_fault() {
    let folder = folder();
    folder.image("small.png", [32, 18], [0, 0, 255]);
    let scenario = "
        play:
          - {audio: tone.wav, to: 1.2345s}
          - {text: Hello, until: next}
          - choose:
              - {label: Leave}
              - label: Tools
                again: true
                play:
                  - choose:
                      - {label: Back}
                      - {area: {at: [0, 0], size: [100, 100]}, again: true, play: [{image: small.png, for: 1s}]}";
    let [message] = &messages(&folder, "blurry", scenario)[..] else { panic!("one picture is blurry") };
    let presses = Vec::from_iter(message.split('`').filter(|word| word.contains('=')));
    assert_eq!(presses, ["6.235=next", "8.235=label:Tools", "10.235=@50,50"]);
    let options = Vec::from_iter(presses.into_iter().flat_map(|press| ["--input", press]));
    assert!(message.contains("at 10.235s"), "{message}");
    assert_eq!(folder.picture("show.yaml", 10.235, [32, 18], &options).get_pixel(9, 9).0, [0, 0, 255]);
}

#[test]
fn a_show_of_months_is_reviewed() {
    let scenario = "
        play:
          - {audio: tone.wav, async: true, repeat: forever}
          - {image: white.png, motion: in, for: 1000h}
          - {repeat: 1000, sequence: [{repeat: 1000, sequence: [{text: A, for: 1s}, {text: B, for: 1s}]}]}
          - {text: The end, style: {size: 9}, for: 1s}";
    let [message] = &messages(&folder(), "too-small", scenario)[..] else { panic!("one text is small") };
    assert!(message.ends_with("at 1555:33:20"), "{message}");
}

#[test]
fn a_hint_asks_for_no_volume_that_is_refused_and_for_no_press_in_a_loop() {
    let folder = folder();
    let faint = Vec::from_iter(tone(440.0, RATE, 3.0).into_iter().map(|sample| sample / 80));
    folder.sound("faint.wav", RATE, &faint);
    let found = diagnostics(
        &folder,
        "play: [{audio: tone.wav, volume: 2}, {audio: other.wav, volume: 2}, {audio: faint.wav}]",
    );
    assert!(found[0]["hint"].as_str().unwrap().contains("by 40 dB"), "{found:?}");
    let rushed = "play: [{text: Monday to Friday from nine to five, for: 0.5s}, {color: red, for: 1s}]";
    for (scenario, may_wait) in [(rushed.to_owned(), true), (format!("schedule: [{{{rushed}}}]"), false)] {
        let found = diagnostics(&folder, &scenario);
        assert_eq!(found[0]["hint"].as_str().unwrap().contains("until"), may_wait, "{found:?}");
    }
}
