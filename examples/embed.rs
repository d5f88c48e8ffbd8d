//! Checks a scenario, looks into it, and plays it under the command of another thread.

use std::time::Duration;

use mpn::{Command, PlayOptions, Report, Scenario};

const SHOW: &str = "
title: The plough
play:
  - {image: plough.svg, caption: The plough, narration: plough.wav}
  - {slide: '# Any questions?', until: next}
";

fn main() -> Result<(), mpn::Error> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/media");
    for found in Report::of_yaml(SHOW, folder).diagnostics {
        println!("line {}: {}", found.line, found.message);
    }

    let scenario = Scenario::from_yaml(SHOW, folder)?;
    let mut frames = scenario.frames([320, 180])?;
    for scene in scenario.scenes() {
        let (frame, sound) = (frames.at(scene.start)?, scenario.sound(scene.start..scene.end)?);
        println!("{}: {} bytes of picture, {} samples", scene.title, frame.rgba.len(), sound.len());
    }

    let player = scenario.player(&PlayOptions::default());
    let remote = player.remote();
    std::thread::spawn(move || {
        while let Some(status) = remote.status() {
            if status.position > Duration::from_secs(6) {
                remote.send(Command::Next);
            }
            std::thread::sleep(Duration::from_millis(100));
        }
    });
    player.run()
}
