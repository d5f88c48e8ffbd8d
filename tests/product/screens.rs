//! `screens`, as `mpn render` and `mpn check` take them.

use image::RgbImage;

use crate::support::Folder;

pub const HALVES: &str = "screens: {left: {size: [50%, 100%]}, right: {at: [50%, 0]}}";

fn wall(steps: &str) -> Folder {
    let folder = Folder::new();
    folder.write("show.yaml", format!("stage: {{size: [320, 90]}}\n{HALVES}\n{steps}"));
    let pixel = |x: u32, y: u32| {
        image::Rgb([(x * 255 / 500) as u8, (y * 2) as u8, if x % 50 < 25 { 200 } else { 30 }])
    };
    RgbImage::from_fn(500, 120, pixel).save(folder.path("a.png")).unwrap();
    folder
}

/// By how many levels the two screens, side by side, differ from the whole stage at the worst.
fn worst_seam(folder: &Folder, at: f64) -> u8 {
    let whole = folder.picture("show.yaml", at, [640, 180], &[]);
    let halves =
        ["left", "right"].map(|name| folder.picture("show.yaml", at, [320, 180], &["--screen", name]));
    let gaps = whole.enumerate_pixels().flat_map(|(x, y, pixel)| {
        pixel
            .0
            .into_iter()
            .zip(halves[x as usize / 320][(x % 320, y)].0)
            .map(|(one, other)| one.abs_diff(other))
    });
    gaps.max().unwrap()
}

#[test]
fn two_screens_join_into_the_whole_stage() {
    for step in [
        "image: a.png, fit: cover, caption: A caption that is long enough to cross the middle of the wall",
        "image: a.png, at: [100.3, 7], size: [97, 80], fit: blur",
        "image: a.png, fit: cover, motion: in",
        "image: a.png, size: [100, 50], animate: [{time: 2s, at: [220, 30]}]",
        "text: Across both screens, style: {size: 30, background: teal}",
        "slide: '# A title that runs on and on, and over the seam'",
        "ticker: News that runs along the whole wall and on, speed: 0.37",
    ] {
        let worst = worst_seam(&wall(&format!("play: [{{{step}, for: 2s}}]")), 1.0);
        assert!(worst <= 2, "{step}: {worst}");
    }
}

#[test]
fn a_transition_crosses_the_screens_as_it_crosses_the_stage() {
    for kind in ["fade", "wipe", "push", "push, towards: right", "push, towards: up"] {
        let steps = "[{image: a.png, at: [170, 0], for: 1s}, {text: Next one, size: [60%, 100%], for: 2s}]";
        let folder = wall(&format!("transition: {{kind: {kind}, for: 1s}}\nplay: {steps}"));
        for at in [1.3, 1.7] {
            assert!(worst_seam(&folder, at) <= 2, "{kind} at {at}");
        }
    }
}

#[cfg(feature = "video")]
#[test]
fn a_film_joins_too_and_a_screen_gives_its_size_to_an_mp4() {
    let folder = wall("play: [{video: a.mkv}]");
    folder.ffmpeg("-f lavfi -i testsrc2=s=640x180:r=2:d=1 -c:v ffv1 a.mkv");
    assert_eq!(worst_seam(&folder, 0.5), 0);
    folder.mpn(&["render", "show.yaml", "-o", "out.mp4", "--screen", "right"]).ok();
    folder.ffmpeg("-i out.mp4 -frames:v 1 first.png");
    assert_eq!(image::image_dimensions(folder.path("first.png")).unwrap(), (160, 90));
}

#[test]
fn subtitles_and_options_keep_to_one_screen() {
    for step in ["{audio: a.wav, subtitles: a.srt}", "{choose: [{label: One}, {label: Two}, {label: Three}]}"]
    {
        let folder = wall(&format!("play: [{step}]"));
        folder.levels("a.wav", 8000, &[0]);
        folder.write("a.srt", "1\n00:00:00,000 --> 00:00:01,000\nSome words to read\n");
        let has_ink = |name| {
            folder.picture("show.yaml", 0.0, [160, 90], &["--screen", name]).iter().any(|&level| level > 0)
        };
        assert_eq!(["left", "right"].map(has_ink), [true, false], "{step}");
    }
}

#[test]
fn a_setting_moves_a_screen_and_a_packed_show_keeps_it() {
    let folder = Folder::new();
    let screens = "settings: {side: [west, east]}\nscreens: {one: {at: {west: [0, 0], east: [50%, 0]}, size: [50%, 100%]}}";
    folder.write("show.yaml", format!("{screens}\nplay: [{{color: red, at: [50%, 0], for: 1s}}]"));
    folder.mpn(&["pack", "show.yaml", "-o", "packed"]).ok();
    for (side, color) in [("side=west", [0; 3]), ("side=east", [255, 0, 0])] {
        assert_eq!(
            folder.picture("packed", 0.0, [8, 9], &["--screen", "one", "--set", side])[(4, 4)].0,
            color
        );
    }
}

#[test]
fn a_screen_that_is_empty_or_off_the_stage_is_refused() {
    let folder = Folder::new();
    for (screen, fault) in [
        ("a: {at: [100%, 0]}", "the screen `a` is outside the stage"),
        ("a: {at: [60%, 0], size: [50%, 100%]}", "the screen `a` reaches outside the stage"),
        ("a: {at: [-1, 0]}", "the screen `a` reaches outside the stage"),
        ("a: {size: [0.5, 1]}", "the screen `a` is empty: it is less than a pixel across"),
        ("a: {size: [0, 100%]}", "expected a size above zero, found `0`"),
        ("a=b: {}", "the screen `a=b` has `=` in its name"),
    ] {
        let found = folder.findings(&format!("screens: {{{screen}}}\nplay: [{{wait: 1s}}]"));
        assert_eq!(found, [format!("bad-value 1: {fault}")]);
    }
    let third = "screens: {a: {at: [66.67%, 0], size: [33.34%, 100%]}}\nplay: [{wait: 1s}]";
    assert_eq!(folder.findings(third), [""; 0]);
}

#[test]
fn a_screen_that_cannot_be_shown_as_asked_is_refused() {
    let folder = wall("play: [{wait: 1s}]");
    let unknown = "there is no screen `lfet`; did you mean `left`? The scenario has `left`, `right`";
    for (words, message) in [
        ("render show.yaml -o a.png --screen lfet", unknown),
        ("play show.yaml --headless --screen lfet=1", unknown),
        ("render show.yaml -o a.pdf --screen left", "--screen is for .mp4 and .png"),
        ("play show.yaml --screen left --presenter", "cannot be used with '--presenter'"),
        ("play show.yaml --screen left --screen right --monitor 1", "like --screen left=1"),
        ("play show.yaml --screen left=", "like `left` or `left=1`"),
    ] {
        folder.mpn(&Vec::from_iter(words.split(' '))).fails(2, message);
    }
}
