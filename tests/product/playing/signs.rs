//! What runs by itself: the log, a schedule, a folder that is followed, and a kiosk on its side.

use std::fs;

use serde_json::{Value, json};

use super::client::Client;
use super::room::Room;
use super::window::{BLUE, MIDDLE, RED};
use super::{Process, eventually, printed};
use crate::pdf_file::{Page, pdf};
use crate::support::Folder;

/// The whole lines of the file `log`.
fn lines(folder: &Folder) -> Vec<Value> {
    let text = fs::read_to_string(folder.path("log")).unwrap_or_default();
    text.split_inclusive('\n')
        .filter(|line| line.ends_with('\n'))
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

/// One field of the lines of one event.
fn logged(folder: &Folder, event: &str, field: &str) -> Vec<String> {
    let lines = lines(folder).into_iter().filter(|line| line["event"] == event);
    lines.filter_map(|line| Some(line[field].as_str()?.to_owned())).collect()
}

#[test]
fn the_log_has_each_start_end_answer_and_fault_in_order() {
    let folder = Folder::new();
    folder.image("a.png", [4, 3], RED);
    let scenario = "{controls: kiosk, play: [{id: one, image: a.png, for: 0.1}, {image: gone.png, for: 0.1},
        {id: late, timeout: 0.1, choose: [{key: a}]}, {id: ask, choose: [{label: Go}]}]}";
    let options = ["--log", "log", "--input", "1=label:Go", "--now", "2027-03-01T14:00Z"];
    folder.write("show.yaml", scenario);
    let play = || {
        folder
            .mpn_command(&[&["play", "--headless", "show.yaml"], &options[..]].concat())
            .env("TZ", "Asia/Tokyo")
            .output()
    };
    assert!(play().unwrap().status.success());
    let first = lines(&folder);
    let told = Vec::from_iter(first.iter().map(|line| json!([line["event"], line["id"], line["file"]])));
    let expected = json!([
        ["fault", null, "gone.png"],
        ["start", "one", "a.png"],
        ["end", "one", "a.png"],
        ["answer", "ask", null],
        ["lap", null, null]
    ]);
    assert_eq!((json!(told), &first[3]["answer"]), (expected, &json!("Go")));
    let time = first[0]["time"].as_str().unwrap();
    assert!(time.starts_with("2027-03-01T23:00:") && time.ends_with("+09:00") && time.len() == 29, "{time}");
    play().unwrap();
    assert_eq!(lines(&folder).len(), 10);
    folder.mpn(&["play", "--headless", "show.yaml", "--log", "./a.png"]).fails(2, "the show's own files");
}

#[test]
fn the_log_tells_what_ended_each_step_and_lap() {
    let folder = Folder::new();
    let scenario =
        "{loop: true, settings: {lang: [en, fr]}, signals: [door], play: [
        {id: a, wait: 1h, exit: {key: door, label: Back}}, {id: b, wait: 1h}, {id: c, text: C, until: next}]}";
    let mut player = Process::headless(&folder, scenario, &["--log", "log", "--ipc", "socket"]);
    let mut client = Client::connect(&folder);
    for (starts, command) in
        ["signal door", "next", "set settings/lang fr", "next", "quit"].iter().enumerate()
    {
        eventually("the next step", || logged(&folder, "start", "id").len() > starts);
        client.call(command.split(' ').collect());
    }
    assert_eq!(player.status(), Some(0));
    let words = |line: Value| {
        let values = line.as_object().unwrap().values().skip(1).filter(|value| !value.is_null());
        Vec::from_iter(values.map(Value::to_string)).join(" ").replace('"', "")
    };
    let told = "start a, signal door, exit a Back, end a exit, start b, end b seek, start c, set lang fr, \
        end c cut, start c, end c press, lap end true, start a, end a cut, lap cut false";
    assert_eq!(Vec::from_iter(lines(&folder).into_iter().map(words)).join(", "), told);
}

#[test]
fn a_sign_and_its_log_follow_the_machines_time_zone_unless_the_scenario_names_one() {
    let entries = "[{id: morning, to: '12:00', play: [{color: red, for: 0.1}]}, {id: later, play: [{color: red, for: 0.1}]}]";
    let [follower, fixed] = [Folder::new(), Folder::new()];
    let move_to = |folder: &Folder, zone: &str| {
        std::os::unix::fs::symlink(format!("/usr/share/zoneinfo/{zone}"), folder.path("new")).unwrap();
        fs::rename(folder.path("new"), folder.path("localtime")).unwrap();
    };
    let _players = [(&fixed, "timezone: Europe/London\n"), (&follower, "")].map(|(folder, zone)| {
        move_to(folder, "Europe/London");
        folder.write("show.yaml", format!("{zone}schedule: {entries}"));
        let mut command = folder.mpn_command(&[]);
        command.env("TZ", folder.path("localtime"));
        let player =
            Process::player(folder, command, &["--headless", "--now", "2027-03-01T10:00Z", "--log", "log"]);
        eventually("the start", || !lines(folder).is_empty());
        move_to(folder, "Asia/Tokyo");
        player
    });
    let has_last = |folder: &Folder, entry: &str, offset: &str| {
        let last = lines(folder).pop().unwrap();
        last["entry"] == entry && last["time"].as_str().unwrap().ends_with(offset)
    };
    eventually("the hours of Tokyo", || has_last(&follower, "later", "+09:00"));
    let count = lines(&fixed).len();
    eventually("some more laps", || lines(&fixed).len() > count + 20);
    assert!(has_last(&fixed, "morning", "+00:00"));
}

#[test]
fn the_log_and_the_cues_have_a_scores_numbers() {
    let folder = Folder::new();
    let scenario = "play: [{choose: [{key: a, score: 2}, {key: b, score: 3}]}, {text: 'WORDS ${score} of ${best}', for: 0.1}]";
    // A label is cut at 80 characters, which here is in the middle of what stands for the score.
    let words = "x".repeat(73);
    folder.write("show.yaml", scenario.replace("WORDS", &words));
    let run = folder.mpn(&["play", "--headless", "show.yaml", "--input", "0.1=a", "--log", "log"]).ok();
    assert!(run.stdout.ends_with("x 2 of 3\n"), "{}", run.stdout);
    for event in ["start", "end"] {
        assert_eq!(logged(&folder, event, "label"), [format!("{words} 2 of 3")]);
    }
}

#[test]
fn the_log_tells_a_pdfs_pages_apart() {
    let folder = Folder::new();
    folder.write("a.pdf", pdf(&[Page::filled("1 0 0"), Page::filled("0 0 1")]));
    folder.write("show.yaml", "play: [{pdf: a.pdf, each: {for: 20ms}}]");
    folder.mpn(&["play", "--headless", "show.yaml", "--log", "log"]).ok();
    assert_eq!(
        Value::from_iter(lines(&folder).iter().map(|line| line["page"].clone())),
        json!([1, 1, 2, 2, null])
    );
}

#[test]
fn a_line_that_a_power_cut_left_unfinished_does_not_spoil_the_next() {
    let folder = Folder::new();
    folder.write("log", "{\"time\":");
    folder.write("show.yaml", "play: [{id: a, wait: 20ms}]");
    folder.mpn(&["play", "--headless", "show.yaml", "--log", "log"]).ok();
    let log = printed(&folder, "log");
    assert!(log.starts_with("{\"time\":\n{\"time\":\"") && log.lines().count() == 4, "{log}");
}

#[test]
fn a_log_that_cannot_be_written_warns_once_and_one_that_is_moved_starts_afresh() {
    let folder = Folder::new();
    fs::create_dir(folder.path("log")).unwrap();
    let _player = Process::headless(&folder, "{loop: true, play: [{id: a, wait: 20ms}]}", &["--log", "log"]);
    eventually("some laps", || {
        printed(&folder, "stdout").lines().count() > 10 && !printed(&folder, "stderr").is_empty()
    });
    fs::remove_dir(folder.path("log")).unwrap();
    eventually("the log", || lines(&folder).len() > 2);
    fs::rename(folder.path("log"), folder.path("log.1")).unwrap();
    eventually("a new log", || lines(&folder).len() > 2);
    let warnings = printed(&folder, "stderr");
    assert!(
        warnings.starts_with("warning: cannot write the log") && warnings.lines().count() == 1,
        "{warnings}"
    );
}

#[test]
fn a_file_joins_once_it_is_whole_and_an_unplugged_folder_is_waited_for() {
    let folder = Folder::new();
    let scenario = "{controls: kiosk, loop: true, play: [{folder: in, each: {for: 0.2s}}]}";
    let _player = Process::headless(&folder, scenario, &["--log", "log", "--watch"]);
    let has_played = |name: &str| logged(&folder, "start", "file").contains(&format!("in/{name}"));
    let has_fault =
        |words: &str| logged(&folder, "fault", "message").iter().any(|fault| fault.contains(words));
    eventually("the missing folder", || has_fault("there is no file `in`"));

    folder.image("in/a.png", [4, 3], RED);
    let mut names = vec!["b.png", "c.jpg"];
    folder.ffmpeg("-f lavfi -i testsrc2 -frames:v 1 b.png -frames:v 1 c.jpg");
    if cfg!(feature = "video") {
        folder.ffmpeg("-f lavfi -i testsrc2 -t 0.5 -movflags +faststart d.mp4 -t 0.5 e.mkv");
        names.extend(["d.mp4", "e.mkv"]);
    }
    let whole = |name: &str| fs::read(folder.path(name)).unwrap();
    for name in &names {
        folder.write(&format!("in/{name}"), &whole(name)[..whole(name).len() * 2 / 3]);
    }
    eventually("the halves to be seen", || names.iter().all(|name| has_fault(name) || has_played(name)));
    eventually("the whole one", || has_played("a.png"));
    assert_eq!(Vec::from_iter(names.iter().filter(|name| has_played(name))), [&""; 0]);
    names.iter().for_each(|name| folder.write(&format!("in/{name}"), whole(name)));
    eventually("the rest", || names.iter().all(|name| has_played(name)));

    fs::rename(folder.path("in"), folder.path("out")).unwrap();
    eventually("an empty lap", || {
        printed(&folder, "stdout").lines().last().is_some_and(|cue| cue.ends_with("nothing"))
    });
    ["b.png", "c.jpg"]
        .into_iter()
        .for_each(|name| fs::remove_file(folder.path(&format!("out/{name}"))).unwrap());
    fs::write(folder.path("log"), "").unwrap();
    fs::rename(folder.path("out"), folder.path("in")).unwrap();
    eventually("two laps", || {
        logged(&folder, "start", "file").iter().filter(|file| *file == "in/a.png").count() > 2
    });
    assert!(!has_played("b.png") && !has_played("c.jpg"));
}

#[test]
fn a_kiosk_keeps_its_last_good_version_and_tells_the_log() {
    let room = Room::new();
    let save = |step: &str| {
        room.folder.write("show.yaml", format!("{{controls: kiosk, play: [{{{step}, until: next}}]}}"))
    };
    save("color: red");
    let _player = Process::player(&room.folder, room.mpn(), &["--watch", "--log", "log"]);
    room.await_color(MIDDLE, RED);
    for (step, words) in
        [("colour: blue", "unknown-key"), ("image: gone.png", "`gone.png`"), ("folder: gone", "`gone`")]
    {
        save(step);
        eventually(words, || {
            logged(&room.folder, "fault", "message").iter().any(|fault| fault.contains(words))
        });
        assert!((5..360).step_by(10).all(|y| room.pixel([100, y]) == RED));
    }
    save("color: blue");
    room.await_color(MIDDLE, BLUE);
}

#[test]
fn a_kiosk_takes_an_edit_while_a_file_is_gone_and_the_file_when_it_is_back() {
    let folder = Folder::new();
    folder.image("art/a.png", [4, 3], RED);
    let scenario = |id: &str| {
        format!(
            "{{controls: kiosk, loop: true, play: [{{id: {id}, wait: 0.1}}, {{image: art/a.png, for: 0.1}}]}}"
        )
    };
    let _player = Process::headless(&folder, &scenario("old"), &["--watch", "--log", "log"]);
    eventually("the start", || !lines(&folder).is_empty());
    fs::remove_dir_all(folder.path("art")).unwrap();
    eventually("the fault", || {
        logged(&folder, "fault", "message").iter().any(|fault| fault.contains("a.png"))
    });
    folder.write("show.yaml", scenario("new"));
    eventually("the edit", || logged(&folder, "start", "id").contains(&"new".to_owned()));
    fs::write(folder.path("log"), "").unwrap();
    folder.image("art/a.png", [4, 3], RED);
    eventually("the picture", || logged(&folder, "start", "file").contains(&"art/a.png".to_owned()));
}

#[test]
fn a_kiosk_refuses_an_edit_to_a_clip_that_is_too_short_and_logs_the_file_of_one_that_it_starts_with() {
    let folder = Folder::new();
    folder.sound("long.wav", 8000, &[0; 48_000]);
    folder.sound("short.wav", 8000, &[0; 8000]);
    let scenario = |file: &str| format!("{{controls: kiosk, play: [{{audio: {file}, from: 5s, for: 1h}}]}}");
    let player = Process::headless(&folder, &scenario("long.wav"), &["--watch", "--log", "log"]);
    eventually("the start", || !lines(&folder).is_empty());
    folder.write("show.yaml", scenario("short.wav"));
    eventually("the refusal", || {
        logged(&folder, "fault", "message").iter().any(|fault| fault.contains("short.wav"))
    });
    drop(player);
    let _player = Process::headless(&folder, &scenario("short.wav"), &["--log", "log"]);
    eventually("the fault", || logged(&folder, "fault", "file") == ["short.wav"]);
}

#[test]
fn a_kiosk_starts_in_spite_of_a_file_that_has_become_too_short() {
    let folder = Folder::new();
    folder.sound("a.wav", 8000, &[0; 8000]);
    folder.write("in/deck.pdf", pdf(&[Page::filled("1 0 0")]));
    folder.write("hidden/deck.pdf", pdf(&[Page::filled("1 0 0")]));
    folder.write("hidden/deck.pdfpc", r#"{"pdfpcFormat": 2, "pages": [{"idx": 0, "hidden": true}]}"#);
    for (step, file) in [
        ("audio: a.wav, from: 5s", "`a.wav`"),
        ("pdf: in/deck.pdf, pages: 1-9", "`deck.pdf`"),
        ("folder: in, each: {pages: 2, for: 0.1}", "`deck.pdf`"),
        ("folder: hidden, each: {for: 0.1}", "`deck.pdfpc`"),
    ] {
        folder
            .write("show.yaml", format!("{{controls: kiosk, play: [{{{step}}}, {{id: rest, wait: 0.1}}]}}"));
        folder.mpn(&["check", "show.yaml"]).fails(1, file);
        let run = folder.mpn(&["play", "--headless", "show.yaml"]).ok();
        assert!(run.stdout.contains("rest") && run.stderr.contains("warning[bad-media]"), "{run:?}");
    }
}

#[test]
fn an_entry_takes_over_with_its_folder_as_it_is_then() {
    let room = Room::new();
    let entries = "[{id: early, to: '9:00', play: [{color: red, for: 1h}]}, {id: open, play: [{folder: in, each: {for: 1s}}]}]";
    room.folder.write("show.yaml", format!("{{controls: kiosk, schedule: {entries}}}"));
    let _player =
        Process::player(&room.folder, room.mpn(), &["--now", "2027-03-01T08:59:52", "--log", "log"]);
    eventually("the start", || !lines(&room.folder).is_empty());
    room.folder.image("in/a.png", [16, 9], BLUE);
    room.await_color(MIDDLE, BLUE);
    eventually("its start", || logged(&room.folder, "start", "entry").contains(&"open".to_owned()));
    assert_eq!(logged(&room.folder, "end", "entry")[0], "early");
    assert!(logged(&room.folder, "end", "time")[0].as_str() >= "2027-03-01T09:00:00");
}

#[cfg(feature = "video")]
#[test]
fn the_shipped_kiosk_is_tapped_through_on_its_side() {
    let room = Room::sized([360, 640]);
    let (folder, kiosk) = (&room.folder, crate::support::project("scenarios/kiosk.yaml"));
    let options = ["--rotate", "90", "--log", "log"];
    let _player = Process::player_of(folder, room.mpn(), kiosk.to_str().unwrap(), &options);
    // The points are those of the upright picture, which is 640 by 360.
    let turned = |[x, y]: [u32; 2]| [359 - y, x];
    let tap = |point| {
        let [x, y] = turned(point);
        room.act_afresh(&format!("mousemove {x} {y} click 1"));
    };
    let (background, accent) = ([0x2d, 0x1e, 0x26], [0xf0, 0xb0, 0x4e]);
    let (on_english, on_french, home, between_buttons) = ([20, 16], [110, 16], [611, 16], [450, 30]);
    let has_shown = |title: &str| logged(folder, "start", "label").iter().any(|label| label == title);
    eventually("the attract loop", || room.pixel(turned(between_buttons))[0] > 150);
    room.await_color(turned(on_english), accent);
    tap([320, 100]);
    room.await_color(turned(between_buttons), background);
    assert_eq!(room.pixel(turned(home)), background);
    tap([250, 165]);
    eventually("the Home button", || room.pixel(turned(home)) != background);
    eventually("the harrow", || {
        logged(folder, "start", "file").iter().any(|file| file.ends_with("harrow.wav"))
    });
    tap(on_french);
    room.await_color(turned(on_french), accent);
    eventually("the harrow in French", || has_shown("Herse"));
    tap([570, 29]);
    eventually("the next object", || has_shown("Bêche"));
    tap(home);
    room.await_color(turned(home), background);
    assert_eq!(logged(folder, "answer", "answer"), ["Harrow"]);
}

#[test]
fn a_clock_goes_on_while_the_show_is_paused() {
    let room = Room::new();
    // A zero has no ink in its middle, where a one has its stem.
    let step = "[{clock: '%S', until: next, style: {size: 280, color: blue, background: red}}]";
    let _player = room.play(step, &["--paused", "--controls", "talk", "--now", "2027-03-01T09:59:59"]);
    for color in [RED, BLUE] {
        room.await_color([412, 180], color);
    }
}

#[test]
fn a_ticker_runs_on_through_short_laps_on_a_screen_on_its_side() {
    let room = Room::sized([360, 640]);
    let ticker =
        "{ticker: '██', speed: 0.2, at: [0, 200], size: [100%, 100], style: {size: 80, color: blue}}";
    let play = format!("[{{together: [{{color: red, for: 0.4s}}, {ticker}]}}]");
    room.folder.write(
        "show.yaml",
        format!("{{controls: kiosk, loop: true, stage: {{size: [640, 360]}}, play: {play}}}"),
    );
    let _player = Process::player(&room.folder, room.mpn(), &["--rotate", "90"]);
    // Within one lap the letters do not get from the middle to this end of the band.
    for color in [RED, BLUE, RED] {
        room.await_color([359 - 250, 20], color);
    }
}
