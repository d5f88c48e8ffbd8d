//! What the server says of the text as it is typed, and after a save.

use serde_json::json;

use super::{Editor, list, with_media};
use crate::support::{Folder, project};

#[test]
fn the_unsaved_text_has_the_codes_and_the_lines_that_check_gives() {
    let folder = Folder::copy_of(&project("tests/cases/faults"));
    let mut editor = Editor::start(&folder);
    let mut compared = 0;
    for entry in folder.path("").read_dir().unwrap().flatten() {
        let name = entry.file_name().into_string().unwrap();
        let Some(text) = std::fs::read_to_string(entry.path()).ok().filter(|_| name.ends_with(".yaml"))
        else {
            continue;
        };
        let report = folder.mpn(&["check", "--json", &name]).json();
        let own = list(&report["diagnostics"]).iter().filter(|found| found["file"] == name);
        let wanted =
            Vec::from_iter(own.map(|found| json!([found["code"], found["line"], found["severity"]])));
        // Whatever is typed into a scenario, it stays one.
        editor.set(&name, "play: [{wait: 1}]");
        editor.expect(&name, &[]);
        editor.set(&name, &text);
        editor.save(&name);
        let uri = editor.uri(&name);
        editor.wait_for(|message| {
            let told = list(&message["params"]["diagnostics"]).iter().map(|found| {
                let severity = if found["severity"] == 1 { "error" } else { "warning" };
                json!([found["code"], found["range"]["start"]["line"].as_u64().unwrap() + 1, severity])
            });
            let told = Vec::from_iter(told);
            message["params"]["uri"] == uri
                && message["params"]["version"] == 2
                && wanted.iter().all(|it| told.contains(it))
                && told.len() == list(&report["diagnostics"]).len()
        });
        editor.close(&name);
        compared += wanted.len();
    }
    assert!(compared > 40, "{compared}");
}

#[test]
fn a_fault_in_an_include_or_a_table_is_shown_there_and_where_it_is_named() {
    let folder = with_media();
    folder.write("parts/pièce 一.yaml", "play:\n  - {text: Hi, for: soon}\n");
    folder.write("list.csv", "name;length\r\n\"Two\r\nlines\";2s\r\n😀 later;later\r\n");
    let mut editor = Editor::start(&folder);
    let rows = "{rows: list.csv, as: {text: '${row.name}', for: '${row.length}'}}";
    editor.set("show.yaml", &format!("play:\n  - include: parts/pièce 一.yaml\n  - {rows}\n"));
    let own = editor.expect("show.yaml", &["bad-value list.csv", "bad-value parts/pièce 一.yaml"]);
    assert!(
        own[1]["message"].as_str().unwrap().starts_with("pièce 一.yaml, line 2: expected a duration"),
        "{own:?}"
    );
    editor.expect("parts/pièce 一.yaml", &["bad-value soon"]);
    let in_the_table = editor.expect("list.csv", &["bad-value later"]);
    assert_eq!(in_the_table[0]["range"]["start"], json!({"line": 3, "character": 9}));

    editor.set("parts/pièce 一.yaml", "play:\n  - {text: Hi, for: 1s}\n");
    editor.expect("show.yaml", &["bad-value list.csv"]);
    folder.write("list.csv", "name;length\nOne;2s\n");
    editor.expect("show.yaml", &[]);
    editor.expect("list.csv", &[]);
    editor.close("parts/pièce 一.yaml");
    editor.expect("parts/pièce 一.yaml", &["bad-value soon"]);
    editor.close("show.yaml");
    editor.expect("parts/pièce 一.yaml", &[]);
}

#[test]
fn an_included_file_is_checked_with_the_settings_round_it_while_that_one_is_open() {
    let (folder, part) = (Folder::new(), "play:\n  - {text: {en: Hi, fr: Salut}, for: 1s}\n");
    folder.write("part.yaml", part);
    let mut editor = Editor::start(&folder);
    editor.set("part.yaml", part);
    editor.expect("part.yaml", &["bad-value {"]);
    editor.set("show.yaml", "settings: {lang: [en, fr]}\nplay: [{include: part.yaml}]\n");
    editor.expect("part.yaml", &[]);
}

#[test]
fn a_missing_file_is_seen_when_it_comes() {
    let folder = Folder::new();
    let mut editor = Editor::start(&folder);
    editor.set("show.yaml", "play: [{image: new/a.png, for: 1s}]");
    editor.expect("show.yaml", &["missing-file new/a.png"]);
    folder.image("new/a.png", [64, 36], [200, 0, 0]);
    editor.expect("show.yaml", &[]);
    editor.set("part.yaml", "play: [{wait: 1s}]");
    editor.set("show.yaml", "play: [{include: part.yaml}]");
    editor.expect("show.yaml", &["missing-file part.yaml"]);
    editor.save("part.yaml");
    editor.expect("show.yaml", &[]);
}

#[test]
fn a_saved_scenario_is_proved_again_when_a_file_of_it_changes() {
    let folder = Folder::new();
    folder.write("part.yaml", "play: [{wait: 9s}]");
    let mut editor = Editor::start(&folder);
    editor.set("show.yaml", "play: [{include: part.yaml}]\nrequire: [{ends_within: 5s}]");
    editor.expect("show.yaml", &["requirement ends_within: 5s"]);
    folder.write("part.yaml", "play: [{wait: 4s}]");
    editor.expect("show.yaml", &[]);
}

#[test]
fn requirements_follow_a_save_and_their_faults_move_with_the_text() {
    let folder = Folder::new();
    let mut editor = Editor::start(&folder);
    let show =
        |length: &str| format!("play:\n  - {{text: Hi, for: {length}}}\nrequire:\n  - ends_within: 5s\n");
    editor.set("show.yaml", &show("4s"));
    editor.hints_become("show.yaml", &["2: 0s → 4s", "4: proved"]);
    editor.set("show.yaml", &show("6s"));
    editor.hints_become("show.yaml", &["2: 0s → 6s"]);
    editor.expect("show.yaml", &[]);
    editor.save("show.yaml");
    editor.expect("show.yaml", &["requirement ends_within: 5s"]);
    editor.set("show.yaml", &format!("title: é\n{}", show("6s")));
    editor.expect("show.yaml", &["requirement ends_within: 5s"]);
    editor.hints_become("show.yaml", &["3: 0s → 6s"]);
    editor.set("show.yaml", &show("3s"));
    editor.save("show.yaml");
    editor.expect("show.yaml", &[]);
}

#[cfg(unix)]
#[test]
fn new_words_are_spoken_only_after_a_save() {
    let folder = Folder::new();
    let mut editor =
        Editor::run(&folder, folder.mpn_command(&["lsp"]).env("XDG_CACHE_HOME", folder.path("cache")));
    editor.set("show.yaml", "play: [{wait: 1}]\nrequire: [{ends_within: 1min}]");
    editor.hints_become("show.yaml", &["1: 0s → 1s", "2: proved"]);
    editor.set("show.yaml", "play:\n  - {text: Hi, say: Twenty letters here.}\n");
    editor.hints_become("show.yaml", &["2: ≈ 0s → "]);
    assert!(!folder.path("cache/mpn/speech").exists());
    editor.save("show.yaml");
    editor.hints_become("show.yaml", &["2: 0s → "]);
    editor.set("show.yaml", "voice: nobody\nplay:\n  - {text: Hi, say: Twenty letters here.}\n");
    editor.expect("show.yaml", &[]);
    editor.save("show.yaml");
    editor.expect("show.yaml", &["bad-media nobody"]);
}

#[test]
fn a_deck_is_checked_and_other_files_are_left_alone() {
    let folder = Folder::new();
    let mut editor = Editor::start(&folder);
    let others = [
        ("compose.yaml", "services:\n  web:\n    image: nginx\n"),
        ("ci.yml", "name: CI\non:\n  schedule:\n    - cron: '0 0 * * *'\njobs: [\n"),
        ("mongod.yaml", "storage: {path: data}\nnet:\n  port: 27017\n"),
        ("tasks.yaml", "- name: all\n  play: yes\n"),
        ("values.yaml", "schedule: '0 1 * * *'\ncontainers:\n  - image: busybox\n"),
        ("part.yaml", "mpn: GRM155\nprice: 2\n"),
        ("spec.md", &format!("# Spec\n\n---\n\n![](none.png)\n{}", "Long text.\n".repeat(80))),
        ("README.md", "# Read me\n\n![](none.png)\n\n---\n\nMore\n"),
        ("post.md", "---\nlayout: post\n---\n# News\n\n![](none.png)\n\n## More\n"),
    ];
    for (name, text) in others {
        editor.set(name, text);
        assert_eq!(editor.ask("textDocument/codeAction", editor.about(name, 0)), json!(null), "{name}");
        assert_eq!(
            editor.ask("textDocument/completion", editor.about(name, text.len())),
            json!([]),
            "{name}"
        );
    }
    assert_eq!(editor.unread, [] as [serde_json::Value; 0]);
    editor.set("talk.md", "# One\n\n<!-- mpn: {fro: 5s} -->\n\n---\n\n![](none.png)\n");
    editor.expect("talk.md", &["unknown-key fro", "partly-drawn none.png"]);
    editor.set("typo.yaml", "titel: A\nplay:\n  - {for: 1s, text: A}\n");
    editor.expect("typo.yaml", &["unknown-key titel"]);
    editor.set("slip.yaml", "title: A\npaly:\n  - wait: 1s\n");
    editor.expect("slip.yaml", &["unknown-key paly"]);
}

#[test]
fn half_a_key_is_marked_on_its_own_line() {
    let folder = Folder::new();
    let mut editor = Editor::start(&folder);
    for below in ["", "\n  - {text: The end, for: 3s}\n", "\n\n    # Why\n    for: 1s\n"] {
        editor.set("show.yaml", &format!("play:\n  - text: Hi\n    fa{below}"));
        editor.expect("show.yaml", &["syntax fa"]);
    }
}
