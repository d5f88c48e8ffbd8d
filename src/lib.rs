//! A multimedia scenario player. A scenario, written in YAML, is compiled to a Petri net, proved to reach
//! its end, and played in a window.
//!
//! ```no_run
#![doc = include_str!("../examples/play.rs")]
//! ```

mod authoring;
mod base;
mod cli;
mod embed;
mod language;
mod media;
mod model;
mod paint;
mod player;
mod render;
mod review;
mod show;
mod workbench;

pub use embed::{Error, PlayOptions, Scenario};

/// Runs the `mpn` command, which takes the process's logger for itself.
#[doc(hidden)]
pub fn run_command_line() -> std::process::ExitCode {
    base::logs::listen_from_now_on();
    cli::run()
}
