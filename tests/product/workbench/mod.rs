//! `mpn analyze` and `mpn simulate`, through the real binary.

mod analyze;
mod files;
mod simulate;

use std::io::Write;

use serde_json::Value;

use crate::support::{Folder, Run, project};

/// A scratch folder with a copy of `scenarios/nets`, in which commands run.
struct Bench(Folder);

impl Bench {
    fn new() -> Bench {
        Bench(Folder::copy_of(&project("scenarios/nets")))
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        self.0.write(name, content);
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path(name)).unwrap()
    }

    fn run(&self, arguments: &str, input: &str) -> Run {
        let (stdin, mut keyboard) = std::io::pipe().unwrap();
        keyboard.write_all(input.as_bytes()).unwrap();
        drop(keyboard);
        let arguments: Vec<&str> = arguments.split_whitespace().collect();
        Run::of(self.0.mpn_command(&arguments).stdin(stdin))
    }

    fn text(&self, arguments: &str) -> String {
        let finished = self.run(arguments, "");
        assert_eq!((finished.status, finished.stderr.as_str()), (0, ""), "{arguments}");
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
        self.run(arguments, "").fails(status, words);
    }
}

#[test]
fn the_examples_in_the_manual_and_the_help_run() {
    let bench = Bench::new();
    bench.text("analyze resend.net -o model.pnml");
    bench.write("show.yaml", "play: [{wait: 1s}]");
    let manual = include_str!("../../../docs/analysis.md");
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
