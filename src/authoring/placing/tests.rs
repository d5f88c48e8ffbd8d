use std::sync::Arc;

use super::{Fixed, edits};
use crate::base::diagnostic::Edit;
use crate::base::encoding;
use crate::base::stage::Rect;
use crate::model::net::StepId;
use crate::show::{Show, load};

/// Loads `show.yaml` among these files, on a stage of 1000 by 500.
fn show_among(files: &[(&str, &str)]) -> Arc<Show> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let stage = if *name == "show.yaml" { STAGE } else { "" };
        std::fs::write(folder.path().join(name), format!("{stage}{text}")).unwrap();
    }
    let loaded = load(&folder.path().join("show.yaml"), Default::default());
    assert_eq!(loaded.first_error(), None);
    loaded.shows()[0].clone()
}

const STAGE: &str = "stage: {size: [1000, 500]}\n";

/// The edits that change the box of the step that says "Hi" by so many pixels: left, top, width and height.
fn edits_for(show: &Show, by: [f64; 4]) -> Result<Vec<Edit>, Fixed> {
    let script = &show.script;
    let is_it = |&step: &StepId| script.steps[step].body.is_picture() && script.content(step, None) == "Hi";
    let step = script.steps.keys().find(is_it).unwrap();
    let area = script.steps[step].look.area.moved(by[0], by[1]);
    edits(script, step, Rect { width: area.width + by[2], height: area.height + by[3], ..area })
}

fn dragged(files: &[(&str, &str)], by: [f64; 4]) -> Result<String, Fixed> {
    let show = show_among(files);
    let edits = edits_for(&show, by)?;
    Ok(show.script.sources[edits[0].span.file].edited(&edits).replace(STAGE, ""))
}

const MOVE: [f64; 4] = [100.0, 50.0, 0.0, 0.0];
const GROW: [f64; 4] = [0.0, 0.0, -100.0, -50.0];

#[test]
fn numbers_change_in_place_and_keep_their_units_and_quotes() {
    for (before, by, after) in [
        ("at: [10%,20% ], size: [9, 9]", MOVE, "at: [20%,30% ], size: [9, 9]"),
        ("AT: ['100', \"40px\"], size: [9, 9]", MOVE, "AT: ['200', \"90px\"], size: [9, 9]"),
        ("at: [10.00%, 20.00%], size: [9, 9]", [-125.0, 0.0, 0.0, 0.0], "at: [-2.5%, 20.00%], size: [9, 9]"),
        ("size: [50%, 200], at: [1, 2]", GROW, "size: [40%, 150], at: [1, 2]"),
        ("size: [50%, 200], at: [0, 0]", [100.0, 50.0, -100.0, -50.0], "size: [40%, 150], at: [100, 50]"),
    ] {
        let text = |keys| format!("play:\n  - {{text: Hi, {keys}, for: 1s}} # é, at: [1, 2]\n");
        assert_eq!(dragged(&[("show.yaml", &text(before))], by), Ok(text(after)));
    }
}

#[test]
fn a_missing_key_comes_last_in_the_style_of_its_step() {
    for (with_a_gap, by, added) in [
        ("play: [{text: Hi, size: [9, 9], for: 1s§}]", MOVE, ", at: [10%, 10%]"),
        ("play: [{for: 1s, text: Hi, style: {bold: true}§ , # }\n  }]", GROW, ", size: [90%, 90%]"),
        ("play:\n- text: Hi\n  for: 1s  # why§\n\n# next\n- wait: 1s\n", GROW, "\n  size: [90%, 90%]"),
        ("play:\n  - for: 1s\n    text: 'Hi'§", MOVE, "\n    at: [10%, 10%]\n    size: [100%, 100%]"),
        (
            "play:\n  - for: 1s\n    slide: |\n      # Hi\n\n      # b§\n\n  - wait: 1\n",
            GROW,
            "\n    size: [90%, 90%]",
        ),
        (
            "play:\n  - slide: Hi\n    reveal: next\n    at:\n    - 0\n    - 0§\n",
            GROW,
            "\n    size: [90%, 90%]",
        ),
        ("x-a: &a {text: Hi, for: 1s}\nplay:\n  - <<: *a§\n", GROW, "\n    size: [90%, 90%]"),
        ("each: {size: [9, 9], for: 1s}\nplay: [{text: Hi§}]", MOVE, ", at: [10%, 10%]"),
    ] {
        let before = with_a_gap.replace('§', "");
        assert_eq!(dragged(&[("show.yaml", &before)], by), Ok(with_a_gap.replace('§', added)));
    }
}

#[test]
fn an_included_step_is_written_in_its_own_file_and_its_own_pixels() {
    let part =
        |at| format!("stage: {{size: [100, 100]}}\nplay: [{{text: Hi, at: {at}, size: [9, 9], for: 1s}}]");
    let files = [("show.yaml", "play: [{include: part.yaml}]"), ("part.yaml", &part("[10, 10%]"))];
    assert_eq!(dragged(&files, MOVE), Ok(part("[30, 20%]")));
}

#[test]
fn a_box_that_something_else_has_placed_says_what() {
    let other = "{text: B, for: 1s";
    for (text, fixed) in [
        ("each: {at: [9, 9]}\nplay: [{text: Hi, for: 1s}]", Fixed::ByEach("at")),
        ("x-a: &a [9, 9]\nplay: [{text: Hi, for: 1s, at: *a}]", Fixed::ByAnAnchor("at")),
        ("x-a: &a {at: [9, 9]}\nplay: [{<<: *a, text: Hi, for: 1s}]", Fixed::ByAnAnchor("at")),
        (
            &format!("play: [{{text: Hi, for: 1s, at: &a [9, 9]}}, {other}, at: *a}}]"),
            Fixed::ByAnAnchor("at"),
        ),
        (&format!("play: [&a {{text: Hi, for: 1s, layer: 1}}, {other}, <<: *a}}]"), Fixed::ByAnAnchor("at")),
        ("play: [{rows: t.csv, as: {text: '${row.a}', for: 1s, at: [9, 9]}}]", Fixed::ByARow),
        ("settings: {s: [5, 6]}\nplay: [{text: Hi, for: 1s, at: ['${s}', 9]}]", Fixed::ByASetting("at")),
        (
            "settings: {s: [a, b]}\nplay: [{text: Hi, for: 1s, at: {a: [1, 1], b: [2, 2]}}]",
            Fixed::ByASetting("at"),
        ),
        ("play: [{text: Hi, for: 1s, animate: [{time: 1s, at: [9, 9]}]}]", Fixed::ByKeyframes),
        ("play: [{deck: d.md}]", Fixed::InADeck),
        ("each: {for: 1s}\nplay: [text: Hi]", Fixed::NoRoom),
    ] {
        let files = [("show.yaml", text), ("t.csv", "a\nHi"), ("d.md", "# Hi")];
        assert_eq!(dragged(&files, MOVE), Err(fixed), "{text}");
    }
}

#[test]
fn a_saved_file_keeps_its_encoding_its_mark_and_its_line_ends() {
    let text = "# Déjà vu, très éloigné\nplay:\n- text: Hi\n  at: [9, 9]\n  for: 1s§\n";
    let [before, after] = ["", "\n  size: [89.1%, 88.2%]"].map(|added| text.replace('§', added));
    let edits = edits_for(&show_among(&[("show.yaml", &before)]), GROW).unwrap();
    let savings: [fn(String) -> Vec<u8>; 4] = [
        |text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        |text| text.replace('\n', "\r").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.chars().map(|letter| letter as u8).collect(),
    ];
    for save in savings {
        let [before, after] = [&before, &after].map(|text| save(format!("{STAGE}{text}")));
        assert_eq!(encoding::edited(&before, &edits), Some(after));
    }
    assert_eq!(encoding::edited(&[before.as_bytes(), b"#\xff"].concat(), &edits), None);
}

#[cfg(feature = "video")]
#[test]
fn in_a_scenario_with_every_key_a_drag_moves_its_picture_and_no_other() {
    use crate::base::diagnostic::Sources;
    use crate::show::{Disk, Loader, NewSpeech};

    let path = std::path::Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases/every-key/show.yaml"));
    let read = |disk| Loader { disk, new_speech: NewSpeech::Estimate, ..Loader::default() }.load(path);
    let (first, mut moved) = (read(Disk::default()), 0);
    let script = &first.scripts[0];
    let pictures = Vec::from_iter(script.steps.keys().filter(|&step| script.steps[step].body.is_picture()));
    for &picture in &pictures {
        let wanted = Rect { x: 64.0, y: 36.0, width: 160.0, height: 90.0 };
        let Ok(edits) = edits(script, picture, wanted) else { continue };
        let (file, mut texts) = (&script.sources[edits[0].span.file], Sources::default());
        texts.add(file.real_path.clone(), file.real_path.clone(), file.edited(&edits).into());
        let edited = read(Disk::after(&first.cache).with_texts(texts.into()));
        assert_eq!(edited.first_error(), None);
        for &other in &pictures {
            let area = edited.scripts[0].steps[other].look.area;
            let right = if other == picture { wanted } else { script.steps[other].look.area };
            let errors =
                [area.x - right.x, area.y - right.y, area.width - right.width, area.height - right.height];
            assert!(errors.iter().all(|error| error.abs() < 2.0), "{}: {area:?}", script.describe(other));
        }
        moved += 1;
    }
    assert!(moved > 5, "{moved}");
}
