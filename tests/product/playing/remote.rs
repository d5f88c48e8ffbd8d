//! `--ipc`.

use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::process::Stdio;

use serde_json::{Value, json};

use super::client::Client;
use super::{Process, eventually};
use crate::releases::{keeps, records, releases};
use crate::support::Folder;

const SHOW: &str = "play: [{id: one, color: red, for: 10s}, {id: two, text: A, until: next, expect: 20s}, {id: three, wait: 1h}]";

fn paused_player(folder: &Folder) -> (Process, Client) {
    (Process::headless(folder, SHOW, &["--paused", "--ipc", "socket"]), Client::connect(folder))
}

/// Each line of the file is what a client sent, ` => `, and the fields that its reply must have.
#[test]
fn what_real_clients_send_gets_mpvs_replies() {
    let folder = Folder::new();
    let (mut player, mut client) = paused_player(&folder);
    for line in include_str!("../../cases/remote.txt")
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
    {
        let (request, expected) = line.split_once(" =>").unwrap();
        client.send(request);
        if let Ok(Value::Object(expected)) = serde_json::from_str(expected) {
            let reply = client.reply();
            expected
                .iter()
                .for_each(|(field, value)| assert_eq!(reply.get(field), Some(value), "{request}: {reply}"));
        }
    }
    assert_eq!(player.status(), Some(0));
    assert!(!folder.path("socket").exists());
}

#[test]
fn as_in_mpv_steps_have_a_count_arguments_have_names_and_quit_has_a_status() {
    let folder = Folder::new();
    let (mut player, mut client) = paused_player(&folder);
    for (command, frames) in [
        (json!(["frame-step", 5]), 5.0),
        (json!(["frame-step", "-2", "seek"]), 3.0),
        (json!({"_name": "frame-step", "frames": 9, "flags": "mute"}), 12.0),
    ] {
        client.call(command);
        eventually("the steps", || (client.time() * 30.0 - frames).abs() < 0.1);
    }
    for wrong in [json!(["frame-step", 1.5]), json!(["frame-step", 1, "far"]), json!(["frame-step", 1e9])] {
        client.send(&json!({"command": wrong}).to_string());
        assert_eq!(client.reply()["error"], "invalid parameter", "{wrong}");
    }
    client.call(json!({"_name": "set", "name": "volume", "value": "40"}));
    assert_eq!(client.get("volume"), 40.0);
    client.send("quit 3");
    assert_eq!(player.status(), Some(3));
}

#[test]
fn observers_hear_of_what_another_client_changes_until_they_stop() {
    let folder = Folder::new();
    let (_player, mut observer) = paused_player(&folder);
    let mut other = Client::connect(&folder);
    observer.call(json!(["observe_property", 7, "marking"]));
    let change = |data: Value| json!({"event": "property-change", "id": 7, "name": "marking", "data": data});
    eventually("the first value", || {
        observer.get("pause") == true && observer.events.contains(&change(json!(["one"])))
    });
    observer.events.clear();
    other.call(json!(["seek", 15]));
    eventually("the seek", || {
        observer.get("pause") == true && observer.events.last() == Some(&json!({"event": "playback-restart"}))
    });
    assert!(
        observer.events.contains(&json!({"event": "seek"}))
            && observer.events.contains(&change(json!(["two"])))
    );

    observer.call(json!(["unobserve_property", 7]));
    observer.events.clear();
    other.call(json!(["keypress", "ENTER"]));
    assert_eq!(other.get("marking"), json!(["three"]));
    other.call(json!(["quit"]));
    assert_eq!(
        [observer.receive()["event"].clone(), observer.receive()["event"].clone()],
        ["end-file", "shutdown"]
    );
}

#[test]
fn the_next_chapter_ends_a_wait_that_has_outlasted_its_plan() {
    let folder = Folder::new();
    let _player = Process::headless(
        &folder,
        "play: [{text: A, until: next, expect: 0.1}, {wait: 1h}]",
        &["--ipc", "socket"],
    );
    let mut client = Client::connect(&folder);
    eventually("the plan to pass", || client.time() > 0.2);
    client.call(json!(["add", "chapter", 1]));
    assert_eq!(client.get("chapter"), 1);
}

#[test]
fn scenes_are_counted_at_any_depth_and_chapters_at_the_top() {
    let folder = Folder::new();
    let scenario = "
play:
  - sequence: [{text: A, until: next, notes: Say hello}, {text: B, for: 1h}]
  - {text: C, until: next}";
    let _player = Process::headless(&folder, scenario, &["--paused", "--ipc", "socket"]);
    let mut client = Client::connect(&folder);
    assert_eq!([client.get("scenes"), client.get("chapters")], [3, 2]);
    for (command, place) in [
        (json!(["next"]), json!([1, 0, null])),
        (json!(["next"]), json!([2, 1, null])),
        (json!(["previous"]), json!([1, 0, null])),
        (json!(["set_property", "scene", 0]), json!([0, 0, "Say hello"])),
        (json!(["add", "scene", 2]), json!([2, 1, null])),
    ] {
        client.call(command.clone());
        assert_eq!(json!(["scene", "chapter", "notes"].map(|name| client.get(name))), place, "{command}");
    }
    client.send(r#"{"command": ["set_property", "scene", 3]}"#);
    assert_ne!(client.reply()["error"], "success");
    assert_eq!([client.get("blank"), client.get("scene")], [json!(false), json!(2)]);
    client.call(json!(["set_property", "blank", true]));
    assert_eq!(client.get("blank"), true);
}

#[test]
fn a_keypress_can_have_modifiers() {
    let folder = Folder::new();
    let _player = Process::headless(&folder, SHOW, &["--controls", "talk", "--paused", "--ipc", "socket"]);
    let mut client = Client::connect(&folder);
    client.call(json!(["keypress", "Shift+RIGHT"]));
    assert_eq!([client.get("time-pos"), client.get("pause")], [json!(5.0), json!(true)]);
}

#[test]
fn an_endless_line_or_a_client_that_never_reads_harms_nothing() {
    let folder = Folder::new();
    let (_player, mut client) = paused_player(&folder);
    let (mut endless, mut deaf) = (Client::connect(&folder), Client::connect(&folder));
    endless.stream.get_mut().write_all(&vec![b'{'; 8 << 20]).unwrap();
    (0..30_000).for_each(|_| deaf.send(r#"{"command": ["get_property", "property-list"]}"#));
    deaf.send(r#"{"command": ["seek", 3]}"#);
    eventually("the deaf client's seek", || client.time() == 3.0);
    endless.send("");
    assert_eq!(endless.reply()["error"], "invalid parameter");
    assert_eq!(endless.time(), 3.0);
}

#[test]
fn the_socket_is_private_and_replaces_only_a_stale_one() {
    let folder = Folder::new();
    drop(std::os::unix::net::UnixListener::bind(folder.path("socket")).unwrap());
    let (_player, mut client) = paused_player(&folder);
    assert_eq!(folder.path("socket").metadata().unwrap().permissions().mode() & 0o777, 0o600);
    folder.mpn(&["play", "--headless", "--ipc", "socket", "show.yaml"]).fails(2, "another program");
    assert_eq!(client.get("duration"), 3630.0);
    folder.mpn(&["play", "--headless", "--ipc", "show.yaml", "show.yaml"]).fails(2, "left alone");
    assert_eq!(std::fs::read_to_string(folder.path("show.yaml")).unwrap(), SHOW);
}

/// `MPN_FUZZ_ROUNDS` lengthens it.
#[test]
fn mangled_requests_never_stop_the_player() {
    let folder = Folder::new();
    let _player = Process::headless(&folder, SHOW, &["--keep-open", "--ipc", "socket"]);
    let mut client = Client::connect(&folder);
    let requests: Vec<&str> = include_str!("../../cases/remote.txt")
        .lines()
        .filter_map(|line| Some(line.split_once(" =>")?.0))
        .collect();
    let words = [
        "1e308",
        "-1e308",
        "1e-320",
        "18446744073709551615",
        "-9223372036854775808",
        "null",
        "[]",
        "\"nan\"",
        "\"speed\"",
        "\"chapter\"",
        "\"time-pos\"",
        "\"add\"",
        "\"cycle\"",
        "\"j\"",
        "\".\"",
    ];
    let mut random = fastrand::Rng::with_seed(9);
    for round in 0..crate::fuzzing::rounds(1500) {
        let mut parts: Vec<String> =
            random.choice(&requests).unwrap().split_inclusive([',', '[', ']']).map(str::to_owned).collect();
        let index = random.usize(..parts.len());
        let end = parts[index].pop().unwrap();
        parts[index] = format!("{}{end}", random.choice(words).unwrap());
        let line = parts.concat();
        if !line.contains("quit") {
            client.send(&line);
            client.send(
                &json!({"command": ["get_property", "time-pos"], "request_id": -2 - round as i64})
                    .to_string(),
            );
            let time = std::iter::repeat_with(|| client.reply())
                .find(|reply| reply["request_id"] == -2 - round as i64)
                .unwrap();
            assert!(time["data"].as_f64().is_some_and(|time| time >= 0.0), "{line}: {time}");
            client.events.clear();
        }
    }
}

#[test]
fn each_releases_conversation_gets_the_same_replies() {
    for release in releases() {
        let folder = Folder::new();
        let mut command = folder.mpn_command(&["play", "--headless", "--paused", "--ipc", "socket"]);
        let mut player = Process::start(command.arg(release.join("remote.yaml")).stdout(Stdio::null()));
        let mut client = Client::connect(&folder);
        for record in records(&release, "remote") {
            let (request, mut then) = (record["request"].as_str().unwrap(), record["reply"].clone());
            client.send(request);
            if then.is_null() {
                continue;
            }
            let mut now = client.reply();
            if request.contains("-list") {
                now["data"]
                    .as_array_mut()
                    .unwrap()
                    .retain(|name| then["data"].as_array().unwrap().contains(name));
            } else if request.contains("mpv-version") {
                then["data"] = concat!("mpn ", env!("CARGO_PKG_VERSION")).into();
            }
            assert!(keeps(&then, &now), "{request}: {now}, and it was {then}");
        }
        assert_eq!(player.status(), Some(0));
    }
}
