//! A save under `--watch` keeps the viewer's place.

use super::*;

fn slides(names: &str) -> String {
    let step = |name: &str| match name {
        "timed" => "{text: Timed, for: 1min}".to_owned(),
        _ => format!("{{text: {name}, until: next}}"),
    };
    format!("play: [{}]", names.split(' ').map(step).collect::<Vec<_>>().join(", "))
}

#[test]
fn the_slide_stays_whatever_is_done_to_those_round_it() {
    for edited in [
        "timed One Two Three",
        "New One New Two Three",
        "Two Three",
        "Three Two One",
        "One Deux Three Four",
        "Two Three Four",
    ] {
        let mut bench = Bench::new(THREE_SLIDES);
        bench.keys("enter enter").run(30_000).reload(&slides(edited)).run(30_000);
        assert_eq!(bench.showing(), "Three", "{edited}");
    }
}

#[test]
fn a_slide_that_is_reworded_stays_and_one_that_is_deleted_gives_way_to_the_next() {
    for (edited, shown) in [("timed One Deux Three", "Deux"), ("One Three", "Three")] {
        assert_eq!(Bench::new(THREE_SLIDES).keys("enter").run(9000).reload(&slides(edited)).showing(), shown);
    }
}

#[test]
fn the_first_slide_stays_and_so_does_one_that_a_seek_reached() {
    assert_eq!(Bench::new(THREE_SLIDES).run(2000).reload(&slides("timed One Two")).showing(), "One");
    let mut bench = Bench::new(THREE_SLIDES);
    assert_eq!(bench.command(Command::Scene(2)).reload(&slides("timed One Two Three")).showing(), "Three");
    assert_eq!(bench.after_each("pageup pageup pageup"), ["Two", "One", "Timed"]);
}

#[test]
fn a_timed_step_goes_on_from_as_far_in_as_it_was() {
    let mut bench = Bench::new(&slides("One timed"));
    assert_eq!(bench.run(2000).press("enter").run(7000).reload(&slides("timed One timed")).millis(), 69_000);
    assert_eq!(Bench::new(&slides("timed")).run(7000).reload(&slides("timed timed")).millis(), 7000);
}

#[test]
fn an_answer_stays_when_steps_and_options_are_added() {
    let quiz = |more: &str| {
        format!(
            "{{show: [{{text: Q}}], choose: [{more}{{label: A}}, {{label: B, play: [{{text: B, for: 9s}}]}}]}}"
        )
    };
    let mut bench = Bench::new(&format!("play: [{}]", quiz("")));
    bench.keys("tab tab enter").reload(&format!("play: [{{wait: 5}}, {}]", quiz("{label: New}, ")));
    assert_eq!(bench.showing(), "B");
}

#[test]
fn a_drag_goes_on_along_a_shorter_show() {
    let mut bench = Bench::new(&slides("One Two Three Four Five"));
    bench.keys("enter enter enter").pointer(&[PointerEvent::Moved([1200.0, TRACK]), PointerEvent::Pressed]);
    bench.reload(&slides("A B")).pointer(&[PointerEvent::Moved([20.0, TRACK])]);
    assert_eq!(bench.showing(), "A");
    assert_eq!(bench.pointer(&[PointerEvent::Moved([1270.0, TRACK]), PointerEvent::Released]).showing(), "B");
}

#[test]
fn what_came_before_a_deleted_slide_does_not_play_again() {
    let mut bench = Bench::new(&slides("One timed Two"));
    bench.keys("enter").run(70_000);
    let edited = slides("One timed").replace("}]", "}, {text: End, for: 1min}]");
    assert_eq!(bench.reload(&edited).showing(), "End");
}

#[test]
fn a_broken_save_is_kept_from_an_audience() {
    for (controls, at_rest, with_the_mouse) in
        [(Controls::Player, true, true), (Controls::Talk, false, true), (Controls::Kiosk, false, false)]
    {
        let mut bench = Bench::under(controls, THREE_SLIDES);
        bench.core.handle_reload(Err("error".to_owned()));
        assert_eq!(bench.core.overlay().error.is_some(), at_rest, "{controls:?}");
        bench.run(1000).pointer(&[PointerEvent::Moved([300.0, 300.0]), PointerEvent::Moved([400.0, 400.0])]);
        assert_eq!(bench.core.overlay().error.is_some(), with_the_mouse, "{controls:?}");
    }
}
