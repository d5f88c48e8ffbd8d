//! A multimedia scenario player. A scenario, written in YAML, is compiled to a Petri net, proved to reach
//! its end, and played in a window.
//!
//! The library prints nothing by itself. A fault that a show goes on in spite of is a warning in the [`log`], under
//! the target `mpn`. A damaged file may make a decoder panic: that is caught and becomes an error, but the
//! program's panic hook still sees it.
//!
//! ```no_run
#![doc = include_str!("../examples/embed.rs")]
//! ```

mod authoring;
mod base;
mod cli;
mod embed;
mod ide;
mod language;
mod lsp;
mod media;
mod model;
mod paint;
mod player;
mod render;
mod review;
mod show;
mod system;
mod workbench;

pub use embed::{
    Command, Diagnostic, Error, Frame, Frames, PlayOptions, Player, Remote, Report, Scenario, Scene, Status,
    Step,
};

/// Runs the `mpn` command, which takes the process's logger for itself.
#[doc(hidden)]
pub fn run_command_line() -> std::process::ExitCode {
    system::logs::listen_from_now_on();
    cli::run()
}
