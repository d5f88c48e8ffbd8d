//! A talk in two real windows, on a screen that is split into two monitors.

use serde_json::json;

use super::client::Client;
use super::room::Room;
use super::window::{BLACK, BLUE, RED};
use super::{Process, eventually, printed};
use crate::pdf_file::{Page, pdf, with_an_endless_page};
use crate::support::Run;

pub const MONITOR: [u32; 2] = [640, 360];
pub const LIME: [u8; 3] = [0, 255, 0];
pub const SPOT: [u8; 3] = [235, 20, 20];
/// These are points of the presenter's screen, when that fills a monitor and the talk has notes.
pub const NOW: [u32; 2] = [165, 107];
const NEXT: [u32; 2] = [80, 260];
const NOTES: [u32; 4] = [340, 25, 625, 295];
const TIMER: [u32; 4] = [55, 320, 150, 345];
const PACE: [u32; 4] = [180, 320, 320, 345];
/// This is in the second picture of the overview.
const SECOND_SCENE: [u32; 2] = [320, 70];
/// Only a show that fills its monitor reaches this point.
pub const CORNER: [u32; 2] = [638, 2];

pub fn on(monitor: u32, [x, y]: [u32; 2]) -> [u32; 2] {
    [monitor * MONITOR[0] + x, y]
}

fn plug_in(room: &Room, name: &str, place: u32, output: &str) {
    let [width, height] = MONITOR.map(|side| side * room.scale);
    room.xrandr(&format!("--setmonitor {name} {width}/170x{height}/95+{}+0 {output}", place * width));
}

fn plug_in_the_projector(room: &Room) {
    plug_in(room, "projector", 1, "none");
}

pub fn two_monitors() -> Room {
    let room = Room::sized([2 * MONITOR[0], MONITOR[1]]);
    plug_in(&room, "*laptop", 0, "screen");
    plug_in_the_projector(&room);
    room
}

/// Red, blue and green pages, of which the first has more notes than fit.
pub fn give_a_talk(room: &Room, options: &[&str]) -> (Process, Client) {
    room.folder.write("deck.pdf", pdf(&["1 0 0", "0 0 1", "0 1 0"].map(Page::filled)));
    let notes: String = (1..60).map(|number| format!("- point {number}\n")).collect();
    room.folder.write("deck.pdfpc", format!("[notes]\n### 1\n{notes}"));
    room.folder.write("show.yaml", "play: [{pdf: deck.pdf}]");
    let player = Process::player(&room.folder, room.mpn(), &[&["--ipc", "socket"], options].concat());
    let client = Client::connect(&room.folder);
    room.await_focus();
    (player, client)
}

fn pixels(room: &Room, [left, top, right, bottom]: [u32; 4]) -> Vec<[u8; 3]> {
    let points = (top..bottom).step_by(2).flat_map(|y| (left..right).step_by(3).map(move |x| [x, y]));
    points.map(|point| room.pixel(point)).collect()
}

fn window(room: &Room, title: &str) -> String {
    room.act(&format!("search --sync --onlyvisible --name ^{title}")).trim().to_owned()
}

#[test]
fn the_presenter_sees_what_comes_and_the_audience_only_the_slide() {
    let room = two_monitors();
    let _manager = room.window_manager();
    let (mut player, mut client) = give_a_talk(&room, &["--presenter", "--by", "30min"]);
    room.await_color(on(1, CORNER), RED);
    room.await_color(NOW, RED);
    room.await_color(NEXT, BLUE);
    let is_green = |&[red, green, _]: &[u8; 3]| green > 190 && red < 130;
    eventually("a good pace", || pixels(&room, PACE).iter().any(is_green));

    let notes = pixels(&room, NOTES);
    assert!(notes.iter().any(|pixel| pixel[0] > 200));
    room.press("ctrl+Down");
    eventually("the notes to scroll", || pixels(&room, NOTES) != notes);
    let timer = pixels(&room, TIMER);
    eventually("the timer to run", || pixels(&room, TIMER) != timer);
    room.press("t");
    let is_amber = |&[red, _, blue]: &[u8; 3]| red > 230 && blue < 120;
    eventually("the timer to pause", || pixels(&room, TIMER).iter().any(is_amber));

    room.act(&format!("mousemove 100 100 sleep 0.2 mousemove {} {}", NOW[0], NOW[1]));
    room.await_color(on(1, [320, 180]), SPOT);
    room.act("mousemove 500 340");
    room.await_color(on(1, [320, 180]), RED);

    for (title, keys, color) in
        [("Presenter", "Next", BLUE), ("show", "Next", LIME), ("show", "period", BLACK)]
    {
        room.act(&format!("windowactivate --sync {}", window(&room, title)));
        room.press(keys);
        room.await_color(on(1, CORNER), color);
    }
    room.press("period o");
    room.await_color(SECOND_SCENE, BLUE);
    room.await_color(on(1, SECOND_SCENE), LIME);
    room.act_afresh(&format!("mousemove {} {} click 1", SECOND_SCENE[0], SECOND_SCENE[1]));
    room.await_color(on(1, CORNER), BLUE);
    room.await_color(NEXT, LIME);
    assert_eq!(client.get("scene"), 1);
    room.press("q");
    assert_eq!((player.status(), printed(&room.folder, "stderr")), (Some(0), String::new()));
}

#[test]
fn the_talk_outlasts_a_swap_a_lost_monitor_and_a_closed_window() {
    let room = two_monitors();
    let _manager = room.window_manager();
    let (_player, mut client) = give_a_talk(&room, &["--presenter"]);
    let await_the_audience_on = |monitor: u32| {
        room.await_color(on(monitor, CORNER), RED);
        room.await_color(on(1 - monitor, NEXT), BLUE);
    };
    await_the_audience_on(1);
    room.press("s");
    await_the_audience_on(0);
    room.press("s");
    await_the_audience_on(1);

    room.xrandr("--delmonitor projector");
    eventually("two windows on the laptop", || {
        let seen = pixels(&room, [0, 0, 640, 360]);
        client.get("fullscreen") == false && room.pixel([530, 90]) == RED && seen.contains(&BLUE)
    });
    plug_in_the_projector(&room);
    await_the_audience_on(1);

    Run::of(room.command("wmctrl").args(["-c", "Presenter"])).ok();
    room.await_color(NEXT, BLACK);
    room.await_focus();
    room.press("Next");
    room.await_color(on(1, CORNER), BLUE);
    room.press("s");
    room.await_color(NEXT, LIME);
    room.await_color(on(1, CORNER), BLUE);
}

#[test]
fn on_one_monitor_the_show_comes_back_from_full_screen_to_where_it_was_put() {
    let room = Room::new();
    let _manager = room.window_manager();
    let (_player, _) = give_a_talk(&room, &["--presenter"]);
    let show = window(&room, "show");
    let place = || room.act(&format!("getwindowgeometry {show}"));
    let first = place();
    room.act_afresh(&format!("windowmove {show} 30 150"));
    eventually("the window to move", || place() != first);
    let moved = place();
    room.press("f");
    room.await_color(CORNER, RED);
    room.press("f");
    eventually("the window to be back", || place() == moved);
}

#[test]
fn the_net_is_on_the_presenters_screen_alone() {
    let room = two_monitors();
    let _manager = room.window_manager();
    let (_player, _) = give_a_talk(&room, &["--presenter"]);
    room.await_color(NOW, RED);
    room.press("n");
    room.await_color(on(1, CORNER), BLUE);
    room.await_color(NOW, BLUE);
    room.press("shift+n");
    eventually("the net", || room.pixel(NOW) != BLUE && room.pixel(NEXT) != LIME);
    room.press("space");
    room.await_color(on(1, CORNER), LIME);
    assert!(pixels(&room, [640, 0, 1280, 360]).iter().all(|&pixel| pixel == LIME));
    room.press("Escape");
    room.await_color(NOW, LIME);
}

#[test]
fn without_a_presenter_the_overview_takes_the_shows_place() {
    let room = Room::new();
    let (_player, mut client) = give_a_talk(&room, &["--controls", "talk", "--fullscreen"]);
    room.await_color(CORNER, RED);
    room.press("o");
    room.await_color(SECOND_SCENE, BLUE);
    room.press("End Return");
    room.await_color(SECOND_SCENE, LIME);
    assert_eq!(client.get("scene"), 2);
}

#[test]
fn a_page_that_takes_for_ever_does_not_hold_up_the_keys() {
    let room = Room::new();
    room.folder.write("deck.pdf", with_an_endless_page());
    let _player = room.play("[{pdf: deck.pdf}]", &["--controls", "talk"]);
    let mut client = Client::connect(&room.folder);
    room.await_focus();
    room.await_color(NOW, RED);
    room.press("Next");
    eventually("the second page", || client.get("scene") == json!(1));
    room.press("Next");
    room.await_color(NOW, BLUE);
}
