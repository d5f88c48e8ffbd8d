//! Plain values and their printing.

pub mod calendar;
pub mod clock_format;
pub mod diagnostic;
pub mod effort;
pub mod emoji;
pub mod encoding;
pub mod escape;
pub mod file_names;
#[cfg(test)]
pub mod fuzzing;
pub mod ids;
pub mod keyboard;
pub mod message;
pub mod settings;
pub mod stage;
pub mod terminal;
pub mod theme;
pub mod time;
pub mod transition;
pub mod tween;
