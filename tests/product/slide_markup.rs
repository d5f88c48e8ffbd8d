//! What a slide can hold besides words: formulas, code, columns, pauses, placed pictures and footnotes.

use std::collections::HashSet;

use image::RgbImage;
use serde_json::json;

use crate::slides::{RED, SIZE, bounds, is_accent, is_white, lines, shown, slide};
use crate::support::Folder;

const BLUE: [u8; 3] = [0, 0, 255];

fn with_top(folder: &Folder, top: &str, steps: &str, at: f64) -> RgbImage {
    folder.write("show.yaml", format!("{top}\nplay: [{steps}]"));
    folder.picture("show.yaml", at, SIZE, &[])
}

fn step(markdown: &str) -> String {
    format!("{{slide: {}, for: 1min}}", json!(markdown))
}

fn findings(folder: &Folder, markdown: &str) -> Vec<String> {
    folder
        .findings(&format!("play:\n  - for: 5s\n    slide: |\n      {}", markdown.replace('\n', "\n      ")))
}

fn notes(folder: &Folder, scenario: &str) -> String {
    folder.write("show.yaml", scenario);
    folder.mpn(&["check", "--strict", "show.yaml"]).ok().stderr
}

fn is_red([red, green, blue]: [u8; 3]) -> bool {
    red > 150 && green < 100 && blue < 100
}

#[test]
fn a_formula_stands_on_the_baseline_in_the_colour_of_its_text() {
    let folder = Folder::new();
    for markdown in [
        "# H $\\red{H}$",
        "# T\n- H $\\red{H}$",
        "| H $\\red{H}$ |\n|-|",
        "- H $\\red{H} \\vphantom{\\dfrac11}$",
    ] {
        let picture = slide(&folder, &markdown.replace("\\red", "\\textcolor{red}"));
        let (words, formula) = (bounds(&picture, is_white), bounds(&picture, is_red));
        assert!(
            words[3].abs_diff(formula[3]) <= 1 && formula[2] - formula[0] < 50,
            "{markdown}: {words:?} {formula:?}"
        );
    }
    let picture =
        with_top(&folder, "theme: {background: black, color: red}", &step("$$\\frac{a}{\\sqrt{b}}$$"), 0.0);
    let [left, top, right, bottom] = bounds(&picture, is_red);
    assert!(
        (left + right).abs_diff(640) < 8 && bottom - top > right - left,
        "a fraction is upright and centred"
    );
    assert!(picture.pixels().all(|pixel| pixel.0[1..] == [0, 0]));
}

#[test]
fn a_formula_is_drawn_afresh_at_any_size() {
    let folder = Folder::new();
    folder.write(
        "show.yaml",
        format!("theme: {{background: black, color: white}}\nplay: [{}]", step("$$\\sum \\sqrt{x}$$")),
    );
    let picture = folder.picture("show.yaml", 0.0, [3840, 2160], &[]);
    let count = |levels: std::ops::RangeInclusive<u8>| {
        picture.pixels().filter(|pixel| levels.contains(&pixel.0[0])).count()
    };
    assert!(count(240..=255) > 4 * count(16..=239), "its edges are one pixel wide");
}

#[test]
fn prices_and_variables_are_shown_as_they_are_typed() {
    let folder = Folder::new();
    for words in ["3$/cup, 4$.", "$HOME/$USER", "$5 or $6", "from $$ to $$"] {
        assert!(slide(&folder, words) == slide(&folder, &words.replace('$', "\\$")), "{words}");
    }
    assert!(slide(&folder, "$x$") != slide(&folder, "\\$x\\$"));
}

#[test]
fn a_formula_that_cannot_be_read_shows_as_typed_and_is_reported_at_its_line() {
    let folder = Folder::new();
    assert!(slide(&folder, "a $\\nosuch x$") == slide(&folder, "a \\$\\nosuch x\\$"));
    let found = findings(&folder, "# T\n- $x$\n- $\\nosuch$\n\n$$\n\\frac{1\n$$");
    assert!(
        found.len() == 2 && found[0].starts_with("partly-drawn 6") && found[0].contains("\\nosuch"),
        "{found:?}"
    );
    assert!(found[1].starts_with("partly-drawn 8"), "{found:?}");
    let found = folder.findings("play:\n  - choose:\n      - key: a\n        label: $\\nosuch$");
    assert!(found.len() == 1 && found[0].starts_with("partly-drawn 4"), "{found:?}");
}

#[test]
fn a_huge_or_deep_formula_or_fence_is_refused_and_the_slide_still_draws() {
    let folder = Folder::new();
    let doubling = String::from_iter(('a'..='y').map(|name| {
        let next = char::from(name as u8 + 1);
        format!("\\def\\q{name}{{\\q{next}\\q{next}}}")
    }));
    for markdown in [
        format!("${}x{}$", "{".repeat(4000), "}".repeat(4000)),
        format!("${}x$", "\\sqrt".repeat(1500)),
        format!("${}x$", "x+".repeat(20_000)),
        format!("${doubling}\\def\\qz{{x}}\\qa$"),
        "$\\def\\a{\\a}\\a$".to_owned(),
        "$$\\begin{alignat}{9999999999}a\\end{alignat}$$".to_owned(),
        "$$\\def\\n{999}\\def\\a{at}\\begin{align\\a}{\\n\\n\\n}a\\end{alignat}$$".to_owned(),
        "$\\rule{99999em}{99999em}$".to_owned(),
        format!("```js\n{}\n```", "(".repeat(20_000)),
        format!("```js\n{}```", "HH\n".repeat(5000)),
    ] {
        let found = findings(&folder, &markdown);
        assert!(found.iter().any(|found| found.starts_with("partly-drawn")), "{:.40}: {found:?}", markdown);
        assert!(slide(&folder, &markdown).pixels().any(|pixel| is_white(pixel.0)), "{:.40}", markdown);
    }
}

#[test]
fn the_usual_environments_are_read() {
    let environments =
        [("alignat*", "{2}"), ("aligned", ""), ("cases", ""), ("pmatrix", ""), ("array", "{c|c}")];
    for (name, argument) in environments {
        let markdown = format!("$$\n\\begin {{{name}}}{argument}\na & b \\\\\nc & d\n\\end{{{name}}}\n$$");
        assert_eq!(findings(&Folder::new(), &markdown), [""; 0]);
    }
}

#[test]
fn a_slide_looks_the_same_in_a_deck_but_may_be_fuller_there() {
    let folder = Folder::new();
    let markdown = "# T\n- one $x$\n\n```rust\nlet a = 1;\n```";
    folder.write("deck.md", markdown);
    assert!(shown(&folder, "{deck: deck.md}", 0.0, &[]) == slide(&folder, markdown));
    let full = format!("# T\n```rust\n{}```", "let a = 1;\n".repeat(24));
    folder.write("deck.md", &full);
    folder.mpn(&["check", "--strict", "--audience", "deck.md"]).ok();
    assert!(findings(&folder, &full)[0].starts_with("text-overflow"));
}

#[test]
fn a_wide_formula_shrinks_and_is_reported_once_it_is_too_small() {
    let folder = Folder::new();
    let sum = |terms: usize| format!("$${}x$$", "x+".repeat(terms));
    let [left, _, right, _] = bounds(&slide(&folder, &sum(20)), |pixel| pixel[0] > 60);
    assert!(left >= 40 && (580..=600).contains(&right), "{left} {right}");
    assert_eq!(findings(&folder, &sum(20)), [""; 0]);
    assert!(findings(&folder, &sum(100))[0].starts_with("text-overflow"));
}

#[test]
fn a_label_takes_formulas_and_code_and_is_named_as_it_is_written() {
    let folder = Folder::new();
    let steps = "{choose: [{label: '`a`', play: [{color: red, for: 9s}]}, {label: '$\\color{red}x^2$', play: [{color: blue, for: 9s}]}]}";
    let [left, _, right, _] = bounds(&shown(&folder, steps, 0.0, &[]), is_red);
    assert!(left > 320 && right - left < 30, "{left} {right}");
    assert_eq!(shown(&folder, steps, 2.0, &["--input", "1=label:$\\color{red}x^2$"]).get_pixel(9, 9).0, BLUE);
    let width =
        |label: &str| lines(&shown(&folder, &format!("{{choose: [{{label: '{label}'}}]}}"), 0.0, &[]))[0];
    assert!(width("`iiiiii`")[0] + 10 < width("iiiiii")[0]);
    assert!(width("`iiiiii`")[0].abs_diff(width("`mmmmmm`")[0]) <= 2);
}

#[test]
fn code_is_coloured_in_both_themes_and_passes_the_audiences_check() {
    let folder = Folder::new();
    let code = "# note\ndef f(x):\n    return len('abc') + 12\n```";
    for theme in ["theme: dark", "theme: light"] {
        let hues = |language: &str| {
            folder
                .write("show.yaml", format!("{theme}\nplay: [{}]", step(&format!("```{language}\n{code}"))));
            let picture = folder.picture("show.yaml", 0.0, [1280, 720], &[]);
            let strong = picture
                .pixels()
                .filter(|pixel| pixel.0.iter().max().unwrap() - pixel.0.iter().min().unwrap() > 60);
            HashSet::<_>::from_iter(strong.map(|pixel| [0, 1, 2].map(|at| pixel[at] > pixel[(at + 1) % 3])))
                .len()
        };
        assert!(hues("python") >= 3 && hues("") == 0 && hues("nosuch") == 0, "{theme}");
        let markdown = format!(
            "# $e^x$\nSo $\\color{{blue}}x_i^2$[^1]\n$$\\frac12$$\n```python {{2}}\n{code}\n\n[^1]: A note"
        );
        folder.write("show.yaml", format!("{theme}\nplay: [{}]", step(&markdown)));
        folder.mpn(&["check", "--strict", "--audience", "show.yaml"]).ok();
    }
}

#[test]
fn code_has_its_lines_picked_out_hangs_and_has_no_ligatures() {
    let folder = Folder::new();
    let bar = |picks: &str| bounds(&slide(&folder, &format!("```text {picks}\na\nb\nc\nd\n```")), is_accent);
    let ([_, top, _, bottom], [_, third, _, last]) = (bar("{2}"), bar("{3-4}"));
    assert!(third.abs_diff(bottom) <= 2 && (last - third).abs_diff(2 * (bottom - top)) <= 3);
    let rows = lines(&slide(&folder, &format!("```\nH\n{}\n```", "HHHH ".repeat(30))));
    assert!(rows.len() > 3 && rows[1][0] == rows[0][0] && rows[2][0] > rows[1][0] + 10, "{rows:?}");
    for [joined, apart] in
        [["```\na != b\n```", "```\na !\u{200c}= b\n```"], ["`a -> b`", "`a -\u{200c}> b`"]]
    {
        assert!(slide(&folder, joined) == slide(&folder, apart), "{joined}");
    }
}

#[test]
fn columns_stand_side_by_side_under_one_title() {
    let folder = Folder::new();
    folder.image("red.png", [400, 300], RED);
    let picture = slide(&folder, "# T\n- one\n<!-- column -->\n- two");
    let bullets = bounds(&image::imageops::crop_imm(&picture, 0, 80, 640, 280).to_image(), is_accent);
    assert!(lines(&picture).len() == 2 && bullets[0] < 60 && (320..350).contains(&bullets[2]), "{bullets:?}");
    let picture = slide(
        &folder,
        "# T\n<!-- columns: 3 1 -->\nH\n<!-- column -->\n![](red.png)\n<!-- end columns -->\nH",
    );
    let ([left, _, right, bottom], words) = (bounds(&picture, is_red), bounds(&picture, is_white));
    assert!(left > 450 && right > 590 && words[3] > bottom + 10, "{left} {right} {bottom} {words:?}");
}

#[test]
fn pauses_are_the_parts_in_place_of_list_items() {
    let folder = Folder::new();
    let markdown = "# T\n- H\n- H\n<!-- pause -->\n- H <!-- pause --> HHHH\n\n<!-- pause -->\n$$H$$";
    let whole = slide(&folder, markdown);
    let at =
        |time| shown(&folder, &format!("{{slide: {}, reveal: 1s, for: 4s}}", json!(markdown)), time, &[]);
    let [first, second, third, last] = [0.0, 1.0, 2.0, 3.0].map(at);
    assert_eq!([&first, &second, &third, &last].map(|picture| lines(picture).len()), [3, 4, 4, 5]);
    assert!(lines(&second)[3][1] + 40 < lines(&third)[3][1] && last == whole);
    assert!(second.pixels().zip(whole.pixels()).all(|(now, later)| now == later || now.0 == [0; 3]));
}

#[test]
fn a_picture_stays_among_its_words_or_in_its_cell() {
    let folder = Folder::new();
    folder.image("red.png", [300, 300], RED);
    folder.image("blue.png", [300, 300], BLUE);
    let picture = slide(&folder, "- H ![](red.png) H");
    let (icon, words) = (bounds(&picture, is_red), bounds(&picture, is_white));
    assert!(words[0] < icon[0] && icon[2] < words[2] && icon[3] - icon[1] < 26, "{icon:?} {words:?}");
    assert!((icon[1] + icon[3]).abs_diff(words[1] + words[3]) < 4);

    let picture =
        slide(&folder, "# T\n| Name | Picture |\n|-|-|\n| H | ![](red.png) |\n| H | ![](blue.png) |");
    let (upper, lower, rule) =
        (bounds(&picture, is_red), bounds(&picture, |pixel| pixel == BLUE), bounds(&picture, is_accent));
    assert!(upper[0] == lower[0] && rule[3] < upper[1] && upper[3] < lower[1] && upper[2] < rule[2]);
    assert!(upper[3] - upper[1] > 40, "{upper:?}");
}

#[test]
fn marps_words_place_and_size_a_picture_and_are_no_caption() {
    let folder = Folder::new();
    folder.image("red.png", [400, 400], RED);
    let red = |markdown: &str| bounds(&slide(&folder, markdown), |pixel| pixel == RED);
    assert!(slide(&folder, "![bg](red.png)").pixels().all(|pixel| pixel.0 == RED));
    assert_eq!(red("# T\n![bg](red.png)"), [0, 0, 639, 359]);
    assert_eq!(red("![bg contain](red.png)"), [140, 0, 499, 359]);
    assert_eq!(red("![bg right](red.png)"), [320, 0, 639, 359]);
    let beside = slide(&folder, "![bg left:40%](red.png)\n# T\n- H");
    assert!(bounds(&beside, is_red) == [0, 0, 255, 359] && bounds(&beside, is_white)[0] > 270);
    for (words, side) in [("w:300", 150), ("h:200px", 100), ("width:100 height:500", 50)] {
        let picture = slide(&folder, &format!("# T\n![{words}](red.png)"));
        let [left, top, right, bottom] = bounds(&picture, is_red);
        assert!((right + 1 - left).abs_diff(side) <= 1 && (bottom + 1 - top).abs_diff(side) <= 1, "{words}");
        assert_eq!(lines(&picture).len(), 1, "{words}");
    }
    assert_eq!(findings(&folder, "# T\n- H\n\n![h:900](red.png)"), [""; 0]);
}

#[test]
fn words_are_struck_out_boxes_ticked_and_footnotes_set_along_the_foot() {
    let folder = Folder::new();
    let longest_stroke = |markdown: &str| {
        let picture = slide(&folder, markdown);
        let pixels = Vec::from_iter(picture.pixels().map(|pixel| pixel[0] > 100));
        pixels.split(|&is_inked| !is_inked).map(<[bool]>::len).max().unwrap()
    };
    assert!(longest_stroke("~~i i i i~~") > 35 && longest_stroke("~i i i i~") < 20);
    let [open, done] = ["- [ ] H", "- [x] H"].map(|markdown| slide(&folder, markdown));
    assert!(open != done && lines(&open) == lines(&done) && lines(&open)[0][1] < 100);
    let picture = slide(&folder, "# T\n[^a]: HHHH\n\n- H[^a]");
    assert!(lines(&picture).len() == 3 && bounds(&picture, is_white)[3] > 315);
}

#[test]
fn a_theme_puts_its_footer_logo_and_number_on_each_slide_but_a_title() {
    let folder = Folder::new();
    folder.image("red.png", [40, 40], RED);
    let steps = [step("# Cover"), step("# T\n- H"), step("# T\n- H")].join(", ");
    let foot = |keys: &str, at: f64| {
        let picture =
            with_top(&folder, &format!("theme: {{background: black, color: white, {keys}}}"), &steps, at);
        image::imageops::crop_imm(&picture, 0, 330, 640, 30).to_image()
    };
    let is_inked = |pixel: [u8; 3]| pixel[1] > 80;
    assert!(foot("footer: Farm, logo: red.png, numbers: true", 0.0).pixels().all(|pixel| pixel.0 == [0; 3]));
    let both = foot("footer: Farm, logo: red.png", 60.0);
    assert!(bounds(&both, is_red)[2] < bounds(&both, is_inked)[0] && bounds(&both, is_inked)[2] < 150);
    let [second, third] = [60.0, 120.0].map(|at| foot("numbers: true", at));
    assert!(second != third && (580..600).contains(&bounds(&second, is_inked)[0]));

    folder.sound("voice.wav", 8000, &[0; 80_000]);
    folder.write("voice.srt", format!("1\n00:00:00,000 --> 00:00:10,000\n{}\n", "Some words ".repeat(6)));
    let theme = "theme: {footer: A long footer that reaches the middle of the slide, numbers: true}";
    folder.write(
        "show.yaml",
        format!("{theme}\nplay: [{{slide: '- H', narration: voice.wav, subtitles: voice.srt}}]"),
    );
    folder.mpn(&["check", "--strict", "--audience", "show.yaml"]).ok();
}

#[test]
fn chinese_and_japanese_take_emphasis_beside_punctuation_and_wrap_without_a_space() {
    let folder = Folder::new();
    assert!(slide(&folder, "- **重要：**请勿触摸") == slide(&folder, "- **重要：**&#8203;请勿触摸"));
    assert!(slide(&folder, "- 然后把它\n  翻过来") == slide(&folder, "- 然后把它翻过来"));
}

#[test]
fn the_language_or_else_kana_picks_the_forms_of_han_letters() {
    let folder = Folder::new();
    let of = |top: &str, markdown: &str| with_top(&folder, top, &step(markdown), 0.0);
    assert!(of("language: ja", "# 直骨海") != of("language: zh", "# 直骨海"), "this needs Noto Sans CJK");
    assert!(of("", "# 直骨海\n- の") == of("language: ja", "# 直骨海\n- の"));
    assert!(of("", "# 直骨海\n- の") != of("language: zh", "# 直骨海\n- の"));
}

#[test]
fn buttons_run_from_the_right_in_such_a_language_and_a_note_says_so() {
    let folder = Folder::new();
    let question = "{choose: [{label: الأول, key: a}, {label: الثاني}]}";
    let badge = |top: &str| {
        bounds(&with_top(&folder, &format!("theme: {{accent: lime}}\n{top}"), question, 0.0), is_accent)[0]
    };
    assert!(badge("") < 320 && badge("language: en") < 320 && badge("language: ar-EG") > 320);
    assert!(notes(&folder, &format!("play: [{question}]")).contains("`language`"));
    assert!(!notes(&folder, &format!("language: ar\nplay: [{question}]")).contains("note"));
}

#[test]
fn check_points_from_a_slide_to_a_deck_and_says_that_a_diagram_is_not_drawn() {
    let folder = Folder::new();
    let of = |markdown: &str| notes(&folder, &format!("play: [{}]", step(markdown)));
    assert!(of("---\nmarp: true\n---\n\n# Title").contains("`deck: "));
    assert!(of("```mermaid\ngraph TD\n```").contains("`mermaid`"));
    assert!(!of("---\n# Title\n---").contains("note"));
    folder.write("show.yaml", "play: [{slide: one.md, for: 1s}]");
    folder.mpn(&["check", "--strict", "show.yaml"]).fails(1, "`deck: one.md`");
}

#[test]
fn a_slide_that_is_only_a_table_is_named_by_its_first_words() {
    let folder = Folder::new();
    folder.write("show.yaml", format!("play: [{}]", step("| | Tool |\n|-|-|\n| a | b |")));
    assert_eq!(folder.listed("show.yaml", "scenes", "title"), json!(["Tool"]));
}

#[test]
fn a_rehearsal_names_a_slide_as_before_however_it_is_drawn_now() {
    let folder = Folder::new();
    let slides = ["# ~~Old~~ $\\{a\\}$", "- [x] Done[^1]\n\n[^1]: a note", "| Tool |\n|-|\n\nAfter"];
    let steps = slides.map(|markdown| format!("{{slide: {}, until: next, timeout: 1s}}", json!(markdown)));
    folder.write("show.yaml", format!("play: [{}]", steps.join(", ")));
    folder.mpn(&["play", "--headless", "--speed", "16", "--rehearse", "log", "show.yaml"]).ok();
    let log: serde_json::Value = serde_json::from_slice(&std::fs::read(folder.path("log")).unwrap()).unwrap();
    let names = Vec::from_iter(log["waits"].as_array().unwrap().iter().map(|wait| &wait["step"]));
    assert_eq!(names, ["~~Old~~ ${a}$", "[x] Done[^1]", "After"]);
}
