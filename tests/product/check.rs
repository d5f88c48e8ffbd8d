//! `mpn check` on files as people save them, on mistakes, and past the limits.

use serde_json::Value;

use crate::cases::summary;
use crate::support::{Folder, Run, project, tone};

const CLEAN: &str = "title: Café\nplay:\n  - {id: é, image: photos/old barn.png, for: 2s}\n  - id: b\n    text: Déjà vu, à côté\n    for: 1.5\n    async: false\n";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.image("photos/old barn.png", [4, 3], [200, 0, 0]);
    folder
}

/// Each diagnostic as `code line: message | hint`.
fn findings(folder: &Folder, content: impl AsRef<[u8]>) -> Vec<String> {
    folder.write("show.yaml", content);
    let report = folder.mpn(&["check", "--json", "show.yaml"]).json();
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let lines = report["diagnostics"].as_array().unwrap().iter();
    lines
        .map(|d| {
            format!("{} {}: {} | {}", text(&d["code"]), d["line"], text(&d["message"]), text(&d["hint"]))
        })
        .collect()
}

#[track_caller]
fn assert_only(folder: &Folder, content: impl AsRef<[u8]>, start: &str, words: &str) {
    let found = findings(folder, content);
    assert!(found.len() == 1 && found[0].starts_with(start) && found[0].contains(words), "{found:#?}");
}

#[test]
fn files_as_people_save_them_give_the_same_timeline() {
    let utf16 =
        |bytes: fn(u16) -> [u8; 2], text: &str| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let variants = [
        format!("\u{feff}{CLEAN}").into_bytes(),
        utf16(u16::to_le_bytes, &format!("\u{feff}{CLEAN}")),
        utf16(u16::to_be_bytes, CLEAN),
        CLEAN.chars().map(|character| character as u8).collect(),
        [CLEAN.as_bytes(), b"# \xe9\n"].concat(),
        CLEAN.replace('\n', "\r\n").into_bytes(),
        format!("%YAML 1.2\n---\n{CLEAN}...\n").into_bytes(),
        format!("---\n{CLEAN}---\n").into_bytes(),
        CLEAN.replace('/', "\\").into_bytes(),
        CLEAN.replace("play", "Play").replace("image", "BITMAP").replace("false", "No").replace("1.5", "1,5 S").into_bytes(),
        CLEAN.replace("old barn.png", "Old Barn.PNG").into_bytes(),
        format!("x-base: &base {{FOR: 9s}}\n{CLEAN}    <<: *base\n").into_bytes(),
        "{\"play\": [\n{\"id\": \"é\", \"image\": \"photos/old barn.png\", \"for\": 2},\n\t{\"id\":\"b\",\"text\":\"x\",\"for\":1.5}\n]}".into(),
        "play: [\n  {id: é, color: red, for: 2},\n  {id: b, text: x, for: 1.5},\n]\n".into(),
    ];
    let folder = folder();
    for variant in variants {
        folder.write("show.yaml", &variant);
        let timeline = folder.mpn(&["timeline", "--json", "show.yaml"]).ok().json();
        assert_eq!(summary(&timeline), "3.5: é 0-2, b 2-3.5", "{}", String::from_utf8_lossy(&variant));
    }
}

#[test]
fn everyday_mistakes_are_named_by_their_cause() {
    let folder = folder();
    for (text, start, words) in [
        ("play:\n\t- wait: 1s\n", "syntax 2", "tab"),
        ("play:\n  - text: A\n\tfor: 1s\n", "syntax 3", "tab"),
        ("play:\n  - text: A\n  \u{a0}\u{a0}for: 1s\n", "syntax 3", "no-break space"),
        ("play:\n\u{a0}\u{a0}- wait: 1s\n", "syntax 2", "no-break space"),
        ("play:\n  - image: “photos/old barn.png”\n    for: 1s\n", "missing-file 2", "curly quotes"),
        ("play:\n  - text: A\n    for: 1s\n    For: 2s\n", "syntax 4", "given twice"),
        ("play:\n  - {color: #ff0000, for: 1s}\n  - wait: 1s\n", "syntax 2", "\"#ff0000\""),
        ("play:\n  - text: Note: this\n    for: 1s\n", "syntax 2", "colon"),
        ("play:\n  - {text: Note: this, for: 1s}\n", "syntax 2", "colon"),
        ("play:\n  - {text: A, for: 1,5s}\n", "bad-value 2", "decimal comma"),
        ("play:\n  - {text: Hello, world, for: 1s}\n", "unknown-key 2", "in quotes"),
        ("play:\n  - {image: \"photos\\old barn.png\", for: 1s}\n", "syntax 2", "backslash"),
        ("play:\n  - {image: photos/old bran.png, for: 1s}\n", "missing-file 2", "`photos/old barn.png`"),
        ("play:\n  - {imgae: photos/old barn.png, for: 1s}\n", "unknown-key 2", "`image`"),
        ("play:\n  - {text: A, fro: 1s}\n", "unknown-key 2", "`for`"),
        ("play:\n  - {image: \"https://example.org/a.png\", for: 1s}\n", "bad-value 2", "URL"),
        ("play:\n  - audio: photos/old barn.png\n", "bad-media 2", "PNG"),
        ("play:\n  - {together: [{wait: 1s}], grace: 1s}\n", "bad-value 2", "sync: first"),
        ("play:\n  - {wait: 1s, timeout: 1s}\n", "bad-value 2", "until"),
        ("x-s: &s {for: 1}\nplay:\n  - *s\n    text: A\n", "syntax 4", "<<: *name"),
        ("style: &big {size: 90}\nplay: [{wait: 1}]\n", "unknown-key 1", "`x-style`"),
        ("play: [{text: A, choose: [{key: a}]}]", "bad-value 1", "under `show`"),
        ("play: [{choose: [{key: a, correct: yes}]}]", "unknown-key 1", "`again: true`"),
        ("mpn: 2\nplay: [{hologram: x}]\n", "bad-value 1", "version 2"),
        ("- wait: 1s\n", "syntax 1", "`play:`"),
        ("```yaml\nplay: [{wait: 1s}]\n```\n", "syntax 1", "Markdown"),
        ("net: {places: {s: strat, e: end}, transitions: {t: {in: s, out: e}}}", "bad-value 1", "`start`"),
        ("", "syntax 1", "empty"),
    ] {
        assert_only(&folder, text, start, words);
    }
}

#[test]
fn an_alias_names_the_latest_anchor_and_any_valid_yaml_is_read() {
    let folder = Folder::new();
    for (text, expected) in [
        (
            "play: [{id: a, wait: &t 1}, {id: b, wait: &t 2}, {id: c, wait: *t}, {id: d, wait: &u 9}]",
            "14: a 0-1, b 1-3, c 3-5, d 5-14",
        ),
        ("x-a: &größe 2s\nplay: [{id: a, wait: *größe}]", "2: a 0-2"),
        ("play: [{id: ?x, wait: 1}]", "1: ?x 0-1"),
        ("play:\n  - id: a\u{2028}b\n    wait: 1\n", "1: a\u{2028}b 0-1"),
    ] {
        folder.write("show.yaml", text);
        assert_eq!(summary(&folder.mpn(&["timeline", "--json", "show.yaml"]).ok().json()), expected);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn millions_of_values_are_read_or_refused_within_a_gigabyte() {
    let folder = Folder::new();
    let values = "1,".repeat(2_990_000);
    for (text, status) in [
        (format!("x-a: [{values}]\nplay: [{{wait: 1}}]"), 0),
        (format!("x-a: [{values}{values}]\nplay: [{{wait: 1}}]"), 1),
        (format!("{{x-a: [{}], play: [{{wait: 1}}]}}", "1,".repeat(1_990_000)), 0),
        (format!("{{x-a: [{values}], play: [{{wait: 1}}]}}"), 1),
        (format!("[{}]", "a: b,".repeat(2_990_000)), 1),
    ] {
        folder.write("show.yaml", text);
        let line = format!("ulimit -v 1048576; exec {} check show.yaml", env!("CARGO_BIN_EXE_mpn"));
        let run = Run::of(folder.command("sh").args(["-c", &line]));
        assert!(run.status == status && run.stderr.starts_with("error[limit]") == (status == 1), "{run:?}");
    }
}

#[test]
fn an_unknown_key_is_met_with_the_keys_of_its_kind_of_step() {
    let folder = folder();
    let image = "image: photos/old barn.png";
    for (step, advice, listed, unlisted) in [
        (format!("{image}, duration: 2s"), "did you mean `for`?", "`fit`", "`volume`"),
        (format!("{image}, for: 1, zoom: 2"), "`fit: cover`", "`opacity`", "`style`"),
        ("src: photos/old barn.png, for: 1".to_owned(), "`image: barn.jpg`", "`together`", "`fit`"),
        ("wait: 1, goto: intro".to_owned(), "no jumps", "`timeout`", "`at`"),
        ("sequence: [{wait: 1}], fade: 1".to_owned(), "did you mean `crossfade`?", "`repeat`", "`fade_in`"),
        (format!("{image}, for: 1, crosfade: 1"), "It goes on a `sequence`", "`fit`", "`volume`"),
        ("text: A, for: 1, bold: true".to_owned(), "`style: {bold: ...}`", "`layer`", "`sync`"),
    ] {
        let found = findings(&folder, format!("play: [{{{step}}}]"));
        let [only] = &found[..] else { panic!("{found:#?}") };
        assert!(only.starts_with("unknown-key") && only.contains(advice), "{only}");
        assert!(only.contains(listed) && !only.contains(unlisted), "{only}");
    }
}

#[test]
fn numbers_that_make_no_sense_are_bad_values() {
    let folder = folder();
    for keys in [
        "for: -1",
        "for: 0",
        "for: .nan",
        "for: 1e400",
        "for: 1, opacity: 2",
        "for: 1, opacity: nan",
        "for: 1, size: [0, 5]",
        "for: 1, at: [1e300, 0]",
        "for: 1, layer: 99999999999",
        "for: 1, style: {size: -3}",
        "until: next, timeout: 0",
        "until: next, expect: [4, 3, 2, 1]",
        "for: 1, repeat: 0",
        "for: 1, repeat: 99999999999999999999",
    ] {
        assert_only(&folder, format!("play: [{{text: A, {keys}}}]"), "bad-value 1", "");
    }
}

#[test]
fn a_fault_in_an_included_file_points_into_that_file() {
    let folder = Folder::new();
    folder.write("parts/one.yaml", "play:\n  - wait: 1s\n  - wait: soon\n");
    folder.write("show.yaml", "play: [{include: parts/one.yaml}, {include: parts/one.yaml}]");
    let found = &folder.mpn(&["check", "--json", "show.yaml"]).json()["diagnostics"];
    assert_eq!(found.as_array().unwrap().len(), 1);
    assert_eq!(
        (found[0]["file"].as_str(), found[0]["line"].as_u64(), found[0]["column"].as_u64()),
        (Some("parts/one.yaml"), Some(3), Some(11))
    );

    folder.write("parts/one.yaml", "play: [{include: ../show.yaml}]");
    folder.mpn(&["check", "show.yaml"]).fails(1, "includes itself");
}

#[cfg(unix)]
#[test]
fn paths_start_from_the_real_place_of_a_linked_file_and_ids_from_the_include() {
    let folder = folder();
    folder.write("photos/part.yaml", "play: [{id: barn, image: old barn.png, for: 1s}]");
    std::os::unix::fs::symlink("photos/part.yaml", folder.path("link.yaml")).unwrap();
    folder.write("show.yaml", "play: [{id: barn, include: link.yaml, repeat: 2}]");
    let timeline = folder.mpn(&["timeline", "--json", "show.yaml"]).ok().json();
    assert_eq!(summary(&timeline), "2: barn/barn 0-1, barn/barn 1-2");
    assert_eq!(timeline["steps"][0]["size"], serde_json::json!([4, 3]));
}

#[test]
fn past_a_limit_comes_a_limit_error() {
    let folder = Folder::new();
    let doubling: String =
        (1..60).map(|n| format!("x-{n}: &a{n} {{sequence: [*a{0}, *a{0}]}}\n", n - 1)).collect();
    (1..20).for_each(|n| {
        folder.write(
            &format!("{n}.yaml"),
            format!("play: [{{include: {0}.yaml}}, {{include: {0}.yaml}}]", n - 1),
        )
    });
    folder.write("0.yaml", "play: [{wait: 1s}]");
    folder.write(
        "huge.bmp",
        [&b"BM\x36\0\0\0\0\0\0\0\x36\0\0\0\x28\0\0\0\x30\x75\0\0\x30\x75\0\0\x01\0\x18\0"[..], &[0; 60]]
            .concat(),
    );
    let nested =
        |depth| format!("play: [{}{{wait: 1s}}{}]", "{sequence: [".repeat(depth), "]}".repeat(depth));
    assert_eq!(findings(&folder, nested(24)), [""; 0]);
    let afters = format!(
        "x-a: &a [{}]\nplay: [{{id: a, wait: 1}}, {}]",
        "a,".repeat(1001),
        "{wait: 1, after: *a},".repeat(1000)
    );
    let chain: String = (1..200).map(|n| format!("x-{n}: &a{n} [*a{}]\n", n - 1)).collect();
    for (text, words) in [
        (format!("x-0: &a0 {{wait: 1s}}\n{doubling}play: [*a59]"), "once aliases are expanded"),
        ("play: &a [{sequence: *a}]".to_owned(), "stands inside what it names"),
        ("play: [{include: 19.yaml}]".to_owned(), "more than 200,000 steps"),
        (afters, "`after` names more than a million"),
        (nested(25), "groups are nested more than 24 deep"),
        (nested(50_000), "the nesting is too deep"),
        (format!("x-0: &a0 1\n{chain}play: [{{wait: 1s}}]"), "the nesting is too deep"),
        (format!("play: [{{wait: 1s}}]\n#{}", "x".repeat(17 << 20)), "larger than 16 MB"),
        ("play: [{image: huge.bmp, for: 1s}]".to_owned(), "256 megapixels"),
        ("stage: {size: [9000, 900]}\nplay: [{wait: 1s}]".to_owned(), "at most 8192 by 8192"),
        (
            "play: [{repeat: 1000000000000, sequence: [{wait: 1h, repeat: 1000000000000}]}]".to_owned(),
            "more than a year",
        ),
    ] {
        assert_only(&folder, text, "limit", words);
    }
    folder.write("show.yaml", "play: [{repeat: 2000000, sequence: [{wait: 1s}]}]");
    assert_eq!(folder.mpn(&["check", "--json", "show.yaml"]).ok().json()["duration"], 2e6);
    folder.mpn(&["timeline", "show.yaml"]).fails(1, "error[limit]: the timeline has more than a million");
}

#[cfg(unix)]
#[test]
fn a_pipe_or_a_device_does_not_hang_it() {
    let folder = Folder::new();
    folder.sound("a.wav", 8000, &[0; 80]);
    Run::of(folder.command("mkfifo").arg("pipe")).ok();
    for keys in [
        "image: pipe",
        "audio: pipe",
        "video: pipe",
        "include: pipe",
        "audio: a.wav, subtitles: pipe",
        "text: A, style: {font: ./pipe}",
    ] {
        assert_only(&folder, format!("play: [{{{keys}, for: 1s}}]"), "bad-media", "");
    }
    folder.mpn(&["check", "pipe", "/dev/zero"]).fails(1, "a pipe or a device");
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let folder = Folder::new();
    for (command, text) in [
        ("check", "play: [{\"\\e[2J\": 1, image: \"\\e]0;x\\a\", for: 1s}]"),
        ("check", "play: [{text: \u{1b}[2J, for: 1s}]"),
        ("timeline", "play: [{id: \"\\e[2J\\u009b\", wait: 1s}]"),
    ] {
        folder.write("show.yaml", text);
        let run = Run::of(folder.mpn_command(&[command, "show.yaml"]).env("CLICOLOR_FORCE", "1"));
        let all = run.stdout + &run.stderr;
        assert!(
            all.contains('␛') && !all.contains("\u{1b}[2J") && !all.contains(['\u{7}', '\u{9b}']),
            "{all:?}"
        );
    }
}

#[test]
fn only_a_deep_check_finds_damage_in_the_middle() {
    let folder = Folder::new();
    folder.sound("a.wav", 44_100, &tone(440.0, 44_100, 20.0));
    folder.ffmpeg("-i a.wav a.flac");
    let mut bytes = std::fs::read(folder.path("a.flac")).unwrap();
    let middle = bytes.len() / 2;
    bytes[middle..middle + 5000].fill(0x55);
    folder.write("a.flac", bytes);
    folder.write("show.yaml", "play: [{audio: a.flac}]");
    folder.mpn(&["check", "show.yaml"]).ok();
    folder.mpn(&["check", "--deep", "show.yaml"]).fails(1, "error[bad-media]");
}

#[test]
fn several_files_give_a_line_each_and_one_status() {
    let folder = Folder::new();
    folder.write("good.yaml", "play: [{wait: 1s}]");
    folder.write("warned.yaml", "play: [{text: A, at: [5000, 0], for: 1s}]");
    let verdicts = |arguments: &[&str]| {
        let run = folder.mpn(&[&["check", "--json", "good.yaml", "warned.yaml"], arguments].concat());
        let lines = run.stdout.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()["ok"] == true);
        (run.status, lines.collect::<Vec<_>>())
    };
    assert_eq!(verdicts(&[]), (0, vec![true, true]));
    assert_eq!(verdicts(&["--strict"]), (1, vec![true, false]));
    assert_eq!(verdicts(&["absent.yaml"]), (1, vec![true, true, false]));
    assert_eq!(folder.mpn(&["check"]).status, 2);
}

#[test]
fn the_papers_faulty_net_gets_the_papers_advice() {
    let path = project("tests/cases/faults/paper-circuit.yaml");
    Folder::new()
        .mpn(&["check", path.to_str().unwrap()])
        .fails(1, "mark p2, p6 `async: true`, and end them with `stop: [p2, p6]`");
}

#[test]
fn explain_says_which_property_a_faulty_net_breaks() {
    let folder = Folder::new();
    folder.write("show.yaml", "play: [{id: a, wait: 1s, after: b}, {id: b, wait: 1s}]");
    let proof = folder.mpn(&["check", "--explain", "show.yaml"]).fails(1, "error[deadlock]").stdout;
    assert!(proof.contains("Property 5 does not hold") && !proof.contains("holds"), "{proof}");
}

#[cfg(feature = "video")]
#[test]
fn the_papers_example_is_7_places_and_3_transitions_in_either_form() {
    let folder = Folder::new();
    let [script, net] = ["farm-tools", "farm-tools-net"]
        .map(|name| project(&format!("scenarios/{name}.yaml")).display().to_string());
    for path in [&script, &net] {
        assert_eq!(
            folder.mpn(&["check", "--json", path]).ok().json()["net"],
            serde_json::json!({"places": 7, "transitions": 3})
        );
    }
    let matrix = "
  A    p1  p3  p4  p5  p6  p7
  t1   -1   1   1   .   .   .
  t2    .  -1  -1   1   1   .
  t3    .   .   .  -1  -1   1
  ta    1   .   .   .   .  -1
";
    let proof = folder.mpn(&["check", "--explain", &net]).ok().stdout;
    assert!(proof.contains(matrix) && proof.contains("Firing order: t1, t2, t3"), "{proof}");
}

#[cfg(not(feature = "video"))]
#[test]
fn a_build_without_video_says_what_it_lacks() {
    Folder::new().mpn(&["check", project("scenarios/tour.yaml").to_str().unwrap()]).fails(1, "`video`");
}

#[test]
fn a_label_with_no_length_and_a_score_without_quotes_get_hints_of_their_own() {
    let folder = Folder::new();
    for (step, hint) in [
        ("{together: [{id: a, wait: 1}, {text: B, after: a}]}", "give it a length"),
        ("{slide: You got ${score} in all, for: 1}", "`${score}` in quotes"),
    ] {
        folder.write("show.yaml", format!("play:\n  - {step}"));
        folder.mpn(&["check", "--strict", "show.yaml"]).fails(1, hint);
    }
}

#[test]
fn a_timeline_names_a_file_outside_the_scenarios_folder_as_the_manual_says() {
    let folder = Folder::new();
    folder.image("media/far.png", [4, 3], [0; 3]);
    folder.image("show/photos/near.png", [4, 3], [0; 3]);
    folder.write(
        "show/show.yaml",
        "{each: {for: 1}, play: [{image: photos/near.png}, {image: ../media/far.png}]}",
    );
    let files = folder.listed("show/show.yaml", "steps", "file");
    let [near, far] = [0, 1].map(|index| std::path::Path::new(files[index].as_str().unwrap()));
    assert_eq!(
        [near, far],
        ["photos/near.png".as_ref(), &*folder.path("media/far.png").canonicalize().unwrap()]
    );
    let page = std::fs::read_to_string(crate::support::project("docs/commands.md")).unwrap();
    assert!(page.contains("For a file outside that folder, it is the absolute path"));
}

#[test]
fn a_check_that_is_left_out_for_too_many_passes_is_owned_up_to() {
    let folder = Folder::new();
    let steps =
        (0..21).fold("{wait: 1ms}".to_owned(), |inner, _| format!("{{repeat: 2, sequence: [{inner}]}}"));
    folder.write("show.yaml", format!("play: [{steps}]"));
    let run = folder.mpn(&["check", "show.yaml"]).ok();
    assert!(run.stderr.contains("steps repeat too often to follow each, so it is not checked"), "{run:?}");
}
