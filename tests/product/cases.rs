//! Scenarios that state their own right answer in comments.

use std::path::PathBuf;

use serde_json::Value;

use crate::support::{Folder, project};

fn cases(folder: &str) -> Vec<(PathBuf, String)> {
    let paths = project(folder).read_dir().unwrap().map(|entry| entry.unwrap().path());
    let cases: Vec<_> = paths.map(|path| (path.clone(), std::fs::read_to_string(path).unwrap())).collect();
    assert!(cases.len() > 10);
    cases
}

/// As a case states it: `7: a 0-1, b 1-7`.
pub fn summary(timeline: &Value) -> String {
    let seconds = |time: &Value| time.as_f64().unwrap();
    let entries = timeline["steps"].as_array().unwrap().iter().filter_map(|step| {
        Some(format!("{} {}-{}", step["id"].as_str()?, seconds(&step["start"]), seconds(&step["end"])))
    });
    format!("{}: {}", seconds(&timeline["duration"]), entries.collect::<Vec<_>>().join(", "))
}

#[test]
fn each_timing_case_gives_its_timeline() {
    for (path, text) in cases("tests/cases/timing") {
        let stated = |prefix| text.lines().find_map(|line| line.strip_prefix(prefix));
        let mut arguments = vec!["timeline", "--json", path.to_str().unwrap()];
        arguments.extend(
            stated("# input ").unwrap_or_default().split_whitespace().flat_map(|press| ["--input", press]),
        );
        assert_eq!(
            summary(&Folder::new().mpn(&arguments).ok().json()),
            stated("# lasts ").unwrap(),
            "{path:?}"
        );
    }
}

/// `# error CODE` or `# warning CODE` stands on the line to be reported.
#[test]
fn each_fault_gives_its_codes_on_its_lines_and_nothing_else() {
    for (path, text) in cases("tests/cases/faults") {
        let run = Folder::new().mpn(&["check", "--json", "--strict", path.to_str().unwrap()]);
        let stated: Vec<(u64, &str)> = (1..)
            .zip(text.lines())
            .filter_map(|(number, line)| Some((number, line.rsplit_once("# ")?.1)))
            .filter(|(_, comment)| comment.starts_with("error ") || comment.starts_with("warning "))
            .collect();
        let report = run.json();
        let found = report["diagnostics"].as_array().unwrap();
        assert_eq!((run.status, found.len()), (1, stated.len()), "{path:?}: {report:#}");
        for ((line, code), found) in stated.into_iter().zip(found) {
            assert_eq!(
                format!("{} {}", found["severity"].as_str().unwrap(), found["code"].as_str().unwrap()),
                code,
                "{path:?}"
            );
            assert!(found["line"] == line, "{path:?}: {found:#}");
            assert!(found["hint"].as_str().is_some_and(|hint| hint.contains(' ')), "{path:?}: {found:#}");
        }
    }
}
