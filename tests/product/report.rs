//! `mpn report`

use serde_json::{Value, json};

use crate::support::{Folder, Run, project};

/// A log with a line for each `DAY TIME EVENT ID`, which may go on with `FIELD=VALUE`. The days are in March.
fn log(lines: &[&str]) -> String {
    let line = |words: &&str| {
        let [day, time, event, id, fields @ ..] = &Vec::from_iter(words.split(' '))[..] else {
            panic!("{words}")
        };
        let offset = if time.contains('+') { "" } else { "+01:00" };
        let mut line = json!({"time": format!("2027-03-{day}T{time}{offset}"), "event": event, "id": null, "file": null});
        for (name, value) in fields.iter().map(|field| field.split_once('=').unwrap()).chain([("id", *id)]) {
            line[name] = serde_json::from_str(value).unwrap_or(value.into());
        }
        format!("{line}\n")
    };
    lines.iter().map(line).collect()
}

fn report(folder: &Folder, arguments: &[&str]) -> Value {
    folder.mpn(&[&["report", "--json"], arguments].concat()).ok().json()
}

fn report_of(lines: &[&str]) -> Value {
    let folder = Folder::new();
    folder.write("log", log(lines));
    report(&folder, &["log"])
}

/// The plays, the mean and how often it was left early, for each step.
fn figures(counts: &Value) -> Value {
    let steps = counts["steps"].as_array().unwrap().iter();
    steps.map(|step| json!([step["plays"], step["mean"], step["left_early"]])).collect()
}

const TWO_DAYS: [&str; 12] = [
    "01 10:00:00.000 start film file=a.mp4",
    "01 10:00:10.000 exit film file=a.mp4 exit=Back",
    "01 10:00:10.000 end film file=a.mp4 by=exit",
    "01 10:00:20.000 answer ask answer=Yes",
    "01 10:00:20.000 lap null by=end pressed=true",
    "01 23:59:50.000 start film file=a.mp4",
    "02 00:00:10.500 end film file=a.mp4 by=end",
    "02 00:00:10.500 lap null by=end pressed=false",
    "02 09:00:00.000 fault null file=b.png message=damaged",
    "02 09:00:01.000 answer ask answer=No",
    "02 09:00:02.000 answer ask answer=No",
    "02 09:00:03.000 lap null by=cut pressed=true",
];

#[test]
fn it_counts_by_the_logs_own_days_and_in_all() {
    let folder = Folder::new();
    folder.write("log", log(&TWO_DAYS));
    let steps = json!([{"id": "film", "file": "a.mp4", "plays": 2, "mean": 15.25, "left_early": 1}]);
    let [yes, no] =
        [("Yes", 1), ("No", 2)].map(|(answer, count)| json!({"id": "ask", "answer": answer, "count": count}));
    let faults = json!([{"message": "damaged", "count": 1}]);
    let days = json!([
        {"date": "2027-03-01", "visits": 1, "steps": steps, "answers": [yes], "faults": []},
        {"date": "2027-03-02", "visits": 1, "steps": [], "answers": [no], "faults": faults},
    ]);
    let whole = json!({"visits": 2, "steps": steps, "answers": [no, yes], "faults": faults, "days": days});
    assert_eq!(report(&folder, &["log"]), whole);
    let first = report(&folder, &["log", "--to", "2027-03-01"]);
    assert_eq!((&first["days"], &first["steps"], &first["visits"]), (&json!([days[0]]), &steps, &json!(1)));
    assert_eq!(report(&folder, &["log", "--from", "2027-3-2"])["days"], json!([days[1]]));
    assert!(
        folder.mpn(&["report", "log", "--from", "2027-04-01"]).ok().stdout.starts_with("Nothing was logged")
    );
    folder.mpn(&["report", "log", "--from", "1/3/27"]).fails(2, "as in 2027-03-01");
    folder.mpn(&["report", "log", "--from", "2027-03-02", "--to", "2027-03-01"]).fails(2, "is later than");
    let text = "\
From 2027-03-01 to 2027-03-02: 2 visits, 2 playings, 3 answers and 1 fault.

Day             Visits  Playings  Answers  Faults
Mon 2027-03-01       1         2        1       0
Tue 2027-03-02       1         0        2       1

Playings  Mean time  Left early  Step
       2      15.3s           1  film, a.mp4

Answers to ask
       2   67%  No
       1   33%  Yes

Faults
       1  damaged (b.png)
";
    assert_eq!(folder.mpn(&["report", "log"]).ok().stdout, text);
}

#[test]
fn a_released_log_has_no_visits_and_nothing_left_early() {
    let old = report(&Folder::new(), &[project("tests/releases/d0b0514/play.log").to_str().unwrap()]);
    let harrow = json!({"id": "harrow", "file": "packed/media/harrow.svg", "plays": 2, "mean": 0.125, "left_early": null});
    assert!(old["steps"].as_array().unwrap().contains(&harrow), "{old}");
    assert_eq!([&old["visits"], &old["days"][0]["visits"]], [&Value::Null; 2]);

    let mixed = report_of(&[
        "01 10:00:00 start old",
        "01 10:00:01 end old",
        "01 10:00:01 start both",
        "01 10:00:02 end both",
        "02 10:00:00 start both",
        "02 10:00:03 end both by=idle",
        "02 10:00:03 lap null by=end pressed=true",
    ]);
    assert_eq!(figures(&mixed), json!([[1, 1.0, null], [2, 2.0, 1]]));
    assert_eq!(
        json!([mixed["visits"], mixed["days"][0]["visits"], mixed["days"][1]["visits"]]),
        json!([1, null, 1])
    );
}

#[test]
fn pages_and_labels_tell_steps_apart_and_a_narration_is_no_playing() {
    let mut lines = Vec::new();
    for step in [
        "null file=a.pdf page=1",
        "null file=a.pdf page=2",
        "null label=Hello",
        "a file=a.wav part=narration",
    ] {
        lines.extend([format!("01 10:00:00 start {step}"), format!("01 10:00:02 end {step} by=press")]);
    }
    let counts = report_of(&Vec::from_iter(lines.iter().map(String::as_str)));
    let names = counts["steps"].as_array().unwrap().iter().map(|step| json!([step["page"], step["label"]]));
    assert_eq!(Value::from_iter(names), json!([[null, "Hello"], [1, null], [2, null]]));
}

#[test]
fn a_kill_a_change_of_offset_or_a_clock_set_back_spoils_no_mean() {
    let counts = report_of(&[
        "27 18:00:00 start killed",
        "27 18:00:00 start never",
        "28 01:00:00 start killed",
        "28 01:00:04 end killed by=end",
        "28 01:59:58+01:00 start spring",
        "28 03:00:01+02:00 end spring by=end",
        "28 12:00:00+02:00 start back",
        "28 11:00:00+02:00 end back by=seek",
    ]);
    assert_eq!(figures(&counts), json!([[2, 4.0, 0], [1, null, 0], [1, 3.0, 0], [1, null, 1]]));
}

#[test]
fn logs_of_several_signs_may_be_rotated_packed_and_named_in_any_order_or_twice() {
    let folder = Folder::new();
    folder.write("a.2", log(&["01 10:00:00 start long", "01 10:00:00 start x"]));
    folder
        .write("a.1", log(&["01 10:00:10 end x by=exit", "01 10:00:20 start y", "01 10:00:21 end y by=end"]));
    folder.write("a", log(&["01 10:01:00 end long by=end"]));
    folder.write("b", log(&["01 10:00:05 start x", "01 10:00:07 end x by=end", "01 10:00:11 start x"]));
    Run::of(folder.command("gzip").arg("a.2")).ok();
    for names in [&["a", "a.1", "a.2.gz", "b"][..], &["b", "a.2.gz", "a", "./b", "a.1", "a"]] {
        assert_eq!(figures(&report(&folder, names)), json!([[1, 60.0, 0], [3, 6.0, 1], [1, 1.0, 0]]));
    }
}

#[test]
fn a_log_that_was_damaged_or_saved_again_gives_the_same_counts() {
    let (folder, clean) = (Folder::new(), log(&TWO_DAYS));
    let (head, tail) = clean.split_at(log(&TWO_DAYS[..2]).len());
    for (text, warning) in [
        (format!("\u{feff}{}\r\n", clean.replace('\n', "\r\n")), ""),
        (format!("{head}{}{tail}\0\0", "\0".repeat(4096)), ""),
        (clean.trim_end().to_owned(), ""),
        (
            format!("{clean}{{\"time\":\"2027-03-02T1"),
            "warning: line 13 of log is damaged, and is left out\n",
        ),
        (
            format!("{head}{{\"ti\0\0\n{tail}{{}}"),
            "warning: 2 damaged lines of log are left out; the first is line 3\n",
        ),
    ] {
        folder.write("log", &text);
        let run = folder.mpn(&["report", "--json", "log"]).ok();
        assert_eq!((run.json(), &*run.stderr), (report_of(&TWO_DAYS), warning), "{text}");
    }
    for text in ["", "{\"time\":\"20"] {
        folder.write("log", text);
        assert_eq!(report(&folder, &["log"])["days"], json!([]));
    }
}

#[test]
fn a_file_that_is_no_log_is_refused_by_name() {
    let folder = Folder::new();
    for path in ["scenarios/tour.yaml", "media/talk.pdf", "tests/releases/d0b0514/rehearsal.log"] {
        folder.mpn(&["report", project(path).to_str().unwrap()]).fails(1, path).fails(1, "not a log of");
    }
    folder.write("wide", Vec::from_iter(log(&TWO_DAYS).encode_utf16().flat_map(u16::to_le_bytes)));
    folder.mpn(&["report", "wide"]).fails(1, "UTF-16");
    folder.mpn(&["report", "gone"]).fails(1, "cannot read gone");
}

#[test]
fn no_text_of_a_log_steers_the_terminal() {
    let folder = Folder::new();
    let lines = [
        "01 10:00:00 start \x1b[2J",
        "01 10:00:00 answer \x1b answer=\x1b",
        "01 10:00:00 fault a message=\x07 file=\x1b",
    ];
    folder.write("log", log(&lines));
    let text = folder.mpn(&["report", "log"]).ok().stdout;
    assert_eq!((text.matches('␛').count(), text.matches('␇').count()), (4, 1), "{text}");
}

#[test]
fn it_reads_what_the_player_writes() {
    let folder = Folder::new();
    folder.image("a.png", [4, 3], [0; 3]);
    folder.sound("a.wav", 8000, &[0; 80_000]);
    folder.write(
        "show.yaml",
        "play: [{id: a, image: a.png, narration: a.wav, exit: {key: x}}, {id: b, wait: 0.1}]",
    );
    folder.mpn(&["play", "--headless", "show.yaml", "--log", "log", "--input", "0.1=x"]).ok();
    let counts = report(&folder, &["log"]);
    let steps =
        counts["steps"].as_array().unwrap().iter().map(|step| json!([step["file"], step["left_early"]]));
    assert_eq!((&counts["visits"], Value::from_iter(steps)), (&json!(1), json!([["a.png", 1], [null, 0]])));
}
