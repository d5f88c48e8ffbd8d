//! A program that uses all of this release's library. It is never edited.

use std::process::ExitCode;
use std::time::Duration;

use mpn::{Error, PlayOptions, Scenario};

fn is_plain_data<T: Clone + std::fmt::Debug + Send + Sync + 'static>(_: &T) {}

#[test]
fn it_still_compiles_and_runs() -> Result<(), Box<dyn std::error::Error + Send + Sync>> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/releases/9c2246a");
    let scenario = Scenario::open(format!("{folder}/remote.yaml"))?;
    assert_eq!(scenario.duration(), Duration::from_secs(3630));
    assert!(format!("{scenario:?}").contains("remote.yaml"));

    let mut options = PlayOptions::default();
    assert_eq!((options.headless, options.fullscreen, options.looping), (false, false, false));
    assert_eq!(options.start, Duration::ZERO);
    options.headless = true;
    options.start = Duration::from_millis(3_629_950);
    scenario.play(&options)?;
    is_plain_data(&scenario);
    is_plain_data(&options);

    match Scenario::open(std::path::Path::new(folder).join("absent.yaml")) {
        Err(Error::Scenario(report)) => assert!(report.contains("missing-file")),
        other => panic!("{other:?}"),
    }
    assert_eq!(Error::Machine("no display".to_owned()).to_string(), "no display");
    let _: fn() -> ExitCode = mpn::run_command_line;
    Ok(())
}
