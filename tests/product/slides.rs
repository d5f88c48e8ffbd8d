//! Slides: their layout, their reveals, their themes, and what `check` and `pack` make of them.

use image::RgbImage;
use serde_json::json;

use crate::support::Folder;

pub const SIZE: [u32; 2] = [640, 360];
pub const RED: [u8; 3] = [255, 0, 0];
/// Bullets and strokes have this colour, and nothing else does.
const THEME: &str = "theme: {background: black, color: white, accent: lime}";
const LIST: &str = r##""# Title\n- one\n  - inner\n- two\n- three""##;

pub fn shown(folder: &Folder, steps: &str, at: f64, options: &[&str]) -> RgbImage {
    folder.write("show.yaml", format!("{THEME}\nplay: [{steps}]"));
    folder.picture("show.yaml", at, SIZE, options)
}

pub fn slide(folder: &Folder, markdown: &str) -> RgbImage {
    shown(folder, &format!("{{slide: {}, for: 1s}}", json!(markdown)), 0.0, &[])
}

/// Left, top, right and bottom of the pixels that pass the test.
pub fn bounds(picture: &RgbImage, test: impl Fn([u8; 3]) -> bool) -> [u32; 4] {
    let points = picture.enumerate_pixels().filter(|(.., pixel)| test(pixel.0));
    points.fold([u32::MAX, u32::MAX, 0, 0], |[left, top, right, bottom], (x, y, _)| {
        [left.min(x), top.min(y), right.max(x), bottom.max(y)]
    })
}

pub fn is_white(pixel: [u8; 3]) -> bool {
    pixel.iter().all(|&level| level > 150)
}

pub fn is_accent([red, green, _]: [u8; 3]) -> bool {
    green > 150 && red < 60
}

/// The first and the last white column of each line of text.
pub fn lines(picture: &RgbImage) -> Vec<[u32; 2]> {
    let row = |y| bounds(&image::imageops::crop_imm(picture, 0, y, SIZE[0], 1).to_image(), is_white);
    let rows = Vec::from_iter((0..SIZE[1]).map(row));
    let lines = rows.split(|row| row[0] == u32::MAX).filter(|line| line.len() > 4);
    lines
        .map(|line| {
            [line.iter().map(|row| row[0]).min().unwrap(), line.iter().map(|row| row[2]).max().unwrap()]
        })
        .collect()
}

#[test]
fn the_layout_follows_from_the_content() {
    let folder = Folder::new();
    folder.image("red.png", [400, 300], RED);
    let [left, top, right, bottom] = bounds(&slide(&folder, "# Title"), is_white);
    assert!((left + right).abs_diff(640) < 6 && top > 130 && bottom < 200, "a title alone is in the middle");
    let [left, top, ..] = bounds(&slide(&folder, "# Title\n- one"), is_white);
    assert!((40..50).contains(&left) && (25..45).contains(&top), "a title over a body keeps its margins");

    for (markdown, is_on_the_left) in
        [("# T\n- some words\n\n![](red.png)", false), ("# T\n![](red.png)\n\n- some words", true)]
    {
        let picture = slide(&folder, markdown);
        let ([left, top, right, bottom], text) = (bounds(&picture, |pixel| pixel == RED), lines(&picture)[1]);
        assert!(if is_on_the_left { right < text[0] } else { text[1] < left }, "{markdown}");
        assert!((3 * (right - left)).abs_diff(4 * (bottom - top)) < 8, "the picture keeps its shape");
    }
    let picture = slide(&folder, "![A caption](red.png)");
    let ([left, top, right, bottom], caption) =
        (bounds(&picture, |pixel| pixel == RED), bounds(&picture, is_white));
    assert!((left + right).abs_diff(640) < 3 && bottom - top > 260 && caption[1] > bottom);
}

#[test]
fn a_list_hangs_and_runs_the_way_of_its_script() {
    let folder = Folder::new();
    let picture = slide(&folder, &format!("- {}", "hhhh ".repeat(20)));
    let (bullet, text) = (bounds(&picture, is_accent), lines(&picture));
    assert!(
        text.len() > 1 && text.iter().all(|line| line[0].abs_diff(text[0][0]) <= 1 && line[0] > bullet[2]),
        "{text:?}"
    );

    let picture = slide(&folder, "- مرحبا بالعالم\n- PDF ملف\n- شكرا");
    let (bullets, text) = (bounds(&picture, is_accent), bounds(&picture, is_white));
    assert!(bullets[0] > text[2] && text[0] > 320 && bullets[2] > 580, "{bullets:?} {text:?}");
}

#[test]
fn each_item_appears_at_its_time_and_where_it_will_stay() {
    let folder = Folder::new();
    folder.sound("voice.wav", 8000, &[0; 64_000]);
    let whole = shown(&folder, &format!("{{slide: {LIST}, for: 1s}}"), 0.0, &[]);
    let presses = ["--input", "2=next", "--input", "4=next", "--input", "6=next", "--input", "8=next"];
    for (keys, options) in [
        ("reveal: 2s, for: 8s", &[][..]),
        ("reveal: auto, for: 8s", &[]),
        ("reveal: auto, narration: voice.wav", &[]),
        ("reveal: auto, until: next, expect: 8s", &[]),
        ("reveal: next, timeout: 2s", &[]),
        ("reveal: next, until: next, narration: voice.wav", &presses),
    ] {
        for (at, count) in [(1.99, 1), (2.0, 3), (5.9, 4), (6.0, 5)] {
            let picture = shown(&folder, &format!("{{slide: {LIST}, {keys}}}"), at, options);
            let is_in_place =
                picture.pixels().zip(whole.pixels()).all(|(now, later)| now == later || now.0 == [0; 3]);
            assert_eq!((lines(&picture).len(), is_in_place), (count, true), "{keys} at {at}");
        }
    }
}

#[test]
fn a_slide_that_reveals_is_one_scene_and_its_last_press_cuts_its_narration() {
    let folder = Folder::new();
    folder.sound("voice.wav", 8000, &[0; 80_000]);
    let steps = format!(
        "{{id: a, slide: {LIST}, reveal: next, expect: 1s}}, {{id: b, slide: {LIST}, reveal: next, timeout: 2s, narration: voice.wav}}"
    );
    folder.write("show.yaml", format!("play: [{steps}]"));
    assert_eq!(folder.listed("show.yaml", "scenes", "id"), json!(["a", "b"]));
    assert_eq!(folder.listed("show.yaml", "scenes", "title"), json!(["Title", "Title"]));
    let timeline = folder.mpn(&["timeline", "--json", "show.yaml"]).ok().json();
    let seen = timeline["steps"].as_array().unwrap().iter().filter(|step| step["kind"] != "wait");
    let seen = Vec::from_iter(seen.map(|step| json!([step["kind"], step["id"], step["start"], step["end"]])));
    assert_eq!(
        json!(seen),
        json!([["slide", "a", 0.0, 4.0], ["slide", null, 4.0, 12.0], ["audio", null, 4.0, 12.0]])
    );
    let chart = folder.mpn(&["timeline", "show.yaml"]).ok().stdout;
    assert!(
        chart.contains("\n2. Title\n") && chart.matches("   until next").count() == 8 && chart.contains('░'),
        "{chart}"
    );
}

#[test]
fn a_theme_reaches_the_stage_and_plain_text_only_where_it_is_written() {
    let folder = Folder::new();
    let corner_and_ink = |top: &str, step: &str| {
        folder.write("show.yaml", format!("{top}\nplay: [{{{step}, for: 1s}}, {{slide: a, for: 1s}}]"));
        let picture = folder.picture("show.yaml", 0.0, SIZE, &[]);
        [picture.get_pixel(0, 0).0, picture.get_pixel(320, 180).0]
    };
    let text = "text: █, style: {size: 200}";
    assert_eq!(corner_and_ink("", text), [[0; 3], [255; 3]]);
    assert_eq!(corner_and_ink("theme: light", text), [[251, 250, 246], [28, 35, 48]]);
    assert_eq!(corner_and_ink("theme: {background: yellow}", text), [[255, 255, 0], [28, 35, 48]]);
    assert_eq!(corner_and_ink("theme: light\nstage: {background: red}", text)[0], RED);
    assert_eq!(corner_and_ink("", "slide: a")[0], [20, 24, 33]);
}

#[test]
fn long_answers_go_in_a_column_and_a_slide_leaves_room_for_them() {
    let folder = Folder::new();
    folder.image("red.png", [300, 400], RED);
    let question = |label: &str| {
        let options = ["a", "b", "c"].map(|key| format!("{{key: {key}, label: {label}}}")).join(", ");
        let picture =
            shown(&folder, &format!("{{show: [{{slide: '![](red.png)'}}], choose: [{options}]}}"), 0.0, &[]);
        let badges = bounds(&picture, is_accent);
        assert!(bounds(&picture, |pixel| pixel == RED)[3] < badges[1] - 8, "{label}");
        [badges[2] - badges[0], badges[3] - badges[1]]
    };
    let [width, height] = question("Yes");
    assert!(width >= 300 && height < 40, "a row of badges is {width} by {height}");
    let [width, height] = question("It breaks up the clods that the plough leaves");
    assert!(width < 40 && height >= 100, "a column of badges is {width} by {height}");
}

#[test]
fn subtitles_stand_above_a_caption_and_both_above_the_buttons() {
    let folder = Folder::new();
    folder.image("blue.png", [160, 90], [0, 0, 255]);
    folder.sound("voice.wav", 8000, &[0; 16_000]);
    folder.write("voice.srt", "1\n00:00:00,000 --> 00:00:02,000\nH\n");
    let picture = "{image: blue.png, caption: HHHHHHHH, narration: voice.wav, subtitles: voice.srt}";
    let widths = |steps: &str| {
        Vec::from_iter(
            lines(&shown(&folder, steps, 1.0, &[])).iter().map(|[left, right]| (right - left) / 30),
        )
    };
    assert_eq!(widths(picture), [0, 2]);
    assert_eq!(widths(&format!("{{show: [{picture}], choose: [{{label: HHHHH}}]}}")), [0, 2, 1]);
}

#[test]
fn check_says_what_a_slide_would_lose() {
    let folder = Folder::new();
    folder.image("red.png", [4, 3], RED);
    let of = |markdown: &str, keys: &str| {
        folder.findings(&format!(
            "play:\n  - slide: |\n      {}\n    for: 5s\n    {keys}",
            markdown.replace('\n', "\n      ")
        ))
    };
    assert_eq!(of(&format!("# T\n{}<!-- aside -->", "- a point\n".repeat(10)), ""), [""; 0]);
    for (markdown, keys, wanted) in [
        (format!("# T\n{}", "- a point\n".repeat(18)), "", "text-overflow 2: the slide `T` does not fit"),
        (
            "# T\n<center>Hi</center>".to_owned(),
            "",
            "partly-drawn 2: the slide `T` is only partly drawn: HTML such as `<center>",
        ),
        ("# T\n![](my photo.png)".to_owned(), "", "partly-drawn 2"),
        ("# T\n\n![](rde.png)".to_owned(), "", "missing-file 5: there is no file `rde.png`"),
        ("# T\n![](https://example.com/a.png)".to_owned(), "", "bad-value 4"),
        ("# T \u{10fffd}".to_owned(), "", "missing-glyph 2"),
        (
            "# T\n- a\n- b\n- c".to_owned(),
            "reveal: 2s",
            "never-plays 2: the slide `T` ends before it has revealed 1 item",
        ),
    ] {
        let found = of(&markdown, keys);
        assert!(found.len() == 1 && found[0].starts_with(wanted), "{markdown}: {found:?}");
    }
    let found = folder.findings("play:\n  - slide: # Title\n    for: 1s");
    assert!(found.len() == 1 && found[0].starts_with("bad-value 2"), "{found:?}");
}

#[test]
fn a_slides_pictures_are_packed_under_any_name() {
    let folder = Folder::new();
    for (name, color) in [("a/old barn (1).png", RED), ("b/x.png", [0, 0, 255]), ("c/x.png", [0, 255, 0])] {
        folder.image(name, [4, 3], color);
    }
    let scenario = "
play:
  - slide: |
      ![b/x.png](<a/old barn (1).png>) ![](b/x.png \"A title\") ![][third]

      [third]: c/x.png
    for: 1s
  - {slide: '![é](a/old%20barn%20(1).png)', for: 1s}";
    folder.write("show.yaml", scenario);
    let before = [0.0, 1.0].map(|at| folder.picture("show.yaml", at, SIZE, &[]));
    folder.mpn(&["pack", "show.yaml", "-o", "packed"]).ok();
    ["a", "b", "c"].into_iter().for_each(|name| std::fs::remove_dir_all(folder.path(name)).unwrap());
    assert!([0.0, 1.0].map(|at| folder.picture("packed", at, SIZE, &[])) == before);
}

#[test]
fn punctuation_follows_a_bold_word_that_runs_leftward() {
    let folder = Folder::new();
    let [with, without] =
        ["- **التبخر**:", "- **التبخر**"].map(|text| slide(&folder, &format!("# .\n{text}")));
    let [left, top, right, bottom] =
        bounds(&image::imageops::crop_imm(&without, 0, 80, 640, 280).to_image(), is_white);
    let word = |picture: &RgbImage| {
        image::imageops::crop_imm(picture, left, 80 + top, right - left, bottom - top).to_image()
    };
    assert!(word(&with) == word(&without) && with != without, "the colon has moved the word");
}

#[test]
fn code_that_wraps_at_any_size_leaves_the_rest_as_large_as_it_was() {
    let folder = Folder::new();
    let first_line = |code: &str| lines(&slide(&folder, &format!("# T\n- Some words\n```\n{code}\n```")))[1];
    assert_eq!(first_line(&"word ".repeat(30)), first_line("word"));
}

#[test]
fn a_tables_rules_show_in_a_small_picture() {
    let folder = Folder::new();
    folder
        .write("show.yaml", format!("{THEME}\nplay: [{{slide: \"|a|\\n|-|\\n|b|\\n|c|\\n|d|\", for: 1s}}]"));
    let picture = folder.picture("show.yaml", 0.0, [160, 90], &[]);
    assert_eq!((0..90).filter(|&y| picture.get_pixel(120, y).0 != [0; 3]).count(), 4);
}

#[test]
fn a_no_break_space_is_the_authors_own_even_on_a_last_line_with_no_break() {
    assert_eq!(Folder::new().findings("play:\n- for: 9\n  slide: |\n    # A\n    -\u{a0}b"), [""; 0]);
}

#[test]
fn any_of_the_locales_variables_picks_the_forms_of_han_letters() {
    let folder = Folder::new();
    folder.write("show.yaml", "play: [{slide: '# 直骨今', for: 1s}]");
    let drawn = |variables: &[(&str, &str)]| {
        let mut command = folder.mpn_command(&["render", "show.yaml", "--at", "0.5", "-o", "out.png"]);
        for name in ["LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"] {
            command.env_remove(name);
        }
        crate::support::Run::of(command.envs(variables.iter().copied())).ok();
        image::open(folder.path("out.png")).unwrap().into_rgb8()
    };
    let [japanese, taiwanese, english] =
        ["ja_JP.UTF-8", "zh_TW.UTF-8", "en_US.UTF-8"].map(|name| drawn(&[("LANG", name)]));
    assert!(japanese != english && taiwanese != english);
    assert!(drawn(&[("LANG", "en_US.UTF-8"), ("LC_ALL", "ja_JP.UTF-8")]) == japanese);
    assert!(drawn(&[("LANG", "ja_JP.UTF-8"), ("LC_ALL", "C.UTF-8")]) == japanese);
    assert!(drawn(&[("LANGUAGE", "en:zh-Hant")]) == taiwanese);
    assert!(drawn(&[("LANGUAGE", "zh_CN:ja")]) == english);
}

#[test]
fn in_a_list_of_lines_a_picture_stands_on_the_side_where_it_is_written() {
    let folder = Folder::new();
    folder.image("red.png", [160, 90], RED);
    for (lines, is_on_the_right) in [("Words, '![](red.png)'", true), ("'![](red.png)', Words", false)] {
        let picture = shown(&folder, &format!("{{slide: ['# Title', {lines}], for: 1s}}"), 0.0, &[]);
        assert_eq!(bounds(&picture, |pixel| pixel == RED)[0] > SIZE[0] / 2, is_on_the_right, "{lines}");
    }
}
