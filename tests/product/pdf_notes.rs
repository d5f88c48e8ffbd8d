//! The speaker's notes in a PDF and in its sidecar, which the audience never sees.

use std::fs::read_to_string;

use serde_json::json;

use crate::pdf::{BLUE, grey_pages, labelled, notes_of_check, with_deck};
use crate::pdf_file::{Page, made_by, pdf, pdf_with, stream};
use crate::support::Folder;

#[test]
fn notes_come_from_the_sidecar_from_hidden_annotations_and_from_the_scenario() {
    let annotation =
        |flags: u32, text: &str| format!("<</Subtype/Text/Rect[0 0 9 9]/F {flags}/Contents{text}>>");
    let mut pages = grey_pages(3);
    pages[2].keys =
        format!("/Annots[{}{}]", annotation(6, "<FEFF00E9007400E9>"), annotation(4, "(for readers)"));
    let folder = with_deck(pdf(&pages));
    assert_eq!(folder.listed("deck.pdf", "scenes", "notes"), json!([null, null, "été"]));

    folder.write("deck.pdfpc", r#"{"pages": [{"idx": 1, "note": "**Smile**"}]}"#);
    assert_eq!(folder.listed("deck.pdf", "scenes", "notes"), json!([null, "**Smile**", "été"]));
    folder.write(
        "deck.pdfpc",
        "[file]\r\nother.pdf\r\n[notes]\r\n### 1\r\nHello\r\n[aside]\r\n### 2\r\nWorld\r\n",
    );
    assert_eq!(folder.listed("deck.pdf", "scenes", "notes"), json!(["Hello\n[aside]", "World", "été"]));
    folder.write("show.yaml", "play: [{pdf: deck.pdf, pages: 2, notes: Mine}]");
    assert_eq!(folder.listed("show.yaml", "scenes", "notes"), json!(["Mine\n\nWorld"]));

    folder.write("deck.pdfpc", "{\"pages\": [");
    assert!(folder.mpn(&["check", "deck.pdf"]).ok().stderr.contains("`deck.pdfpc` are left out"));
}

#[test]
fn the_audience_never_sees_the_speakers_half_of_a_page() {
    let drawing = "1 0 0 rg 0 0 160 90 re f 0 1 0 rg 160 0 160 90 re f".to_owned();
    let wide =
        Page { size: [320, 90], drawing, ..Page::filled("") }.saying("Speak slowly", "Helvetica", [170, 70]);
    let folder = with_deck(pdf(&[wide]));
    let corners = |file| {
        let picture = folder.picture(file, 0.0, [160, 90], &[]);
        [(2, 45), (157, 45)].map(|(x, y)| picture.get_pixel(x, y).0)
    };
    let (red, green) = ([255, 0, 0], [0, 255, 0]);
    assert_eq!(corners("deck.pdf"), [red, red]);
    assert_eq!(folder.listed("deck.pdf", "scenes", "notes"), json!(["Speak slowly"]));
    for (side, wanted) in [("left", [green, green]), ("none", [red, green])] {
        folder.write("show.yaml", format!("play: [{{pdf: deck.pdf, notes_at: {side}}}]"));
        assert_eq!(corners("show.yaml"), wanted, "{side}");
        assert_eq!(folder.listed("show.yaml", "scenes", "notes"), json!([null]));
    }
}

#[test]
fn a_packed_talk_keeps_its_notes() {
    let folder = with_deck(pdf(&grey_pages(2)));
    folder.write("deck.pdfpc", "[notes]\n### 2\nLast");
    folder.write("show.yaml", "play: [{pdf: deck.pdf, pages: 1}, {image: deck.pdf, page: 2, for: 1s}]");
    for (source, packed) in [("deck.pdf", "one"), ("show.yaml", "two")] {
        folder.mpn(&["pack", source, "-o", packed]).ok();
    }
    for name in ["deck.pdf", "deck.pdfpc"] {
        std::fs::remove_file(folder.path(name)).unwrap();
    }
    for packed in ["one", "two"] {
        assert_eq!(folder.listed(packed, "scenes", "notes"), json!([null, "Last"]));
    }
    assert!(read_to_string(folder.path("one/show.yaml")).unwrap().contains("controls: talk"));
}

#[test]
fn the_side_that_a_deck_or_its_sidecar_states_is_the_speakers_whatever_the_shape() {
    for (side, size, notes) in [
        ("left", [320, 90], "0 0 160 90"),
        ("right", [180, 90], "90 0 90 90"),
        ("top", [160, 180], "0 90 160 90"),
        ("bottom", [160, 180], "0 0 160 90"),
        ("none", [320, 90], "0 0 0 0"),
    ] {
        let drawing = format!("0 0 1 rg 0 0 320 180 re f 1 0 0 rg {notes} re f");
        let pages = [Page { size, drawing, ..Page::filled("") }];
        let with_xmp = |xmp: &str| pdf_with(&pages, "/Metadata 5 0 R", &[stream("", xmp)]);
        let element =
            |side| format!("<dc:title>Q&A</dc:title><pdfpc:NotesPosition>{side}</pdfpc:NotesPosition>");
        for (deck, sidecar) in [
            (with_xmp(&element(side)), String::new()),
            (with_xmp(&format!("<rdf:Description pdfpc:NotesPosition='{side}'/>")), String::new()),
            (with_xmp(&element("right")), json!({"beamerNotePosition": side}).to_string()),
            (pdf(&pages), format!("[notes_position]\n{}\n", side.to_uppercase())),
        ] {
            let folder = with_deck(deck);
            folder.write("deck.pdfpc", &sidecar);
            let shown = match side {
                "none" => size,
                "left" | "right" => [size[0] / 2, size[1]],
                _ => [size[0], size[1] / 2],
            };
            for file in ["deck.pdf", "."] {
                assert_eq!(folder.listed(file, "steps", "size"), json!([shown]), "{side} {sidecar}");
            }
            assert_eq!(notes_of_check(&folder, "deck.pdf"), "");
            let picture = folder.picture("deck.pdf", 0.0, shown, &[]);
            assert!(picture.pixels().all(|pixel| pixel.0 == BLUE), "{side} {sidecar}");
        }
    }
}

#[test]
fn check_tells_of_a_half_that_a_guess_hides_and_a_folder_guesses_nothing() {
    let folder = Folder::new();
    folder.write("in/banner.pdf", pdf(&[Page { size: [320, 90], ..Page::filled("1 0 0") }]));
    assert_eq!(folder.listed("in", "steps", "size"), json!([[320, 90]]));
    assert!(notes_of_check(&folder, "in/banner.pdf").contains("the right half"));
    for (step, size) in [
        ("{pdf: in/banner.pdf, notes_at: right}", [160, 90]),
        ("{pdf: in/banner.pdf, notes_at: bottom}", [320, 45]),
        ("{pdf: in/banner.pdf, notes_at: top}", [320, 45]),
        ("{folder: in, each: {notes_at: left}}", [160, 90]),
    ] {
        folder.write("show.yaml", format!("play: [{step}]"));
        assert_eq!(folder.listed("show.yaml", "steps", "size"), json!([size]));
        assert_eq!(notes_of_check(&folder, "show.yaml"), "");
    }
}

#[test]
fn the_notes_pages_of_impress_go_to_the_speaker() {
    let paper = || Page { size: [100, 140], ..Page::filled("1 1 1") }.saying("Title", "Helvetica", [9, 110]);
    let pages = [grey_pages(2), vec![paper(), paper().saying("Smile", "Helvetica", [9, 60])]].concat();
    let folder = with_deck(made_by("Impress", pdf(&pages)));
    assert_eq!(folder.listed("deck.pdf", "scenes", "notes"), json!([null, "Smile"]));
    assert!(notes_of_check(&folder, "deck.pdf").contains("notes on pages 3-4"));
    folder.write("show.yaml", "play: [{pdf: deck.pdf, pages: 2-}, {pdf: deck.pdf, pages: 3-4}]");
    assert_eq!(folder.listed("show.yaml", "steps", "page"), json!([2, 3, 4]));
    let xmp = stream("", "<xmp:CreatorTool>Impress</xmp:CreatorTool>");
    folder.write("deck.pdf", pdf_with(&pages, "/Metadata 11 0 R", &[xmp]));
    assert_eq!(folder.listed("deck.pdf", "steps", "page"), json!([1, 2]));
    folder.write("deck.pdf", made_by("Writer", pdf(&pages)));
    assert_eq!(folder.listed("deck.pdf", "steps", "page"), json!([1, 2, 3, 4]));
}

#[test]
fn the_labels_of_a_second_screen_are_those_of_its_slides() {
    let pages = vec![Page { size: [320, 90], ..Page::filled("1 0 0") }; 4];
    let labels = labelled(&["1", "1", "2", "2", "3", "3", "3", "4"]);
    let folder = with_deck(pdf_with(&pages, &labels, &[]));
    assert_eq!(folder.listed("deck.pdf", "scenes", "start"), json!([0.0, 5.0, 10.0]));
}

#[test]
fn a_sidecar_finds_its_pages_by_label_and_overlay_before_their_place() {
    let folder = with_deck(pdf_with(&grey_pages(7), &labelled(&["1", "1", "2", "2", "3", "4", "1"]), &[]));
    let pages = json!([
        {"idx": 2, "label": "2", "overlay": 1, "note": "two"},
        {"idx": 3, "label": "3", "overlay": 0, "hidden": true},
        {"idx": 5, "label": "gone", "overlay": 0, "note": "by its place"},
        {"idx": 5, "label": "1", "overlay": 0, "note": "appendix"},
    ]);
    folder.write("deck.pdfpc", json!({"pages": pages}).to_string());
    assert_eq!(folder.listed("deck.pdf", "steps", "page"), json!([1, 2, 3, 4, 6, 7]));
    assert_eq!(
        folder.listed("deck.pdf", "scenes", "notes"),
        json!([null, "two", "by its place", "appendix"])
    );

    folder.write("deck.pdf", pdf_with(&grey_pages(3), &labelled(&["1", "2", "3"]), &[]));
    let by_slide = json!([
        {"idx": 0, "label": "1"},
        {"idx": 1, "label": "1", "overlay": 1, "forcedOverlay": true},
        {"idx": 2, "label": "2", "note": "last"},
    ]);
    folder.write("deck.pdfpc", json!({"pages": by_slide}).to_string());
    assert_eq!(folder.listed("deck.pdf", "scenes", "notes"), json!([null, "last"]));
}

#[test]
fn marps_notes_are_the_speakers_and_a_sticky_note_is_not() {
    let noted = |rect: &str, text: &str| {
        Page::filled("1 1 1")
            .with(&format!("/Annots[<</Subtype/Text/Name/Note/Rect[{rect}]/Contents({text})>>]"))
    };
    let deck = pdf(&[noted("0 20 20 20", "Say hello"), noted("9 9 29 29", "A typo")]);
    let folder = with_deck(made_by("Created by Marp", deck));
    assert_eq!(folder.listed("deck.pdf", "scenes", "notes"), json!(["Say hello", null]));
}

#[test]
fn a_sidecar_that_cannot_be_read_is_not_packed() {
    let folder = Folder::new();
    folder.write("in/deck.pdf", pdf(&grey_pages(2)));
    for (sidecar, is_packed) in [("not for others", false), ("[notes]\n### 1\nHello", true)] {
        folder.write("in/deck.pdfpc", sidecar);
        for (source, copy) in
            [("in/deck.pdf", "packed/media/deck.pdfpc"), ("in", "packed/media/in/deck.pdfpc")]
        {
            folder.mpn(&["pack", source, "-o", "packed"]).ok();
            assert_eq!(folder.path(copy).exists(), is_packed, "{source}");
        }
    }
}
