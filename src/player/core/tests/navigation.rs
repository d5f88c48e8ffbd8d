//! *Next*, *previous*, scenes and chapters.

use super::*;

const BULLETS: &str = "play:
  - {text: First, until: next}
  - together:
      - {text: Head}
      - sequence:
          - {text: A, async: true}
          - {wait: 1s, until: next}
          - {text: B, async: true}
          - {wait: 1s, until: next}
          - {text: C, until: next}
  - {text: Last, until: next}";

const QUIZ: &str = "play:
  - show: [{text: Q}]
    choose:
      - {key: a, label: Four, play: [{text: Right, for: 3s}, {text: Why, for: 3s}]}
      - {key: b, label: Five, again: true, play: [{text: Wrong, for: 3s}]}
  - {text: Passed, until: next}";

#[test]
fn next_goes_by_the_slides_of_a_crossfaded_sequence_and_its_repeats() {
    let text = "play: [{crossfade: 0.5, repeat: 2, sequence: [{text: One, for: 30}, {text: Two, for: 30}]}]";
    let mut bench = Bench::new(text);
    assert_eq!(bench.after_each("enter enter enter pageup"), ["Two", "One", "Two", "One"]);
    assert_eq!((bench.millis(), bench.core.scene(), bench.core.is_over()), (60_000, 0, false));
    assert!(bench.keys("enter enter").core.is_over());
}

#[test]
fn previous_takes_back_one_bullet() {
    let mut bench = Bench::new(BULLETS);
    assert_eq!(bench.keys("enter enter enter enter").showing(), "Last");
    let shown = bench.after_each("pageup pageup pageup pageup pageup");
    assert_eq!(shown, ["Head A B C", "Head A B", "Head A", "First", "First"]);
}

#[test]
fn previous_passes_over_a_delay_and_a_double_press_over_a_short_step() {
    let mut bench = Bench::new("play: [{text: A, until: next}, {text: B, delay: 2s, until: next}]");
    assert_eq!(bench.keys("enter").run(3000).keys("pageup").showing(), "A");

    let mut bench =
        Bench::new("play: [{text: A, until: next}, {text: Flash, for: 0.1}, {text: B, until: next}]");
    assert_eq!(bench.keys("enter").run(3000).after_each("pageup pageup"), ["Flash", "A"]);
}

#[test]
fn next_goes_through_an_option_and_never_past_its_question() {
    let mut bench = Bench::new(QUIZ);
    assert_eq!(bench.after_each("enter b enter enter"), ["Q", "Wrong", "Q", "Q"]);
    assert_eq!(bench.keys("b").click([5.0, 5.0]).showing(), "Q");
    assert_eq!(bench.after_each("a enter pageup pageup"), ["Right", "Why", "Right", "Q"]);
    assert_eq!(bench.after_each("a enter enter"), ["Right", "Why", "Passed"]);
}

#[test]
fn next_does_nothing_inside_an_at_least() {
    let mut bench = Bench::new("play: [{text: A, until: next, at_least: 1s}, {text: B, until: next}]");
    assert_eq!(bench.after_each("enter right"), ["A", "A"]);
    assert_eq!(bench.run(600).keys("enter").showing(), "B");
}

#[test]
fn a_question_that_holds_nothing_up_is_neither_in_the_way_nor_answered() {
    let show = show_of(
        "play: [{async: true, choose: [{key: x}]}, {text: A, for: 1h}, {text: B, for: 1h}, {text: C, for: 1h}]",
    );
    let mut bench = Bench::with(&show, PlayMode { paused: true, ..PlayMode::default() });
    assert_eq!(bench.keys("enter").showing(), "B");
    assert_eq!(bench.core.playhead.snapshot().questions().count(), 1);
    assert_eq!((bench.core.chapter(), bench.core.scene()), (1, 1));
}

#[test]
fn a_chapter_reads_back_as_it_was_set_beside_an_open_question() {
    let show = show_of(
        "play: [{async: true, timeout: 9h, choose: [{key: x}]}, {text: A, for: 1h}, {text: B, for: 1h}, {text: C, for: 1h}]",
    );
    let mut bench = Bench::with(&show, PlayMode { paused: true, ..PlayMode::default() });
    assert_eq!(bench.command(Command::Chapter(1)).core.chapter(), 1);
    assert_eq!(bench.keys("enter").showing(), "C");
}

#[test]
fn a_speaker_who_overruns_is_still_in_that_scene_and_can_go_to_any() {
    let mut bench = Bench::new(BULLETS);
    assert_eq!((bench.run(30_000).core.scene(), bench.core.chapter()), (0, 0));
    for (scene, shown) in [(1, "Head A"), (3, "Head A B C"), (4, "Last"), (2, "Head A B"), (0, "First")] {
        bench.command(Command::Scene(scene)).run(30_000);
        assert_eq!((bench.core.scene(), bench.showing()), (scene, shown.into()));
    }
    assert_eq!(bench.command(Command::Scene(5)).showing(), "First");
}

#[test]
fn the_arrows_turn_slides_that_wait() {
    let mut bench = Bench::new(THREE_SLIDES);
    assert_eq!(bench.run(6000).after_each("right up down down"), ["Two", "One", "Two", "Three"]);
    assert_eq!(bench.after_each("left . . left"), ["Two", "", "Two", "One"]);
    assert!(!bench.core.playhead.motion().is_paused);
}

#[test]
fn otherwise_the_arrows_seek_and_stop_where_a_wait_begins() {
    let mut bench = Bench::new("play: [{text: A, for: 30s}, {text: B, until: next}, {text: C, for: 1h}]");
    assert_eq!(bench.press("right").millis(), 5000);
    assert_eq!((bench.press("up").millis(), bench.showing()), (30_000, "B".into()));
    assert_eq!(bench.run(2000).press("right").run(8000).press("left").millis(), 35_000);
    assert_eq!((bench.run(2000).press("down").millis(), bench.showing()), (30_000, "B".into()));

    let narrated =
        format!("{{until: next, together: [{{text: A}}, {{audio: {}, repeat: 9}}]}}", sound_file());
    let mut bench =
        Bench::new(&format!("play: [{narrated}, {{text: B, until: next}}, {{text: C, until: next}}]"));
    assert_eq!((bench.press("right").millis(), bench.showing()), (5000, "A".into()));
    assert_eq!(bench.press("up").showing(), "B");
}

#[test]
fn the_bar_has_a_tick_for_each_scene_and_names_the_one_under_the_pointer() {
    let mut bench = Bench::new(
        "play: [{crossfade: 1, sequence: [{text: One, for: 30}, {text: Two, for: 30}, {text: Three, for: 60}]}]",
    );
    let bar = bench.run(200).pointer(&[PointerEvent::Moved([400.0, TRACK])]).core.overlay().bar.unwrap();
    assert_eq!((bar.ticks, bar.scene, bar.scenes), (vec![312, 624], 1, 3));
    assert_eq!(bar.pointed_at, Some((384, "2. Two".to_owned())));
    bench.pointer(&[PointerEvent::Moved([400.0, 9.0])]);
    assert_eq!(bench.core.overlay().bar.unwrap().pointed_at, None);
}

#[test]
fn the_arrows_do_not_pass_a_question() {
    let text = "play: [{text: A, until: next}, {show: [{text: Q}], choose: [{key: a}]}, {text: B, for: 1h}]";
    let mut bench = Bench::new(text);
    assert_eq!(bench.after_each("right right up right a"), ["Q", "Q", "Q", "Q", "B"]);
}

#[test]
fn going_back_or_to_a_scene_cuts_and_going_on_crossfades() {
    let slides =
        "[{text: A, until: next}, {text: B, until: next}, {text: C, until: next}, {text: D, for: 1h}]";
    let mut bench = Bench::under(Controls::Talk, &format!("play: [{{crossfade: 2s, sequence: {slides}}}]"));
    for (keys, shown, fades) in
        [("right", "B", 1), ("right", "C", 1), ("left", "B", 0), ("3 enter", "C", 0), ("right", "D", 1)]
    {
        bench.run(9000).keys(keys).run(500);
        let crossfades = bench.core.playhead.snapshot().crossfades.len();
        assert_eq!((&*bench.showing(), crossfades), (shown, fades), "{keys}");
    }
}

#[test]
fn going_on_while_paused_shows_the_new_slide_at_once() {
    let mut bench =
        Bench::new("transition: fade\nplay: [{text: A, until: next}, {text: B, for: 9}, {text: C, for: 9}]");
    bench.run(1000).press("space");
    for shown in ["B", "C"] {
        assert_eq!(bench.keys("enter").showing(), shown);
        assert_eq!(bench.core.playhead.snapshot().crossfades.len(), 0);
    }
}
