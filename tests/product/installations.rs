//! `signals` and `send` in the commands that do not play.

use serde_json::json;

use crate::support::Folder;

#[test]
fn a_timeline_lists_the_messages_with_settings_rows_and_includes_filled_in() {
    let folder = Folder::new();
    folder.write("cues.csv", "title,level\nThe barn,0.5\n");
    folder.write(
        "part.yaml",
        "net: {places: {s: start, p: {wait: 1, send: {end: /net}}, e: end}, transitions: {a: {in: s, out: p}, b: {in: p, out: e}}}",
    );
    folder.write(
        "show.yaml",
        "settings: {lang: [en, fr]}
signals: [door]
each: {send: {start: {en: /hello, fr: '/salut/${lang}'}}}
play:
  - {id: still, wait: 1, until: door}
  - {rows: cues.csv, as: {wait: 1, send: '/room ${row.title} ${row.level} 3'}}
  - {id: part, include: part.yaml, send: []}",
    );
    let arguments = ["timeline", "show.yaml", "--set", "lang=fr", "--input", "2=door"];
    let expected = json!([
        {"time": 0.0, "what": "start", "id": "still", "address": "/salut/fr", "arguments": []},
        {"time": 2.0, "what": "start", "id": null, "address": "/room", "arguments": ["The barn", 0.5, 3]},
        {"time": 4.0, "what": "end", "id": "part/p", "address": "/net", "arguments": []},
    ]);
    assert_eq!(folder.mpn(&[&arguments[..], &["--json"]].concat()).ok().json()["sends"], expected);
    assert!(folder.mpn(&arguments).ok().stdout.contains("2s  /room \"The barn\" 0.5 3  start of"));
    folder.mpn(&["timeline", "show.yaml", "--input", "2=dor"]).fails(2, "did you mean `door`?");
    folder.mpn(&["graph", "show.yaml", "-o", "net.dot"]).ok();
    assert!(std::fs::read_to_string(folder.path("net.dot")).unwrap().contains("until door"));
}

#[test]
fn a_proof_covers_signals_and_its_counterexample_replays() {
    let folder = Folder::new();
    let show = |film: &str| {
        format!(
            "controls: kiosk\nsignals: [door, alarm]\nrequire: [{{if: film, lasts: 5s}}]
play: [{{text: A, until: door}}, {{id: film, text: B, {film}}}]"
        )
    };
    folder.write("show.yaml", show("for: 9s, exit: {key: alarm}"));
    let report = folder.mpn(&["check", "--json", "show.yaml"]).json();
    let presses = report["diagnostics"][0]["counterexample"].as_array().unwrap();
    let presses = Vec::from_iter(presses.iter().map(|press| press.as_str().unwrap()));
    assert!(
        matches!(presses[..], [door, alarm] if door.ends_with("=door") && alarm.ends_with("=alarm")),
        "{report}"
    );
    let replay =
        folder.mpn(&["timeline", "--json", "show.yaml", "--input", presses[0], "--input", presses[1]]);
    let [start, end] = ["start", "end"].map(|edge| replay.json()["steps"][1][edge].as_f64().unwrap());
    assert!(end - start < 5.0);
    folder.write("show.yaml", show("until: alarm, at_least: 5s"));
    assert!(folder.mpn(&["check", "show.yaml"]).ok().stdout.contains("proved: "));
}

#[test]
fn a_signal_is_not_drawn_on_its_button() {
    let folder = Folder::new();
    let [none, signal, key] = ["", "key: door, ", "key: d, "].map(|key| {
        let steps = format!("{{choose: [{{{key}label: Open}}], exit: {{{key}label: Leave}}}}");
        folder.write("show.yaml", format!("theme: dark\nsignals: [door]\nplay: [{steps}]"));
        folder.picture("show.yaml", 1.0, [320, 180], &[])
    });
    assert!(signal == none && key != none);
}

#[test]
fn what_a_newcomer_forgets_or_guesses_is_pointed_out() {
    let folder = Folder::new();
    folder.write("logs/played.jsonl", "");
    folder.mpn(&["report", "logs"]).fails(1, "as in logs/*");
    folder.write("show.yaml", "play: [{text: A, for: 1s, screen: left}]");
    folder.mpn(&["check", "show.yaml"]).fails(1, "give it that screen's `at` and `size`");
    folder.write("show.yaml", "play: [{wait: 10ms, send: /go}]");
    folder.mpn(&["play", "--headless", "show.yaml"]).fails(0, "say where with --osc-out");
}
