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
        8.0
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
fn a_folder_becomes_slides_in_natural_order_with_their_narration() {
    let folder = Folder::new();
    for (name, width) in [("Slide10.png", 10), ("slide2.png", 2), ("slide1 #a, b.bmp", 1), (".hidden.png", 7)]
    {
        folder.image(&format!("in/{name}"), [width, 1], [0; 3]);
    }
    folder.sound("in/SLIDE2.wav", 8000, &[0; 12_000]);
    folder.sound("in/the end.wav", 8000, &[0; 8000]);
    folder.write("in/slide2.srt", "1\n00:00:00,000 --> 00:00:01,000\nHello\n");
    folder.write("in/broken.png", &std::fs::read(folder.path("in/slide2.png")).unwrap()[..20]);
    let run = folder.mpn(&["new", "out/show.yaml", "--from", "in"]).ok();
    assert!(run.stdout.contains("4 slides") && run.stderr.contains("left out broken.png"), "{run:?}");
    assert!(read_to_string(folder.path("out/show.yaml")).unwrap().contains("subtitles: ../in/slide2.srt"));

    let timeline = folder.mpn(&["timeline", "out/show.yaml", "--json"]).ok().json();
    let steps = timeline["steps"].as_array().unwrap().iter();
    assert_eq!(
        steps.map(|step| json!([step["size"][0], step["start"], step["end"]])).collect::<Value>(),
        json!([[1, 0.0, 5.0], [2, 5.0, 6.5], [null, 5.0, 6.5], [10, 6.5, 11.5], [null, 11.5, 12.5]])
    );
}

#[test]
fn a_folder_without_media_gives_no_scenario() {
    let folder = Folder::new();
    folder.write("in/notes.txt", "Buy milk");
    folder.mpn(&["new", "out/show.yaml", "--from", "in"]).fails(1, "no picture, sound or video");
    folder.mpn(&["new", "out/show.yaml", "--from", "absent"]).fails(2, "cannot read the folder absent");
    assert!(!folder.path("out").exists());
}
