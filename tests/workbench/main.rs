//! `mpn analyze` and `mpn simulate`, through the real binary.

mod analyze;
mod files;
mod simulate;

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;

/// A scratch folder with a copy of `scenarios/nets`, in which commands run.
struct Bench(tempfile::TempDir);

struct Finished {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Bench {
    fn new() -> Bench {
        let bench = Bench(tempfile::tempdir().unwrap());
        for entry in
            Path::new(env!("CARGO_MANIFEST_DIR")).join("scenarios/nets").read_dir().unwrap().flatten()
        {
            std::fs::copy(entry.path(), bench.0.path().join(entry.file_name())).unwrap();
        }
        bench
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.0.path().join(name), content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn run(&self, arguments: &str, input: &str) -> Finished {
        let mut command = Command::new(env!("CARGO_BIN_EXE_mpn"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path()).env("NO_COLOR", "1");
        let mut child =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Finished { status: output.status.code(), stdout, stderr }
    }

    fn text(&self, arguments: &str) -> String {
        let finished = self.run(arguments, "");
        assert_eq!((finished.status, finished.stderr.as_str()), (Some(0), ""), "{arguments}");
        finished.stdout
    }

    fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.text(&format!("{arguments} --json"))).unwrap()
    }

    /// Asserts that the JSON has these fields, among others.
    fn expect(&self, arguments: &str, fields: Value) {
        let report = self.json(arguments);
        for (field, value) in fields.as_object().unwrap() {
            assert_eq!(report.get(field), Some(value), "{field} of {arguments}");
        }
    }

    fn expect_failure(&self, arguments: &str, status: i32, words: &str) {
        let finished = self.run(arguments, "");
        assert_eq!(finished.status, Some(status), "{arguments}");
        assert!(finished.stderr.contains(words), "{arguments}: {}", finished.stderr);
    }
}

#[test]
fn the_examples_in_the_manual_and_the_help_run() {
    let bench = Bench::new();
    bench.text("analyze resend.net -o model.pnml");
    let manual = include_str!("../../docs/analysis.md");
    let pages = [manual.to_owned(), bench.text("analyze --help"), bench.text("simulate --help")];
    for page in &pages {
        let examples: Vec<_> =
            page.lines().filter_map(|line| line.trim_start().strip_prefix("mpn ")).collect();
        assert!(examples.len() >= 5);
        for example in examples {
            bench.text(example.split("  ").next().unwrap());
        }
    }
    assert!(manual.contains(&bench.text("analyze resend.net --without t10")));
    assert!(manual.contains(&bench.text("simulate lesson.net --seed 7 --chart")));
}
