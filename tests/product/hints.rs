//! What a newcomer first tries leads, by its message, to what works.

use crate::support::Folder;

fn folder() -> Folder {
    let folder = Folder::new();
    folder.sound("voice.wav", 8000, &[0; 24_000]);
    folder.image("posters/a.png", [16, 9], [0; 3]);
    folder.image("posters/b.png", [16, 9], [9; 3]);
    folder
}

fn said(folder: &Folder, scenario: &str) -> String {
    folder.write("show.yaml", scenario);
    folder.mpn(&["check", "show.yaml"]).stderr
}

#[test]
fn a_guess_at_timing_a_label_is_told_the_keys_that_do_it() {
    let folder = folder();
    for (member, words) in [
        ("{text: A, start: 2s}", "`delay: 2s`"),
        ("{text: A, end: 2s}", "`for: 3s`"),
        ("{text: A, from: 2s}", "`delay: 2s`"),
        ("{text: A, at: 1s}", "`delay: 1s`"),
        ("{text: A, until: voice}", "leave it out"),
        ("{text: A, until: 4s}", "`for: 4s`"),
        ("{sequence: [{text: A, for: 1s}, {text: B}]}", "out of the sequence"),
        ("{audio: voice.wav, start: 2s}", "did you mean `from`"),
        ("{text: A, at: 40}", "`at: [10%, 40]`"),
    ] {
        let said =
            said(&folder, &format!("play: [{{together: [{{id: voice, audio: voice.wav}}, {member}]}}]"));
        assert!(said.contains(words) && said.matches("error[").count() == 1, "{said}");
    }
}

#[test]
fn a_guess_at_a_folder_a_caption_or_a_question_is_told_its_form() {
    let folder = folder();
    for (step, words) in [
        ("{folder: posters, for: 2s}", "`each: {for: 2s}`"),
        ("{show: What falls, choose: [{key: a}]}", "`show: [{slide: Which?}]`"),
        ("{folder: posters, captions: {a.png: A}}", "list them as steps"),
        ("{image: posters/a.png, for: 1, captions: A}", "`caption` for a line of words"),
        ("{video: a.mp4, captions: a.srt}", "`subtitles` for an SRT"),
        ("{image: posters/a.png, narration: voice.wav, caption: a.SRT}", "write `subtitles`"),
        ("{folder: posters, to: 2s}", "`each: {to: ...}`"),
        ("{audio: voice.wav, captions: A}", "did you mean `subtitles`"),
        ("{folder: posters, each: {caption: '${name}'}}", "list them as steps"),
    ] {
        let said = said(&folder, &format!("play: [{step}]"));
        assert!(said.contains(words), "{said}");
    }
    let scored =
        "play: [{choose: [{key: a, score: 1}]}, {folder: posters, each: {caption: '${score} of ${best}'}}]";
    assert_eq!(said(&folder, scored), "");
}

#[test]
fn music_at_the_top_is_told_the_step_that_plays_it() {
    let said = said(&folder(), "music: voice.wav\nplay: [{wait: 1}]");
    assert!(said.contains("async: true") && said.matches("error[").count() == 1, "{said}");
}

#[test]
fn a_heading_that_yaml_takes_for_a_comment_is_told_so() {
    let said = said(&folder(), "play:\n  - slide: # Volcanoes\n    for: 3s");
    assert!(said.contains("`#` starts a comment") && said.contains("\"# Volcanoes\""), "{said}");
}

#[test]
fn a_narrated_picture_that_leaves_under_its_label_is_doubtful() {
    let folder = folder();
    let of_members = |members: &str| said(&folder, &format!("play: [{{together: [{members}]}}]"));
    let (picture, label) = ("image: posters/a.png, narration: voice.wav", "{text: A, delay: 2s, for: 3s}");
    for labels in
        [label, "{text: A, delay: 4s, for: 1s}", "{sequence: [{text: A, for: 2s}, {text: B, for: 2s}]}"]
    {
        let said = of_members(&format!("{{{picture}}}, {labels}"));
        assert!(said.starts_with("warning[doubtful]") && said.contains("at 3s"), "{said}");
        assert_eq!(said.matches("warning[").count(), 1, "{said}");
    }
    for members in [
        format!("{{image: posters/a.png}}, {{audio: voice.wav}}, {label}"),
        format!("{{{picture}, for: 4s}}, {label}"),
        format!("{{{picture}, repeat: 2}}, {label}"),
        format!("{{{picture}, repeat: forever, async: true}}, {label}"),
        format!("{{{picture}}}, {{text: A, delay: 1s, for: 2s}}"),
        format!("{{{picture}}}, {{text: A}}"),
        format!("{{{picture}, id: one}}, {{text: A, after: one, for: 2s}}"),
        format!("{{{picture}}}, {{image: posters/b.png, delay: 3s, for: 2s}}, {label}"),
    ] {
        assert_eq!(of_members(&members), "", "{members}");
    }
}

#[test]
fn a_misspelt_score_is_doubtful_in_a_show_that_keeps_one() {
    let folder = folder();
    let after_a_quiz = |step: &str| format!("play: [{{choose: [{{key: a, score: 1}}]}}, {{for: 1, {step}}}]");
    for (step, meant) in [
        ("slide: '${score} of ${total}'", "`${best}`"),
        ("text: 'You got {score}'", "`${score}`"),
        ("text: 'Out of $best!'", "`${best}`"),
        ("image: posters/a.png, caption: '${Scroe}'", "`${score}`"),
        ("slide: \"|a|\\n|-|\\n|${ points }|\"", "`${score}`"),
    ] {
        let said = said(&folder, &after_a_quiz(step));
        assert!(said.starts_with("warning[doubtful]") && said.contains(&format!("mean {meant}")), "{said}");
    }
    for step in [
        "slide: '${score} of ${best}, for $5'",
        "slide: 'What does `${total}` print?'",
        "slide: \"```\\necho $score\\n```\"",
        "text: 'In ${HOME}, {total} and $bestow'",
    ] {
        assert_eq!(said(&folder, &after_a_quiz(step)), "", "{step}");
    }
    assert_eq!(said(&folder, "play: [{text: '${total}', for: 1}]"), "");
}

#[test]
fn nine_to_five_is_doubtful_until_it_says_which_five() {
    let folder = folder();
    let of_hours = |hours: &str| said(&folder, &format!("schedule: [{{{hours}, play: [{{wait: 1}}]}}]"));
    for hours in ["from: 9, to: 5", "from: '9:00', to: '5:30'"] {
        let said = of_hours(hours);
        assert!(said.starts_with("warning[doubtful]") && said.contains("`17:"), "{said}");
    }
    for hours in ["from: 9, to: 5am", "from: 9, to: '05:00'", "from: '18:00', to: '9:00'", "from: 9, to: 11"]
    {
        assert_eq!(of_hours(hours), "", "{hours}");
    }
}

#[test]
fn a_special_day_under_the_usual_hours_is_noted() {
    let folder = folder();
    let of_entries = |first: &str, second: &str| {
        let entries = [first, second].map(|keys| format!("{{{keys}, play: [{{wait: 1}}]}}"));
        said(&folder, &format!("schedule: [{}]", entries.join(", ")))
    };
    // That day is a Thursday.
    let (usual, special) = ("id: open, days: mon-fri, from: 9am, to: 5pm", "id: feast, dates: 9000-12-25");
    assert_eq!(
        of_entries(usual, special),
        "note: on 9000-12-25 the entry `feast` gives way to the entry `open`, which is above it; to have it win, move it up\n"
    );
    let unnamed = "schedule:\n- {days: mon-fri, from: 9am, play: [{wait: 1}]}\n- {dates: 9000-12-25, play: [{wait: 1}]}";
    assert!(said(&folder, unnamed).contains("entry 2 (line 3) gives way to entry 1 (line 2)"));
    assert_eq!(of_entries(special, usual), "");
    assert_eq!(of_entries(usual, &format!("{special}, from: 5pm")), "");
    assert_eq!(of_entries(usual, "dates: [9000-06-01, 9000-08-31]"), "");
}

#[test]
fn words_that_yaml_takes_for_a_comment_are_doubtful() {
    let folder = folder();
    let of_step = |step: &str| said(&folder, &format!("play:\n  - {}", step.replace("; ", "\n    ")));
    for (step, whole) in [
        ("text: Question #1; for: 1s", "Question #1"),
        ("slide: Café #1 in town; for: 1s", "Café #1 in town"),
        ("image: posters/a.png; for: 1s; caption: Share it with #MuseumNight", "Share it with #MuseumNight"),
        ("choose:;   - label: Hall #2", "Hall #2"),
        ("wait: 1s; notes: See figure #3", "See figure #3"),
    ] {
        let said = of_step(step);
        assert!(said.starts_with("warning[doubtful]") && said.contains(&format!("\"{whole}\"")), "{said}");
    }
    for step in [
        "text: Hello # 1 of 3; for: 1s",
        "text: Hello   #1; for: 1s",
        "text: Hello #greeting; for: 1s",
        "text: 'Question #1' #1; for: 1s",
        "{text: Hello, for: 1s} #1",
        "slide: |;   Question #1; for: 1s",
    ] {
        assert_eq!(of_step(step), "", "{step}");
    }
}

#[test]
fn an_end_with_no_pm_is_doubtful_after_a_start_with_one() {
    let folder = folder();
    let of_hours = |hours: &str| said(&folder, &format!("schedule: [{{{hours}, play: [{{wait: 1}}]}}]"));
    assert!(of_hours("from: 1pm, to: 5").contains("write `17:00`"));
    for hours in ["from: '17:00', to: '9:00'", "from: 10pm, to: 2", "from: 5pm, to: 9am"] {
        assert_eq!(of_hours(hours), "", "{hours}");
    }
}

#[test]
fn what_may_be_meant_but_often_is_not_gets_a_note_and_still_passes() {
    let folder = folder();
    let quiz = "play: [{choose: [{key: a, score: 1}]}]";
    let days = "dates: [2997-05-03, 2997-08-30], play: [{wait: 1}]";
    for (scenario, words) in [
        (format!("play: [{{choose: [{{key: q, again: true, {quiz}}}, {{key: x}}]}}]"), "add to the score"),
        (format!("play: [{{choose: [{{key: q, {quiz}}}, {{key: x}}]}}]"), ""),
        (format!("schedule: [{{{days}}}]"), "takes every day from 2997-05-03 to 2997-08-30"),
        (format!("schedule: [{{{days}, from: '9:00'}}]"), ""),
        ("play: [{text: Sun, at: [15%, 22%], for: 1}]".to_owned(), "add `size"),
        ("play: [{text: Sun, at: [15%, 22%], size: [20%, 10%], for: 1}]".to_owned(), ""),
        ("play: [{text: Sun, at: [0, 60%], for: 1}]".to_owned(), ""),
    ] {
        folder.write("show.yaml", &scenario);
        let said = folder.mpn(&["check", "--strict", "show.yaml"]).ok().stderr;
        assert!(said.contains(words) && said.is_empty() == words.is_empty(), "{scenario}: {said}");
    }
}

#[test]
fn a_backslash_that_eats_a_letter_is_doubtful() {
    let folder = Folder::new();
    let doubts = |value: &str| {
        let findings = folder.findings(&format!("title: \"é\\n\"\nplay:\n- for: 1\n  text: {value}"));
        Vec::from_iter(findings.into_iter().filter(|found| found.starts_with("doubtful")))
    };
    assert_eq!(
        doubts(r#""\frac{1}{2} \theta \beta""#),
        [
            r"doubtful 4: inside double quotes a backslash starts an escape, which takes a letter from `\frac`, `\theta`, `\beta`"
        ]
    );
    for eaten in [
        r"\alpha",
        r"\vec v",
        r"2\frac12",
        r"clips\farm.mp4",
        r"\epsilon",
        r"\rho",
        r"a \times b",
        r"2\times3",
        r"photos\trip.jpg",
        r"x \to 0",
        r"\nabla f",
        r"a \neq b",
        r"$2\nu$",
        r"\Lambda",
        r"C:\Photos",
        r"C:\new",
        r"C:\temp",
        r"D:\nature.jpg",
        r"photos\01.jpg",
        "one\n    two \\beta",
    ] {
        assert_eq!(doubts(&format!("\"{eaten}\"")).len(), 1, "{eaten}");
    }
    for meant in [
        r#""One\ntwo\n\nThree""#,
        r#""Plan C:\nnone""#,
        r#""Visit\nexample.com""#,
        r#""uno\ne due""#,
        r#""a\r\nb""#,
        r#""A\tB\t3""#,
        r#""Coffee\ttwo euros""#,
        r#""Name:\tvalue""#,
        r#""if a:\n\treturn""#,
        r#""C:\\temp \\beta \"b\" \u00e9""#,
        r"'\frac \theta'",
        r"\frac \theta",
    ] {
        assert_eq!(doubts(meant), [""; 0], "{meant}");
    }
}

#[test]
fn a_fade_that_a_press_leaves_no_time_for_has_a_note() {
    let folder = Folder::new();
    folder.sound("music.wav", 8000, &[0; 8000]);
    let notes = |steps: &str| {
        let steps = steps.replace("MUSIC", "audio: music.wav, repeat: forever, fade_out: 3s");
        folder.write("show.yaml", format!("play: [{}]", steps.replace("WAIT", "text: A, until: next")));
        folder.mpn(&["check", "--strict", "show.yaml"]).ok().stderr
    };
    for steps in [
        "{MUSIC, until: next}, {color: black, for: 4}",
        "{MUSIC, async: true}, {WAIT}",
        "{sync: first, together: [{MUSIC}, {WAIT}]}",
        "{show: [{MUSIC}], choose: [{key: a, play: [{wait: 9}]}]}",
        "{text: A, narration: music.wav, until: next, fade_out: 3s}",
        "{sync: first, together: [{audio: music.wav, fade_out: 3s}, {WAIT}]}",
        "{show: [{audio: music.wav, fade_out: 3s}], choose: [{key: a}]}",
        "{until: next, sequence: [{audio: music.wav, fade_out: 3s}]}",
    ] {
        let note = notes(steps);
        assert!(note.starts_with("note: ") && note.contains("`grace: 3s`"), "{steps}: {note}");
    }
    for steps in [
        "{sync: first, grace: 3s, together: [{MUSIC}, {WAIT}]}",
        "{MUSIC, async: true}, {WAIT}, {wait: 4}",
        "{MUSIC, for: 9}, {WAIT}",
        "{together: [{audio: music.wav, fade_out: 3s}, {WAIT}]}",
    ] {
        assert_eq!(notes(steps), "", "{steps}");
    }
}

#[test]
fn a_step_beside_an_options_label_and_a_loop_with_an_exit_are_led_to_what_works() {
    let folder = folder();
    let menu = |option: &str| format!("play: [{{idle: 9, choose: [{{label: A, again: true, {option}}}]}}]");
    assert!(said(&folder, &menu("audio: voice.wav")).contains("`play: [{audio: ...}]`"));
    assert!(said(&folder, &menu("for: 4s")).contains("under the option's `play`"));
    let looping =
        |more: &str| menu(&format!("play: [{{audio: voice.wav, repeat: forever, exit: {{key: b}}{more}}}]"));
    let told = said(&folder, &looping(""));
    assert!(told.contains("nobody need press an `exit`") && !told.contains("async"), "{told}");
    assert_eq!(said(&folder, &looping(", until: next")), "");
}
