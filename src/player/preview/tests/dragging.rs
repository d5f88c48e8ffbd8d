use super::Bench;
use crate::player::core::PointerEvent::{Moved, Pressed, Released};
use crate::player::preview::desk::screen::Cursor;
use crate::player::preview::link::{FromPreview, TextEdit};

const SHOW: &str = "\
play:
  - for: 5s
    together:
      - {text: Label, at: [10%, 20%], size: [30%, 10%]} # stays
      - {color: navy, layer: -1}
";

impl Bench {
    /// The points are in percent of the stage.
    fn drag(&mut self, from: [f64; 2], to: [f64; 2]) -> &mut Bench {
        let [from, to] = [from, to].map(|point| self.on_the_stage(point));
        self.pointer(&[Moved(from), Pressed, Moved(to), Released], false)
    }
}

#[test]
fn the_pointers_place_and_the_box_under_it_are_told_in_percent() {
    let mut bench = Bench::new(SHOW);
    let point = bench.on_the_stage([25.0, 22.5]);
    let screen = bench.click(point, false).screen();
    assert_eq!(screen.status.pointer.unwrap(), "25.0%, 22.5%");
    assert_eq!(screen.outline.unwrap().tag, "Label   at: [10%, 20%]   size: [30%, 10%]");
    assert_eq!(bench.saved(), SHOW);
}

#[test]
fn drags_of_a_box_and_of_its_corners_are_written_and_undone_in_turn() {
    let mut bench = Bench::new(SHOW);
    let with = |keys| SHOW.replace("at: [10%, 20%], size: [30%, 10%]", keys);
    let texts = [
        "at: [20%, 50%], size: [30%, 10%]",
        "at: [20%, 50%], size: [40%, 30%]",
        "at: [20%, 45%], size: [1%, 35%]",
    ]
    .map(with);
    assert_eq!(bench.drag([25.0, 25.0], [35.0, 55.0]).saved(), texts[0]);
    assert_eq!(bench.drag([50.0, 60.0], [60.0, 80.0]).saved(), texts[1]);
    assert_eq!(bench.drag([60.0, 50.0], [5.0, 45.0]).saved(), texts[2]);
    for text in [&texts[1], &texts[0], SHOW, SHOW] {
        assert_eq!(bench.keys("ctrl+z").saved(), text);
    }
    assert_eq!(bench.folder.path().read_dir().unwrap().count(), 1);
}

#[test]
fn escape_drops_a_drag_and_one_that_cannot_be_written_says_why() {
    let mut bench = Bench::new(SHOW);
    let [from, to] = [[25.0; 2], [60.0; 2]].map(|point| bench.on_the_stage(point));
    bench.pointer(&[Moved(from), Pressed, Moved(to)], false).keys("escape").pointer(&[Released], false);
    assert_eq!(bench.saved(), SHOW);

    let text = "each: {at: [9, 9]}\nplay: [{id: a, text: Label, for: 1s}]";
    assert!(
        bench
            .save(text)
            .drag([25.0; 2], [60.0; 2])
            .trouble()
            .starts_with("Cannot move `a`: it gets its `at` from `each`")
    );
    assert_eq!(bench.saved(), text);
}

#[test]
fn a_drag_outlasts_a_reading_of_the_same_text_but_not_of_another() {
    for (meanwhile, is_written) in [(SHOW, true), ("play: [{wait: 1s}]", false)] {
        let mut bench = Bench::new(SHOW);
        let [from, to] = [[25.0; 2], [35.0; 2]].map(|point| bench.on_the_stage(point));
        bench.pointer(&[Moved(from), Pressed, Moved(to)], false).save(meanwhile).pointer(&[Released], false);
        assert_eq!(bench.saved() != meanwhile, is_written);
    }
}

#[test]
fn a_page_of_a_pdf_that_is_previewed_by_itself_is_not_moved() {
    let pdf = std::fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/media/talk.pdf")).unwrap();
    assert!(
        Bench::of("talk.pdf", pdf, false).drag([25.0; 2], [60.0; 2]).trouble().contains("mpn new --from")
    );
}

#[test]
fn a_file_that_has_changed_meanwhile_is_written_over_by_no_drag_and_no_undo() {
    let (mut bench, changed) = (Bench::new(SHOW), format!("# A new line\n{SHOW}"));
    std::fs::write(&bench.path, &changed).unwrap();
    assert!(bench.drag([25.0; 2], [35.0; 2]).trouble().contains("has changed"));
    assert_eq!(bench.saved(), changed);

    let edited = bench.drag([25.0; 2], [35.0; 2]).saved().replace("Label", "Sign");
    assert!(bench.save(&edited).keys("ctrl+z").trouble().contains("has been edited"));
    assert_eq!(bench.saved(), edited);
}

#[test]
fn with_an_editor_a_drag_and_a_control_click_go_there_in_the_terms_of_its_text() {
    let mut bench = Bench::of("show.yaml", SHOW, true);
    let typed = format!("# é\r\n{}", SHOW.replace('\n', "\r\n"));
    let (path, label) = (bench.path.clone(), bench.on_the_stage([25.0; 2]));
    let edit = |text: &str, version| {
        let start = text.find("10%").unwrap();
        let edits = vec![TextEdit { start, end: start + 3, text: "15%".to_owned() }];
        FromPreview::Edit { path: path.clone(), version, edits }
    };
    let show = |key| FromPreview::Show { path: path.clone(), offset: typed.find(key).unwrap() };
    let second_row = bench.screen().layout.row(1);
    bench.drag([25.0; 2], [30.0, 25.0]).type_text(7, &typed).drag([25.0; 2], [30.0, 25.0]);
    bench.click(label, true).click([second_row.x + 50.0, second_row.y + 5.0], true);
    assert!(bench.type_text(8, "play: [").drag([25.0; 2], [30.0; 2]).trouble().contains("has changed"));
    assert_eq!(bench.for_the_editor, [edit(SHOW, None), edit(&typed, Some(7)), show("text"), show("color")]);
    assert_eq!(bench.saved(), SHOW);
}

#[test]
fn only_a_drag_that_can_be_written_is_offered() {
    let offered = |bench: &mut Bench, corner: f64| {
        let [middle, corner] = [[50.0; 2], [corner; 2]].map(|point| bench.on_the_stage(point));
        [middle, corner].map(|point| bench.pointer(&[Moved(point)], false).screen().cursor)
    };
    let mut deck = Bench::of("talk.md", "# One", false);
    assert_eq!(offered(&mut deck, 100.0), [Cursor::Arrow; 2]);
    assert!(deck.screen().outline.unwrap().corners.is_empty());
    assert!(deck.drag([25.0; 2], [60.0; 2]).trouble().contains("slide of a deck"));

    let mut bench = Bench::new("play: [{text: A, size: [90%, 90%], for: 1s}]");
    assert_eq!(offered(&mut bench, 90.0), [Cursor::Move, Cursor::FallingDiagonal]);
    assert_eq!(bench.screen().outline.unwrap().corners.len(), 4);
    bench.save("each: {size: [50%, 50%]}\nplay: [{text: A, at: [40%, 40%], for: 1s}]");
    assert_eq!(offered(&mut bench, 90.0), [Cursor::Move, Cursor::Arrow]);
}

#[test]
fn the_tag_of_a_box_that_fills_the_stage_covers_no_button() {
    for at in ["[1%, 1%]", "[70%, 1%]"] {
        let setting = format!("{{values: {{en: English, fr: Français}}, at: {at}}}");
        let mut bench =
            Bench::new(&format!("settings: {{lang: {setting}}}\nplay: [{{color: red, for: 1s}}]"));
        let middle = bench.on_the_stage([50.0; 2]);
        let screen = bench.pointer(&[Moved(middle)], false).screen();
        let (stage, buttons) = (bench.core.playhead().show().script.stage.rect(), bench.core.button_areas());
        let tag = screen.outline.unwrap().place_of_the_tag([300.0, 20.0], &screen.layout);
        let tag = tag.mapped(&screen.layout.stage.rect(), &stage);
        assert!(stage.covers(&tag) && buttons.len() == 2);
        assert!(buttons.iter().all(|button| button.intersection(&tag).is_none()), "{at}");
    }
}

#[test]
fn undo_is_offered_only_without_an_editor() {
    for has_an_editor in [false, true] {
        let screen = Bench::of("show.yaml", SHOW, has_an_editor).keys("?").screen();
        assert_eq!(screen.hints.iter().any(|(_, does)| does == "undo"), !has_an_editor);
        assert_eq!(screen.help.unwrap().iter().any(|(_, does)| does.contains("Undo")), !has_an_editor);
    }
}
