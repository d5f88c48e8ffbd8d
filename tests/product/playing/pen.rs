//! Links and the pen, with a real mouse in both windows.

use super::Process;
use super::presenter::{CORNER, LIME, SPOT, on, two_monitors};
use super::room::Room;
use super::window::{BLUE, RED};
use crate::pdf_file::{Page, pdf};

/// The middle of *Now*, and a point to the left of it, in a talk with no notes.
const NOW: [u32; 2] = [202, 162];
const LEFT_OF_NOW: [u32; 2] = [106, 162];

/// Blue, red and green pages. A link in the middle of the first leads to the last.
fn give_a_talk(room: &Room, options: &[&str]) -> Process {
    let first = Page::filled("0 0 1").with("/Annots[<</Subtype/Link/Rect[70 35 90 55]/Dest[7 0 R/Fit]>>]");
    room.folder.write("deck.pdf", pdf(&[first, Page::filled("1 0 0"), Page::filled("0 1 0")]));
    let player = Process::player_of(&room.folder, room.mpn(), "deck.pdf", options);
    room.await_focus();
    player
}

fn mouse_at([x, y]: [u32; 2]) -> String {
    format!("mousemove {x} {y}")
}

#[test]
fn a_link_leads_on_in_either_window_and_alt_left_back() {
    let room = two_monitors();
    let _manager = room.window_manager();
    let _player = give_a_talk(&room, &["--presenter"]);
    for (point, color) in [(NOW, LIME), (on(1, [320, 180]), LIME), (LEFT_OF_NOW, RED)] {
        room.press("alt+Left");
        room.await_color(on(1, CORNER), BLUE);
        room.await_color(LEFT_OF_NOW, BLUE);
        room.act_afresh(&format!("{} click 1", mouse_at(point)));
        room.await_color(on(1, CORNER), color);
    }
}

#[test]
fn the_pen_draws_in_either_window_and_shows_in_both() {
    let room = two_monitors();
    let _manager = room.window_manager();
    let _player = give_a_talk(&room, &["--presenter"]);
    let await_both = |color| [[150, 162], on(1, [240, 180])].map(|point| room.await_color(point, color));
    room.await_color(on(1, CORNER), BLUE);
    room.press("d");
    for [from, to] in [[LEFT_OF_NOW, NOW], [on(1, [160, 180]), on(1, [320, 180])]] {
        await_both(BLUE);
        room.act_afresh(&format!("{} mousedown 1 {}", mouse_at(from), mouse_at(to)));
        await_both(SPOT);
        room.act("mouseup 1");
        room.press("End");
        await_both(LIME);
        room.press("Home");
        await_both(SPOT);
        room.press("e");
    }
    await_both(BLUE);
}

#[test]
fn on_a_turned_screen_the_ink_is_under_the_pointer() {
    let room = Room::new();
    let _player = give_a_talk(&room, &["--fullscreen", "--rotate", "90"]);
    room.await_color([320, 20], BLUE);
    room.press("d");
    room.act_afresh("mousemove 300 40 mousedown 1 mousemove 300 100 mouseup 1");
    room.await_color([300, 70], SPOT);
    room.await_color([300, 120], BLUE);
}
