//! Settings that change while the show plays.

use serde_json::json;

use super::client::Client;
use super::room::{Room, SCREEN};
use super::window::{BLUE, GREEN, MIDDLE, RED};
use super::{Process, RENDERERS, eventually, printed};
use crate::support::Folder;

/// The English narration is the second minute of the clock, and the French one is all of it.
const KIOSK: &str = "
controls: kiosk
loop: true
settings: {lang: {values: {en: English, fr: Français}}}
play:
  - {color: green, until: next}
  - idle: 10min
    choose:
      - label: Page
        again: true
        exit: {key: h}
        play:
          - {color: {en: red, fr: blue}, narration: clock.wav, from: {en: 60s, fr: null}, until: next}
      - {label: Leave}
";

#[test]
fn a_touch_changes_the_language_in_the_middle_of_a_page_with_no_blank() {
    for renderer in RENDERERS {
        let mut room = Room::new();
        room.plug_in();
        room.write_clock();
        room.folder.write("show.yaml", format!("stage: {{size: {SCREEN:?}}}{KIOSK}"));
        let mut player =
            Process::player(&room.folder, room.mpn(), &["--ipc", "socket", "--renderer", renderer]);
        room.await_color(MIDDLE, GREEN);
        room.await_focus();
        let mut client = Client::connect(&room.folder);
        room.act_afresh("mousemove 320 120 click 1");
        eventually("the menu", || client.get("scene") == 1);
        room.act_afresh("mousemove 200 300 click 1");
        room.await_color(MIDDLE, RED);
        eventually("a second of English", || room.times_heard(0).last() > Some(&61.0));

        let before = room.heard().len();
        let mut seen = vec![RED];
        std::thread::scope(|scope| {
            scope.spawn(|| room.act_afresh("mousemove 130 25 click 1"));
            let began = std::time::Instant::now();
            while seen.last() != Some(&BLUE) && began.elapsed() < super::PATIENCE {
                seen.push(room.pixel(MIDDLE));
                seen.dedup();
            }
        });
        assert_eq!(seen, [RED, BLUE], "{renderer}");
        let french = || room.times_heard(before).into_iter().find(|&time| time < 60.0);
        eventually("French", || french().is_some());
        assert!(french() < Some(0.5), "{:?}", french());
        assert_eq!(client.get("settings/lang"), "fr");

        room.press("h");
        room.act_afresh("mousemove 440 300 click 1");
        room.await_color(MIDDLE, GREEN);
        assert_eq!(client.get("settings/lang"), "en");
        player.signal("TERM");
        assert_eq!((player.status(), printed(&room.folder, "stderr")), (Some(0), String::new()));
    }
}

#[test]
fn the_socket_reads_sets_cycles_and_observes_a_setting_and_raises_an_alarm() {
    let folder = Folder::new();
    let scenario = "settings: {alarm: [off, on], level: [1, 2, 3]}
schedule: [{when: {alarm: on}, play: [{text: Leave, for: 9min}]}, {play: [{text: 'Level ${level}', for: 9min}]}]";
    let _player = Process::headless(&folder, scenario, &["--ipc", "socket", "--set", "level=2"]);
    let mut client = Client::connect(&folder);
    assert!(client.get("property-list").as_array().unwrap().contains(&json!("settings/alarm")));
    let commands = [
        json!(["cycle", "settings/level"]),
        json!(["cycle", "settings/level"]),
        json!(["set_property", "settings/level", 3]),
    ];
    let levels = commands.map(|command| {
        client.call(command);
        client.get("settings/level")
    });
    assert_eq!(levels, ["3", "1", "3"]);
    for (property, error) in
        [("settings/level", "error accessing property"), ("settings/other", "property not found")]
    {
        client.send(&json!({"command": ["set_property", property, "4"]}).to_string());
        assert_eq!(client.reply()["error"], error);
    }
    client.call(json!(["observe_property", 1, "settings/alarm"]));
    client.call(json!(["set", "settings/alarm", "on"]));
    eventually("the alarm", || printed(&folder, "stdout").contains("Leave"));
    assert_eq!(client.get("settings/level"), "2");
    assert!(client.events.iter().any(|event| event["name"] == "settings/alarm" && event["data"] == "on"));
}

#[test]
fn results_keep_their_columns_in_any_language() {
    let folder = Folder::new();
    folder.write(
        "show.yaml",
        "settings: {lang: [en, fr]}
play: [{show: [{text: {en: Which, fr: Lequel}}], choose: [{key: a, label: {en: Plough, fr: Charrue}}]}]",
    );
    for choice in ["--set=lang=en", "--set=lang=fr", "--input=0.01=set:lang=fr"] {
        folder
            .mpn(&["play", "--headless", "show.yaml", "--results", "out.csv", "--input=0.05=a", choice])
            .ok();
    }
    let table = printed(&folder, "out.csv");
    let last_cells = Vec::from_iter(table.lines().map(|line| line.rsplit(',').next().unwrap()));
    assert_eq!(last_cells, ["Which", "Plough", "Charrue", "Charrue"]);
}

#[test]
fn a_kiosk_plays_and_switches_without_the_media_of_one_language() {
    let folder = Folder::new();
    folder.image("en.png", [4, 3], RED);
    folder.image("en/a.png", [4, 3], RED);
    folder.image("en/b.png", [4, 3], RED);
    folder.write(
        "show.yaml",
        "controls: kiosk
settings: {lang: [en, fr]}
play: [{folder: '${lang}', each: {for: 0.01s}}, {image: '${lang}.png', until: next}, {text: 'Last ${lang}', for: 0.3s}]",
    );
    let inputs = ["--input=0.1=next", "--input=0.2=set:lang=fr"];
    let cues = folder.mpn(&[&["play", "--headless", "show.yaml"][..], &inputs].concat()).ok().stdout;
    assert!(cues.contains("Last en"), "{cues}");
    assert!(
        folder.mpn(&["play", "--headless", "show.yaml", "--set=lang=fr"]).ok().stdout.contains("Last fr")
    );
}

#[test]
fn an_entry_that_a_setting_brings_reads_its_table_afresh() {
    let folder = Folder::new();
    folder.write("news.csv", "text\nOld\n");
    let scenario = "settings: {alarm: [off, on]}
schedule:
  - {when: {alarm: on}, play: [{rows: news.csv, as: {text: '${row.text}', until: next}}]}
  - {play: [{wait: 9min}]}";
    let _player = Process::headless(&folder, scenario, &["--ipc", "socket"]);
    let mut client = Client::connect(&folder);
    folder.write("news.csv", "text\nFresh\n");
    let an_hour_ago = std::time::SystemTime::now() - std::time::Duration::from_secs(3600);
    std::fs::File::open(folder.path("news.csv")).unwrap().set_modified(an_hour_ago).unwrap();
    client.call(json!(["set", "settings/alarm", "on"]));
    eventually("the new row", || printed(&folder, "stdout").contains("Fresh"));
}
