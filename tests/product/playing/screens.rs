//! `--screen`: a window for each part of the stage.

use serde_json::json;

use super::client::Client;
use super::presenter::{SPOT, on, two_monitors};
use super::room::Room;
use super::window::{BLUE, GREEN, RED};
use super::{Process, eventually, printed};
use crate::screens::HALVES;
use crate::support::Run;

const MIDDLE: [u32; 2] = [320, 180];
/// Red beside blue, until the middle of the blue is clicked; and then green.
const PAIR: &str = "[{show: [{color: red, size: [50%, 100%]}, {color: blue, at: [50%, 0]}],
    choose: [{area: {at: [70%, 40%], size: [10%, 20%]}}]}, {color: green, until: next}]";

pub fn wall(screens: &str) -> String {
    format!("{{stage: {{size: [1280, 360]}}, controls: talk, {screens}, play: {PAIR}}}")
}

fn play(room: &Room, scenario: &str, options: &str) -> (Process, Client) {
    room.folder.write("show.yaml", scenario);
    let options = Vec::from_iter(options.split(' ').chain(["--ipc", "socket"]));
    let player = Process::player(&room.folder, room.mpn(), &options);
    room.await_focus();
    (player, Client::connect(&room.folder))
}

#[test]
fn each_screen_has_its_monitor_and_takes_clicks_keys_and_the_pen() {
    let room = two_monitors();
    let _manager = room.window_manager();
    let (mut player, _) = play(&room, &wall(HALVES), "--screen left=projector --screen right --fullscreen");
    room.await_color(on(1, MIDDLE), RED);
    room.await_color(MIDDLE, BLUE);
    room.act_afresh("mousemove 960 180 click 1");
    room.act_afresh("mousemove 320 180 click 1");
    room.await_color(MIDDLE, GREEN);
    room.await_color(on(1, MIDDLE), GREEN);
    room.press("d");
    room.act_afresh("mousemove 100 50 mousedown 1 mousemove 200 50 mouseup 1");
    room.await_color([150, 50], SPOT);
    room.await_color(on(1, [150, 50]), GREEN);
    room.act_afresh("mousemove 740 90 mousedown 1 mousemove 840 90 mouseup 1");
    room.await_color(on(1, [150, 90]), SPOT);
    room.press("e");
    room.await_color([150, 50], GREEN);
    Run::of(room.command("wmctrl").args(["-c", "(right)"])).ok();
    assert_eq!((player.status(), printed(&room.folder, "stderr")), (Some(0), String::new()));
}

#[test]
fn on_one_monitor_the_screens_lie_as_on_the_stage() {
    let room = Room::new();
    let _playing = play(&room, &wall(HALVES), "--screen right --screen left");
    room.await_color([160, 180], RED);
    room.await_color([480, 180], BLUE);
}

#[test]
fn a_turned_screen_takes_no_click_for_its_neighbour() {
    let room = Room::new();
    // The black bar at the right of the window has the middle of the blue behind it.
    let screens = "screens: {top: {at: [65%, 0], size: [20%, 35%]}}";
    let (_player, mut client) = play(&room, &wall(screens), "--screen top --rotate 270 --fullscreen");
    room.await_color(MIDDLE, BLUE);
    room.await_color([480, 180], [0; 3]);
    room.act_afresh("mousemove 480 180 click 1");
    room.press("b");
    room.await_color(MIDDLE, [0; 3]);
    client.call(json!(["keypress", "b"]));
    room.await_color(MIDDLE, BLUE);
}

#[test]
fn an_edit_moves_a_screen_but_cannot_take_it_away() {
    let room = Room::new();
    let _playing = play(&room, &wall(HALVES), "--screen left --watch --fullscreen");
    room.await_color(MIDDLE, RED);
    room.folder.write("show.yaml", wall("screens: {left: {at: [50%, 0]}}"));
    room.await_color(MIDDLE, BLUE);
    room.folder.write("show.yaml", wall("screens: {other: {size: [50%, 100%]}}"));
    eventually("a warning", || printed(&room.folder, "stderr").contains("there is no screen `left`"));
    room.await_color(MIDDLE, BLUE);
}

#[cfg(all(feature = "video", target_os = "linux"))]
#[test]
fn only_the_films_that_a_screen_shows_are_opened() {
    let folder = crate::support::Folder::new();
    folder.ffmpeg("-f lavfi -i color=s=16x16:r=1:d=600 -c:v ffv1 seen.mkv");
    for name in ["unseen.mkv", "passing.mkv"] {
        std::fs::copy(folder.path("seen.mkv"), folder.path(name)).unwrap();
    }
    let films = "[{video: unseen.mkv, at: [50%, 0]},
        {video: passing.mkv, at: [60%, 0], size: [9, 9], animate: [{time: 100%, at: [90%, 0]}]},
        {video: seen.mkv, size: [50%, 100%]}]";
    let scenario = format!("{{{HALVES}, play: [{{color: red, until: next}}, {{together: {films}}}]}}");
    let player = Process::headless(&folder, &scenario, &["--screen", "left", "--ipc", "socket"]);
    let mut client = Client::connect(&folder);
    let open_films = || {
        let descriptors = std::fs::read_dir(format!("/proc/{}/fd", player.0.id())).unwrap().flatten();
        let paths = descriptors.filter_map(|descriptor| descriptor.path().read_link().ok());
        Vec::from_iter(paths.filter(|path| path.extension().is_some_and(|ending| ending == "mkv")))
    };
    client.time();
    eventually("a film to stand by", || !open_films().is_empty());
    assert_eq!(open_films(), [folder.path("seen.mkv")]);
    client.call(json!(["next"]));
    let pressed_at = client.time();
    eventually("the films to play", || client.time() > pressed_at + 0.3);
    assert_eq!(open_films(), [folder.path("seen.mkv")]);
}
