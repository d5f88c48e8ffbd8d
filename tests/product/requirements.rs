//! `require`, through `mpn check`.

use serde_json::{Value, json};

use crate::support::{Folder, tone};
#[cfg(feature = "video")]
use crate::support::{Run, code_blocks, project};

/// The words of each proof, and the counterexample of each refutation.
pub fn verdicts(folder: &Folder, require: &str, rest: &str) -> Value {
    folder.write("show.yaml", format!("{{controls: kiosk, require: [{require}], {rest}}}"));
    let run = folder.mpn(&["check", "--json", "show.yaml"]);
    let report = run.json();
    let proofs = report["proved"]
        .as_array()
        .unwrap_or_else(|| panic!("{report}"))
        .iter()
        .map(|proof| proof["message"].clone());
    let found = report["diagnostics"].as_array().unwrap();
    assert_eq!(run.status, i32::from(found.iter().any(|found| found["severity"] == "error")));
    proofs
        .chain(found.iter().map(|found| found.get("counterexample").unwrap_or(&found["code"]).clone()))
        .collect()
}

#[test]
fn a_bound_is_proved_to_the_instant_and_a_late_press_refutes_it() {
    let folder = Folder::new();
    let timed = "play: [{text: A, until: next, timeout: 10}, {timeout: 5, choose: [{key: a}, {key: b, play: [{wait: 3}]}]}]";
    assert_eq!(verdicts(&folder, "{ends_within: 18}", timed), json!(["ends within 18s, of the 18s allowed"]));
    assert_eq!(verdicts(&folder, "{ends_within: 17.5}", timed), json!([["15=b"]]));
    assert_eq!(verdicts(&folder, "{ends_within: 14}", timed), json!([[]]));
    assert_eq!(
        verdicts(&folder, "{ends_within: 1min}", "play: [{text: A, until: next}]"),
        json!([["61=next"]])
    );
    let menu = "timeout: 10, choose: [{label: Go round, again: true}, {key: a}]";
    let round = verdicts(&folder, "{ends_within: 25}", &format!("play: [{{{menu}}}]"));
    assert_eq!(round, json!([["10=label:Go round", "20=label:Go round"]]));
    assert_eq!(
        verdicts(&folder, "{ends_within: 25}", &format!("play: [{{for: 25, {menu}}}]")),
        json!(["ends within 25s, of the 25s allowed"])
    );
}

#[test]
fn one_key_reaches_every_wait_and_a_touch_only_its_own() {
    let folder = Folder::new();
    let both = |option: &str| {
        let question = |id: &str| format!("{{choose: [{{{option}, play: [{{id: {id}, wait: 2}}]}}]}}");
        format!("play: [{{sync: first, together: [{}, {}]}}]", question("one"), question("two"))
    };
    let require = "{step: two, lasts: 2}";
    assert_eq!(
        verdicts(&folder, require, &both("key: a")),
        json!(["`two` plays for at least 2s where 2s is required, and the show cannot end without it"])
    );
    let refuted = verdicts(&folder, require, &both("key: a, label: A"));
    assert!(refuted[0][0].as_str().unwrap().starts_with("1=@"), "{refuted}");
}

#[test]
fn exits_races_and_idle_cut_a_step_that_must_play() {
    let folder = Folder::new();
    let notice = "{id: notice, sequence: [{wait: 2}, {wait: 3}]}";
    for (steps, expected) in [
        (notice.to_owned(), json!("`notice` always plays, for at least 5s where 5s is required")),
        (format!("{{exit: {{key: h}}, sequence: [{notice}]}}"), json!(["1=h"])),
        (
            format!(
                "{{sync: first, together: [{notice}, {{text: A, until: next, at_least: 4.5, expect: 9}}]}}"
            ),
            json!(["4.5=next"]),
        ),
        (format!("{{idle: 9, sequence: [{{text: A, until: next}}, {notice}]}}"), json!(["10=next"])),
    ] {
        assert_eq!(
            verdicts(&folder, "{step: notice, lasts: 5}", &format!("play: [{steps}]")),
            json!([expected]),
            "{steps}"
        );
    }
}

#[test]
fn a_kiosk_is_home_at_its_first_wait_each_time_that_is_asked() {
    let folder = Folder::new();
    let menu = |inner: &str| {
        format!("play: [{{choose: [{{key: a, again: true, play: [{{wait: 20}}, {inner}]}}, {{key: b}}]}}]")
    };
    let idling =
        format!("loop: true, {}", menu("{idle: 30, choose: [{key: c, again: true, play: [{wait: 25}]}]}"));
    assert_eq!(
        verdicts(&folder, "{unattended: 55}", &idling),
        json!(["left alone, it is home within 55s, of the 55s allowed"])
    );
    assert_eq!(verdicts(&folder, "{unattended: 54}", &idling), json!([["1=a", "22=c"]]));
    assert_eq!(
        verdicts(&folder, "{unattended: 90}", &format!("loop: true, {}", menu("{text: A, until: next}"))),
        json!([["1=a", "92=next"]])
    );
    assert_eq!(verdicts(&folder, "{unattended: 90}", &menu("{wait: 1}")), json!([["91=b"]]));
}

#[test]
fn a_million_passes_and_a_background_ring_are_settled() {
    let folder = Folder::new();
    let passes = "play: [{repeat: 1000000, sequence: [{id: a, wait: 1, async: true}, {wait: 1, until: next, at_least: 1, timeout: 2}, {id: b, wait: 1}]}]";
    let found = verdicts(&folder, "{apart: [a, b]}, {step: b, lasts: 1}, {ends_within: 1000h}", passes);
    let expected = json!([
        "no two of `a`, `b` play at once",
        "`b` always plays, for at least 1s where 1s is required",
        "ends within 833:20:00, of the 1000:00:00 allowed"
    ]);
    assert_eq!(found, expected);
    let ring = "net: {places: {s: start, day: {wait: 3, async: true}, night: {wait: 3, async: true}, ask: {wait: 1, until: next, timeout: TIME},
        film: {wait: 1}, e: end}, transitions: {open: {in: s, out: [ask, day]}, dusk: {in: day, out: night}, dawn: {in: night, out: day},
        on: {in: ask, out: film}, close: {in: film, stop: [day, night], out: e}}}".replace("until: next", "until: next, expect: 1");
    assert_eq!(
        verdicts(&folder, "{apart: [night, film]}", &ring.replace("TIME", "2")),
        json!(["no two of `night`, `film` play at once"])
    );
    assert_eq!(
        verdicts(&folder, "{apart: [night, film]}", &ring.replace("TIME", "2.5")),
        json!([["4=next"]])
    );
}

#[test]
fn names_reach_into_includes_and_each_entry_is_judged() {
    let folder = Folder::new();
    folder.write("part.yaml", "{require: [{ends_within: 0}], play: [{id: a, wait: 1}]}");
    let twice = "play: [{id: one, include: part.yaml}, {include: part.yaml}, {include: part.yaml}]";
    assert_eq!(verdicts(&folder, "{step: one/a}", twice), json!(["`one/a` always plays"]));
    assert_eq!(verdicts(&folder, "{step: a}, {step: on}", twice), json!(["bad-reference", "bad-reference"]));

    let entries = "schedule: [{id: day, from: 9am, to: 5pm, play: [{id: a, wait: 9}]}, {play: [{wait: 1}]}]";
    let expected = json!([
        "in the entry `day`, `a` always plays, unless another entry takes over",
        "in entry 2, ends within 1s, of the 5s allowed",
        []
    ]);
    assert_eq!(verdicts(&folder, "{step: a}, {ends_within: 5}", entries), expected);
    let hint = folder.mpn(&["check", "--json", "show.yaml"]).json()["diagnostics"][0]["hint"]
        .as_str()
        .unwrap()
        .to_owned();
    let (_, now) = hint.split_once("mpn play show.yaml --now ").unwrap();
    assert_eq!(folder.mpn(&["timeline", "--json", "show.yaml", "--now", now]).ok().json()["entry"], "day");
}

#[cfg(feature = "video")]
#[test]
fn the_manuals_example_gives_the_reports_that_it_shows() {
    let (folder, page) = (
        Folder::copy_of(&project("media")),
        std::fs::read_to_string(project("docs/requirements.md")).unwrap(),
    );
    let example = code_blocks(&page, "yaml")[0];
    let reports = code_blocks(&page, "console").into_iter().filter(|report| report.contains("`notice`"));
    for (scenario, shown) in [example.to_owned(), example.replace("at_least: 5s, ", "")].iter().zip(reports) {
        folder.write("show.yaml", scenario);
        let run = folder.mpn(&["check", "show.yaml"]);
        let printed = run.stderr + &run.stdout;
        shown
            .lines()
            .skip(1)
            .filter(|line| *line != "...")
            .for_each(|line| assert!(printed.contains(line), "{line}\n{printed}"));
    }
    let run = folder.mpn(&["play", "--headless", "show.yaml", "--input", "1=next", "--speed", "16"]).ok();
    assert!(run.stdout.contains("1.000  video  film"), "{run:?}");
    assert!(folder.mpn(&["check", "--explain", "show.yaml"]).stdout.contains("What is assumed"));

    folder.write("shows/one.yaml", "{require: [{ends_within: 5s}], play: [{text: Hello, for: 3s}]}");
    let command = code_blocks(&page, "text")[0].rsplit("- run: ").next().unwrap().replacen(
        "mpn",
        env!("CARGO_BIN_EXE_mpn"),
        1,
    );
    Run::of(folder.command("sh").args(["-c", &command])).ok();
    folder.write("shows/two.yaml", "{require: [{ends_within: 5s}], play: [{text: Hello, for: 6s}]}");
    Run::of(folder.command("sh").args(["-c", &command])).fails(1, "error[requirement]");
}

#[test]
fn a_hint_explains_the_inputs_that_answer_nothing() {
    let folder = Folder::new();
    let told = |play: &str| {
        folder.write("show.yaml", format!("{{require: [{{ends_within: 25}}], play: [{play}]}}"));
        folder.mpn(&["check", "show.yaml"]).stderr
    };
    let idling = told("{idle: 10, sequence: [{text: A, until: next}]}");
    assert!(idling.contains("space only keeps it from going idle"), "{idling}");
    let waiting = told("{text: A, until: next}");
    assert!(waiting.contains("To see it (the last input comes after the fault)"), "{waiting}");
}

#[test]
fn an_attract_loop_of_several_steps_is_home_even_if_a_wait_in_it_never_begins() {
    let folder = Folder::new();
    for steps in ["{wait: 4}, {wait: 4}", "{wait: 4}, {async: true, text: A, until: next}"] {
        let rest =
            format!("loop: true, play: [{{until: next, repeat: forever, sequence: [{steps}]}}, {{wait: 5}}]");
        assert_eq!(
            verdicts(&folder, "{unattended: 1min}", &rest)[0],
            "left alone, it is home within 5s, of the 1:00 allowed"
        );
    }
}

#[test]
fn a_step_is_not_proved_to_play_in_an_entry_that_never_has_its_turn() {
    let entries = "schedule: [{play: [{wait: 1}]}, {days: mon, play: [{id: notice, wait: 9}]}]";
    assert_eq!(verdicts(&Folder::new(), "{step: notice}", entries), json!(["unproved", "never-plays"]));
}

/// A field of the first diagnostic of the scenario that `verdicts` last wrote.
pub fn told(folder: &Folder, field: &str) -> String {
    folder.mpn(&["check", "--json", "show.yaml"]).json()["diagnostics"][0][field].as_str().unwrap().to_owned()
}

#[test]
fn a_wait_that_stays_open_beside_the_others_does_not_make_them_home() {
    let folder = Folder::new();
    let kiosk = |attract: &str, page: &str| {
        let pages = format!("{{sequence: [{{text: Touch, until: next{attract}}}, {{{page}}}]}}");
        let play =
            format!("loop: true, play: [{{sync: first, together: [{{choose: [{{key: f12}}]}}, {pages}]}}]");
        verdicts(&folder, "{unattended: 30}", &play)
    };
    let home_within =
        |time: &str| json!([format!("left alone, it is home within {time}, of the 30s allowed")]);
    assert_eq!(kiosk("", "text: Page, until: next"), json!([["1=next", "32=f12"]]));
    assert!(told(&folder, "hint").contains("`home: true`"));
    assert_eq!(kiosk("", "text: Page, until: next, timeout: 20"), home_within("20s"));
    // With a timeout on the first page, the staff's button alone is home, unless another wait never ends.
    assert_eq!(kiosk(", timeout: 5", "text: Page, until: next"), json!([["36=f12"]]));
    assert_eq!(kiosk(", timeout: 5", "idle: 99, sequence: [{text: Page, until: next}]"), home_within("0s"));
    assert_eq!(kiosk(", home: true", "idle: 9, sequence: [{text: Page, until: next}]"), home_within("9s"));
    assert_eq!(kiosk(", home: true", "text: Page, until: next, home: yes"), home_within("0s"));
    let hidden = "loop: true, play: [{until: next, sequence: [{wait: 2}, {async: true, choose: [{key: a}]}, {wait: 1}]}]";
    assert_eq!(verdicts(&folder, "{unattended: 30}", hidden), json!([["33=a"]]));
}

#[test]
fn home_may_be_named_later_in_the_lap_and_is_then_the_only_one() {
    let folder = Folder::new();
    let after = |first: &str| {
        verdicts(
            &folder,
            "{unattended: 30}",
            &format!("loop: true, play: [{first}, {{home: true, choose: [{{key: a}}]}}]"),
        )
    };
    assert_eq!(
        after("{wait: 8}"),
        json!(["left alone, it is home or at the end of its lap within 8s, of the 30s allowed"])
    );
    assert_eq!(after("{text: Touch, until: next}"), json!([["31=next"]]));
    for step in ["{wait: 1, home: true}", "{text: A, until: next, home: {label: Home}}"] {
        folder.write("show.yaml", format!("play: [{step}]"));
        folder.mpn(&["check", "show.yaml"]).fails(1, "for a Home button, write `exit`");
    }
    folder.write("show.yaml", "play: [{text: A, until: next, home: true}]");
    assert!(folder.mpn(&["check", "--strict", "show.yaml"]).ok().stderr.contains("`loop: true`"));
    verdicts(&folder, "{unattended: 30}", "play: [{text: A, until: next, home: true}]");
    assert!(told(&folder, "hint").contains("`loop: true`"));
}

#[test]
fn a_refutation_tells_when_the_show_does_come_home() {
    let folder = Folder::new();
    let menu = "loop: true, play: [{choose: [{key: a, again: true, play: [{wait: 20}]}, {key: b}]}]";
    assert_eq!(verdicts(&folder, "{unattended: 10}", menu), json!([["1=a"]]));
    assert!(told(&folder, "message").contains("from 1s it then goes on until 21s"));
}

#[test]
fn only_buttons_in_sight_can_be_pressed() {
    let folder = Folder::new();
    let hidden =
        "play: [{exit: {label: Home}, sequence: [{wait: 5, exit: {label: Home}}, {id: notice, wait: 2}]}]";
    assert_eq!(
        verdicts(&folder, "{step: notice, lasts: 2}", hidden),
        json!([["1=label:Home", "2=label:Home"]])
    );
    assert_eq!(verdicts(&folder, "{step: notice}", hidden), json!(["`notice` always plays"]));

    let menu = |skip: &str| {
        let go_on = "label: Go, at: [0, 0], size: [50%, 50%], play: [{id: notice, wait: 2}]";
        verdicts(&folder, "{step: notice}", &format!("play: [{{choose: [{{{skip}}}, {{{go_on}}}]}}]"))
    };
    let proof = "the viewer can put `notice` off, but the show cannot end without it";
    assert_eq!(menu("label: Skip, at: [9, 9], size: [99, 99]"), json!([proof, "never-plays"]));
    assert_eq!(menu("area: {at: [9, 9], size: [99, 99]}"), json!([proof, "never-plays"]));
    assert_eq!(menu("label: Skip, at: [-200%, 0]"), json!([proof, "off-stage", "never-plays"]));
    assert_eq!(menu("key: s, area: {at: [9, 9], size: [99, 99]}"), json!([[]]));

    // The cover is an exit that the requirement does not otherwise depend on, and it leaves a strip free.
    let covered = |width: &str| {
        let cover = format!(
            "{{async: true, color: red, delay: 1, exit: {{label: X, at: [0, 0], size: [{width}, 100]}}}}"
        );
        let notice = "{id: notice, delay: 1, wait: 2, exit: {area: {at: [0, 0], size: [400, 100]}}}";
        verdicts(&folder, "{step: notice, lasts: 2}", &format!("play: [{cover}, {notice}]"))
    };
    assert_eq!(covered("396"), json!([["2=@398,50"]]));
    assert_eq!(covered("400"), json!([["1.5=label:X", "2=@200,50"]]));
}

#[test]
fn a_step_that_the_viewer_can_put_off_is_not_said_to_play_always() {
    let folder = Folder::new();
    let after = |first: &str| {
        verdicts(&folder, "{step: a}", &format!("play: [{first}{{id: a, text: A, until: next}}]"))
    };
    for first in ["", "{text: B, until: next, timeout: 9}, ", "{async: true, choose: [{key: b}]}, "] {
        assert_eq!(after(first), json!(["`a` always plays"]), "{first}");
    }
    for first in ["{choose: [{key: b}]}, ", "{timeout: 9, choose: [{key: b}, {key: c, again: true}]}, "] {
        assert_eq!(
            after(first),
            json!(["the viewer can put `a` off, but the show cannot end without it"]),
            "{first}"
        );
    }
}

#[test]
fn a_proof_says_how_much_a_transition_covers() {
    let folder = Folder::new();
    let notice = "{id: notice, slide: Keep clear, for: 5}";
    for (rest, covered) in [
        (format!("play: [{{color: navy, for: 5}}, {notice}]"), Some("3s")),
        (format!("play: [{notice}, {{color: navy, for: 5}}]"), None),
        (format!("loop: true, play: [{notice}, {{color: navy, for: 5}}]"), Some("3s")),
        (
            format!(
                "play: [{{color: navy, for: 5}}, {{transition: none, sequence: [{{wait: 2}}, {notice}]}}]"
            ),
            Some("1s"),
        ),
        ("play: [{id: notice, sequence: [{text: A, for: 1}, {text: B, for: 4}]}]".to_owned(), Some("3s")),
        ("play: [{color: navy, for: 5}, {id: notice, wait: 5}]".to_owned(), None),
    ] {
        let more =
            covered.map_or(String::new(), |time| format!("; a transition covers up to {time} of that time"));
        assert_eq!(
            verdicts(
                &folder,
                "{step: notice, lasts: 5}",
                &format!("transition: {{kind: dip, for: 3}}, {rest}")
            ),
            json!([format!("`notice` always plays, for at least 5s where 5s is required{more}")]),
            "{rest}"
        );
    }
}

#[test]
fn a_proof_lets_a_sound_end_before_idle_counts() {
    let folder = Folder::new();
    folder.sound("voice.wav", 8000, &tone(440.0, 8000, 8.0));
    for (page, longest) in [
        ("text: A, narration: voice.wav, until: next", "11s"),
        ("show: [{text: A, narration: voice.wav}], choose: [{key: a}]", "11s"),
        ("slide: '- a', narration: voice.wav, reveal: next", "11s"),
        ("show: [{sequence: [{text: A, until: next}, {audio: voice.wav}]}], choose: [{key: a}]", "11s"),
        ("audio: voice.wav, repeat: forever, until: next", "3s"),
    ] {
        assert_eq!(
            verdicts(&folder, "{unattended: 11}", &format!("play: [{{idle: 3, sequence: [{{{page}}}]}}]")),
            json!([format!("left alone, it is over within {longest}, of the 11s allowed")]),
            "{page}"
        );
    }
}

#[test]
fn the_hint_of_unattended_names_what_takes_the_longest() {
    let folder = Folder::new();
    folder.sound("voice.wav", 8000, &tone(440.0, 8000, 8.0));
    let page = "{id: page, text: A, until: next";
    for (steps, mend) in [
        (
            format!("{{id: menu, idle: 9, sequence: [{{wait: 2}}, {page}}}]}}"),
            "shorten the `idle` of `menu`, which takes 9s",
        ),
        (
            format!("{{idle: 20, sequence: [{{wait: 4}}, {page}, timeout: 7}}]}}"),
            "shorten the `timeout` of `page`, which takes 7s",
        ),
        (
            "{idle: 3, show: [{id: voice, audio: voice.wav}], choose: [{key: a}]}".to_owned(),
            "shorten `voice`, which takes 8s",
        ),
        (
            format!("{{id: intro, text: B, for: 9}}, {page}, timeout: 2}}"),
            "shorten `intro`, which takes 9s of those 11s. This case needs 1s less, or a limit of 11s",
        ),
        (format!("{{wait: 5}}, {page}}}"), "give `page` a `timeout`, or put it under `idle`"),
    ] {
        verdicts(&folder, "{unattended: 10}", &format!("play: [{steps}]"));
        assert!(told(&folder, "hint").starts_with(mend), "{}", told(&folder, "hint"));
    }
}

#[test]
fn unproved_names_a_repeat_that_is_too_long_to_follow() {
    let folder = Folder::new();
    let play = "play: [{sync: first, together: [{id: ticks, repeat: 100000000, sequence: [{wait: 1ms, exit: {key: a}}, {wait: 1ms}]}, {id: a, wait: 9}]}]";
    assert_eq!(
        verdicts(&folder, "{step: a, lasts: 9}", &play.replace("wait: 9", "wait: 9h")),
        json!(["unproved"])
    );
    assert!(told(&folder, "message").ends_with("`ticks` has too many passes to follow each"));
}
