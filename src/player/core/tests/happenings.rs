//! What the log is told of ends, exits, settings and laps.

use super::*;
use crate::player::core::{Happening, What};
use crate::player::cue_watch::CueWatch;

impl Bench {
    fn logging(text: &str) -> Bench {
        Bench::of(&variants_of(text), PlayMode { tells_answers: true, ..PlayMode::default() })
    }

    /// What has happened since the last call. Only the steps with an id are told, and the order is the alphabet's.
    fn happened(&mut self) -> String {
        let words = |Happening { show, what }| match what {
            What::Ended(end) => Some(format!("{} {:?}", show.script.full_id(end.step)?, end.by)),
            What::Exited { step, index, .. } => Some(format!("exit {index} of {}", show.script.label(step))),
            What::Set(value) => Some(value.to_string()),
            What::LapOver { had_a_press, is_whole } => {
                let [press, lap] =
                    [["", " with a press"][had_a_press as usize], ["part", "lap"][is_whole as usize]];
                Some(format!("{lap}{press}"))
            }
        };
        let happenings = self.events.drain(..).filter_map(|event| match event {
            Event::Happened(happening) => words(happening),
            _ => None,
        });
        let mut told = Vec::from_iter(happenings);
        told.sort();
        told.join(", ")
    }
}

#[test]
fn each_end_has_its_reason_and_a_still_has_that_of_its_group() {
    for (step, key, told) in [
        ("{id: a, text: A, for: 1}", "", "a End"),
        ("{id: a, text: A, until: next}", "enter", "a Press"),
        ("{id: a, text: A, until: next, timeout: 1}", "", "a Timeout"),
        ("{id: a, wait: 9, exit: [{key: x}, {key: y}]}", "y", "a Exit, exit 1 of a"),
        ("{together: [STILL, {id: a, wait: 1}]}", "", "a End, still End"),
        ("{together: [STILL, {id: a, text: A, until: next}]}", "enter", "a Press, still Press"),
        (
            "{together: [STILL, {sequence: [{wait: 0.1}, {text: A, until: next, timeout: 1}]}]}",
            "",
            "still Timeout",
        ),
        (
            "{together: [STILL, {repeat: 1, for: 9, exit: {key: x}, id: g, sequence: [{wait: 9}]}]}",
            "x",
            "exit 0 of g, still Exit",
        ),
        ("{until: next, together: [STILL, {id: a, wait: 9}]}", "enter", "a Press, still Press"),
        ("{until: next, together: [STILL, {id: a, wait: 0.1}]}", "enter", "a End, still Press"),
        (
            "{id: g, exit: {key: x}, together: [STILL, {id: a, wait: 9}]}",
            "x",
            "a Exit, exit 0 of g, still Exit",
        ),
        ("{idle: 1, together: [STILL, {id: a, text: A, until: next}]}", "", "a Idle, still Idle"),
        ("{for: 1, together: [STILL, {id: a, wait: 9}]}", "", "a Cut, still End"),
        ("{for: 1, sequence: [{together: [STILL, {wait: 9}]}, {wait: 1}]}", "", "still Cut"),
        ("{together: [{id: a, wait: 9, async: true}, {wait: 1}]}", "", "a Cut"),
        (
            "{sync: first, together: [{id: a, wait: 1}, {id: b, together: [STILL, {wait: 9}]}]}",
            "",
            "a End, still Cut",
        ),
        ("{sync: first, together: [{id: a, wait: 9}, {text: A, until: next}]}", "enter", "a Press"),
        (
            "{together: [STILL, {repeat: 2, sequence: [{text: A, until: next, timeout: 0.6}]}]}",
            "",
            "still Timeout",
        ),
        ("{show: [STILL], choose: [{key: x, play: [{id: a, wait: 1}]}]}", "x", "a End, still Press"),
        ("{show: [STILL], timeout: 1, choose: [{key: x}]}", "", "still Timeout"),
        ("{together: [STILL, {choose: [{key: x}]}]}", "x", "still Press"),
        ("{together: [STILL, {choose: [{key: x, play: [{wait: 1}]}]}]}", "x", "still End"),
    ] {
        let step = step.replace("STILL", "{id: still, color: red}");
        let mut bench = Bench::logging(&format!("{{controls: kiosk, play: [{step}, {{wait: 60}}]}}"));
        if !key.is_empty() {
            bench.keys(key);
        }
        assert_eq!(bench.run(3000).happened(), told, "{step}");
    }
}

#[test]
fn a_step_that_a_seek_leaves_is_not_told_as_ended() {
    let mut bench = Bench::logging("play: [{id: a, wait: 2}, {id: b, wait: 2}, {wait: 60}]");
    assert_eq!(bench.run(1000).command(Command::SeekTo(Time::seconds(3))).run(2000).happened(), "b End");
}

#[test]
fn a_lap_tells_whether_it_had_a_press_however_it_ends() {
    let mut bench =
        Bench::logging("{loop: true, play: [{id: a, text: A, until: next, timeout: 1}, {wait: 1}]}");
    assert_eq!(bench.run(2100).happened(), "a Timeout, lap");
    assert_eq!(bench.keys("enter").run(1100).happened(), "a Press, lap with a press");
    assert_eq!(bench.keys("z").run(1800).happened(), "a Timeout, lap");
    bench.keys("enter").command(Command::SeekTo(Time::ZERO));
    bench.core.handle_entry(&variants_of(THREE_SLIDES));
    assert_eq!(bench.settle().happened(), "a Press, part with a press");
    bench.core.handle_exit();
    assert_eq!(bench.settle().happened(), "part");
}

#[test]
fn the_press_that_ends_a_lap_or_changes_a_setting_is_told() {
    let mut bench = Bench::logging(
        "{controls: kiosk, loop: true, settings: {lang: [en, fr], size: [s, l]},
          play: [{show: [{id: a, text: A}], choose: [{key: f, set: {lang: fr}}]}, {id: b, text: B, until: next}]}",
    );
    assert_eq!(bench.keys("f").happened(), "a Press, lang=fr");
    assert_eq!(bench.keys("enter").happened(), "b Press, lap with a press");
}

#[test]
fn a_step_that_is_left_before_the_clock_runs_starts_and_ends_once() {
    let mode = PlayMode { paused: true, ..PlayMode::default() };
    let (mut bench, mut watch) = (Bench::of(&variants_of(THREE_SLIDES), mode), CueWatch::default());
    let mut told = Vec::new();
    for command in [Command::Pause(true), Command::EndWait, Command::Pause(false)] {
        for event in bench.command(command).run(100).events.drain(..) {
            if let Event::Cue(cue) = event {
                watch.hear(&cue);
            }
        }
        let changes = watch.changes(bench.core.playhead()).into_iter();
        told.extend(
            changes.map(|(edge, one)| format!("{edge:?} {}", one.show.script.label(one.playing.step))),
        );
    }
    assert_eq!(told, ["Start One", "End One", "Start Two"]);
}
