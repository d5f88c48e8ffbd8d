//! The show goes on.

use std::io::Write;
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::time::{Duration, Instant};

use serde_json::json;

use super::client::Client;
use super::room::Room;
use super::window::{BLUE, GREEN, MIDDLE, RED};
use super::{Process, eventually, printed};
use crate::support::{Folder, Run};

#[test]
fn media_that_break_during_play_are_reported_once_and_keep_their_length() {
    let folder = Folder::new();
    ["deleted", "replaced", "cut"]
        .iter()
        .for_each(|name| folder.image(&format!("{name}.png"), [300, 300], RED));
    ["deleted", "cut"].iter().for_each(|name| folder.sound(&format!("{name}.wav"), 8000, &[9; 4000]));
    let scenario = "play:
      - {text: Ready, until: next}
      - wait: 2s
      - {text: Set, for: 2s}
      - repeat: 2
        together:
          - sequence: [{image: deleted.png, for: 0.3}, {image: replaced.png, for: 0.3}, {image: cut.png, for: 0.3}]
          - sequence: [{audio: deleted.wav}, {audio: cut.wav}]
      - {id: last, wait: 0.3}";
    let mut player =
        Process::headless(&folder, scenario, &["--paused", "--keep-open", "--speed", "2", "--ipc", "socket"]);
    let mut client = Client::connect(&folder);
    ["deleted.png", "deleted.wav"].iter().for_each(|name| std::fs::remove_file(folder.path(name)).unwrap());
    folder.write("replaced.png", "not a picture");
    ["cut.png", "cut.wav"]
        .iter()
        .for_each(|name| folder.write(name, &std::fs::read(folder.path(name)).unwrap()[..100]));
    client.call(json!(["keypress", "next"]));
    let names = ["deleted.png", "replaced.png", "cut.png", "deleted.wav", "cut.wav"];
    // On a busy machine a short step may be over before its file is tried, so they play until all have been.
    eventually("each warning", || {
        client.call(json!(["seek", 0.001, "absolute"]));
        client.call(json!(["set_property", "pause", false]));
        eventually("the end", || client.get("eof-reached") == true);
        names.iter().all(|name| printed(&folder, "stderr").contains(name))
    });
    player.signal("TERM");
    assert_eq!(player.status(), Some(0));
    assert!(printed(&folder, "stdout").ends_with("    6.000  wait   last\n"));
    let warnings = printed(&folder, "stderr");
    for name in names {
        assert_eq!(warnings.matches(name).count(), 1, "{name}: {warnings}");
    }
}

/// A write lease makes every `open` of a file block, as a dead network drive would.
#[cfg(target_os = "linux")]
const STALL: &str = "import fcntl, os, signal, sys, time
signal.signal(signal.SIGIO, signal.SIG_IGN)
for name in sys.argv[1:]:
    fcntl.fcntl(os.open(name, os.O_RDWR), fcntl.F_SETLEASE, fcntl.F_WRLCK)
open('stalled', 'w')
time.sleep(600)";

#[cfg(target_os = "linux")]
#[test]
fn a_stalled_decoder_holds_up_neither_the_clock_nor_the_keys() {
    let mut room = Room::new();
    room.plug_in();
    room.write_clock();
    room.folder.image("a.png", [16, 9], RED);
    room.folder.sound("a.wav", 48_000, &[0; 480_000]);
    let steps = "[{wait: 1h}, {wait: 1h}, {together: [{image: a.png}, {audio: a.wav}, {audio: clock.wav}, {color: blue, size: [50, 50]}]}]";
    let mut player = room.play(steps, &[]);
    room.await_focus();
    let _stall = Process::start(room.folder.command("python3").args(["-c", STALL, "a.png", "a.wav"]));
    eventually("the stall", || room.folder.path("stalled").exists());
    let mut client = Client::connect(&room.folder);
    client.call(json!(["set_property", "chapter", 2]));
    room.await_color([10, 10], BLUE);
    eventually("the other sound", || room.times_heard(0).last() > Some(&1.5));
    assert!(client.time() > 7201.0);
    room.act("key q");
    assert_eq!(player.status(), Some(0));
}

#[test]
fn sound_comes_back_in_step_when_its_server_does() {
    let mut room = Room::new();
    room.plug_in();
    room.write_clock();
    let _player = room.play("[{together: [{color: red}, {audio: clock.wav}]}]", &[]);
    let mut client = Client::connect(&room.folder);
    eventually("sound", || !room.times_heard(0).is_empty());
    room.unplug();
    eventually("the warning", || printed(&room.folder, "stderr").contains("has gone"));
    let lost_at = client.time();
    eventually("the clock to run on", || client.time() > lost_at + 3.0);
    room.plug_in();
    eventually("sound in step", || {
        room.times_heard(0).last().is_some_and(|heard| (heard - client.time()).abs() < 0.25)
    });
    assert!(room.times_heard(0)[0] > lost_at + 3.0 && room.pixel(MIDDLE) == RED);
    assert_eq!(printed(&room.folder, "stderr").lines().count(), 1);
}

#[test]
fn after_a_suspension_the_show_goes_on_from_where_it_was() {
    let folder = Folder::new();
    let player = Process::headless(
        &folder,
        "play: [{repeat: 100000, sequence: [{text: A, for: 50ms}]}]",
        &["--ipc", "socket"],
    );
    let mut client = Client::connect(&folder);
    eventually("the first cues", || client.time() > 0.2);
    let asked_at = Instant::now();
    let before = client.time();
    player.signal("STOP");
    let suspension = Duration::from_secs(3);
    std::thread::sleep(suspension);
    client.send(r#"{"command": ["get_property", "time-pos"]}"#);
    player.signal("CONT");
    let resumed = client.reply()["data"].as_f64().unwrap();
    // However slow the machine is, the show can have run only for the time that it was not suspended.
    let awake = (asked_at.elapsed() - suspension).as_secs_f64();
    assert!(resumed - before < awake + 0.5, "{before} to {resumed}, in {awake} s");
    eventually("more cues", || client.time() > resumed + 0.2);
}

#[test]
fn a_signal_ends_it_cleanly_and_removes_the_socket() {
    for signal in ["INT", "TERM"] {
        let folder = Folder::new();
        let mut player = Process::headless(&folder, "play: [{wait: 1h}]", &["--stats", "--ipc", "socket"]);
        Client::connect(&folder).time();
        player.signal(signal);
        assert_eq!(player.status(), Some(0));
        assert!(!folder.path("socket").exists() && printed(&folder, "stdout").contains("dropped frames: 0"));
    }
}

#[test]
fn a_closed_pipe_ends_a_headless_loop() {
    let folder = Folder::new();
    folder.write("show.yaml", "loop: true\nplay: [{text: A, for: 20ms}]");
    let pipeline = format!("{} play --headless show.yaml | head -n 3", env!("CARGO_BIN_EXE_mpn"));
    let run = Run::of(folder.command("bash").args(["-o", "pipefail", "-c", &pipeline])).ok();
    assert_eq!((run.stdout.lines().count(), &*run.stderr), (3, ""));
}

#[test]
fn a_full_pipe_stops_neither_the_show_nor_a_signal() {
    let folder = Folder::new();
    folder.image("a.png", [16, 9], RED);
    folder.write(
        "show.yaml",
        "play: [{wait: 1h}, {wait: 1h}, {repeat: 9999, sequence: [{image: a.png, for: 0.1}]}]",
    );
    let (_unread, mut pipe) = UnixStream::pair().unwrap();
    pipe.set_nonblocking(true).unwrap();
    while pipe.write(b"x").is_ok() {}
    pipe.set_nonblocking(false).unwrap();
    let mut command = folder.mpn_command(&["play", "--headless", "--ipc", "socket", "show.yaml"]);
    command.stdout(OwnedFd::from(pipe.try_clone().unwrap())).stderr(OwnedFd::from(pipe));
    let mut player = Process::start(&mut command);
    let mut client = Client::connect(&folder);
    std::fs::remove_file(folder.path("a.png")).unwrap();
    client.call(json!(["seek", 7200, "absolute"]));
    eventually("the show to go on", || client.time() > 7201.0);
    player.signal("TERM");
    assert_eq!(player.status(), Some(0));
}

#[test]
fn a_loop_follows_a_picture_that_is_replaced_deleted_and_put_back() {
    let room = Room::new();
    room.folder.image("a.png", [16, 9], RED);
    room.folder
        .write("show.yaml", "loop: true\nplay: [{together: [{color: blue}, {image: a.png, for: 0.3}]}]");
    let _player = Process::player(&room.folder, room.mpn(), &[]);
    let put = |color| {
        room.folder.image("new.png", [16, 9], color);
        std::fs::rename(room.folder.path("new.png"), room.folder.path("a.png")).unwrap();
        room.await_color(MIDDLE, color);
    };
    room.await_color(MIDDLE, RED);
    put(GREEN);
    std::fs::remove_file(room.folder.path("a.png")).unwrap();
    room.await_color(MIDDLE, BLUE);
    put(RED);
    assert_eq!(printed(&room.folder, "stderr").matches("cannot play").count(), 1);
}

#[test]
fn a_kiosk_starts_without_what_is_missing_or_damaged() {
    let folder = Folder::new();
    folder.write("bad.wav", "not a sound");
    let scenario = "play:
      - {audio: gone.wav, async: true, repeat: forever}
      - {audio: bad.wav}
      - {sync: first, together: [{audio: bad.wav}, {wait: 0.5}]}
      - {image: gone.png, for: 0.25}
      - {id: last, wait: 0.1}";
    folder.write("show.yaml", scenario);
    let run = folder.mpn(&["play", "--headless", "--controls", "kiosk", "show.yaml"]).ok();
    assert!(run.stdout.ends_with("    0.750  wait   last\n"), "{}", run.stdout);
    assert!(
        ["gone.wav", "bad.wav", "gone.png"].iter().all(|name| run.stderr.contains(name)),
        "{}",
        run.stderr
    );
    folder.mpn(&["play", "--headless", "show.yaml"]).fails(1, "error[missing-file]");
}

#[test]
fn a_kiosk_starts_without_the_end_of_a_race_or_the_sounds_of_a_ring() {
    let folder = Folder::new();
    let race =
        "play: [{sync: first, together: [{audio: gone.wav}, {sequence: [{wait: 1, repeat: forever}]}]}]";
    let ring = "net:
      places: {begin: start, main: {wait: 0.1}, a: {audio: a.wav, async: true}, b: {audio: b.wav, async: true}, finish: end}
      transitions:
        open: {in: [begin], out: [main, a]}
        there: {in: [a], out: [b]}
        back: {in: [b], out: [a]}
        close: {in: [main], stop: [a, b], out: [finish]}";
    for scenario in [race, ring] {
        folder.write("show.yaml", scenario);
        folder.mpn(&["play", "--headless", "--controls", "kiosk", "show.yaml"]).ok();
    }
}

#[test]
fn a_limit_on_the_size_of_files_stops_the_log_and_not_the_show() {
    let folder = Folder::new();
    folder.write("show.yaml", "play: [{repeat: 20, sequence: [{wait: 0.01}, {wait: 0.01}]}]");
    let line = "ulimit -f 1; exec \"$0\" play show.yaml --headless --log played.jsonl";
    let run =
        crate::support::Run::of(folder.command("sh").args(["-c", line, env!("CARGO_BIN_EXE_mpn")])).ok();
    assert!(run.stderr.contains("cannot write the log"), "{}", run.stderr);
}
