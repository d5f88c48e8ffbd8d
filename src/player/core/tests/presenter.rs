//! The presenter's screen and the overview.

use super::*;
use crate::base::stage::Rect;
use crate::player::core::Shot;
use crate::show::scenes;

fn presenting(text: &str) -> Bench {
    let mut bench = Bench::with(&show_of(text), PlayMode { has_presenter: true, ..PlayMode::default() });
    bench.core.handle_presenter_window(Some(WINDOW));
    bench
}

fn slides(count: usize) -> String {
    let steps = (1..=count).map(|number| format!("{{text: '{number}', until: next}}"));
    format!("play: [{}]", Vec::from_iter(steps).join(", "))
}

fn middle(rect: Rect) -> [f64; 2] {
    [rect.x + rect.width / 2.0, rect.y + rect.height / 2.0]
}

fn words_in(Shot { plan, at }: &Shot) -> String {
    let playing = plan.engine().snapshot(*at).playing;
    Vec::from_iter(playing.iter().map(|playing| plan.show().script.content(playing.step, None))).join(" ")
}

impl Bench {
    fn timer(&self) -> u128 {
        self.core.presenter_view().unwrap().timer.elapsed(self.instant).as_millis()
    }

    pub(super) fn point_as_presenter(&mut self, point: [f64; 2]) -> &mut Bench {
        self.run(200).core.handle_presenter_pointer(PointerEvent::Moved(point));
        self
    }

    pub(super) fn click_as_presenter(&mut self, point: [f64; 2]) -> &mut Bench {
        self.point_as_presenter(point).core.handle_presenter_pointer(PointerEvent::Pressed);
        self.settle()
    }

    fn coming(&self) -> String {
        match self.core.outlook().coming() {
            Coming::Picture(shot) => words_in(&shot),
            Coming::Answer => "an answer".to_owned(),
            Coming::End => "the end".to_owned(),
        }
    }
}

#[test]
fn the_timer_runs_on_real_time_until_it_is_paused_or_reset() {
    let mut bench = presenting(THREE_SLIDES);
    assert_eq!(bench.core.controls(), Controls::Talk);
    assert_eq!(bench.press("p").run(1000).press("p").press("}").run(1000).press("home").timer(), 2000);
    assert_eq!(bench.press("t").run(5000).timer(), 2000);
    assert_eq!(bench.press("t").run(500).reload(THREE_SLIDES).timer(), 2500);
    assert_eq!(bench.press("r").run(300).timer(), 300);
    let layout = bench.core.presenter_view().unwrap().layout;
    assert_eq!(bench.click_as_presenter(middle(layout.pause_button())).run(900).timer(), 500);
    assert_eq!(bench.click_as_presenter(middle(layout.reset_button())).run(900).timer(), 0);
}

#[test]
fn the_time_before_a_reset_is_no_part_of_the_rehearsal() {
    let mut bench = presenting(THREE_SLIDES);
    let runs = bench.run(7000).press("r").run(400).press("right").run(900).press("right").exit();
    assert_eq!(Vec::from_iter(runs.flat_map(|run| &run.waits).map(|entry| entry.seconds)), [0.4, 0.9]);
}

#[test]
fn the_next_picture_is_the_one_that_has_settled_after_the_press() {
    let text = "
play:
  - {text: One, until: next, at_least: 1s}
  - {text: Two, delay: 0.5s, for: 1min}
  - sequence: [{text: A, async: true}, {wait: 1s, until: next}, {text: B, until: next}]
  - {show: [{text: Ask}], choose: [{key: y, play: [{text: Yes, until: next}]}]}";
    let mut bench = presenting(text);
    assert_eq!(bench.coming(), "Two");
    assert_eq!(bench.run(1000).keys("right").run(1000).coming(), "A");
    assert_eq!(bench.keys("right").coming(), "A B");
    assert_eq!(bench.keys("right").coming(), "Ask");
    assert_eq!(bench.keys("right").coming(), "an answer");
    assert_eq!(bench.keys("tab").coming(), "Yes");
    assert_eq!(bench.keys("right").coming(), "the end");
    assert_eq!(presenting("{loop: true, play: [{text: One, until: next}]}").coming(), "One");
}

#[test]
fn a_scene_is_pictured_with_all_its_bullets_and_before_its_answer() {
    let text = "
play:
  - {until: next, sequence: [{text: A, async: true}, {text: B, delay: 0.2s, for: 9s}]}
  - {show: [{text: Ask}], choose: [{key: y, play: [{text: Yes, for: 1s}]}]}
  - together: [{wait: 1s}, {delay: 2s, show: [{text: Late}], choose: [{key: y, play: [{text: Yes, for: 1s}]}]}]";
    let plan = presenting(text).core.playhead.plan();
    let pictured = plan.scenes().into_iter().map(|scene| words_in(&Shot::of_scene(&plan, &scene)));
    assert_eq!(Vec::from_iter(pictured), ["A B", "Ask", "Late"]);
}

#[test]
fn the_overview_takes_the_keys_and_the_audience_sees_nothing_until_one_is_picked() {
    let mut bench = presenting(&slides(60));
    let before = bench.keys("right").core.overlay();
    let selected = |bench: &mut Bench, keys| bench.keys(keys).core.grid().unwrap().selected;
    assert_eq!(selected(&mut bench, "o"), 1);
    let grid = bench.core.grid().unwrap();
    assert_eq!(selected(&mut bench, "right down"), 2 + grid.columns);
    assert_eq!(selected(&mut bench, "up up pagedown"), grid.on_a_page());
    assert_eq!(selected(&mut bench, "end right left"), 58);
    assert_eq!((bench.showing(), bench.core.overlay()), ("2".to_owned(), before));
    assert_eq!(bench.keys("enter").press("enter").showing(), "59");
    assert_eq!(bench.after_each("o home escape left"), ["59", "59", "59", "58"]);
    assert_eq!(bench.keys("o 7 enter right").showing(), "8");

    bench.keys("o").click_as_presenter([1.0, 1.0]).click_as_presenter(middle(grid.picture(3)));
    assert_eq!((bench.showing(), bench.core.grid()), ("4".to_owned(), None));
    bench.keys("o ?").core.handle_presenter_window(None);
    assert_eq!((bench.core.overlay().grid, bench.core.overlay().help), (None, None));
    let grid = bench.keys("o").core.overlay().grid.unwrap();
    assert_eq!(bench.click(middle(grid.picture(10))).showing(), "11");
    assert_eq!(Bench::under(Controls::Kiosk, THREE_SLIDES).keys("o").core.grid(), None);
}

#[test]
fn the_audience_sees_the_pointer_only_while_it_is_used_on_the_slide() {
    let mut bench = presenting(THREE_SLIDES);
    let layout = bench.core.presenter_view().unwrap().layout;
    let spot = |bench: &Bench| bench.core.overlay().spot.map(|spot| middle(spot).map(f64::round));
    bench.core.handle_presenter_pointer(PointerEvent::Moved([100.0, 200.0]));
    assert_eq!(spot(&bench), None);
    let quarter = [layout.now.x + layout.now.width / 4.0, middle(layout.now)[1]];
    assert_eq!(spot(bench.point_as_presenter(quarter).run(3000)), Some([320.0, 360.0]));
    assert_eq!(bench.core.overlay().bar, None);
    assert_eq!(spot(bench.run(1100)), None);
    assert_eq!(spot(bench.point_as_presenter(middle(layout.next))), None);
    assert_eq!(spot(bench.keys("b").point_as_presenter(quarter)), None);
}

#[test]
fn only_a_click_on_a_slide_goes_on_and_errors_stay_on_the_presenters_screen() {
    let mut bench = presenting(THREE_SLIDES);
    let layout = bench.core.presenter_view().unwrap().layout;
    assert_eq!(bench.click_as_presenter(middle(layout.footer)).showing(), "One");
    assert_eq!(bench.click_as_presenter(middle(layout.now)).showing(), "Two");
    assert_eq!(bench.click_as_presenter(middle(layout.next)).showing(), "Three");
    bench.core.handle_reload(Err("broken".to_owned()));
    bench.keys("?").pointer(&[PointerEvent::Moved([5.0, 5.0])]);
    let (overlay, view) = (bench.core.overlay(), bench.core.presenter_view().unwrap());
    assert_eq!([overlay.help.is_some(), overlay.error.is_some()], [false; 2]);
    assert_eq!([view.help.is_some(), view.error.is_some()], [true; 2]);
}

#[test]
fn the_parts_of_the_screen_keep_apart_in_a_window_and_on_a_stage_of_any_shape() {
    let mut bench = presenting(THREE_SLIDES);
    for stage in ["[1280, 720]", "[960, 720]", "[500, 720]", "[2400, 720]"] {
        for notes in ["", ", notes: Hello"] {
            bench.reload(&format!("{{stage: {{size: {stage}}}, play: [{{text: One, until: next{notes}}}]}}"));
            assert_eq!(scenes::has_any_notes(&bench.core.playhead.show().script), !notes.is_empty());
            for window in [[1920, 1080], [1024, 768], [900, 1600], [3440, 1000]] {
                bench.core.handle_presenter_window(Some(window));
                let layout = bench.core.presenter_view().unwrap().layout;
                assert_eq!(layout.notes.is_some(), !notes.is_empty());
                let parts =
                    Vec::from_iter([layout.now, layout.next, layout.clip].into_iter().chain(layout.notes));
                for (index, part) in parts.iter().enumerate() {
                    let is_apart = parts[..index].iter().all(|other| part.intersection(other).is_none());
                    let is_readable = part.width.min(part.height) >= 84.0 * layout.unit;
                    let is_inside = layout.body.covers(part);
                    assert!(is_inside && is_apart && is_readable, "{stage} {window:?} {index}: {layout:?}");
                }
            }
        }
    }
}

#[test]
fn the_phones_code_goes_before_the_audience_could_see_it_and_at_the_first_tap() {
    let closers: [fn(&mut Core); 4] = [
        |core| core.handle_command(Command::SwapScreens),
        |core| core.handle_presenter_window(None),
        |core| core.handle_phone(Command::Next),
        |core| core.handle_command(Command::TogglePhoneCode),
    ];
    for close in closers {
        let mut bench = presenting(THREE_SLIDES);
        assert!(bench.keys("w").core.presenter_view().unwrap().shows_phone_code);
        assert!(bench.core.overlay().is_empty());
        close(&mut bench.core);
        bench.core.handle_presenter_window(Some(WINDOW));
        assert!(!bench.core.presenter_view().unwrap().shows_phone_code && !bench.core.view().is_swapped);
    }
}

#[test]
fn a_phone_alone_brings_the_timers_keys_but_not_to_a_kiosk() {
    for (controls, is_paused) in [(Controls::Talk, true), (Controls::Kiosk, false)] {
        let mode =
            PlayMode { controls: Some(controls), phone_url: Some("url".into()), ..PlayMode::default() };
        assert_eq!(Bench::with(&show_of(THREE_SLIDES), mode).keys("t").core.timer().is_paused(), is_paused);
    }
}
