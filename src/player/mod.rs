//! Plays a show in real time: transport, clock, sound device, window and remote control.

mod command;
mod conductor;
mod controls;
mod headless;
mod projection;
mod remote;
mod session;
mod speaker;
mod stats;
mod transport;
mod viewer;
mod watch;
mod window;

use std::path::PathBuf;
use std::sync::Arc;

pub use stats::Stats;
pub use transport::SPEEDS;
pub use window::Renderer;

use crate::base::time::Time;
use crate::model::engine::Input;
use crate::review::rehearsal::Recorder;
use crate::show::Show;

#[derive(Default)]
pub struct Options {
    pub headless: bool,
    pub fullscreen: bool,
    pub monitor: Option<usize>,
    pub renderer: Renderer,
    pub paused: bool,
    pub start: Time,
    pub speed: Option<f64>,
    pub looping: bool,
    pub keep_open: bool,
    pub mute: bool,
    pub presses: Vec<(Time, Input)>,
    /// The scenario to reload, and the files that it now depends on.
    pub watch: Option<(PathBuf, Vec<PathBuf>)>,
    pub ipc: Option<PathBuf>,
    pub rehearsal: Option<Recorder>,
    /// Ctrl-C and SIGTERM end the show. Only a program can ask for that, not a library.
    pub handle_signals: bool,
}

/// The machine cannot play the show as asked.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Unplayable(pub String);

/// Returns when the show ends or the viewer quits. A window needs the main thread, and can be opened
/// once in a process.
pub fn play(show: Arc<Show>, options: Options) -> Result<Stats, Unplayable> {
    if options.headless { headless::play(show, options) } else { window::play(show, options) }
}
