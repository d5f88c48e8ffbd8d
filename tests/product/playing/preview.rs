//! `mpn preview`, in a real window.

use std::io::Write;
use std::process::Stdio;

use serde_json::{Value, json};

use super::room::Room;
use super::window::{BLUE, RED};
use super::{Process, eventually, printed};
use crate::editor::Editor;

const SHOW: &str = "\
# The label is red.
play:
  - for: 5s
    together:
      - {color: white}
      - text: ' '   # so that all of it has one colour
        at: [10%, \"20%\"]
        size: [30%, 40%]
        style: {background: red}
  - {color: blue, until: next}
";

fn preview(options: &[&str], text: &str) -> (Room, Process) {
    preview_in(Room::sized([640, 500]), options, text)
}

fn preview_in(room: Room, options: &[&str], text: &str) -> (Room, Process) {
    room.folder.write("show.yaml", text);
    let mut command = room.mpn();
    command.args(["preview", "show.yaml"]).stdin(Stdio::piped());
    let preview = Process::with_a_renderer(&room.folder, command, options);
    room.await_focus();
    (room, preview)
}

/// The first pixel of a colour along a line of the screen.
fn first(room: &Room, color: [u8; 3], mut line: impl Iterator<Item = [u32; 2]>) -> Option<[u32; 2]> {
    line.find(|&point| room.pixel(point) == color)
}

/// Drags the label to the right by a fifth of the stage, and gives where it was taken and dropped.
fn drag_the_label(room: &Room) -> [[u32; 2]; 2] {
    let row = || (0..640).map(|x| [x, 130]);
    eventually("the label", || first(room, RED, row()).is_some());
    let [left, right] = [first(room, RED, row()), first(room, RED, row().rev())].map(|edge| edge.unwrap()[0]);
    let [from, to] = [right - 20, right - 20 + (right - left) * 2 / 3];
    room.act_afresh(&format!("mousemove {from} 130 mousedown 1 mousemove {to} 130 mouseup 1"));
    [[left + 20, 130], [to, 130]]
}

#[track_caller]
fn assert_is_about_30_percent(number: &str) {
    assert!(
        number.strip_suffix('%').unwrap().parse::<f64>().is_ok_and(|x| (x - 30.0).abs() < 1.0),
        "{number}"
    );
}

#[test]
fn a_drag_of_a_label_changes_only_its_at_and_can_be_undone() {
    let text = SHOW.replace('\n', "\r\n");
    let (room, mut preview) = preview(&[], &text);
    let [left_behind, dropped] = drag_the_label(&room);
    room.await_color(dropped, RED);
    room.await_color(left_behind, [255; 3]);
    let ((before, after), saved) = (text.split_once("10%").unwrap(), printed(&room.folder, "show.yaml"));
    assert_is_about_30_percent(saved.strip_prefix(before).unwrap().strip_suffix(after).unwrap());

    room.press("ctrl+z");
    room.await_color(left_behind, RED);
    assert_eq!(printed(&room.folder, "show.yaml"), text);
    room.press("q");
    assert_eq!((preview.status(), printed(&room.folder, "stderr")), (Some(0), String::new()));
}

#[test]
fn a_file_that_is_broken_opens_and_is_shown_once_its_missing_picture_has_come() {
    let (room, _preview) = preview(&[], "play: [{image: art/a.png, fit: cover, for: 1s}]");
    room.folder.image("art/a.png", [4, 3], RED);
    room.await_color([290, 130], RED);
    room.folder.write("show.yaml", "play: [{image: art/a.png, fit: cover, for: 1s}, {color: blue, for: 1s}]");
    room.await_color([290, 130], BLUE);
    assert!(printed(&room.folder, "stderr").contains("missing-file"));
    room.folder.mpn(&["preview", "absent.yaml"]).fails(1, "there is no file");
}

#[test]
fn an_editor_gives_it_texts_and_places_takes_its_edits_and_ends_it() {
    let (room, mut preview) = preview(&["--editor"], "play: [{color: lime, for: 1s}]");
    let (path, mut stdin) = (room.folder.path("show.yaml"), preview.0.stdin.take().unwrap());
    let mut tell = |message: Value| writeln!(stdin, "{message}").unwrap();
    tell(json!({"text": {"path": path, "version": 3, "text": SHOW}}));
    tell(json!({"go": {"path": path, "offset": SHOW.find("blue").unwrap()}}));
    room.await_color([290, 130], BLUE);
    tell(json!({"go": {"path": path, "offset": 0}}));
    let [[x, y], _] = drag_the_label(&room);
    room.act(&format!("mousemove {x} {y} keydown ctrl click 1 keyup ctrl"));
    eventually("two messages", || printed(&room.folder, "stdout").matches('\n').count() == 2);
    let told =
        Vec::from_iter(printed(&room.folder, "stdout").lines().map(|line| line.parse::<Value>().unwrap()));
    let (start, number) = (SHOW.find("10%").unwrap(), &told[0]["edit"]["edits"][0]["text"]);
    assert_is_about_30_percent(number.as_str().unwrap());
    let edit =
        json!({"path": path, "version": 3, "edits": [{"start": start, "end": start + 3, "text": number}]});
    assert_eq!(
        told,
        [json!({"edit": edit}), json!({"show": {"path": path, "offset": SHOW.find("text").unwrap()}})]
    );

    tell(json!({"closed": {"path": path}}));
    room.await_color([290, 130], [0, 255, 0]);
    drop(stdin);
    assert_eq!((preview.status(), printed(&room.folder, "stderr")), (Some(0), String::new()));
}

#[test]
fn it_waits_at_the_scene_that_was_named_and_plays_from_there_with_sound() {
    let mut room = Room::sized([640, 500]);
    room.plug_in();
    room.write_clock();
    let text = "play: [{audio: clock.wav, async: true}, {color: red, for: 60s}, {color: blue, for: 50s}]";
    let (room, mut preview) = preview_in(room, &["--scene", "2"], text);
    room.await_color([290, 130], BLUE);
    room.await_silence();
    room.press("space");
    eventually("the sound", || !room.times_heard(0).is_empty());
    assert!(room.times_heard(0)[0] >= 60.0);
    room.act(&format!("windowclose {}", room.focused_window()));
    assert_eq!(preview.status(), Some(0), "{}", printed(&room.folder, "stderr"));
}

#[test]
fn the_language_server_opens_it_on_the_unsaved_text_and_passes_its_drags_on() {
    let room = Room::sized([640, 500]);
    let mut editor = Editor::run(&room.folder, room.mpn().arg("lsp"));
    editor.set("new.yaml", SHOW);
    let place = editor.at("new.yaml", "color: |blue");
    let arguments = json!([editor.uri("new.yaml"), place["position"]]);
    editor.ask("workspace/executeCommand", json!({"command": "mpn.preview", "arguments": arguments}));
    room.await_focus();
    room.await_color([290, 130], BLUE);
    let text = SHOW.replace("color: blue", "color: lime").replace("is red", "is é😀");
    editor.set("new.yaml", &text.replace("is é😀", "is red"));
    room.await_color([290, 130], [0, 255, 0]);
    editor.set("new.yaml", &text);
    editor.ask("textDocument/hover", editor.at("new.yaml", "- te|xt"));

    let [[x, y], _] = drag_the_label(&room);
    let edit = editor.wait_for(|message| message["method"] == "workspace/applyEdit")["params"]["edit"].take();
    let ((before, after), edited) = (text.split_once("10%").unwrap(), editor.after(&edit).remove(0).1);
    assert_is_about_30_percent(edited.strip_prefix(before).unwrap().strip_suffix(after).unwrap());
    room.act(&format!("mousemove {x} {y} keydown ctrl click 1 keyup ctrl"));
    let shown = editor.wait_for(|message| message["method"] == "window/showDocument");
    assert_eq!(shown["params"]["selection"]["start"], editor.at("new.yaml", "- |text")["position"]);
    assert!(!room.folder.path("new.yaml").exists());
}

#[cfg(feature = "video")]
#[test]
fn a_film_beside_a_pdf_is_followed_through_every_change() {
    use crate::pdf_films::{running, write_deck};

    let put_a_film = |room: &Room, color: &str| {
        room.folder.ffmpeg(&format!("-f lavfi -i color={color}:s=64x36:d=1 -pix_fmt yuv420p new.mp4"));
        std::fs::rename(room.folder.path("new.mp4"), room.folder.path("talk/film.mp4")).unwrap();
    };
    let room = Room::sized([640, 500]);
    write_deck(&room.folder, &running("film.mp4?autostart"), &[]);
    put_a_film(&room, "red");
    let (room, _preview) = preview_in(room, &[], "controls: talk\nplay: [{pdf: talk/deck.pdf, pages: 2}]");
    let await_color = |color: [u8; 3]| {
        eventually(&format!("{color:?}"), || {
            room.pixel([200, 80]).map(|part| part > 127) == color.map(|part| part > 127)
        })
    };
    await_color(RED);
    for (name, color) in [("blue", BLUE), ("red", RED)] {
        put_a_film(&room, name);
        await_color(color);
    }
    room.folder.write("talk/film.mp4", "half copied");
    await_color([255; 3]);
    put_a_film(&room, "blue");
    await_color(BLUE);
}
