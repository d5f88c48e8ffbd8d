//! `exit`, `idle`, buttons, scores and schedules, through the commands.

use serde_json::{Value, json};

use crate::support::{Folder, tone};

/// Each step with an id, as `id start-end`.
pub fn spans(folder: &Folder, scenario: &str, options: &[&str]) -> String {
    folder.write("show.yaml", scenario);
    let timeline = folder.mpn(&[&["timeline", "--json", "show.yaml"], options].concat()).ok().json();
    let span = |step: &Value| {
        Some(format!("{} {}-{}", step["id"].as_str()?, step["start"].as_f64()?, step["end"].as_f64()?))
    };
    Vec::from_iter(timeline["steps"].as_array().unwrap().iter().filter_map(span)).join(", ")
}

const MENU: &str = "
play:
  - idle: 30s
    show: [{id: menu, text: Menu}]
    choose:
      - {label: Film, at: [0, 0], size: [10%, 10%], again: true, play: [{id: film, wait: 100, exit: {key: h, label: Home}}]}
      - {area: {at: [50%, 50%]}, again: true, play: [{id: other, text: Other, until: next}]}
  - {id: after, wait: 1}";

#[test]
fn labels_and_touches_are_replayed_on_the_buttons_that_are_there() {
    let folder = Folder::new();
    let with = |inputs: &str| {
        spans(&folder, MENU, &Vec::from_iter(inputs.split(' ').flat_map(|input| ["--input", input])))
    };
    assert_eq!(spans(&folder, MENU, &[]), "menu 0-30, after 30-31");
    let expected = "menu 0-2, film 2-5, menu 5-35, after 35-36";
    for inputs in ["2=label:Film 5=h", "5=label:home 2=@5%,10", "2=@127,71 5=@1230,50"] {
        assert_eq!(with(inputs), expected, "{inputs}");
    }
    assert_eq!(with("20=@129,71 45=z"), "menu 0-75, after 75-76");
    assert_eq!(with("2=@700,400 3=@700,400"), "menu 0-2, other 2-3, menu 3-33, after 33-34");
    let run = folder.mpn(&["timeline", "show.yaml", "--input", "2=label:Home"]).ok();
    assert!(run.stderr.contains("at 2s no button has the label `Home`"), "{run:?}");
    folder.mpn(&["timeline", "show.yaml", "--input", "2=@7"]).fails(2, "@640,360");
}

#[test]
fn of_two_equal_idle_times_both_cut_and_a_wait_that_ends_just_then_is_in_time() {
    let folder = Folder::new();
    let nested = "play: [{idle: 3, sequence: [{idle: 3, sequence: [{id: a, text: A, until: next}]}, {id: b, wait: 1}]}, {id: c, wait: 1}]";
    assert_eq!(spans(&folder, nested, &[]), "a 0-3, c 3-4");
    assert_eq!(
        spans(&folder, &nested.replace("until: next", "until: next, timeout: 3"), &[]),
        "a 0-3, b 3-4, c 4-5"
    );
    let busy = "play: [{idle: 5, for: 300000min, repeat: forever, sequence: [{text: A, until: next, timeout: 1ms}]}]";
    assert_eq!(folder.findings(busy), [""; 0]);
}

#[test]
fn neither_an_exit_nor_a_timeout_is_a_way_out() {
    let folder = Folder::new();
    for (steps, code) in [
        ("{wait: 1, repeat: forever, exit: {key: h}}", "never-ends"),
        ("{text: A, exit: {key: h}}", "no-duration"),
        ("{exit: {key: h}, choose: [{key: a, again: true}]}", "never-ends"),
        ("{idle: 9, timeout: 3, choose: [{key: a, again: true}]}", "never-ends"),
        ("{choose: [{key: a, at: [0, 0]}]}", "bad-value"),
        ("{choose: [{key: a, label: A, at: [200%, 0]}]}", "off-stage"),
        ("{sequence: [{id: a, wait: 1}], exit: {key: h}}, {wait: 1, after: a}", "bad-reference"),
    ] {
        let findings = folder.findings(&format!("play: [{steps}]"));
        assert!(findings.len() == 1 && findings[0].starts_with(code), "{steps}: {findings:?}");
    }
}

#[test]
fn a_button_is_drawn_where_it_is_placed_with_its_picture() {
    let folder = Folder::new();
    folder.image("red.png", [40, 40], [255, 0, 0]);
    folder.write("show.yaml", "play: [{wait: 9, exit: {image: red.png, at: [100, 200], size: [300, 300]}}]");
    let picture = folder.picture("show.yaml", 1.0, [1280, 720], &[]);
    assert_eq!([(250, 350), (90, 350), (1230, 50)].map(|at| picture[at].0), [[255, 0, 0], [0; 3], [0; 3]]);
    folder.mpn(&["pack", "show.yaml", "-o", "packed"]).ok();
    assert_eq!(folder.picture("packed", 1.0, [1280, 720], &[]), picture);
}

#[test]
fn a_text_a_slide_and_a_caption_show_the_score() {
    let folder = Folder::new();
    let questions = "
      - {timeout: 9, choose: [{key: a}, {key: b, score: 0.1}, {key: c, score: -1, again: true}]}
      - {timeout: 9, choose: [{key: a, score: 0.2}, {key: b}]}";
    folder.image("a.png", [16, 9], [0, 0, 255]);
    for kind in ["text", "slide", "image: a.png, caption"] {
        folder.write(
            "show.yaml",
            format!("play:{questions}\n      - {{{kind}: '${{score}} of ${{best}}', for: 1min}}"),
        );
        for (inputs, words) in [("", "0.3 of 0.3"), ("1=c 2=b 3=a", "-0.8 of 0.3"), ("30=z", "0 of 0.3")] {
            folder.write("plain.yaml", format!("play: [{{{kind}: '{words}', for: 1min}}]"));
            let options = Vec::from_iter(inputs.split_whitespace().flat_map(|input| ["--input", input]));
            let shown = folder.picture("show.yaml", 40.0, [320, 180], &options);
            assert!(shown == folder.picture("plain.yaml", 1.0, [320, 180], &[]), "{kind}, {inputs}");
        }
    }
    // With no `score` in the scenario, the words stay as they are.
    let literal = |words: &str| {
        folder.write("plain.yaml", format!("play: [{{text: '{words}', for: 1}}]"));
        folder.picture("plain.yaml", 0.5, [320, 180], &[])
    };
    assert!(literal("${score}") != literal("0"));
}

#[test]
fn a_forecast_lets_a_menu_go_idle() {
    let folder = Folder::new();
    folder.write("show.yaml", MENU);
    let forecast = folder.mpn(&["forecast", "--json", "--runs", "100", "show.yaml"]).ok().json();
    assert_eq!([&forecast["median"], &forecast["fuzzy"]], [&json!(31.0), &json!([31.0, 31.0, 31.0, null])]);
}

#[test]
fn idle_counts_from_the_end_of_the_sound_that_a_wait_plays() {
    let folder = Folder::new();
    folder.sound("voice.wav", 8000, &tone(440.0, 8000, 8.0));
    let (sound, question) = ("{audio: voice.wav}", "choose: [{key: a, again: true}]");
    for (page, presses, end) in [
        ("audio: voice.wav, until: next".to_owned(), "", 11.0),
        ("audio: voice.wav, until: next".to_owned(), "2=z 10=z", 13.0),
        ("audio: voice.wav, to: 2, repeat: 3, until: next".to_owned(), "", 9.0),
        ("text: A, narration: voice.wav, until: next".to_owned(), "", 11.0),
        ("until: next, sequence: [{wait: 5}, {audio: voice.wav}, {wait: 9}]".to_owned(), "", 16.0),
        ("slide: \"- a\\n- b\", narration: voice.wav, reveal: next".to_owned(), "2=next", 11.0),
        ("slide: \"- a\\n- b\", narration: voice.wav, reveal: next".to_owned(), "10=next", 13.0),
        (format!("show: [{{text: A, narration: voice.wav}}], {question}"), "", 11.0),
        (format!("show: [{{audio: voice.wav, delay: 4}}], {question}"), "2=a", 17.0),
        (format!("show: [{{audio: voice.wav, repeat: forever, for: 20}}], {question}"), "", 23.0),
        (format!("show: [{{audio: voice.wav, async: true}}], {question}"), "", 3.0),
        (format!("show: [{{sequence: [{{text: A, until: next}}, {sound}]}}], {question}"), "2=next", 13.0),
        (format!("show: [{{sequence: [{{text: A, until: next}}, {sound}]}}], {question}"), "", 3.0),
        (
            format!("until: next, sequence: [{{wait: 9, exit: {{key: x}}}}, {{wait: 4}}, {sound}]"),
            "1=x",
            16.0,
        ),
        (
            format!("until: next, sequence: [{{wait: 9, repeat: forever, exit: {{key: x}}}}, {sound}]"),
            "2=x",
            13.0,
        ),
        (
            format!("until: next, sequence: [{{wait: 9, repeat: forever, exit: {{key: x}}}}, {sound}]"),
            "",
            3.0,
        ),
        (format!("until: next, sequence: [{{choose: [{{key: a, play: [{sound}]}}]}}]"), "2=a", 13.0),
        (format!("until: next, repeat: 2, sequence: [{{choose: [{{key: a}}]}}, {sound}]"), "2=a 12=a", 23.0),
        (format!("show: [{{audio: voice.wav, exit: {{key: x}}}}], {question}"), "2=x", 5.0),
        ("audio: voice.wav, repeat: forever, until: next".to_owned(), "", 3.0),
        ("together: [{audio: voice.wav}, {text: A, until: next}]".to_owned(), "", 3.0),
    ] {
        let scenario = format!("play: [{{idle: 3, sequence: [{{{page}}}]}}, {{id: after, wait: 1}}]");
        // The last press keeps the plan from ending the wait.
        let inputs = presses.split_whitespace().chain(["99=z"]).flat_map(|input| ["--input", input]);
        assert_eq!(
            spans(&folder, &scenario, &Vec::from_iter(inputs)),
            format!("after {end}-{}", end + 1.0),
            "{page}"
        );
    }
    for (page, length) in [
        (format!("show: [{{audio: voice.wav}}], {question}"), 11.0),
        (format!("show: [{{sequence: [{{text: A, until: next, expect: 2}}, {sound}]}}], {question}"), 13.0),
        ("audio: voice.wav, until: next, expect: 9".to_owned(), 9.0),
        ("slide: '- a', narration: voice.wav, reveal: next, expect: 6".to_owned(), 11.0),
    ] {
        folder.write("show.yaml", format!("play: [{{idle: 3, sequence: [{{{page}}}]}}]"));
        let forecast = folder.mpn(&["forecast", "--json", "--runs", "100", "show.yaml"]).ok().json();
        assert_eq!([&forecast["median"], &forecast["fuzzy"][1]], [&json!(length); 2], "{page}");
    }
}

#[test]
fn an_option_or_an_exit_that_no_press_reaches_never_plays() {
    let folder = Folder::new();
    let lost = |steps: &str| {
        let steps = steps.replace("SPOT", "at: [0, 0], size: [20%, 20%]");
        let findings = folder.findings(&format!("play: [{steps}]"));
        findings.iter().filter(|found| found.starts_with("never-plays")).count()
    };
    for steps in [
        "{choose: [{area: {SPOT}}, {area: {SPOT}}]}",
        "{choose: [{label: A, SPOT}, {area: {SPOT}}]}",
        "{choose: [{area: {SPOT}}, {area: {size: [10%, 50%]}}, {area: {at: [10%, 0]}}]}",
        "{choose: [{label: A}, {label: B, at: [0, 50%], size: [100%, 50%]}]}",
        "{choose: [{label: A, at: [200%, 0]}, {label: B}]}",
        "{choose: [{area: {at: [200%, 0], size: [9, 9]}}, {label: B}]}",
        "{exit: {label: Home, SPOT}, sequence: [{choose: [{label: A, SPOT}, {label: B}]}]}",
        "{for: 2, at_least: 3, choose: [{key: a}]}",
        "{wait: 5, exit: {label: Home, at: [0, -50%]}}",
        "{exit: {label: Home}, sequence: [{wait: 5, exit: {label: Home}}, {wait: 5, exit: {label: Home}}]}",
        "{exit: {area: {SPOT}}, choose: [{area: {SPOT}}]}",
        "{exit: {key: h}, sequence: [{wait: 5, exit: {key: h}}]}",
        "{text: A, until: next, exit: {key: enter}}",
        "{sync: first, together: [{choose: [{area: {SPOT}}, {key: x}]}, {choose: [{area: {size: [100%, 100%]}}]}]}",
        "{show: [{choose: [{area: {SPOT}, again: true}], idle: 1h}], timeout: 9, choose: [{key: x}, {area: {SPOT}}]}",
        "{exit: {label: Home}, together: [{wait: 5, exit: {label: Home}}, {wait: 0}]}",
    ] {
        assert_eq!(lost(steps), 1, "{steps}");
    }
    for steps in [
        "{choose: [{key: a, area: {SPOT}}, {area: {SPOT}}]}",
        "{choose: [{area: {SPOT}}, {area: {size: [19.9%, 50%]}}]}",
        "{timeout: 5, choose: [{area: {SPOT}}, {area: {SPOT}}]}",
        "{choose: [{label: A, at: [95%, 0]}]}",
        "{together: [{choose: [{area: {SPOT}}]}, {choose: [{area: {SPOT}}]}]}",
        "{together: [{choose: [{label: L}]}, {choose: [{label: A}, {label: B, at: [25%, 50%], size: [50%, 50%]}]}]}",
        "{exit: {label: Home}, sequence: [{wait: 5, exit: {label: Home}}, {wait: 5}]}",
        "{exit: {label: Home}, sequence: [{delay: 1, wait: 5, exit: {label: Home}}]}",
        "{exit: {label: Home, key: h}, sequence: [{wait: 5, exit: {label: Home}}]}",
        "{exit: {area: {SPOT}}, choose: [{area: {SPOT}, play: [{wait: 5}]}]}",
        "{text: A, until: next, at_least: 2, exit: {key: enter}}",
        // Once the inner exit is taken, the outer one shows for as long as the rest lasts.
        "{exit: {label: Home}, together: [{wait: 5, exit: {label: Home}}, {wait: 1}]}",
        "{exit: {label: Home}, for: 3, sequence: [{wait: 5, exit: {label: Home}}]}",
    ] {
        assert_eq!(lost(steps), 0, "{steps}");
    }
}

#[test]
fn a_time_zones_abbreviation_leads_to_a_place() {
    let folder = Folder::new();
    let check = |zone: &str| {
        folder.write("show.yaml", format!("{{timezone: {zone}, schedule: [{{play: [{{wait: 1}}]}}]}}"));
        folder.mpn(&["check", "--strict", "show.yaml"])
    };
    for (zone, hint) in [
        ("PST", "did you mean `America/Los_Angeles`?"),
        ("edt", "did you mean `America/New_York`?"),
        ("BST", "did you mean `Europe/London`?"),
        ("CST", "did you mean `America/Chicago` or `Asia/Shanghai`?"),
        ("Pacific Time", "did you mean `America/Los_Angeles`?"),
        ("eastern standard time", "did you mean `America/New_York`?"),
        ("Central European Time", "did you mean `Europe/Berlin`?"),
        ("XST", "write a name like"),
        ("GMT+1", "write a name like"),
        ("Europe/Pariss", "did you mean `Europe/Paris`?"),
    ] {
        check(zone).fails(1, hint);
    }
    let note = check("EST").ok().stderr;
    assert!(note.starts_with("note: the time zone `EST` has no daylight saving"), "{note}");
    assert!(note.contains("`America/New_York`"), "{note}");
    assert!(check("Etc/GMT+1").ok().stderr.contains("is UTC-01 all year"));
    for zone in ["UTC", "Europe/Paris", "Asia/Tokyo"] {
        assert_eq!(check(zone).ok().stderr, "", "{zone}");
    }
}

const SIGN: &str = "
timezone: America/New_York
schedule:
  - {id: fair, dates: [2027-03-01, 2027-03-02], from: 10pm, to: '2:00', play: [{image: a.png, for: 1}]}
  - {id: open, days: [fri-mon, wednesday], from: '9:00', to: '17:00', play: [{image: b.png, for: 2}]}";

#[test]
fn now_picks_the_entry() {
    let folder = Folder::new();
    folder.image("a.png", [16, 9], [255, 0, 0]);
    folder.image("b.png", [16, 9], [0, 0, 255]);
    folder.write("show.yaml", SIGN);
    folder.mpn(&["check", "--strict", "show.yaml"]).ok();
    folder.mpn(&["pack", "show.yaml", "-o", "packed"]).ok();
    for (now, entry, color) in [
        ("2027-03-01T01:00", None, [0; 3]),
        ("2027-03-01T09:00", Some("open"), [0, 0, 255]),
        ("2027-03-01T09:00Z", None, [0; 3]),
        ("2027-03-01T16:59:59.9", Some("open"), [0, 0, 255]),
        ("2027-03-01 17:00", None, [0; 3]),
        ("2027-03-02T12:00", None, [0; 3]),
        ("2027-03-03T01:59:59", Some("fair"), [255, 0, 0]),
        ("2027-03-03T22:00", None, [0; 3]),
    ] {
        assert_eq!(
            folder.mpn(&["timeline", "--json", "show.yaml", "--now", now]).ok().json()["entry"],
            json!(entry),
            "{now}"
        );
        assert_eq!(folder.picture("packed", 0.0, [16, 9], &["--now", now])[(8, 4)].0, color, "{now}");
        folder.mpn(&["forecast", "show.yaml", "--now", now, "--runs", "9"]).ok();
    }
    folder.mpn(&["timeline", "show.yaml", "--now", "noon"]).fails(2, "2027-03-01T09:30");
}

#[test]
fn every_entry_is_checked_and_one_that_never_wins_is_named() {
    let folder = Folder::new();
    let findings = |entries: &[&str]| {
        let lines = entries.iter().map(|entry| format!("  - {{{entry}, play: [{{wait: 1}}]}}\n"));
        folder.findings(&format!("schedule:\n{}", String::from_iter(lines)))
    };
    let hidden = "never-plays 4: the entry `c` never plays: whenever it fits, so does one above it";
    assert_eq!(findings(&["to: '12:00'", "from: '12:00'", "id: c"]), [hidden]);
    assert_eq!(findings(&["days: weekdays", "days: weekend", "id: c"]), [hidden]);
    assert_eq!(findings(&["to: '12:00'", "from: '12:00:01'", "id: c"]), [""; 0]);
    assert_eq!(
        findings(&["days: fri, from: 8pm, to: 3am", "days: sun", "id: c, days: sat, to: 3am"]),
        [hidden]
    );
    assert_eq!(
        findings(&["dates: [2027-01-01, 2027-12-31]", "days: sat", "id: c, dates: [2027-06-01, 2028-01-02]"]),
        [""; 0]
    );
    assert!(
        findings(&["days: tue, dates: 2027-03-01"])[0].contains("none of its `dates` is one of its `days`")
    );
    for (entry, words) in [
        ("days: workdays", "days of the week"),
        ("dates: 2027-02-29", "a date"),
        ("dates: [2027-03-02, 2027-03-01]", "before the first"),
        ("from: '9:60'", "a time of day"),
        ("from: 9.30", "a time of day"),
        ("from: 9am, to: '9:00'", "ends at the time that it begins"),
    ] {
        assert!(matches!(&findings(&[entry])[..], [one] if one.contains(words)), "{entry}");
    }
    let faulty =
        "timezone: Paris\nschedule:\n- {days: mon, play: [{wait: 0}]}\n- {play: [{image: gone.png, for: 1}]}";
    let codes = Vec::from_iter(
        folder.findings(faulty).iter().map(|found| found.split(':').next().unwrap().to_owned()),
    );
    assert_eq!(codes, ["bad-value 1", "no-duration 3", "missing-file 4"]);
    folder.mpn(&["check", "show.yaml"]).fails(1, "`Europe/Paris`");
}

#[test]
fn check_notes_an_entry_whose_dates_are_past_and_still_passes() {
    let folder = Folder::new();
    folder.write(
        "show.yaml",
        "schedule:
- {id: fair, dates: [2001-03-01, 2001-03-14], play: [{wait: 1}]}
- {id: era, dates: [2001-03-01, 9000-01-01], to: 9am, play: [{wait: 1}]}
- {play: [{wait: 1}]}",
    );
    assert_eq!(
        folder.mpn(&["check", "--strict", "show.yaml"]).ok().stderr,
        "note: the entry `fair` will not play again: its last date, 2001-03-14, is past\n"
    );
}

#[test]
fn a_question_that_is_read_aloud_stays_until_it_is_answered() {
    let folder = Folder::new();
    folder.sound("voice.wav", 8000, &[0; 8000]);
    for (keys, color) in [("", [255, 0, 0]), ("for: 2s", [0; 3])] {
        let shown = format!("{{color: red, narration: voice.wav, {keys}}}");
        folder.write("show.yaml", format!("play: [{{show: [{shown}], choose: [{{key: a}}]}}]"));
        assert_eq!(folder.picture("show.yaml", 4.0, [32, 18], &[])[(16, 9)].0, color, "{keys}");
    }
}

#[test]
fn a_question_that_is_read_aloud_reveals_with_its_voice_and_gives_way_to_a_later_picture() {
    let folder = Folder::new();
    folder.sound("voice.wav", 8000, &[0; 8000]);
    let picture = |shown: &str, at| {
        folder.write("show.yaml", format!("play: [{{show: [{shown}], expect: 20s, choose: [{{key: a}}]}}]"));
        folder.picture("show.yaml", at, [160, 90], &[])
    };
    let (slide, late) = ("slide: \"- one\\n- two\"", "{text: Hint, delay: 5s}");
    assert!(
        picture(&format!("{{{slide}, reveal: auto, narration: voice.wav}}"), 2.0)
            == picture(&format!("{{{slide}}}"), 2.0)
    );
    assert!(picture(&format!("{{text: Which, narration: voice.wav}}, {late}"), 7.0) == picture(late, 7.0));
}

#[test]
fn a_slides_title_keeps_clear_of_the_exits() {
    let folder = Folder::new();
    let slide = "slide: \"# The steamer and how it changed the trade of the whole port\\n- Coal\", for: 9s";
    for stage in ["[1280, 720]", "[720, 1280]"] {
        let steps = format!("[{{exit: {{label: Home}}, sequence: [{{{slide}, exit: {{label: Back}}}}]}}]");
        folder.write("show.yaml", format!("{{stage: {{size: {stage}}}, play: {steps}}}"));
        folder.mpn(&["check", "--strict", "--audience", "show.yaml"]).ok();
    }
}

#[test]
fn a_bad_idle_is_the_only_error_of_its_menu() {
    let findings =
        Folder::new().findings("play: [{idle: ten, choose: [{key: a, again: true, play: [{wait: 1}]}]}]");
    assert!(matches!(&findings[..], [only] if only.starts_with("bad-value")), "{findings:?}");
}

#[test]
fn an_async_step_that_ends_its_option_never_plays() {
    let folder = Folder::new();
    let findings = |steps: &str| {
        let steps = steps.replace("SIGN", "{text: Sign, async: true}");
        folder.findings(&format!("play: [{{choose: [{{key: a}}, {{key: b, play: [{steps}]}}]}}]"))
    };
    for steps in ["SIGN", "{text: A, until: next}, SIGN"] {
        assert_eq!(
            findings(steps),
            ["never-plays 1: the text `Sign` never plays: it is cut before it starts"]
        );
    }
    assert_eq!(findings("SIGN, {wait: 1}"), [""; 0]);
}
