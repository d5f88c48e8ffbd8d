//! A folder of media as a step, and in place of a scenario.

use std::fs::File;
use std::time::{Duration, SystemTime};

use serde_json::{Value, json};

use crate::pdf_file::{Page, pdf};
use crate::support::Folder;

fn with_pictures(names: &[&str]) -> Folder {
    let folder = Folder::new();
    names.iter().for_each(|name| folder.image(&format!("in/{name}"), [4, 3], [0; 3]));
    folder
}

fn files(folder: &Folder, keys: &str, options: &[&str]) -> Vec<String> {
    folder.write("show.yaml", format!("play: [{{folder: in, {keys}}}]"));
    let timeline = folder.mpn(&[&["timeline", "--json", "show.yaml"], options].concat()).ok().json();
    timeline["steps"]
        .as_array()
        .unwrap()
        .iter()
        .map(|step| step["file"].as_str().unwrap()["in/".len()..].to_owned())
        .collect()
}

#[test]
fn its_pictures_pages_and_narrations_play_in_natural_order() {
    let folder = with_pictures(&[
        "b10.png",
        "B2.jpg",
        "a/9.png",
        "a/10.png",
        ".hidden.png",
        "._b2.jpg",
        "@eaDir/x.png",
    ]);
    folder.write("in/Thumbs.db", "litter");
    folder.write("in/c.pdf", pdf(&[Page::filled("1 0 0"), Page::filled("0 0 1")]));
    folder.sound("in/b2.wav", 8000, &[0; 8000]);
    #[cfg(unix)]
    std::os::unix::fs::symlink("..", folder.path("in/a/circle")).unwrap();
    assert_eq!(
        files(&folder, "", &[]),
        ["a/9.png", "a/10.png", "B2.jpg", "b2.wav", "b10.png", "c.pdf", "c.pdf"]
    );
    folder.mpn(&["check", "--strict", "in"]).ok();
    assert_eq!(folder.listed("in", "scenes", "end"), json!([5.0, 10.0, 11.0, 16.0, 21.0, 26.0]));
    folder.write("show.yaml", "play: [{folder: in, each: {for: 2s}}]");
    assert_eq!(folder.listed("show.yaml", "scenes", "end"), json!([2.0, 4.0, 5.0, 7.0, 9.0, 11.0]));
}

#[cfg(feature = "video")]
#[test]
fn the_film_of_a_live_photo_is_passed_over_and_any_other_plays() {
    let folder = with_pictures(&["live.jpg", "long.jpg", "other.png"]);
    for (name, seconds) in [("live.MOV", 3), ("long.mov", 5), ("other.mov", 1)] {
        folder.ffmpeg(&format!("-f lavfi -i color=s=16x16:r=2:d={seconds} in/{name}"));
    }
    assert_eq!(files(&folder, "", &[]), ["live.jpg", "long.jpg", "long.mov", "other.mov", "other.png"]);
    folder.mpn(&["check", "--strict", "in"]).ok();
}

#[test]
fn what_cannot_be_played_is_named_and_an_empty_folder_is_an_error() {
    let folder = with_pictures(&["good.png"]);
    folder.write("in/list.txt", "Buy milk");
    folder.write("in/cut.png", &std::fs::read(folder.path("in/good.png")).unwrap()[..40]);
    folder.write("in/.far.jpg.icloud", "");
    folder.sound("in/song.wav", 8000, &[0; 800]);
    let found = folder.findings("play: [{folder: in}]");
    let names = Vec::from_iter(
        found.iter().map(|found| found.strip_prefix("skipped-file 1: ").unwrap().split(' ').next().unwrap()),
    );
    assert_eq!(names, ["`cut.png`", "`far.jpg`", "`list.txt`", "`song.wav`"]);
    assert_eq!(folder.findings("play: [{audio: in/song.wav, async: true}, {folder: in}]").len(), 3);

    std::fs::create_dir(folder.path("empty")).unwrap();
    folder.mpn(&["check", "empty"]).fails(1, "holds no picture");
    for (name, words) in [("in/good.png", "cannot read the folder"), ("absent", "there is no")] {
        let found = folder.findings(&format!("play: [{{folder: {name}}}]"));
        assert!(found.len() == 1 && found[0].contains(words), "{found:?}");
    }
}

#[test]
fn the_date_is_the_cameras_or_else_the_files_and_outlasts_packing() {
    let folder = with_pictures(&["a.png", "b.png", "c.jpg"]);
    // A TIFF header, a directory that points to the Exif one, and there the time that it was taken.
    let exif = [
        &b"\xff\xe1\0\x48Exif\0\0MM\0*\0\0\0\x08"[..],
        b"\0\x01\x87\x69\0\x04\0\0\0\x01\0\0\0\x1a\0\0\0\0",
        b"\0\x01\x90\x03\0\x02\0\0\0\x14\0\0\0\x2c\0\0\0\0",
        b"2005:06:01 12:00:00\0",
    ];
    let photo = std::fs::read(folder.path("in/c.jpg")).unwrap();
    folder.write("in/c.jpg", [&photo[..2], &exif.concat(), &photo[2..]].concat());
    for (name, years) in [("in/a.png", 40), ("in/b.png", 30)] {
        let time = SystemTime::UNIX_EPOCH + Duration::from_secs(years * 365 * 24 * 3600);
        File::options().write(true).open(folder.path(name)).unwrap().set_modified(time).unwrap();
    }
    assert_eq!(files(&folder, "order: date", &[]), ["b.png", "c.jpg", "a.png"]);
    folder.mpn(&["pack", "show.yaml", "-o", "packed"]).ok();
    assert_eq!(
        folder.listed("packed", "steps", "file"),
        json!(["media/in/b.png", "media/in/c.jpg", "media/in/a.png"])
    );
}

#[test]
fn a_shuffle_follows_its_seed() {
    let folder = with_pictures(&["1.png", "2.png", "3.png", "4.png", "5.png", "6.png", "7.png", "8.png"]);
    let [usual, first, second] = [&[][..], &["--seed", "1"], &["--seed", "2"]]
        .map(|options| files(&folder, "order: shuffle", options));
    assert!(usual == first && first != second && !first.is_sorted(), "{first:?} {second:?}");
}

#[test]
fn a_packed_folder_keeps_its_subfolders_and_can_be_packed_again() {
    let folder = with_pictures(&["b/1.png", "a/1.png"]);
    folder.sound("in/a/1.wav", 8000, &[0; 8000]);
    let ends = folder.listed("in", "steps", "end");
    for _ in 0..2 {
        folder.mpn(&["pack", "in", "-o", "packed"]).ok();
    }
    std::fs::remove_dir_all(folder.path("in")).unwrap();
    assert_eq!(folder.listed("packed", "steps", "end"), ends);
    assert_eq!(folder.listed("packed", "steps", "file")[2], Value::from("media/in/b/1.png"));
}

#[test]
fn pages_under_each_go_to_its_pdfs() {
    let folder = with_pictures(&["a.png"]);
    folder.write("in/b.pdf", pdf(&[Page::filled("1 0 0"), Page::filled("0 1 0"), Page::filled("0 0 1")]));
    folder.write("show.yaml", "play: [{folder: in, each: {pages: 2-9}}]");
    assert_eq!(folder.listed("show.yaml", "steps", "page"), json!([null, 2, 3]));
}

#[cfg(target_os = "linux")]
#[test]
fn names_that_are_not_unicode_stay_apart_also_when_packed() {
    use std::os::unix::ffi::OsStrExt;

    let folder = with_pictures(&["a.png", "b.png"]);
    folder.sound("in/b.wav", 8000, &[0; 8000]);
    for (old, new) in [("a.png", b"\xe0.png"), ("b.png", b"\xe9.png"), ("b.wav", b"\xe9.wav")] {
        let inside = folder.path("in");
        std::fs::rename(inside.join(old), inside.join(std::ffi::OsStr::from_bytes(new))).unwrap();
    }
    assert_eq!(folder.listed("in", "scenes", "end"), json!([5.0, 6.0]));
    folder.mpn(&["pack", "in", "-o", "packed"]).ok();
    assert_eq!(folder.listed("packed", "scenes", "end"), json!([5.0, 6.0]));
}
