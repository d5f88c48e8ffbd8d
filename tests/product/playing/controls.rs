//! A speaker's remote, foreign keyboards, a window manager and a kiosk's visitors, in a real window.

use serde_json::json;

use super::client::Client;
use super::room::Room;
use super::window::{BLACK, BLUE, GREEN, MIDDLE, RED};
use super::{Process, eventually, printed};
use crate::support::Run;

const WHITE: [u8; 3] = [255; 3];
/// A small window does not reach this point.
const FAR_CORNER: [u32; 2] = [638, 358];

fn play(room: &Room, scenario: &str) -> (Process, Client) {
    room.folder.write("show.yaml", scenario);
    let player = Process::player(&room.folder, room.mpn(), &["--ipc", "socket"]);
    let client = Client::connect(&room.folder);
    room.await_focus();
    (player, client)
}

#[test]
fn no_button_of_a_remote_ends_a_talk_or_loses_its_place() {
    let room = Room::new();
    let scenario = "
controls: talk
stage: {size: [160, 90]}
play:
  - crossfade: 0.2
    sequence: [{color: red, until: next}, {color: blue, for: 1h}, {color: green, until: next}]";
    let (mut player, mut client) = play(&room, scenario);
    for (keys, color) in [
        ("F5", RED),
        ("Escape Next", BLUE),
        ("period", BLACK),
        ("Next", BLUE),
        ("Right", GREEN),
        ("b", BLACK),
        ("Prior", GREEN),
        ("Up", BLUE),
        ("p Left", BLUE),
        ("Left", RED),
        ("3 Return", GREEN),
    ] {
        room.press(keys);
        room.await_color(FAR_CORNER, color);
    }
    room.press("Down");
    eventually("the end", || client.get("eof-reached") == true);
    room.press("Next Escape F5 Escape period");
    room.await_color(FAR_CORNER, BLACK);
    room.press("Next");
    room.await_color(FAR_CORNER, GREEN);
    assert_eq!(client.get("fullscreen"), true);
    room.act("key q");
    assert_eq!(player.status(), Some(0));
}

/// The numbers are X11's codes for the keys where a US keyboard has `b`, `f`, `2` and `q`.
#[test]
fn a_russian_or_french_key_is_taken_by_its_position() {
    let (b, f, two, q) = ("56", "41", "11", "24");
    let room = Room::new();
    let layout = |name: &str| Run::of(room.command("setxkbmap").arg(name)).ok();
    layout("ru");
    let scenario = "
play:
  - {show: [{color: red}], choose: [{key: a}, {key: b}]}
  - {color: blue, until: next}
  - {show: [{color: green}], choose: [{key: 1}, {key: 2}]}
  - {color: white, until: next}";
    let (_player, mut client) = play(&room, scenario);
    for (key, color) in [(b, BLUE), (b, BLACK), (b, BLUE), ("Next", GREEN)] {
        room.press(key);
        room.await_color(MIDDLE, color);
    }
    room.press(f);
    eventually("full screen", || client.get("fullscreen") == true);
    layout("fr");
    // In the place of `q` this keyboard has `a`, which must not quit.
    room.press(&format!("{q} {two}"));
    room.await_color(MIDDLE, WHITE);
}

/// The numbers are X11's codes for the number pad's 1, 2 and 5. NumLock is off.
#[test]
fn the_number_pad_answers_without_num_lock_and_is_otherwise_its_arrows() {
    let (one, two, five) = ("87", "88", "84");
    let room = Room::new();
    let scenario = "
controls: talk
play:
  - {show: [{color: red}], choose: [{key: 1}]}
  - {show: [{color: blue}], choose: [{key: 5}]}
  - {color: green, until: next}
  - {color: white, until: next}
  - {color: black, until: next}";
    let (_player, _) = play(&room, scenario);
    for (key, color) in [(one, BLUE), (five, GREEN), (two, WHITE), (one, BLACK)] {
        room.press(key);
        room.await_color(MIDDLE, color);
    }
}

#[test]
fn a_keyboards_play_button_pauses_a_talk() {
    let room = Room::new();
    let (_player, mut client) = play(&room, "{controls: talk, play: [{color: red, for: 1h}, {wait: 1h}]}");
    room.press("XF86AudioPlay");
    eventually("the pause", || client.get("pause") == true);
}

#[test]
fn a_kiosks_visitor_can_only_choose() {
    let room = Room::new();
    let scenario = "
controls: kiosk
stage: {size: [160, 90]}
play:
  - {image: gone.png, until: next}
  - show: [{color: red}]
    choose: [{area: {size: [50%, 50%]}, play: [{color: blue, for: 1h}]}]";
    let (mut player, mut client) = play(&room, scenario);
    room.await_color(FAR_CORNER, RED);
    room.act("mousemove 100 100 click 1");
    room.await_color(FAR_CORNER, BLUE);
    let keys =
        "space p m b period f Escape n question Right Up End Home Prior Next Return j k q ctrl+c ctrl+q";
    room.press(keys);
    room.act("mousemove 600 343 mousedown 1 mousemove 20 343 mouseup 1 click 1 click 1 click 4");
    client.call(json!(["keypress", "SPACE"]));
    let then = client.time();
    eventually("it to play on", || client.time() > then + 1.0);
    assert!(client.time() < 600.0);
    assert_eq!(
        ["pause", "mute", "blank", "fullscreen"].map(|name| client.get(name)),
        [false, false, false, true]
    );
    assert_eq!([MIDDLE, FAR_CORNER, [320, 30]].map(|point| room.pixel(point)), [BLUE; 3]);

    client.call(json!(["seek", 0, "absolute"]));
    room.await_color(FAR_CORNER, RED);
    room.act("key ctrl+shift+q");
    assert_eq!(player.status(), Some(0));
    assert!(printed(&room.folder, "stderr").starts_with("warning[missing-file]"));
    room.folder.mpn(&["check", "show.yaml"]).fails(1, "error[missing-file]");
}

#[test]
fn full_screen_by_the_window_manager_is_known_and_can_be_left() {
    let room = Room::new();
    let _manager = room.window_manager();
    let (_player, mut client) = play(&room, "stage: {size: [160, 90]}\nplay: [{color: red, for: 1h}]");
    Run::of(room.command("wmctrl").args(["-r", ":ACTIVE:", "-b", "add,fullscreen"])).ok();
    room.await_color(FAR_CORNER, RED);
    eventually("it to know", || client.get("fullscreen") == true);
    room.act("key Escape");
    eventually("a window again", || room.pixel(FAR_CORNER) != RED && client.get("fullscreen") == false);
}

#[test]
fn a_kiosks_window_cannot_be_closed() {
    let room = Room::new();
    let _manager = room.window_manager();
    let (_player, _) =
        play(&room, "controls: kiosk\nplay: [{color: red, until: next}, {color: blue, for: 1h}]");
    room.await_color(MIDDLE, RED);
    Run::of(room.command("wmctrl").args(["-c", ":ACTIVE:"])).ok();
    room.press("Return");
    room.await_color(MIDDLE, BLUE);
}

#[test]
fn a_pause_is_said_on_the_screen_until_it_ends() {
    let room = Room::new();
    let _player = room.play("[{color: red, for: 1h}]", &["--paused"]);
    let sign = [610, 30];
    room.await_color(MIDDLE, RED);
    room.await_color(FAR_CORNER, RED);
    assert_ne!(room.pixel(sign), RED);
    room.await_focus();
    room.act("key space");
    room.await_color(sign, RED);
}

#[test]
fn c_takes_the_subtitles_off_a_paused_picture_and_puts_them_back() {
    let room = Room::new();
    room.folder.sound("a.wav", 8000, &[0; 8000]);
    room.folder.write("a.srt", "1\n00:00:00,000 --> 00:00:01,000\nOne and two\n");
    let _player = room.play("[{together: [{color: red}, {audio: a.wav, subtitles: a.srt}]}]", &["--paused"]);
    let on_the_band = [320, 335];
    room.await_color(MIDDLE, RED);
    eventually("the subtitles", || room.pixel(on_the_band) != RED);
    room.await_focus();
    room.press("c");
    room.await_color(on_the_band, RED);
    room.press("c");
    eventually("the subtitles again", || room.pixel(on_the_band) != RED);
}
