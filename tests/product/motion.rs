//! Crops, blurred fill, keyframes, slow moves and transitions, by the pixels that they give.

use image::{Rgb, RgbImage};

use crate::support::Folder;

const SIZE: [u32; 2] = [200, 100];
const RED: [u8; 3] = [255, 0, 0];
const BLUE: [u8; 3] = [0, 0, 255];
const BLACK: [u8; 3] = [0; 3];

/// `halves.png` is red on the left and blue on the right. `line.png` has a white upright line at a quarter of its width.
fn folder() -> Folder {
    let folder = Folder::new();
    RgbImage::from_fn(400, 200, |x, _| Rgb(if x < 200 { RED } else { BLUE }))
        .save(folder.path("halves.png"))
        .unwrap();
    RgbImage::from_fn(800, 400, |x, _| Rgb([if (192..208).contains(&x) { 255 } else { 0 }; 3]))
        .save(folder.path("line.png"))
        .unwrap();
    folder
}

/// The middle row of the stage.
fn row(folder: &Folder, rest: &str, at: f64) -> Vec<[u8; 3]> {
    folder.write("show.yaml", format!("stage: {{size: {SIZE:?}}}\n{rest}"));
    let picture = folder.picture("show.yaml", at, SIZE, &[]);
    (0..SIZE[0]).map(|x| picture.get_pixel(x, 50).0).collect()
}

/// Where the light of a row lies, to a fraction of a pixel.
fn centre(row: &[[u8; 3]]) -> f64 {
    let weights = || row.iter().map(|pixel| f64::from(pixel[1]));
    weights().zip(0..).map(|(weight, x)| weight * (f64::from(x) + 0.5)).sum::<f64>() / weights().sum::<f64>()
}

#[track_caller]
fn assert_near(seen: [u8; 3], wanted: [u8; 3]) {
    assert!(
        seen.iter().zip(wanted).all(|(seen, wanted)| seen.abs_diff(wanted) <= 4),
        "{seen:?} is not {wanted:?}"
    );
}

#[test]
fn a_crop_is_fitted_as_a_picture_of_its_own_and_a_blur_fills_its_bars() {
    let folder = folder();
    let cropped = row(&folder, "play: [{image: halves.png, crop: [55%, 0, 25%, 100%], for: 1s}]", 0.0);
    assert_eq!([74, 75, 124, 125].map(|x| cropped[x]), [BLACK, BLUE, BLUE, BLACK]);
    for keys in ["", ", motion: in"] {
        let blurred = row(
            &folder,
            &format!("play: [{{image: halves.png, crop: [25, 0, 50, 100], fit: blur, for: 1s{keys}}}]"),
            0.0,
        );
        [(0, [140, 0, 0]), (60, RED), (140, BLUE), (199, [0, 0, 140])]
            .into_iter()
            .for_each(|(x, color)| assert_near(blurred[x], color));
    }
}

#[cfg(feature = "video")]
#[test]
fn a_video_is_cropped_blurred_and_moved_as_an_image_is() {
    let folder = folder();
    folder.ffmpeg("-loop 1 -i halves.png -t 2 -c:v png halves.mov");
    for keys in [
        "crop: [55%, 0, 25%, 100%]",
        "crop: [25, 0, 50, 100], fit: blur",
        "animate: [{time: 2s, crop: [50, 0, 50, 100], at: [20, 0]}]",
    ] {
        let [video, image] = ["video: halves.mov", "image: halves.png"]
            .map(|kind| row(&folder, &format!("play: [{{{kind}, for: 2s, {keys}}}]"), 1.0));
        [5, 45, 60, 110, 140, 195].into_iter().for_each(|x| assert_near(video[x], image[x]));
    }
}

#[test]
fn each_property_moves_between_the_keyframes_that_name_it_and_then_stays() {
    let folder = folder();
    let keyframes = "[{time: 1s, opacity: 0.5}, {time: 50%, at: [100, 0]}, {time: 4s, at: [0, 0], ease: in}]";
    let scenario = format!(
        "play: [{{wait: 1s}}, {{together: [{{wait: 4s}}, {{color: white, size: [20, 100], animate: {keyframes}}}]}}, {{wait: 1s}}]"
    );
    for (at, left, level) in
        [(1.0, 0.0, 255), (1.5, 25.0, 191), (2.01, 50.5, 128), (3.0, 100.0, 128), (4.0, 75.0, 128)]
    {
        let row = row(&folder, &scenario, at);
        assert!((centre(&row) - (left + 10.0)).abs() < 0.03, "at {at}: {}", centre(&row));
        assert_near(row[left as usize + 10], [level; 3]);
    }
    let grown = row(
        &folder,
        "play: [{color: white, size: [10, 100], for: 9s, animate: [{time: 1s, size: [50%, 100]}]}]",
        8.0,
    );
    assert_eq!([grown[99], grown[100]], [[255; 3], BLACK]);
}

#[test]
fn a_slow_move_goes_by_fractions_of_a_pixel_and_the_way_that_it_is_told() {
    let folder = folder();
    let line_at = |motion: &str, at: f64| {
        centre(&row(&folder, &format!("play: [{{image: line.png, motion: {motion}, for: 10s}}]"), at))
    };
    let places = [5.0, 5.1, 5.2, 5.3].map(|at| line_at("right", at));
    assert!(places.windows(2).all(|pair| (pair[0] - pair[1] - 0.3).abs() < 0.05), "{places:?}");
    for (motion, first, last) in
        [("in", 50.0, 42.5), ("out", 42.5, 50.0), ("left", 27.5, 57.5), ("up", 42.5, 42.5)]
    {
        let seen = [0.0, 9.999].map(|at| line_at(motion, at));
        assert!((seen[0] - first).abs() < 0.1 && (seen[1] - last).abs() < 0.1, "{motion}: {seen:?}");
    }
    let album =
        "each: {for: 1s, motion: auto}\nplay: [{image: line.png}, {image: line.png}, {image: line.png}]";
    let places = [0.1, 1.1, 2.1].map(|at| centre(&row(&folder, album, at)));
    assert!(places.windows(2).all(|pair| (pair[0] - pair[1]).abs() > 3.0), "{places:?}");
}

#[test]
fn each_transition_runs_evenly_at_any_depth_and_changes_no_time() {
    let folder = folder();
    let steps = "play: [{sequence: [{sequence: [{color: lime, for: 1s}, {image: halves.png, for: 2s}]}]}]";
    let (lime, three_quarters) = ([0, 255, 0], 1.75);
    for (transition, at, wanted) in [
        ("fade", 1.25, [[128, 128, 0], [128, 128, 0], [0, 128, 128], [0, 128, 128]]),
        ("{kind: dip, for: 1s}", 1.25, [[0, 128, 0]; 4]),
        ("{kind: dip, for: 1s}", three_quarters, [[128, 0, 0], [128, 0, 0], [0, 0, 128], [0, 0, 128]]),
        ("{kind: wipe, for: 1s}", three_quarters, [lime, RED, BLUE, BLUE]),
        ("{kind: push, for: 1s}", three_quarters, [lime, RED, RED, BLUE]),
        ("{kind: push, for: 1s, towards: right}", three_quarters, [RED, BLUE, BLUE, lime]),
        ("{kind: wipe, for: 1s, towards: down}", 1.25, [lime; 4]),
        ("none", 1.01, [RED, RED, BLUE, BLUE]),
    ] {
        let row = row(&folder, &format!("transition: {transition}\n{steps}"), at);
        [25, 75, 125, 175].into_iter().zip(wanted).for_each(|(x, color)| assert_near(row[x], color));
        assert_eq!(folder.mpn(&["check", "--json", "show.yaml"]).ok().json()["duration"], 3.0);
    }
}

#[test]
fn a_transition_that_interrupts_another_starts_from_the_picture_as_it_is() {
    let folder = folder();
    for kind in ["fade", "dip", "wipe", "push"] {
        let scenario = format!(
            "transition: {{kind: {kind}, for: 2s}}\nplay: [{{color: lime, for: 1s}}, {{image: halves.png, for: 1.5s}}, {{color: white, for: 3s}}]"
        );
        let [before, after] = [2.4999, 2.5].map(|at| row(&folder, &scenario, at));
        [25, 75, 125, 175].into_iter().for_each(|x| assert_near(after[x], before[x]));
    }
}

/// A video goes through every moment in order, and a single picture is a seek.
#[cfg(feature = "video")]
#[test]
fn a_seek_gives_the_picture_that_playing_gives() {
    let folder = folder();
    let scenario = r##"
stage: {size: [320, 180]}
transition: push
play:
  - {image: halves.png, for: 1s, motion: in, crop: [30, 0, 40, 100], fit: blur, caption: One}
  - {slide: "# Two\n- a\n- b\n\n![](halves.png)", reveal: auto, for: 1.5s}
  - transition: fade
    sequence:
      - {text: Three, for: 1s, animate: [{time: 0.4s, at: [0, 0]}, {time: 100%, at: [90, 30], ease: both}]}
      - {slide: "- c\n- d", reveal: next, timeout: 0.5s}"##;
    folder.write("show.yaml", scenario);
    folder.mpn(&["render", "show.yaml", "-o", "show.mp4", "--fps", "5"]).ok();
    folder.ffmpeg("-i show.mp4 -start_number 0 frame%d.png");
    for frame in 0..25 {
        let played = image::open(folder.path(&format!("frame{frame}.png"))).unwrap().into_luma8();
        let sought =
            image::DynamicImage::from(folder.picture("show.yaml", f64::from(frame) / 5.0, [320, 180], &[]))
                .into_luma8();
        let differing = played
            .pixels()
            .zip(sought.pixels())
            .filter(|(played, sought)| played.0[0].abs_diff(sought.0[0]) > 70);
        assert_eq!(differing.count(), 0, "frame {frame}");
    }
}

#[test]
fn a_picture_that_moves_in_from_outside_or_fades_away_is_not_taken_for_a_mistake() {
    let folder = folder();
    let scenario = "
play:
  - for: 2s
    together:
      - {image: halves.png, fit: cover}
      - {color: red, animate: [{time: 1s, opacity: 0}]}
      - {text: Hello, at: [100%, 0], size: [100%, 100%], animate: [{time: 1s, at: [0, 0]}]}";
    assert_eq!(folder.findings(scenario), [""; 0]);
    for (keys, words) in [
        ("crop: [50, 0, 60, 100]", "reaches past the edge"),
        ("animate: [{time: 2s, opacity: 0}, {time: 1s, opacity: 1}]", "earlier than the one before"),
        ("animate: [{time: 1s, volume: 0}]", "no `volume` to animate"),
    ] {
        let found = folder.findings(&format!("play: [{{image: halves.png, for: 3s, {keys}}}]"));
        assert!(found.len() == 1 && found[0].contains(words), "{found:?}");
    }
}
