//! What `--rehearse` records.

use super::*;

/// Each run, as `step seconds answer` for each wait.
fn recorded(bench: &mut Bench) -> Vec<String> {
    let lines = bench.exit().map(|run| {
        let entries = run.waits.iter().map(|entry| {
            format!("{} {} {}", entry.step, entry.seconds, entry.answer.as_deref().unwrap_or("-"))
        });
        entries.collect::<Vec<_>>().join(", ")
    });
    lines.collect()
}

#[test]
fn a_slides_time_is_the_sum_of_its_visits() {
    let mut bench = Bench::new(THREE_SLIDES);
    bench.run(10_000).press("enter").run(20_000).press("pageup");
    bench.run(1000).press("enter").run(2000).press("enter");
    assert_eq!(recorded(bench.run(5000).press("enter")), ["One 11 -, Two 22 -, Three 5 -"]);
}

#[test]
fn going_home_loses_nothing_and_a_slide_that_was_never_left_is_not_counted() {
    let mut bench = Bench::new(THREE_SLIDES);
    assert_eq!(recorded(bench.run(3000).press("enter").run(4000).press("home")), ["One 3 -, Two 4 -"]);
    let mut bench = Bench::new(THREE_SLIDES);
    assert_eq!(recorded(bench.run(3000).press("enter").run(4000)), ["One 3 -"]);
}

#[test]
fn time_that_a_seek_or_a_pause_passed_over_is_not_counted() {
    let mut bench = Bench::new(THREE_SLIDES);
    bench.run(1000).command(Command::SeekBy(Time::seconds(3)));
    bench.press("space").run(60_000).press("space").run(500).press("enter");
    assert_eq!(recorded(&mut bench), ["One 1.5 -"]);
    let mut bench = Bench::new(THREE_SLIDES);
    bench.run(1000).command(Command::Scene(2)).run(2000).press("enter");
    assert_eq!(recorded(&mut bench), ["One 1 -, Three 2 -"]);
}

#[test]
fn each_asking_each_pass_and_each_lap_counts_by_itself_also_across_an_edit() {
    let steps = "{repeat: 2, sequence: [{id: s, wait: 1, until: next}]}, {id: q, choose: [{key: a}, {key: b, again: true}]}";
    let mut bench = Bench::new(&format!("loop: true\nplay: [{steps}]"));
    let edited = format!("loop: true\nplay: [{{wait: 1}}, {steps}]");
    bench.run(1000).press("enter").run(2000).reload(&edited).run(1000).press("enter");
    bench.run(4000).press("b").run(5000).press("a").run(7000).press("enter");
    assert_eq!(recorded(&mut bench), ["s 1 -, s 3 -, q 4 b, q 5 a", "s 6 -"]);
}

#[test]
fn a_jump_is_no_answer_and_the_page_that_it_leads_to_is_timed() {
    let first = "{key: a, again: true, exit: {key: n, to: two}, play: [{text: One, until: next}]}";
    let second = "{id: two, play: [{text: Two, until: next}]}";
    let mut bench = Bench::new(&format!("play: [{{id: q, choose: [{first}, {second}, {{key: z}}]}}]"));
    bench.run(1000).press("a").run(2000).press("n").run(3000).press("enter");
    assert_eq!(recorded(&mut bench), ["q 1 a, Two 3 -"]);
}
