//! The commands that a client can give.

/// Each command with the names of its arguments.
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
