use super::Bench;
use crate::player::core::PointerEvent::{Moved, Scrolled};

/// A hundred slides, of which each waits for ten seconds on the plan.
fn a_long_talk() -> Bench {
    let slides = String::from_iter(
        (1..=100).map(|number| format!("- {{text: S{number}, until: next, expect: 10s}}\n")),
    );
    Bench::new(&format!("play:\n{slides}"))
}

impl Bench {
    /// The point of the window that is this share of the way along the track.
    fn along_the_track(&mut self, share: f64) -> [f64; 2] {
        let track = self.screen().layout.track.rect();
        [track.x + share * track.width, track.y + 5.0]
    }

    fn rows(&mut self) -> String {
        Vec::from_iter(self.screen().timeline.rows.into_iter().map(|row| row.name)).join(" ")
    }
}

#[test]
fn the_steps_that_are_near_have_rows_and_only_waits_are_shaded() {
    let mut bench = Bench::new("play: [{text: A, for: 2s}, {text: B, until: next, expect: 4s}, {wait: 2s}]");
    let [quarter, three_quarters] = [0.25, 0.75].map(|share| bench.along_the_track(share)[0].round() as i32);
    let timeline = bench.screen().timeline;
    assert_eq!(bench.rows(), "A B wait");
    assert_eq!(Vec::from_iter(timeline.rows.iter().map(|row| row.is_playing)), [true, false, false]);
    assert!(
        timeline.waits == timeline.rows[1].bars && timeline.waits.first() == Some(&(quarter..three_quarters))
    );
}

#[test]
fn a_click_seeks_either_way_and_the_view_follows_only_a_playhead_that_moves() {
    let mut bench = a_long_talk();
    assert_eq!(bench.rows(), "S1 S2 S3 S4 S5");
    let [early, late] = [0.3, 0.9].map(|share| bench.along_the_track(share));
    assert_eq!((bench.click(late, false).showing(), bench.millis()), ("S5".to_owned(), 45_000));
    assert_eq!((bench.click(early, false).showing(), bench.millis()), ("S2".to_owned(), 15_000));
    assert_eq!(bench.pointer(&[Scrolled(20.0)], false).wait(500).rows(), "S11 S12 S13 S14 S15");
    assert_eq!(bench.screen().playhead, None);
    assert_eq!(bench.keys("end").rows(), "S96 S97 S98 S99 S100");
}

#[test]
fn a_zoom_keeps_the_time_under_the_pointer_and_the_rows_nearest_the_playhead() {
    let mut bench = a_long_talk();
    let middle = bench.along_the_track(0.5);
    assert_eq!(bench.pointer(&[Moved(middle), Scrolled(-10.0)], true).rows(), "S3");
    assert_eq!(bench.click(middle, false).millis(), 25_000);
    assert_eq!(bench.keys("0").click(middle, false).keys("down").rows(), "S49 S50 S51 S52 S53 S54 S55");
    assert_eq!(bench.screen().timeline.hidden_rows, 93);
    assert_eq!(
        bench.pointer(&[Moved([20.0, middle[1]]), Scrolled(-3.0)], false).rows(),
        "S46 S47 S48 S49 S50 S51 S52"
    );
}
