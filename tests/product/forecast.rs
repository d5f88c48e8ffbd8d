//! `mpn forecast`, against figures worked out by hand.

use serde_json::{Value, json};

use crate::support::{Folder, Run};

fn forecast(folder: &Folder, steps: &str, options: &[&str]) -> Value {
    folder.write("show.yaml", format!("play: {steps}"));
    folder.mpn(&[&["forecast", "--json", "show.yaml"], options].concat()).ok().json()
}

#[track_caller]
fn assert_near(value: &Value, expected: f64, tolerance: f64) {
    assert!((value.as_f64().unwrap() - expected).abs() < tolerance, "{value}, not {expected}");
}

#[test]
fn delays_add_joins_take_the_latest_and_races_the_earliest() {
    let folder = Folder::new();
    let joined = "[{text: A, until: next, expect: [10, 20, 30, 60]}, {wait: 5s}, {together: [{text: B, until: next, expect: [5, 10, 10, 20]}, {wait: 12s}]}]";
    assert_eq!(forecast(&folder, joined, &[])["fuzzy"], json!([27.0, 37.0, 47.0, 85.0]));
    let raced = "[{repeat: 2, sync: first, together: [{text: B, until: next, at_least: 7s, expect: [5, 10, 10, 20]}, {wait: 12s}]}]";
    assert_eq!(forecast(&folder, raced, &[])["fuzzy"], json!([14.0, 20.0, 20.0, 24.0]));
    assert_eq!(forecast(&folder, "[{text: A, until: next}]", &[])["fuzzy"], json!([0.0, 5.0, 5.0, null]));
}

#[test]
fn draws_follow_the_trapezoid_and_repeat_with_the_seed() {
    let (folder, steps) = (
        Folder::new(),
        "[{id: a, text: A, until: next, expect: [10, 20, 30, 60]}, {id: b, text: B, until: next, expect: 1}]",
    );
    let by_31 = forecast(&folder, steps, &["--by", "31"]);
    assert_near(&by_31["probability"], 0.5, 0.006);
    assert_near(&by_31["median"], 31.0, 0.2);
    assert_near(&by_31["p90"], 61.0 - 180f64.sqrt(), 0.2);
    assert_near(&forecast(&folder, steps, &["--by", "46"])["probability"], 0.875, 0.004);
    assert_eq!((by_31["spread"].as_array().unwrap().len(), &by_31["spread"][0]["id"]), (1, &json!("a")));
    assert_eq!(forecast(&folder, steps, &["--by", "31"]), by_31);
    assert_eq!(forecast(&folder, steps, &[])["probability"], Value::Null);
}

#[test]
fn options_without_a_chance_share_what_is_left_and_again_has_no_bound() {
    let steps = "[{expect: 1s, choose: [{key: a, chance: 0.5, play: [{wait: 1s}]}, {key: b, play: [{wait: 3s}]}, {key: c, again: true, play: [{wait: 9s}]}]}]";
    let result = forecast(&Folder::new(), steps, &["--by", "4"]);
    assert_near(&result["probability"], 0.75, 0.006);
    assert_eq!(result["fuzzy"], json!([2.0, 2.0, 4.0, null]));
}

#[test]
fn the_longest_way_counts_a_default_that_has_no_chance() {
    let steps = "[{timeout: 10s, default: b, choose: [{key: a, chance: 1, play: [{wait: 1s}]}, {key: b, play: [{wait: 1h}]}]}]";
    assert_eq!(forecast(&Folder::new(), steps, &[])["fuzzy"][3], 3610.0);
}

#[test]
fn the_text_leads_with_what_is_not_known() {
    let folder = Folder::new();
    let text = |steps: &str, options: &[&str]| {
        folder.write("show.yaml", format!("play: {steps}"));
        folder.mpn(&[&["forecast", "--by", "1min", "show.yaml"], options].concat()).ok().stdout
    };
    let unknown = text("[{text: A, until: next}]", &[]);
    assert!(unknown.starts_with("How long it takes is not known"), "{unknown}");
    assert!(!unknown.contains("probability") && !unknown.contains('%'), "{unknown}");

    folder
        .mpn(&["play", "--headless", "--speed", "16", "--rehearse", "log", "--input", "1=next", "show.yaml"])
        .ok();
    let once = text("[{text: A, until: next}]", &["--from", "log"]);
    assert!(once.starts_with("This rests on only 1 rehearsal"), "{once}");
    assert!(!once.contains("exactly") && !once.contains("probability"), "{once}");

    let partly = text("[{text: A, until: next}, {text: B, until: next, expect: [1, 2, 3, 90]}]", &[]);
    assert!(partly.starts_with("Not known: 1 of the 2 waits"), "{partly}");
    assert!(partly.contains("probability") && partly.contains("The usual range and the median can differ"));
    assert!(text("[{wait: 3s}]", &[]).starts_with("It takes exactly 3s"));
}

#[test]
fn rehearsals_stand_in_for_expect_and_chance() {
    let folder = Folder::new();
    let steps = "[{text: A, until: next, expect: 1h}, {choose: [{key: a, play: [{wait: 1h}]}, {key: b, play: [{wait: 1s}]}]}]";
    forecast(&folder, steps, &[]);
    for [next, answer] in [["1=next", "2=b"], ["3=next", "4=b"]] {
        folder
            .mpn(&[
                "play",
                "--headless",
                "--speed",
                "16",
                "--rehearse",
                "log",
                "--input",
                next,
                "--input",
                answer,
                "show.yaml",
            ])
            .ok();
    }
    let result = forecast(&folder, steps, &["--from", "log", "--by", "4"]);
    assert_eq!(result["fuzzy"], json!([3.0, 3.0, 5.0, 5.0]));
    assert_near(&result["probability"], 0.5, 0.006);
    let words = folder.mpn(&["forecast", "show.yaml", "--from", "log", "--by", "6"]).ok().stdout;
    assert!(words.contains("can be quicker or slower than any rehearsal"), "{words}");
    assert!(["at most", "usually", "100.0%"].iter().all(|claim| !words.contains(claim)), "{words}");

    folder.mpn(&["play", "--headless", "--rehearse", "show.yaml", "show.yaml"]).fails(2, "not a rehearsal");
    folder.write("log", "{\"waits\": [\n");
    folder.mpn(&["forecast", "--from", "log", "show.yaml"]).fails(1, "log:1");
}

#[test]
fn a_log_given_without_its_flag_is_shown_the_flag() {
    let run = Folder::new().mpn(&["forecast", "show.yaml", "runs.log"]);
    assert!(run.stderr.contains("--from <LOG>"), "{}", run.stderr);
}

#[test]
fn rehearsals_that_are_quick_or_slow_throughout_are_not_averaged_away() {
    let folder = Folder::new();
    let slides = Vec::from_iter((0..12).map(|number| format!("{{id: s{number}, text: A, until: next}}")));
    folder.write("show.yaml", format!("play: [{}]", slides.join(", ")));
    let words = |seconds: fn(u32, u32) -> u32| {
        folder.write("log", "");
        for run in 0..3 {
            let mut command =
                folder.mpn_command(&["play", "--headless", "--speed", "16", "--rehearse", "log"]);
            let mut at = 0;
            for slide in 0..12 {
                at += seconds(run, slide);
                command.args(["--input", &format!("{at}=next")]);
            }
            Run::of(command.arg("show.yaml")).ok();
        }
        folder.mpn(&["forecast", "show.yaml", "--from", "log", "--by", "32"]).ok().stdout
    };
    let by_the_day = words(|run, _| run + 1);
    assert!(by_the_day.contains("12s, 24s, 36s") && !by_the_day.contains("probability"), "{by_the_day}");
    assert!(by_the_day.contains("It ends by 32s in 2 of the 3 rehearsals"), "{by_the_day}");
    let json = folder.mpn(&["forecast", "show.yaml", "--from", "log", "--json"]).ok().json();
    assert_eq!(json["rehearsed"], json!([12.0, 24.0, 36.0]));
    let by_the_slide = words(|run, slide| (run + slide) % 3 + 1);
    assert!(by_the_slide.contains("with probability 99."), "{by_the_slide}");
}

#[test]
fn rehearsals_that_were_broken_off_count_only_for_what_they_reached() {
    let folder = Folder::new();
    let slides = Vec::from_iter((0..30).map(|number| format!("{{id: s{number}, text: A, until: next}}")));
    folder.write("show.yaml", format!("play: [{}]", slides.join(", ")));
    let words = |runs: &[(u32, u32)], options: &[&str]| {
        let line = |&(reached, seconds): &(u32, u32)| {
            let waits = (0..reached).map(|slide| json!({"step": format!("s{slide}"), "seconds": seconds}));
            format!("{}\n", json!({"waits": Vec::from_iter(waits)}))
        };
        folder.write("log", String::from_iter(runs.iter().map(line)));
        folder
            .mpn(&[&["forecast", "show.yaml", "--from", "log", "--by", "16min"], options].concat())
            .ok()
            .stdout
    };
    let one_whole = words(&[(30, 30), (1, 28), (1, 32)], &[]);
    assert!(one_whole.starts_with("This rests on only 1 rehearsal of most waits"), "{one_whole}");
    assert!(!one_whole.contains("at most") && !one_whole.contains("100.0%"), "{one_whole}");
    let a_third = words(&[(10, 20), (10, 30), (10, 40)], &[]);
    assert!(a_third.contains("Too little is known"), "{a_third}");
    let one_run = words(&[(30, 20), (30, 21), (30, 22)], &["--runs", "1"]);
    assert!(!one_run.contains("slower than others"), "{one_run}");
}

#[test]
fn with_one_length_for_each_wait_a_menu_goes_idle_as_on_the_plan() {
    let (folder, menu) = (Folder::new(), "choose: [{label: A, again: true}]");
    for (idle, first, lasts) in [
        (30, format!("{{together: [{{wait: 20}}, {{async: true, {menu}}}]}}"), 120.0),
        (10, format!("{{together: [{{wait: 20}}, {{async: true, {menu}}}]}}"), 10.0),
        (10, format!("{{sync: first, together: [{{wait: 2}}, {{{menu}}}]}}"), 102.0),
        (10, format!("{{for: 60, {menu}}}"), 10.0),
        (10, format!("{{for: 8, {menu}}}"), 108.0),
        (10, format!("{{for: 60, sequence: [{{wait: 5}}, {{{menu}}}]}}"), 15.0),
        (
            10,
            format!("{{together: [{{wait: 20}}, {{async: true, repeat: forever, sequence: [{{{menu}}}]}}]}}"),
            10.0,
        ),
    ] {
        let result =
            forecast(&folder, &format!("[{{idle: {idle}, sequence: [{first}, {{wait: 100}}]}}]"), &[]);
        let planned = &folder.mpn(&["check", "--json", "show.yaml"]).ok().json()["duration"];
        assert_eq!([planned, &result["median"], &result["fuzzy"][1]], [lasts; 3], "{first}");
    }
}

#[test]
fn the_words_own_up_to_an_exit_and_to_an_option_with_no_chance() {
    let folder = Folder::new();
    for (step, words) in [
        ("{wait: 60s, exit: {key: h}}", "It takes 1:00, unless an exit is pressed."),
        (
            "{timeout: 5s, choose: [{key: a, chance: 1}, {key: b, play: [{wait: 100s}]}]}",
            "only if nobody picks",
        ),
    ] {
        folder.write("show.yaml", format!("play: [{step}]"));
        let printed = folder.mpn(&["forecast", "show.yaml", "--by", "10s"]).ok().stdout;
        assert!(printed.contains(words), "{printed}");
    }
}

#[test]
fn a_half_written_last_line_costs_only_its_own_rehearsal() {
    let folder = Folder::new();
    folder.write("show.yaml", "play: [{id: é, text: A, until: next}]");
    let whole = "{\"waits\":[{\"step\":\"é\",\"seconds\":7.5,\"answer\":null}]}\n".as_bytes();
    let rehearsed =
        || folder.mpn(&["forecast", "show.yaml", "--from", "log", "--json", "--runs", "100"]).ok();
    for half in [
        &whole[..1],
        &whole[..20],
        &whole[..35],
        &whole[..whole.len() - 2],
        b"{\"waits\":[\n",
        b"{\"wa\0\0\0",
    ] {
        folder.write("log", [whole, half].concat());
        let run = rehearsed();
        assert_eq!(run.json()["rehearsed"], json!([7.5]));
        assert!(run.stderr.contains("log:2: this line is only half written"), "{run:?}");
    }
    folder
        .mpn(&["play", "--headless", "--speed", "16", "--rehearse", "log", "--input", "1=next", "show.yaml"])
        .ok();
    let run = rehearsed();
    assert_eq!((run.json()["rehearsed"].as_array().unwrap().len(), &*run.stderr), (2, ""));
    for (log, line) in
        [([&whole[..30], b"\n", whole].concat(), "log:1"), ([whole, b"Shopping"].concat(), "log:2")]
    {
        folder.write("log", log);
        folder.mpn(&["forecast", "show.yaml", "--from", "log"]).fails(1, line);
    }
}
