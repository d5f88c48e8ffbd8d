//! The pen.

use super::*;
use crate::player::core::CursorShape;
use crate::player::core::PointerEvent::*;
use crate::player::core::pen::MOST_DOTS;

const DRAG: [PointerEvent; 5] =
    [Moved([100.0, 700.0]), Pressed, Moved([300.0, 200.0]), Released, Moved([9.0; 2])];

impl Bench {
    fn dots(&self) -> Vec<([f64; 2], bool)> {
        let dots = self.core.drawing().into_iter().flat_map(|drawing| &drawing.dots);
        dots.map(|dot| (dot.at.map(f64::round), dot.starts_a_line)).collect()
    }
}

#[test]
fn a_drag_draws_and_each_scene_keeps_its_drawing_until_it_is_erased() {
    let mut bench = Bench::under(Controls::Talk, &format!("stage: {{size: [640, 360]}}\n{THREE_SLIDES}"));
    let line = [([50.0, 350.0], true), ([150.0, 100.0], false)];
    assert_eq!(bench.keys("d").pointer(&DRAG).dots(), line);
    assert_eq!((&*bench.showing(), bench.core.cursor()), ("One", CursorShape::Pen));
    assert!(bench.core.overlay().is_empty());
    assert_eq!(bench.keys("right").dots(), []);
    assert_eq!(bench.pointer(&[Touched([100.0, 700.0]), TouchMoved([300.0, 200.0]), Lifted]).dots(), line);
    assert_eq!(bench.keys("e").dots(), []);
    assert_eq!(bench.keys("left d").dots(), line);
    assert_eq!(bench.keys("b").dots(), []);
    assert_eq!(bench.keys("b").dots(), line);
    assert_eq!(bench.click([9.0; 2]).showing(), "Two");
}

#[test]
fn a_line_does_not_run_on_into_the_next_scene_or_past_a_release() {
    let mut bench = Bench::under(Controls::Talk, THREE_SLIDES);
    bench.keys("d").pointer(&DRAG[..2]).keys("right").pointer(&DRAG[2..]).pointer(&DRAG[..2]);
    assert_eq!(bench.dots(), [([300.0, 200.0], true), ([100.0, 700.0], true)]);
}

#[test]
fn the_presenter_draws_on_now_and_still_goes_on_by_next() {
    let mut bench = Bench::under(Controls::Talk, THREE_SLIDES);
    bench.core.handle_presenter_window(Some(WINDOW));
    let layout = bench.keys("d").core.presenter_view().unwrap().layout;
    bench.click_as_presenter([layout.now.x, layout.now.y]);
    assert_eq!((bench.core.presenter_cursor(), bench.core.spot()), (CursorShape::Pen, None));
    bench
        .point_as_presenter([layout.now.right(), layout.now.bottom()])
        .core
        .handle_presenter_pointer(Released);
    assert_eq!(bench.dots(), [([0.0, 0.0], true), ([1280.0, 720.0], false)]);
    assert_eq!(bench.click_as_presenter([layout.next.x, layout.next.y]).showing(), "Two");
}

#[test]
fn endless_drawing_loses_its_oldest_dots() {
    let mut bench = Bench::under(Controls::Talk, THREE_SLIDES);
    let edition = bench.keys("d").pointer(&DRAG[..2]).core.drawing().unwrap().edition;
    (0..MOST_DOTS).for_each(|index| bench.core.handle_pointer(Moved([9.0 * (index % 100) as f64, 5.0])));
    let dots = bench.dots();
    assert!(dots.len() <= MOST_DOTS && dots[0].1 && dots.last() == Some(&([891.0, 5.0], false)));
    assert_ne!(bench.core.drawing().unwrap().edition, edition);
}

#[test]
fn only_a_talk_has_a_pen() {
    let mut bench = Bench::under(Controls::Player, THREE_SLIDES);
    assert_eq!(bench.keys("d").click([9.0; 2]).showing(), "Two");
}

#[test]
fn a_drawing_follows_its_scene_through_an_edit_or_goes_with_it() {
    let slides = |names: &str| {
        let steps = names.split(' ').map(|name| format!("{{text: {name}, until: next}}"));
        format!("play: [{}]", Vec::from_iter(steps).join(", "))
    };
    let mut bench = Bench::under(Controls::Talk, &slides("A B C"));
    let line = bench.keys("right d").pointer(&DRAG).dots();
    assert_eq!((bench.reload(&slides("New A B C")).dots(), &*bench.showing()), (line, "B"));
    assert_eq!(bench.keys("left").dots(), []);
    assert_eq!(bench.reload(&slides("New A C")).keys("right").dots(), []);
}
