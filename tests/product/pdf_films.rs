//! Films and sounds in a talk's PDF, as each program writes them.

use std::io::Read;

use serde_json::{Value, json};

use crate::pdf_file::{Page, pdf_with, stream};
use crate::support::{Folder, tone};

/// On the stage, this is the top left quarter.
const QUARTER: &str = "/Rect[0 45 80 90]";
const CLICK: [&str; 4] = ["--input", "5=next", "--input", "6=@25%,25%"];

fn annotated(keys: &str) -> String {
    format!("/Annots[<<{QUARTER}{keys}>>]")
}

pub fn running(target: &str) -> String {
    annotated(&format!("/Subtype/Link/A<</S/Launch/F({target})>>"))
}

fn screen(file: &str) -> String {
    annotated(&format!("/Subtype/Screen/A<</S/Rendition/OP 0/R<</S/MR/C<</S/MCD/D<<{file}>>>>>>>>"))
}

/// Writes `talk/deck.pdf`, whose three white pages each last 5 s. The second has these keys, and object 9 holds `embedded`.
pub fn write_deck(folder: &Folder, keys: &str, embedded: &[u8]) {
    write_filtered_deck(folder, keys, "", embedded);
}

fn write_filtered_deck(folder: &Folder, keys: &str, filter: &str, embedded: &[u8]) {
    let white = || Page::filled("1 1 1");
    // The writer takes text, so the bytes are put in place of as many signs.
    let room = "~".repeat(embedded.len());
    let mut bytes = pdf_with(&[white(), white().with(keys), white()], "", &[stream(filter, &room)]);
    let start = bytes.iter().position(|&byte| byte == b'~').unwrap_or(0);
    bytes[start..][..embedded.len()].copy_from_slice(embedded);
    folder.write("talk/deck.pdf", bytes);
}

/// With a sound of two seconds as `talk/clips/a b.wav`, whose bytes are given too.
fn with_a_sound() -> (Folder, Vec<u8>) {
    let folder = Folder::new();
    folder.write("talk/clips/a b.wav", "");
    folder.sound("talk/clips/a b.wav", 8000, &tone(440.0, 8000, 2.0));
    let bytes = std::fs::read(folder.path("talk/clips/a b.wav")).unwrap();
    (folder, bytes)
}

/// The start and end of all but the pages, after it is asserted that those play as they would alone.
fn clips(folder: &Folder, file: &str, options: &[&str]) -> Value {
    let run = folder.mpn(&[&["timeline", "--json", file], options].concat()).ok();
    let timeline = run.json();
    let times = |step: &Value| json!([step["start"], step["end"]]);
    let scenes = Value::from_iter(timeline["scenes"].as_array().unwrap().iter().map(times));
    assert_eq!(scenes, json!([[0.0, 5.0], [5.0, 10.0], [10.0, 15.0]]), "{}", run.stderr);
    timeline["steps"].as_array().unwrap().iter().filter(|step| step["kind"] != "image").map(times).collect()
}

#[test]
fn a_clip_starts_with_its_page_if_the_file_says_so_and_else_at_a_click() {
    let (folder, sound) = with_a_sound();
    let movie =
        |playing: &str| format!("<<{QUARTER}/Subtype/Movie/T(m)/Movie<</F(clips/a b.wav)>>/A<<{playing}>>>>");
    let starter = "<</Subtype/Widget/AA<</PO<</S/Movie/T(m)/Operation/Play>>>>>>";
    let whole_path = format!("/FS/URL/F(file://{})", folder.path("talk/clips/a%20b.wav").display());
    let rich = "/Subtype/RichMedia/RichMediaSettings<</Activation<</Condition/PV>>>>/RichMediaContent\
        <</Assets<</Names[(a)<</F(player.swf)>>(b)<</F(b.wav)/EF<</F 9 0 R>>>>]>>>>";
    let (at_once, clicked) = (json!([[5.0, 7.0]]), json!([[6.0, 8.0]]));
    for (keys, wanted) in [
        (format!("/Annots[{}]", movie("")), &clicked),
        (format!("/Annots[{}{starter}]", movie("")), &at_once),
        (format!("/Annots[{}]/AA<</O<</S/Movie/T(m)>>>>", movie("/Mode/Repeat")), &json!([[5.0, 10.0]])),
        (format!("/Annots[{}]", movie("/Start[128 128]/Duration[64 128]")), &json!([[6.0, 6.5]])),
        ("/AA<</O<</S/Sound/Sound 9 0 R>>>>".to_owned(), &at_once),
        (annotated("/Subtype/Link/A<</S/Sound/Sound 9 0 R/Repeat true>>"), &json!([[6.0, 10.0]])),
        (running("clips/a b.wav"), &clicked),
        (running(r".\\clips\\a b.wav?autostart&start=0.5&stop=1.5"), &json!([[5.0, 6.0]])),
        (annotated("/Subtype/Link/A<</S/URI/URI(run:clips/a b.wav?loop&autostart)>>"), &json!([[5.0, 10.0]])),
        (screen("/F(<embedded file>)/EF<</F 9 0 R>>"), &clicked),
        (screen(&whole_path), &clicked),
        (screen("/FS/URL/F(file:///C:/old/place/clips/a%20b.wav)"), &clicked),
        (annotated(rich), &at_once),
    ] {
        write_deck(&folder, &keys, &sound);
        let starts_by_itself = wanted[0][0] == 5.0;
        let unclicked = clips(&folder, "talk/deck.pdf", &[]);
        assert_eq!(unclicked, if starts_by_itself { wanted.clone() } else { json!([]) }, "{keys}");
        assert!(starts_by_itself || clips(&folder, "talk/deck.pdf", &CLICK) == *wanted, "{keys}");
        let report = folder.mpn(&["check", "--strict", "talk/deck.pdf"]).ok().stdout;
        assert!(report.contains("3 pages in 3 scenes"), "{report}");
    }
}

#[test]
fn a_clip_that_cannot_be_played_or_lies_outside_is_a_warning_and_the_talk_plays() {
    const OUTSIDE: &str = "it is not in the PDF's own folder or below";
    let (folder, sound) = with_a_sound();
    folder.write("secret.wav", &sound);
    folder.write("talk/cut.wav", &sound[..20]);
    let mut cases = vec![
        (running("../secret.wav?autostart"), OUTSIDE),
        (running("clips/%2e%2e/%2e%2e/secret.wav?autostart"), OUTSIDE),
        (running(&format!("{}?autostart", folder.path("secret.wav").display())), OUTSIDE),
        (screen("/FS/URL/F(https://example.org/clips/a%20b.wav)"), OUTSIDE),
        (running("gone.mp4?autostart"), "the film `gone.mp4` does not play: there is no such file"),
        (running("cut.wav?autostart"), "the film `cut.wav` does not play"),
        (running("clips/a b.wav?autostart&start=9"), "it ends before its start at 9s"),
        (screen("/EF<</F 9 0 R>>"), "on page 2: the film in it does not play"),
    ];
    #[cfg(unix)]
    std::os::unix::fs::symlink(folder.path("secret.wav"), folder.path("talk/link.wav")).unwrap();
    cases.extend(cfg!(unix).then(|| (running("link.wav?autostart"), OUTSIDE)));
    for (keys, words) in cases {
        write_deck(&folder, &keys, b"no film at all");
        folder.mpn(&["check", "talk/deck.pdf"]).fails(0, "warning[partly-drawn]").fails(0, words);
        assert_eq!(clips(&folder, "talk/deck.pdf", &[]), json!([]), "{keys}");
    }
}

#[test]
fn an_embedded_clip_is_inflated_unless_it_grows_without_end() {
    let (folder, sound) = with_a_sound();
    let embed = |contents: &[u8]| {
        let mut packed = Vec::new();
        flate2::read::ZlibEncoder::new(contents, flate2::Compression::default())
            .read_to_end(&mut packed)
            .unwrap();
        write_filtered_deck(&folder, "/AA<</O<</S/Sound/Sound 9 0 R>>>>", "/Filter/FlateDecode", &packed);
    };
    embed(&sound);
    assert_eq!(clips(&folder, "talk/deck.pdf", &[]), json!([[5.0, 7.0]]));
    embed(&vec![0; 20 << 20]);
    folder.mpn(&["check", "talk/deck.pdf"]).fails(0, "it unpacks to far more than its size");
}

#[test]
fn the_wait_for_a_click_is_neither_cued_nor_logged() {
    let (folder, _) = with_a_sound();
    write_deck(&folder, &running("clips/a b.wav"), &[]);
    folder.write("show.yaml", "controls: talk\nplay: [{pdf: talk/deck.pdf, pages: 2, each: {for: 0.3s}}]");
    let cues = folder.mpn(&["play", "--headless", "--log", "log", "show.yaml"]).ok().stdout;
    let log = std::fs::read_to_string(folder.path("log")).unwrap();
    assert_eq!([cues.lines().count(), log.lines().count()], [1, 3], "{cues}{log}");
}

#[test]
fn only_a_talk_plays_them_whoever_says_that_it_is_one() {
    let (folder, _) = with_a_sound();
    write_deck(&folder, &running("clips/a b.wav?autostart"), &[]);
    folder.write("show.yaml", "play: [{pdf: talk/deck.pdf, pages: 2, each: {for: 0.1s}}]");
    let plays = |options: &[&str]| {
        let run = folder.mpn(&[&["play", "--headless", "show.yaml"], options].concat()).ok();
        run.stdout.contains("audio")
    };
    assert_eq!([plays(&[]), plays(&["--controls", "talk"])], [false, true]);
    folder.mpn(&["pack", "show.yaml", "-o", "packed"]).ok();
    assert!(
        folder.mpn(&["play", "--headless", "packed", "--controls", "talk"]).ok().stdout.contains("audio")
    );
}

#[test]
fn a_packed_talk_has_the_clips_of_each_of_its_decks() {
    let (folder, sound) = with_a_sound();
    write_deck(&folder, &running("clips/a b.wav?autostart"), &[]);
    std::fs::rename(folder.path("talk"), folder.path("other")).unwrap();
    let both = "/AA<</O<</S/Sound/Sound 9 0 R>>>>".to_owned() + &running("clips/a b.wav?autostart");
    write_deck(&folder, &both, &sound);
    folder.write("talk/clips/a b.wav", "");
    folder.sound("talk/clips/a b.wav", 8000, &[0; 8000]);
    folder.write(
        "show.yaml",
        "controls: talk\nplay: [{pdf: talk/deck.pdf, pages: 1-2}, {pdf: other/deck.pdf, pages: 2}]",
    );
    folder.mpn(&["pack", "show.yaml", "-o", "packed"]).ok();
    ["talk", "other"].iter().for_each(|name| std::fs::remove_dir_all(folder.path(name)).unwrap());
    assert_eq!(clips(&folder, "packed", &[]), json!([[5.0, 7.0], [5.0, 6.0], [10.0, 12.0]]));
}

#[cfg(feature = "video")]
#[test]
fn a_film_is_seen_in_its_rectangle_and_keeps_its_last_picture_until_its_page_goes() {
    let folder = Folder::new();
    write_deck(&folder, &running("blue.mp4"), &[]);
    folder.ffmpeg("-f lavfi -i color=blue:s=64x36:d=1 -pix_fmt yuv420p talk/blue.mp4");
    let blue_at = |file: &str, at: f64, click: &str| {
        let picture = folder.picture(file, at, [160, 90], &["--input", "5=next", "--input", click]);
        [[2, 2], [77, 42], [83, 42], [117, 65]]
            .map(|[x, y]| picture.get_pixel(x, y).0)
            .map(|[red, _, blue]| red < 50 && blue > 200)
    };
    let seen = [5.5, 6.5, 9.0, 10.5].map(|at| blue_at("talk/deck.pdf", at, CLICK[3]));
    assert_eq!(seen, [[false; 4], [true, true, false, false], [true, true, false, false], [false; 4]]);
    folder.write(
        "show.yaml",
        "controls: talk\nplay: [{pdf: talk/deck.pdf, each: {at: [50%, 50%], size: [50%, 50%]}}]",
    );
    assert_eq!(blue_at("show.yaml", 6.5, "6=@60%,60%"), [false, false, false, true]);
}
