//! What passes the check is what is seen: a medium is shown whole, or `check` says what is missing.

use image::RgbImage;

use crate::support::Folder;

fn codes(folder: &Folder, scenario: &str) -> Vec<String> {
    folder.write("show.yaml", scenario);
    let report = folder.mpn(&["check", "--json", "show.yaml"]).ok().json();
    report["diagnostics"]
        .as_array()
        .unwrap()
        .iter()
        .map(|found| found["code"].as_str().unwrap().to_owned())
        .collect()
}

fn picture_of(folder: &Folder, path: &str) -> RgbImage {
    folder.mpn(&["render", path, "--at", "0.5", "-o", "out.png"]).ok();
    image::open(folder.path("out.png")).unwrap().to_rgb8()
}

fn picture(folder: &Folder, scenario: &str) -> RgbImage {
    assert_eq!(codes(folder, scenario), [""; 0], "{scenario}");
    picture_of(folder, "show.yaml")
}

fn light(picture: &RgbImage) -> u64 {
    picture.iter().map(|&level| u64::from(level)).sum()
}

#[test]
fn letters_are_whole_in_a_box_that_has_just_the_room() {
    let folder = Folder::new();
    for (text, height, style) in [
        (r"Liquid water\ngypsy jug", 86, "align: left, valign: top"),
        (r"Åland\ngypsy", 92, "valign: bottom"),
        ("Ẫ", 200, "valign: top"),
        ("Jif", 200, "align: left, italic: true"),
        ("Jif", 200, "align: right, italic: true"),
    ] {
        let step = |height, style| {
            format!(
                r#"play: [{{text: "{text}", at: [100, 100], size: [600, {height}], style: {{size: 38, {style}}}, for: 1s}}]"#
            )
        };
        let roomy = if style.contains("italic") { "italic: true" } else { "italic: false" };
        let (tight, whole) =
            (light(&picture(&folder, &step(height, style))), light(&picture(&folder, &step(400, roomy))));
        assert!(tight.abs_diff(whole) < whole / 200, "{text} with {style}: {tight} of {whole}");
    }
}

#[test]
fn a_letter_that_is_cut_is_reported() {
    let folder = Folder::new();
    for step in [
        "text: W, size: [20, 200]",
        "text: Ẫg, size: [600, 49]",
        "text: Below, at: [0, 50%], size: [100%, 100%]",
    ] {
        assert_eq!(
            codes(&folder, &format!("play: [{{{step}, style: {{size: 48}}, for: 1s}}]")),
            ["text-overflow"],
            "{step}"
        );
    }
    assert_eq!(codes(&folder, "play: [{text: Low, at: [0, 25%], size: [100%, 100%], for: 1s}]"), [""; 0]);
}

#[test]
fn text_from_an_office_program_looks_as_it_did_there() {
    let folder = Folder::new();
    let shown = |text: &str| picture(&folder, &format!(r#"play: [{{text: "{text}", for: 1s}}]"#));
    for (pasted, typed) in [
        (r"one\vtwo\u2028three\u2029four\r\nfive\fsix", r"one\ntwo\nthree\nfour\nfive\nsix"),
        (r"\uf0b7\tone\n\uf0d8\ttwo \uf0e0 \uf0fc", r"•\tone\n➢\ttwo → ✓"),
        (r"\ufeffeva\u00adpo\x1fra\u200btion\ufffc\a", "evaporation"),
        (r"cafe\u0301\u00a0cre\u0300me", "café crème"),
    ] {
        assert!(shown(pasted) == shown(typed), "{pasted}");
    }
    assert_eq!(light(&shown(r"\t \u200b\u2060\u202f\u200e")), 0);
}

#[test]
fn a_transparent_drawings_lines_in_the_colour_behind_it_are_hidden() {
    let folder = Folder::new();
    let shape = r#"<rect x="10" y="10" width="60" height="60" fill="gold" stroke="black"/>"#;
    let connector = r#"<path d="M70 40 H190" stroke="black"/>"#;
    for (name, body) in [("box.svg", shape.to_owned()), ("diagram.svg", format!("{shape}{connector}"))] {
        folder.write(
            name,
            format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="200" height="100">{body}</svg>"#),
        );
    }
    assert_eq!(codes(&folder, "play: [{image: diagram.svg, for: 1s}]"), ["hidden"]);
    for scenario in [
        "play: [{image: box.svg, for: 1s}]",
        "stage: {background: white}\nplay: [{image: diagram.svg, for: 1s}]",
        "play: [{for: 1s, together: [{color: white}, {image: diagram.svg}]}]",
    ] {
        assert_eq!(codes(&folder, scenario), [""; 0], "{scenario}");
    }
}

#[test]
fn a_sound_is_cut_short_only_if_the_loss_can_be_heard() {
    let folder = Folder::new();
    folder.sound("a.wav", 8000, &[0; 8000]);
    assert_eq!(codes(&folder, "play: [{audio: a.wav, for: 0.96}]"), [""; 0]);
    assert_eq!(codes(&folder, "play: [{audio: a.wav, for: 0.94}]"), ["cut-short"]);
}

#[test]
fn text_in_the_colour_of_all_that_is_behind_it_is_hidden() {
    let folder = Folder::new();
    folder.image("photo.png", [16, 9], [0, 0, 90]);
    let white = "stage: {background: white}\nplay:";
    for (scenario, is_hidden) in [
        (format!("{white} [{{text: A, for: 1s}}]"), true),
        (format!("{white} [{{image: photo.png, until: next}}, {{text: A, until: next}}]"), true),
        ("play: [{text: A, style: {color: navy, background: navy}, for: 1s}]".to_owned(), true),
        ("play: [{together: [{image: photo.png}, {color: white}, {text: A}], for: 1s}]".to_owned(), true),
        ("play: [{together: [{color: white, for: 2s}, {text: A, for: 1s}]}]".to_owned(), true),
        ("play: [{together: [{color: white, for: 1s}, {text: A, for: 2s}]}]".to_owned(), false),
        ("play: [{together: [{color: white, size: [50%, 100%]}, {text: A}], for: 1s}]".to_owned(), false),
        (format!("{white} [{{text: A, style: {{background: '#0008'}}, for: 1s}}]"), false),
        (format!("{white} [{{together: [{{image: photo.png}}, {{text: A}}], for: 1s}}]"), false),
        (format!("{white} [{{image: photo.png, async: true}}, {{text: A, for: 1s}}]"), false),
        (format!("{white} [{{text: 🌾, for: 1s}}]"), false),
    ] {
        folder.write("show.yaml", &scenario);
        let said = folder.mpn(&["check", "show.yaml"]).ok().stderr;
        assert_eq!(
            said.contains("[hidden]") && said.contains("background's colour"),
            is_hidden,
            "{scenario}\n{said}"
        );
    }
}

#[test]
fn a_character_that_no_font_has_is_reported_in_subtitles() {
    let folder = Folder::new();
    folder.sound("a.wav", 8000, &[0; 16_000]);
    let scenario = "play: [{audio: a.wav, subtitles: a.srt}]";
    folder.write("a.srt", "1\n00:00:00,000 --> 00:00:01,000\n♪ é 漢字 \u{200f}👩\u{200d}🌾\n");
    assert_eq!(codes(&folder, scenario), [""; 0]);
    folder.write("a.srt", "1\n00:00:01,000 --> 00:00:02,000\nodd \u{10fffd}\n");
    assert_eq!(codes(&folder, scenario), ["missing-glyph"]);
    folder.mpn(&["check", "--strict", "show.yaml"]).fails(1, "(U+10FFFD), which `a.srt` shows at 1s");
}

#[test]
fn subtitles_that_come_too_late_or_do_not_fit_are_reported() {
    let folder = Folder::new();
    folder.sound("a.wav", 8000, &[0; 16_000]);
    let scenario = "play: [{audio: a.wav, subtitles: a.srt}]";
    let cue = |start: &str, lines| format!("{start},000 --> 02:00:00,000\n{}\n", "words\n".repeat(lines));
    for (subtitles, expected) in [
        (cue("00:00:01", 9), &[][..]),
        (cue("01:00:01", 1), &["never-plays"]),
        (cue("00:00:00", 9) + &cue("00:00:01", 9), &["text-overflow"]),
    ] {
        folder.write("a.srt", &subtitles);
        assert_eq!(codes(&folder, scenario), expected, "{subtitles}");
    }
}

#[test]
fn italics_and_bold_in_subtitles_are_drawn_as_in_text() {
    let folder = Folder::new();
    folder.sound("a.wav", 8000, &[0; 8000]);
    let stage = "stage: {size: [1000, 840]}";
    let shown = |marked: &str| {
        folder.write("a.srt", format!("1\n00:00:00,000 --> 00:00:01,000\n{marked}\n"));
        picture(&folder, &format!("{stage}\nplay: [{{audio: a.wav, subtitles: a.srt}}]"))
    };
    // The light of each row that has any, which tells the faces apart wherever the words stand.
    let rows = |picture: RgbImage| -> Vec<u32> {
        let light = picture.chunks(3000).map(|row| row.iter().map(|&level| u32::from(level)).sum());
        light.filter(|&light| light > 0).collect()
    };
    let faces = [
        ("Wave", ""),
        ("<i>Wave</i>", "italic: true"),
        ("<b>Wave", "bold: true"),
        ("<b><i>Wave", "bold: true, italic: true"),
    ];
    let texts = faces.map(|(_, style)| {
        rows(picture(
            &folder,
            &format!("{stage}\nplay: [{{text: Wave, style: {{size: 40, {style}}}, for: 1s}}]"),
        ))
    });
    for (index, (marked, _)) in faces.into_iter().enumerate() {
        let subtitle = rows(shown(marked));
        let distance =
            |&face: &usize| texts[face].iter().zip(&subtitle).map(|(a, b)| a.abs_diff(*b)).sum::<u32>();
        assert_eq!((0..faces.len()).min_by_key(distance), Some(index), "{marked}");
    }
    let partly = light(&shown("one <b>two</b> three"));
    assert!(light(&shown("one two three")) < partly && partly < light(&shown("<b>one two three")));
}

#[test]
fn the_pictures_that_an_svg_links_to_are_drawn_and_packed_and_a_lost_one_is_reported() {
    let folder = Folder::new();
    folder.image("art/my photo.png", [8, 8], [0, 200, 0]);
    folder.image("art/50%.bmp", [8, 8], [0, 0, 200]);
    let links = ["my%20photo.png", "50%25.bmp", "absent.png"].into_iter().zip(0..);
    let images: String =
        links.map(|(link, x)| format!(r#"<image href="{link}" x="{x}" width="1" height="1"/>"#)).collect();
    folder.write(
        "art/a.svg",
        format!(r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 3 1">{images}</svg>"#),
    );
    assert_eq!(
        codes(&folder, "play: [{image: art/a.svg, for: 1s}, {image: art/a.svg, for: 1s}]"),
        ["partly-drawn"]
    );
    folder.mpn(&["pack", "show.yaml", "-o", "packed"]).ok();
    std::fs::remove_dir_all(folder.path("art")).unwrap();
    let packed = picture_of(&folder, "packed");
    assert_eq!([200, 640, 1000].map(|x| packed.get_pixel(x, 360).0), [[0, 200, 0], [0, 0, 200], [0; 3]]);
}

#[test]
fn a_value_that_resvg_passes_over_is_reported_for_the_drawing_that_caused_it() {
    let folder = Folder::new();
    let mut scenario = String::from("play:\n");
    for index in 0..20 {
        let style = if index % 2 == 0 { format!("clip-path:circle({index}px)") } else { String::new() };
        let shape = format!(r#"<rect width="9" height="9" fill="red" style="{style}"/>"#);
        folder.write(
            &format!("{index}.svg"),
            format!(r#"<svg xmlns="http://www.w3.org/2000/svg">{shape}</svg>"#),
        );
        scenario += &format!("- {{image: {index}.svg, for: 1s}}\n");
    }
    folder.write("show.yaml", scenario);
    let report = folder.mpn(&["check", "--json", "show.yaml"]).ok().json();
    let messages =
        report["diagnostics"].as_array().unwrap().iter().map(|found| found["message"].as_str().unwrap());
    let expected = (0..20).step_by(2).map(|index| {
        format!("`{index}.svg` is only partly drawn: the `clip-path` `circle({index}px)` is not understood")
    });
    assert_eq!(messages.collect::<Vec<_>>(), expected.collect::<Vec<_>>());
}

#[test]
fn what_macos_and_windows_leave_in_a_folder_is_passed_over() {
    let folder = Folder::new();
    let litter = |name: &str| {
        for file in
            [".DS_Store", "._aux.png", "Thumbs.db", "desktop.ini", "Icon\r", "~$talk.pptx", "__MACOSX/._a"]
        {
            folder.write(&format!("{name}/{file}"), b"\0\x05\x16\x07\0\x02\0\0");
        }
        folder.write(&format!("{name}/aux.png:Zone.Identifier"), "[ZoneTransfer]");
        folder.image(&format!("{name}/AlbumArtSmall.jpg"), [8, 8], [9; 3]);
    };
    folder.image("photos/aux.png", [8, 8], [200; 3]);
    litter("photos");
    let made = folder.mpn(&["new", "show.yaml", "--from", "photos"]).ok();
    assert!(made.stdout.contains("with 1 file from photos") && made.stderr.is_empty(), "{made:?}");
    folder.image("photos/Day 2/a.png", [8, 8], [200; 3]);
    folder.write("photos/.b.heic.icloud", "bplist00");
    let notes = folder.mpn(&["new", "more.yaml", "--from", "photos"]).ok().stderr;
    assert!(notes.contains("left out b.heic") && !notes.contains("Day 2"), "{notes}");

    folder.write("show.yaml", "play: [{image: photos/aux.png, for: 1s}]");
    litter("packed");
    folder.mpn(&["pack", "show.yaml", "-o", "packed"]).ok();
    assert!(folder.path("packed/media/_aux.png").is_file(), "Windows cannot have a file called aux");
    litter("packed/media");
    folder.mpn(&["pack", "show.yaml", "-o", "packed"]).ok();
    folder.write("packed/.notes", "mine");
    assert!(folder.mpn(&["pack", "show.yaml", "-o", "packed"]).stderr.contains("it holds .notes"));

    folder.write("fork.yaml", "play: [{image: photos/._aux.png, for: 1s}]");
    folder.mpn(&["check", "fork.yaml"]).fails(1, "what macOS keeps beside a file");
}

#[cfg(feature = "video")]
#[test]
fn a_damaged_video_is_rendered_or_refused_and_never_ends_the_program() {
    let folder = Folder::new();
    folder.write("show.yaml", "stage: {size: [48, 32]}\nplay: [{video: damaged, for: 0.3s}]");
    let source =
        "-f lavfi -i testsrc2=64x48:d=0.3 -f lavfi -i sine=d=0.3:r=8000 -fflags +bitexact -threads 1";
    let tags = "-colorspace bt709 -color_primaries bt709 -color_trc bt709";
    for (seed, output) in [
        "-c:v libx264 -pix_fmt yuv420p a.mp4",
        "-c:v libx265 -x265-params log-level=error -pix_fmt yuv420p10le -c:a flac a.mkv",
        "-c:v libvpx-vp9 a.webm",
        "-c:v prores -c:a pcm_s16le a.mov",
        "-c:v mpeg2video -flags +ildct -c:a aac a.ts",
    ]
    .into_iter()
    .enumerate()
    {
        folder.ffmpeg(&format!("{source} {tags} {output}"));
        let intact = std::fs::read(folder.path(output.rsplit(' ').next().unwrap())).unwrap();
        let (mut dice, mut rendered) = (fastrand::Rng::with_seed(seed as u64), 0);
        for round in 0..crate::fuzzing::rounds(20) {
            let mut bytes = intact.clone();
            for _ in 0..dice.usize(1..8) {
                // Headers are at either end.
                let near_an_end = dice.usize(..bytes.len().min(1200));
                let at =
                    [near_an_end, bytes.len() - 1 - near_an_end, dice.usize(..bytes.len())][dice.usize(..3)];
                bytes[at] ^= 1 << dice.u8(..8);
            }
            folder.write("damaged", bytes);
            let run = folder.mpn(&["render", "show.yaml", "-o", "out.mp4"]);
            let is_orderly = [0, 1].contains(&run.status) && !run.stderr.contains("broke its decoder");
            assert!(is_orderly, "{output}, round {round}: {run:?}");
            rendered += usize::from(run.status == 0);
        }
        assert!(rendered > 0, "{output}: the damage never let a decoder start");
    }
}

#[test]
fn subtitles_whose_encoding_is_guessed_are_reported() {
    let folder = Folder::new();
    folder.sound("a.wav", 8000, &[0; 8000]);
    let (windows, mac_roman, dos) =
        (b"Gr\xf6\xdfe der M\xfchle", b"Gr\x9a\xa7e der M\x9fhle", b"Gr\x94\xe1e der M\x81hle");
    for (words, wanted) in [
        ("Größe der Mühle".as_bytes(), &[][..]),
        (windows, &["encoding"]),
        (mac_roman, &["encoding"]),
        (dos, &["encoding"]),
    ] {
        folder.write("a.srt", [b"1\n00:00:00,000 --> 00:00:01,000\n", words].concat());
        assert_eq!(codes(&folder, "play: [{audio: a.wav, subtitles: a.srt}]"), wanted);
    }
}

#[test]
fn a_drawings_text_in_an_absent_font_of_signs_is_reported() {
    let folder = Folder::new();
    let text = r#"<text y="20" fill="red" font-family="Webdings">a</text>"#;
    folder.write(
        "a.svg",
        format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="40" height="40">{text}</svg>"#),
    );
    assert_eq!(codes(&folder, "play: [{image: a.svg, for: 1s}]"), ["partly-drawn"]);
}

#[cfg(feature = "video")]
#[test]
fn a_videos_forced_subtitles_are_reported() {
    let folder = Folder::new();
    folder.write("a.srt", "1\n00:00:00,000 --> 00:00:00,200\nHello");
    for (disposition, wanted) in [("default", &[][..]), ("forced", &["partly-drawn"])] {
        folder.ffmpeg(&format!(
            "-f lavfi -i color=s=32x32:d=0.2 -i a.srt -disposition:s {disposition} {disposition}.mkv"
        ));
        assert_eq!(codes(&folder, &format!("play: [{{video: {disposition}.mkv}}]")), wanted);
    }
}

#[cfg(feature = "video")]
#[test]
fn video_in_wide_colours_of_the_usual_range_keeps_its_colours() {
    let folder = Folder::new();
    // This is 200, 60, 40 of sRGB, in BT.2020's primaries.
    let filter = "scale=out_color_matrix=bt2020,format=yuv444p";
    // FFmpeg 7 takes these from the frames, and ignores the options of the same names.
    let tags = "setparams=colorspace=bt2020nc:color_primaries=bt2020:color_trc=bt2020-10";
    folder.ffmpeg(&format!(
        "-f lavfi -i color=0xa55132:s=32x32:d=1,format=rgb24 -vf {filter},{tags} -c:v libx264 a.mp4"
    ));
    let shown = picture(&folder, "play: [{video: a.mp4}]").get_pixel(640, 360).0;
    assert!(shown.iter().zip([200, 60, 40]).all(|(level, wanted)| level.abs_diff(wanted) <= 4), "{shown:?}");
}
