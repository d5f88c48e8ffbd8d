//! The links and films of a PDF, and the way back.

use super::pdf_file::{Page, pdf_with};
use super::*;
use crate::player::core::CursorShape;

/// In the window, this is the middle of the links that [`link`] makes.
const LINK: [f64; 2] = [160.0, 120.0];
const NAMES: &str = "/Dests<</old[9 0 R/Fit]>>\
    /Names<</Dests<</Kids[<</Names[(a)[3 0 R/Fit]]>><</Names[(new)<</D[7 0 R/XYZ 0 0 null]>>]>>]>>>>";

fn link(keys: &str) -> String {
    format!("/Annots[<</Subtype/Link/Rect[30 80 10 70]{keys}>>]")
}

/// Four pages, of which the second has these keys. `DECK` in the scenario stands for the file, and `a.wav` lies beside it.
fn bench_of(keys: &str, scenario: &str) -> Bench {
    let mut pages = vec![Page::filled("1 1 1"); 4];
    pages[1] = pages[1].clone().with(keys);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("d.pdf");
    std::fs::write(&path, pdf_with(&pages, NAMES, &[])).unwrap();
    std::fs::copy(sound_file().trim_matches('\''), folder.path().join("a.wav")).unwrap();
    let scenario = scenario.replace("DECK", &format!("'{}'", path.display()));
    let mut bench = Bench::new(&format!("controls: talk\n{scenario}"));
    bench.keys("right");
    bench
}

fn talk(keys: &str) -> Bench {
    bench_of(keys, "play: [{pdf: DECK}]")
}

impl Bench {
    fn page(&self) -> String {
        self.showing().replace("d.pdf, page ", "")
    }

    fn go_back(&mut self) -> String {
        self.run(200).core.handle_key(&KeyPress::plain("alt+left", Stroke::Pressed));
        self.settle().page()
    }
}

#[test]
fn a_click_follows_each_kind_of_link_to_a_page_and_no_other() {
    for (keys, page, cursor) in [
        ("/Dest[9 0 R/Fit]", "4", CursorShape::Hand),
        ("/Dest[0/Fit]", "1", CursorShape::Hand),
        ("/Dest/old", "4", CursorShape::Hand),
        ("/Dest[5 0 R/Fit]", "2", CursorShape::Hand),
        ("/A<</S/GoTo/D(a)>>", "1", CursorShape::Hand),
        ("/A<</S/GoTo/D(new)>>", "3", CursorShape::Hand),
        ("/A<</S/Named/N/PrevPage>>", "1", CursorShape::Hand),
        ("/A<</S/Named/N/NextPage>>", "3", CursorShape::Hand),
        ("/A<</S/Named/N/FirstPage>>", "1", CursorShape::Hand),
        ("/A<</S/Named/N/LastPage>>", "4", CursorShape::Hand),
        ("/A<</S/Named/N/GoBack>>", "2", CursorShape::Hand),
        ("/A<</S/GoTo/D(lost)>>", "3", CursorShape::Arrow),
        ("/A<</S/GoToR/F(other.pdf)/D[0/Fit]>>", "3", CursorShape::Arrow),
        ("/A<</S/URI/URI(https://example.org)>>", "3", CursorShape::Arrow),
        ("/A<</S/Launch/F(calc.exe)>>", "3", CursorShape::Arrow),
        ("/F 2/Dest/old", "3", CursorShape::Arrow),
    ] {
        let mut bench = talk(&link(keys));
        assert_eq!(bench.pointer(&[PointerEvent::Moved(LINK)]).core.cursor(), cursor, "{keys}");
        assert_eq!(bench.click(LINK).page(), page, "{keys}");
    }
    assert_eq!(talk(&link("/Dest/old")).click([260.0, 120.0]).page(), "3");
}

#[test]
fn a_link_is_where_it_is_seen() {
    for (page_keys, step_keys, point) in [
        ("/Rotate 180", "", [1120.0, 600.0]),
        ("/Rotate 90", "", [775.0, 90.0]),
        ("/CropBox[0 45 80 90]", "", [320.0, 240.0]),
        ("", "notes_at: bottom", [160.0, 300.0]),
        ("", "each: {at: [50%, 50%], size: [50%, 50%]}", [720.0, 420.0]),
        ("", "each: {size: [50%, 100%], fit: stretch}", [80.0, 120.0]),
    ] {
        let scenario = format!("play: [{{pdf: DECK, {step_keys}}}]");
        let after = |point| bench_of(&(link("/Dest/old") + page_keys), &scenario).click(point).page();
        assert_eq!([after(point), after([160.0, 100.0])], ["4", "3"], "{page_keys}{step_keys}");
    }
}

#[test]
fn a_link_reaches_another_step_and_is_next_if_its_page_is_left_out() {
    let parts = "play: [{pdf: DECK, pages: 1-2}, {text: Pause, until: next}, {pdf: DECK, pages: 4}]";
    assert_eq!(bench_of(&link("/Dest/old"), parts).click(LINK).page(), "4");
    assert_eq!(bench_of(&link("/Dest(new)"), parts).click(LINK).page(), "Pause");
    let twice = "play: [{pdf: DECK, pages: 4}, {pdf: DECK, pages: 2-4}]";
    assert_eq!(bench_of(&link("/Dest/old"), twice).click(LINK).core.scene(), 3);
}

#[test]
fn a_link_does_nothing_behind_a_blank_or_a_picture_or_under_other_controls() {
    assert_eq!(talk(&link("/Dest/old")).keys("b").click(LINK).page(), "2");
    let covered = "play: [{color: red, layer: 1, async: true}, {pdf: DECK}]";
    assert_eq!(bench_of(&link("/Dest/old"), covered).click(LINK).core.scene(), 2);
    let mut bench = talk(&link("/Dest/old"));
    bench.core.mode.controls = Some(Controls::Player);
    assert_eq!(bench.click(LINK).page(), "3");
}

#[test]
fn the_bar_gives_way_to_a_link_along_the_foot() {
    let mut bench = talk("/Annots[<</Subtype/Link/Rect[0 0 40 9]/Dest/old>>]");
    let mut has_a_bar_at = |x| bench.pointer(&[PointerEvent::Moved([x, TRACK])]).core.overlay().bar.is_some();
    assert_eq!([has_a_bar_at(900.0), has_a_bar_at(200.0)], [true, false]);
    assert_eq!(bench.click([200.0, TRACK]).page(), "4");
}

#[test]
fn a_link_works_on_the_presenters_screen() {
    let mut bench = talk(&link("/Dest/old"));
    bench.core.handle_presenter_window(Some(WINDOW));
    let now = bench.core.mirror().unwrap();
    let point = [now.x + now.width / 8.0, now.y + now.height / 6.0];
    assert_eq!(bench.point_as_presenter(point).core.presenter_cursor(), CursorShape::Hand);
    assert_eq!(bench.click_as_presenter(point).page(), "4");
}

#[test]
fn alt_left_returns_from_each_jump_in_turn() {
    let mut bench = talk(&link("/Dest/old"));
    assert_eq!(bench.click(LINK).keys("1 enter o right right enter left").page(), "2");
    assert_eq!([(); 4].map(|()| bench.go_back()), ["1", "4", "2", "2"]);
    assert_eq!(
        bench.run(9000).after_each("right left left"),
        [3, 2, 1].map(|page| format!("d.pdf, page {page}"))
    );
    let after_an_edit = bench.keys("3 enter").reload(THREE_SLIDES).page();
    assert_eq!(bench.go_back(), after_an_edit);
}

#[test]
fn a_click_starts_a_clip_then_pauses_it_then_plays_it_again_and_next_is_never_held_up() {
    let mut bench = talk(&link("/A<</S/Launch/F(a.wav?stop=1)>>"));
    let state =
        |bench: &mut Bench| (bench.core.running_films().count(), bench.core.playhead.motion().is_paused);
    assert_eq!(state(bench.run(60_000)), (0, false));
    assert_eq!(state(bench.click(LINK)), (1, false));
    assert_eq!(bench.core.with_request(|request| request.viewpoint.highlight.hovered), None);
    assert_eq!(state(bench.click(LINK).run(5000)), (1, true));
    assert_eq!(state(bench.click(LINK).keys("b")), (1, true));
    assert_eq!(state(bench.keys("b").run(2000)), (0, false));
    assert_eq!(state(bench.click(LINK)), (1, false));
    assert_eq!(bench.keys("space").page(), "3");
    assert_eq!((bench.keys("left").page(), state(&mut bench)), ("2".to_owned(), (0, false)));
    assert_eq!(bench.click(LINK).keys("left").page(), "1");
    assert_eq!(state(bench.keys("right").click(LINK).click(LINK)), (1, true));
    assert_eq!((bench.keys("right").page(), state(&mut bench)), ("3".to_owned(), (0, false)));
}

#[test]
fn a_slide_with_builds_is_known_by_its_id_when_its_pages_move() {
    let scenario = |first: usize| {
        let page = |number: usize| format!("{{image: DECK, page: {number}, until: next}}");
        let before = String::from_iter((1..first).map(|number| page(number) + ", "));
        format!(
            "play: [{before}{{id: Tools, scene: true, sequence: [{}, {}]}}]",
            page(first),
            page(first + 1)
        )
    };
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("d.pdf");
    std::fs::write(&path, pdf_with(&vec![Page::filled("1 1 1"); 4], "", &[])).unwrap();
    let [old, new] = [1, 2].map(|first| scenario(first).replace("DECK", &format!("'{}'", path.display())));
    assert_eq!(Bench::new(&old).keys("right").reload(&new).page(), "3");
}

#[cfg(feature = "video")]
#[test]
fn a_click_pauses_a_video_only_on_a_slide_that_is_marked_as_a_scene() {
    let video = format!("'{}/media/ploughing.mp4'", env!("CARGO_MANIFEST_DIR"));
    let on_its_poster = |is_a_scene: bool| {
        let playing = format!("[{{image: DECK, page: 2}}, {{video: {video}, at: [0, 0], size: [50%, 50%]}}]");
        let builds = format!("[{{image: DECK, page: 2, until: next}}, {{together: {playing}, until: next}}]");
        let slide = format!("{{scene: {is_a_scene}, sequence: {builds}}}");
        bench_of("", &format!("play: [{{pdf: DECK, pages: 1}}, {slide}, {{pdf: DECK, pages: 3}}]"))
    };
    let is_paused = |bench: &mut Bench| bench.run(300).core.playhead.motion().is_paused;
    let mut bench = on_its_poster(true);
    assert_eq!([(); 4].map(|()| is_paused(bench.click(LINK))), [false, true, false, true]);
    assert_eq!((bench.keys("right").page(), is_paused(&mut bench)), ("3".to_owned(), false));
    assert_eq!(on_its_poster(true).click(LINK).run(300).click([1000.0, 120.0]).page(), "3");
    assert_eq!(on_its_poster(false).click(LINK).run(300).click(LINK).page(), "3");
}
