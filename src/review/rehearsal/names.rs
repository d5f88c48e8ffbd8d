//! What a log calls waits and answers. Stored logs rely on these names, so they never change.

use std::collections::HashMap;

use crate::language::scenario::{Answer, Script};
use crate::model::net::StepId;

/// A name for each wait that outlasts edits elsewhere in the file: its id, or else what it first shows.
pub fn wait_names(script: &Script) -> HashMap<StepId, String> {
    let mut seen: HashMap<String, usize> = HashMap::new();
    let waits = script.steps.keys().filter(|&step| script.steps[step].waiting().is_some());
    waits
        .map(|step| {
            let name = script.logged_label(step);
            let count = seen.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1);
            (step, if *count == 1 { name } else { format!("{name} ({count})") })
        })
        .collect()
}

pub fn answer_name(answer: &Answer, branch: usize) -> String {
    match answer.button.key.as_ref().or(answer.button.label.as_ref()) {
        Some(name) => name.to_string(),
        None => format!("option {}", branch + 1),
    }
}
