//! `mpn play`, in real time. Nothing here depends on how fast the machine is: each test waits for what it
//! expects, and fails only if that never comes.

mod albums;
mod broker;
mod card;
mod client;
mod controls;
mod display;
#[cfg(target_os = "linux")]
mod drag;
mod faults;
mod fleet;
#[cfg(feature = "video")]
mod gallery;
#[cfg(target_os = "linux")]
mod launcher;
mod osc;
mod pen;
mod phone;
mod ping;
#[cfg(target_os = "linux")]
mod powerpoint;
mod presenter;
mod preview;
mod remote;
mod results;
mod room;
mod screens;
mod settings;
mod signs;
mod speakers;
mod tables;
mod together;
mod watching;
mod wayland;
mod window;

use std::process::{Child, Command};
use std::time::{Duration, Instant};

use crate::support::{Folder, Run};

const PATIENCE: Duration = Duration::from_secs(40);
const RENDERERS: [&str; 2] = ["softbuffer", "pixels"];

#[track_caller]
fn eventually(what: &str, mut condition: impl FnMut() -> bool) {
    let deadline = Instant::now() + PATIENCE;
    while !condition() {
        assert!(Instant::now() < deadline, "waited in vain for {what}");
        std::thread::sleep(Duration::from_millis(15));
    }
}

/// A child that does not outlive its test.
struct Process(Child);

impl Process {
    fn start(command: &mut Command) -> Process {
        Process(
            command
                .spawn()
                .unwrap_or_else(|error| panic!("cannot run {command:?}: {error}; try `make test`")),
        )
    }

    fn player(folder: &Folder, command: Command, options: &[&str]) -> Process {
        Process::player_of(folder, command, "show.yaml", options)
    }

    fn player_of(folder: &Folder, mut command: Command, file: &str, options: &[&str]) -> Process {
        command.args(["play", file]);
        Process::with_a_renderer(folder, command, options)
    }

    /// The output goes to the files `stdout` and `stderr`. `MPN_TEST_RENDERER` picks the renderer, unless `options` do.
    fn with_a_renderer(folder: &Folder, mut command: Command, options: &[&str]) -> Process {
        let [stdout, stderr] =
            ["stdout", "stderr"].map(|name| std::fs::File::create(folder.path(name)).unwrap());
        command.args(options).stdout(stdout).stderr(stderr);
        if let Ok(renderer) = std::env::var("MPN_TEST_RENDERER")
            && !options.contains(&"--renderer")
            && !options.contains(&"--headless")
        {
            command.args(["--renderer", &renderer]);
        }
        Process::start(&mut command)
    }

    fn headless(folder: &Folder, scenario: &str, options: &[&str]) -> Process {
        folder.write("show.yaml", scenario);
        Process::player(folder, folder.mpn_command(&[]), &[&["--headless"], options].concat())
    }

    fn signal(&self, name: &str) {
        Run::of(Command::new("sh").args(["-c", &format!("kill -{name} {}", self.0.id())])).ok();
    }

    #[track_caller]
    fn status(&mut self) -> Option<i32> {
        eventually("the player to exit", || self.0.try_wait().unwrap().is_some());
        self.0.wait().unwrap().code()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // cage outlives the program that it shows, which ends with its input.
        drop(self.0.stdin.take());
        // Asked first, so that a server removes its lock files.
        if self.0.try_wait().is_ok_and(|status| status.is_none()) {
            let _ = Command::new("sh").args(["-c", &format!("kill {}", self.0.id())]).status();
            let deadline = Instant::now() + Duration::from_secs(2);
            while self.0.try_wait().is_ok_and(|status| status.is_none()) && Instant::now() < deadline {
                std::thread::sleep(Duration::from_millis(10));
            }
        }
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

fn printed(folder: &Folder, stream: &str) -> String {
    std::fs::read_to_string(folder.path(stream)).unwrap()
}

/// Runs a `play` command from the manual in a real window, until it has answered and gone on once.
#[cfg(feature = "video")]
pub fn start_and_quit(folder: &std::path::Path, words: &[&str]) {
    let room = room::Room::new();
    let mut command = room.mpn();
    command.current_dir(folder).args(words).arg("--ipc").arg(room.folder.path("socket"));
    let mut player =
        Process::start(command.stderr(std::fs::File::create(room.folder.path("stderr")).unwrap()));
    let mut client = client::Client::connect(&room.folder);
    client.call(serde_json::json!(["next"]));
    player.signal("TERM");
    let (status, stderr) = (player.status(), printed(&room.folder, "stderr"));
    assert!(status == Some(0) && !stderr.contains("warning["), "{words:?}: {stderr}");
}

/// Runs a `preview` command from the manual in a real window, until that has the focus.
#[cfg(feature = "video")]
pub fn preview_and_quit(folder: &std::path::Path, words: &[&str]) {
    let room = room::Room::new();
    let mut command = room.mpn();
    command.current_dir(folder);
    let mut preview = Process::with_a_renderer(&room.folder, command, words);
    room.await_focus();
    room.press("q");
    assert_eq!((preview.status(), printed(&room.folder, "stderr")), (Some(0), String::new()), "{words:?}");
}

#[test]
fn headless_prints_each_cue_and_says_once_that_there_is_no_sound() {
    let folder = Folder::new();
    folder.sound("a.wav", 8000, &[0; 1600]);
    folder.write("show.yaml", "play: [{audio: a.wav}, {id: slide, text: A, until: next}, {audio: a.wav}]");
    let run = folder.mpn(&["play", "--headless", "--stats", "--input", "0.5=next", "show.yaml"]).ok();
    let cues = "    0.000  audio  a.wav\n    0.200  text   slide\n    0.500  audio  a.wav\ncues: 3\nlate by: median ";
    assert!(run.stdout.starts_with(cues), "{}", run.stdout);
    assert_eq!(run.stderr, "warning: there is no sound device; playing on without sound\n");
}

#[test]
fn a_faulty_scenario_is_never_played_and_no_display_points_to_headless() {
    let folder = Folder::new();
    folder.write("show.yaml", "play: [{id: a, wait: 1s, after: a}]");
    assert_eq!(folder.mpn(&["play", "--headless", "show.yaml"]).fails(1, "error[deadlock]").stdout, "");
    folder.write("show.yaml", "play: [{wait: 1s}]");
    folder.mpn(&["play", "show.yaml"]).fails(2, "DISPLAY").fails(2, "--headless");
    folder.mpn(&["play", "--speed", "17", "show.yaml"]).fails(2, "0.25 to 16");
}
