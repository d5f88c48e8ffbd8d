//! `--watch`, when a show is changed in ways that tell no watcher of its folders.

use std::fs;
use std::os::unix::fs::symlink;

use super::client::Client;
use super::{Process, eventually, printed};
use crate::pdf_file::{Page, pdf};
use crate::support::Folder;

fn titled(title: &str) -> String {
    format!("{{title: {title}, play: [{{wait: 1h}}]}}")
}

/// Plays `file`, with `inside` as the working directory.
fn watch(folder: &Folder, inside: &str, file: &str) -> (Process, Client) {
    let mut command = folder.mpn_command(&[]);
    command.current_dir(folder.path(inside)).env("PWD", folder.path(inside));
    let socket = folder.path("socket");
    let options = ["--headless", "--watch", "--ipc", socket.to_str().unwrap()];
    let player = Process::player_of(folder, command, file, &options);
    let mut client = Client::connect(folder);
    client.time();
    (player, client)
}

fn point(folder: &Folder, link: &str, target: &str) {
    symlink(folder.path(target), folder.path("new-link")).unwrap();
    fs::rename(folder.path("new-link"), folder.path(link)).unwrap();
}

#[test]
fn a_folder_that_is_moved_into_the_shows_place_plays_and_is_watched_in_its_turn() {
    for (inside, file) in [("", "show/show.yaml"), ("", "show"), ("show", "show.yaml")] {
        let folder = Folder::new();
        folder.write("show/show.yaml", titled("old"));
        folder.write("new/show.yaml", titled("new"));
        let (_player, mut client) = watch(&folder, inside, file);
        fs::rename(folder.path("show"), folder.path("old")).unwrap();
        fs::rename(folder.path("new"), folder.path("show")).unwrap();
        eventually(file, || client.get("media-title") == "new");
        folder.write("show/show.yaml", titled("edited"));
        eventually("a later edit", || client.get("media-title") == "edited");
    }
}

#[test]
fn a_link_that_is_pointed_elsewhere_is_followed() {
    let folder = Folder::new();
    for (name, seconds) in [("a", 100), ("b", 200)] {
        folder.write(
            &format!("{name}/show.yaml"),
            "play: [{include: ../part/part.yaml}, {audio: ../sound.wav}]",
        );
        folder.write(&format!("{name}/part.yaml"), format!("play: [{{wait: {seconds}}}]"));
        folder.sound(&format!("{name}/sound.wav"), 8000, &vec![0; 80 * seconds]);
    }
    folder.write("c/show.yaml", "play: [{wait: 1h}]");
    for (link, target) in [("current", "a"), ("part", "a"), ("sound.wav", "a/sound.wav")] {
        point(&folder, link, target);
    }
    let (_player, mut client) = watch(&folder, "", "current/show.yaml");
    assert_eq!(client.get("duration"), 101.0);
    for (link, target, duration) in
        [("part", "b", 201.0), ("sound.wav", "b/sound.wav", 202.0), ("current", "c", 3600.0)]
    {
        point(&folder, link, target);
        eventually(link, || client.get("duration") == duration);
    }
}

#[test]
fn a_link_that_the_player_was_started_in_is_followed_too() {
    let folder = Folder::new();
    ["old", "new"].iter().for_each(|name| folder.write(&format!("{name}/show.yaml"), titled(name)));
    point(&folder, "current", "old");
    let (_player, mut client) = watch(&folder, "current", "show.yaml");
    point(&folder, "current", "new");
    eventually("the new show", || client.get("media-title") == "new");
}

/// A write through a hard link in another folder gives no event, just as one on a network share does not.
#[test]
fn a_change_that_gives_no_event_is_found_all_the_same() {
    let folder = Folder::new();
    folder.write("show/show.yaml", titled("old"));
    fs::hard_link(folder.path("show/show.yaml"), folder.path("afar.yaml")).unwrap();
    let (_player, mut client) = watch(&folder, "", "show/show.yaml");
    for title in ["new", "newer"] {
        folder.write("afar.yaml", titled(title));
        eventually(title, || client.get("media-title") == title);
    }
}

#[test]
fn a_deck_is_read_again_when_it_is_saved_and_when_a_picture_that_it_lacked_has_come() {
    for file in ["talk.md", "show.yaml"] {
        let folder = Folder::new();
        folder.write("talk.md", "# Old");
        folder.write("show.yaml", "play: [{deck: talk.md}]");
        let (_player, mut client) = watch(&folder, "", file);
        folder.write("talk.md", "![](art/red.png)\n\n---\n\n# New");
        eventually("the edit", || client.get("scenes") == 2);
        folder.write("art/red.png", "no picture");
        eventually("the picture to be read", || printed(&folder, "stderr").contains("bad-media"));
    }
}

#[test]
fn a_talk_is_read_again_when_a_sound_that_its_pdf_lacked_has_come() {
    let folder = Folder::new();
    let link = "/Annots[<</Subtype/Link/Rect[0 0 9 9]/A<</S/Launch/F(a.wav?autostart&loop)>>>>]";
    folder.write("deck.pdf", pdf(&[Page::filled("1 1 1").with(link)]));
    let (_player, mut client) = watch(&folder, "", "deck.pdf");
    assert!(printed(&folder, "stderr").contains("there is no such file"));
    folder.sound("a.wav", 8000, &[0; 8000]);
    eventually("the sound", || client.get("marking").to_string().contains("a.wav"));
}
