//! `--results`: a table of scores and answers.

use serde_json::json;

use super::client::Client;
use super::{Process, eventually, printed};
use crate::support::{Folder, Run};

const QUIZ: &str = "play:
  - show: [{slide: '# Which, é?'}]
    choose: [{key: a, label: '=1+1', score: 0.1}, {key: b, label: 'x;@y', score: -1, again: true}]
  - {id: name, choose: [{key: c, score: 0.2}, {key: d, label: '-5'}]}";
const HEADER: &str = "time,name,score,best,\"Which, é?\",name (2)";

fn quiz() -> Folder {
    let folder = Folder::new();
    folder.write("show.yaml", QUIZ);
    folder
}

fn take(folder: &Folder, name: &str, keys: &str) -> Run {
    let mut command = folder.mpn_command(&["play", "show.yaml", "--headless", "--results", "out.csv"]);
    command.args(["--name", name, "--now", "2031-03-01T09:00"]);
    command.args(keys.chars().zip(1..).map(|(key, number)| format!("--input=0.0{number}={key}")));
    Run::of(&mut command)
}

/// The cells of each row after the header, without the time.
fn rows(folder: &Folder) -> Vec<String> {
    let Ok(mut reader) = csv::Reader::from_path(folder.path("out.csv")) else { return Vec::new() };
    reader.records().flatten().map(|row| Vec::from_iter(row.iter().skip(1)).join("|")).collect()
}

#[test]
fn each_run_adds_a_row_in_which_nothing_is_a_formula() {
    let folder = quiz();
    take(&folder, "Zoë \"李\"", "ac").ok();
    take(&folder, " \t=cmd()\nx", "bad").ok();
    assert_eq!(rows(&folder), ["Zoë \"李\"|0.3|0.3|'=1+1|c", "'=cmd() x|-1|0.3|x;@y|-5"]);
    let text = printed(&folder, "out.csv");
    assert!(text.starts_with("\u{feff}\"time\",") && text.contains("\r\n2031-03-01 09:0"), "{text}");
    assert!(text.contains(",\"x;@y\","), "a spreadsheet may split at a semicolon too: {text}");
}

#[test]
fn a_file_is_marked_as_unicode_once_it_needs_that() {
    let folder = quiz();
    folder.write("show.yaml", "play: [{choose: [{key: a}]}]");
    take(&folder, "Ann", "a").ok();
    assert!(printed(&folder, "out.csv").starts_with("time,name,score,best,question 1\r\n"));
    take(&folder, "Zoë", "a").ok();
    assert!(printed(&folder, "out.csv").starts_with("\u{feff}time,"));
    assert_eq!(rows(&folder), ["Ann|0|0|a", "Zoë|0|0|a"]);
}

#[test]
fn a_file_that_a_spreadsheet_saved_is_added_to_in_its_own_way() {
    let folder = quiz();
    let saved = "name;time;score;best;Which, é?;name (2)\nOld;;1;1;;";
    folder.write("out.csv", saved);
    take(&folder, "New", "ac").ok();
    let text = printed(&folder, "out.csv");
    let added = Vec::from_iter(text.strip_prefix(saved).unwrap().replace('"', "").lines().map(str::to_owned));
    assert!(added[1].starts_with("New;2031-") && added[1].ends_with(";0,3;0,3;'=1+1;c"), "{text}");
}

#[test]
fn a_file_that_is_something_else_is_refused_and_left_alone() {
    let folder = quiz();
    let latin = HEADER.chars().map(|letter| letter as u8).collect();
    for (content, reason) in [(b"time,name,score,best,Other\n".to_vec(), "other columns"), (latin, "UTF-8")] {
        folder.write("out.csv", &content);
        take(&folder, "A", "ac").fails(2, reason);
        assert_eq!(std::fs::read(folder.path("out.csv")).unwrap(), content);
    }
    let play = |flags: &[&str]| folder.mpn(&[&["play", "show.yaml", "--headless"], flags].concat());
    play(&["--results", "./show.yaml"]).fails(2, "the show's own files");
    play(&["--results", "new.csv", "--log", "./new.csv"]).fails(2, "also named as a log");
    play(&["--results", "nowhere/new.csv"]).fails(2, "there is no folder nowhere");
    play(&["--results", "."]).fails(2, "not an ordinary file");
    play(&["--name", "A"]).fails(2, "--results");
    assert_eq!(printed(&folder, "show.yaml"), QUIZ);
}

#[test]
fn each_lap_has_its_row_and_a_signal_loses_nothing() {
    let folder = Folder::new();
    let mut player = Process::headless(&folder, QUIZ, &["--loop", "--ipc", "socket", "--results", "out.csv"]);
    let mut client = Client::connect(&folder);
    let mut press = |key: &str, scene: usize| {
        client.call(json!(["keypress", key]));
        eventually("the next question", || client.get("scene") == scene);
    };
    press("a", 1);
    press("d", 0);
    eventually("the first lap's row", || rows(&folder) == ["|0.1|0.3|'=1+1|-5"]);
    press("a", 1);
    player.signal("TERM");
    assert_eq!(player.status(), Some(0));
    assert_eq!(rows(&folder)[1..], ["|0.1|0.1|'=1+1|"]);
}

#[test]
fn a_crash_loses_no_answer_and_no_other_players_row() {
    let folder = Folder::new();
    let quiz = format!("{QUIZ}\n  - {{text: Done, until: next}}");
    let mut player = Process::headless(&folder, &quiz, &["--ipc", "socket", "--results", "out.csv"]);
    let mut client = Client::connect(&folder);
    client.call(json!(["keypress", "a"]));
    eventually("the first answer", || rows(&folder) == ["|0.1|0.1|'=1+1|"]);
    folder.write("out.csv", printed(&folder, "out.csv") + ",Other,1,1,,\r\n");
    client.call(json!(["keypress", "c"]));
    let both = ["|0.3|0.3|'=1+1|c", "Other|1|1||"];
    eventually("the second answer", || rows(&folder) == both);
    player.signal("KILL");
    assert_eq!(player.status(), None);
    assert_eq!(rows(&folder), both);
}

#[test]
fn a_run_without_an_answer_has_no_row() {
    let folder = quiz();
    folder.write("show.yaml", "play: [{timeout: 10ms, choose: [{key: a, score: 1}]}]");
    take(&folder, "A", "").ok();
    assert!(!folder.path("out.csv").exists());
}

#[test]
fn a_row_that_cannot_be_written_is_printed() {
    let folder = Folder::new();
    let mut player = Process::headless(&folder, QUIZ, &["--ipc", "socket", "--results", "out.csv"]);
    let mut client = Client::connect(&folder);
    folder.write("out.csv", "a,b\n");
    client.call(json!(["keypress", "a"]));
    player.signal("INT");
    assert_eq!(player.status(), Some(0));
    let warnings = printed(&folder, "stderr");
    assert!(warnings.contains("score: 0.1, best: 0.1, Which, é?: '=1+1"), "{warnings}");
    assert_eq!(printed(&folder, "out.csv"), "a,b\n");
}
