//! The scenario that a presentation stands for.

use serde_json::json;

use super::file::{Slide, block, effect, frame, odp, picture, placeholder, pptx, slide, timing, words};
use super::{listed, losses, mpn, runs, stand_in_for_libreoffice};
use crate::support::{Folder, Run};

fn with_talk(slides: &[Slide], pages: usize) -> Folder {
    let folder = Folder::new();
    stand_in_for_libreoffice(&folder, pages, "");
    std::fs::create_dir(folder.path("made")).unwrap();
    folder.sound("made/tone.wav", 8000, &[0; 16_000]);
    folder.write(
        "talk.pptx",
        pptx(slides, &[("tone.wav", std::fs::read(folder.path("made/tone.wav")).unwrap())]),
    );
    folder
}

fn sound(source: &str, settings: &str) -> Slide {
    let kind = format!(
        r#"<a:audioFile r:link="r0"/><p:extLst><p:ext><p14:media>{settings}</p14:media></p:ext></p:extLst>"#
    );
    Slide { relations: vec![("audio", source.to_owned())], ..slide(&[picture(5, [0, 0, 9, 9], &kind, "")]) }
}

fn times_of(folder: &Folder, kind: &str) -> Vec<[f64; 2]> {
    let steps = listed(folder, "talk.pptx", "steps", &["kind", "start", "end"]).into_iter();
    steps
        .filter(|step| step[0] == kind)
        .map(|step| [1, 2].map(|field| step[field].as_f64().unwrap()))
        .collect()
}

#[track_caller]
fn assert_each_starts(losses: &[String], starts: &[&str]) {
    let all_do = losses.iter().zip(starts).all(|(loss, start)| loss.starts_with(start));
    assert!(losses.len() == starts.len() && all_do, "{losses:?}");
}

#[test]
fn each_shown_slide_is_one_scene_with_its_title_its_notes_and_its_time_in_every_command() {
    let clicks = [effect("entr", 2, Some(0)), effect("entr", 2, Some(1))];
    let slides = [
        Slide {
            notes: "Ask: who?\n  2 * 3 &lt;b&gt; snake_case",
            ..slide(&[placeholder("ctrTitle", &["Tools: #1"])])
        },
        Slide { is_hidden: true, notes: "Unseen", ..slide(&[]) },
        Slide {
            after: format!(r#"<p:transition advTm="6000"/>{}"#, timing("", &clicks, "")),
            ..slide(&[words(2, [0; 4], &["a", "b"]), placeholder("title", &["Tools:", "#1"])])
        },
        Slide { after: r#"<p:transition advTm="0"/>"#.into(), ..sound("../media/tone.wav", "") },
    ];
    let folder = with_talk(&slides, 5);
    let scenes = [
        json!(["Tools: #1", "Ask: who?\n2 \\* 3 \\<b> snake_case", 5.0]),
        json!(["Tools: #1 (2)", null, 11.0]),
        json!(["Slide 4", null, 18.0]),
    ];
    assert!(
        mpn(&folder, &["check", "--strict", "talk.pptx"])
            .ok()
            .stdout
            .contains("5 pages in 3 scenes, 1 with notes")
    );
    std::fs::copy(folder.path("talk.pptx"), folder.path("-Доклад 1.PPSX")).unwrap();
    mpn(&folder, &["new", "new/talk.yaml", "--from", "talk.pptx"]).ok();
    mpn(&folder, &["pack", "talk.pptx", "-o", "packed"]).ok();
    mpn(&folder, &["forecast", "talk.pptx"]).ok();
    mpn(&folder, &["graph", "talk.pptx", "-o", "talk.svg"]).ok();
    mpn(&folder, &["render", "talk.pptx", "-o", "talk.pdf"]).ok();
    for file in ["talk.pptx", "-Доклад 1.PPSX"] {
        assert_eq!(listed(&folder, file, "scenes", &["title", "notes", "end"]), scenes, "{file}");
    }
    std::fs::remove_dir_all(folder.path("caché")).unwrap();
    for file in ["new/talk.yaml", "packed"] {
        assert_eq!(listed(&folder, file, "scenes", &["title", "notes", "end"]), scenes, "{file}");
    }
    assert_eq!(runs(&folder), 1);
    assert!(std::fs::read_to_string(folder.path("packed/show.yaml")).unwrap().contains("title: talk.pptx"));
    assert!(folder.path("new/talk-media/tone.wav").is_file());
    mpn(&folder, &["new", "new/talk.yml", "--from", "talk.pptx"]).fails(2, "never overwrites");
}

#[test]
fn a_section_starts_at_its_first_slide_that_is_shown() {
    let of = |section| Slide { section: Some(section), ..slide(&[]) };
    let slides = [
        of("Début"),
        of("Début"),
        Slide { is_hidden: true, ..of("Spare") },
        Slide { is_hidden: true, ..of("End") },
        of("End"),
    ];
    let folder = with_talk(&slides, 3);
    assert_eq!(
        listed(&folder, "talk.pptx", "scenes", &["section"]),
        ["Début", "Début", "End"].map(|name| json!([name]))
    );
    mpn(&folder, &["new", "talk.yaml", "--from", "talk.pptx"]).ok();
    Run::of(folder.command("qpdf").args(["--check", "talk-media/slides.pdf"])).ok();
}

#[test]
fn a_sound_starts_and_ends_as_the_file_says() {
    let (embedded, play) = ("../media/tone.wav", effect("mediacall", 5, None));
    let on_through_a_slide = r#"<p:audio><p:cMediaNode numSld="2"><p:cTn repeatCount="indefinite"/><p:tgtEl><p:spTgt spid="5"/></p:tgtEl></p:cMediaNode></p:audio>"#;
    let timed = r#"<p:transition advClick="0" advTm="1000"/>"#;
    let slides = [
        Slide { after: timing(&play, &[], ""), ..sound(embedded, r#"<p14:trim st="500" end="250"/>"#) },
        Slide { after: timing("", std::slice::from_ref(&play), ""), ..sound(embedded, "") },
        Slide { after: timed.to_owned() + &timing(&play, &[], ""), ..sound(embedded, "") },
        Slide { after: timing(&play, &[], on_through_a_slide), ..sound(embedded, "") },
        slide(&[]),
        Slide { after: timing("", std::slice::from_ref(&play), on_through_a_slide), ..sound(embedded, "") },
    ];
    let folder = with_talk(&slides, 6);
    assert_eq!(losses(&folder, "talk.pptx"), ["slide 6: a sound that starts at a click ends with its slide"]);
    mpn(&folder, &["new", "talk.yaml", "--from", "talk.pptx"]).ok();
    assert!(std::fs::read_to_string(folder.path("talk.yaml")).unwrap().contains("from: 0.5s, to: 1.75s"));
    let times = times_of(&folder, "audio");
    assert_eq!(times[..3], [[0.0, 1.25], [6.25, 8.25], [8.25, 10.25]]);
    assert_eq!(times[3..], [[10.25, 20.25], [25.25, 30.25]]);
}

#[cfg(feature = "video")]
#[test]
fn a_video_in_a_group_plays_in_its_place_over_later_builds() {
    let folder = Folder::new();
    stand_in_for_libreoffice(&folder, 2, "");
    folder.ffmpeg("-f lavfi -i color=blue:s=32x32:r=1:d=8 film.mp4");
    let video = super::file::shrunk(&picture(5, [40, 0, 40, 80], r#"<a:videoFile r:link="r0"/>"#, ""));
    let after = timing(&effect("mediacall", 5, None), &[effect("entr", 2, None)], "");
    let relations = vec![("video", "file:///C:/Talks/film.mp4".to_owned())];
    folder.write(
        "talk.pptx",
        pptx(&[Slide { after, relations, ..slide(&[video, block(2, [0; 4], "000000")]) }], &[]),
    );
    mpn(
        &folder,
        &["render", "talk.pptx", "-o", "out.png", "--at", "3", "--input", "1=next", "--size", "160x90"],
    )
    .ok();
    assert_eq!(times_of(&folder, "image")[1], [8.0, 13.0]);
    assert_eq!(losses(&folder, "talk.pptx"), [""; 0]);
    let picture = image::open(folder.path("out.png")).unwrap().into_rgb8();
    let is_blue = [(101, 1), (118, 38), (98, 20), (122, 20), (110, 42)].map(|at| picture[at].0[2] > 200);
    assert_eq!(is_blue, [true, true, false, false, false]);
}

#[test]
fn a_linked_sound_plays_only_from_the_presentations_folder_or_below() {
    let outside = Folder::new();
    outside.sound("far.wav", 8000, &[0; 800]);
    let far = format!("file://{}", outside.path("far.wav").display());
    let links =
        [r"file:///C:\Users\Ann\made\tone.wav", &far, "file:///link.wav", "http://127.0.0.1/made/tone.wav"];
    let folder = with_talk(&links.map(|link| sound(link, "")), 4);
    std::os::unix::fs::symlink(outside.path("far.wav"), folder.path("link.wav")).unwrap();
    assert_eq!(times_of(&folder, "audio"), [[5.0, 7.0]]);
    let found = losses(&folder, "talk.pptx");
    let starts =
        ["slide 2: the linked `far.wav`", "slide 3: the linked `link.wav`", "slide 4: the linked `tone.wav`"];
    assert_each_starts(&found, &starts);
    assert_eq!(listed(&folder, "talk.pptx", "scenes", &["end"]).last(), Some(&json!([22.0])));
}

#[test]
fn what_is_lost_is_told_by_slide() {
    let in_a_rare_font =
        words(2, [0; 4], &["a"]).replace(r#"sz="4000"/>"#, r#"><a:latin typeface="No Such Sans"/></a:rPr>"#);
    let with = |after: &str| Slide { after: after.to_owned(), ..slide(&[block(2, [0; 4], "000000")]) };
    let slides = [
        with("<p:transition><p:wipe/></p:transition>"),
        with(&timing("", &[effect("emph", 2, None)], "")),
        with(&timing("", &[effect("entr", 2, None).replace(r#"presetID="1""#, r#"presetID="2""#)], "")),
        slide(&[in_a_rare_font]),
        sound("../media/gone.wav", ""),
        Slide {
            after: timing("", &[effect("entr", 2, Some(0))], ""),
            ..slide(&[words(2, [0; 4], &["<oMath/>"])])
        },
    ];
    let found = losses(&with_talk(&slides, 8), "talk.pptx");
    let starts = [
        "slide 1: the transition",
        "slide 4: the font `No Such Sans`",
        "slide 5: `gone.wav`",
        "slide 6: paragraphs",
        "slides 2-3: animations",
    ];
    assert_each_starts(&found, &starts);
}

#[test]
fn the_pages_are_drawn_again_only_after_a_change_or_a_loss_and_once_for_two_commands() {
    let folder = with_talk(&[slide(&[])], 1);
    stand_in_for_libreoffice(&folder, 1, "sleep 0.3");
    let check = || mpn(&folder, &["check", "talk.pptx"]).ok();
    let both =
        std::thread::scope(|scope| [scope.spawn(check), scope.spawn(check)].map(|run| run.join().unwrap()));
    assert!(both.iter().any(|run| run.stderr.contains("Drawing the slides")));
    assert_eq!((check().stderr, runs(&folder)), (String::new(), 1));

    let entries = || {
        folder
            .path("caché/mpn/slides")
            .read_dir()
            .unwrap()
            .map(|entry| entry.unwrap().path())
            .filter(|path| path.is_dir())
    };
    std::fs::write(entries().next().unwrap().join("slides.pdf"), "%PDF").unwrap();
    stand_in_for_libreoffice(&folder, 1, "");
    check();
    assert_eq!(runs(&folder), 2);
    for notes in ["a", "b", "c", "d"] {
        folder.write("talk.pptx", pptx(&[Slide { notes, ..slide(&[]) }], &[]));
        assert_eq!(listed(&folder, "talk.pptx", "scenes", &["notes"]), [json!([notes])]);
    }
    assert_eq!(entries().count(), 3);
}

#[cfg(feature = "video")]
#[test]
fn a_shape_over_a_video_is_told_of_and_one_under_it_is_not() {
    let folder = Folder::new();
    stand_in_for_libreoffice(&folder, 2, "");
    folder.ffmpeg("-f lavfi -i color=blue:s=32x32:r=1:d=2 film.mp4");
    let video = picture(5, [40, 0, 80, 80], r#"<a:videoFile r:link="r0"/>"#, "");
    let caption = words(2, [50, 60, 60, 10], &["a"]);
    let slides = [[caption.clone(), video.clone()], [video, caption]].map(|shapes| Slide {
        after: timing(&effect("mediacall", 5, None), &[], ""),
        relations: vec![("video", "file:///film.mp4".to_owned())],
        ..slide(&shapes)
    });
    folder.write("talk.pptx", pptx(&slides, &[]));
    assert_eq!(losses(&folder, "talk.pptx"), ["slide 2: what lies over a video is hidden once that plays"]);
    mpn(&folder, &["new", "talk.yaml", "--from", "talk.pptx"]).ok();
    assert_eq!(std::fs::read_to_string(folder.path("talk.yaml")).unwrap().matches("scene: true").count(), 2);
}

#[test]
fn missing_fonts_are_one_warning_and_emoji_are_another() {
    let set_in = |family: &str, text: &str| {
        let font = format!(r#"><a:latin typeface="{family}"/></a:rPr>"#);
        slide(&[words(2, [0; 4], &[text]).replace(r#"sz="4000"/>"#, &font)])
    };
    let folder = with_talk(&[set_in("No Sans", "a"), set_in("No Serif", "🎉"), set_in("No Sans", "b")], 3);
    let found = losses(&folder, "talk.pptx");
    let starts = ["slide 2: emoji", "slides 1-3: the fonts `No Sans`, `No Serif` are not installed"];
    assert_each_starts(&found, &starts);
}

#[test]
fn no_line_of_the_notes_becomes_a_list() {
    let folder = with_talk(&[Slide { notes: "1. one\n- two\n+ 3.5) -4\n2) plain", ..slide(&[]) }], 1);
    let notes = json!(["1\\. one\n\\- two\n\\+ 3.5) -4\n2\\) plain"]);
    assert_eq!(listed(&folder, "talk.pptx", "scenes", &["notes"]), [notes]);
}

#[test]
fn an_odp_advances_by_itself_and_tells_of_an_inline_drawing() {
    let folder = with_talk(&[], 2);
    let inline = |data: &str| {
        frame("graphic", &format!("<draw:image><office:binary-data>{data}</office:binary-data></draw:image>"))
    };
    folder.write("talk.odp", odp(&[("timed", inline("\n iVBORw0KGgo=")), ("plain", inline("PHN2Zy8+"))]));
    assert_eq!(listed(&folder, "talk.odp", "scenes", &["end"]), [json!([2.5]), json!([7.5])]);
    assert_eq!(losses(&folder, "talk.odp"), ["slide 2: a drawing that is written inline is left out"]);
}
