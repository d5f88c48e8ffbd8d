//! A multimedia scenario player.

mod cli;
mod encoding;
mod media;
mod output;
mod petri;
mod terminal;
mod time;

#[doc(hidden)]
pub use cli::run as run_command_line;
