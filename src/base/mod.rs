//! Plain values and their printing, and what every part needs of the process: output files, threads and the log.

pub mod calendar;
pub mod console;
pub mod diagnostic;
pub mod effort;
pub mod encoding;
pub mod escape;
#[cfg(test)]
pub mod fuzzing;
pub mod keyboard;
pub mod litter;
pub mod logs;
pub mod output;
pub mod panics;
pub mod parallel;
pub mod stage;
pub mod stamp;
pub mod terminal;
pub mod theme;
pub mod time;
pub mod transition;
pub mod tween;
