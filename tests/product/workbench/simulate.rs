//! The token game.

use serde_json::json;

use super::Bench;

#[test]
fn a_list_is_fired_in_order_or_refused_with_the_reason() {
    let bench = Bench::new();
    bench.expect(
        "simulate resend.net --fire t1,t2",
        json!({"marking": {"p3": 1, "p7": 1}, "enabled": ["t3"]}),
    );
    bench.expect_failure(
        "simulate resend.net --fire t1,t5",
        1,
        "firing 2: t5 is not enabled: it needs 1 in p5",
    );
    bench.expect_failure("simulate pin-entry.net --fire keep_card", 1, "fewer than 1 in tries, which has 3");
    bench.expect_failure("simulate resend.net --fire t99", 2, "no transition `t99`");
}

#[test]
fn the_prompt_takes_names_and_numbers_and_can_undo() {
    let session =
        Bench::new().run("simulate conflict.net --prompt", "left\nright\nundo\n2\nreset\nquit\n").stdout;
    let markings: Vec<_> = session.lines().filter_map(|line| line.strip_prefix("marking  ")).collect();
    assert_eq!(markings, ["crossing", "went_left", "went_left", "crossing", "went_right", "crossing"]);
    assert!(session.contains("right is not enabled") && session.contains("none: deadlock"));
}

#[test]
fn a_seed_decides_the_run() {
    let bench = Bench::new();
    let fired =
        |seed: &str| bench.json(&format!("simulate mutex.net --steps 30 --seed {seed}"))["fired"].clone();
    assert_eq!(fired("1").as_array().unwrap().len(), 30);
    assert_eq!(fired("1"), fired("1"));
    assert_ne!(fired("1"), fired("2"));
}

#[test]
fn transitions_are_busy_side_by_side_and_serve_one_token_at_a_time() {
    let bench = Bench::new();
    bench.write("line.net", "tr a [2,2] s -> p\ntr b [3,3] p -> e\npl s (2)");
    let busy = json!({"a": [[0.0, 2.0], [2.0, 4.0]], "b": [[2.0, 5.0], [5.0, 8.0]]});
    bench.expect("simulate line.net --chart", json!({"time": 8.0, "busy": busy, "ending": "deadlock"}));
    bench.expect("simulate line.net --fire a,b,a,b", json!({"time": 8.0, "marking": {"e": 2}}));
    bench.expect("simulate line.net --by 6", json!({"time": 6.0, "marking": {"e": 1}, "ending": "time"}));
    bench.expect("simulate line.net --reach e=2 --by 8 --runs 3", json!({"probability": 1.0, "median": 8.0}));
    bench.expect("simulate line.net --reach e>=2 --by 7.9 --runs 3", json!({"probability": 0.0}));
}

#[test]
fn probabilities_follow_the_trapezoid_and_the_chances() {
    let bench = Bench::new();
    for (arguments, expected) in [
        ("lesson.net --reach has_read --by 30", 0.5),
        ("lesson.net --reach has_read --by 45", 0.875),
        ("pin-entry.net --reach blocked", 0.2 * 0.2 * 0.2),
        ("conflict.net --chance left=3 --delay left=2,4 --reach went_left --by 3", 0.75 * 0.5),
    ] {
        let report = bench.json(&format!("simulate {arguments} --seed 1 --runs 40000"));
        let error = report["probability"].as_f64().unwrap() - expected;
        assert!(error.abs() < 4.0 * (expected * (1.0 - expected) / 40_000.0).sqrt(), "{arguments}: {report}");
    }
}

#[test]
fn runs_that_are_cut_off_leave_the_probability_unknown() {
    let arguments = "simulate mutex.net --reach inside1,inside2 --runs 20";
    Bench::new().expect(arguments, json!({"reached": 0, "undecided": 20, "probability": null}));
}
