//! The pace of a talk that is being given.

use std::path::PathBuf;

use super::{Goal, Pacer};
use crate::base::time::Time;
use crate::model::engine::Input;
use crate::show::Playthrough;
use crate::show::tests::show_of;

/// Three slides and a film of a minute.
const TALK: &str =
    "play: [{text: a, until: next}, {wait: 60s}, {text: b, until: next}, {text: c, until: next}]";

struct Talk {
    pacer: Pacer,
    lap: Playthrough,
}

impl Talk {
    fn new(text: &str, by: i64, rehearsals: Option<PathBuf>) -> Talk {
        let show = show_of(text);
        let pacer = Pacer::new(&show, &Goal { by: Time::seconds(by), rehearsals });
        Talk { pacer, lap: Playthrough::new(&show, &[]) }
    }

    fn press(&mut self, at: i64) -> &mut Talk {
        assert!(self.lap.press(Time::seconds(at), &Input::next()));
        self
    }

    /// The seconds ahead and the percentage of a chance, at a time of the show and of the timer.
    fn at(&self, now: i64, elapsed: i64) -> (i64, i64) {
        let pace = self.pacer.pace(&self.lap, Time::seconds(now), Time::seconds(elapsed)).unwrap();
        (pace.ahead.as_secs().round() as i64, (100.0 * pace.chance).round() as i64)
    }
}

#[test]
fn the_time_that_the_film_leaves_is_shared_evenly() {
    let mut talk = Talk::new(TALK, 360, None);
    let (ahead, chance) = talk.at(0, 0);
    assert!(ahead == 0 && (45..=55).contains(&chance), "{ahead} {chance}");
    assert_eq!([talk.at(99, 99).0, talk.at(130, 130).0], [0, -30]);
    assert!(talk.at(130, 130).1 < 30);
    talk.press(40);
    assert_eq!([talk.at(40, 40).0, talk.at(70, 70).0], [60, 60]);
    assert!((80..95).contains(&talk.at(70, 70).1));
    talk.press(200).press(210);
    assert_eq!([talk.at(210, 210), talk.at(210, 361)], [(150, 100), (-1, 0)]);
}

#[test]
fn the_even_shares_leave_time_for_wrong_answers() {
    let question = "{choose: [{key: a}, {key: b, again: true, play: [{wait: 20s}]}]}";
    let slides = "{sequence: [{text: a, until: next}], repeat: 5}";
    let (ahead, chance) = Talk::new(&format!("play: [{slides}, {question}]"), 600, None).at(0, 0);
    assert!(ahead == 0 && (45..=65).contains(&chance), "{ahead} {chance}");
}

#[test]
fn the_pace_goes_on_from_the_option_that_an_exit_has_led_to() {
    let first = "{key: a, again: true, exit: {key: n, to: film}, play: [{wait: 20s}]}";
    let text = format!("play: [{{choose: [{first}, {{id: film, play: [{{wait: 100s}}]}}, {{key: z}}]}}]");
    let mut talk = Talk::new(&text, 300, None);
    for (at, key) in [(5, "a"), (10, "n")] {
        assert!(talk.lap.press(Time::seconds(at), &Input::Key(key.into())));
    }
    assert_eq!(talk.at(30, 30), (190, 100));
}

#[test]
fn a_pause_counts_against_the_talk_and_what_came_before_a_reset_does_not() {
    let talk = Talk::new(TALK, 360, None);
    assert_eq!(talk.at(10, 55).0, -45);
    assert_eq!(talk.at(900, 0), talk.at(0, 0));
}

#[test]
fn a_wait_with_an_estimate_keeps_it_and_the_others_share_the_rest() {
    let text = "play: [{text: a, until: next}, {text: b, until: next, expect: [0s, 30s, 30s, 150s]}]";
    assert_eq!(Talk::new(text, 100, None).press(10).at(10, 10).0, 30);
    assert_eq!(Talk::new(text, 45, None).at(0, 0).0, -15);
}

#[test]
fn rehearsals_show_from_the_start_that_a_talk_will_not_fit() {
    let log = tempfile::NamedTempFile::new().unwrap();
    let run =
        |a, b| format!(r#"{{"waits": [{{"step": "a", "seconds": {a}}}, {{"step": "b", "seconds": {b}}}]}}"#);
    std::fs::write(&log, format!("{}\n{}\n", run(190, 140), run(210, 160))).unwrap();
    let (ahead, chance) = Talk::new(TALK, 360, Some(log.path().to_owned())).at(0, 0);
    assert!(ahead == -150 && chance < 3, "{ahead} {chance}");
    // The slide that was never rehearsed takes its even share of 300 s, and not all that is left.
    assert_eq!(Talk::new(TALK, 960, Some(log.path().to_owned())).at(0, 0).0, 250);
}

#[test]
fn a_talk_too_vast_to_forecast_has_no_pace() {
    let talk = Talk::new("play: [{sequence: [{text: a, until: next}], repeat: 900000}]", 60, None);
    assert_eq!(talk.pacer.pace(&talk.lap, Time::ZERO, Time::ZERO), None);
}
