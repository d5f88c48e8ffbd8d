//! `--osc` and `--osc-out`, against liblo's own programs, and what the socket knows of signals and cues.

use std::net::UdpSocket;

use serde_json::{Value, json};

use super::client::Client;
use super::{Process, eventually, printed};
use crate::support::{Folder, Run};

const GALLERY: &str = "controls: kiosk
loop: true
signals: [door, bell]
settings: {alarm: [off, on]}
play:
  - {id: still, text: A, until: door}
  - send: {start: [/lights 0.1, '/title \"Two words\" 3'], end: /lights 1.0}
    together: [{id: film, text: B, for: 1h, exit: {key: door}}]
  - {id: last, text: C, until: bell}";

pub fn free_port() -> String {
    UdpSocket::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port().to_string()
}

pub fn oscsend(folder: &Folder, port: &str, message: &str) {
    Run::of(folder.command("oscsend").args(["127.0.0.1", port]).args(message.split(' '))).ok();
}

/// A running `oscdump`.
pub struct Desk {
    folder: Folder,
    pub port: String,
    _process: Process,
}

impl Desk {
    pub fn new() -> Desk {
        let (folder, port) = (Folder::new(), free_port());
        let output = std::fs::File::create(folder.path("stdout")).unwrap();
        let process = Process::start(folder.command("oscdump").args(["-L", &port]).stdout(output));
        eventually("oscdump to listen", || {
            oscsend(&folder, &port, "/ready");
            printed(&folder, "stdout").contains("/ready")
        });
        Desk { folder, port, _process: process }
    }

    #[track_caller]
    pub fn expect(&self, wanted: &[&str]) {
        let heard = || {
            let text = printed(&self.folder, "stdout");
            let messages = text.lines().filter_map(|line| Some(line.split_once(' ')?.1.to_owned()));
            Vec::from_iter(messages.filter(|message| !message.starts_with("/ready")))
        };
        eventually("the messages", || heard().len() >= wanted.len());
        assert_eq!(heard(), wanted);
    }
}

/// The player, a client of its socket, and the port that it has picked for OSC.
fn listening(folder: &Folder, options: &[&str]) -> (Process, Client, String) {
    let player = Process::headless(folder, GALLERY, &[&["--osc", "0", "--ipc", "socket"], options].concat());
    let client = Client::connect(folder);
    eventually("the port", || printed(folder, "stderr").contains('\n'));
    let said = printed(folder, "stderr");
    (player, client, said.trim().strip_prefix("osc: 127.0.0.1:").expect(&said).to_owned())
}

#[test]
fn a_sensor_dims_the_lights_and_they_come_back_when_the_player_is_stopped() {
    for stop in ["TERM", "INT"] {
        let (folder, desks) = (Folder::new(), [Desk::new(), Desk::new()]);
        let dead = format!("127.0.0.1:{}", free_port());
        let targets = [dead, format!("127.0.0.1:{}", desks[0].port), format!("localhost:{}", desks[1].port)];
        let options = Vec::from_iter(targets.iter().flat_map(|target| ["--osc-out", target]));
        let (mut player, mut client, port) = listening(&folder, &options);
        for message in ["/mpn/next", "/mpn/signal/door f 1", "/mpn/signal/door f 0", "/mpn/set/alarm T"] {
            oscsend(&folder, &port, message);
        }
        eventually("the last message", || client.get("settings/alarm") == "on");
        assert_eq!(client.get("scene"), 1);
        let all = ["/lights f 0.100000", "/title si \"Two words\" 3", "/lights f 1.000000"];
        desks.iter().for_each(|desk| desk.expect(&all[..2]));
        player.signal(stop);
        assert_eq!(player.status(), Some(0));
        desks.iter().for_each(|desk| desk.expect(&all));
        assert!(!printed(&folder, "stderr").contains("warning"));
    }
}

#[test]
fn each_address_steers_and_each_mistake_is_told_once() {
    let folder = Folder::new();
    let (_player, mut client, port) = listening(&folder, &["--controls", "player"]);
    for (message, property, value) in [
        ("/mpn/pause i 1", "pause", json!(true)),
        ("/mpn/scene f 2", "scene", json!(2)),
        ("/mpn/previous", "scene", json!(1)),
        ("/mpn/seek s 1.5", "time-pos", json!(1.5)),
        ("/mpn/next T", "scene", json!(1)),
        ("/mpn/set/alarm s on", "settings/alarm", json!("on")),
    ] {
        oscsend(&folder, &port, message);
        eventually(message, || client.get(property) == value);
    }
    let mistakes = [
        ("/mpn/signal/dor", "there is no signal `dor`; did you mean `door`?"),
        ("/mpn/set/alarm s loud", "`loud`"),
        ("/mpn/nxt", "did you mean `/mpn/next`?"),
        ("/mpn/scene i 3", "there is no scene 3"),
        ("/mpn/seek", "needs a number of seconds"),
    ];
    mistakes.iter().chain(&mistakes).for_each(|(message, _)| oscsend(&folder, &port, message));
    oscsend(&folder, &port, "/mpn/pause F");
    eventually("the last message", || client.get("pause") == false);
    let told = |words: &str| printed(&folder, "stderr").matches(words).count();
    eventually("the warnings", || mistakes.iter().all(|(_, words)| told(words) == 1));
    assert_eq!(told("warning: "), mistakes.len());
    folder.mpn(&["play", "--headless", "show.yaml", "--osc", &port]).fails(2, "--osc: cannot listen on");
    folder.mpn(&["play", "show.yaml", "--osc-out", "8000"]).fails(2, "write a host and a port");
}

#[test]
fn bad_packets_and_a_flood_get_one_warning_each_and_shut_out_no_other_sensor() {
    let folder = Folder::new();
    let (_player, mut client, port) = listening(&folder, &[]);
    let sensor = UdpSocket::bind("127.0.0.1:0").unwrap();
    sensor.connect(format!("127.0.0.1:{port}")).unwrap();
    for packet in [&b"hello"[..], b"", b"/mpn/seek\0\0\0,f\0\0", &[b'/'; 9000]] {
        sensor.send(packet).unwrap();
    }
    let bundle = |message: &[u8], count: usize| {
        let element = [&(message.len() as u32).to_be_bytes(), message].concat();
        [&b"#bundle\0\0\0\0\0\0\0\0\x01"[..], &element.repeat(count)].concat()
    };
    eventually("the flood to be noticed", || {
        sensor.send(&bundle(b"/mpn/signal/bell\0\0\0\0,\0\0\0", 280)).unwrap();
        printed(&folder, "stderr").contains("flood")
    });
    oscsend(&folder, &port, "/mpn/signal/door");
    eventually("the film", || client.get("scene") == 1);
    let said = printed(&folder, "stderr");
    assert!(said.matches("warning: ").count() == 2 && said.contains("is not well-formed OSC"), "{said}");
}

#[test]
fn the_socket_gives_signals_and_tells_of_cues_and_sends_only_on_request() {
    let folder = Folder::new();
    let _player = Process::headless(&folder, GALLERY, &["--ipc", "socket"]);
    let [mut asking, mut older] = [(); 2].map(|_| Client::connect(&folder));
    older.call(json!(["enable_event", "all"]));
    eventually("the clock", || asking.time() > 0.0);
    asking.call(json!(["enable_event", "cue"]));
    asking.call(json!(["enable_event", "send"]));
    asking.send(r#"{"command": ["signal", "dor"]}"#);
    assert_eq!(asking.reply()["error"], "error running command");
    asking.call(json!({"_name": "signal", "name": "door"}));
    let is_new = |event: &Value| event["event"] == "cue" || event["event"] == "send";
    eventually("the events", || {
        asking.time() > 0.0 && asking.events.iter().filter(|it| is_new(it)).count() >= 4
    });
    asking.events.retain(is_new);
    let expected = [
        json!({"event": "send", "what": "start", "id": null, "address": "/lights", "arguments": [0.1]}),
        json!({"event": "send", "what": "start", "id": null, "address": "/title", "arguments": ["Two words", 3]}),
        json!({"event": "cue", "what": "end", "id": "still", "file": null}),
        json!({"event": "cue", "what": "start", "id": "film", "file": null}),
    ];
    assert_eq!(asking.events, expected);
    older.time();
    assert!(!older.events.iter().any(is_new));
}
