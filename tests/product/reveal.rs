//! A list of times for `reveal`, a trimmed narration, and an option's `feedback`.

use serde_json::json;

use crate::support::{Folder, tone};

const SIZE: [u32; 2] = [320, 180];

#[test]
fn a_list_gives_each_part_its_time() {
    let folder = Folder::new();
    folder.write("list.yaml", "play: [{slide: \"# T\\n- a\\n- b\", for: 9s, reveal: [1s, 7s]}]");
    folder.write("even.yaml", "play: [{slide: \"# T\\n- a\\n- b\", for: 9s, reveal: 2s}]");
    for (listed, even) in [(0.9, 1.0), (1.0, 3.0), (6.9, 3.0), (7.0, 5.0)] {
        assert!(
            folder.picture("list.yaml", listed, SIZE, &[]) == folder.picture("even.yaml", even, SIZE, &[]),
            "{listed}"
        );
    }
}

#[test]
fn a_list_must_fit_its_slide() {
    let folder = Folder::new();
    let findings =
        |keys: &str| folder.findings(&format!("play: [{{slide: \"- a\\n- b\", for: 9s, {keys}}}]"));
    assert_eq!(
        findings("reveal: [1s]"),
        ["bad-value 1: `reveal` gives 1 time, and the slide has 2 parts to reveal"]
    );
    assert_eq!(findings("reveal: [3s, 1s]"), ["bad-value 1: this time is earlier than the one before it"]);
    assert_eq!(
        findings("reveal: [1s, 10s]"),
        ["never-plays 1: the slide `a` ends before it has revealed 1 item"]
    );
    let shared = "each: {for: 9s, reveal: [1s, 2s]}\nplay: [{slide: \"- a\"}, {slide: Thanks}]";
    assert_eq!(folder.findings(shared), [""; 0]);
}

#[test]
fn a_still_hands_its_own_trim_to_its_narration() {
    let folder = Folder::new();
    folder.sound("voice.wav", 8000, &tone(440.0, 8000, 5.0));
    let length = |scenario: &str| {
        folder.write("show.yaml", scenario);
        folder.mpn(&["timeline", "--json", "show.yaml"]).ok().json()["duration"].clone()
    };
    assert_eq!(length("play: [{text: A, narration: voice.wav, from: 1s, to: 3s}]"), 2.0);
    assert_eq!(
        length("each: {from: 1s, to: 3s}\nplay: [{text: A, narration: voice.wav}, {audio: voice.wav}]"),
        7.0
    );
    let unnarrated = folder.findings("play: [{text: A, for: 2s, from: 1s}]");
    assert_eq!(unnarrated, ["bad-value 1: `from` has no meaning on this `text`"]);
}

#[test]
fn feedback_is_a_slide_that_waits_before_the_options_steps() {
    let folder = Folder::new();
    let option = "{key: a, label: Yes, feedback: '# Right', play: [{text: Next, for: 1s}]}";
    let spelt_out = "{key: a, label: Yes, play: [{slide: '# Right', until: next}, {text: Next, for: 1s}]}";
    let [short, long] = [option, spelt_out].map(|option| {
        folder.write("show.yaml", format!("play: [{{choose: [{option}]}}]"));
        let timeline = folder
            .mpn(&["timeline", "--json", "--input", "1=a", "--input", "4=next", "show.yaml"])
            .ok()
            .json();
        (timeline, folder.picture("show.yaml", 2.0, SIZE, &["--input", "1=a"]))
    });
    assert_eq!(short.0["duration"], json!(5.0));
    assert!(short == long);
}
