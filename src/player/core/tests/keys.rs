//! What keys mean under each set of controls.

use super::*;
use crate::player::core::Playback;

const QUESTION: &str = "play:
  - show: [{text: Q}]
    choose:
      - {key: 2, play: [{text: Second, for: 3s}]}
      - {key: b, again: true, play: [{text: Wrong, for: 3s}]}
  - {text: Passed, until: next}";

fn foreign(bench: &mut Bench, name: &str, position: &str) {
    let press = KeyPress { position: Some(position.to_owned()), ..KeyPress::plain(name, Stroke::Pressed) };
    bench.run(200).core.handle_key(&press);
    bench.settle();
}

#[test]
fn while_an_option_plays_its_questions_keys_do_not_reach_the_player() {
    let shown = Bench::new(QUESTION).after_each("b b enter 2 b enter b escape");
    assert_eq!(shown, ["Wrong", "Wrong", "Q", "Second", "Second", "Passed", "", "Passed"]);
}

#[test]
fn a_key_that_means_nothing_by_its_letter_is_taken_by_its_position() {
    let mut bench = Bench::new(QUESTION);
    foreign(&mut bench, "и", "b");
    assert_eq!(bench.showing(), "Wrong");
    foreign(bench.keys("enter"), "é", "2");
    assert_eq!(bench.showing(), "Second");
    foreign(&mut bench, "а", "f");
    assert!(bench.core.view.is_fullscreen);
    foreign(&mut bench, "m", "q");
    foreign(&mut bench, "a", "q");
    assert!(bench.core.volume.is_muted && !bench.core.has_quit);
}

#[test]
fn a_bounce_or_a_held_key_counts_once() {
    let mut bench = Bench::new(THREE_SLIDES);
    bench.press("pagedown").run(100).press("pagedown").run(500);
    bench.core.handle_key(&KeyPress::plain("right", Stroke::Held));
    assert_eq!(bench.settle().showing(), "Two");
    assert_eq!(bench.press("pagedown").press("pageup").showing(), "Two");
}

#[test]
fn a_programs_arrows_seek_unless_controls_are_given() {
    for (header, expected) in [("", (5000, false)), ("controls: player\n", (0, true))] {
        let steps = "play: [{text: A, until: next, expect: 1h}, {text: B, until: next}]";
        let mut bench = Bench::new(&format!("{header}{steps}"));
        bench.core.handle_key(&KeyPress::plain("right", Stroke::Remote));
        assert_eq!((bench.settle().millis(), bench.showing() == "B"), expected);
    }
}

#[test]
fn in_a_talk_that_is_blank_or_paused_a_turn_only_brings_it_back() {
    let mut bench = Bench::under(Controls::Talk, THREE_SLIDES);
    let shown = bench.after_each(". pagedown pagedown b left p right right");
    assert_eq!(shown, ["", "One", "Two", "", "Two", "Two", "Two", "Three"]);
    assert_eq!(bench.keys("p m").core.overlay(), Bench::new(THREE_SLIDES).core.overlay());
}

#[test]
fn in_a_talk_digits_and_enter_go_to_a_scene() {
    let slides: String = (1..=12).map(|number| format!("- {{text: {number}, until: next}}\n")).collect();
    let mut bench = Bench::under(Controls::Talk, &format!("play:\n{slides}"));
    assert_eq!(bench.keys("1 1 enter").showing(), "11");
    assert_eq!(bench.keys("3 enter").showing(), "3");
    assert_eq!(bench.keys("9 9 enter 0 enter").showing(), "3");
    assert_eq!(bench.keys("7").run(6000).keys("enter").showing(), "4");
    assert_eq!(bench.after_each("end home"), ["12", "1"]);
}

#[test]
fn a_talk_stays_on_its_last_picture_and_in_full_screen() {
    let mut bench = Bench::under(Controls::Talk, THREE_SLIDES);
    assert_eq!(bench.keys("f5 escape right right right right ctrl+c").run(9000).showing(), "Three");
    assert!(!bench.core.is_over() && bench.core.view.is_fullscreen);
    assert_eq!(bench.after_each("left left"), ["Three", "Two"]);
    assert!(!bench.keys("f").core.view.is_fullscreen && bench.keys("q").core.is_over());
}

#[test]
fn in_a_talk_the_arrows_turn_timed_slides_and_seek_with_shift() {
    let mut bench = Bench::under(Controls::Talk, "play: [{text: A, for: 1h}, {text: B, for: 1h}]");
    assert_eq!(bench.press("shift+right").millis(), 5000);
    assert_eq!(bench.press("right").millis(), 3_600_000);
}

#[test]
fn a_kiosk_takes_only_what_the_show_offers() {
    let text = "play: [{text: A, until: next}, {text: B, for: 1h}, {text: C, for: 1h}]";
    let mut bench = Bench::under(Controls::Kiosk, text);
    assert_eq!(bench.click([900.0, TRACK]).click([900.0, TRACK]).after_each("enter q"), ["B", "B"]);
    assert_eq!(bench.command(Command::Next).showing(), "C");
    assert!(bench.core.view.is_fullscreen && !bench.core.has_quit);
    assert!(bench.keys("ctrl+shift+q").core.has_quit);
}

#[test]
fn outside_a_talk_a_pause_is_shown_for_as_long_as_it_lasts() {
    let mut bench = Bench::new(THREE_SLIDES);
    assert!(bench.keys("space").run(60_000).core.overlay().says_paused);
    assert!(!bench.keys("space").core.overlay().says_paused);
}

#[test]
fn two_questions_have_buttons_side_by_side_and_tab_goes_round_them_all() {
    let question = |one: &str, other: &str| {
        let option = |label| format!("{{label: x, play: [{{text: {label}, for: 9s}}]}}");
        format!("{{choose: [{}, {}]}}", option(one), option(other))
    };
    let text = format!("play: [{{together: [{}, {}]}}]", question("Y", "N"), question("E", "D"));
    let mut bench = Bench::new(&text);
    let mut row: Vec<_> = (0..1280).filter_map(|x| bench.core.option_at([x.into(), 540.0])).collect();
    row.extend((0..1280).filter_map(|x| bench.core.option_at([x.into(), 610.0])));
    row.dedup();
    assert_eq!(row.len(), 4, "{row:?}");
    assert_eq!(bench.keys("tab tab tab tab enter").showing(), "D");
}

#[test]
fn a_talks_narration_waits_behind_a_blank_and_a_silent_slide_is_not_paused() {
    let narrated = format!("{{together: [{{text: A}}, {{audio: {}, repeat: 9}}]}}", sound_file());
    let mut bench = Bench::under(Controls::Talk, &format!("play: [{narrated}, {{text: B, until: next}}]"));
    for way_back in ["b", "escape", "pagedown"] {
        let blanked_at = bench.keys("b").millis();
        assert_eq!(bench.run(600_000).keys(way_back).run(100).millis(), blanked_at + 100, "{way_back}");
    }
    assert!(!bench.keys("pagedown b").core.playhead.motion().is_paused);
}

#[test]
fn a_blank_kiosk_takes_no_press_and_an_empty_loop_stays_open() {
    let mut bench = Bench::under(Controls::Kiosk, THREE_SLIDES);
    bench.command(Command::Blank(true)).keys("enter").click([600.0, 300.0]);
    assert_eq!(bench.command(Command::Blank(false)).showing(), "One");

    let mode = PlayMode { controls: Some(Controls::Kiosk), looping: true, ..PlayMode::default() };
    assert!(!Bench::with(&show_of("play: [{wait: 0}]"), mode).run(5000).core.is_over());
}

#[test]
fn two_quick_presses_are_one_only_if_they_are_the_same_key_both_next_or_both_touches() {
    let text = "play:
      - {show: [{text: A}], choose: [{key: f9, area: {size: [50%, 100%]}}, {key: next}]}
      - {show: [{text: B}], choose: [{key: f9}, {key: f12, area: {at: [50%, 0]}}, {key: next}]}
      - {text: C, until: next}";
    let press = |bench: &mut Bench, what: &str| match what {
        "left half" => _ = bench.pointer(&[PointerEvent::Touched([100.0, 100.0])]),
        "right half" => _ = bench.pointer(&[PointerEvent::Touched([1000.0, 100.0])]),
        key => _ = bench.press(key),
    };
    for (first, second, showing) in [
        ("f9", "f12", "C"),
        ("f9", "enter", "C"),
        ("enter", "f9", "C"),
        ("f9", "right half", "C"),
        ("left half", "enter", "C"),
        ("f9", "f9", "B"),
        ("enter", "pagedown", "B"),
        ("left half", "right half", "B"),
        ("right half", "right half", "B"),
        ("right half", "enter", "B"),
    ] {
        let mut bench = Bench::under(Controls::Kiosk, text);
        press(&mut bench, first);
        press(bench.run(80), second);
        assert_eq!(bench.showing(), showing, "{first}, then {second}");
    }
    let mut talk = Bench::under(Controls::Talk, THREE_SLIDES);
    assert_eq!(talk.keys("end left").run(80).press("left").showing(), "Two");
    assert_eq!(talk.press("pageup").showing(), "One");
}

fn talk_with_a_sound() -> Bench {
    let sound = format!("{{together: [{{text: Sound}}, {{audio: {}, to: 2s}}]}}", sound_file());
    let slides = ["One", "Two", "Three"].map(|words| format!("{{text: {words}, until: next}}"));
    Bench::under(Controls::Talk, &format!("play: [{}, {}, {sound}, {}]", slides[0], slides[1], slides[2]))
}

#[test]
fn in_a_talk_space_and_n_go_on_but_space_pauses_a_sound() {
    assert_eq!(talk_with_a_sound().keys("n space").run(50).press("space").run(9000).showing(), "Three");
    let mut bench = talk_with_a_sound();
    assert_eq!(bench.after_each("n space space"), ["Two", "Sound", "Sound"]);
    assert_eq!(bench.run(9000).after_each("space n"), ["Sound", "Three"]);
    assert!(bench.core.overlay().net.is_none() && bench.keys("shift+n").core.overlay().net.is_some());
}

#[test]
fn in_a_talk_rewinding_and_running_forward_keep_within_a_sound() {
    let mut bench = talk_with_a_sound();
    assert_eq!(bench.keys("right j l l k").run(9000).after_each("right"), ["Sound"]);
    let start = bench.now();
    assert_eq!((bench.run(900).keys("j j").run(9000).showing(), bench.now()), ("Sound".into(), start));
    assert_eq!(bench.keys("l").run(900).keys("j space space").core.playhead.motion(), Playback::NORMAL);
    assert_eq!(bench.keys("l l l").run(700).showing(), "Three");
    assert_eq!(bench.core.playhead.motion(), Playback::NORMAL);
    bench.keys("left").run(1000).keys("j 2 enter");
    assert_eq!((bench.run(9000).showing(), bench.core.playhead.motion()), ("Two".into(), Playback::NORMAL));
}

#[test]
fn in_a_talk_a_programs_keys_keep_their_meanings() {
    let mut bench = Bench::under(Controls::Talk, THREE_SLIDES);
    for (key, rate) in [("space", 0.0), ("l", 1.0), ("j", -1.0), ("k", 0.0), ("n", 0.0)] {
        bench.core.handle_key(&KeyPress::plain(key, Stroke::Remote));
        assert_eq!(bench.core.playhead.motion().rate(), rate, "{key}");
    }
    assert!(bench.core.overlay().net.is_some() && bench.showing() == "One");
}

#[test]
fn in_a_talk_an_option_keeps_the_key_n() {
    let option = |key: &str| format!("{{key: {key}, label: x, play: [{{text: Took {key}, until: next}}]}}");
    let text =
        format!("play: [{{choose: [{}, {}]}}, {{text: After, until: next}}]", option("y"), option("n"));
    let mut bench = Bench::under(Controls::Talk, &text);
    assert_eq!(bench.keys("tab").after_each("n n space"), ["Took n", "Took n", "After"]);
}

#[test]
fn a_talk_plays_on_after_a_jump_to_a_scene() {
    let is_paused_after =
        |keys| Bench::under(Controls::Talk, THREE_SLIDES).keys(keys).core.playhead.motion().is_paused;
    for keys in ["p 2 enter", "p end", "right p home", "p o right enter", "p b 2 enter b"] {
        assert!(!is_paused_after(keys), "{keys}");
    }
    for keys in ["p 9 enter", "p o escape", "p b 2 enter", "p shift+right"] {
        assert!(is_paused_after(keys), "{keys}");
    }
    assert!(Bench::new(THREE_SLIDES).keys("space o right enter").core.playhead.motion().is_paused);
    let mut driven = Bench::under(Controls::Talk, THREE_SLIDES);
    assert!(driven.command(Command::Pause(true)).command(Command::Scene(1)).core.playhead.motion().is_paused);
}

#[test]
fn in_a_talks_grid_a_digit_is_a_scenes_number_and_answers_nothing() {
    let text = "play:
      - {show: [{text: Q}], choose: [{key: 3, play: [{text: Answer, for: 1h}]}]}
      - {text: Two, until: next}
      - {text: Three, until: next}";
    assert_eq!(Bench::under(Controls::Talk, text).keys("3").showing(), "Answer");
    assert_eq!(Bench::under(Controls::Talk, text).after_each("o 3 enter"), ["Q", "Q", "Three"]);
}

#[test]
fn a_talk_plays_on_after_an_answer() {
    let text =
        "play: [{show: [{text: Q}], choose: [{key: c, again: true, play: [{text: No, for: 1}]}, {key: d}]}]";
    assert_eq!(Bench::under(Controls::Talk, text).keys("p c").run(2000).showing(), "Q");
    assert_eq!(Bench::new(text).keys("space c").run(2000).showing(), "No");
}

#[test]
fn c_turns_subtitles_off_and_on_unless_it_is_the_shows_own_key() {
    let after_c =
        |bench: &mut Bench| bench.keys("c").core.with_request(|request| request.viewpoint.shows_subtitles);
    for (controls, expected) in [(Controls::Player, false), (Controls::Talk, false), (Controls::Kiosk, true)]
    {
        let mut bench = Bench::under(controls, THREE_SLIDES);
        assert_eq!([after_c(&mut bench), after_c(&mut bench)], [expected, true], "{controls:?}");
    }
    for first in ["{choose: [{key: c}]}", "{text: One, until: next, exit: {key: c}}"] {
        let mut bench = Bench::new(&format!("play: [{first}, {{text: Two, until: next}}]"));
        assert!(after_c(&mut bench) && bench.showing() == "Two", "{first}");
    }
}
