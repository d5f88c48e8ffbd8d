//! What a real desktop does to a window, with each renderer: resizes, covers, a monitor's refresh, and an end.

use std::time::Instant;

use super::client::Client;
use super::room::{Room, SCREEN};
use super::window::{BLACK, BLUE, MIDDLE, RED};
use super::{Process, RENDERERS, eventually, printed};
use crate::fuzzing;

/// A red wait and then a blue one, with a bar along the foot that never rests.
pub const MOVING: &str = "
controls: talk
stage: {size: [640, 360]}
play:
  - async: true
    repeat: forever
    sequence: [{color: white, layer: 1, size: [10, 20], at: [0, 340], for: 2s, animate: [{time: 100%, at: [630, 340]}]}]
  - {id: first, color: red, until: next}
  - {color: blue, until: next}";

fn play_moving(room: &Room, renderer: &str, options: &[&str]) -> (Process, String) {
    room.folder.write("show.yaml", MOVING);
    let options = [&["--ipc", "socket", "--renderer", renderer], options].concat();
    let player = Process::player(&room.folder, room.mpn(), &options);
    room.await_color(MIDDLE, RED);
    (player, room.focused_window())
}

/// A burst of what an impatient user does, in xdotool's words.
fn flurry(random: &mut fastrand::Rng, window: &str) -> String {
    let deed = |_| match random.u8(..10) {
        0..4 => format!("windowsize {window} {} {}", random.u32(1..=SCREEN[0]), random.u32(1..=SCREEN[1])),
        4 | 5 => "key f".to_owned(),
        6 => format!(
            "key {}",
            random.choice(["Next", "Prior", "b", "o", "question", "shift+n", "Escape"]).unwrap()
        ),
        7 => format!("mousemove {} {} click 1", random.u32(100..500), random.u32(100..300)),
        8 => format!("windowmove {window} {} {}", random.u32(..50), random.u32(..50)),
        _ => format!("sleep 0.0{}", random.u8(1..4)),
    };
    Vec::from_iter((0..20).map(deed)).join(" ")
}

fn weather_a_storm(renderer: &str) {
    for is_managed in [false, true] {
        let room = Room::new();
        let _manager = is_managed.then(|| room.window_manager());
        let (mut player, window) = play_moving(&room, renderer, &["--loop"]);
        let mut client = Client::connect(&room.folder);
        for seed in 0..fuzzing::rounds(12) {
            room.act(&flurry(&mut fastrand::Rng::with_seed(seed), &window));
            client.time();
        }
        room.press("Escape Escape Escape Home");
        // The storm may have resized a window that was full screen, so it takes one press or two.
        eventually("the whole picture", || {
            room.press("f");
            room.act_afresh("sleep 0.5");
            room.pixel([638, 2]) == RED && room.pixel(MIDDLE) == RED
        });
        player.signal("TERM");
        assert_eq!((player.status(), printed(&room.folder, "stderr")), (Some(0), String::new()));
    }
}

#[test]
fn softbuffer_weathers_a_storm_of_resizes_keys_and_clicks() {
    weather_a_storm("softbuffer");
}

#[test]
fn pixels_weathers_a_storm_of_resizes_keys_and_clicks() {
    weather_a_storm("pixels");
}

#[test]
fn a_still_picture_is_drawn_again_when_it_is_uncovered() {
    for renderer in RENDERERS {
        let room = Room::new();
        let _player = room.play("[{color: red, until: next}]", &["--renderer", renderer]);
        room.await_color(MIDDLE, RED);
        let window = room.focused_window();
        room.act(&format!("windowmove {window} 400 0"));
        room.await_color(MIDDLE, BLACK);
        room.act_afresh(&format!("windowmove {window} 0 0"));
        room.await_color([600, 300], RED);
    }
}

#[test]
fn a_window_that_is_destroyed_amid_resizes_ends_the_show_in_good_order() {
    // What goes wrong depends on how far a frame has got.
    for renderer in RENDERERS.repeat(4) {
        let room = Room::new();
        let (mut player, window) = play_moving(&room, renderer, &["--rehearse", "runs"]);
        room.press("Next");
        room.await_color(MIDDLE, BLUE);
        let resizes: String = (0..40)
            .map(|round| format!("windowsize {window} {} 300 sleep 0.005 ", 300 + 7 * round))
            .collect();
        room.act(&format!("{resizes}windowclose {window}"));
        assert_eq!(
            (player.status(), printed(&room.folder, "stderr")),
            (Some(0), String::new()),
            "{renderer}"
        );
        assert!(printed(&room.folder, "runs").contains("first"));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_card_that_loses_its_surface_gives_way_to_copying_with_one_warning() {
    use x11rb::protocol::xproto::ConnectionExt;

    let room = Room::new();
    let (mut player, window) = play_moving(&room, "pixels", &["--stats"]);
    let (server, _) = x11rb::connect(Some(&room.display)).unwrap();
    let [surface] = server.query_tree(window.parse().unwrap()).unwrap().reply().unwrap().children[..] else {
        panic!("the card draws in one child window");
    };
    server.destroy_window(surface).unwrap().check().unwrap();
    room.press("Next");
    room.await_color(MIDDLE, BLUE);
    player.signal("TERM");
    assert_eq!(player.status(), Some(0));
    let told = printed(&room.folder, "stderr");
    assert!(told.starts_with("warning: the graphics card failed") && told.lines().count() == 1, "{told}");
    assert!(printed(&room.folder, "stdout").ends_with("renderer: softbuffer\n"));
}

#[test]
fn when_the_display_goes_the_rehearsal_is_written_and_the_cause_is_told() {
    for renderer in RENDERERS {
        for (signal, option, is_paused) in
            [("TERM", "--presenter", false), ("KILL", "--fullscreen", false), ("KILL", "--loop", true)]
        {
            let room = Room::new();
            room.folder.write("show.yaml", MOVING);
            let options = [
                option,
                "--renderer",
                renderer,
                "--ipc",
                "socket",
                "--rehearse",
                "runs",
                "--input",
                "0.2=next",
            ];
            let mut player = Process::player(&room.folder, room.mpn(), &options);
            let mut client = Client::connect(&room.folder);
            eventually("the second scene", || client.get("scene") == 1);
            client.call(serde_json::json!(["set_property", "pause", is_paused]));
            room.server.signal(signal);
            let told = (player.status(), printed(&room.folder, "stderr"));
            let cause = "error: the connection to the display was lost\n".to_owned();
            assert_eq!(told, (Some(2), cause), "{renderer}, {option}");
            assert!(printed(&room.folder, "runs").contains("first") && !room.folder.path("socket").exists());
        }
    }
}

#[test]
fn motion_keeps_to_the_monitors_rate_and_a_graphics_card_waits_for_each_refresh() {
    for (renderer, description) in [("softbuffer", "softbuffer\n"), ("pixels", ", Fifo\n")] {
        let room = Room::scaled(SCREEN, 1);
        // A clock of 7 MHz draws 700 by 400 pixels 25 times a second.
        room.xrandr("--newmode slow 7 640 650 660 700 360 370 380 400");
        room.xrandr("--addmode screen slow");
        room.xrandr("--output screen --mode slow");
        let (mut player, _) = play_moving(&room, renderer, &["--stats"]);
        let (began, mut places) = (Instant::now(), Vec::new());
        eventually("the bar to move", || {
            places.extend((0..640).step_by(2).find(|&x| room.pixel([x, 350]) == [255; 3]));
            places.dedup();
            places.len() > 75
        });
        // A busy machine can only make it slower. A picture may be read while it is half drawn, and so count twice.
        let rate = places.len() as f64 / began.elapsed().as_secs_f64();
        assert!(rate < 35.0, "{renderer}: {rate} frames a second");
        player.signal("TERM");
        assert_eq!(player.status(), Some(0));
        let stats = printed(&room.folder, "stdout");
        assert!(stats.contains(&format!("renderer: {renderer}")) && stats.ends_with(description), "{stats}");
    }
}
