//! The clock: pauses, speeds, seeks and laps.

use super::*;
use crate::player::core::Direction;

#[test]
fn pausing_stops_a_timeout_too() {
    let mut bench = Bench::new("play: [{text: A, until: next, timeout: 2s}, {text: B, for: 9s}]");
    bench.run(1500).command(Command::Pause(true)).run(60_000);
    assert_eq!((bench.millis(), bench.showing()), (1500, "A".into()));
    bench.command(Command::Speed(2.0)).command(Command::Pause(false)).run(251);
    assert_eq!((bench.millis(), bench.showing()), (2002, "B".into()));
}

#[test]
fn a_seek_stops_at_either_end_and_a_rewind_stops_at_the_start() {
    let mut bench = Bench::new("play: [{wait: 10s}]");
    assert_eq!(bench.command(Command::SeekTo(Time::NEVER)).millis(), 10_000);
    bench.command(Command::Speed(16.0)).command(Command::Direction(Direction::Backward));
    assert_eq!([bench.run(500).millis(), bench.run(500).millis()], [2000, 0]);
    assert!(bench.core.playhead.motion().is_paused);
    assert_eq!(bench.command(Command::SeekTo(Time::seconds(-3))).millis(), 0);
}

#[test]
fn late_wake_ups_do_not_add_up_over_thousands_of_laps() {
    let mut bench = Bench::new("loop: true\nplay: [{text: A, for: 70ms}, {text: B, for: 30ms}]");
    let began = bench.instant;
    for _ in 0..20_001 {
        bench.instant += Duration::from_millis(23);
        bench.core.handle_time(bench.instant, bench.sound);
        bench.settle();
    }
    let due = |event: &Event| if let Event::Cue(cue) = event { Some(cue.due) } else { None };
    let cues: Vec<Instant> = bench.events.iter().filter_map(due).collect();
    assert_eq!((bench.core.playhead.laps(), cues.len()), (4600, 9201));
    let drift = (cues[9200] - began).abs_diff(Duration::from_secs(460));
    assert!(drift < Duration::from_micros(10), "{drift:?}");
}

#[test]
fn after_a_suspension_the_clock_goes_on_from_where_it_was() {
    let mut bench = Bench::new("play: [{wait: 1h}]");
    bench.run(1000).core.poll_timeout(None);
    bench.instant += Duration::from_secs(600);
    bench.core.handle_time(bench.instant, bench.sound);
    assert_eq!(bench.settle().run(1000).millis(), 2499);
}

#[test]
fn rewinding_goes_back_through_what_the_viewer_did() {
    let mut bench = Bench::new(
        "play: [{show: [{text: Q}], choose: [{key: a, play: [{text: A, for: 2s}]}, {key: b, play: [{text: B, for: 2s}]}]}]",
    );
    bench.run(8000).press("b").run(1000).press("j");
    assert_eq!((bench.run(500).millis(), bench.showing()), (8500, "B".into()));
    assert_eq!((bench.run(1000).millis(), bench.showing()), (7500, "Q".into()));
    assert_eq!((bench.press("l").run(9000).millis(), bench.showing()), (16_500, "Q".into()));
}

#[test]
fn dragging_back_and_forth_keeps_what_the_viewer_did() {
    let mut bench = Bench::new(THREE_SLIDES);
    bench.run(120_000).press("enter").run(120_000);
    bench.pointer(&[PointerEvent::Moved([300.0, TRACK]), PointerEvent::Pressed]);
    assert_eq!(bench.showing(), "One");
    bench.pointer(&[PointerEvent::Moved([1000.0, TRACK]), PointerEvent::Released]);
    assert_eq!((bench.millis() / 1000, bench.showing()), (193, "Two".into()));
    assert!(!bench.core.playhead.motion().is_paused);
}

#[test]
fn a_press_that_ends_a_lap_shows_the_next_at_once() {
    let mut bench = Bench::new("loop: true\nplay: [{text: A, for: 1s}, {text: B, until: next}]");
    bench.run(3000).press("enter");
    assert_eq!((bench.core.playhead.laps(), bench.showing()), (1, "A".into()));
}

#[test]
fn a_menu_that_was_answered_many_times_is_still_exact_back_and_forth() {
    let mut bench = Bench::new(
        "play: [{show: [{text: Q}], choose: [{key: a, again: true, play: [{text: A, for: 1s}]}, {key: b}]}]",
    );
    for _ in 0..300 {
        assert_eq!((bench.run(2000).millis() % 2000, bench.showing()), (0, "Q".into()));
        assert_eq!(bench.press("a").showing(), "A");
    }
    for (millis, shown) in [(500_500, "A"), (301_500, "Q"), (2500, "A")] {
        assert_eq!(bench.command(Command::SeekTo(Time::millis(millis))).showing(), shown);
    }
}

#[test]
fn a_talk_that_has_ended_sleeps() {
    let mut bench = Bench::under(Controls::Talk, "play: [{text: A, for: 1s}]");
    bench.run(2000);
    assert!(bench.core.poll_timeout(None).unwrap() - bench.instant > Duration::from_millis(100));
}
