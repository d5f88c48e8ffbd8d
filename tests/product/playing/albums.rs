//! Folders and slides that change while they play, and the transition that closes a loop.

use super::client::Client;
use super::room::Room;
use super::window::{BLUE, GREEN, MIDDLE, RED};
use super::{Process, eventually, printed};
use crate::pdf_file::{Page, pdf};
use crate::support::Folder;

#[test]
fn each_lap_reads_its_folder_again_and_takes_a_new_order() {
    let folder = Folder::new();
    ["a", "b", "c", "d"].into_iter().for_each(|name| folder.image(&format!("in/{name}.png"), [4, 3], RED));
    let _player = Process::headless(
        &folder,
        "{loop: true, play: [{folder: in, order: shuffle, each: {for: 0.3s}}]}",
        &[],
    );
    let shown = || {
        Vec::from_iter(
            printed(&folder, "stdout").lines().filter_map(|line| line.strip_suffix(".png")?.chars().last()),
        )
    };
    eventually("a lap in another order", || shown().chunks_exact(4).any(|lap| lap != &shown()[..4]));
    assert!(shown().windows(2).all(|pair| pair[0] != pair[1]), "{:?}", shown());

    // The scenario itself is not read again.
    folder.write("show.yaml", "play: [");
    folder.image("new.png", [4, 3], RED);
    std::fs::rename(folder.path("new.png"), folder.path("in/e.png")).unwrap();
    eventually("the new picture", || shown().contains(&'e'));
}

#[test]
fn a_save_keeps_the_order_of_the_lap_that_plays() {
    let folder = Folder::new();
    (0..8).for_each(|number| folder.image(&format!("in/{number}.png"), [4, 3], RED));
    let scenario = |title: &str| {
        format!("{{title: {title}, loop: true, play: [{{folder: in, order: shuffle, each: {{for: 1s}}}}]}}")
    };
    let options = ["--watch", "--ipc", "socket", "--speed", "8"];
    let _player = Process::headless(&folder, &scenario("old"), &options);
    let mut client = Client::connect(&folder);
    let shown = || Vec::from_iter(printed(&folder, "stdout").lines().map(|cue| cue[18..].to_owned()));
    eventually("a lap in another order", || {
        let all = shown();
        all.len() > 8 && all[all.len() - 1] != all[(all.len() - 1) % 8]
    });
    client.call(serde_json::json!(["set_property", "pause", true]));
    let marking = client.get("marking");
    folder.write("show.yaml", scenario("new"));
    eventually("the edit", || client.get("media-title") == "new");
    assert_eq!(client.get("marking"), marking);
}

#[test]
fn a_loop_goes_from_its_last_picture_to_its_first_by_the_transition() {
    let room = Room::new();
    let scenario = "{loop: true, transition: {kind: wipe, for: 1h}, play: [{color: red, until: next}, {color: blue, until: next}]}";
    room.folder.write("show.yaml", scenario);
    let _player = Process::player(&room.folder, room.mpn(), &["--ipc", "socket", "--fullscreen"]);
    let mut client = Client::connect(&room.folder);
    room.await_color(MIDDLE, RED);
    client.call(serde_json::json!(["set_property", "scene", 1]));
    room.await_color(MIDDLE, BLUE);
    client.call(serde_json::json!(["next"]));
    eventually("the next lap", || client.get("scene") == 0);
    client.call(serde_json::json!(["set_property", "speed", 16]));
    room.await_color([638, 180], RED);
    assert_eq!(room.pixel(MIDDLE), BLUE);
}

#[test]
fn a_slides_picture_and_a_folder_are_watched() {
    let room = Room::new();
    room.folder.image("a.png", [160, 90], RED);
    room.folder.image("in/1.png", [160, 90], RED);
    let _player = room.play("[{slide: '![](a.png)', until: next}, {folder: in}]", &["--watch"]);
    let mut client = Client::connect(&room.folder);
    room.await_color(MIDDLE, RED);
    room.folder.image("a.png", [90, 160], BLUE);
    room.await_color(MIDDLE, BLUE);
    room.folder.image("in/2.png", [160, 90], RED);
    eventually("the new picture", || client.get("scenes") == 3);
}

#[test]
fn a_folder_of_subfolders_is_watched_but_not_the_players_own_log_or_a_hidden_folder() {
    let folder = Folder::new();
    folder.image("in/old/a.png", [4, 3], RED);
    let options = ["--watch", "--ipc", "socket", "--log", "in/old/played.txt"];
    let _player = Process::headless(&folder, "play: [{folder: in, each: {for: 1h}}]", &options);
    let mut client = Client::connect(&folder);
    folder.write("in/.git/index", "");
    eventually("half a second", || client.time() > 0.5);
    folder.write("in/.git/index", "changed");
    let changed_at = client.time();
    eventually("a second of the show", || client.time() > changed_at + 1.0);
    assert_eq!(printed(&folder, "in/old/played.txt").lines().count(), 1);
    folder.image("in/z.png", [4, 3], RED);
    eventually("the new picture", || client.get("scenes") == 2);
}

#[test]
fn a_paused_loop_shows_its_first_picture_at_once() {
    let room = Room::new();
    room.folder.write(
        "show.yaml",
        "{loop: true, transition: fade, play: [{color: blue, until: next}, {color: red, until: next}]}",
    );
    let _player = Process::player(&room.folder, room.mpn(), &["--ipc", "socket", "--fullscreen", "--paused"]);
    let mut client = Client::connect(&room.folder);
    for color in [BLUE, RED, BLUE] {
        room.await_color(MIDDLE, color);
        client.call(serde_json::json!(["next"]));
    }
}

#[test]
fn a_button_comes_in_with_its_picture_at_the_turn_of_a_loop() {
    let room = Room::new();
    let menu = "{show: [{color: blue}], choose: [{label: A, at: [0, 0], size: [50%, 100%]}]}";
    let scenario = format!(
        "{{loop: true, transition: {{kind: push, for: 1h}}, play: [{menu}, {{color: red, until: next}}]}}"
    );
    room.folder.write("show.yaml", scenario);
    let _player = Process::player(&room.folder, room.mpn(), &["--ipc", "socket", "--fullscreen"]);
    let mut client = Client::connect(&room.folder);
    client.call(serde_json::json!(["set_property", "scene", 1]));
    room.await_color([100, 100], RED);
    client.call(serde_json::json!(["next"]));
    client.call(serde_json::json!(["set_property", "speed", 16]));
    eventually("the push to begin", || room.pixel([638, 180]) != RED);
    assert_eq!(room.pixel([100, 100]), RED);
}

#[test]
fn a_slides_picture_and_a_page_keep_their_proportions_when_their_files_are_replaced() {
    let room = Room::new();
    let replace = |name: &str| {
        std::fs::rename(room.folder.path(&format!("new-{name}")), room.folder.path(name)).unwrap()
    };
    room.folder.image("a.png", [160, 90], RED);
    room.folder.image("new-a.png", [30, 90], BLUE);
    room.folder.write("a.pdf", pdf(&[Page::filled("1 0 0")]));
    room.folder.write(
        "new-a.pdf",
        pdf(&[Page { size: [30, 90], drawing: "0 0 1 rg 0 0 30 90 re f".into(), ..Page::filled("") }]),
    );
    for (step, file) in [("slide: '![](a.png)'", "a.png"), ("image: a.pdf", "a.pdf")] {
        let _player =
            room.play(&format!("[{{{step}, for: 0.3s}}, {{color: green, for: 0.1s}}]"), &["--loop"]);
        room.await_color([200, 180], RED);
        replace(file);
        let is_narrow = |beside: [u8; 3]| ![RED, BLUE, GREEN].contains(&beside);
        eventually(file, || room.pixel(MIDDLE) == BLUE && is_narrow(room.pixel([200, 180])));
    }
}

#[test]
fn a_folder_that_is_played_in_place_of_its_scenario_points_to_that() {
    let folder = Folder::new();
    folder.image("in/a.png", [4, 3], RED);
    folder.write("in/water.yaml", "play: [{wait: 1}]");
    let run = folder.mpn(&["play", "in", "--headless", "--speed", "16"]).ok();
    assert!(run.stderr.contains("to play `water.yaml`, name that file"), "{}", run.stderr);
}
