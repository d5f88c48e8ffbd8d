//! PDFs as slides: their pages and overlays, and what is said of a bad one.

use std::fs::read_to_string;

use serde_json::json;

use crate::pdf_file::{Page, made_by, pdf, pdf_with, stream, with_an_endless_page};
use crate::support::{Folder, Run};

pub fn grey_pages(count: usize) -> Vec<Page> {
    vec![Page::filled("0.5 0.5 0.5"); count]
}

pub fn with_deck(deck: Vec<u8>) -> Folder {
    let folder = Folder::new();
    folder.write("deck.pdf", deck);
    folder
}

#[test]
fn a_pdf_stands_for_a_talk_on_a_stage_of_its_own_shape() {
    let square = |color| Page { size: [90, 90], ..Page::filled(color) };
    let folder = with_deck(pdf(&[square("1 0 0"), square("0 0 1")]));
    let said = folder.mpn(&["check", "--strict", "--deep", "deck.pdf"]).ok().stdout;
    assert_eq!(said, "ok: deck.pdf: 2 pages in 2 scenes, 0 with notes\n");
    assert_eq!(folder.listed("deck.pdf", "steps", "page"), json!([1, 2]));
    assert_eq!(folder.listed("deck.pdf", "steps", "file"), json!(["deck.pdf", "deck.pdf"]));
    assert_eq!(folder.listed("deck.pdf", "steps", "kind"), json!(["image", "image"]));
    folder.mpn(&["render", "deck.pdf", "-o", "out.png", "--at", "2", "--input", "1=next"]).ok();
    let picture = image::open(folder.path("out.png")).unwrap().into_rgb8();
    assert_eq!((picture.dimensions(), picture.get_pixel(0, 0).0), ((720, 720), [0, 0, 255]));
    folder.mpn(&["graph", "deck.pdf", "-o", "net.svg"]).ok();
    assert_eq!(folder.mpn(&["forecast", "deck.pdf", "--json"]).ok().json()["unestimated"], 2);
}

#[test]
fn a_drawing_cuts_a_long_name_and_keeps_the_pages_number() {
    let folder = Folder::new();
    folder.write("the-harvest-and-its-tools-in-1900.pdf", pdf(&grey_pages(12)));
    for (command, label) in [("graph", ">the-harves…, page 12<"), ("timeline", "…, page 12<")] {
        folder.mpn(&[command, "the-harvest-and-its-tools-in-1900.pdf", "-o", "out.svg"]).ok();
        assert!(read_to_string(folder.path("out.svg")).unwrap().contains(label), "{command}");
    }
}

#[test]
fn a_page_is_drawn_at_the_size_that_is_asked_for_and_turned_as_it_says() {
    let hairline = Page { drawing: "0 g 80 0 0.1 90 re f".to_owned(), ..Page::filled("") };
    let red_at_the_left =
        Page { size: [90, 160], drawing: "1 0 0 rg 0 0 45 160 re f".to_owned(), ..Page::filled("") };
    let folder = with_deck(pdf(&[hairline, red_at_the_left.with("/Rotate 90")]));
    let picture = folder.picture("deck.pdf", 0.0, [1600, 900], &[]);
    assert_eq!([799, 800, 801].map(|x| picture.get_pixel(x, 400).0[0]), [255, 0, 255]);
    let picture = folder.picture("deck.pdf", 6.0, [160, 90], &[]);
    assert_eq!([10, 80].map(|y| picture.get_pixel(80, y).0), [[255, 0, 0], [255; 3]]);
}

#[test]
fn beamers_small_page_of_16_to_9_fills_a_screen_to_its_edges() {
    let folder = with_deck(pdf(&[Page::filled("1 1 1").with("/CropBox[0 0 45.354 25.512]")]));
    assert!(folder.picture("deck.pdf", 0.0, [1920, 1080], &[]).pixels().all(|pixel| pixel.0 == [255; 3]));
}

#[test]
fn pages_are_picked_by_numbers_and_ranges() {
    let folder = with_deck(pdf(&grey_pages(10)));
    for (step, pages) in [
        ("{pdf: deck.pdf, pages: 3}", json!([3])),
        ("{pdf: deck.pdf, pages: '1-2, 7, 9-'}", json!([1, 2, 7, 9, 10])),
        ("{pdf: deck.pdf, pages: [4, 2-3]}", json!([4, 2, 3])),
        ("{image: deck.pdf, page: 6, for: 1s}", json!([6])),
        ("{image: deck.pdf, for: 1s}", json!([1])),
    ] {
        folder.write("show.yaml", format!("play: [{step}]"));
        assert_eq!(folder.listed("show.yaml", "steps", "page"), pages, "{step}");
    }
    for (step, words) in [
        ("{pdf: deck.pdf, pages: 9-11}", "there is no page 11: `deck.pdf` has 10 pages"),
        ("{pdf: deck.pdf, pages: 11-}", "there is no page 11"),
        ("{image: deck.pdf, page: 11, for: 1s}", "there is no page 11"),
        ("{pdf: deck.pdf, pages: 0-2}", "from 1"),
        ("{pdf: deck.pdf, pages: 4-2}", "rising order"),
        ("{pdf: deck.pdf, pages: some}", "page numbers"),
        ("{pdf: deck.pdf, pages: 1-2, 7}", "comma"),
        ("{video: deck.pdf}", "`pdf:`"),
    ] {
        folder.write("show.yaml", format!("play: [{step}]"));
        let run = folder.mpn(&["check", "show.yaml"]);
        assert!(run.status == 1 && run.stderr.contains(words), "{step}: {run:?}");
    }
}

#[test]
fn the_overlays_of_a_slide_are_one_scene_whoever_tells_of_them() {
    let labels = "/PageLabels<</Nums[0<</P(1)>>1<</P(2)>>3<</S/D/St 3>>]>>";
    let folder = with_deck(pdf_with(&grey_pages(5), labels, &[]));
    assert_eq!(folder.listed("deck.pdf", "scenes", "start"), json!([0.0, 5.0, 15.0, 20.0]));

    folder.write("deck.pdf", pdf(&grey_pages(5)));
    let pages = json!([{"idx": 0}, {"idx": 1, "label": 2}, {"idx": 2, "label": 2, "forcedOverlay": true}]);
    for sidecar in [json!({"pdfpcFormat": 2, "pages": pages}).to_string(), "[skip]\n3,\n".to_owned()] {
        folder.write("deck.pdfpc", &sidecar);
        assert_eq!(folder.listed("deck.pdf", "scenes", "start"), json!([0.0, 5.0, 15.0, 20.0]), "{sidecar}");
        assert_eq!(folder.listed("deck.pdf", "steps", "page"), json!([1, 2, 3, 4, 5]));
    }
}

#[test]
fn a_damaged_or_locked_pdf_and_an_office_file_are_refused_by_their_cause() {
    let whole = pdf(&grey_pages(3));
    let folder = with_deck(whole.clone());
    let lock = |name: &str, password: &str| {
        Run::of(folder.command("qpdf").args(["--encrypt", password, "owner", "256", "--", "deck.pdf", name]))
            .ok();
    };
    lock("locked.pdf", "secret");
    lock("protected.pdf", "");
    folder.mpn(&["check", "--strict", "protected.pdf"]).ok();
    folder.write("cut.pdf", &whole[..whole.len() / 2]);
    folder.write("holed.pdf", String::from_utf8(whole).unwrap().replace("5 0 obj\n<<", "           "));
    folder.write("page.pdf", "<html>Sign in to download</html>");
    folder.write("talk.key", b"PK\x03\x04 and the rest");
    for (name, cause, hint) in [
        ("locked.pdf", "locked with a password", "qpdf"),
        ("cut.pdf", "damaged: it is cut short", "again"),
        ("holed.pdf", "only 2 of its 3 pages", "again"),
        ("page.pdf", "not a PDF", "export"),
        ("talk.key", "Keynote", "export it as a PDF"),
    ] {
        folder.write("show.yaml", format!("play: [{{pdf: {name}}}]"));
        for command in [
            &["check", name][..],
            &["play", "--headless", name],
            &["check", "show.yaml"],
            &["new", "new.yaml", "--from", name],
        ] {
            folder.mpn(command).fails(1, cause).fails(1, hint);
        }
    }
    assert!(!folder.path("new.yaml").exists());
    assert!(!folder.mpn(&["check", "cut.pdf"]).stderr.contains("pdf: cut.pdf"));
}

#[test]
fn a_missing_font_and_a_film_are_told_of_by_check_and_again_when_the_page_is_drawn() {
    let white = || Page::filled("1 1 1");
    let pages = [
        white().saying("Fine", "Times-Roman", [9, 9]),
        white().saying("Lost", "Rarissima", [9, 9]),
        white().saying("Lost", "Rarissima", [9, 9]),
        white().with("/Annots[<</Subtype/Movie/Rect[0 0 99 80]/Movie<</F(demo.mp4)>>>>]"),
    ];
    let folder = with_deck(pdf(&pages));
    folder.write("show.yaml", "play: [{pdf: deck.pdf}]");
    let report = folder.mpn(&["check", "--json", "show.yaml"]).ok().json();
    let said = report["diagnostics"]
        .as_array()
        .unwrap()
        .iter()
        .map(|found| json!([found["code"], found["message"]]));
    let wanted = [
        "`deck.pdf` is only partly drawn, on pages 2-3: the font `Rarissima` is not in the file, and another stands in",
        "`deck.pdf` is only partly drawn, on page 4: the film in it does not play",
    ];
    let mut said = Vec::from_iter(said);
    said.sort_by_key(|found| found.to_string().contains("film"));
    assert_eq!(said, wanted.map(|message| json!(["partly-drawn", message])));
    assert_eq!(folder.mpn(&["render", "show.yaml", "-o", "out.png"]).ok().stderr.matches("film").count(), 0);
    assert!(
        folder.mpn(&["render", "show.yaml", "-o", "out.png", "--at", "16"]).ok().stderr.contains("the film")
    );
}

#[test]
fn a_page_that_takes_for_ever_does_not_hold_up_the_check() {
    let folder = with_deck(with_an_endless_page());
    folder.mpn(&["check", "--strict", "deck.pdf"]).fails(1, "on page 2: it takes too long to draw");
}

#[test]
fn a_new_talk_plays_as_its_pdf_does_and_its_example_works() {
    let folder = Folder::new();
    folder.write("slides/my deck, 2.pdf", pdf(&grey_pages(5)));
    assert!(
        folder
            .mpn(&["new", "talk/talk.yaml", "--from", "slides/my deck, 2.pdf"])
            .ok()
            .stdout
            .contains("5 pages")
    );
    let text = read_to_string(folder.path("talk/talk.yaml")).unwrap();
    assert!(text.contains("controls: talk"));
    assert_eq!(folder.listed("talk/talk.yaml", "steps", "page"), json!([1, 2, 3, 4, 5]));

    let lines = text.lines().filter(|line| !line.starts_with("  - pdf"));
    let example =
        Vec::from_iter(lines).join("\n").replace("#  - ", "  - ").replace("video: demo.mp4", "wait: 1s");
    folder.write("talk/talk.yaml", example);
    assert_eq!(folder.listed("talk/talk.yaml", "steps", "page"), json!([1, 2, 3, null, 4, 5]));
}

#[test]
fn a_hidden_last_page_plays_only_when_it_is_named_by_itself() {
    let folder = with_deck(pdf(&grey_pages(3)));
    folder.write("deck.pdfpc", r#"{"pages": [{"idx": 2, "hidden": true}]}"#);
    for (pages, played) in [("'1, 3-'", json!([1])), ("'1, 3'", json!([1, 3]))] {
        folder.write("show.yaml", format!("play: [{{pdf: deck.pdf, pages: {pages}}}]"));
        assert_eq!(folder.listed("show.yaml", "steps", "page"), played);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_pdf_or_a_folder_plays_and_packs_under_a_name_that_no_scenario_could_spell() {
    use std::os::unix::ffi::OsStrExt;

    for name in [&b"caf\xe9"[..], br"one\two"] {
        let folder = Folder::new();
        let album = folder.path("").join(std::ffi::OsStr::from_bytes(name));
        let deck = album.with_extension("pdf");
        std::fs::write(&deck, pdf(&grey_pages(2))).unwrap();
        std::fs::create_dir(&album).unwrap();
        std::fs::copy(&deck, album.join("deck.pdf")).unwrap();
        for path in [deck, album] {
            Run::of(folder.mpn_command(&["check", "--strict"]).arg(&path)).ok();
            Run::of(folder.mpn_command(&["pack", "-o", "packed"]).arg(&path)).ok();
            assert_eq!(folder.listed("packed", "steps", "page"), json!([1, 2]));
        }
    }
    let folder = Folder::new();
    std::fs::write(folder.path("").join(std::ffi::OsStr::from_bytes(b"caf\xe9.pdf")), "").unwrap();
    for name in ["café", "caf\u{fffd}"] {
        folder.write("show.yaml", format!("play: [{{pdf: {name}.pdf}}]"));
        folder.mpn(&["check", "show.yaml"]).fails(1, "rename it");
    }
}

const RED: [u8; 3] = [255, 0, 0];
const GREEN: [u8; 3] = [0, 255, 0];
pub const BLUE: [u8; 3] = [0, 0, 255];

/// A catalogue's entry that gives the pages these labels.
pub fn labelled(labels: &[&str]) -> String {
    let ranges =
        Vec::from_iter(labels.iter().enumerate().map(|(index, label)| format!("{index}<</P({label})>>")));
    format!("/PageLabels<</Nums[{}]>>", ranges.concat())
}

pub fn notes_of_check(folder: &Folder, file: &str) -> String {
    let said = folder.mpn(&["check", "--strict", file]).ok().stderr;
    Vec::from_iter(said.lines().filter(|line| line.starts_with("note: "))).join("\n")
}

#[test]
fn the_views_of_ipe_are_overlays_and_the_pages_of_a_chapter_are_not() {
    let deck =
        || pdf_with(&grey_pages(4), "/PageLabels<</Nums[0<</P(1)>>1<</P(2-)/S/D>>3<</P(3-1)>>]>>", &[]);
    for (program, starts) in
        [("Ipe 7.2.24", json!([0.0, 5.0, 15.0])), ("Recipe", json!([0.0, 5.0, 10.0, 15.0]))]
    {
        assert_eq!(with_deck(made_by(program, deck())).listed("deck.pdf", "scenes", "start"), starts);
    }
}

#[test]
fn pages_of_several_shapes_each_fill_a_wide_screen_as_far_as_they_can() {
    let page = |size| Page { size, drawing: "0 0 1 rg 0 0 999 999 re f".to_owned(), ..Page::filled("") };
    let folder = with_deck(pdf(&[[120, 90], [160, 90], [60, 90], [320, 90]].map(page)));
    let blue_pixels =
        |at| folder.picture("deck.pdf", at, [160, 90], &[]).pixels().filter(|pixel| pixel.0 == BLUE).count();
    assert_eq!([1.0, 6.0, 11.0].map(blue_pixels), [120 * 90, 160 * 90, 60 * 90]);
    assert_eq!(folder.picture("deck.pdf", 16.0, [160, 90], &[]).get_pixel(0, 45).0, BLUE);
}

#[test]
fn layers_and_stamps_show_as_in_a_viewer_however_the_file_is_stored() {
    let [off, for_print, expression, look] = [15, 16, 17, 18];
    let on_layer = |layer: u32| Page {
        drawing: "0 1 0 rg 0 0 160 90 re f /OC /L BDC 1 0 0 rg 0 0 160 90 re f EMC".to_owned(),
        resources: format!("/Properties<</L {layer} 0 R>>"),
        ..Page::filled("")
    };
    let stamped = |before: &str, keys: &str| {
        let stamp = format!("<</Subtype/Stamp/Rect[0 0 160 90]/AP<</N {look} 0 R>>{keys}>>");
        Page::filled("0 1 0").with(&format!("/Annots[{before}{stamp}]"))
    };
    let pages = [
        on_layer(for_print),
        on_layer(expression),
        stamped("null 99 0 R", ""),
        stamped("", &format!("/OC {off} 0 R")),
        stamped("", &format!("/OC<</Type/OCMD/OCGs[{off} 0 R]/P/AllOff>>")),
        on_layer(off),
    ];
    let others = [
        "<</Type/OCG/Name(off)>>".to_owned(),
        "<</Type/OCG/Name(print)/Usage<</View<</ViewState/OFF>>>>>>".to_owned(),
        format!("<</Type/OCMD/VE[/Or {for_print} 0 R[/Not[/Not {off} 0 R]]]>>"),
        stream("/Subtype/Form/BBox[0 0 9 9]", "1 0 0 rg 0 0 9 9 re f"),
    ];
    let layers = format!("/OCProperties<</OCGs[{off} 0 R {for_print} 0 R]/D<</OFF[{off} 0 R]>>>>");
    let folder = with_deck(pdf_with(&pages, &layers, &others));
    let stored = ["--object-streams=generate", "--linearize", "--encrypt", "", "owner", "256", "--"];
    Run::of(folder.command("qpdf").args(stored).args(["--warning-exit-0", "deck.pdf", "stored.pdf"])).ok();
    for file in ["deck.pdf", "stored.pdf"] {
        let colours = [1.0, 6.0, 11.0, 16.0, 21.0, 26.0]
            .map(|at| folder.picture(file, at, [16, 9], &[]).get_pixel(8, 4).0);
        assert_eq!(colours, [GREEN, GREEN, RED, GREEN, RED, GREEN], "{file}");
    }
}

#[test]
fn an_animation_and_a_form_with_no_picture_are_partly_drawn() {
    let widget = |keys: &str| {
        Page::filled("1 1 1").with(&format!("/Annots[<</Subtype/Widget/Rect[0 0 99 80]{keys}>>]"))
    };
    let pages = [
        widget("/FT/Btn/T(anm0)/AA<</PO<</S/JavaScript/JS(play)>>>>"),
        widget("/FT/Tx/V(Ada)"),
        widget("/FT/Tx"),
    ];
    let mut found = with_deck(pdf(&pages)).findings("play: [{pdf: deck.pdf}]");
    found.sort();
    let wanted =
        ["1: the animation in it does not play", "2: what was typed into its form has no picture of its own"];
    assert_eq!(
        found,
        wanted.map(|end| format!("partly-drawn 1: `deck.pdf` is only partly drawn, on page {end}"))
    );
}

#[test]
fn check_names_the_pages_of_a_talk_that_no_step_shows() {
    let folder = with_deck(pdf(&grey_pages(6)));
    folder.write("deck.pdfpc", r#"{"pages": [{"idx": 3, "hidden": true}]}"#);
    let notes = |steps: &str| {
        folder.write("show.yaml", format!("play: [{steps}]"));
        notes_of_check(&folder, "show.yaml")
    };
    assert!(
        notes("{pdf: deck.pdf, pages: 1-2}, {pdf: deck.pdf, pages: 3}")
            .contains("shows pages 5-6 of `deck.pdf`")
    );
    assert_eq!(notes("{pdf: deck.pdf, pages: 2-}, {image: deck.pdf, for: 1s}"), "");
    assert_eq!(notes("{image: deck.pdf, page: 2, for: 1s}"), "");
}
