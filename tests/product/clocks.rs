//! `clock`, by the pictures and the messages that it gives.

use image::RgbImage;

use crate::support::Folder;

fn picture(folder: &Folder, scenario: &str, at: f64, options: &[&str]) -> RgbImage {
    folder.write("show.yaml", scenario);
    folder.picture("show.yaml", at, [640, 360], options)
}

#[test]
fn a_clock_reads_the_time_of_its_zone_in_the_shows_language() {
    let folder = Folder::new();
    let keys = "for: 1h, at: [0, 50%], style: {size: 60, color: gold, background: navy}";
    for (top, format, now, at, words) in [
        ("timezone: Asia/Tokyo", "%H:%M:%S", "2027-03-01T13:59:58", 2.0, "14:00:00"),
        (
            "timezone: Asia/Tokyo\nlanguage: fr",
            "%A %-d %B, %Hh",
            "2027-02-28T23:00Z",
            0.0,
            "lundi 1 mars, 08h",
        ),
        ("timezone: Europe/Paris", "%H:%M %Z", "2027-03-28T01:59:30", 29.9, "01:59 CET"),
        ("timezone: Europe/Paris", "%H:%M %Z", "2027-03-28T01:59:30", 30.0, "03:00 CEST"),
    ] {
        let clock =
            picture(&folder, &format!("{top}\nplay: [{{clock: '{format}', {keys}}}]"), at, &["--now", now]);
        assert!(
            clock == picture(&folder, &format!("play: [{{text: '{words}', {keys}}}]"), 0.0, &[]),
            "{words}"
        );
    }
}

#[cfg(feature = "video")]
#[test]
fn in_a_film_the_clock_changes_on_the_minute() {
    let folder = Folder::new();
    folder.write("show.yaml", "play: [{clock: '%H:%M', for: 2s, style: {size: 200}}]");
    folder
        .mpn(&["render", "show.yaml", "-o", "out.mp4", "--size", "160x90", "--now", "2027-03-01T13:59:58.5"])
        .ok();
    folder.ffmpeg("-i out.mp4 -vf select=eq(n\\,44)+eq(n\\,45)+eq(n\\,0) -fps_mode passthrough %d.png");
    let [first, before, after] =
        [1, 2, 3].map(|number| image::open(folder.path(&format!("{number}.png"))).unwrap().into_luma8());
    let differs = |other: &image::GrayImage| {
        first.iter().zip(other.iter()).any(|(one, other)| one.abs_diff(*other) > 100)
    };
    assert_eq!([differs(&before), differs(&after)], [false, true]);
}

#[test]
fn a_bad_format_is_told_at_its_place() {
    let folder = Folder::new();
    for (top, clock, finding) in [
        ("", "'%H:%J'", "bad-value 4: `%J` is no part of a date or a time"),
        ("", "'%H at 100%'", "bad-value 4: `%` is no part of a date or a time"),
        ("", "HH:mm", "bad-value 4: this format shows no part of the time"),
        ("", "'%S%.3f'", "bad-value 4: `%.3f` is finer than a clock shows"),
        ("", "[a]", "bad-value 4: expected a short format for the time, found a list of 1"),
        (
            "language: tlh",
            "'%A'",
            "doubtful 4: days and months have no names for `tlh`, so they are in English",
        ),
    ] {
        assert_eq!(folder.findings(&format!("{top}\nplay:\n  - for: 1s\n    clock: {clock}\n")), [finding]);
    }
    folder.write("show.yaml", "play: [{clock: %H:%M, for: 1s}]");
    folder.mpn(&["check", "show.yaml"]).fails(1, "put text that begins with `%` in quotes");
    let tight = folder.findings("play: [{clock: '%A %-d %B', for: 1s, size: [300, 70]}]");
    assert!(tight[0].starts_with("text-overflow 1: the clock `%A %-d %B` needs"), "{tight:?}");
}

#[test]
fn beside_slides_a_clock_and_a_ticker_have_their_typeface() {
    let folder = Folder::new();
    for step in ["clock: '%A'", "ticker: Welcome"] {
        let steps = format!("play: [{{{step}, style: {{color: red}}, for: 1s}}, {{slide: Words, for: 1s}}]");
        let shown =
            |top: &str| picture(&folder, &format!("{top}\n{steps}"), 0.0, &["--now", "2027-03-01T12:00"]);
        assert!(shown("") == shown("theme: {background: black}"), "{step}");
    }
}
