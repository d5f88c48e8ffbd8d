//! What the specification asks of any server, and texts that might end one.

use serde_json::{Value, json};

use super::{Editor, byte, list, position};
use crate::fuzzing::rounds;
use crate::support::{Folder, project};

#[test]
fn a_session_begins_and_ends_as_the_specification_says() {
    let folder = Folder::new();
    for shuts_down in [true, false] {
        let mut editor = Editor::silent(&folder, &mut folder.mpn_command(&["lsp", "--stdio"]));
        let error_of = |editor: &mut Editor, method: &str, params: Value| {
            let id = editor.request(method, params);
            editor.response(id)["error"]["code"].clone()
        };
        assert_eq!(error_of(&mut editor, "textDocument/hover", json!({})), -32002);
        let mut editor = editor.greet(json!({}));
        assert_eq!(error_of(&mut editor, "textDocument/colour", json!({})), -32601);
        assert_eq!(error_of(&mut editor, "textDocument/hover", json!({"position": 3})), -32602);
        assert_eq!(error_of(&mut editor, "workspace/executeCommand", json!({"command": "other"})), -32602);
        if shuts_down {
            assert_eq!(editor.ask("shutdown", json!(null)), json!(null));
            assert_eq!(error_of(&mut editor, "textDocument/hover", json!({})), -32600);
        }
        editor.notify("exit", json!(null));
        assert_eq!(editor.server.wait().unwrap().code(), Some(if shuts_down { 0 } else { 1 }));
    }
}

#[test]
fn positions_count_in_the_encoding_that_is_agreed() {
    let folder = Folder::new();
    for (offered, agreed, mark, column) in [
        (json!(["utf-8", "utf-16"]), "utf-8", 3, 22),
        (json!(["ebcdic", "utf-32"]), "utf-32", 1, 18),
        (json!(null), "utf-16", 1, 19),
    ] {
        let abilities = json!({"general": {"positionEncodings": offered}});
        let mut editor = Editor::silent(&folder, &mut folder.mpn_command(&["lsp"])).greet(abilities);
        assert_eq!(editor.greeting["capabilities"]["positionEncoding"], agreed);
        let uri = editor.uri("show.yaml");
        let range = |line: u64, start: u64, end: u64| json!({"start": {"line": line, "character": start}, "end": {"line": line, "character": end}});
        editor.set("show.yaml", "\u{feff}play: [{text: é😀, fro: 1s},\r\n{wait: x}]");
        let marked = |editor: &mut Editor, version: i64| {
            let message = editor.wait_for(|message| message["params"]["version"] == version);
            Vec::from_iter(list(&message["params"]["diagnostics"]).iter().map(|found| found["range"].clone()))
        };
        let slip = range(0, mark + column, mark + column + 3);
        assert_eq!(marked(&mut editor, 1), [slip.clone(), range(1, 7, 8)]);
        let changes =
            json!([{"range": slip, "text": "\r\n for"}, {"range": range(2, 7, 99), "text": "1, é: 2}]"}]);
        editor.notify(
            "textDocument/didChange",
            json!({"textDocument": {"uri": uri, "version": 7}, "contentChanges": changes}),
        );
        assert_eq!(marked(&mut editor, 7), [range(2, 10, if agreed == "utf-8" { 12 } else { 11 })]);
    }
}

/// A program for speech that never ends holds up the full check, as a slow proof would.
#[cfg(unix)]
#[test]
fn a_full_check_that_hangs_delays_no_keystroke() {
    use std::os::unix::fs::PermissionsExt;
    let folder = Folder::new();
    folder.write("bin/espeak-ng", "#!/bin/sh\n: > started\nwhile [ -e started ]; do /bin/sleep 0.1; done\n");
    std::fs::set_permissions(folder.path("bin/espeak-ng"), PermissionsExt::from_mode(0o755)).unwrap();
    let mut server = folder.mpn_command(&["lsp"]);
    let mut editor = Editor::run(
        &folder,
        server.env("PATH", folder.path("bin")).env("XDG_CACHE_HOME", folder.path("cache")),
    );
    editor.set("show.yaml", "play: [{text: A, say: Hello}]");
    editor.expect("show.yaml", &[]);
    while !folder.path("started").exists() {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    editor.set("show.yaml", "play: [{text: A, say: Hello, fro: 1s}]");
    editor.expect("show.yaml", &["unknown-key fro"]);
}

#[test]
fn a_huge_text_delays_no_other_and_requests_about_it_can_be_cancelled_or_outdated() {
    let folder = Folder::new();
    let mut editor = Editor::start(&folder);
    let huge = format!("play:\n{}", "  - {wait: 1s}\n".repeat(150_000));
    editor.set("huge.yaml", &huge);
    let asked = editor.about("huge.yaml", 12);
    let [cancelled, outdated] = [(); 2].map(|()| editor.request("textDocument/hover", asked.clone()));
    editor.notify("$/cancelRequest", json!({"id": cancelled}));
    let range = json!({"start": position(&huge, 0), "end": position(&huge, 0)});
    let document = json!({"uri": editor.uri("huge.yaml"), "version": 2});
    editor.notify(
        "textDocument/didChange",
        json!({"textDocument": document, "contentChanges": [{"range": range, "text": "\n"}]}),
    );
    editor.set("small.yaml", "play: [{wait: x}]");
    assert_eq!(editor.response(cancelled)["error"]["code"], -32800);
    assert_eq!(editor.response(outdated)["error"]["code"], -32801);
    editor.expect("small.yaml", &["bad-value x"]);
    assert_eq!(editor.unread, [] as [Value; 0]);
}

#[test]
fn bytes_that_are_no_text_do_not_end_it() {
    let folder = Folder::new();
    let mut editor = Editor::start(&folder);
    editor.send_bytes(b"{not JSON");
    for (name, stray) in [("a.yaml", &b"\\ud83d"[..]), ("b.yaml", b"\xff")] {
        let text = "play: [{text: '\\\\ud83d \u{fffd}', fro: 1s}]";
        let document = json!({"uri": editor.uri(name), "languageId": "yaml", "version": 1, "text": text});
        let message =
            json!({"method": "textDocument/didOpen", "params": {"textDocument": document}}).to_string();
        let (before, after) = message.split_once('\u{fffd}').unwrap();
        editor.send_bytes(&[before.as_bytes(), stray, after.as_bytes()].concat());
        editor.texts.insert(name.to_owned(), (1, text.to_owned()));
        editor.expect(name, &["unknown-key fro"]);
    }
    editor.set("a.yaml", "play: []\0");
    editor.expect("a.yaml", &["syntax "]);
    assert_eq!(editor.ask("textDocument/hover", editor.about("a.yaml", 8)), json!(null));
}

/// Panics at any position in an answer that is not in the text.
fn assert_positions(answer: &Value, text: &str, uri: &str) {
    let file = answer.get("uri").or(answer.pointer("/textDocument/uri"));
    match answer {
        _ if file.is_some_and(|other| other != uri) => {}
        Value::Object(fields) if fields.contains_key("character") => _ = byte(text, answer),
        Value::Object(fields) => fields.values().for_each(|inner| assert_positions(inner, text, uri)),
        _ => list(answer).iter().for_each(|inner| assert_positions(inner, text, uri)),
    }
}

#[test]
fn everything_can_be_asked_at_every_position_of_scenarios_that_are_cut_off() {
    let folder = Folder::new();
    let mut editor = Editor::start(&folder);
    editor.root = project("");
    let names = ["kiosk.yaml", "farm-tools-net.yaml", "lesson.md", "sign.yaml", "quiz.yaml"]
        .map(|name| format!("scenarios/{name}"));
    let names = [&names[..], &["tests/cases/every-key/show.yaml".to_owned()]].concat();
    let mut answered = std::collections::BTreeSet::new();
    for seed in 0..rounds(6) {
        let mut random = fastrand::Rng::with_seed(seed);
        let name = &names[seed as usize % names.len()];
        let whole = std::fs::read_to_string(project(name)).unwrap();
        // The later rounds also lose a piece from the middle.
        let end = whole.floor_char_boundary(random.usize(200..whole.len().min(900)));
        let gap = whole.floor_char_boundary(random.usize(..end));
        let resumes =
            whole.floor_char_boundary((gap + random.usize(..=seed as usize / names.len() % 40)).min(end));
        let text = [&whole[..gap], &whole[resumes..end]].concat();
        editor.set(name, &text);
        for at in (0..=text.len()).filter(|&at| text.is_char_boundary(at)) {
            let mut methods = vec![
                "completion",
                "hover",
                "definition",
                "references",
                "prepareRename",
                "rename",
                "codeAction",
                "inlayHint",
            ];
            methods.extend(["documentSymbol", "codeLens"].into_iter().filter(|_| at == 0));
            let asked = editor.about(name, at);
            let ids = Vec::from_iter(
                methods.iter().map(|method| editor.request(&format!("textDocument/{method}"), asked.clone())),
            );
            for (method, id) in methods.into_iter().zip(ids) {
                let response = editor.response(id);
                let may_fail = method == "rename" && response["error"]["code"] == -32803;
                assert!(
                    response["error"].is_null() || may_fail,
                    "seed {seed}, {method} at {at} of\n{text}\n{response}"
                );
                assert_positions(&response["result"], &text, &editor.uri(name));
                answered.extend(
                    (response["result"].is_object() || !list(&response["result"]).is_empty())
                        .then_some(method),
                );
            }
        }
    }
    assert_eq!(answered.len(), 10, "{answered:?}");
}

#[cfg(target_os = "linux")]
#[test]
fn a_preview_that_cannot_open_says_why() {
    let folder = Folder::new();
    let mut editor = Editor::start(&folder);
    editor.set("compose.yaml", "services: {}");
    editor.ask("textDocument/hover", editor.about("compose.yaml", 0));
    let id = editor.request("workspace/executeCommand", json!({"command": "mpn.preview"}));
    assert_eq!(editor.response(id)["error"]["message"], "`compose.yaml` is no scenario: it has no `play`");
    editor.set("show.yaml", "play: [{wait: 1s}]");
    editor.ask(
        "workspace/executeCommand",
        json!({"command": "mpn.preview", "arguments": [editor.uri("show.yaml")]}),
    );
    let message = editor.wait_for(|message| message["method"] == "window/showMessage");
    assert!(message["params"]["message"].as_str().unwrap().contains("display"), "{message}");
}

#[test]
fn many_edits_in_one_change_give_the_text_that_the_editor_has() {
    let folder = Folder::new();
    let mut editor = Editor::start(&folder);
    let (mut random, mut text) = (fastrand::Rng::with_seed(1), "play: [{text: '', fro: 1s}]".to_owned());
    editor.set("show.yaml", &text);
    let mut changes = Vec::new();
    for _ in 0..2000 {
        let words = text.find('\'').unwrap() + 1..text.rfind('\'').unwrap();
        let start = text.floor_char_boundary(random.usize(words.start..=words.end));
        let end = text.floor_char_boundary((start + random.usize(..3)).min(words.end));
        let new = ["é", "😀", "a\n ", "bc", ""][random.usize(..5)];
        if !text[start..end].contains([' ', '\n']) && !text[start..].starts_with(' ') {
            changes.push(
                json!({"range": {"start": position(&text, start), "end": position(&text, end)}, "text": new}),
            );
            text.replace_range(start..end, new);
        }
    }
    let document = json!({"uri": editor.uri("show.yaml"), "version": 2});
    editor.notify("textDocument/didChange", json!({"textDocument": document, "contentChanges": changes}));
    editor.texts.insert("show.yaml".to_owned(), (2, text));
    editor.expect("show.yaml", &["unknown-key fro"]);
}
