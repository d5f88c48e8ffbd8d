//! What is proposed at a cursor, which `|` stands for.

use serde_json::Value;

use super::{Editor, edited, list, with_media};

fn propose(editor: &mut Editor, name: &str, typed: &str) -> Vec<Value> {
    let (before, after) = typed.rsplit_once('|').unwrap();
    editor.set(name, &format!("{before}{after}"));
    list(&editor.ask("textDocument/completion", editor.about(name, before.len()))).to_vec()
}

/// Each case has labels that must be proposed, and those with a `!` that must not. With none, nothing is proposed.
fn assert_labels(editor: &mut Editor, name: &str, cases: &[(&str, &str)]) {
    for (typed, wanted) in cases {
        let proposals = propose(editor, name, typed);
        let labels = Vec::from_iter(proposals.iter().map(|item| item["label"].as_str().unwrap()));
        assert_eq!(labels.is_empty(), wanted.is_empty(), "{typed}\n{labels:?}");
        for label in wanted.split_whitespace() {
            let is_there = labels.contains(&label.trim_start_matches('!'));
            assert_eq!(is_there, !label.starts_with('!'), "{label} at\n{typed}\n{labels:?}");
        }
    }
}

#[test]
fn keys_fit_their_step_also_where_the_yaml_is_not_whole() {
    let folder = with_media();
    let on_a_picture = "for fit caption !image !video !volume !sync !title";
    let cases = [
        ("|", "play title !for !moved"),
        ("title: A\npl|", "play !title"),
        ("play:\n  - |", "image together rows"),
        ("play:\n  - ima|\n    for: 2s\n", "image !for"),
        ("play:\n  - image: field.svg\n    |", on_a_picture),
        ("play:\n  - image: field.svg\n    f|\n  - wait: 1s\n", on_a_picture),
        ("play:\n- image: field.svg\n  f|\n- wait: 1s\n", on_a_picture),
        ("play:\r\n  - image: field.svg\r\n    f|\r\n", on_a_picture),
        ("play:\n  - {image: field.svg, f|}\n", on_a_picture),
        ("play:\n  - {image: field.svg, |\n  - wait: 1s\n", on_a_picture),
        ("play:\n  - {image: field.svg,\n     f|\n  - wait: 1s\n", on_a_picture),
        ("play: [{image: 'é😀, {.svg', |", on_a_picture),
        ("play:\n  - {text: 'open, for: [\n  - wait: 1s\n  - image: field.svg\n    f|\n  - {", on_a_picture),
        ("play:\n  - image: a.svg\n    narration: a.wav\n    |", "volume subtitles !narration"),
        ("play:\n  - {audio: a.wav, |}", "volume duck !fit !at"),
        ("play:\n  - text: A\n    style:\n      |\n", "bold size !for"),
        ("play:\n  - choose:\n      - {label: A, |}", "again score play !for"),
        ("play:\n  - choose:\n      - label: A\n        exit: [{|", "to label !again"),
        ("each: {|}\nplay: []", "for fit !image !id"),
        ("schedule:\n  - {|}", "days play"),
        ("play: []\nrequire:\n  - {step: a, |}", "lasts !apart !within"),
        ("net:\n  places:\n    p: {audio: a.wav, |}", "volume !fit"),
        ("screens:\n  left: {|}", "at size !fit"),
        ("net:\n  transitions:\n    t: {|}", "in out"),
        ("play:\n  - {rows: a.csv, as: {audio: a.wav, |}}", "volume !sheet"),
        ("play:\n  - {rows: a.csv, |}", "as where !for"),
        ("x-look: &look {|}\nplay:\n  - {text: A, style: *look}", "bold !for"),
        ("play:\n  - wait: 1s # a |", ""),
        ("play:\n  - text: Hello |", ""),
        ("play:\n  - image:|", ""),
        ("play:\n  - image: a.svg\n    fit:co|", ""),
        ("play:\n  - image: a.svg\n    fit: contain |", ""),
        ("play:\n  - slide: |\n      # A\n      - |\n", ""),
    ];
    assert_labels(&mut Editor::start(&folder), "show.yaml", &cases);
}

#[test]
fn values_ids_settings_columns_and_paths_fit_their_key() {
    let folder = with_media();
    folder.write("list.csv", "Objects;;\ntitle_en;title_fr;Year made\nA;B;1900\n");
    folder.write("part.yaml", "play: [{id: inner, wait: 1s}]");
    folder.image("photos/barn.png", [4, 4], [0; 3]);
    let mut editor = Editor::start(&folder);
    let head = "settings: {lang: [en, fr], sound: {values: {loud: L, quiet: Q}}}\nplay:\n  - {id: intro, wait: 1s}\n  - {id: part, include: part.yaml}\n";
    editor.set("show.yaml", head);
    editor.expect("show.yaml", &[]);
    let cases = [
        ("require:\n  - {step: |}", "intro part part/inner"),
        ("  - {image: a.svg, fit: |}", "cover blur !next"),
        ("  - image: a.svg\n    until: n|", "next"),
        ("  - {text: A, until: |}\nsignals: [door]", "next door"),
        ("  - {wait: 1, exit: {key: |}}\nsignals: [door]", "door !intro"),
        ("  - {wait: 1, send: {|}}", "start end"),
        ("  - {text: A, async: |", "true false"),
        ("  - {id: own, wait: 1s, after: [|]}\n  - {id: later, wait: 1s}", "intro later !own !inner"),
        ("  - sync: |\n    together: [{id: a, wait: 1}, {id: b, wait: 2}]", "all first a b !intro"),
        ("  - choose:\n    - {id: one, key: a, again: true, exit: {key: b, to: |}}", "next one !intro"),
        ("  - text: Hello ${|", "lang sound score !row.title"),
        ("  - {text: \"${l|", "lang"),
        ("  - text: {|}", "en fr loud"),
        ("  - {wait: 1, exit: {key: a, set: {|}}}", "lang sound"),
        ("  - {wait: 1, exit: {key: a, set: {sound: |}}}", "loud quiet !en"),
        ("  - rows: list.csv\n    as:\n      text: ${row.|", "title title_fr !Objects !lang"),
        ("  - {rows: list.csv, where: {|}}", "title_en"),
        ("  - image: |", "field.svg photos/ !plough.wav !list.csv"),
        ("  - audio: p|", "plough.wav !plough.svg !sickle.wav"),
        ("  - {image: 'photos/|", "barn.png !field.svg"),
        ("  - slide: |\n      ![](photos/b|", "barn.png"),
        ("  - rows: |", "list.csv !field.svg"),
    ];
    for (typed, wanted) in cases {
        assert_labels(&mut editor, "show.yaml", &[(&format!("{head}{typed}"), wanted)]);
    }
    let net = "net:\n  places: {begin: start, a: {wait: 1}}\n  transitions: {t: {in: [|]}}";
    assert_labels(&mut editor, "net.yaml", &[(net, "begin a !t")]);
    let in_a_deck = [
        ("# A\n\n<!-- mpn: {|} -->\n", "for reveal !slide !image !voice"),
        ("# A\n\n<!-- mpn: {reveal: |\n\n---\n\n<!-- pause -->", "next auto"),
        ("# A\n\n---\n\n![](|", "field.svg"),
        ("# A\n\n---\n\n<!-- p|", "pause mpn"),
        ("# A\n\n---\n\nWords |", ""),
    ];
    assert_labels(&mut editor, "talk.md", &in_a_deck);
}

#[test]
fn a_proposal_takes_the_place_of_what_is_typed() {
    let folder = with_media();
    folder.image("my photos/a, b #1.png", [4, 4], [0; 3]);
    folder.write("list.csv", "Year made\n1900\n");
    let mut editor = Editor::start(&folder);
    for (typed, label, wanted) in [
        ("- {text: 😀, fa|}", "fade_in", "- {text: 😀, fade_in: }"),
        ("- {text: A, fa|de: 1s}", "fade_in", "- {text: A, fade_in: 1s}"),
        ("  im|", "image", "  - image: "),
        ("- {image: fi|e.png, for: 1s}", "field.svg", "- {image: field.svg, for: 1s}"),
        ("- {image: my photos/a|}", "a, b #1.png", "- {image: 'my photos/a, b #1.png'}"),
        ("- {image: \"my photos/|\"}", "a, b #1.png", "- {image: \"my photos/a, b #1.png\"}"),
        ("- slide: '![](my|)'", "my photos/", "- slide: '![](my%20photos/)'"),
        (
            "- {rows: list.csv, as: {text: '${row.Y|'}}",
            "Year made",
            "- {rows: list.csv, as: {text: '${row.Year made}'}}",
        ),
        ("- image: m|y/a.png", "my photos/", "- image: my photos/a.png"),
        ("- text: ${sc|}", "score", "- text: ${score}"),
    ] {
        let proposals = propose(&mut editor, "show.yaml", &format!("play:\n{typed}"));
        let chosen = proposals
            .iter()
            .find(|item| item["label"] == label)
            .unwrap_or_else(|| panic!("{typed}: {proposals:?}"));
        assert_eq!(
            edited(&editor.text_of("show.yaml"), &[chosen["textEdit"].clone()]),
            format!("play:\n{wanted}")
        );
    }
}

#[test]
fn a_file_is_matched_in_the_letter_case_that_is_typed() {
    let folder = with_media();
    folder.image("Été, 1.png", [4, 4], [0; 3]);
    let proposals = propose(&mut Editor::start(&folder), "show.yaml", "play: [{image: ét|}]");
    assert_eq!(
        [&proposals[0]["filterText"], &proposals[0]["textEdit"]["newText"]],
        ["été, 1.png'", "'Été, 1.png'"]
    );
}
