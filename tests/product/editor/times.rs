//! Inlay hints, hovers, symbols and code lenses.

use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::{Editor, PATIENCE, bytes, list, position, with_media};
use crate::support::{Folder, project};

impl Editor {
    /// Each hint as its line and its label.
    fn hints(&mut self, name: &str) -> Vec<String> {
        let (mut asked, text) = (self.about(name, 0), self.text_of(name));
        asked["range"]["end"] = position(&text, text.len());
        let told = |hint: &Value| {
            format!("{}: {}", hint["position"]["line"].as_u64().unwrap() + 1, hint["label"].as_str().unwrap())
        };
        list(&self.ask("textDocument/inlayHint", asked)).iter().map(told).collect()
    }

    /// Waits until the hints begin with these words.
    #[track_caller]
    pub(super) fn hints_become(&mut self, name: &str, wanted: &[&str]) {
        let began = Instant::now();
        loop {
            let hints = self.hints(name);
            if hints.len() == wanted.len()
                && hints.iter().zip(wanted).all(|(hint, words)| hint.starts_with(words))
            {
                return;
            }
            assert!(began.elapsed() < PATIENCE, "{hints:?}");
            std::thread::sleep(Duration::from_millis(20));
        }
    }
}

const SHOW: &str = "\
title: Times
play:
  - {id: intro, slide: '# Hello', for: 2s}
  - together:
      - image: field.svg
        narration: beep.wav
      - {text: Late, delay: 1s, for: 3s}

  - {repeat: 2, sequence: [{color: red, for: 1s}, {wait: 500ms}]}
  - {rows: list.csv, as: {text: '${row.name}', until: next, expect: 4s}}
  - {text: End, after: intro, for: 1min}
loop: true
";

fn opened() -> (Folder, Editor) {
    let folder = with_media();
    folder.sound("beep.wav", 8000, &[0; 12000]);
    folder.write("list.csv", "name\nOne\nTwo\n");
    let mut editor = Editor::start(&folder);
    editor.set("show.yaml", SHOW);
    (folder, editor)
}

#[test]
fn each_written_step_has_its_times() {
    let (_folder, mut editor) = opened();
    let wanted = [
        "3: 0s → 2s",
        "4: 2s → 6s",
        "5: 2s → 3.5s",
        "7: 3s → 6s",
        "9: 6s → 9s",
        "9: 6s → 7s",
        "9: 7s → 7.5s",
        "10: 9s → 13s, first of 2",
        "11: 17s → 1:17",
    ];
    assert_eq!(editor.hints("show.yaml"), wanted);
    editor.set("quiz.yaml", "play:\n  - expect: 4s\n    show: [{slide: Which?}]\n    choose: [{key: a}]");
    assert_eq!(editor.hints("quiz.yaml"), ["3: 0s → 4s", "4: 0s → 4s"]);
    editor.set("talk.md", "---\ntitle: A\n---\n\n# One\n\n<!-- mpn: {for: 2s} -->\n\n---\n\n# Two\n\n<!-- mpn: {narration: beep.wav} -->\n");
    assert_eq!(editor.hints("talk.md"), ["5: 0s → 2s", "11: 2s → 3.5s"]);
}

#[test]
fn the_hints_of_the_shipped_scenarios_are_the_times_of_timeline() {
    let folder = Folder::new();
    let mut editor = Editor::start(&folder);
    editor.root = project("scenarios");
    for name in ["farm-tools.yaml", "farm-tools-net.yaml", "relations.yaml", "tour.yaml"] {
        editor.set(name, &editor.text_of(name));
        let (hints, chart) =
            (editor.hints(name), folder.mpn(&["timeline", editor.root.join(name).to_str().unwrap()]).ok());
        let is_a_time =
            |word: &&str| word.starts_with(|first: char| first.is_ascii_digit()) && word.ends_with('s');
        // A narration is a part of its picture's step.
        let text = editor.text_of(name);
        let is_a_step = |row: &&str| {
            !row.split_whitespace().any(|word| text.contains(&format!("narration: ../media/{word}")))
        };
        let rows = chart
            .stdout
            .lines()
            .filter(is_a_step)
            .map(|row| Vec::from_iter(row.split_whitespace().rev().filter(is_a_time).take(2)));
        let times = Vec::from_iter(rows.skip(1).filter(|times| times.len() == 2));
        let is_hinted = |times: &&Vec<&str>| {
            hints.iter().any(|hint| hint.contains(&format!(" {} → {}", times[1], times[0])))
        };
        assert!(
            times.len() > 3 && times.iter().filter(is_hinted).count() == times.len(),
            "{hints:#?}\n{}",
            chart.stdout
        );
    }
}

#[test]
fn a_hover_gives_a_key_s_description_a_file_s_facts_and_a_step_s_times() {
    let (_folder, mut editor) = opened();
    for (words, wanted) in [
        (
            "del|ay",
            "`delay`: Start this long after the step is reached.\n\nPlays from 3s to 6s, which is 3s.",
        ),
        ("be|ep.wav", "1.5s long, 24.04 kB\n\nPlays from 2s to 3.5s, which is 1.5s."),
        ("after: in|tro", "Plays from 0s to 2s, which is 2s."),
        ("ti|tle", "`title`: The name of the show, and of its window."),
    ] {
        assert_eq!(editor.ask_at("hover", "show.yaml", words)["contents"]["value"], wanted);
    }
    assert!(editor.ask_at("hover", "show.yaml", "fi|eld").to_string().contains("1280 × 720 pixels"));
    assert_eq!(editor.ask_at("hover", "show.yaml", "Ti|mes"), json!(null));
}

#[test]
fn the_scenes_are_symbols_and_each_has_a_lens_that_previews_it() {
    let (_folder, mut editor) = opened();
    let symbols = |editor: &mut Editor| {
        let (symbols, text) =
            (editor.ask_at("documentSymbol", "show.yaml", "|"), editor.text_of("show.yaml"));
        let told = |it: &Value| {
            format!(
                "{} in {} lines",
                it["name"].as_str().unwrap(),
                text[bytes(&text, &it["range"])].lines().count()
            )
        };
        Vec::from_iter(list(&symbols).iter().map(told))
    };
    let scenes = symbols(&mut editor);
    assert_eq!(scenes[..2], ["Hello in 1 lines", "Late in 4 lines"]);
    assert_eq!(scenes.last().unwrap(), "End in 1 lines");
    let lenses = editor.ask_at("codeLens", "show.yaml", "|");
    assert_eq!(list(&lenses).len(), scenes.len());
    let arguments = json!([editor.uri("show.yaml"), {"line": 3, "character": 4}]);
    assert_eq!(
        lenses[1]["command"],
        json!({"title": "Preview", "command": "mpn.preview", "arguments": arguments})
    );
    editor.set("show.yaml", &SHOW.replace("1min", "soon"));
    assert_eq!(symbols(&mut editor)[..2], ["intro in 1 lines", "Late in 4 lines"]);
}
