//! `each`: keys that the members of a sequence share.

use serde_json::{Value, json};

use crate::pdf_file::{Page, pdf};
use crate::support::Folder;

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("deck.pdf", pdf(&[Page::filled("1 0 0"), Page::filled("0 0 1")]));
    folder.sound("a.wav", 8000, &[0; 8000]);
    folder
}

#[test]
fn a_length_goes_only_to_members_that_need_one_and_the_nearest_wins() {
    let folder = folder();
    for (scenario, spans) in [
        (
            "{each: {for: 2s}, play: [{text: a}, {text: b, for: 1s}, {audio: a.wav}]}",
            json!([[0, 2], [2, 3], [3, 4]]),
        ),
        (
            "{each: {for: 2s}, play: [{text: a, async: true}, {text: b}, {text: c}]}",
            json!([[0, 4], [0, 2], [2, 4]]),
        ),
        ("{each: {for: 2s}, play: [{sequence: [{text: a}, {text: b}]}]}", json!([[0, 2], [2, 4]])),
        ("{each: {for: 2s}, play: [{each: {until: next}, sequence: [{text: a}]}]}", json!([[0, 5]])),
        ("{each: {for: 2s}, play: [{together: [{text: a}, {color: red}]}]}", json!([[0, 2], [0, 2]])),
        ("{each: {delay: 1s}, play: [{each: {for: 1s}, pdf: deck.pdf}]}", json!([[1, 2], [3, 4]])),
        ("{each: {expect: 7s}, play: [{pdf: deck.pdf}, {audio: a.wav}]}", json!([[0, 7], [7, 14], [14, 15]])),
        ("{each: {volume: 50%, fit: cover}, play: [{wait: 1s}, {audio: a.wav}]}", json!([[0, 1], [1, 2]])),
    ] {
        folder.write("show.yaml", scenario);
        let timeline = folder.mpn(&["timeline", "--json", "show.yaml"]).ok().json();
        let span = |step: &Value| json!(["start", "end"].map(|edge| step[edge].as_f64().unwrap() as u64));
        assert_eq!(
            timeline["steps"].as_array().unwrap().iter().map(span).collect::<Value>(),
            spans,
            "{scenario}"
        );
    }
}

#[test]
fn a_style_is_merged_key_by_key() {
    let folder = folder();
    let picture = |scenario: &str| {
        folder.write("show.yaml", scenario);
        folder.mpn(&["render", "show.yaml", "-o", "out.png", "--size", "160x90"]).ok();
        std::fs::read(folder.path("out.png")).unwrap()
    };
    let merged = "
each: {for: 1s, style: {color: red, size: 300, background: blue}}
play: [{each: {style: {bold: true}}, sequence: [{text: a, style: {color: lime}}]}]";
    let spelt_out =
        "play: [{text: a, for: 1s, style: {color: lime, size: 300, background: blue, bold: true}}]";
    assert!(picture(merged) == picture(spelt_out));
    assert!(picture(merged) != picture(&spelt_out.replace("true", "false")));
}

#[test]
fn a_mistake_in_it_is_reported_once() {
    let folder = folder();
    for (scenario, words) in [
        ("{each: {for: soon}, play: [{text: a}, {text: b}]}", "soon"),
        ("{each: {for: 1s, fitt: cover}, play: [{text: a}, {text: b}]}", "`fit`"),
        ("{each: {for: 1s, id: x}, play: [{text: a}, {text: b}]}", "`id` cannot be the same"),
        ("{each: {for: 1s, fit: zoom}, play: [{wait: 1s}, {pdf: deck.pdf}]}", "zoom"),
        ("play: [{pdf: deck.pdf, fit: cover}]", "each: {fit: ...}"),
        ("play: [{text: a, for: 1s, transition: fade}]", "at the top"),
        ("{each: {for: 1s, transition: fade}, play: [{text: a}]}", "beside `each`"),
        ("play: [{together: [{wait: 1s}], each: {for: 1s}}]", "`sequence`"),
    ] {
        folder.write("show.yaml", scenario);
        let run = folder.mpn(&["check", "show.yaml"]).fails(1, words);
        assert_eq!(run.stderr.matches("error[").count(), 1, "{}", run.stderr);
    }
}

#[test]
fn a_mistake_that_no_member_takes_is_a_warning() {
    let folder = folder();
    for (keys, words) in [
        ("volume: loud", "`loud`"),
        ("duck: 12dB", "turns the sound down"),
        ("fit: zoom", "`zoom`"),
        ("for: soon", "`soon`"),
        ("timeout: 0", "above zero"),
        ("expect: [3, 2, 1, 4]", "rising order"),
        ("size: [0, 10]", "above zero"),
        ("crop: [0, 0, 200%, 1]", "`200%`"),
        ("reveal: later", "`later`"),
        ("pages: first", "`first`"),
        ("animate: [{time: 1s, opacity: 7}]", "`7`"),
        ("subtitles: gone.srt", "`gone.srt`"),
        ("style: {color: blurple}", "`blurple`"),
    ] {
        let found = folder.findings(&format!("{{each: {{{keys}}}, play: [{{wait: 1s}}, {{wait: 1s}}]}}"));
        assert!(
            matches!(&found[..], [only] if only.starts_with("doubtful 1") && only.contains(words)),
            "{keys}: {found:?}"
        );
        folder.mpn(&["timeline", "show.yaml"]).ok();
    }
    let sound = "{volume: -6dB, duck: 25%, fit: blur, for: 2s, timeout: 1, expect: 3, at: [-5, 10%], hold: no,
        crop: [0, 0, 50, 50], reveal: 2s, animate: [{time: 50%, at: [0, 0], volume: 0}], narration: a.wav, layer: -1,
        sync: voice, pages: 2-, style: {color: red, size: 5%, font: serif, align: left, bold: true}}";
    assert_eq!(folder.findings(&format!("{{each: {sound}, play: [{{wait: 1s}}]}}")), [""; 0]);
    let taken = folder.findings("{each: {volume: loud}, play: [{wait: 1s}, {audio: a.wav}]}");
    assert!(matches!(&taken[..], [only] if only.starts_with("bad-value")), "{taken:?}");
}
