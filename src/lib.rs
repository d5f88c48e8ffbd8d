//! A multimedia scenario player.

mod canvas;
mod check;
mod cli;
mod compile;
mod diagnostic;
mod diagram;
mod encoding;
mod engine;
mod keyboard;
mod lint;
mod media;
mod net;
mod output;
mod pack;
mod petri;
mod picture;
mod quoting;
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
