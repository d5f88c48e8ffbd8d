//! The window under real Wayland compositors, which draw into memory.

use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use super::client::Client;
use super::window::{BLUE, GREEN, RED};
use super::{Process, RENDERERS, eventually, printed};
use crate::support::{Folder, Run};

const NOBODY: u32 = 65534;

struct Compositor {
    process: Process,
    folder: Folder,
}

impl Compositor {
    fn sway(settings: &str) -> Compositor {
        let folder = Folder::new();
        folder.write(
            "config",
            format!("xwayland disable\nswaybg_command -\ndefault_border none\n{settings}\n"),
        );
        // A screenshot misses a full-screen window that sway hands straight to the output.
        Compositor::start(folder, "sway", &["-D", "noscanout", "--config", "config"])
    }

    /// Its screen is 1280 by 720.
    fn start(folder: Folder, program: &str, arguments: &[&str]) -> Compositor {
        let mut command = folder.command(program);
        command.args(arguments).env("HOME", folder.path(""));
        command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
        command.envs([
            ("WLR_BACKENDS", "headless"),
            ("WLR_RENDERER", "pixman"),
            ("WLR_LIBINPUT_NO_DEVICES", "1"),
        ]);
        // A compositor does not run as root.
        if folder.path("").metadata().unwrap().uid() == 0 {
            std::os::unix::fs::chown(folder.path(""), Some(NOBODY), Some(NOBODY)).unwrap();
            std::fs::set_permissions(folder.path(""), PermissionsExt::from_mode(0o700)).unwrap();
            command.uid(NOBODY).gid(NOBODY);
        }
        let compositor = Compositor { process: Process::start(&mut command), folder };
        eventually("the compositor", || compositor.socket("wayland-").is_some());
        compositor
    }

    fn socket(&self, prefix: &str) -> Option<PathBuf> {
        let names = self
            .folder
            .path("")
            .read_dir()
            .unwrap()
            .flatten()
            .filter_map(|entry| entry.file_name().into_string().ok());
        names
            .filter(|name| name.starts_with(prefix) && !name.ends_with(".lock"))
            .min()
            .map(|name| self.folder.path(&name))
    }

    fn command(&self, program: &str) -> Command {
        let mut command = self.folder.command(program);
        command.env("WAYLAND_DISPLAY", self.socket("wayland-").unwrap());
        command
    }

    fn play(&self, scenario: &str, options: &[&str]) -> Process {
        self.folder.write("show.yaml", scenario);
        Process::player(
            &self.folder,
            self.command(env!("CARGO_BIN_EXE_mpn")),
            &[&["--ipc", "socket"], options].concat(),
        )
    }

    /// The keyboard is made for this press, and the window must first hear of it.
    fn press(&self, key: &str) {
        Run::of(self.command("wtype").args(["-s", "1000", "-k", key, "-s", "300"])).ok();
    }

    fn tell_sway(&self, words: &[&str]) -> Value {
        eventually("sway's socket", || self.socket("sway-ipc").is_some());
        Run::of(self.command("swaymsg").arg("-s").arg(self.socket("sway-ipc").unwrap()).args(words))
            .ok()
            .json()
    }

    fn window(&self) -> Value {
        self.window_titled("")
    }

    /// What sway knows of the player's window whose title starts so.
    fn window_titled(&self, start: &str) -> Value {
        let mut nodes = vec![self.tell_sway(&["-t", "get_tree"])];
        while let Some(node) = nodes.pop() {
            if node["app_id"] == "mpn" && node["name"].as_str().is_some_and(|title| title.starts_with(start))
            {
                return node;
            }
            nodes.extend(
                ["nodes", "floating_nodes"]
                    .into_iter()
                    .flat_map(|list| node[list].as_array().cloned().unwrap_or_default()),
            );
        }
        Value::Null
    }

    #[track_caller]
    fn await_color(&self, (x, y): (u32, u32), color: [u8; 3]) {
        eventually(&format!("{color:?} at {x}, {y}"), || {
            let is_taken = Run::of(self.command("grim").args(["-l", "0", "screen.png"])).status == 0;
            is_taken && image::open(self.folder.path("screen.png")).unwrap().into_rgb8()[(x, y)].0 == color
        });
    }
}

#[test]
fn keys_go_on_and_back_and_quit_with_each_renderer() {
    for renderer in RENDERERS {
        let sway = Compositor::sway("");
        let slides = "play: [{color: red, until: next}, {color: blue, for: 1h}, {color: green, until: next}]";
        let mut player = sway.play(slides, &["--renderer", renderer]);
        sway.await_color((640, 200), RED);
        for (key, color) in [("Return", BLUE), ("Next", GREEN), ("Home", RED)] {
            sway.press(key);
            sway.await_color((640, 200), color);
        }
        sway.press("space");
        let mut client = Client::connect(&sway.folder);
        eventually("the pause", || client.get("pause") == true);
        sway.press("q");
        assert_eq!(player.status(), Some(0));
    }
}

#[test]
fn full_screen_keeps_the_screen_awake_whoever_asks_for_it() {
    let sway = Compositor::sway("");
    let _player = sway.play("play: [{color: red, until: next}]", &["--fullscreen", "--paused"]);
    let mut client = Client::connect(&sway.folder);
    let await_state = |client: &mut Client, is_full: bool| {
        eventually(&format!("full screen to be {is_full}"), || {
            let window = sway.window();
            let told =
                json!([window["fullscreen_mode"] == 1, window["inhibit_idle"], client.get("fullscreen")]);
            told == json!([is_full, is_full, is_full])
        });
    };
    await_state(&mut client, true);
    for is_full in [false, true] {
        sway.tell_sway(&["fullscreen", "toggle"]);
        await_state(&mut client, is_full);
    }
    client.call(json!(["set_property", "fullscreen", false]));
    await_state(&mut client, false);
}

#[test]
fn a_window_has_the_stages_size_in_logical_pixels() {
    let sway = Compositor::sway(
        "output * scale 2\ndefault_floating_border none\nfor_window [title=mpn] floating enable",
    );
    let _player = sway.play("{stage: {size: [320, 180]}, play: [{color: red, until: next}]}", &[]);
    sway.await_color((640, 360), RED);
    assert_eq!(sway.window()["geometry"]["width"], 320);
}

#[test]
fn the_show_has_the_projector_however_the_laptop_beside_it_is_scaled_or_turned() {
    for (laptop, width) in [("scale 2", 640), ("scale 1.6", 800), ("transform 90", 800)] {
        let sway = Compositor::sway(&format!("output HEADLESS-1 mode 1280x800 position 0 0 {laptop}"));
        sway.tell_sway(&["create_output"]);
        sway.tell_sway(&[&format!("output HEADLESS-2 mode 640x360 position {width} 0")]);
        let _player = sway.play("play: [{color: red, until: next}]", &["--presenter"]);
        for (title, left) in [("show", width), ("Presenter", 0)] {
            eventually(&format!("{title} to fill its monitor, with {laptop}"), || {
                let window = sway.window_titled(title);
                window["fullscreen_mode"] == 1 && window["rect"]["x"] == left
            });
        }
    }
}

#[test]
fn each_screen_fills_its_own_output_whatever_its_scale() {
    for renderer in RENDERERS {
        let sway = Compositor::sway("output HEADLESS-1 mode 1280x720 position 0 0 scale 2");
        sway.tell_sway(&["create_output"]);
        sway.tell_sway(&["output HEADLESS-2 mode 640x360 position 640 0"]);
        let options =
            ["--screen", "left=HEADLESS-2", "--screen", "right", "--fullscreen", "--renderer", renderer];
        let _player = sway.play(&super::screens::wall(crate::screens::HALVES), &options);
        // A screenshot has the greatest scale.
        sway.await_color((1270, 710), BLUE);
        sway.await_color((2550, 710), RED);
    }
}

#[test]
fn a_window_that_is_resized_hidden_and_then_loses_its_compositor_hangs_no_renderer() {
    for renderer in RENDERERS {
        let sway = Compositor::sway("output * scale 1.5\nfor_window [title=mpn] floating enable");
        let mut player = sway.play(super::display::MOVING, &["--renderer", renderer, "--rehearse", "runs"]);
        eventually("the window", || !sway.window().is_null());
        for round in 0..20 {
            sway.tell_sway(&[&format!("resize set {} {}", 200 + 31 * round, 450 - 17 * round)]);
            sway.tell_sway(&["fullscreen toggle"]);
        }
        sway.tell_sway(&["workspace elsewhere"]);
        let mut client = Client::connect(&sway.folder);
        let hidden_at = client.time();
        eventually("the clock to run on unseen", || client.time() > hidden_at + 1.0);
        client.call(json!(["next"]));
        sway.tell_sway(&["workspace 1; fullscreen enable"]);
        sway.await_color((640, 200), BLUE);
        sway.process.signal("KILL");
        assert_eq!(player.status(), Some(2), "{renderer}");
        let told = printed(&sway.folder, "stderr");
        assert!(told.contains("the connection to the display was lost") && !told.contains("panic"), "{told}");
        assert!(printed(&sway.folder, "runs").contains("first"));
    }
}

#[test]
fn a_kiosk_has_all_of_cages_screen() {
    let cage = Compositor::start(Folder::new(), "cage", &["--", "cat"]);
    // A screenshot of cage is black unless a frame arrives while it is taken, so a dot keeps blinking.
    let scenario = "{controls: kiosk, stage: {size: [720, 1280], background: blue}, play: [
        {async: true, repeat: forever, sequence: [{color: white, at: [50%, 75%], size: [9, 9], for: 20ms}, {wait: 20ms}]},
        {color: red, size: [100%, 50%], until: next}]}";
    let _player = cage.play(scenario, &["--rotate", "90"]);
    for (corner, color) in [((1279, 0), RED), ((1279, 719), RED), ((0, 0), BLUE), ((0, 719), BLUE)] {
        cage.await_color(corner, color);
    }
}

#[test]
fn the_launcher_opens_without_xwayland_and_plays_the_file_that_is_named() {
    let sway = Compositor::sway("");
    sway.folder.write("show.yaml", "play: [{wait: 0.1s}]");
    let _launcher = Process::start(sway.command(env!("CARGO_BIN_EXE_mpn")).args(["open", "show.yaml"]));
    eventually("the show's end", || sway.window()["name"] == "show.yaml has ended - mpn");
}
