//! The library, as an embedder uses it.

use std::time::Duration;

use mpn::{Command, Error, PlayOptions, Report, Scenario};

use crate::support::{Folder, Run, tone};

fn seconds(count: f64) -> Duration {
    Duration::from_secs_f64(count)
}

#[test]
fn text_opens_with_its_paths_from_a_folder_and_gives_its_timeline_and_scenes() {
    let folder = Folder::new();
    folder.image("a.png", [4, 3], [0; 3]);
    folder.write("part.yaml", "play: [{id: inner, text: Second, until: next, expect: 3s, notes: Slowly}]");
    let text = "stage: {size: [64, 48]}\nplay: [{image: a.png, for: 2s}, {id: outer, include: part.yaml}]";
    let scenario = Scenario::from_yaml(text, folder.path("")).unwrap();
    assert_eq!((scenario.duration(), scenario.size()), (seconds(5.0), [64, 48]));

    let [first, second] = &scenario.timeline().unwrap()[..] else { panic!("there are two steps") };
    assert_eq!((first.kind, &first.file), ("image", &folder.path("a.png").canonicalize().ok()));
    assert_eq!(
        (second.id.as_deref(), second.start, second.end),
        (Some("outer/inner"), seconds(2.0), seconds(5.0))
    );
    let [_, scene] = &scenario.scenes()[..] else { panic!("there are two scenes") };
    assert_eq!(
        (&*scene.title, scene.start, scene.notes.as_deref()),
        ("Second", seconds(2.0), Some("Slowly"))
    );

    folder.sound("a.wav", 8000, &[0; 80]);
    let narrated =
        Scenario::from_yaml("play: [{id: a, image: a.png, narration: a.wav}]", folder.path("")).unwrap();
    assert!(narrated.timeline().unwrap().iter().map(|step| step.id.as_deref()).eq([Some("a"); 2]));

    let refusal = Scenario::from_yaml(text, folder.path("elsewhere")).unwrap_err().to_string();
    assert!(refusal.contains("missing-file") && refusal.contains("<text>:2"), "{refusal}");
}

#[test]
fn a_report_has_what_the_command_finds() {
    let folder = Folder::new();
    let shape = r#"<rect width="9" height="9" fill="red" clip-path="circle(3px)"/>"#;
    folder.write("a.svg", format!(r#"<svg xmlns="http://www.w3.org/2000/svg">{shape}</svg>"#));
    let scenarios = [
        ("play:\n  - {txet: A, for: 1s}\n  - {image: absent.png, for: 1s}", false),
        ("play:\n  - {text: A, for: 1s, at: [2000, 0], size: [9, 9]}", true),
        ("play: [{image: a.svg, for: 1s}]", true),
        ("require: [{ends_within: 1s}]\nplay: [{text: A, until: next}]", false),
    ];
    for (text, is_ok) in scenarios {
        let printed = folder.findings(text);
        assert!(!printed.is_empty());
        for report in [Report::of_yaml(text, folder.path("")), Report::of_file(folder.path("show.yaml"))] {
            let found = report
                .diagnostics
                .iter()
                .map(|found| format!("{} {}: {}", found.code, found.line, found.message));
            assert_eq!((Vec::from_iter(found), report.is_ok()), (printed.clone(), is_ok));
        }
    }
}

#[test]
fn frames_are_those_of_the_command_in_any_order_and_a_lost_file_is_an_error_each_time() {
    let folder = Folder::new();
    folder.image("a.png", [16, 9], [200, 100, 0]);
    folder.write("show.yaml", "transition: fade\nplay: [{image: a.png, for: 1s}, {slide: '# B', for: 0.7s}]");
    let scenario = Scenario::open(folder.path("show.yaml")).unwrap();
    let mut frames = scenario.frames([160, 90]).unwrap();
    assert_eq!(frames.at(Duration::ZERO).unwrap().rgba[..4], [200, 100, 0, 255]);
    for time in [1.25, 0.5, 1.7] {
        let rendered = image::DynamicImage::from(folder.picture("show.yaml", time, [160, 90], &[]));
        assert!(frames.at(seconds(time)).unwrap().rgba == *rendered.to_rgba8(), "{time}");
    }
    assert!(matches!(frames.at(Duration::MAX), Err(Error::OutOfRange(_))));
    assert!(matches!(scenario.frames([0, 90]), Err(Error::OutOfRange(_))));

    std::fs::remove_file(folder.path("a.png")).unwrap();
    let mut frames = scenario.frames([160, 90]).unwrap();
    for _ in 0..2 {
        assert!(frames.at(Duration::ZERO).unwrap_err().to_string().contains("a.png"));
    }
}

#[test]
fn spans_of_sound_join_to_the_sample_and_stop_at_the_end() {
    let (folder, samples) = (Folder::new(), tone(440.0, Scenario::SAMPLE_RATE, 2.5));
    folder.sound("a.wav", Scenario::SAMPLE_RATE, &samples);
    let scenario = Scenario::from_yaml("play: [{audio: a.wav}]", folder.path("")).unwrap();
    let spans = [Duration::ZERO..seconds(1.0 / 3.0), seconds(1.0 / 3.0)..Duration::MAX];
    let heard = spans.map(|span| scenario.sound(span).unwrap()).concat();
    assert!(heard.iter().map(|[left, _]| (left * 32768.0).round() as i16).eq(samples));
    assert!(scenario.sound(seconds(2.0)..seconds(1.0)).unwrap().is_empty());

    let long = Scenario::from_yaml("play: [{wait: 900h}]", "").unwrap();
    assert!(matches!(long.sound(Duration::ZERO..Duration::MAX), Err(Error::OutOfRange(_))));
}

/// The test runs itself again in a process of its own, to see what that prints.
#[test]
fn a_running_player_obeys_another_thread_and_prints_nothing() {
    const IS_CHILD: &str = "MPN_TEST_EMBEDDED";
    if std::env::var_os(IS_CHILD).is_some() {
        return command_a_player();
    }
    let folder = Folder::new();
    folder.sound("a.wav", 8000, &[0; 8000]);
    folder.image("gone.png", [4, 3], [0; 3]);
    let mut child = folder.command(std::env::current_exe().unwrap().to_str().unwrap());
    let run = Run::of(child.args(["a_running_player_obeys", "--nocapture"]).env(IS_CHILD, "1")).ok();
    assert!(run.stdout.contains("1 passed") && !run.stdout.contains("a.wav"), "{}", run.stdout);
    assert_eq!(run.stderr, "");
}

struct Heard(std::sync::Mutex<Vec<String>>);

impl log::Log for Heard {
    fn enabled(&self, _: &log::Metadata) -> bool {
        true
    }

    fn log(&self, record: &log::Record) {
        self.0.lock().unwrap().push(format!("{}: {}", record.target(), record.args()));
    }

    fn flush(&self) {}
}

fn command_a_player() {
    static HEARD: Heard = Heard(std::sync::Mutex::new(Vec::new()));
    log::set_logger(&HEARD).unwrap();
    log::set_max_level(log::LevelFilter::Warn);
    let text = "play:
      - {image: gone.png, narration: a.wav, until: next}
      - choose: [{key: x}, {label: Why}]
      - {text: Last, for: 1h}";
    let scenario = Scenario::from_yaml(text, ".").unwrap();
    std::fs::remove_file("gone.png").unwrap();
    let mut options = PlayOptions::default();
    options.headless = true;
    let player = scenario.player(&options);
    let remote = player.remote();
    let playing = std::thread::spawn(|| player.run());

    let has_warned =
        || HEARD.0.lock().unwrap().iter().any(|line| line.starts_with("mpn: ") && line.contains("gone.png"));
    let wait_for = |is_met: &dyn Fn() -> bool| {
        let mut tries = (0..4000).inspect(|_| std::thread::sleep(Duration::from_millis(10)));
        assert!(tries.any(|_| is_met()));
    };
    wait_for(&|| has_warned() && remote.status().unwrap().position > seconds(0.1));
    let after = |command| {
        remote.send(command);
        remote.status().unwrap()
    };
    assert!(after(Command::Pause).is_paused);
    assert_eq!(after(Command::Next).scene, 1);
    assert_eq!(after(Command::Key('x')).scene, 2);
    assert_eq!(after(Command::Previous).scene, 1);
    assert_eq!(after(Command::Button("Absent".to_owned())).scene, 1);
    assert_eq!(after(Command::Button("Why".to_owned())).scene, 2);
    assert_eq!(after(Command::Seek(seconds(600.0))).position, seconds(600.0));
    assert_eq!(after(Command::GoToScene(0)).position, Duration::ZERO);
    assert!(!after(Command::Resume).is_paused);
    remote.send(Command::Quit);
    playing.join().unwrap().unwrap();
    assert_eq!(remote.status(), None);
}
