//! Plays a show in real time. The `core` decides, and round it are the windows, the speaker and the remote control.

mod core;
mod headless;
mod live_picture;
mod relisting;
mod remote;
mod session;
mod speaker;
mod stats;
mod watch;
mod window;

use std::path::PathBuf;
use std::sync::Arc;

pub use self::core::{SPEEDS, Settings};
pub use self::stats::Stats;
pub use self::window::Renderer;
use crate::base::console::Spooler;
use crate::review::forecast::Goal;
use crate::review::rehearsal::Recorder;
use crate::show::Show;

#[derive(Default)]
pub struct Options {
    pub settings: Settings,
    pub headless: bool,
    pub monitor: Option<usize>,
    pub renderer: Renderer,
    /// The time that the talk has, for the presenter's screen.
    pub goal: Option<Goal>,
    /// The scenario to reload, and the files that it now depends on.
    pub watch: Option<(PathBuf, Vec<PathBuf>)>,
    pub ipc: Option<PathBuf>,
    pub rehearsal: Option<Recorder>,
    /// Ctrl-C and SIGTERM end the show. Only a program can ask for that, not a library.
    pub handle_signals: bool,
}

#[derive(Default)]
pub struct Ending {
    pub stats: Stats,
    /// What the remote control's `quit` asked for, and otherwise 0.
    pub exit_status: u8,
}

/// The machine cannot play the show as asked.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Unplayable(pub String);

/// Returns when the show ends or the viewer quits. A window needs the main thread, and can be opened
/// once in a process.
pub fn play(show: Arc<Show>, options: Options) -> Result<Ending, Unplayable> {
    let _spooler = Spooler::start();
    if options.headless { headless::play(show, options) } else { window::play(show, options) }
}
