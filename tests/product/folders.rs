//! A folder of media as a step, and in place of a scenario.

use std::fs::File;
use std::time::{Duration, SystemTime};

use serde_json::{Value, json};

use crate::pdf_file::{Page, pdf};
use crate::support::{Folder, Run};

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
    let folder = with_pictures(&["live.jpg", "long.jpg", "other.png", "take.JPG"]);
    for (name, seconds) in [("live.MOV", 3), ("long.mov", 5), ("other.mov", 1), ("take.MP4", 2)] {
        folder.ffmpeg(&format!("-f lavfi -i color=s=16x16:r=2:d={seconds} in/{name}"));
    }
    assert_eq!(
        files(&folder, "", &[]),
        ["live.jpg", "long.jpg", "long.mov", "other.mov", "other.png", "take.JPG"]
    );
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
    let explained =
        Run::of(folder.mpn_command(&["check", "--explain", "show.yaml"]).env("TZ", "UTC")).ok().stdout;
    let dates =
        "  1999-12-25 00:00:00  b.png, by its last change\n  2005-06-01 12:00:00  c.jpg, by the camera\n";
    assert!(explained.contains(dates), "{explained}");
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

const TAKEN: u16 = 0x9003;
const DIGITIZED: u16 = 0x9004;
const OFFSET: u16 = 0x9011;

/// A photo with these texts in its Exif directory. As in piexif's files, no link to a next directory ends that.
fn photo(folder: &Folder, name: &str, tags: &[(u16, &str)], is_sloppy: bool) {
    let link: &[u8] = if is_sloppy { b"" } else { &[0; 4] };
    let mut exif = b"MM\0*\0\0\0\x08\0\x01\x87\x69\0\x04\0\0\0\x01\0\0\0\x1a\0\0\0\0".to_vec();
    exif.extend((tags.len() as u16).to_be_bytes());
    let (texts_start, mut texts) = (exif.len() + 12 * tags.len() + link.len(), Vec::new());
    for (tag, text) in tags {
        exif.extend([*tag, 2].map(u16::to_be_bytes).concat());
        exif.extend(
            [text.len() + 1, texts_start + texts.len()].map(|number| (number as u32).to_be_bytes()).concat(),
        );
        texts.extend(text.bytes().chain([0]));
    }
    let segment = [b"Exif\0\0", &exif[..], link, &texts].concat();
    let name = format!("in/{name}");
    folder.image(&name, [4, 3], [0; 3]);
    let plain = std::fs::read(folder.path(&name)).unwrap();
    let length = (segment.len() as u16 + 2).to_be_bytes();
    folder.write(&name, [&plain[..2], b"\xff\xe1", &length, &segment, &plain[2..]].concat());
}

/// With `first.jpg` and `last.jpg`, taken on the 1st and the 5th of July 2024.
fn between_two_photos() -> Folder {
    let folder = Folder::new();
    photo(&folder, "first.jpg", &[(TAKEN, "2024:07:01 10:00:00"), (OFFSET, "+00:00")], false);
    photo(&folder, "last.jpg", &[(TAKEN, "2024:07:05 10:00:00"), (OFFSET, "+00:00")], false);
    folder
}

#[test]
fn sloppy_exif_and_a_date_in_the_name_place_a_photo() {
    let folder = between_two_photos();
    photo(&folder, "c.jpg", &[(TAKEN, "2024:07:02 10:00:00")], true);
    photo(&folder, "b.jpg", &[(TAKEN, "2024-07-02T11:00")], false);
    photo(&folder, "a.jpg", &[(TAKEN, "0000:00:00 00:00:00"), (DIGITIZED, "2024:07:02 12:00:00")], false);
    photo(&folder, "2030-01-01.jpg", &[(TAKEN, "2024:07:02 13:00:00")], false);
    let named = ["Screenshot 2024-07-03 at 9.15.00 AM.png", "IMG-20240703-WA0001.jpg", "20240703_180000.jpg"];
    named.iter().for_each(|name| folder.image(&format!("in/{name}"), [4, 3], [0; 3]));
    let wanted =
        [&["first.jpg", "c.jpg", "b.jpg", "a.jpg", "2030-01-01.jpg"][..], &named, &["last.jpg"]].concat();
    assert_eq!(files(&folder, "order: date", &[]), wanted);
}

#[test]
fn a_camera_with_no_time_zone_takes_that_of_the_photos_near_in_time() {
    let folder = Folder::new();
    for (day, offset) in [("01", "+09:00"), ("04", "-07:00")] {
        for hour in [10, 11, 12] {
            let time = format!("2024:07:{day} {hour}:00:00");
            let tags = [(TAKEN, &*time), (OFFSET, offset)];
            photo(&folder, &format!("{day}-{hour}.jpg"), &tags[..if hour == 11 { 1 } else { 2 }], false);
        }
    }
    assert_eq!(files(&folder, "order: date", &[]), files(&folder, "order: name", &[]));
}

#[test]
fn each_of_takeouts_names_dates_a_photo_also_once_packed() {
    let (folder, long) = (between_two_photos(), "x".repeat(47));
    let pairs = [
        ("g.jpg", "g.jpg.json"),
        ("f.jpg", "f.json"),
        ("e.jpg", "e.jpg.supplemental-metadata.json"),
        ("d.jpg", "d.jpg.supplemental-me.json"),
        ("g(1).jpg", "g.jpg(1).json"),
        ("e(1).jpg", "e.jpg.supplemental-metadata(1).json"),
        ("b-edited.jpg", "b.jpg.json"),
        (&format!("{long}.jpg"), &format!("{}.json", &long[..46])),
    ];
    for ((name, json), second) in pairs.iter().zip(1_720_000_800..) {
        folder.image(&format!("in/{name}"), [4, 3], [0; 3]);
        folder.write(
            &format!("in/{json}"),
            json!({"photoTakenTime": {"timestamp": format!("{second}")}}).to_string(),
        );
    }
    let wanted = [&["first.jpg"][..], &pairs.map(|(name, _)| name), &["last.jpg"]].concat();
    assert_eq!(files(&folder, "order: date", &[]), wanted);
    folder.mpn(&["pack", "show.yaml", "-o", "packed"]).ok();
    let packed = Value::from_iter(wanted.iter().map(|name| format!("media/in/{name}")));
    assert_eq!(folder.listed("packed", "steps", "file"), packed);
}

#[cfg(feature = "video")]
#[test]
fn a_film_goes_by_apples_date_before_that_of_its_export() {
    let folder = between_two_photos();
    let film = "-f lavfi -i color=s=16x16:r=2:d=1 -movflags use_metadata_tags -metadata creation_time=";
    let apples = "-metadata com.apple.quicktime.creationdate=2024-07-05T11:00:00+0200";
    folder.ffmpeg(&format!("{film}2024-09-15T18:00:00Z {apples} in/a.mov"));
    folder.ffmpeg(&format!("{film}2024-07-04T18:00:00Z in/b.mov"));
    folder.ffmpeg(&format!("{film}1970-01-01T00:00:00Z in/VID-20240703-WA0002.mp4"));
    folder.ffmpeg(&format!("{film}1970-01-01T00:07:00Z in/VID_20240704_090000.mp4"));
    folder.ffmpeg("-f lavfi -i color=s=16x16:r=2:d=1 -metadata date=2024-07-02T18:00:00 in/c.avi");
    let wanted = [
        "first.jpg",
        "c.avi",
        "VID-20240703-WA0002.mp4",
        "VID_20240704_090000.mp4",
        "b.mov",
        "a.mov",
        "last.jpg",
    ];
    assert_eq!(files(&folder, "order: date", &[]), wanted);
}

#[test]
fn a_raw_file_gives_way_to_its_photo_and_alone_is_told_of() {
    let folder = with_pictures(&["1.JPG", "2.jpg", "3.jpg", "preview.tiff"]);
    std::fs::rename(folder.path("in/preview.tiff"), folder.path("in/1.DNG")).unwrap();
    std::fs::copy(folder.path("in/1.DNG"), folder.path("in/2.nef")).unwrap();
    let canons = b"\0\0\0\x18ftypcrx \0\0\0\x01crx isom";
    folder.write("in/3.CR3", canons);
    assert_eq!(files(&folder, "", &[]), ["1.JPG", "2.jpg", "3.jpg"]);
    folder.mpn(&["check", "--strict", "in"]).ok();

    std::fs::copy(folder.path("in/1.DNG"), folder.path("in/4.ARW")).unwrap();
    folder.write("in/5.CR3", canons);
    let mut found = folder.findings("play: [{folder: in}]");
    found.sort();
    let wanted = [
        "partly-drawn 1: `4.ARW` is only partly drawn: it is a camera's raw image, and only its preview of 4x3 pixels is shown",
        "skipped-file 1: `5.CR3` is left out: this is a camera's raw image, which mpn cannot read",
    ];
    assert_eq!(found, wanted);
}

#[test]
fn the_bins_and_snapshots_of_a_file_server_do_not_play() {
    let hidden = [
        "#recycle/a.png",
        "#snapshot/a.png",
        "@Recycle/a.png",
        "art/@__thumb/a.png",
        "Network Trash Folder/a.png",
    ];
    let folder = with_pictures(&[&hidden[..], &["#1/a.png", "recycled/a.png"]].concat());
    assert_eq!(files(&folder, "", &[]), ["#1/a.png", "recycled/a.png"]);
}
