//! Leaders and followers, each in a folder of its own, on loopback.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream, UdpSocket};

use serde_json::json;

use super::client::Client;
use super::room::Room;
use super::{PATIENCE, Process, eventually, printed};
use crate::support::{Folder, Run};

const SLIDES: &str = "
settings: {lang: {values: [en, fr], key: f2}}
play:
  - {text: {en: One, fr: Un}, until: next}
  - {text: {en: Two, fr: Deux}, until: next}
  - {text: {en: Three, fr: Trois}, until: next}";

/// Prints how far GStreamer's own network clock is from the machine's time of day, in seconds.
const GSTREAMER: &str = r#"
import sys, time, gi
gi.require_version("Gst", "1.0")
gi.require_version("GstNet", "1.0")
from gi.repository import Gst, GstNet
Gst.init(None)
clock = GstNet.NetClientClock.new("mpn", "127.0.0.1", int(sys.argv[1]), 0)
assert clock.wait_for_sync(40 * Gst.SECOND)
print(min(abs(clock.get_time() - time.time_ns()) for _ in range(100)) / 1e9)
"#;

/// Gives the address that a leader has printed.
pub fn address_of(leader: &Folder) -> String {
    let mut address = None;
    eventually("the leader's address", || {
        let stderr = printed(leader, "stderr");
        let mut lines = stderr.split_inclusive('\n');
        address = lines.find_map(|line| Some(line.strip_prefix("leading: ")?.strip_suffix('\n')?.to_owned()));
        address.is_some()
    });
    address.unwrap()
}

#[track_caller]
pub fn await_words(folder: &Folder, stream: &str, words: &str, times: usize) {
    eventually(words, || printed(folder, stream).matches(words).count() >= times);
}

fn lead(folder: &Folder, scenario: &str, options: &[&str]) -> (Process, String) {
    let leader =
        Process::headless(folder, scenario, &[&["--lead", "0", "--ipc", "socket"], options].concat());
    (leader, address_of(folder))
}

fn follow(folder: &Folder, scenario: &str, leader: &str, options: &[&str]) -> (Process, Client) {
    let follower =
        Process::headless(folder, scenario, &[&["--follow", leader, "--ipc", "socket"], options].concat());
    await_words(folder, "stderr", "following: ", 1);
    (follower, Client::connect(folder))
}

/// What a follower says as it gives up.
fn refusal(folder: &Folder, leader: &str, secret: &str) -> String {
    let mut command = folder.mpn_command(&["play", "show.yaml", "--headless", "--loop", "--follow", leader]);
    Run::of(command.env("MPN_SECRET", secret)).fails(2, "cannot follow 127.0.0.1:").stderr
}

#[test]
fn a_late_follower_takes_the_leaders_place_and_settings_and_its_presses_go_to_the_leader() {
    let (here, there) = (Folder::new(), Folder::new());
    let (_leader, address) = lead(&here, SLIDES, &["--set", "lang=fr"]);
    let mut leader = Client::connect(&here);
    leader.call(json!(["next"]));
    let (_follower, mut follower) =
        follow(&there, &SLIDES.replace('\n', "\r\n"), &address, &["--set", "lang=en", "--log", "log"]);
    eventually("the leader's scene", || follower.get("scene") == 1);
    follower.call(json!(["keypress", "PGDWN"]));
    await_words(&here, "stdout", "Trois", 1);
    await_words(&there, "stdout", "Trois", 1);
    follower.call(json!(["set_property", "pause", true]));
    eventually("the leader to pause", || leader.get("pause") == true);
    leader.call(json!(["seek", 0, "absolute"]));
    eventually("the same place", || follower.time() == 0.0 && follower.get("pause") == true);
    follower.call(json!(["keypress", "F2"]));
    await_words(&there, "log", r#""event":"set""#, 2);
    follower.call(json!(["quit"]));
    assert_eq!(leader.get("scene"), 0, "a follower quits alone");
}

#[test]
fn a_press_that_ends_the_leaders_show_ends_its_followers_too() {
    let (here, there, show) = (Folder::new(), Folder::new(), "play: [{text: One, until: next}]");
    let (mut leader, address) = lead(&here, show, &["--controls", "kiosk"]);
    let (mut follower, _) = follow(&there, show, &address, &["--controls", "kiosk"]);
    Client::connect(&here).call(json!(["next"]));
    assert_eq!((leader.status(), follower.status()), (Some(0), Some(0)));
}

#[test]
fn followers_play_each_lap_in_the_leaders_shuffled_order() {
    let (here, there) = (Folder::new(), Folder::new());
    for (folder, index) in
        [&here, &there].into_iter().flat_map(|folder| (0..6).map(move |index| (folder, index)))
    {
        folder.image(&format!("photos/{index}.png"), [8, 8], [0; 3]);
    }
    let scenario = "loop: true\nplay: [{folder: photos, order: shuffle, each: {until: next}}]";
    let (_leader, address) = lead(&here, scenario, &["--seed", "5"]);
    let (_follower, mut follower) = follow(&there, scenario, &address, &["--seed", "9"]);
    let (mut leader, mut order) = (Client::connect(&here), Vec::new());
    let last_cue = |folder| printed(folder, "stdout").lines().last().map(str::to_owned);
    for turn in 1..=18 {
        await_words(&here, "stdout", "image", turn);
        // A turn of the lap's last photo into the first of the next is no cue to a follower that hears of it very late.
        eventually("the same scene", || follower.get("scene") == leader.get("scene"));
        if turn % 6 != 1 {
            eventually("the same photo", || last_cue(&there) == last_cue(&here));
            order.push(last_cue(&there).unwrap().split(' ').next_back().unwrap().to_owned());
        }
        leader.call(json!(["next"]));
    }
    assert_ne!(order[..5], order[10..]);
}

#[test]
fn a_follower_with_another_scenario_other_lengths_or_another_secret_is_refused_with_the_reason() {
    let (here, there) = (Folder::new(), Folder::new());
    let scenario = "play: [{text: A, until: next}, {audio: a.wav}]";
    here.sound("a.wav", 8000, &[0; 8000]);
    there.sound("a.wav", 8000, &[0; 8400]);
    here.write("show.yaml", scenario);
    let mut command = here.mpn_command(&[]);
    command.env("MPN_SECRET", "open sesame");
    let _leader = Process::player(&here, command, &["--headless", "--lead", "0"]);
    let address = address_of(&here);
    for (text, secret, reason) in [
        (scenario, "", "MPN_SECRET is not the"),
        (scenario, "open barley", "MPN_SECRET is not the"),
        (
            scenario,
            "open sesame\r",
            "`a.wav` has a length of 1.05 s at the follower, and a length of 1 s at the leader",
        ),
        (
            "play: [{text: B, until: next}]",
            "open sesame",
            "the follower has another scenario than the leader",
        ),
    ] {
        there.write("show.yaml", text);
        let said = refusal(&there, &address, secret);
        assert!(said.contains(reason), "{said}");
        await_words(&here, "stderr", reason, 1);
    }
    assert_eq!(printed(&here, "stderr").matches("is refused").count(), 3);
}

#[test]
fn a_leader_beyond_this_machine_needs_a_secret_and_a_follower_never_sends_it() {
    let folder = Folder::new();
    folder.write("show.yaml", SLIDES);
    let play = |options: &[&str]| folder.mpn(&[&["play", "show.yaml", "--headless"], options].concat());
    play(&["--lead", "0.0.0.0:0"]).fails(2, "set MPN_SECRET");
    play(&["--follow", "7000"]).fails(2, "write a host and a port");
    play(&["--follow", "localhost:1", "--input", "1=next"]).fails(2, "give --input to the leader");
    let impostor = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = impostor.local_addr().unwrap().to_string();
    play(&["--lead", &address]).fails(2, "cannot lead on");
    let listening = std::thread::spawn(move || {
        let (mut heard, mut stream) = (Vec::new(), impostor.accept().unwrap().0);
        stream.write_all(&[&b"mpnstep1"[..], &[1; 16], &[0, 0, 0, 40], &[2; 40]].concat()).unwrap();
        stream.read_to_end(&mut heard).unwrap();
        heard
    });
    assert!(refusal(&folder, &address, "open sesame").contains("MPN_SECRET"));
    let heard = String::from_utf8_lossy(&listening.join().unwrap()).into_owned();
    assert!(heard.contains("Join") && !heard.contains("sesame"), "{heard}");
}

#[test]
fn watched_players_part_while_only_one_has_an_edit_and_join_again() {
    let (here, there) = (Folder::new(), Folder::new());
    let (_leader, address) = lead(&here, SLIDES, &["--watch"]);
    let (_follower, mut follower) = follow(&there, SLIDES, &address, &["--watch"]);
    here.write("show.yaml", SLIDES.replace("Two", "Second"));
    await_words(&there, "stderr", "another scenario than the leader; playing on alone", 1);
    let joinings = printed(&there, "stderr").matches("following: ").count();
    there.write("show.yaml", SLIDES.replace("Two", "Second"));
    await_words(&there, "stderr", "following: ", joinings + 1);
    follower.call(json!(["next"]));
    await_words(&here, "stdout", "Second", 1);
    await_words(&there, "stdout", "Second", 1);
}

#[test]
fn gstreamers_network_clock_follows_the_leaders() {
    let folder = Folder::new();
    let (_leader, address) = lead(&folder, SLIDES, &[]);
    let mut python = folder.command("/usr/bin/python3");
    let run = Run::of(python.args(["-c", GSTREAMER, address.rsplit(':').next().unwrap()])).ok();
    assert!(run.stdout.trim().parse::<f64>().unwrap() < 1.0, "{}", run.stdout);
}

#[test]
fn rubbish_on_the_leaders_port_is_dropped_with_one_warning_for_each_protocol() {
    let (here, there) = (Folder::new(), Folder::new());
    let (_leader, address) = lead(&here, SLIDES, &[]);
    let socket = UdpSocket::bind("127.0.0.1:0").unwrap();
    socket.connect(&address).unwrap();
    for length in [0, 1, 15, 17, 60_000] {
        socket.send(&vec![7; length]).unwrap();
        let _ = TcpStream::connect(&address).unwrap().write_all(&vec![0xff; length]);
    }
    let _silent = Vec::from_iter((0..20).map(|_| TcpStream::connect(&address).unwrap()));
    socket.set_read_timeout(Some(PATIENCE)).unwrap();
    socket.send(b"12345678--------").unwrap();
    let mut answer = [0; 32];
    assert_eq!((socket.recv(&mut answer).unwrap(), &answer[..8]), (16, &b"12345678"[..]));
    let _follower = follow(&there, SLIDES, &address, &[]);
    await_words(&here, "stderr", "is refused: it is not mpn", 1);
    assert_eq!(printed(&here, "stderr").matches("warning:").count(), 2, "{}", printed(&here, "stderr"));
}

#[test]
fn a_follower_plays_its_own_sound_from_the_leaders_time() {
    let (here, mut room) = (Folder::new(), Room::new());
    room.plug_in();
    room.write_clock();
    std::fs::copy(room.folder.path("clock.wav"), here.path("clock.wav")).unwrap();
    let scenario = "play: [{audio: clock.wav}]";
    let (_leader, address) = lead(&here, scenario, &["--start", "60"]);
    let _follower = follow(&room.folder, scenario, &address, &[]);
    let last_heard = || room.heard().last().map_or(0.0, |&sample| f64::from(sample) * 0.004);
    eventually("the second minute", || last_heard() > 60.0);
    Client::connect(&here).call(json!(["seek", 10, "absolute"]));
    eventually("the first minute", || {
        (10.0..59.0).contains(&last_heard()) && {
            let heard = room.heard();
            heard[heard.len().saturating_sub(4800)..].iter().all(|sample| (2500..14_750).contains(sample))
        }
    });
}
