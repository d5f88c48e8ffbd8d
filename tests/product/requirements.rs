//! `require`, through `mpn check`.

use serde_json::{Value, json};

use crate::support::Folder;
#[cfg(feature = "video")]
use crate::support::{Run, code_blocks, project};

/// The words of each proof, and the counterexample of each refutation.
fn verdicts(folder: &Folder, require: &str, rest: &str) -> Value {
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
        json!(["`two` always plays, for at least 2s where 2s is required"])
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
    assert!(
        found.as_array().unwrap().iter().all(|words| words.as_str().is_some_and(|words| words.contains(' '))),
        "{found}"
    );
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
    for (scenario, shown) in
        [example.to_owned(), example.replace("at_least: 5s, ", "")].iter().zip(code_blocks(&page, "console"))
    {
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
