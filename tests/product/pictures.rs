//! What `mpn render` draws.

use image::RgbImage;

use crate::support::Folder;

const RED: [u8; 3] = [255, 0, 0];
const BLUE: [u8; 3] = [0, 0, 255];
const BLACK: [u8; 3] = [0; 3];
const PURPLE: [u8; 3] = [127, 0, 128];

/// On a stage of 200 by 100.
fn render(folder: &Folder, steps: &str, at: f64) -> RgbImage {
    folder.write("show.yaml", format!("stage: {{size: [200, 100]}}\nplay: {steps}"));
    folder.mpn(&["render", "show.yaml", "--at", &at.to_string(), "-o", "out.png"]).ok();
    image::open(folder.path("out.png")).unwrap().to_rgb8()
}

#[track_caller]
fn assert_colors(picture: &RgbImage, expected: &[([u32; 2], [u8; 3])]) {
    for &([x, y], color) in expected {
        let found = picture.get_pixel(x, y).0;
        assert!(
            found.iter().zip(color).all(|(a, b)| a.abs_diff(b) <= 4),
            "{found:?} at {x}, {y}, not {color:?}"
        );
    }
}

fn inked_columns(picture: &RgbImage) -> Vec<u32> {
    (0..picture.width())
        .filter(|&x| (0..picture.height()).any(|y| picture.get_pixel(x, y).0 != BLACK))
        .collect()
}

#[test]
fn an_image_is_contained_covered_or_stretched_in_its_box() {
    let folder = Folder::new();
    RgbImage::from_fn(40, 40, |_, y| image::Rgb(if y < 8 { BLUE } else { RED }))
        .save(folder.path("a.png"))
        .unwrap();
    let fitted = |keys: &str| render(&folder, &format!("[{{image: a.png, for: 1s, {keys}}}]"), 0.0);
    assert_colors(&fitted(""), &[([49, 50], BLACK), ([50, 50], RED), ([149, 5], BLUE), ([150, 50], BLACK)]);
    assert_colors(&fitted("fit: cover"), &[([0, 0], RED), ([199, 99], RED)]);
    assert_colors(
        &fitted("fit: stretch, at: [50%, 50]"),
        &[([99, 70], BLACK), ([100, 52], BLUE), ([199, 99], RED), ([150, 49], BLACK)],
    );
    assert_colors(
        &fitted("at: [-50, -50], size: [100, 100]"),
        &[([0, 0], RED), ([49, 49], RED), ([50, 50], BLACK)],
    );
}

#[test]
fn steps_are_drawn_by_layer_then_by_the_file_with_their_opacity() {
    let steps = "[{for: 1s, together: [{color: blue, size: [50, 100], layer: 1}, {color: red}, {color: blue, at: [150, 0], opacity: 50%}]}]";
    assert_colors(
        &render(&Folder::new(), steps, 0.5),
        &[([10, 10], BLUE), ([100, 10], RED), ([190, 10], PURPLE)],
    );
}

#[test]
fn a_fade_out_ends_where_the_step_is_cut_unless_a_press_decides_that() {
    let (folder, half) = (Folder::new(), [128, 0, 0]);
    let cut = "[{sync: first, together: [{color: red, for: 9s, fade_in: 1s, fade_out: 2s}, {wait: 4s}]}]";
    for (at, color) in [(0.5, half), (1.5, RED), (3.0, half), (4.0, BLACK)] {
        assert_colors(&render(&folder, cut, at), &[([5, 5], color)]);
    }
    assert_colors(
        &render(&folder, "[{color: red, until: next, timeout: 4s, fade_out: 2s}]", 3.9),
        &[([5, 5], RED)],
    );
}

#[test]
fn a_group_crossfades_as_one_picture_over_the_last_of_the_one_before() {
    let steps = "[{crossfade: 1s, repeat: 2, sequence: [{color: red, for: 2s},
        {for: 2s, together: [{color: lime, size: [150, 100]}, {color: blue, size: [150, 100]}]}]}]";
    let folder = Folder::new();
    assert_colors(&render(&folder, steps, 0.1), &[([5, 5], RED)]);
    assert_colors(&render(&folder, steps, 2.5), &[([5, 5], PURPLE), ([190, 5], RED)]);
    assert_colors(&render(&folder, steps, 3.0), &[([5, 5], BLUE), ([190, 5], BLACK)]);
    assert_colors(&render(&folder, steps, 4.5), &[([5, 5], PURPLE)]);
}

#[test]
fn a_crossfade_that_a_press_interrupts_goes_on_from_what_was_shown() {
    let folder = Folder::new();
    let slides = "[{color: red, until: next}, {color: blue, until: next}, {color: lime, until: next}]";
    folder.write("show.yaml", format!("play: [{{crossfade: 1s, sequence: {slides}}}]"));
    for (at, color) in [("1.199", [204, 0, 51]), ("1.2", [204, 0, 51]), ("2.2", [0, 255, 0])] {
        let presses = ["--input", "1=next", "--input", "1.2=next"];
        folder.mpn(&[&["render", "show.yaml", "--at", at, "-o", "out.png"][..], &presses].concat()).ok();
        assert_colors(&image::open(folder.path("out.png")).unwrap().to_rgb8(), &[([5, 5], color)]);
    }
}

#[test]
fn an_included_stage_clips_what_is_on_it() {
    let folder = Folder::new();
    folder.write(
        "inner.yaml",
        "stage: {size: [100, 100]}\nplay: [{color: red, at: [-30, 0], size: [200, 100], for: 1s}]",
    );
    assert_colors(
        &render(&folder, "[{include: inner.yaml}]", 0.0),
        &[([49, 50], BLACK), ([50, 50], RED), ([149, 50], RED), ([150, 50], BLACK)],
    );
}

#[test]
fn text_is_as_typed_and_aligned_as_asked() {
    let folder = Folder::new();
    let text = |keys: &str| render(&folder, &format!("[{{for: 1s, {keys}}}]"), 0.0);
    assert_eq!(text("text: 1.10, style: {size: 30}"), text("text: '1.10', style: {size: 30}"));
    assert_ne!(text("text: 1.10, style: {size: 30}"), text("text: '1.1', style: {size: 30}"));
    let middle = inked_columns(&text("text: HH, style: {size: 30}"));
    assert!((middle[0] + middle[middle.len() - 1]).abs_diff(200) <= 3, "{middle:?}");
    assert!(inked_columns(&text("text: HH, style: {size: 30, align: right}"))[0] > 150);
}

#[test]
fn text_in_any_script_finds_a_font_and_emoji_have_colour() {
    let folder = Folder::new();
    folder.write("show.yaml", "play: [{text: 'שלום مرحبا 你好 こんにちは 🌾', for: 1s}]");
    folder.mpn(&["check", "--strict", "show.yaml"]).ok();
    let emoji = render(&folder, "[{text: 😀, for: 1s, style: {size: 60}}]", 0.0);
    assert!(emoji.pixels().filter(|pixel| pixel[0] > 200 && pixel[2] < 100).count() > 1000);
    // Joined letters leave no gap between them.
    let joined = inked_columns(&render(&folder, "[{text: سسسس, for: 1s, style: {size: 40}}]", 0.0));
    assert_eq!(joined.len() as u32, joined[joined.len() - 1] - joined[0] + 1);
}

#[test]
fn a_font_can_be_a_file() {
    let folder = Folder::new();
    folder.write("fonts/mono.ttf", dejavu::sans_mono::regular());
    let width = |font: &str| {
        let columns = inked_columns(&render(
            &folder,
            &format!("[{{text: iiiiii, for: 1s, style: {{size: 30, {font}}}}}]"),
            0.0,
        ));
        columns[columns.len() - 1] - columns[0]
    };
    assert!(width("font: fonts/mono.ttf") > 2 * width(""));
}

#[test]
fn subtitles_follow_trimming_and_stand_on_a_dark_band() {
    let folder = Folder::new();
    folder.sound("a.wav", 8000, &[0; 80_000]);
    folder.write("a.srt", "1\n00:00:05,000 --> 00:00:06,000\nHello there\n");
    let steps = "[{together: [{color: white}, {audio: a.wav, from: 4s, subtitles: a.srt}]}]";
    let dark = |at| render(&folder, steps, at).pixels().filter(|pixel| pixel[0] < 100).count();
    assert!(dark(0.9) == 0 && dark(1.0) > 50 && dark(2.0) == 0);
}

#[cfg(feature = "video")]
#[test]
fn a_video_is_trimmed_repeated_padded_and_held() {
    let folder = Folder::new();
    folder.ffmpeg("-f lavfi -i color=red:s=64x32:r=10:d=1[a];color=blue:s=64x32:r=10:d=1[b];[a][b]concat -pix_fmt yuv420p a.mp4");
    for (steps, at, color) in [
        ("[{video: a.mp4, from: 0.5, to: 1.5, repeat: 3}]", 2.45, RED),
        ("[{video: a.mp4, from: 0.5, to: 1.5, repeat: 3}]", 2.5, BLUE),
        ("[{video: a.mp4, for: 5s}]", 4.0, BLUE),
        ("[{together: [{video: a.mp4}, {wait: 5s}]}]", 4.0, BLUE),
        ("[{together: [{id: v, video: a.mp4}, {wait: 3s, after: v}]}]", 4.0, BLUE),
        ("[{together: [{video: a.mp4, hold: no}, {wait: 5s}]}]", 4.0, BLACK),
        ("[{together: [{sequence: [{video: a.mp4}]}, {wait: 5s}]}]", 4.0, BLACK),
    ] {
        assert_colors(&render(&folder, steps, at), &[([100, 50], color)]);
    }
}

#[cfg(feature = "video")]
#[test]
fn colours_in_ycgco_are_refused_by_name() {
    let folder = Folder::new();
    for (kind, name) in [("image", "a.avif"), ("video", "a.mkv")] {
        folder.ffmpeg(&format!(
            "-f lavfi -i color=s=16x16 -frames:v 1 -pix_fmt yuv444p -colorspace ycgco {name}"
        ));
        folder.write("show.yaml", format!("play: [{{{kind}: {name}, for: 1s}}]"));
        folder.mpn(&["check", "show.yaml"]).fails(1, "YCgCo");
    }
}
