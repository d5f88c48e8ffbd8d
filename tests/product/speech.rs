//! `say`, with the real espeak-ng. The test of the real Piper runs under `make test-piper`.

use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::support::{Folder, Run};

const SIZE: [u32; 2] = [320, 180];

/// A folder with a cache of its own, in which each run of espeak-ng leaves its arguments and its words in `calls`.
struct Lesson(Folder);

impl Lesson {
    fn new(scenario: &str) -> Lesson {
        let lesson = Lesson(Folder::new());
        lesson.0.write("show.yaml", scenario);
        let real = Run::of(Command::new("sh").args(["-c", "command -v espeak-ng"])).ok().stdout;
        let calls = lesson.0.path("calls").display().to_string();
        let spy = format!(
            "words=$(cat)\nprintf '%s\\n' \"$words | $*\" >> {calls}\nprintf '%s\\n' \"$words\" | {} \"$@\"",
            real.trim()
        );
        lesson.program("espeak-ng", &spy);
        lesson
    }

    fn program(&self, name: &str, script: &str) {
        let name = format!("bin/{name}");
        // A child writes the file, since one that this process holds open cannot be run by a test's other threads.
        self.0.write("script", format!("#!/bin/sh\nPATH=/usr/bin:/bin\n{script}\n"));
        Run::of(self.0.command("install").args(["-D", "script", &name])).ok();
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = self.0.mpn_command(arguments);
        command
            .env("XDG_CACHE_HOME", self.0.path("cache"))
            .env("PATH", self.0.path("bin"))
            .env("TMPDIR", self.0.path(""));
        command
    }

    fn mpn(&self, arguments: &[&str]) -> Run {
        Run::of(&mut self.command(arguments))
    }

    fn timeline(&self, file: &str) -> Value {
        self.mpn(&["timeline", "--json", file]).ok().json()
    }

    /// Each sentence that was spoken since the last call, with its voice, in the order of the alphabet.
    fn spoken(&self) -> Vec<String> {
        let calls = std::fs::read_to_string(self.0.path("calls")).unwrap_or_default();
        self.0.write("calls", "");
        let sentence = |line: &str| {
            let (words, arguments) = line.split_once(" | ")?;
            Some(format!("{words} ({})", arguments.split_once("-v ")?.1.split(' ').next()?))
        };
        let mut spoken = Vec::from_iter(calls.lines().filter_map(sentence));
        spoken.sort();
        spoken
    }

    fn picture(&self, file: &str, at: f64) -> image::RgbImage {
        let size = format!("{}x{}", SIZE[0], SIZE[1]);
        self.mpn(&["render", file, "-o", "out.png", "--at", &at.to_string(), "--size", &size]).ok();
        image::open(self.0.path("out.png")).unwrap().into_rgb8()
    }

    /// The stretches of the show's sound that are more than a third of a second apart, in seconds.
    fn heard(&self, file: &str) -> Vec<[f64; 2]> {
        self.mpn(&["render", file, "-o", "out.wav"]).ok();
        let mut wav = hound::WavReader::open(self.0.path("out.wav")).unwrap();
        let per_second = f64::from(wav.spec().sample_rate) * f64::from(wav.spec().channels);
        let mut stretches: Vec<[f64; 2]> = Vec::new();
        for (index, _) in
            wav.samples::<i16>().enumerate().filter(|(_, sample)| sample.as_ref().unwrap().abs() > 60)
        {
            let time = index as f64 / per_second;
            match stretches.last_mut() {
                Some([_, end]) if time - *end < 0.35 => *end = time,
                _ => stretches.push([time, time]),
            }
        }
        stretches
    }

    fn cached(&self, extension: &str) -> Vec<PathBuf> {
        let found =
            Run::of(self.0.command("find").args(["cache", "-name", &format!("*.{extension}")])).stdout;
        found.lines().map(|name| self.0.path(name)).collect()
    }
}

#[test]
fn a_picture_stays_while_its_sentences_are_spoken_and_subtitled() {
    let lesson = Lesson::new("play: [{color: navy, say: 'Good morning. Is <b>x & y</b> true?'}]");
    let [first, second] = lesson.heard("show.yaml")[..] else { panic!("two sentences are heard") };
    let duration = lesson.timeline("show.yaml")["duration"].as_f64().unwrap();
    assert!((0.3..0.6).contains(&(duration - second[1])), "{duration} {second:?}");

    lesson.0.write("own.vtt", "WEBVTT\n\n00:00.000 --> 00:01.000\nGood morning.\n\n00:01.000 --> 00:02.000\nIs &lt;b&gt;x &amp; y&lt;/b&gt; true?\n");
    lesson.0.sound("own.wav", 8000, &[0; 16000]);
    lesson.0.write("own.yaml", "play: [{color: navy, narration: own.wav, subtitles: own.vtt}]");
    assert!(lesson.picture("show.yaml", first[1]) == lesson.picture("own.yaml", 0.5));
    assert!(lesson.picture("show.yaml", second[0] + 0.01) == lesson.picture("own.yaml", 1.5));

    lesson.0.write("none.yaml", "play: [{color: navy, say: Good morning., subtitles: none}]");
    assert!(lesson.picture("none.yaml", 0.3).pixels().all(|pixel| pixel.0 == [0, 0, 128]));
}

#[test]
fn each_sentence_is_spoken_once_for_each_voice() {
    let lesson = Lesson::new("play: [{text: A, say: One. Two.}, {text: B, say: Two. Three.}]");
    let timeline = lesson.timeline("show.yaml");
    assert_eq!(lesson.spoken(), ["One. (gmw/en)", "Three. (gmw/en)", "Two. (gmw/en)"]);
    assert_eq!((lesson.timeline("show.yaml"), lesson.spoken()), (timeline, vec![]));

    lesson.0.write("show.yaml", "play: [{text: A, say: One. Four.}, {text: B, say: Two., voice: en-US+f3}]");
    lesson.timeline("show.yaml");
    assert_eq!(lesson.spoken(), ["Four. (gmw/en)", "Two. (gmw/en-US+f3)"]);
}

#[test]
fn the_language_picks_the_voice() {
    for (top, voice) in [
        ("language: fr-CA", "roa/fr"),
        ("language: pt_BR", "roa/pt-BR"),
        ("language: fr\nvoice: German", "gmw/de"),
    ] {
        let lesson = Lesson::new(&format!("{top}\nplay: [{{text: A, say: Non}}]"));
        lesson.timeline("show.yaml");
        assert_eq!(lesson.spoken(), [format!("Non ({voice})")]);
    }
}

#[test]
fn each_mark_reveals_a_part_as_its_words_begin() {
    let slide = "slide: \"# T\\n- a\\n- b\"";
    let say = "We start with a rather long sentence about nothing. [next] One. [NEXT] Two.";
    let lesson = Lesson::new(&format!("play: [{{{slide}, reveal: auto, subtitles: none, say: '{say}'}}]"));
    lesson.0.write("even.yaml", format!("play: [{{{slide}, reveal: 1s, for: 3s}}]"));
    let [_, one, two] = lesson.heard("show.yaml")[..] else { panic!("three sentences are heard") };
    for (spoken, even) in
        [(one[0] - 0.2, 0.5), (one[0] + 0.01, 1.5), (two[0] - 0.2, 1.5), (two[0] + 0.01, 2.5)]
    {
        assert!(lesson.picture("show.yaml", spoken) == lesson.picture("even.yaml", even), "{spoken}");
    }
}

#[test]
fn mistakes_in_speech_name_their_cause() {
    let folder = Folder::new();
    folder.sound("a.wav", 8000, &[0; 800]);
    for (keys, wanted) in [
        (
            "reveal: auto, say: 'A [next] b'",
            "bad-value 1: `[next]` stands 1 time in this `say`, and the slide has 2 parts",
        ),
        ("say: 'A [next] b'", "doubtful 1: `[next]` reveals nothing here"),
        ("say: 'It is $x^2$, for $5 or $6.'", "doubtful 1: a formula in `say` is spoken sign by sign"),
        ("say: ' '", "bad-value 1: this `say` has no words"),
        ("say: A, narration: a.wav", "bad-value 1: `say` and `narration` both give"),
        ("for: 1s, voice: en", "bad-value 1: `voice` has no meaning on this `slide`"),
        ("say: A, voice: en-uss", "bad-media 1: the words cannot be spoken: espeak-ng has no voice `en-uss`"),
        (
            "say: A, voice: ../../x",
            "bad-media 1: the words cannot be spoken: espeak-ng has no voice `../../x`",
        ),
        ("say: A, voice: en+../x", "bad-media 1: the words cannot be spoken: espeak-ng has no voice `../x`"),
        (
            "say: A, voice: amy.onnx",
            "missing-file 1: the words cannot be spoken: the voice's file `amy.onnx`",
        ),
        (&format!("say: {}", "word ".repeat(5000)), "limit 1: this `say` has more than 20 KB"),
    ] {
        let findings = folder.findings(&format!("play: [{{slide: \"- a\\n- b\", {keys}}}]"));
        assert!(findings.len() == 1 && findings[0].starts_with(wanted), "{findings:?}");
    }
    let unknown = folder.findings("language: xx\nplay: [{text: A, say: A}, {text: B, say: B}]");
    assert_eq!(
        unknown,
        ["bad-media 1: the words cannot be spoken: espeak-ng has no voice for the language `xx`"]
    );
    assert!(
        folder.findings("language: French\nplay: [{wait: 1s}]")[0]
            .starts_with("bad-value 1: expected a language tag")
    );
}

#[test]
fn words_reach_the_program_as_plain_text() {
    let lesson = Lesson::new("play: [{text: A, say: \"--help $(touch x) [[h@l'oU]] \\x0150S\"}]");
    lesson.timeline("show.yaml");
    assert_eq!(lesson.spoken(), ["--help $(touch x) ((h@l'oU))  50S (gmw/en)"]);
    assert!(!lesson.0.path("x").exists());
}

#[test]
fn a_missing_or_failing_program_is_an_error_that_says_how_to_get_it() {
    let lesson = Lesson::new("play: [{text: A, say: One.}]");
    lesson.program("espeak-ng", "echo 'no data here' >&2; exit 3");
    lesson.mpn(&["check", "show.yaml"]).fails(1, "the program `espeak-ng` failed: no data here");
    std::fs::remove_file(lesson.0.path("bin/espeak-ng")).unwrap();
    lesson
        .mpn(&["check", "show.yaml"])
        .fails(1, "`espeak-ng` is not installed")
        .fails(1, "apt install espeak-ng");
    lesson.0.write("amy.onnx", "a model");
    lesson.0.write("show.yaml", "voice: amy.onnx\nplay: [{text: A, say: One.}]");
    lesson.mpn(&["check", "show.yaml"]).fails(1, "`amy.onnx.json`");
    lesson.0.write("amy.onnx.json", "{}");
    lesson.mpn(&["check", "show.yaml"]).fails(1, "pipx install piper-tts");
}

#[test]
fn a_packed_show_holds_its_speech_and_needs_no_program_voice_or_cache() {
    let slide = "{slide: '- a', reveal: auto, say: 'One. [next] Two.'}";
    let lesson =
        Lesson::new(&format!("play: [{slide}, {{text: B, say: Three., voice: amy.onnx, subtitles: none}}]"));
    ["amy.onnx", "amy.onnx.json"].iter().for_each(|name| lesson.0.write(name, "x"));
    lesson.0.sound("tone.wav", 8000, &crate::support::tone(440.0, 8000, 1.0));
    lesson.program("piper", STALLING_PIPER);
    let seen = |show| (lesson.heard(show), lesson.picture(show, 0.1), lesson.picture(show, 1.2));
    let original = seen("show.yaml");
    lesson.mpn(&["pack", "show.yaml", "-o", "packed"]).ok();
    Run::of(lesson.0.command("rm").args(["-r", "bin", "cache", "amy.onnx", "amy.onnx.json"])).ok();

    lesson.mpn(&["check", "--strict", "packed"]).ok();
    lesson.mpn(&["pack", "packed", "-o", "again"]).ok();
    assert!(seen("packed") == original && seen("again") == original);
    // Every later version must look for the speech under the names that this one gave it.
    let names = Run::of(lesson.0.command("ls").arg("packed/speech")).ok().stdout;
    let pinned = ["0bb0c17620e6cf815bf21407951702e1", "565aea1193f63c8619c8e2f9ab1c8bf3"];
    assert_eq!(names, pinned.map(|name| format!("{name}.vtt\n{name}.wav\n")).concat());
}

#[test]
fn a_damaged_cache_is_made_again() {
    let lesson = Lesson::new("play: [{text: A, say: One. Two.}]");
    let timeline = lesson.timeline("show.yaml");
    for sound in lesson.cached("wav") {
        std::fs::File::options().write(true).open(sound).unwrap().set_len(3000).unwrap();
    }
    assert_eq!(lesson.timeline("show.yaml"), timeline);
}

/// This stand-in for Piper speaks one line, and is then in the middle of the next for as long as `stalled` exists.
const STALLING_PIPER: &str = r#"echo run >> runs
while [ "$1" != --output_dir ]; do shift; done
number=8
while read -r line; do
  number=$((number + 1))
  echo "$line" >> lines
  if [ $number = 10 ] && [ -e stalled ]; then
    head -c 500 tone.wav > "$2/$number.wav"
    while [ -e stalled ]; do sleep 0.05; done
    exit 1
  fi
  cp tone.wav "$2/$number.wav"
done"#;

#[test]
fn an_interrupted_run_keeps_its_whole_sentences_and_nothing_else() {
    for signal in ["-INT", "-KILL"] {
        let lesson =
            Lesson::new("voice: amy.onnx\nplay: [{text: A, say: One. Two.}, {text: B, say: Three.}]");
        ["amy.onnx", "amy.onnx.json", "stalled"].iter().for_each(|name| lesson.0.write(name, "x"));
        lesson.0.sound("tone.wav", 8000, &crate::support::tone(440.0, 8000, 1.0));
        lesson.program("piper", STALLING_PIPER);
        let mut check = lesson.command(&["check", "show.yaml"]).stderr(Stdio::null()).spawn().unwrap();
        let is_kept = |path: &PathBuf| !path.to_string_lossy().contains("draft");
        while !lesson.cached("wav").iter().any(is_kept) {
            assert_eq!(check.try_wait().unwrap(), None);
        }
        Run::of(Command::new("kill").args([signal, &check.id().to_string()])).ok();
        assert!(!check.wait().unwrap().success());
        std::fs::remove_file(lesson.0.path("stalled")).unwrap();
        let lengths = lesson
            .cached("wav")
            .into_iter()
            .map(|path| hound::WavReader::open(path).unwrap().samples::<i16>().flatten().count());
        assert_eq!(Vec::from_iter(lengths), [8000]);

        let duration = lesson.timeline("show.yaml")["duration"].as_f64().unwrap();
        assert!((duration - 3.0 * 1.45).abs() < 0.01, "{duration}");
        let read = |name| std::fs::read_to_string(lesson.0.path(name)).unwrap();
        assert_eq!((read("runs"), read("lines")), ("run\nrun\n".into(), "One.\nTwo.\nTwo.\nThree.\n".into()));
    }
}

#[test]
fn a_cache_that_cannot_be_written_is_named() {
    let lesson = Lesson::new("play: [{text: A, say: One.}]");
    lesson.0.write("cache", "a file in the way");
    lesson.mpn(&["check", "show.yaml"]).fails(1, "cannot be written").fails(1, "XDG_CACHE_HOME");
}

#[test]
#[ignore = "needs Piper and a voice, which `make test-piper` downloads"]
fn the_real_piper_speaks_each_sentence_at_the_same_length_on_any_machine() {
    let voice = std::env::var("MPN_TEST_VOICE").expect("`make test-piper` names the voice");
    let scenario = format!(
        "voice: {voice}\nplay: [{{text: A, say: 'Here is a café. ... Is it [[open]]?'}}, {{text: B, say: Yes it is.}}]"
    );
    let timelines = [(); 2].map(|()| {
        let lesson = Lesson::new(&scenario);
        let path = std::env::var_os("PATH").unwrap();
        let timeline =
            Run::of(lesson.command(&["timeline", "--json", "show.yaml"]).env("PATH", path)).ok().json();
        assert_eq!((lesson.heard("show.yaml").len(), lesson.spoken()), (3, vec![]));
        timeline["duration"].as_f64().unwrap()
    });
    assert!((timelines[0] - timelines[1]).abs() < 0.001 && timelines[0] > 3.0, "{timelines:?}");
}

#[test]
fn what_is_said_counts_as_notes_in_a_handout() {
    let folder = Folder::new();
    let warning = |keys: &str| {
        folder.write("show.yaml", format!("play: [{{slide: '# Hay', {keys}}}]"));
        folder.mpn(&["render", "show.yaml", "-o", "out.pdf", "--notes"]).ok().stderr
    };
    assert_eq!(warning("say: Hello."), "");
    assert!(warning("for: 1s").contains("there are no notes"));
}
