//! `mpn pack`

use std::fs::{self, read_to_string};
use std::time::{Duration, SystemTime};

use crate::support::{Folder, project};

/// Packs `in/show.yaml`, then removes the original and moves the packed show.
pub fn pack_and_move(folder: &Folder) {
    folder.mpn(&["pack", "in/show.yaml", "-o", "packed"]).ok();
    fs::remove_dir_all(folder.path("in")).unwrap();
    fs::rename(folder.path("packed"), folder.path("moved")).unwrap();
    folder.mpn(&["check", "--strict", "moved"]).ok();
}

fn color_at(folder: &Folder, time: &str) -> [u8; 3] {
    folder.mpn(&["render", "moved", "--at", time, "--size", "32x18", "-o", "frame.png"]).ok();
    image::open(folder.path("frame.png")).unwrap().into_rgb8()[(16, 9)].0
}

#[test]
fn files_of_one_name_stay_apart() {
    let folder = Folder::new();
    folder.image("in/a.png", [4, 4], [255, 0, 0]);
    folder.image("in/part/A.png", [4, 4], [0, 255, 0]);
    folder.image("in/art/deep/a.png", [4, 4], [0, 0, 255]);
    let svg =
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="4" height="4"><image href="deep/a.png"/></svg>"#;
    folder.write("in/art/linking.svg", svg);
    folder.write("in/part/show.yaml", "play: [{image: A.png, for: 1}, {image: ../art/linking.svg, for: 1}]");
    let absolute = folder.path("in/a.png");
    folder.write(
        "in/show.yaml",
        format!("play:\n- image: {}\n  for: 1\n- include: part/show.yaml", absolute.display()),
    );
    pack_and_move(&folder);
    assert_eq!(["0", "1", "2"].map(|time| color_at(&folder, time)), [[255, 0, 0], [0, 255, 0], [0, 0, 255]]);
}

#[test]
fn only_the_paths_change_however_they_are_written() {
    const BEFORE: &str = r#"# Café
x-logo: &logo !!str "art/a.png"   # parked
play:
  - {id: 日本, image: *logo, for: 1}
  - {text: *logo, for: 1}
  - {text: &both art/b.png, for: 1}
  - bitmap: *both # an alias
    for: 1
  - {image: 'art/it''s, #1.png', for: 1}  # it's "quoted"
  - image: >-  # folded
      art\b.png

    for: 1
"#;
    let after = BEFORE
        .replace(r#""art/a.png""#, "media/a.png")
        .replace("text: *logo", "text: art/a.png")
        .replace("*both", "media/b.png")
        .replace("'art/it''s, #1.png'", "'media/it''s, #1.png'")
        .replace(r"art\b.png", "media/b.png");
    let folder = Folder::new();
    for name in ["a", "b", "it's, #1"] {
        folder.image(&format!("in/art/{name}.png"), [4, 4], [0; 3]);
    }
    let utf16 = format!("\u{feff}{BEFORE}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    folder.write("in/show.yaml", utf16);
    pack_and_move(&folder);
    assert_eq!(read_to_string(folder.path("moved/show.yaml")).unwrap(), after);
}

#[test]
fn fonts_subtitles_and_the_systems_soundfont_come_along() {
    let play = "[{midi: a.mid, subtitles: a.srt}, {text: Hi, for: 1, style: {font: type/a.ttf}}]";
    for scenario in [format!("# A tune\n  play: {play}"), format!("{{play: {play}}}")] {
        let folder = Folder::new();
        folder.write("in/a.mid", fs::read(project("media/theme.mid")).unwrap());
        folder.write("in/a.srt", "1\n00:00:00,000 --> 00:00:01,000\nHello\n");
        folder.write("in/type/a.ttf", dejavu::sans::bold());
        folder.write("in/show.yaml", scenario);
        pack_and_move(&folder);
        assert!(read_to_string(folder.path("moved/show.yaml")).unwrap().contains("soundfont: media/"));
        assert_eq!(folder.path("moved/media").read_dir().unwrap().count(), 4);
    }
}

#[test]
fn only_an_earlier_packing_is_replaced() {
    let folder = Folder::new();
    let pack = |output| folder.mpn(&["pack", "show.yaml", "-o", output]);
    folder.image("old.png", [4, 4], [0; 3]);
    folder.write("show.yaml", "play: [{image: old.png, for: 1}]");
    pack("packed").ok();
    folder.write("show.yaml", "play: [{wait: 2}]");
    pack("packed/").ok();
    assert!(!folder.path("packed/media").exists());
    folder.write("packed/notes.txt", "mine");
    pack("packed").fails(2, "it holds notes.txt");
    pack("old.png").fails(2, "not a folder");
    folder.write("show.yaml", "play: [{image: absent.png, for: 1}]");
    pack("other").fails(1, "missing-file");
    assert!(folder.path("packed/notes.txt").exists() && !folder.path("other").exists());
}

#[test]
fn a_drawing_in_a_folder_keeps_its_date_and_the_picture_that_it_links_to() {
    let folder = Folder::new();
    folder.image("in/art/logo.png", [4, 4], [255, 0, 0]);
    let svg = r#"<svg xmlns="http://www.w3.org/2000/svg" width="4" height="4"><image href="../../art/logo.png"/></svg>"#;
    folder.write("in/photos/old/a.svg", svg);
    let drawing = fs::File::options().write(true).open(folder.path("in/photos/old/a.svg")).unwrap();
    drawing.set_modified(SystemTime::now() - Duration::from_secs(3600)).unwrap();
    folder.image("in/photos/later.png", [4, 4], [0, 0, 255]);
    folder.write("in/show.yaml", "play: [{folder: photos, order: date}]");
    pack_and_move(&folder);
    assert_eq!(color_at(&folder, "0"), [255, 0, 0]);
}

#[test]
fn a_file_under_each_comes_along_though_no_member_takes_it_yet() {
    let folder = Folder::new();
    folder.image("in/photos/a.png", [4, 4], [255, 0, 0]);
    folder.write("in/words.srt", "1\n00:00:00,000 --> 00:00:01,000\nHello\n");
    folder.write("in/show.yaml", "play: [{folder: photos, each: {subtitles: words.srt}}]");
    pack_and_move(&folder);
    assert!(folder.path("moved/media/words.srt").is_file());
}

#[test]
fn code_on_a_slide_is_left_alone_and_an_escaped_name_is_refused_with_its_line() {
    let folder = Folder::new();
    folder.image("in/a_b.png", [4, 4], [255, 0, 0]);
    folder.write("in/escaped.yaml", "play:\n- {slide: '![](a\\_b.png)', for: 1}");
    folder
        .mpn(&["pack", "in/escaped.yaml", "-o", "packed"])
        .fails(2, "escaped.yaml:2, write each picture's name");
    let slide =
        "play:\n- for: 1\n  slide: |\n    Write `![](a_b.png)`\n    ```\n    ![](a_b.png)\n    ```\n    ![](";
    folder.write("in/show.yaml", format!("{slide}a_b.png)\n"));
    pack_and_move(&folder);
    assert_eq!(read_to_string(folder.path("moved/show.yaml")).unwrap(), format!("{slide}media/a_b.png)\n"));
}

#[test]
fn a_requirement_that_fails_is_warned_of() {
    for (limit, is_warned_of) in [(1, true), (2, false)] {
        let folder = Folder::new();
        folder.write("show.yaml", format!("{{require: [{{ends_within: {limit}}}], play: [{{wait: 2}}]}}"));
        let run = folder.mpn(&["pack", "show.yaml", "-o", "packed"]).ok();
        assert_eq!(run.stderr.contains("see `mpn check show.yaml`"), is_warned_of, "{}", run.stderr);
    }
}
