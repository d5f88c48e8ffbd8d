//! Definitions, references and renames.

use serde_json::{Value, json};

use super::{Editor, list, with_media};
use crate::support::Folder;

const SHOW: &str = "\
settings:
  lang: [en, fr]
x-quick: &quick {after: intro}
play:
  - {id: intro, image: field.svg, for: 1s, caption: 'intro in ${lang}s'} # intro
  - <<: *quick
    sync: \"voice\"
    together:
      - {id: voice, audio: plough.wav}
      - slide: '![](field.svg) lang ${lang}'
  - {id: part, include: parts/part.yaml}
  - deck: deck.md
  - default: out
    timeout: 1s
    choose:
      - {id: one, label: In, exit: {key: n, to: two}, again: true, play: [{wait: 1s}]}
      - {id: two, key: b, again: true, set: {lang: fr}, play: [{wait: 1s}]}
      - {id: out, key: c}
require:
  - apart: [intro, part/intro, slide]
";
const PART: &str =
    "play:\n  - {id: intro, image: ../field.svg, for: 1s}\n  - {text: '${lang}', after: intro, for: 1s}\n";
const DECK: &str = "# In ${lang}\n\n<!-- mpn: {id: slide, for: 1s} -->\n\n![](field.svg)\n";

fn opened() -> (Folder, Editor) {
    let folder = with_media();
    folder.write("parts/part.yaml", PART);
    folder.write("deck.md", DECK);
    let mut editor = Editor::start(&folder);
    editor.set("show.yaml", SHOW);
    editor.expect("show.yaml", &[]);
    (folder, editor)
}

/// Each location as its file and its line.
fn places(editor: &Editor, locations: &Value) -> Vec<String> {
    let line = |location: &Value| location["range"]["start"]["line"].as_u64().unwrap() + 1;
    list(locations).iter().map(|it| format!("{}:{}", editor.name_of(&it["uri"]), line(it))).collect()
}

fn rename(editor: &mut Editor, name: &str, words: &str, new_name: &str) -> Value {
    let mut asked = editor.at(name, words);
    asked["newName"] = json!(new_name);
    let id = editor.request("textDocument/rename", asked);
    editor.response(id)
}

#[test]
fn definitions_and_references_reach_into_includes_and_decks() {
    let (_folder, mut editor) = opened();
    for (words, definition, references) in [
        ("after: in|tro", "show.yaml:5", "show.yaml:3 show.yaml:5 show.yaml:20"),
        ("part/|intro", "parts/part.yaml:2", "show.yaml:20 parts/part.yaml:2 parts/part.yaml:3"),
        ("pa|rt/intro", "show.yaml:11", "show.yaml:11 show.yaml:20"),
        ("slide|]", "deck.md:3", "show.yaml:20 deck.md:3"),
        ("to: t|wo", "show.yaml:17", "show.yaml:16 show.yaml:17"),
        ("default: |out", "show.yaml:18", "show.yaml:13 show.yaml:18"),
        (
            "{la|ng: fr",
            "show.yaml:2",
            "show.yaml:2 show.yaml:5 show.yaml:10 show.yaml:17 parts/part.yaml:3 deck.md:1",
        ),
        ("](fi|eld", "field.svg:1", "show.yaml:5 show.yaml:10 parts/part.yaml:2 deck.md:5"),
        ("parts/|part", "parts/part.yaml:1", "show.yaml:11"),
        ("# in|tro", "", ""),
    ] {
        let [defined, named] =
            ["definition", "references"].map(|method| editor.ask_at(method, "show.yaml", words));
        assert_eq!(
            [defined, named].map(|found| places(&editor, &found).join(" ")),
            [definition, references],
            "{words}"
        );
    }
}

#[test]
fn a_rename_changes_each_mention_and_nothing_else() {
    let (folder, mut editor) = opened();
    let show = editor.text_of("show.yaml");
    let mut assert_renamed = |words: &str, new_name: &str, wanted: &[(&str, String)]| {
        let edit = rename(&mut editor, "show.yaml", words, new_name)["result"].take();
        let wanted = Vec::from_iter(wanted.iter().map(|(name, text)| (name.to_string(), text.clone())));
        assert_eq!(editor.after(&edit), wanted, "{words}");
    };
    let ids = show
        .replace("after: intro", "after: début")
        .replace("id: intro", "id: début")
        .replace("[intro", "[début");
    assert_renamed("id: |intro", "début", &[("show.yaml", ids)]);
    assert_renamed("id: voice|", "v", &[("show.yaml", show.replace("voice", "v"))]);
    let inner = [
        ("show.yaml", show.replace("part/intro", "part/x")),
        ("parts/part.yaml", PART.replace("intro", "x")),
    ];
    assert_renamed("part/in|tro", "x", &inner);
    let setting = |text: &str| text.replace("${lang}", "${l}").replace("lang:", "l:");
    let settings =
        [("show.yaml", setting(&show)), ("parts/part.yaml", setting(PART)), ("deck.md", setting(DECK))];
    assert_renamed("${l|ang}", "l", &settings);
    let moved = |text: &str| {
        text.replace("(field.svg", "(parts/my%20field.svg").replace(": field", ": parts/my field")
    };
    let files = [
        ("field.svg", "moved to parts/my field.svg".to_owned()),
        ("show.yaml", moved(&show)),
        ("parts/part.yaml", PART.replace("../field", "my field")),
        ("deck.md", moved(DECK)),
    ];
    assert_renamed("image: |field", "parts/my field.svg", &files);
    assert!(folder.path("field.svg").exists());

    let net = "net:\n  places: {s: start, a: {wait: 1}, e: end}\n  transitions: {t: {in: s, out: [a]}, a: {in: [a], out: e, sync: a}}";
    editor.set("net.yaml", net);
    let edit = rename(&mut editor, "net.yaml", "out: [|a", "b")["result"].take();
    assert_eq!(
        editor.after(&edit)[0].1,
        net.replace("a: {wait", "b: {wait").replace("[a]", "[b]").replace("sync: a", "sync: b")
    );
}

#[test]
fn a_rename_that_would_break_the_show_says_why() {
    let (folder, mut editor) = opened();
    folder.write("list.csv", "id,file\nrow1,sickle.svg\n");
    let rows = "play:\n  - {rows: list.csv, as: {id: '${row.id}', image: '${row.file}', for: 1s}}\n  - {id: last, image: sickle.svg, for: 1s, after: row1}";
    editor.set("rows.yaml", rows);
    folder.write("waits.csv", "before\nfirst\n");
    folder.image("photos/a.png", [4, 4], [0; 3]);
    let shared = "play:\n  - {id: &n name, text: *n, for: 1s}\n  - {id: first, text: '${HOME}', for: 1s}\n  - {rows: waits.csv, as: {wait: 1s, after: '${row.before}'}}\n  - {image: photos/a.png, for: 1s}\n  - folder: photos\nsettings: {lang: [en, fr]}";
    editor.set("shared.yaml", shared);
    editor.set("broken.yaml", "play:\n  - {id: a, wait: 1s}\n  - {text: 'open\n  - {after: a}");
    for (name, words, new_name, reason) in [
        ("show.yaml", "id: |intro", "voice", "is taken"),
        ("show.yaml", "id: |intro", "First", "has a meaning"),
        ("show.yaml", "id: |intro", "a, b", "cannot be a name"),
        ("show.yaml", "id: |intro", "", "cannot be a name"),
        ("show.yaml", "|lang: [", "score", "has a meaning"),
        ("show.yaml", "image: |field", "plough.svg", "is there already"),
        ("show.yaml", "image: |field", "nowhere/field.svg", "does not exist"),
        ("show.yaml", "image: |field", "meadow", "keep the ending"),
        ("show.yaml", "parts/|part", "part.yaml", "must stay in its folder"),
        ("show.yaml", "time|out", "x", "no id, setting, signal or file"),
        ("rows.yaml", "after: |row1", "x", "not written out"),
        ("rows.yaml", "id: |last", "row1", "used twice"),
        ("rows.yaml", "image: |sickle", "x.svg", "a table builds"),
        ("show.yaml", "id: |out", "b", "is taken"),
        ("shared.yaml", "&n na|me", "x", "an alias"),
        ("shared.yaml", "id: |first", "x", "no step has the id `first`"),
        ("shared.yaml", "{|lang", "HOME", "is taken"),
        ("shared.yaml", "photos/|a", "a.png", "must stay in its folder"),
        ("broken.yaml", "id: |a", "b", "syntax error"),
    ] {
        let response = rename(&mut editor, name, words, new_name);
        assert!(
            response["error"]["message"].as_str().is_some_and(|it| it.contains(reason)),
            "{words}: {response}"
        );
    }
}

#[test]
fn an_editor_in_a_terminal_is_not_led_into_a_sound() {
    let folder = with_media();
    let mut editor = Editor::silent(&folder, &mut folder.mpn_command(&["lsp"]));
    editor.ask("initialize", json!({"capabilities": {}, "clientInfo": {"name": "Neovim"}}));
    editor.set("show.yaml", "play: [{audio: plough.wav, subtitles: plough.srt}]");
    let found = ["|plough.wav", "|plough.srt"].map(|words| editor.ask_at("definition", "show.yaml", words));
    assert_eq!(found.map(|found| places(&editor, &found).join(" ")), ["", "plough.srt:1"]);
}

#[test]
fn a_signal_is_found_explained_and_renamed_wherever_it_stands() {
    let show = "signals: [door, bell]
require: [{whenever: {press: door}, then: room, within: 1s}]
play:
  - {id: room, text: door, until: door}
  - {choose: [{key: door}, {key: bell}], timeout: 1s, default: door}
";
    let folder = Folder::new();
    let mut editor = Editor::start(&folder);
    editor.set("show.yaml", show);
    let defined = editor.ask_at("definition", "show.yaml", "until: do|or");
    assert_eq!(places(&editor, &defined), ["show.yaml:1"]);
    let hover = editor.ask_at("hover", "show.yaml", "[do|or").to_string();
    assert!(hover.contains("is used in 4 places") && hover.contains("/mpn/signal/door"), "{hover}");
    let edit = rename(&mut editor, "show.yaml", "key: do|or", "gate")["result"].take();
    let renamed = show.replace("door", "gate").replace("text: gate", "text: door");
    assert_eq!(editor.after(&edit), [("show.yaml".to_owned(), renamed)]);
    for (name, reason) in [("left", "names no key"), ("bell", "is taken")] {
        assert!(rename(&mut editor, "show.yaml", "[do|or", name).to_string().contains(reason), "{name}");
    }
}
