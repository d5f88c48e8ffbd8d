//! The clock and the sound, with a speaker that only says what it has heard.

use super::*;
use crate::player::core::{SoundOrder, StreamRequest};

/// The speaker has played from the start, and has mixed a tenth of a second ahead of `millis`.
fn sounding_until(text: &str, millis: u64) -> Bench {
    let mut bench = Bench::new(text);
    let mixed = Time::millis(millis as i64 + 100);
    bench.sound = SoundStatus { origin: Some(bench.instant), mixed, ..SoundStatus::default() };
    bench.run(millis).events.clear();
    bench
}

fn requests(bench: &Bench) -> Vec<&StreamRequest> {
    let streams = bench.events.iter().filter_map(|event| match event {
        Event::Sound(SoundOrder::Play(request)) => Some(&**request),
        _ => None,
    });
    streams.collect()
}

fn with_music(steps: &str) -> String {
    format!("play: [{{audio: {}, async: true, repeat: forever}}, {steps}]", sound_file())
}

#[test]
fn the_clock_is_drawn_to_the_sound_without_a_jump() {
    let mut bench = sounding_until(&with_music("{wait: 10s}"), 1000);
    bench.sound.origin = bench.sound.origin.map(|origin| origin - Duration::from_millis(100));
    for _ in 0..200 {
        let before = bench.millis();
        assert!((9..=11).contains(&(bench.run(10).millis() - before)));
    }
    assert_eq!(bench.millis(), 3100);
}

#[test]
fn a_press_just_before_another_cue_is_dated_where_sound_is_not_mixed_yet() {
    let steps = "{text: Logo, async: true, delay: 1s}, {text: A, until: next}, {text: B, until: next}";
    let mut bench = sounding_until(&with_music(steps), 950);
    assert_eq!((bench.press("enter").millis(), bench.showing()), (1070, "Logo B".into()));
    assert!(requests(&bench).is_empty());
    assert!(bench.events.iter().any(|event| matches!(event, Event::Sound(SoundOrder::Update(..)))));
}

#[test]
fn a_press_that_cannot_be_dated_ahead_starts_the_sound_again_and_reaches_no_later_wait() {
    let steps = "{text: A, until: next, timeout: 1s}, {text: B, until: next}, {text: C, until: next}";
    let mut bench = sounding_until(&with_music(steps), 950);
    assert_eq!((bench.press("enter").millis(), bench.showing()), (950, "B".into()));
    assert_eq!(Vec::from_iter(requests(&bench).iter().map(|request| request.from.frames(1000))), [950]);
    bench.sound.origin = Some(bench.instant);
    assert_eq!(bench.run(5000).showing(), "B");
}

#[test]
fn sound_that_rejoins_at_a_laps_end_starts_as_far_into_the_next_lap_as_the_clock_will_be() {
    let mut bench = sounding_until(&format!("loop: true\n{}", with_music("{wait: 2s}")), 1950);
    bench.sound = SoundStatus { needs_restart: true, ..SoundStatus::default() };
    bench.core.handle_time(bench.instant, bench.sound);
    let [request] = requests(bench.settle())[..] else { panic!("one stream is started") };
    assert_eq!((request.lap_number, request.from.frames(1000)), (1, 150));
}

#[test]
fn a_silent_lap_wakes_the_sound_for_a_next_one_that_has_some() {
    let mut bench = Bench::new("{loop: true, play: [{wait: 5s}]}");
    let next = variants_of(&format!("loop: true\n{}", with_music("{wait: 5s}")));
    bench.core.handle_next_lap(&next);
    assert_eq!(requests(bench.run(4000)).len(), 1);
}
