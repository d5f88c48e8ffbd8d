//! `mpn render -o x.pdf`, as Poppler and qpdf read it.

use image::RgbImage;
use serde_json::Value;

use crate::pdf_file::{self, pdf};
use crate::support::{Folder, Run};

const LESSON: &str = r##"
title: Tillage
play:
  - slide: "# The plough\n- Turns the soil\n- Buries the weeds"
    reveal: next
    notes: Ask who has **seen** one.
  - slide: "# Least squares\n$$\\frac{a}{\\sqrt{b}}$$\n```python\ndef fit(x): return 1\n```\n- Last of all"
    reveal: 9s
    for: 10s
  - show: [{slide: "# Which?"}]
    choose: [{label: Harrow, key: a, score: 1, play: [{text: Right, for: 60s}]}, {label: Hoe, key: b}]
  - together: [{color: navy, for: 10s}, {text: Late, delay: 9s}]
"##;

/// A folder in which `out.pdf` is a sound handout of the scenario.
fn handout(folder: Folder, scenario: &str, flags: &[&str]) -> Folder {
    folder.write("show.yaml", scenario);
    folder.mpn(&[&["render", "show.yaml", "-o", "out.pdf"], flags].concat()).ok();
    tool(&folder, "qpdf --check out.pdf");
    folder
}

/// What a program prints. Poppler tells of a fault only on standard error.
fn tool(folder: &Folder, line: &str) -> String {
    let (program, arguments) = line.split_once(' ').unwrap();
    let run = Run::of(folder.command(program).args(arguments.split(' '))).ok();
    assert_eq!(run.stderr, "", "{line}");
    run.stdout
}

/// The words of each page, without the marks that Poppler puts round those that run leftward.
fn pages(folder: &Folder) -> Vec<String> {
    let text =
        tool(folder, "pdftotext out.pdf -").replace(|mark| ('\u{202a}'..='\u{202e}').contains(&mark), "");
    text.split_terminator('\u{c}').map(|page| Vec::from_iter(page.split_whitespace()).join(" ")).collect()
}

/// The columns of each row that one of Poppler's lists has under its heading.
fn listed(folder: &Folder, line: &str) -> Vec<Vec<String>> {
    tool(folder, line)
        .lines()
        .skip(2)
        .map(|row| row.split_whitespace().map(str::to_owned).collect())
        .collect()
}

/// Holds a page to the picture that the player shows at a time. Both are made small, to leave hinting aside.
#[track_caller]
fn assert_looks_like(folder: &Folder, page: usize, at: f64) {
    tool(
        folder,
        &format!("pdftoppm -png -singlefile -f {page} -scale-to-x 1280 -scale-to-y 720 out.pdf page"),
    );
    let small = |picture: RgbImage| image::imageops::thumbnail(&picture, 80, 45);
    let printed = small(image::open(folder.path("page.png")).unwrap().into_rgb8());
    let shown = small(folder.picture("show.yaml", at, [1280, 720], &[]));
    let worst = printed.iter().zip(shown.iter()).map(|(one, other)| one.abs_diff(*other)).max();
    assert!(worst < Some(32), "page {page} differs by {worst:?}");
}

#[test]
fn each_scene_is_a_page_with_all_revealed_and_nothing_answered() {
    let folder = handout(Folder::new(), LESSON, &[]);
    let pages = pages(&folder);
    assert_eq!(pages.len(), 4);
    assert!(pages[0].contains("Buries the weeds") && !pages[0].contains("Ask"), "{pages:?}");
    assert!(pages[1].contains("def fit(x): return 1") && pages[1].contains("Last of all"), "{pages:?}");
    assert!(["Which?", "Harrow", "Hoe"].iter().all(|words| pages[2].contains(words)), "{pages:?}");
    assert!(!pages[2].contains("Right") && pages[3] == "Late", "{pages:?}");

    let outline: Value =
        serde_json::from_str(&tool(&folder, "qpdf --json --json-key=outlines out.pdf")).unwrap();
    let described =
        |entry: &Value| format!("{} {}", entry["destpageposfrom1"], entry["title"].as_str().unwrap());
    let outline = Vec::from_iter(outline["outlines"].as_array().unwrap().iter().map(described));
    assert_eq!(outline, ["1 The plough", "2 Least squares", "3 Which?", "4 Late"]);
    assert!(tool(&folder, "pdfinfo out.pdf").contains("Tillage"));

    let starts = folder.listed("show.yaml", "scenes", "start");
    assert_looks_like(&folder, 2, starts[1].as_f64().unwrap() + 9.5);
    assert_looks_like(&folder, 3, starts[2].as_f64().unwrap());
    assert_eq!(listed(&folder, "pdfimages -list out.pdf").len(), 0);
    let fonts = listed(&folder, "pdffonts out.pdf");
    assert!(fonts.iter().any(|font| font[0].contains("+KaTeX")), "{fonts:?}");
    assert!(fonts.iter().all(|font| font[font.len() - 5..][..3] == ["yes"; 3]), "{fonts:?}");
    assert!(folder.path("out.pdf").metadata().unwrap().len() < 60_000);
}

#[test]
fn words_in_any_script_are_drawn_and_can_be_found() {
    let words = ["office naïve Ωμέγα", "日本語の文章", "שלום עולם", "السلام عليكم يا بنات", "ripe 🍅 fruit"];
    let steps = words.map(|words| format!("{{slide: '# {words}', for: 1}}"));
    let folder = handout(Folder::new(), &format!("play: [{}]", steps.join(", ")), &[]);
    assert_eq!(pages(&folder), words);
    (1..=words.len()).for_each(|page| assert_looks_like(&folder, page, page as f64 - 0.5));
}

#[test]
fn fades_are_over_and_covered_words_are_not_found() {
    let scenario = "transition: {kind: fade, for: 3s}\nplay:
      - {text: First, for: 4s}
      - together: [{text: Secret}, {color: white, for: 4s}, {color: red, opacity: 0.5, size: [50%, 50%], fade_in: 3s}]";
    let folder = handout(Folder::new(), scenario, &[]);
    assert_eq!(pages(&folder), ["First", ""]);
    assert_looks_like(&folder, 2, 7.9);
}

#[test]
fn a_picture_is_stored_once_and_no_larger_than_it_needs() {
    let folder = Folder::new();
    folder.ffmpeg("-f lavfi -i testsrc2=s=3200x1800 -vf noise=alls=30 -frames:v 1 photo.jpg");
    let half_clear = |x, _| image::Rgba([0, 200, 0, if x < 32 { 255 } else { 0 }]);
    image::RgbaImage::from_fn(64, 36, half_clear).save(folder.path("logo.png")).unwrap();
    let scenario =
        "play: [{image: photo.jpg, for: 1}, {together: [{image: photo.jpg, for: 1}, {image: logo.png}]}]";
    let folder = handout(folder, scenario, &[]);
    let images = listed(&folder, "pdfimages -list out.pdf");
    let described = Vec::from_iter(images.iter().map(|row| [2, 3, 8].map(|column| &*row[column]).join(" ")));
    assert_eq!(described, ["image 1920 jpeg", "image 1920 jpeg", "image 64 image", "smask 64 image"]);
    assert_eq!(images[0][10], images[1][10]);
    assert_looks_like(&folder, 1, 0.5);
    let folder = handout(folder, scenario, &["--size", "640x360", "--to", "1"]);
    assert_eq!(
        Vec::from_iter(listed(&folder, "pdfimages -list out.pdf").iter().map(|row| &*row[3])),
        ["640"]
    );
}

#[test]
fn the_words_of_a_pdf_can_still_be_found() {
    let folder = Folder::new();
    folder.write(
        "talk.pdf",
        pdf(&[pdf_file::Page::filled("1 1 0").saying("Crop rotation", "Helvetica", [20, 40])]),
    );
    let folder = handout(folder, "play: [{pdf: talk.pdf}]", &[]);
    assert_eq!(pages(&folder), ["Crop rotation"]);
    assert_looks_like(&folder, 1, 0.0);
    folder.mpn(&["render", "show.yaml", "-o", "talk.pdf"]).fails(2, "own inputs");
}

#[cfg(feature = "video")]
#[test]
fn a_video_is_its_middle_frame_without_subtitles() {
    let folder = Folder::new();
    folder.ffmpeg("-f lavfi -i color=red:s=90x90:d=3,fade=in:d=3 -pix_fmt yuv420p film.mp4");
    folder.write("film.srt", "1\n00:00:00,000 --> 00:00:03,000\nSpoken\n");
    let folder = handout(folder, "play: [{video: film.mp4, fit: blur, subtitles: film.srt}]", &[]);
    assert_eq!(pages(&folder), [""]);
    folder.write("show.yaml", "play: [{video: film.mp4, fit: blur, subtitles: none}]");
    assert_looks_like(&folder, 1, 1.5);
}

#[test]
fn notes_stand_under_their_slide_however_long_they_are() {
    let long = String::from_iter((1..=150).map(|number| format!("Remark {number}.\\n\\n")));
    let folder = handout(
        Folder::new(),
        &format!("{LESSON}  - {{text: End, for: 1, notes: \"{long}\"}}"),
        &["--notes"],
    );
    let pages = pages(&folder);
    assert!(pages[0].ends_with("Buries the weeds Ask who has seen one."), "{pages:?}");
    assert!(pages.len() == 5 && pages[4].ends_with("Remark 149. Remark 150."), "{pages:?}");
    assert!(tool(&folder, "pdfinfo out.pdf").contains("(A4)"));
    folder.mpn(&["render", "show.yaml", "-o", "out.png", "--notes"]).fails(2, "--notes is for .pdf");
}

#[test]
fn notes_begin_with_what_is_spoken_but_give_no_answer_away() {
    let question =
        "{show: [{text: Which, say: Pick one.}], choose: [{label: A, play: [{text: B, say: Right.}]}]}";
    let scenario = format!("play: [{{text: Hoe, say: It weeds *all* day., notes: Smile}}, {question}]");
    let pages = pages(&handout(Folder::new(), &scenario, &["--notes"]));
    assert_eq!(pages[0], "Hoe It weeds *all* day. Smile");
    assert!(pages[1].ends_with("Pick one."), "{pages:?}");
}

#[test]
fn a_struck_relation_is_not_copied_as_its_opposite() {
    let pages = pages(&handout(Folder::new(), r"play: [{slide: '$v \neq 0$', for: 1}]", &[]));
    assert!(pages[0].contains('!') && !pages[0].contains('\u{e020}'), "{pages:?}");
}

#[test]
fn a_failure_leaves_the_earlier_handout() {
    let folder = handout(Folder::new(), LESSON, &[]);
    let earlier = std::fs::read(folder.path("out.pdf")).unwrap();
    folder.ffmpeg("-f lavfi -i testsrc2 -frames:v 1 whole.png");
    let whole = std::fs::read(folder.path("whole.png")).unwrap();
    folder.write("cut.png", &whole[..whole.len() / 2]);
    folder.write("show.yaml", "play: [{text: One, for: 1}, {image: cut.png, for: 1}]");
    folder.mpn(&["render", "show.yaml", "-o", "out.pdf"]).fails(1, "cut.png");
    assert!(std::fs::read(folder.path("out.pdf")).unwrap() == earlier);
}
