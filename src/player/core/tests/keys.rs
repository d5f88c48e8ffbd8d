//! What keys mean under each set of controls.

use super::*;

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
    let mut bench = Bench::new(QUESTION);
    assert_eq!(
        bench.after_each("b b enter 2 b enter b escape"),
        ["Wrong", "Wrong", "Q", "Second", "Second", "Passed", "", "Passed"]
    );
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
    bench
        .press("pagedown")
        .run(100)
        .press("pagedown")
        .run(500)
        .core
        .handle_key(&KeyPress::plain("right", Stroke::Held));
    assert_eq!(bench.settle().showing(), "Two");
    assert_eq!(bench.press("pagedown").press("pageup").showing(), "Two");
}

#[test]
fn a_programs_arrows_seek_unless_controls_are_given() {
    for (header, expected) in [("", (5000, false)), ("controls: player\n", (0, true))] {
        let mut bench = Bench::new(&format!(
            "{header}play: [{{text: A, until: next, expect: 1h}}, {{text: B, until: next}}]"
        ));
        bench.core.handle_key(&KeyPress::plain("right", Stroke::Remote));
        assert_eq!((bench.settle().millis(), bench.showing() == "B"), expected);
    }
}

#[test]
fn in_a_talk_that_is_blank_or_paused_a_turn_only_brings_it_back() {
    let mut bench = Bench::under(Controls::Talk, THREE_SLIDES);
    assert_eq!(
        bench.after_each(". pagedown pagedown b left space right right"),
        ["", "One", "Two", "", "Two", "Two", "Two", "Three"]
    );
    assert_eq!(bench.keys("space m").core.overlay(), Bench::new(THREE_SLIDES).core.overlay());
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
    let mut bench = Bench::under(
        Controls::Kiosk,
        "play: [{text: A, until: next}, {text: B, for: 1h}, {text: C, for: 1h}]",
    );
    assert_eq!(bench.click([900.0, TRACK]).click([900.0, TRACK]).after_each("enter q"), ["B", "B"]);
    assert_eq!(bench.command(Command::Next).showing(), "C");
    assert!(
        bench.core.view.is_fullscreen && !bench.core.has_quit && bench.keys("ctrl+shift+q").core.has_quit
    );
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

    let settings = Settings { controls: Some(Controls::Kiosk), looping: true, ..Settings::default() };
    assert!(!Bench::with(&show_of("play: [{wait: 0}]"), settings).run(5000).core.is_over());
}
