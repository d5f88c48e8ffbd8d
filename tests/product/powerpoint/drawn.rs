//! What the real LibreOffice draws.

use std::io::{ErrorKind, Read};
use std::net::TcpListener;

use serde_json::json;

use super::file::{Slide, block, effect, frame, odp, picture, pptx, slide, timing, words};
use super::{listed, losses, mpn};
use crate::support::{Folder, Run};

const WHITE: [u8; 3] = [255; 3];

fn picture_at(folder: &Folder, file: &str, seconds: u32) -> image::RgbImage {
    mpn(folder, &["render", file, "-o", "out.png", "--at", &seconds.to_string(), "--size", "160x90"]).ok();
    image::open(folder.path("out.png")).unwrap().into_rgb8()
}

/// A blue SVG, covered by the picture at this address.
fn showing(address: &str) -> String {
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="9" height="9"><rect width="9" height="9" fill="blue"/><image width="9" height="9" xlink:href="{address}"/></svg>"#
    )
}

/// The words of each page that `mpn new` has put into `talk-media`.
fn words_on_pages(folder: &Folder) -> Vec<String> {
    let text = Run::of(folder.command("pdftotext").args(["talk-media/slides.pdf", "-"])).ok().stdout;
    text.split_terminator('\u{c}').map(|page| Vec::from_iter(page.split_whitespace()).join(" ")).collect()
}

/// The page to which the one link of those pages leads.
fn linked_page(folder: &Folder) -> usize {
    let pdf = Run::of(folder.command("qpdf").args(["--json", "talk-media/slides.pdf"])).ok().json();
    let link =
        pdf["qpdf"][1].as_object().unwrap().values().find(|object| object["value"]["/Subtype"] == "/Link");
    let target = &link.unwrap()["value"]["/Dest"][0];
    1 + pdf["pages"].as_array().unwrap().iter().position(|page| page["object"] == *target).unwrap()
}

#[test]
fn builds_are_drawn_in_turn_with_their_slides_number_and_links_and_nothing_is_fetched() {
    let (folder, server) = (Folder::new(), TcpListener::bind("127.0.0.1:0").unwrap());
    folder.image("private.png", [4, 4], [255, 0, 255]);
    let shapes = [
        block(2, [0, 0, 40, 40], "FF0000"),
        block(3, [40, 0, 40, 40], "0000FF"),
        words(4, [0, 45, 100, 45], &["MMM", "WWW"]),
    ];
    let clicks = [effect("entr", 2, None) + &effect("exit", 3, None), effect("entr", 4, Some(1))];
    let link = r#"<a:hlinkClick r:id="r0" action="ppaction://hlinksldjump"/></p:cNvPr>"#;
    let linking = [
        block(2, [0, 0, 40, 40], "00FF00").replace("</p:cNvPr>", link),
        picture(3, [40, 0, 40, 40], "", r#"r:link="r1""#),
        picture(4, [80, 0, 40, 40], "", r#"r:link="r2""#),
        picture(5, [120, 0, 40, 40], "", r#"r:embed="r3""#),
        picture(6, [120, 45, 20, 20], "", r#"r:embed="r4""#),
    ];
    let relations = vec![
        ("slide", "slide4.xml".to_owned()),
        ("image", format!("file://{}", folder.path("private.png").display())),
        ("image", format!("http://{}/a.png", server.local_addr().unwrap())),
        ("image", "../media/drawing.svg".to_owned()),
        ("image", "../media/packed.svgz".to_owned()),
    ];
    let drawing = showing(&relations[1].1);
    let slides = [
        Slide { after: timing("", &clicks, ""), ..slide(&shapes) },
        Slide { is_hidden: true, ..slide(&[]) },
        Slide { relations, ..slide(&linking) },
        slide(&[]),
    ];
    let mut packed = Vec::new();
    flate2::read::GzEncoder::new(drawing.as_bytes(), Default::default()).read_to_end(&mut packed).unwrap();
    folder.write("deck.pptx", pptx(&slides, &[("drawing.svg", drawing.into()), ("packed.svgz", packed)]));
    assert_eq!(losses(&folder, "deck.pptx"), ["slide 3: a picture that is only linked is left out"]);
    server.set_nonblocking(true).unwrap();
    assert_eq!(server.accept().unwrap_err().kind(), ErrorKind::WouldBlock);

    let pictures = [1, 6, 11, 16].map(|seconds| picture_at(&folder, "deck.pptx", seconds));
    let seen = pictures.each_ref().map(|picture| {
        let has_words = |rows: std::ops::Range<u32>| {
            rows.into_iter().any(|y| (0..40).any(|x| picture[(x, y)].0 != WHITE))
        };
        (picture[(20, 20)].0, picture[(60, 20)].0, has_words(46..54), has_words(60..68))
    });
    let (red, green, blue) = ([255, 0, 0], [0, 255, 0], [0, 0, 255]);
    assert_eq!(
        seen,
        [
            (WHITE, blue, true, false),
            (red, WHITE, true, false),
            (red, WHITE, true, true),
            (green, WHITE, false, false)
        ]
    );
    assert_eq!([(140, 20), (130, 55)].map(|at| pictures[3][at].0), [blue; 2]);

    mpn(&folder, &["new", "talk.yaml", "--from", "deck.pptx"]).ok();
    assert!(picture_at(&folder, "talk.yaml", 6) == pictures[1]);
    let numbers =
        words_on_pages(&folder).into_iter().map(|page| page.replace(|c: char| !c.is_ascii_digit(), ""));
    assert_eq!(Vec::from_iter(numbers), ["1", "1", "1", "3", "4"]);
    assert_eq!(linked_page(&folder), 5);
}

#[test]
fn an_odp_keeps_its_notes_and_links_without_hidden_slides_or_linked_pictures() {
    let folder = Folder::new();
    folder.image("private.png", [4, 4], [255, 0, 255]);
    let text = |class, words: &str| {
        frame(class, &format!("<draw:text-box><text:p>{words}</text:p></draw:text-box>"))
    };
    let notes = format!("<presentation:notes>{}</presentation:notes>", text("notes", "Say hello"));
    let linked = format!(r#"<draw:image xlink:href="file://{}"/>"#, folder.path("private.png").display());
    folder.write("inline.svg", showing(&format!("file://{}", folder.path("private.png").display())));
    let data = Run::of(folder.command("base64").arg("inline.svg")).ok().stdout;
    let inline = format!("<draw:image><office:binary-data>{data}</office:binary-data></draw:image>");
    let pages = [
        ("plain", text("title", r##"<text:a xlink:href="#Folie 3">Ploughs</text:a>"##) + &notes),
        ("hidden", text("title", "Secret")),
        ("plain", text("title", "Harrows")),
        ("plain", frame("graphic", &linked) + &frame("graphic", &inline)),
    ];
    folder.write("deck.odp", odp(&pages));
    let scenes = listed(&folder, "deck.odp", "scenes", &["title", "notes"]);
    assert_eq!(scenes[..2], [json!(["Ploughs", "Say hello"]), json!(["Harrows", null])]);
    assert!(picture_at(&folder, "deck.odp", 11).pixels().all(|pixel| pixel.0 != [255, 0, 255]));
    let left_out = ["a drawing that is written inline", "a picture that is only linked"];
    assert_eq!(losses(&folder, "deck.odp"), left_out.map(|what| format!("slide 4: {what} is left out")));
    mpn(&folder, &["new", "talk.yaml", "--from", "deck.odp"]).ok();
    assert_eq!(words_on_pages(&folder)[..3], ["Ploughs", "", "Harrows"]);
    assert_eq!(linked_page(&folder), 3);
}

#[test]
fn a_ppt_is_drawn_without_its_hidden_slides() {
    let folder = Folder::new();
    let filled = |color| slide(&[block(2, [0, 0, 160, 60], color)]);
    folder.write("old.pptx", pptx(&[Slide { is_hidden: true, ..filled("FF0000") }, filled("0000FF")], &[]));
    let profile = format!("-env:UserInstallation=file://{}", folder.path("profile").display());
    Run::of(folder.command("soffice").args([&profile, "--headless", "--convert-to", "ppt", "old.pptx"])).ok();
    assert_eq!(listed(&folder, "old.ppt", "scenes", &["title"]), [json!(["Slide 2"])]);
    assert_eq!(picture_at(&folder, "old.ppt", 1)[(80, 30)].0, [0, 0, 255]);
}
