//! Markdown decks, as a step and in place of a scenario.

use serde_json::{Value, json};

use crate::support::{Folder, code_blocks, project};

const SIZE: [u32; 2] = [320, 180];
const THREE_SLIDES: &str = "---\ntitle: Café\n---\n\n# One\n\n<!-- Première -->\n\n---\n\n# Two\n\na\n\n\
    <!-- pause -->\n\nb\n\n---\n\n# Three\n";

fn with_deck(text: &str) -> Folder {
    let folder = Folder::new();
    folder.write("talk.md", text);
    folder
}

/// The code and the place of each diagnostic.
fn faults(folder: &Folder, file: &str) -> Vec<String> {
    let report = folder.mpn(&["check", "--json", file]).json();
    let words = |found: &Value| {
        let [code, file] = ["code", "file"].map(|name| found[name].as_str().unwrap());
        format!("{code} {file}:{}:{}", found["line"], found["column"])
    };
    report["diagnostics"].as_array().unwrap().iter().map(words).collect()
}

#[test]
fn a_deck_by_itself_is_a_talk_with_a_press_for_each_slide_and_pause() {
    let folder = with_deck(THREE_SLIDES);
    assert!(folder.mpn(&["check", "--strict", "talk.md"]).ok().stdout.contains("3 slides, 1 with notes"));
    assert_eq!(folder.listed("talk.md", "scenes", "title"), json!(["One", "Two", "Three"]));
    assert_eq!(folder.listed("talk.md", "scenes", "notes"), json!(["Première", null, null]));
    assert_eq!(folder.listed("talk.md", "steps", "kind"), json!(["slide", "slide", "wait", "wait", "slide"]));
    assert_eq!(folder.listed("talk.md", "steps", "page"), json!([1, 2, null, null, 3]));
    assert_eq!(folder.listed("talk.md", "steps", "file")[1], "talk.md");
    let presses = ["1=next", "2=next", "3=next", "4=next"].map(|press| ["--input", press]).concat();
    assert_eq!(
        folder.mpn(&[&["timeline", "--json", "talk.md"], &presses[..]].concat()).ok().json()["duration"],
        4.0
    );
    folder.mpn(&["pack", "talk.md", "-o", "packed"]).ok();
    let scenario = std::fs::read_to_string(folder.path("packed/show.yaml")).unwrap();
    assert_eq!(scenario, "play:\n  - deck: talk.md\ntitle: Café\ncontrols: talk\n");
}

#[test]
fn a_slide_with_no_words_goes_by_its_number() {
    let folder = with_deck("# One\n\n---\n\n![](gone.png)");
    assert_eq!(folder.listed("talk.md", "scenes", "title"), json!(["One", "talk.md, slide 2"]));
}

#[test]
fn each_gives_the_picked_slides_a_length_over_which_their_parts_appear() {
    let folder = with_deck(THREE_SLIDES);
    folder.write("show.yaml", "play: [{deck: talk.md, pages: '2-, 1', each: {for: 4s}}]");
    assert_eq!(folder.listed("show.yaml", "steps", "page"), json!([2, 3, 1]));
    assert_eq!(folder.listed("show.yaml", "steps", "end"), json!([4.0, 8.0, 12.0]));
    assert!(folder.picture("show.yaml", 0.5, SIZE, &[]) != folder.picture("show.yaml", 3.5, SIZE, &[]));
    let past_the_end = folder.findings("play: [{deck: talk.md, pages: 4}]");
    assert_eq!(past_the_end, ["bad-media 1: there is no slide 4: `talk.md` has 3 slides"]);
}

#[test]
fn a_comment_gives_a_slide_keys_that_come_before_those_of_each() {
    let folder = with_deck(
        "a\n<!-- mpn: {id: first, for: 1s} -->\n\n---\nb\n<!--\nmpn:\n  notes: one\n-->\n<!-- two -->",
    );
    folder.write("show.yaml", "play: [{deck: talk.md, each: {for: 4s}}]");
    assert_eq!(folder.listed("show.yaml", "steps", "end"), json!([1.0, 5.0]));
    assert_eq!(folder.listed("show.yaml", "steps", "id"), json!(["first", null]));
    assert_eq!(folder.listed("show.yaml", "scenes", "notes"), json!([null, "one\n\ntwo"]));
}

#[cfg(target_os = "linux")]
#[test]
fn a_deck_whose_slides_all_speak_plays_by_itself() {
    let text =
        "a\n<!-- say: One. -->\n\n. . .\n\nb\n<!-- say: Two. -->\n\n---\n\nc\n<!-- mpn: {say: Three.} -->\n";
    let folder = with_deck(text);
    assert_eq!(folder.listed("talk.md", "steps", "kind"), json!(["slide", "audio", "slide", "audio"]));
    assert!(folder.mpn(&["check", "--strict", "talk.md"]).ok().stdout.contains("reaches its end in"));
    folder.write("mixed.md", format!("{text}\n---\n\nd"));
    for (deck, scenario, is_a_talk) in [("talk.md", "all.yaml", false), ("mixed.md", "some.yaml", true)] {
        folder.mpn(&["new", scenario, "--from", deck]).ok();
        let written = std::fs::read_to_string(folder.path(scenario)).unwrap();
        assert_eq!(written.contains("controls: talk"), is_a_talk, "{written}");
    }
}

#[test]
fn a_fault_stands_at_its_place_in_the_deck() {
    let folder = Folder::new();
    let lines = [
        "# Café ![](gone.png)",
        "",
        "<Card>a</Card> <Card>b</Card> <img src=\"https://example.com/a.png\"> ![](//example.com/a.png)",
        "<!-- mpn: {for: soon, voice: en, send: /go, video: a.mp4} -->",
        "",
        "---",
        "",
        "<Card>c</Card> <!-- mpn: {layer: [1} -->",
    ];
    folder.write("parts/talk.md", lines.join("\n"));
    folder.write("show.yaml", "play: [{deck: parts/talk.md}]");
    let expected = [
        "partly-drawn 1:12",
        "partly-drawn 3:1",
        "partly-drawn 3:41",
        "partly-drawn 3:73",
        "bad-value 4:17",
        "bad-value 4:23",
        "bad-value 4:34",
        "bad-value 4:45",
        "syntax 8:36",
    ];
    for file in ["show.yaml", "parts/talk.md"] {
        assert_eq!(faults(&folder, file), expected.map(|fault| fault.replace(' ', " parts/talk.md:")));
    }
}

#[test]
fn a_file_that_is_no_deck_is_refused_with_the_cause() {
    let folder = Folder::new();
    for (text, cause) in [
        (String::new(), "has no slide to show"),
        ("---\ntitle: A\n---\n".to_owned(), "has no slide to show"),
        ("# A title\0".to_owned(), "is not a text file"),
        ("word ".repeat(1 << 20), "is larger than 4 MB"),
        ("word ".repeat(30_000), "more than 100 KB"),
    ] {
        folder.write("talk.md", text);
        folder.mpn(&["check", "talk.md"]).fails(1, cause);
    }
    folder.write("talk.md", THREE_SLIDES);
    folder.write("show.yaml", "play: [{include: talk.md}, {deck: tlak.md}]");
    folder.mpn(&["check", "show.yaml"]).fails(1, "write `deck:`").fails(1, "did you mean `talk.md`?");
    folder.write("show.yaml", "play: [{pdf: talk.md}]");
    folder.mpn(&["check", "show.yaml"]).fails(1, "write `deck:`");
    folder.mpn(&["new", "other.md"]).fails(2, "--from");
}

#[test]
fn a_deck_reads_the_same_however_it_was_saved() {
    let folder = with_deck(THREE_SLIDES);
    let clean = folder.mpn(&["timeline", "--json", "talk.md"]).ok().stdout;
    let for_windows = format!("\u{feff}{}", THREE_SLIDES.replace('\n', "\r\n"));
    let utf16 = for_windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [utf16, for_windows.into_bytes(), THREE_SLIDES.replace('\n', " \t\n").into_bytes()] {
        folder.write("talk.md", bytes);
        assert_eq!(folder.mpn(&["timeline", "--json", "talk.md"]).ok().stdout, clean);
    }
}

#[test]
fn a_packed_deck_takes_its_pictures_along_however_they_are_named() {
    let folder = Folder::new();
    let slides = [
        "![](<../art/red one.png>) ![](gone.png)",
        "<img src=\"blue/one.png\">",
        "![][green]\n\n[green]: green/one.png",
        "---\nlayout: image-right\nimage: /one.png\n---\n# Beside",
    ];
    folder.write("source/parts/talk.md", slides[..3].join("\n\n---\n\n") + "\n\n" + slides[3]);
    folder.write("source/show.yaml", "play: [{deck: parts/talk.md, each: {for: 1s}}]");
    folder.image("source/art/red one.png", [64, 64], [255, 0, 0]);
    folder.image("source/parts/blue/one.png", [64, 64], [0, 0, 255]);
    folder.image("source/parts/green/one.png", [64, 64], [0, 255, 0]);
    folder.image("source/parts/public/one.png", [64, 64], [255, 255, 0]);
    let pictures = |file| [0.5, 1.5, 2.5, 3.5].map(|at| folder.picture(file, at, SIZE, &[]));
    let before = pictures("source/show.yaml");
    for (picture, colour) in before.iter().zip([[255, 0, 0], [0, 0, 255], [0, 255, 0], [255, 255, 0]]) {
        assert!(picture.pixels().any(|pixel| pixel.0 == colour), "{colour:?}");
    }
    folder.mpn(&["pack", "source/show.yaml", "-o", "packed"]).ok();
    folder.mpn(&["pack", "source/parts/talk.md", "-o", "alone"]).ok();
    std::fs::remove_dir_all(folder.path("source")).unwrap();
    assert!(pictures("packed") == before);
    assert!(folder.picture("alone", 0.5, SIZE, &[]) == before[0]);
}

#[test]
fn the_manuals_deck_and_its_scenario_pass_a_strict_check() {
    let folder = Folder::copy_of(&project("media"));
    let page = std::fs::read_to_string(project("docs/decks.md")).unwrap();
    folder.write("tools.md", code_blocks(&page, "markdown")[0]);
    folder.write("example.yaml", code_blocks(&page, "yaml")[0]);
    assert!(folder.mpn(&["new", "talk.yaml", "--from", "tools.md"]).ok().stdout.contains("with 2 slides"));
    folder.mpn(&["check", "--strict", "tools.md", "example.yaml", "talk.yaml"]).ok();
    assert_eq!(folder.listed("talk.yaml", "steps", "page"), folder.listed("tools.md", "steps", "page"));
}

#[test]
fn backgrounds_for_the_whole_deck_are_reported_once_each() {
    let folder = with_deck(
        "---\nmarp: true\nbackgroundColor: navy\n---\n\na\n\n---\n\n<!-- backgroundImage: url(sky.png) -->\nb\n",
    );
    assert_eq!(faults(&folder, "talk.md"), ["partly-drawn talk.md:3:18", "partly-drawn talk.md:10:23"]);
}

#[test]
fn line_picks_that_step_are_all_picked_out_and_reported() {
    let code = |picks: &str| format!("```rust {picks}\na\nb\nc\nd\n```");
    let folder = with_deck(&code("{1,3-4}"));
    let at_once = folder.picture("talk.md", 0.0, SIZE, &[]);
    assert_eq!(faults(&folder, "talk.md"), [""; 0]);
    for picks in ["{1|3-4}", "{all|1|3-4|all}", "[1|3-4]"] {
        folder.write("talk.md", code(picks));
        assert_eq!(faults(&folder, "talk.md"), ["partly-drawn talk.md:1:4"], "{picks}");
        assert!(folder.picture("talk.md", 0.0, SIZE, &[]) == at_once, "{picks}");
    }
    let in_a_scenario = folder.findings(&json!({"play": [{"slide": code("{1|3-4}"), "for": 1}]}).to_string());
    assert!(in_a_scenario[0].contains("line picks do not step"), "{in_a_scenario:?}");
    assert!(folder.picture("show.yaml", 0.0, SIZE, &[]) == at_once);
}
