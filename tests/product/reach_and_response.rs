//! `reachable`, `if` and `whenever`, through `mpn check`.

use serde_json::{Value, json};

use crate::requirements::{told, verdicts};
use crate::support::{Folder, code_blocks, project, tone};

const TWO_MENUS: &str = "loop: true, play: [{text: Touch, until: next}, {idle: 30, choose: [
    {id: map, label: Map, again: true, play: [{wait: 2}]},
    {label: Tools, again: true, play: [{id: tools, exit: {key: h}, choose: [{label: Plough, again: true, play: [{id: film, wait: 9}]}]}]}]}]";

/// The verdict on one requirement, with the message in place of a code.
fn verdict(folder: &Folder, require: &str, rest: &str) -> Value {
    match &verdicts(folder, require, rest)[0] {
        code if code == "requirement" => told(folder, "message").into(),
        other => other.clone(),
    }
}

#[test]
fn reachable_counts_the_fewest_presses_and_names_all_that_fail() {
    let folder = Folder::new();
    for (require, expected) in [
        ("reachable: all", "each of the 3 options can be reached with at most 3 presses"),
        (
            "reachable: [map, tools], presses: 2",
            "each of `map`, `tools` can be reached with at most 2 presses, of the 2 allowed",
        ),
        (
            "reachable: [map, film], presses: 1",
            "not all can be reached with 1 press: `map` takes at least 2 presses; `film` takes at least 3 presses",
        ),
        (
            "reachable: all, presses: 2",
            "not all can be reached with 2 presses: the option `Plough` takes at least 3 presses",
        ),
    ] {
        assert_eq!(verdict(&folder, &format!("{{{require}}}"), TWO_MENUS), expected);
    }
    assert!(told(&folder, "hint").ends_with("allow `presses: 3`"));
    assert_eq!(verdict(&folder, "{reachable: all}", "play: [{wait: 1}]"), "there is no option to reach");
}

#[test]
fn explain_gives_a_way_to_each_step_that_replays() {
    let folder = Folder::new();
    verdicts(&folder, "{reachable: film}", TWO_MENUS);
    let explained = folder.mpn(&["check", "--explain", "show.yaml"]).ok().stdout;
    let way = explained.lines().find_map(|line| line.strip_prefix("  `film`: mpn play ")).unwrap();
    assert_eq!(way, "show.yaml --input 1=next --input 2=label:Tools --input 3=label:Plough");
    let timeline = folder.mpn(&Vec::from_iter(["timeline", "--json"].into_iter().chain(way.split(' '))));
    assert!(timeline.ok().json()["steps"].as_array().unwrap().iter().any(|step| step["id"] == "film"));
}

#[test]
fn reachable_knows_what_is_cut_covered_or_costs_no_press() {
    let folder = Folder::new();
    let never = "not all can be reached: `a` never plays";
    let (free, one) = ("`a` can be reached with no press", "`a` can be reached with at most 1 press");
    let cover = "{label: Go, at: [0, 0], size: [50%, 50%]}";
    for (steps, expected) in [
        ("{for: 5, sequence: [{text: A, until: next, at_least: 5}, {id: a, wait: 1}]}", never),
        ("{for: 5, sequence: [{text: A, until: next, at_least: 4.999}, {id: a, wait: 1}]}", one),
        ("{idle: 3, sequence: [{text: A, until: next, timeout: 5, at_least: 5}, {id: a, wait: 1}]}", one),
        ("{timeout: 5, choose: [{id: a, key: a}, {key: b}]}", free),
        ("{choose: [{key: b}, {id: a, key: a}]}", one),
        ("{id: a, wait: 0}, {wait: 1}", free),
        (&format!("{{choose: [{{id: a, area: {{at: [9, 9], size: [9, 9]}}}}, {cover}]}}"), never),
        (&format!("{{choose: [{{id: a, key: a, area: {{at: [9, 9], size: [9, 9]}}}}, {cover}]}}"), one),
        (
            "{choose: [{key: b}, {key: c, again: true, exit: {key: n, to: a}, play: [{wait: 5}]}, {id: a, again: true}]}",
            "`a` can be reached with at most 2 presses",
        ),
    ] {
        assert_eq!(verdict(&folder, "{reachable: [a]}", &format!("play: [{steps}]")), expected, "{steps}");
    }
}

#[test]
fn if_asks_a_length_of_a_step_that_need_not_play() {
    let folder = Folder::new();
    let option = |keys: &str| format!("play: [{{choose: [{{key: b}}, {{id: a, key: a, {keys}}}]}}]");
    for (rest, expected) in [
        (option("play: [{wait: 5}]"), json!("if `a` plays, it lasts at least 5s where 5s is required")),
        (option("play: [{wait: 4.999}]"), json!(["1=a"])),
        (option("play: [{wait: 5}], exit: {key: h}"), json!(["1=a", "2=h"])),
        (option("play: []"), json!(["1=a"])),
        ("play: [{id: a, wait: 0}, {wait: 1}]".to_owned(), json!([])),
        ("play: [{for: 7, repeat: 2, sequence: [{id: a, wait: 5}]}]".to_owned(), json!([])),
        (
            "play: [{for: 1, sequence: [{wait: 1}, {id: a, wait: 1}]}]".to_owned(),
            json!("no playing of `a` is too short, since none comes to an end"),
        ),
    ] {
        assert_eq!(verdict(&folder, "{if: a, lasts: 5}", &rest), expected, "{rest}");
    }
}

#[test]
fn each_start_must_have_a_later_start_in_its_own_lap() {
    let folder = Folder::new();
    let (a, b) = ("{id: a, wait: 1}", "{id: b, wait: 9}");
    let within =
        |time: &str| json!(format!("whenever `a` starts, `b` starts within {time}, of the 5s allowed"));
    for (steps, expected, story) in [
        (format!("{a}, {{text: A, until: next, timeout: 4}}, {b}"), within("5s"), ""),
        (format!("{{together: [{a}, {b}]}}"), within("0s"), ""),
        (format!("{a}, {{wait: 4.001}}, {b}"), json!([]), "`b` starts only at 5.001s, 5.001s later"),
        (
            format!("{{repeat: 6, sequence: [{a}]}}, {b}"),
            json!([]),
            "`a` starts at 0s, and `b` starts only at 6s",
        ),
        (format!("{b}, {a}"), json!([]), "the lap ends at 10s without `b`"),
        (
            format!("{{id: b, wait: 9, async: true}}, {{wait: 1}}, {a}"),
            json!([]),
            "while `b` is playing already",
        ),
        (
            format!("{{exit: {{key: h}}, sequence: [{a}, {b}]}}"),
            json!(["0.5=h"]),
            "press h at 0.5s; `a` starts at 0s",
        ),
        (
            format!("{a}, {{idle: 3, sequence: [{{text: A, until: next}}]}}, {b}"),
            json!(["4=space"]),
            "`b` starts only at 7s",
        ),
    ] {
        let rest = format!("loop: true, play: [{steps}]");
        assert_eq!(verdict(&folder, "{whenever: a, then: b, within: 5}", &rest), expected, "{steps}");
        assert!(story.is_empty() || told(&folder, "message").contains(story), "{}", told(&folder, "message"));
    }
}

#[test]
fn a_press_counts_at_any_instant_even_where_nothing_takes_it() {
    let folder = Folder::new();
    let home = "{id: home, text: Touch, until: next}";
    let page = "{text: A, for: 60, exit: {key: h}}";
    let within =
        |time: &str| json!(format!("whenever h is pressed, `home` plays within {time}, of the 5s allowed"));
    for (steps, expected, story) in [
        (format!("{home}, {page}"), within("0s"), ""),
        (format!("{{wait: 2}}, {home}, {page}, {{wait: 3}}"), within("5s"), ""),
        (
            format!("{{wait: 2}}, {home}, {page}, {{wait: 3.5}}"),
            json!(["3=next", "4=h"]),
            "the next lap starts at 7.5s, and `home` starts only at 9.5s",
        ),
        (format!("{home}, {{wait: 7}}, {page}"), json!(["1=next", "2=h"]), "nothing takes h at 2s"),
        (
            format!("{home}, {{at_least: 6, choose: [{{key: h}}]}}"),
            json!(["0.5=next", "1=h"]),
            "`home` has not started by 6s",
        ),
        (
            format!("{{timeout: 2, choose: [{{key: h, play: [{home}]}}, {{key: s}}]}}, {page}"),
            json!(["1=s", "2=h", "4=s"]),
            "the next lap starts at 2s",
        ),
    ] {
        let rest = format!("loop: true, play: [{steps}]");
        assert_eq!(
            verdict(&folder, "{whenever: {press: H}, then: home, within: 5}", &rest),
            expected,
            "{steps}"
        );
        assert!(story.is_empty() || told(&folder, "message").contains(story), "{}", told(&folder, "message"));
    }
}

#[test]
fn with_no_loop_a_press_near_the_end_is_exempt() {
    let folder = Folder::new();
    let after = |rest: &str| {
        let play = format!("play: [{{id: a, wait: 1}}, {{wait: {rest}}}]");
        verdict(&folder, "{whenever: {press: h}, then: a, within: 5}", &play)
    };
    assert_eq!(after("5"), "whenever h is pressed, `a` plays or the show ends within 5s, of the 5s allowed");
    assert_eq!(after("5.001"), json!(["1=h"]));
}

#[test]
fn each_entry_is_judged_by_the_steps_that_it_has() {
    let folder = Folder::new();
    folder.write("part.yaml", "play: [{choose: [{id: b, key: b}]}]");
    let entries =
        "schedule: [{id: day, from: 9am, to: 5pm, play: [{id: a, wait: 2}, {id: part, include: part.yaml}]},
        {id: night, play: [{id: c, wait: 1}]}, {id: never, days: mon, play: [{id: d, wait: 1}]}]";
    for (require, expected) in [
        ("reachable: all", json!("in the entry `day`, `part/b` can be reached with at most 1 press")),
        ("reachable: [d]", json!("unproved")),
        ("whenever: a, then: c, within: 9", json!([])),
        (
            "whenever: {press: h}, then: c, within: 0",
            json!(
                "in the entry `night`, whenever h is pressed, `c` plays within 0s, of the 0s allowed, unless another entry takes over"
            ),
        ),
        ("whenever: a, then: nowhere, within: 9", json!("bad-reference")),
    ] {
        assert_eq!(verdict(&folder, &format!("{{{require}}}"), entries), expected, "{require}");
    }
}

#[test]
fn a_requirement_that_lacks_a_part_says_which() {
    let folder = Folder::new();
    for (require, message) in [
        ("if: a", "this `if` has no `lasts`"),
        ("whenever: a, within: 1", "this `whenever` has no `then`"),
        ("whenever: {press: home button}, then: a, within: 1", "one key of the keyboard"),
        ("whenever: {key: h}, then: a, within: 1", "`press`"),
        ("reachable: []", "`all`, or the ids"),
        ("reachable: all, presses: -1", "a whole number"),
        ("step: a, presses: 1", "it goes with `reachable`"),
        ("within: 1", "`ends_within`"),
    ] {
        folder.write("show.yaml", format!("{{require: [{{{require}}}], play: [{{id: a, wait: 1}}]}}"));
        folder.mpn(&["check", "show.yaml"]).fails(1, message);
    }
}

#[test]
fn a_kiosk_of_many_narrated_objects_is_proved() {
    let folder = Folder::new();
    let objects = (1..=100).map(|number| {
        folder.sound(&format!("{number}.wav"), 8000, &tone(440.0, 8000, f64::from(number) / 100.0));
        format!(
            "{{label: '{number}', again: true, exit: [{{label: Back, to: previous}}, {{label: On, to: next}}, {{label: Home}}],
              play: [{{color: navy, narration: {number}.wav, until: next}}]}}"
        )
    });
    let menu = format!("{{idle: 45, exit: {{key: h}}, choose: [{}]}}", Vec::from_iter(objects).join(", "));
    let require =
        "{unattended: 1min}, {reachable: all, presses: 2}, {whenever: {press: h}, then: start, within: 1}";
    let found = verdicts(
        &folder,
        require,
        &format!("loop: true, play: [{{id: start, text: Touch, until: next}}, {menu}]"),
    );
    assert_eq!(
        found.as_array().unwrap()[..3],
        [
            "left alone, it is home within 46s, of the 1:00 allowed",
            "each of the 100 options can be reached with at most 2 presses, of the 2 allowed",
            "whenever h is pressed, `start` plays within 0s, of the 1s allowed",
        ]
    );
}

#[test]
fn the_manuals_kiosk_gives_the_reports_that_it_shows() {
    let (folder, page) = (Folder::new(), std::fs::read_to_string(project("docs/requirements.md")).unwrap());
    let section = page.split("\n## ").find(|part| part.starts_with("Menus and keys")).unwrap();
    let example = code_blocks(section, "yaml")[0];
    let scenarios = [example.to_owned(), example.replace("presses: 2", "presses: 1").replace("key: h, ", "")];
    for (scenario, shown) in scenarios.iter().zip(code_blocks(section, "console")) {
        folder.write("show.yaml", scenario);
        let run = folder.mpn(&["check", "show.yaml"]);
        let printed = run.stderr + &run.stdout;
        for line in shown.lines().skip(1).filter(|line| *line != "...") {
            assert!(printed.contains(line), "{line}\n{printed}");
        }
    }
}
