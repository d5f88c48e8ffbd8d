//! Every output is whole or absent, and never replaces an input.
#![cfg(unix)]

use std::fs;

use crate::support::{Folder, Run};

fn names(folder: &Folder) -> Vec<String> {
    let entries = folder.path("").read_dir().unwrap();
    let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

fn long_formats() -> &'static [&'static str] {
    if cfg!(feature = "video") { &["a.wav", "a.mp4"] } else { &["a.wav"] }
}

#[test]
fn an_input_is_never_replaced_under_any_name() {
    let folder = Folder::new();
    folder.image("photo.png", [4, 4], [1, 2, 3]);
    folder.image("linked.png", [4, 4], [1, 2, 3]);
    let svg =
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="4" height="4"><image href="linked.png"/></svg>"#;
    folder.write("linking.svg", svg);
    folder.write("show.yaml", "play: [{image: photo.png, for: 1}, {image: linking.svg, for: 1}]");
    std::os::unix::fs::symlink("photo.png", folder.path("soft.png")).unwrap();
    std::os::unix::fs::symlink("show.yaml", folder.path("soft.svg")).unwrap();
    std::os::unix::fs::symlink(".", folder.path("here")).unwrap();
    fs::hard_link(folder.path("photo.png"), folder.path("hard.png")).unwrap();
    fs::hard_link(folder.path("photo.png"), folder.path("hard.pnml")).unwrap();
    for (command, output) in [
        ("render", "photo.png"),
        ("render", "linked.png"),
        ("render", "soft.png"),
        ("render", "hard.png"),
        ("render", "here/photo.png"),
        ("graph", "soft.svg"),
        ("timeline", "soft.svg"),
        ("analyze", "hard.pnml"),
        ("pack", "here"),
    ] {
        folder.mpn(&[command, "show.yaml", "-o", output]).fails(2, "own inputs");
    }
    assert_eq!(image::image_dimensions(folder.path("photo.png")).unwrap(), (4, 4));
}

#[test]
fn a_write_that_fails_half_way_leaves_what_was_there() {
    let folder = Folder::new();
    folder.sound("tone.wav", 8000, &crate::support::tone(440.0, 8000, 1.0));
    folder.write("show.yaml", "play: [{together: [{text: Hello}, {audio: tone.wav}]}]");
    let renders = long_formats().iter().chain(&["a.png"]).map(|&name| ("render", name));
    for (command, output) in renders.chain([("graph", "a.svg"), ("timeline", "a.svg"), ("pack", "packed")]) {
        if command != "pack" {
            folder.write(output, "before");
        }
        let before = names(&folder);
        let limited = ["-c", r#"ulimit -f 1 && exec "$@""#, "sh", env!("CARGO_BIN_EXE_mpn")];
        Run::of(folder.command("sh").args(limited).args([command, "show.yaml", "-o", output]))
            .fails(2, "too large");
        assert_eq!(names(&folder), before);
        assert!(command == "pack" || fs::read(folder.path(output)).unwrap() == b"before");
    }
}

#[test]
fn an_interrupted_render_leaves_what_was_there() {
    use nix::sys::signal::{Signal, kill};
    let folder = Folder::new();
    folder.write("show.yaml", "{stage: {size: [64, 64]}, play: [{wait: 6h}]}");
    for &output in long_formats() {
        for signal in [Signal::SIGINT, Signal::SIGTERM] {
            folder.write(output, "before");
            let before = names(&folder);
            let mut render = folder.mpn_command(&["render", "show.yaml", "-o", output]).spawn().unwrap();
            while !names(&folder).iter().any(|draft| folder.path(draft).join(output).exists()) {
                assert!(render.try_wait().unwrap().is_none());
                std::thread::sleep(std::time::Duration::from_millis(2));
            }
            kill(nix::unistd::Pid::from_raw(render.id() as i32), signal).unwrap();
            assert_eq!(render.wait().unwrap().code(), Some(130));
            assert_eq!(
                (names(&folder), fs::read(folder.path(output)).unwrap()),
                (before, b"before".to_vec())
            );
        }
    }
}

#[test]
fn a_place_that_cannot_take_a_file_is_named() {
    let folder = Folder::new();
    folder.write("show.yaml", "play: [{wait: 1}]");
    folder.write("a.png/inside", "");
    folder.mpn(&["render", "show.yaml", "-o", "a.png"]).fails(2, "a.png: it is a folder");
    folder.mpn(&["render", "show.yaml", "-o", "absent/a.png"]).fails(2, "there is no folder");
}

#[test]
fn a_linked_picture_is_an_input_of_every_command_in_any_entry_of_a_schedule() {
    let folder = Folder::new();
    let svg = |inside: &str| {
        format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="4" height="4">{inside}</svg>"#)
    };
    folder.image("inner.png", [4, 4], [1, 2, 3]);
    folder.write("inner.svg", svg(""));
    folder.write("outer.svg", svg(r#"<image href="inner.svg"/><image href="inner.png"/>"#));
    folder.write(
        "show.yaml",
        "schedule: [{days: sat, play: [{image: outer.svg, for: 1}]}, {play: [{wait: 1}]}]",
    );
    for (command, output) in [("timeline", "inner.svg"), ("graph", "inner.svg"), ("render", "inner.png")] {
        folder
            .mpn(&[command, "show.yaml", "--now", "2027-03-01T10:00", "-o", output])
            .fails(2, "cannot write");
    }
}

#[test]
fn a_new_scenario_is_not_named_as_a_pdf() {
    Folder::new().mpn(&["new", "talk.pdf"]).fails(2, "--from");
}

#[test]
fn the_next_run_clears_the_draft_of_a_killed_one_and_nothing_else() {
    use nix::sys::signal::{Signal, kill};
    let folder = Folder::new();
    folder.write("long.yaml", "play: [{wait: 6h}]");
    folder.write("show.yaml", "play: [{wait: 1s}]");
    folder.write(".mpn-draft-my1own/essay.txt", "A user's file");
    folder.mpn(&["pack", "show.yaml", "-o", "packed"]).ok();
    let before = names(&folder);
    let has_a_draft = || names(&folder).iter().any(|draft| folder.path(draft).join("a.wav").exists());
    let mut render = folder.mpn_command(&["render", "long.yaml", "-o", "a.wav"]).spawn().unwrap();
    while !has_a_draft() {
        assert!(render.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    kill(nix::unistd::Pid::from_raw(render.id() as i32), Signal::SIGSTOP).unwrap();
    let beside_a_live_run = folder.mpn(&["pack", "show.yaml", "-o", "packed"]);
    render.kill().unwrap();
    render.wait().unwrap();
    beside_a_live_run.ok();
    assert!(has_a_draft());
    folder.mpn(&["pack", "show.yaml", "-o", "packed"]).ok();
    assert_eq!(names(&folder), before);
}

#[test]
fn a_new_album_that_failed_half_way_can_be_made_again() {
    let folder = Folder::new();
    let limited = ["-c", r#"ulimit -f 1 && exec "$@""#, "sh", env!("CARGO_BIN_EXE_mpn")];
    let new = ["new", "trip.yaml", "--kind", "album"];
    Run::of(folder.command("sh").args(limited).args(new)).fails(2, "too large");
    folder.mpn(&new).ok();
    assert_eq!(folder.listed("trip.yaml", "scenes", "end"), serde_json::json!([5.0, 10.0, 15.0, 20.0]));
    assert_eq!(folder.path("trip-photos").read_dir().unwrap().count(), 4);
}
