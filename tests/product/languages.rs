//! How a show looks in several languages: the direction of its words, and the room for them.

use image::RgbImage;
use serde_json::json;

use crate::slides::{RED, SIZE, bounds};
use crate::support::Folder;

fn picture(folder: &Folder, scenario: &str, options: &[&str]) -> RgbImage {
    folder.write("show.yaml", scenario);
    folder.picture("show.yaml", 0.0, SIZE, options)
}

fn hints(folder: &Folder) -> Vec<String> {
    let report = folder.mpn(&["check", "--json", "show.yaml"]).json();
    report["diagnostics"].as_array().unwrap().iter().map(|found| found["hint"].to_string()).collect()
}

fn write_narration(folder: &Folder, cue: &str) {
    folder.sound("a.wav", 8000, &[0; 16_000]);
    folder.write("a.srt", format!("1\n00:00:00,000 --> 00:00:01,000\n{cue}\n"));
}

#[test]
fn in_a_language_from_the_right_one_such_letter_turns_a_paragraph() {
    let folder = Folder::new();
    folder.image("red.png", [160, 90], RED);
    for step in [
        r##"{slide: "# WORDS\n- WORDS\n\n![](red.png)", for: 1s}"##,
        r#"{text: "One.\nWORDS", for: 1s}"#,
        r#"{image: red.png, caption: "WORDS", for: 1s}"#,
        r#"{choose: [{label: "WORDS", at: [0, 0], size: [90%, 20%]}]}"#,
        "{audio: a.wav, subtitles: a.srt}",
    ] {
        let shown = |language: &str, words: &str| {
            write_narration(&folder, words);
            picture(&folder, &format!("language: {language}\nplay: [{}]", step.replace("WORDS", words)), &[])
        };
        // The invisible mark is how an author would turn it by hand.
        let mixed = shown("ar", "IAA 45: جرة.");
        assert!(
            mixed == shown("en", "\u{200f}IAA 45: جرة.") && mixed != shown("en", "IAA 45: جرة."),
            "{step}"
        );
        assert!(shown("ar", "A jug.") == shown("en", "A jug."), "{step}");
    }
}

#[test]
fn many_buttons_of_settings_stay_on_one_line_and_a_hint_tells_when_buttons_crowd_a_slide() {
    let folder = Folder::new();
    let settings = "theme: {background: black, accent: red}
settings:
  lang: {values: {en: English, de: Deutsch, fr: Français}}
  subs: {values: {on: Subtitles, off: No subtitles}}
  sound: {values: {loud: Loud, quiet: Quiet}}";
    let shown = picture(&folder, &format!("{settings}\nplay: [{{color: black, for: 1s}}]"), &[]);
    let [_, top, _, bottom] = bounds(&shown, |pixel| pixel == RED);
    assert!((20..25).contains(&(bottom - top)), "{top} {bottom}");
    for (items, hint) in [(11, "buttons take its room"), (40, "split it in two")] {
        let slide = json!(format!("# Title\n{}", "- item\n".repeat(items)));
        folder.write(
            "show.yaml",
            format!("{settings}\nplay: [{{show: [{{slide: {slide}}}], choose: [{{label: A}}]}}]"),
        );
        assert!(matches!(&hints(&folder)[..], [one] if one.contains(hint)), "{:?}", hints(&folder));
    }
}

#[test]
fn a_long_label_in_one_language_leaves_the_other_pictures_as_they_are() {
    let folder = Folder::new();
    folder.image("red.png", [200, 150], RED);
    folder.image("blue.png", [200, 150], [0, 0, 255]);
    let mut options =
        vec![json!({"label": {"en": "Jug", "de": "Silbermünze aus Rom"}, "image": "red.png"}); 11];
    options.push(json!({"label": {"en": "Bell", "de": "Dampfschifffahrtsglocke"}, "image": "blue.png"}));
    let scenario = json!({"settings": {"lang": ["en", "de"]}, "play": [{"choose": options}]}).to_string();
    let [english, german] = ["lang=en", "lang=de"].map(|value| {
        let shown = picture(&folder, &scenario, &["--set", value]);
        Vec::from_iter(shown.pixels().map(|pixel| pixel.0 == RED))
    });
    assert!(english == german && german.iter().filter(|&&is_red| is_red).count() > 11 * 2000);
}

#[test]
fn a_slide_gives_way_to_its_tallest_subtitle_only_if_that_would_cover_it() {
    let folder = Folder::new();
    folder.image("red.png", [90, 160], RED);
    let shown = |slide: &str, lines: usize| {
        write_narration(&folder, &vec!["Wide words across the picture"; lines].join("\n"));
        folder.write("show.yaml", format!("play: [{{slide: {slide}, narration: a.wav, subtitles: a.srt}}]"));
        [0.5, 1.5].map(|at| folder.picture("show.yaml", at, SIZE, &[]))
    };
    let [with_the_cue, after_it] = shown("'![](red.png)'", 4);
    assert!(with_the_cue.pixels().zip(after_it.pixels()).all(|(one, other)| other.0 != RED || one.0 == RED));
    assert_eq!(hints(&folder), [""; 0]);
    assert!(shown("'# Title'", 4)[1] == shown("'# Title'", 1)[1]);
    shown("'![](red.png)'", 10);
    assert!(matches!(&hints(&folder)[..], [one] if one.contains("subtitles take its room")));
}
