//! Holds this version to what each release gave: `scripts/pin_release.py` recorded that in `tests/releases`.

#[path = "../releases/9c2246a/library.rs"]
mod library_9c2246a;
#[path = "../releases/d0b0514/library.rs"]
mod library_d0b0514;

use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::support::{Folder, project};

/// Words for people, which a later version may put better.
const PROSE: [&str; 3] = ["message", "hint", "proof"];

pub fn releases() -> Vec<PathBuf> {
    let folders: Vec<_> =
        project("tests/releases").read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!folders.is_empty());
    folders
}

pub fn records(release: &Path, name: &str) -> Vec<Value> {
    let text = std::fs::read_to_string(release.join(name).with_extension("jsonl")).unwrap();
    assert!(!text.is_empty());
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// Whether `now` says all that `then` said. An object may have gained fields.
pub fn keeps(then: &Value, now: &Value) -> bool {
    match (then, now) {
        (Value::Object(then), Value::Object(now)) => then.iter().all(|(name, then)| match now.get(name) {
            Some(now) if then.is_string() && PROSE.contains(&name.as_str()) => now.is_string(),
            Some(now) => keeps(then, now),
            None => false,
        }),
        (Value::Array(then), Value::Array(now)) => {
            then.len() == now.len() && then.iter().zip(now).all(|(then, now)| keeps(then, now))
        }
        (Value::Number(then), Value::Number(now)) => {
            then.is_f64() == now.is_f64() && (then.as_f64().unwrap() - now.as_f64().unwrap()).abs() < 1e-6
        }
        _ => then == now,
    }
}

#[test]
fn every_flag_is_still_there() {
    for record in releases().iter().flat_map(|release| records(release, "flags")) {
        let help = Folder::new().mpn(&["help", record["command"].as_str().unwrap()]).ok().stdout;
        for word in record["words"].as_array().unwrap() {
            assert!(help.split([' ', '\n', ',', ':']).any(|listed| word == listed), "{word} in {help}");
        }
    }
}

#[cfg(feature = "video")]
mod with_their_media {
    use super::*;
    use crate::support::Run;

    fn run_in(release: &Path, line: &Value, more: &[&str]) -> Run {
        let folder = Folder::new();
        let mut command = folder.mpn_command(&[]);
        Run::of(command.args(line.as_str().unwrap().split(' ')).args(more).current_dir(release))
    }

    #[test]
    fn stored_files_give_the_same_status_and_json() {
        for release in releases() {
            for record in records(&release, "commands") {
                // A schedule's forecast was recorded with no `--now`, in its opening hours.
                let line = record["line"].as_str().unwrap();
                let needs_a_time = line.starts_with("forecast") && !line.contains("--now");
                let time: &[&str] = if needs_a_time { &["--now", "2027-03-01T10:00"] } else { &[] };
                let run = run_in(&release, &record["line"], time);
                // The records have no part of the path to the release's folder.
                let printed =
                    run.stdout.replace(&format!("{}/", release.canonicalize().unwrap().display()), "");
                let json =
                    if printed.is_empty() { Value::Null } else { serde_json::from_str(&printed).unwrap() };
                assert!(record["status"] == run.status && keeps(&record["json"], &json), "{record}\n{run:?}");
            }
        }
    }

    #[test]
    fn stored_shows_look_the_same() {
        let folder = Folder::new();
        let output = folder.path("now.png");
        for release in releases() {
            for record in records(&release, "pictures") {
                run_in(&release, &record["line"], &["-o", output.to_str().unwrap()]).ok();
                let then = image::open(release.join(record["file"].as_str().unwrap())).unwrap().to_rgb8();
                let now = image::open(&output).unwrap().to_rgb8();
                let changed =
                    then.iter().zip(now.iter()).filter(|&(then, now)| then.abs_diff(*now) > 8).count();
                // Decoders and scalers may differ a little along edges.
                assert!(now.len() == then.len() && changed < then.len() / 200, "{record}: {changed}");
            }
        }
    }
}
