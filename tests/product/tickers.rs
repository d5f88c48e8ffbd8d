//! `ticker`, by the pictures and the messages that it gives.

use image::RgbImage;
use serde_json::json;

use crate::support::{Folder, Run};

const SIZE: [u32; 2] = [400, 40];

/// The ticker runs at 100 pixels a second, and starts in the middle of the stage.
fn picture(folder: &Folder, texts: &str, at: f64) -> RgbImage {
    let ticker = format!("{{ticker: {texts}, speed: 0.25, for: 1h, style: {{size: 24}}}}");
    folder.write("show.yaml", format!("stage: {{size: {SIZE:?}}}\nplay: [{ticker}]"));
    folder.picture("show.yaml", at, SIZE, &[])
}

/// The light in each column.
fn columns(picture: &RgbImage) -> Vec<f64> {
    let column = |x| (0..picture.height()).map(|y| f64::from(picture.get_pixel(x, y)[1])).sum();
    (0..picture.width()).map(column).collect()
}

/// The middle of the light, and its variance, which grows with any blur.
fn middle_and_spread(columns: &[f64]) -> (f64, f64) {
    let mean = |of: &dyn Fn(f64) -> f64| {
        columns.iter().zip(0..).map(|(light, x)| light * of(f64::from(x))).sum::<f64>()
            / columns.iter().sum::<f64>()
    };
    let middle = mean(&|x| x);
    (middle, mean(&|x| (x - middle).powi(2)))
}

#[test]
fn letters_move_by_fractions_of_a_pixel_and_stay_equally_sharp() {
    let folder = Folder::new();
    let letter_at = |at: f64| middle_and_spread(&columns(&picture(&folder, "I", at))[190..215]);
    let (first_middle, first_spread) = letter_at(0.0);
    for pixels in [0.25, 0.5, 0.75] {
        let (middle, spread) = letter_at(pixels / 100.0);
        assert!((first_middle - middle - pixels).abs() < 0.02, "{pixels}: {middle} from {first_middle}");
        assert!((spread - first_spread).abs() < 0.03, "{pixels}: {spread} from {first_spread}");
    }
}

#[test]
fn the_texts_go_round_with_no_jump_and_the_other_way_if_they_are_read_leftward() {
    let folder = Folder::new();
    for (texts, step) in [("[Tea at four, Fair]", 200), ("[שלום עולם, Summer fair]", -200)] {
        let pictures = [0.0, 2.0, 4.0, 6.0, 8.0].map(|at| columns(&picture(&folder, texts, at)));
        for pair in pictures.windows(2) {
            let (before, after) = if step > 0 {
                (&pair[0][200..], &pair[1][..200])
            } else {
                (&pair[0][..200], &pair[1][200..])
            };
            assert!(before.iter().sum::<f64>() > 10_000.0, "{texts}");
            assert!(before.iter().zip(after).all(|(one, other)| (one - other).abs() < 50.0), "{texts}");
        }
    }
}

#[test]
fn a_long_text_is_spaced_as_if_it_were_in_one_piece() {
    const WORDS: &str =
        "The barn closes at five today, and the last tour of the fields leaves from the gate at four";
    let folder = Folder::new();
    let inked_width = |kind: &str, keys: &str| {
        let step = format!("{{{kind}: '{WORDS}', for: 1s, style: {{size: 24}}{keys}}}");
        folder.write("show.yaml", format!("stage: {{size: [2000, 40]}}\nplay: [{step}]"));
        let columns = columns(&folder.picture("show.yaml", 0.0, [2000, 40], &[]));
        let start = columns.iter().position(|&light| light > 200.0).unwrap();
        columns[start..].windows(18).position(|gap| gap.iter().all(|&light| light <= 200.0)).unwrap()
    };
    assert!(inked_width("text", "").abs_diff(inked_width("ticker", ", speed: 0.01")) <= 2);
}

#[test]
fn an_empty_list_shows_nothing_and_hides_nothing() {
    let folder = Folder::new();
    let scenario = "play: [{together: [{color: red, for: 1s}, {ticker: [], style: {background: navy}}]}]";
    assert_eq!(folder.findings(scenario), [""; 0]);
    assert!(folder.picture("show.yaml", 0.5, [16, 9], &[]).pixels().all(|pixel| pixel.0 == [255, 0, 0]));
}

#[test]
fn what_cannot_be_read_is_told() {
    let folder = Folder::new();
    let long = format!("ticker: {}", "word ".repeat(40_001));
    for (keys, finding) in [
        ("ticker: News, speed: 120", "bad-value 1: expected a speed above 0, up to 10, found `120`"),
        ("ticker: [News, [More]]", "bad-value 1: expected a line of text, found a list of 1"),
        (&long, "limit 1: this ticker has more than 200,000 characters"),
        (
            "ticker: News, size: [100%, 20]",
            "text-overflow 1: the letters of the ticker `News` are taller than its box",
        ),
        (
            "ticker: News, style: {color: black}",
            "hidden 1: the ticker `News` is never seen: it has its background's colour",
        ),
    ] {
        assert_eq!(folder.findings(&format!("play: [{{{keys}, for: 1s}}]")), [finding]);
    }
    let codes = |keys: &str| {
        let ticker =
            format!("{{ticker: [The barn closes at five today, Tea is at four], for: 1.5s, {keys}}}");
        folder.write("show.yaml", format!("play: [{ticker}]"));
        let report = folder.mpn(&["check", "--audience", "--json", "show.yaml"]).json();
        Vec::from_iter(report["diagnostics"].as_array().unwrap().iter().map(|found| found["code"].clone()))
    };
    assert_eq!(codes("speed: 0.1"), [""; 0]);
    assert_eq!(codes("speed: 0.6"), ["too-fast"]);
    assert_eq!(codes("style: {color: '#222'}"), ["low-contrast"]);
}

#[test]
fn a_scene_goes_by_its_poster_and_a_handout_has_the_start_of_the_ticker() {
    let folder = Folder::new();
    folder.image("fair.png", [16, 9], [0, 0, 90]);
    let signs = "{clock: '%Y', size: [30%, 20%]}, {ticker: [Tea at four, Fair]}";
    let scenes = format!(
        "[{{together: [{signs}, {{image: fair.png, for: 60s, layer: -1}}]}}, {{ticker: Closed, for: 1s}}]"
    );
    folder.write("show.yaml", format!("play: {scenes}"));
    assert_eq!(folder.listed("show.yaml", "scenes", "title"), json!(["fair.png", "Closed"]));
    assert_eq!(folder.listed("show.yaml", "steps", "kind"), json!(["clock", "ticker", "image", "ticker"]));
    folder.mpn(&["render", "show.yaml", "-o", "out.pdf", "--now", "2031-03-01T12:00"]).ok();
    let words = Run::of(folder.command("pdftotext").args(["-layout", "out.pdf", "-"])).ok().stdout;
    assert!(
        Vec::from_iter(words.split_whitespace()).join(" ").starts_with("2031 Tea at four • Fair •"),
        "{words}"
    );
}

#[test]
fn a_ticker_may_run_behind_a_solid_label() {
    let folder = Folder::new();
    let overlaps = |background: &str| {
        let label = format!(
            "{{text: BREAKING NEWS, at: [30%, 0], size: [40%, 100%], style: {{background: {background}}}}}"
        );
        folder.write(
            "show.yaml",
            format!("play: [{{for: 2s, together: [{{ticker: Tea at four in the barn}}, {label}]}}]"),
        );
        folder.mpn(&["check", "--audience", "show.yaml"]).ok().stderr.contains("warning[overlap]")
    };
    assert_eq!(["navy", "transparent"].map(overlaps), [false, true]);
}
