//! `mpn new`

use std::fs::read_to_string;

use serde_json::{Value, json};

use crate::support::Folder;

#[test]
fn a_new_scenario_is_sound_and_points_to_a_schema_that_is_there() {
    let folder = Folder::new();
    assert!(folder.mpn(&["new", "talk/my: show.yaml"]).ok().stdout.contains("mpn play 'talk/my: show.yaml'"));
    assert_eq!(
        folder.mpn(&["check", "--strict", "--json", "talk/my: show.yaml"]).ok().json()["duration"],
        12.0
    );
    let text = read_to_string(folder.path("talk/my: show.yaml")).unwrap();
    let schema = text.lines().next().unwrap().strip_prefix("# yaml-language-server: $schema=").unwrap();
    assert_eq!(read_to_string(folder.path("talk").join(schema)).unwrap(), folder.mpn(&["schema"]).stdout);
}

#[test]
fn nothing_is_overwritten() {
    let folder = Folder::new();
    folder.write("show.yaml", "mine");
    folder.write("mpn.schema.json", "mine");
    folder.mpn(&["new", "show.yaml"]).fails(2, "already exists");
    folder.mpn(&["new", "other.yaml"]).ok();
    folder.mpn(&["new", "."]).fails(2, "it is a folder");
    for name in ["show.yaml", "mpn.schema.json"] {
        assert_eq!(read_to_string(folder.path(name)).unwrap(), "mine");
    }
}

#[test]
fn each_kind_of_show_passes_a_strict_check_at_once() {
    let folder = Folder::new();
    for kind in ["lesson", "talk", "album", "kiosk"] {
        let file = format!("shows/{kind}.yaml");
        folder.mpn(&["new", &file, "--kind", kind]).ok();
        folder.mpn(&["check", "--strict", &file]).ok();
        assert!(folder.listed(&file, "scenes", "title").as_array().unwrap().len() > 1, "{kind}");
    }
    std::fs::remove_file(folder.path("shows/album.yaml")).unwrap();
    folder.mpn(&["new", "shows/album.yaml", "--kind", "album"]).fails(2, "--from");
    folder.mpn(&["new", "other.yaml", "--kind", "kiosk", "--from", "shows"]).fails(2, "leave out --kind");
}

#[test]
fn a_folder_becomes_an_album_in_natural_order_that_ends_with_its_song() {
    let folder = Folder::new();
    for (name, width) in [("Slide10.png", 10), ("slide2.png", 2), ("slide1 #a, b.bmp", 1), (".hidden.png", 7)]
    {
        folder.image(&format!("in/{name}"), [width, 1], [0; 3]);
    }
    folder.sound("in/SLIDE2.wav", 8000, &[0; 12_000]);
    folder.sound("in/the song.wav", 8000, &[0; 60_000]);
    folder.write("in/broken.png", &std::fs::read(folder.path("in/slide2.png")).unwrap()[..20]);
    let run = folder.mpn(&["new", "out/show.yaml", "--from", "in"]).ok();
    assert!(run.stdout.contains("3 files") && run.stderr.contains("left out broken.png"), "{run:?}");
    let text = read_to_string(folder.path("out/show.yaml")).unwrap();
    assert!(
        text.lines().count() <= 6
            && ["motion: auto", "transition: fade", "duck"].iter().all(|key| text.contains(key)),
        "{text}"
    );

    let timeline = folder.mpn(&["timeline", "out/show.yaml", "--json"]).ok().json();
    let steps = timeline["steps"].as_array().unwrap().iter();
    assert_eq!(
        steps.map(|step| json!([step["size"][0], step["start"], step["end"]])).collect::<Value>(),
        json!([[null, 0.0, 7.5], [1, 0.0, 3.0], [2, 3.0, 4.5], [null, 3.0, 4.5], [10, 4.5, 7.5]])
    );
}

#[test]
fn songs_that_are_too_short_for_their_photos_repeat_and_still_end_with_them() {
    let folder = Folder::new();
    (0..5).for_each(|number| folder.image(&format!("in/{number}.png"), [1, 1], [0; 3]));
    ["in/one.wav", "in/two.wav"].into_iter().for_each(|name| folder.sound(name, 8000, &[0; 20_000]));
    folder.mpn(&["new", "in/album.yaml", "--from", "in"]).ok();
    assert_eq!(folder.mpn(&["check", "--strict", "--json", "in/album.yaml"]).ok().json()["duration"], 10.0);
}

#[test]
fn a_folder_without_media_gives_no_scenario() {
    let folder = Folder::new();
    folder.write("in/notes.txt", "Buy milk");
    folder.mpn(&["new", "out/show.yaml", "--from", "in"]).fails(1, "no picture, sound or video");
    folder.mpn(&["new", "out/show.yaml", "--from", "absent"]).fails(2, "cannot read the folder absent");
    assert!(!folder.path("out").exists());
}
