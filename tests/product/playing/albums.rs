//! Folders and slides that change while they play, and the transition that closes a loop.

use super::client::Client;
use super::room::Room;
use super::window::{BLUE, MIDDLE, RED};
use super::{Process, eventually, printed};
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
