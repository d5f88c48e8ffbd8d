use std::time::Duration;

use super::*;
use crate::show::load_text;

struct Bench {
    transport: Transport,
    instant: Instant,
}

impl Bench {
    fn new(text: &str, looping: bool) -> Bench {
        let (show, instant) = (load_text(text).show.unwrap(), Instant::now());
        let mut transport = Transport::new(show.clone(), show.engine(&[]), looping);
        transport.release(instant);
        Bench { transport, instant }
    }

    /// Gives the clock in milliseconds.
    fn run(&mut self, millis: u64) -> i64 {
        self.instant += Duration::from_millis(millis);
        self.transport.advance(self.instant, None);
        self.transport.clock().frames(1000)
    }

    fn showing(&mut self) -> String {
        let playing = self.transport.engine.marking(self.transport.now()).playing;
        playing.iter().map(|playing| self.transport.show.script.label(playing.step)).collect()
    }
}

#[test]
fn pausing_stops_a_timeout_too() {
    let mut bench = Bench::new("play: [{text: A, until: next, timeout: 2s}, {text: B, for: 9s}]", false);
    bench.run(1500);
    bench.transport.set_motion(true, 1.0, false);
    assert_eq!((bench.run(60_000), bench.showing()), (1500, "A".into()));
    bench.transport.set_motion(false, 2.0, false);
    assert_eq!((bench.run(250), bench.showing()), (2000, "B".into()));
}

#[test]
fn a_seek_stops_at_either_end_and_a_rewind_stops_at_the_start() {
    let mut bench = Bench::new("play: [{wait: 10s}]", false);
    bench.transport.seek(Time::NEVER);
    assert_eq!(bench.transport.clock(), Time::seconds(10));
    bench.transport.set_motion(false, 16.0, true);
    assert_eq!((bench.run(500), bench.run(500), bench.transport.rate()), (2000, 0, 0.0));
    bench.transport.seek(Time::seconds(-3));
    assert_eq!(bench.transport.clock(), Time::ZERO);
}

#[test]
fn late_wake_ups_do_not_add_up_over_thousands_of_laps() {
    let mut bench = Bench::new("play: [{text: A, for: 70ms}, {text: B, for: 30ms}]", true);
    let began = bench.instant;
    for _ in 0..20_000 {
        bench.run(23);
    }
    let cues = &bench.transport.news.cues;
    assert_eq!((bench.transport.laps, cues.len()), (4600, 9201));
    let drift = (cues[9200].due - began).abs_diff(Duration::from_secs(460));
    assert!(drift < Duration::from_micros(10), "{drift:?}");
}

#[test]
fn the_clock_is_drawn_to_the_sound_without_a_jump() {
    let mut bench = Bench::new("play: [{wait: 10s}]", false);
    let mut before = Time::ZERO;
    for step in 1..=200 {
        let heard = Time::millis(10 * step + 100);
        bench.transport.advance(bench.instant + Duration::from_millis(10 * step as u64), Some(heard));
        assert!((Time::millis(9)..=Time::millis(11)).contains(&(bench.transport.clock() - before)));
        before = bench.transport.clock();
    }
    assert_eq!(before, Time::millis(2100));
}

#[test]
fn a_press_dated_ahead_shows_at_once_and_never_reaches_the_next_wait() {
    let mut bench = Bench::new(
        "play: [{text: A, until: next, timeout: 1s}, {text: B, until: next}, {text: C, until: next}]",
        false,
    );
    bench.run(950);
    assert!(bench.transport.press(Input::next(), Some(Time::millis(1080))));
    assert_eq!((bench.transport.now(), bench.showing()), (Time::seconds(1), "B".into()));
    bench.run(5000);
    assert_eq!(bench.showing(), "B");
}

#[test]
fn rewinding_goes_back_through_what_the_viewer_did() {
    let quiz = "play:
      - show: [{text: Q}]
        choose: [{key: a, play: [{text: A, for: 2s}]}, {key: b, play: [{text: B, for: 2s}]}]";
    let mut bench = Bench::new(quiz, false);
    bench.run(8000);
    assert!(
        !bench.transport.press(Input::next(), None) && bench.transport.press(Input::Key("b".into()), None)
    );
    bench.run(1000);
    bench.transport.set_motion(false, 1.0, true);
    assert_eq!((bench.run(500), bench.showing()), (8500, "B".into()));
    assert_eq!((bench.run(1000), bench.showing()), (7500, "Q".into()));
    bench.transport.set_motion(false, 1.0, false);
    assert_eq!((bench.run(9000), bench.showing()), (16_500, "Q".into()));
}

#[test]
fn a_speaker_who_overruns_is_still_in_that_scene() {
    let mut bench = Bench::new("play: [{wait: 1s}, {text: A, until: next}, {text: B, until: next}]", false);
    bench.run(30_000);
    let (starts, current) = bench.transport.scenes(&mut bench.transport.plan());
    assert_eq!((starts, current), ([0, 1, 30].map(Time::seconds).to_vec(), 1));
}

#[test]
fn dragging_back_and_forth_keeps_what_the_viewer_did() {
    let mut bench =
        Bench::new("play: [{text: A, until: next}, {text: B, until: next}, {text: C, until: next}]", false);
    bench.run(120_000);
    bench.transport.press(Input::next(), None);
    bench.run(120_000);
    let origin = (bench.transport.engine.clone(), bench.transport.now());
    bench.transport.seek_from(&origin, Time::seconds(60));
    bench.transport.seek_from(&origin, Time::seconds(200));
    assert_eq!((bench.transport.clock(), bench.showing()), (Time::seconds(200), "B".into()));
}

#[test]
fn a_press_that_ends_a_lap_shows_the_next_at_once() {
    let mut bench = Bench::new("play: [{text: A, for: 1s}, {text: B, until: next}]", true);
    bench.run(3000);
    bench.transport.press(Input::next(), Some(Time::millis(3100)));
    assert_eq!((bench.transport.laps, bench.showing()), (1, "A".into()));
}

#[test]
fn an_edit_above_a_question_keeps_its_answer() {
    let quiz = "{show: [{text: Q}], choose: [{label: A}, {label: B, play: [{text: B, for: 9s}]}]}";
    let mut bench = Bench::new(&format!("play: [{quiz}]"), false);
    bench.run(1000);
    assert!(bench.transport.press(Input::Pick { question: 1, branch: 1 }, None));
    bench.transport.replace(load_text(&format!("play: [{{wait: 0.1}}, {quiz}]")).show.unwrap(), None);
    assert_eq!(bench.showing(), "B");
}

#[test]
fn a_menu_that_was_answered_many_times_is_still_exact_back_and_forth() {
    let menu =
        "play: [{show: [{text: Q}], choose: [{key: a, again: true, play: [{text: A, for: 1s}]}, {key: b}]}]";
    let mut bench = Bench::new(menu, false);
    for _ in 0..300 {
        assert_eq!((bench.run(2000) % 2000, bench.showing()), (0, "Q".into()));
        assert!(bench.transport.press(Input::Key("a".into()), None) && bench.showing() == "A");
    }
    for (millis, shown) in [(500_500, "A"), (301_500, "Q"), (2500, "A")] {
        bench.transport.seek(Time::millis(millis));
        assert_eq!(bench.showing(), shown);
    }
}
