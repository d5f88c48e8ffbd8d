//! Exits and `idle`, by real keys and touches.

use super::*;

const KIOSK: &str = "
loop: true
play:
  - {text: Attract, until: next}
  - idle: 30s
    show: [{text: Main}]
    choose:
      - {key: f, label: Film, again: true, play: [{text: Film, for: 5min, exit: {key: q, label: Home}}]}
      - key: t
        again: true
        play:
          - exit: {key: q, label: Home, at: [0, 0], size: [100, 100]}
            show: [{text: Tools}]
            choose: [{key: p, again: true, play: [{text: Plough, until: next, exit: {key: q}}]}]";

#[test]
fn one_idle_time_serves_every_depth_and_any_touch_starts_it_again() {
    let mut bench = Bench::under(Controls::Kiosk, KIOSK);
    assert_eq!(bench.after_each("enter t p"), ["Main", "Tools", "Plough"]);
    assert_eq!(bench.run(29_000).press("z").run(29_999).showing(), "Plough");
    assert_eq!(bench.run(2).showing(), "Attract");

    bench.keys("enter").run(29_000).pointer(&[PointerEvent::Touched([640.0, 100.0])]);
    assert_eq!(bench.run(29_000).showing(), "Main");
    bench.core.handle_key(&KeyPress::plain("z", Stroke::Held));
    assert_eq!(bench.run(1001).showing(), "Attract");
}

#[test]
fn a_film_is_not_cut_by_idle_and_the_count_starts_after_it() {
    let mut bench = Bench::under(Controls::Kiosk, KIOSK);
    assert_eq!(bench.keys("enter f").run(299_000).showing(), "Film");
    assert_eq!(bench.run(30_000).showing(), "Main");
    assert_eq!(bench.run(1001).showing(), "Attract");
}

#[test]
fn a_key_takes_the_innermost_exit_and_a_touch_the_one_under_it() {
    for controls in Controls::ALL {
        let mut bench = Bench::under(controls, KIOSK);
        assert_eq!(bench.after_each("enter t p q q"), ["Main", "Tools", "Plough", "Tools", "Main"]);
        assert!(!bench.core.has_quit());
        assert_eq!(bench.keys("t p").click([50.0, 50.0]).showing(), "Main");
        assert_eq!(bench.keys("f").click([1200.0, 50.0]).showing(), "Main");
        assert_eq!(bench.keys("f tab enter").showing(), "Main");
    }
}

#[test]
fn a_seek_back_forgets_the_touches_and_exits_after_it() {
    let mut bench = Bench::new(KIOSK);
    bench.keys("enter f").run(5000).keys("q").run(20_000).keys("z");
    assert_eq!(bench.command(Command::SeekTo(Time::seconds(10))).showing(), "Main");
    assert_eq!(bench.run(25_700).showing(), "Attract");
    bench.keys("enter f").run(5000).keys("q").command(Command::SeekTo(Time::seconds(2)));
    assert_eq!(bench.run(10_000).showing(), "Film");
}

#[test]
fn tab_passes_over_a_button_that_is_covered() {
    let option = |name| format!("{{label: {name}, at: [0, 0], play: [{{text: {name}, for: 9s}}]}}");
    let mut bench = Bench::new(&format!("play: [{{choose: [{}, {}]}}]", option("A"), option("B")));
    assert_eq!(bench.keys("tab enter").showing(), "B");
}

#[test]
fn enter_takes_a_covered_option_by_its_key_and_so_reaches_every_wait_for_that_key() {
    let text = "play:
      - together:
          - choose: [{key: a, area: {size: [9, 9]}}, {area: {size: [9, 9]}}]
          - choose: [{key: a}]
      - {text: Both, for: 9s}";
    assert_eq!(Bench::new(text).keys("tab enter").showing(), "Both");
}

/// A menu of pages with Previous, Next and Home. A name in brackets is a page with no button.
fn pages(names: &str) -> String {
    let exits = "[{key: left, label: ‹, to: previous}, {key: right, label: ›, to: next}, {label: ⌂}]";
    let option = |written: &str| {
        let name = written.trim_matches(['(', ')']);
        let button =
            if name == written { format!("label: {name}, key: {}, ", &name[..1]) } else { String::new() };
        format!("{{{button}again: true, exit: {exits}, play: [{{text: {name}, until: next}}]}}")
    };
    let options = Vec::from_iter(names.split(' ').map(option)).join(", ");
    format!("loop: true\nplay: [{{idle: 30s, at_least: 0.1s, show: [{{text: Menu}}], choose: [{options}]}}]")
}

#[test]
fn keys_and_touches_turn_the_pages_and_go_round() {
    for controls in Controls::ALL {
        let mut bench = Bench::under(controls, &pages("axe (bell) cart"));
        let seen = bench.after_each("a right right right left enter");
        assert_eq!(seen, ["axe", "bell", "cart", "axe", "cart", "Menu"]);
        bench.keys("a");
        let seen = [1130.0, 1130.0, 900.0, 1220.0].map(|x| bench.click([x, 50.0]).showing());
        assert_eq!(seen, ["bell", "cart", "bell", "Menu"]);
    }
}

#[test]
fn the_focus_passes_over_a_page_with_no_button_and_stays_on_the_exit_that_turns_pages() {
    let mut bench = Bench::under(Controls::Kiosk, &pages("axe (bell) cart"));
    assert_eq!(bench.keys("tab tab enter").showing(), "cart");
    assert_eq!(bench.keys("tab tab").after_each("enter enter"), ["axe", "bell"]);
    assert_eq!(bench.after_each("tab enter enter"), ["bell", "Menu", "Menu"]);
}

#[test]
fn going_back_through_the_pages_never_shows_the_menu_between_them() {
    let mut bench = Bench::new(&pages("axe (bell) cart"));
    bench.keys("a right right").run(200);
    let turns = Vec::from_iter(bench.core.playhead.engine().responses().map(|response| response.at));
    let around = [turns[2], turns[2] - Time::TICK, turns[1], turns[1] - Time::TICK];
    let seen = around.map(|at| bench.command(Command::SeekTo(at)).showing());
    assert_eq!(seen, ["cart", "bell", "bell", "axe"]);
    assert_eq!(bench.run(9000).showing(), "axe");
    assert_eq!(bench.keys("left left").after_each("pageup pageup pageup"), ["cart", "axe", "Menu"]);
}

#[test]
fn a_save_keeps_the_page_that_the_exits_led_to_whatever_is_done_to_the_others() {
    for edited in
        ["new axe (bell) cart drum", "axe new (bell) (more) cart drum", "drum cart (bell) axe", "cart drum"]
    {
        for length in ["until: next", "for: 20s"] {
            let [before, after] =
                ["axe (bell) cart drum", edited].map(|names| pages(names).replace("until: next", length));
            let mut bench = Bench::under(Controls::Kiosk, &before);
            bench.keys("a right right right left").run(3000).reload(&after);
            assert_eq!(bench.run(16_000).showing(), "cart", "{edited}, {length}");
        }
    }
}

#[test]
fn one_visitor_turns_thousands_of_pages_and_after_a_save_the_menu_still_goes_idle() {
    let names = Vec::from_iter((1..100).map(|number| format!("(page{number})"))).join(" ");
    let mut bench = Bench::under(Controls::Kiosk, &pages(&format!("axe {names}")));
    bench.keys("a");
    (0..2042).for_each(|_| _ = bench.keys("right"));
    bench.reload(&pages(&format!("axe {names}")).replace("30s", "20s"));
    assert_eq!(bench.run(19_999).showing(), "page42");
    assert_eq!(bench.run(2).showing(), "Menu");
}
