//! The commands that a client can give.

use serde_json::{Map, Value};

/// Each command with the names of its arguments, as `command-list` gives them.
pub const COMMANDS: &[(&str, &[&str])] = &[
    ("seek", &["target", "flags", "legacy"]),
    ("frame-step", &[]),
    ("frame-back-step", &[]),
    ("keypress", &["name"]),
    ("cycle", &["name", "value"]),
    ("add", &["name", "value"]),
    ("set", &["name", "value"]),
    ("quit", &["code"]),
    ("next", &[]),
    ("previous", &[]),
];

/// `command-list` leaves these out, since clients may compare its reply whole.
const FRAME_STEP_ARGUMENTS: &[&str] = &["frames", "flags"];
const UNLISTED: &[(&str, &[&str])] = &[("signal", &["name"])];

/// The words of a command whose arguments are named. With `_name`, an argument may be called `name`.
pub fn in_order(named: &Map<String, Value>) -> Option<Vec<Value>> {
    let given = named.get("_name").or(named.get("name"))?;
    let &(name, listed) = COMMANDS.iter().chain(UNLISTED).find(|(name, _)| given == name)?;
    let arguments = if name == "frame-step" { FRAME_STEP_ARGUMENTS } else { listed };
    let values = arguments.iter().map_while(|argument| named.get(*argument));
    Some(std::iter::once(given).chain(values).cloned().collect())
}
