//! The window that a desktop opens, and that takes a drop.

use std::process::Stdio;

use super::drag::drop_files;
use super::room::Room;
use super::window::{GREEN, MIDDLE, RED};
use super::{Process, eventually};
use crate::powerpoint::file::{pptx, slide};
use crate::powerpoint::{apart, stand_in_for_libreoffice};
use crate::support::{Folder, Run};

fn await_window(room: &Room, title: &str) -> u32 {
    let mut search = room.command("xdotool");
    search.args(["search", "--onlyvisible", "--name", &format!("^{title}$")]);
    let mut found = None;
    eventually(title, || {
        found = Run::of(&mut search).stdout.trim().parse().ok();
        found.is_some()
    });
    found.unwrap()
}

fn await_focus(room: &Room, title: &str) {
    let window = await_window(room, title).to_string();
    eventually(title, || Run::of(room.command("xdotool").arg("getwindowfocus")).stdout.trim() == window);
}

#[test]
fn a_dropped_scenario_shows_its_errors_and_plays_once_it_is_mended_and_so_does_a_folder() {
    let room = Room::new();
    let (_manager, folder) = (room.window_manager(), &room.folder);
    folder.write("-my café.yaml", "play: [{colour: red}]");
    folder.image("photos/a.png", [16, 9], GREEN);
    let mut launcher = Process::start(room.mpn().stderr(Stdio::null()));
    let window = await_window(&room, "mpn");
    let drop = |names: &[&str]| {
        drop_files(&room.display, window, &Vec::from_iter(names.iter().map(|name| folder.path(name))))
    };

    drop(&["-my café.yaml", "photos"]);
    await_window(&room, "Drop one thing at a time - mpn");
    drop(&["-my café.yaml"]);
    await_focus(&room, "-my caf.*yaml cannot be played - mpn");
    let is_red = |[red, green, _]: [u8; 3]| red > 200 && green < 130;
    eventually("the error under the headline", || {
        (160..200).any(|y| (60..120).any(|x| is_red(room.pixel([x, y]))))
    });

    folder.write("-my café.yaml", "play: [{color: red, until: next}]");
    room.press("r");
    room.await_color(MIDDLE, RED);
    await_focus(&room, "-my caf.*yaml - mpn");
    room.press("q");
    await_window(&room, "-my caf.*yaml has ended - mpn");

    drop(&["photos"]);
    room.await_color(MIDDLE, GREEN);
    await_window(&room, "photos has ended - mpn");
    Run::of(room.command("wmctrl").args(["-i", "-c", &window.to_string()])).ok();
    assert_eq!(launcher.status(), Some(0));
}

#[test]
fn a_file_that_the_desktop_names_is_played_at_once_and_keys_bring_the_presenter_and_quit() {
    let room = Room::new();
    room.folder.write("show.yaml", "play: [{wait: 0.1s}]");
    let _manager = room.window_manager();
    let mut launcher = Process::start(room.mpn().args(["open", "show.yaml"]));
    await_focus(&room, "show.yaml has ended - mpn");
    room.press("p r");
    await_window(&room, "show.yaml - mpn");
    let presenter = await_window(&room, ".*[Pp]resenter.*");
    room.act(&format!("windowactivate --sync {presenter}"));
    room.press("q");
    await_focus(&room, "show.yaml has ended - mpn");
    room.press("ctrl+q");
    assert_eq!(launcher.status(), Some(0));
}

#[test]
fn a_dropped_presentation_is_said_to_be_opening_until_its_slides_are_drawn() {
    let room = Room::new();
    let (_manager, folder) = (room.window_manager(), &room.folder);
    folder.write("talk.pptx", pptx(&[slide(&[])], &[]));
    stand_in_for_libreoffice(folder, 1, "until [ -e seen ]; do sleep 0.05; done");
    let _launcher = Process::start(apart(folder, room.mpn().arg("open")));
    drop_files(&room.display, await_window(&room, "mpn"), &[folder.path("talk.pptx")]);
    await_window(&room, "Opening talk.pptx - mpn");
    folder.write("seen", "");
    await_window(&room, "Playing talk.pptx - mpn");
    room.await_color(MIDDLE, RED);
    await_focus(&room, "talk.pptx - mpn");
    room.press("q");
    await_window(&room, "talk.pptx has ended - mpn");
}

#[test]
fn with_no_display_there_is_the_help() {
    Folder::new().mpn(&[]).fails(2, "Usage: mpn");
    Folder::new().mpn(&["open"]).fails(2, "DISPLAY");
}
