//! A multimedia scenario player. A scenario, written in YAML, is compiled to a Petri net, proved to reach
//! its end, and played in a window.
//!
//! ```no_run
#![doc = include_str!("../examples/play.rs")]
//! ```

mod canvas;
mod check;
mod cli;
mod compile;
mod diagnostic;
mod diagram;
mod embed;
mod encoding;
mod engine;
mod forecast;
mod keyboard;
mod lint;
mod media;
mod net;
mod output;
mod pack;
mod petri;
mod picture;
mod player;
mod quoting;
mod rehearsal;
mod scenario;
mod schema;
mod show;
mod sound;
mod stage;
mod starter;
mod terminal;
mod time;
mod timeline;
mod typeset;

#[doc(hidden)]
pub use cli::run as run_command_line;
pub use embed::{Error, PlayOptions, Scenario};
