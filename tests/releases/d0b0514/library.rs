//! A program that uses all of this release's library. It is never edited.

use std::fmt::Debug;
use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use mpn::{
    Command, Diagnostic, Error, Frame, Frames, PlayOptions, Player, Remote, Report, Scenario, Scene, Status,
    Step,
};

type Outcome = Result<(), Box<dyn std::error::Error + Send + Sync>>;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/releases/d0b0514");

fn seconds(count: u64) -> Duration {
    Duration::from_secs(count)
}

#[test]
fn its_types_keep_their_traits() {
    fn is_sendable<T: Debug + Send + 'static>() {}
    fn is_shared<T: Clone + Debug + Send + Sync + 'static>() {}
    fn is_plain_data<T: Clone + Debug + Eq + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>() {}
    fn is_copied<T: Copy>() {}
    fn is_an_error<T: std::error::Error + Send + Sync + 'static>() {}

    is_sendable::<Player>();
    is_sendable::<Frames>();
    is_shared::<Scenario>();
    is_shared::<PlayOptions>();
    is_shared::<Remote>();
    is_plain_data::<Command>();
    is_plain_data::<Diagnostic>();
    is_plain_data::<Frame>();
    is_plain_data::<Report>();
    is_plain_data::<Scene>();
    is_plain_data::<Status>();
    is_plain_data::<Step>();
    is_copied::<Status>();
    is_an_error::<Error>();
    let _: fn() -> ExitCode = mpn::run_command_line;

    let errors = [Error::Scenario, Error::Machine, Error::OutOfRange].map(|kind| kind("why".to_owned()));
    assert_eq!(errors.map(|error| error.to_string()), ["why"; 3]);
}

#[test]
fn a_scenario_gives_its_timeline_and_scenes() -> Outcome {
    let text = "stage: {size: [64, 48]}
play:
  - {id: tool, image: media/plough.bmp, for: 2s}
  - {text: Second, until: next, expect: 3s, notes: Slowly}";
    let scenario = Scenario::from_yaml(text, FOLDER)?;
    let (duration, size): (Duration, [u32; 2]) = (scenario.duration(), scenario.size());
    assert_eq!((duration, size), (seconds(5), [64, 48]));

    let Step { id, kind, start, end, file, .. } = scenario.timeline()?.remove(0);
    let step: (Option<String>, &'static str, Duration, Duration, Option<PathBuf>) =
        (id, kind, start, end, file);
    let picture = Path::new(FOLDER).join("media/plough.bmp").canonicalize()?;
    assert_eq!(step, (Some("tool".to_owned()), "image", seconds(0), seconds(2), Some(picture)));

    let Scene { id, title, start, end, notes, .. } = scenario.scenes().remove(1);
    let scene: (Option<String>, String, Duration, Duration, Option<String>) = (id, title, start, end, notes);
    assert_eq!(scene, (None, "Second".to_owned(), seconds(2), seconds(5), Some("Slowly".to_owned())));

    assert_eq!(Scenario::open(format!("{FOLDER}/media/talk.pdf"))?.scenes()[0].start, Duration::ZERO);
    match Scenario::open(Path::new(FOLDER).join("absent.yaml")) {
        Err(Error::Scenario(report)) => assert!(report.contains("missing-file")),
        other => panic!("{other:?}"),
    }
    Ok(())
}

#[test]
fn a_scenario_gives_its_frames_and_sound() -> Outcome {
    let text = "play: [{together: [{color: red}, {audio: media/right.wav}]}]";
    let scenario = Scenario::from_yaml(text, PathBuf::from(FOLDER))?;
    let mut frames: Frames = scenario.frames([16, 9])?;
    let Frame { size, rgba, .. } = frames.at(Duration::ZERO)?;
    let frame: ([u32; 2], Vec<u8>) = (size, rgba);
    assert_eq!(frame, ([16, 9], [255, 0, 0, 255].repeat(16 * 9)));
    assert!(matches!(frames.at(seconds(3600)), Err(Error::OutOfRange(_))));

    let span: Range<Duration> = Duration::ZERO..Duration::from_millis(250);
    let sound: Vec<[f32; 2]> = scenario.sound(span)?;
    assert_eq!((Scenario::SAMPLE_RATE, sound.len()), (48_000_u32, 12_000));
    assert!(sound.iter().any(|[left, _]| left.abs() > 0.01));
    Ok(())
}

#[test]
fn a_report_gives_each_fault_with_its_place() {
    assert!(Report::of_file(format!("{FOLDER}/remote.yaml")).is_ok());
    let report = Report::of_yaml("play:\n  - {image: absent.png, for: 1s}", FOLDER);
    assert!(!report.is_ok());
    let Report { mut diagnostics, .. } = report;
    let Diagnostic { is_error, code, message, hint, file, line, column, .. } = diagnostics.remove(0);
    let fault: (bool, &'static str, PathBuf, u32, u32) = (is_error, code, file, line, column);
    assert_eq!(fault, (true, "missing-file", PathBuf::from("<text>"), 2, 13));
    let [message, hint]: [String; 2] = [message, hint];
    assert!(message.contains("absent.png") && !hint.is_empty());
}

#[test]
fn a_scenario_plays_by_itself() -> Outcome {
    let mut options = PlayOptions::default();
    assert_eq!((options.headless, options.fullscreen, options.looping), (false, false, false));
    assert_eq!(options.start, Duration::ZERO);
    options.headless = true;
    options.start = Duration::from_millis(3_629_950);
    Ok(Scenario::open(format!("{FOLDER}/remote.yaml"))?.play(&options)?)
}

#[test]
fn a_remote_commands_a_talk() -> Outcome {
    let text = "controls: talk
play:
  - {text: First, until: next}
  - choose: [{key: x}, {label: Why}]
  - {text: Last, for: 1h}";
    let mut options = PlayOptions::default();
    options.headless = true;
    let player: Player = Scenario::from_yaml(text, FOLDER)?.player(&options);
    let remote: Remote = player.remote();
    let playing = std::thread::spawn(|| player.run());
    let after = |command: Command| -> (Duration, usize, bool) {
        remote.send(command);
        let Status { position, scene, is_paused, .. } = remote.status().unwrap();
        (position, scene, is_paused)
    };

    assert_eq!(after(Command::Key('n')).1, 0);
    assert!(after(Command::Key(' ')).2);
    assert!(!after(Command::Key('l')).2);
    assert!(after(Command::Key('k')).2);
    assert!(!after(Command::Resume).2);
    assert_eq!(after(Command::Next).1, 1);
    assert_eq!(after(Command::Key('x')).1, 2);
    assert_eq!(after(Command::Previous).1, 1);
    assert_eq!(after(Command::Button("Why".to_owned())).1, 2);
    assert!(after(Command::Pause).2);
    assert_eq!(after(Command::Seek(seconds(600))), (seconds(600), 2, true));
    assert_eq!(after(Command::GoToScene(0)), (Duration::ZERO, 0, true));
    remote.send(Command::Quit);
    playing.join().unwrap()?;
    assert_eq!(remote.status(), None);
    Ok(())
}
