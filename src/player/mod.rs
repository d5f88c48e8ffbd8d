//! Plays a show in real time. The `core` decides, and round it are the windows, the speaker and the remote control.

mod core;
mod cue_watch;
mod figures;
mod fleet;
mod headless;
mod journal;
mod live_picture;
mod mailbox;
mod osc;
mod party;
mod phone;
pub mod preview;
mod prompter;
mod relisting;
mod remote;
mod results;
mod session;
mod signals;
mod speaker;
mod stats;
mod sync;
mod wall;
mod wall_clock;
mod watch;
mod window;

use std::path::PathBuf;

use jiff::Timestamp;

pub use self::core::{Command, Core, KeyPress, PlayMode, SPEEDS, Stroke};
pub use self::fleet::{Broker, Membership, PASSWORD_VARIABLE, SignName};
pub use self::mailbox::{Inbox, Outbox, mailbox};
pub use self::phone::PhoneLink;
pub use self::results::ResultsFile;
pub use self::speaker::{SoundOutput, devices};
pub use self::stats::Stats;
pub use self::sync::{LeadersPort, Pairing, Secret};
pub use self::wall::AskedScreen;
pub use self::watch::Watched;
pub use self::window::{Played, Renderer, Rotation, has_a_display, launcher, open_preview};
use crate::review::forecast::Goal;
use crate::review::rehearsal::Recorder;
use crate::show::{Lineup, MediaFault};
use crate::system::address::{HostAndPort, ListenAddress};
use crate::system::console::Spooler;

#[derive(Default)]
pub struct Options {
    pub mode: PlayMode,
    pub headless: bool,
    /// Only a headless player prints its cues.
    pub prints_cues: bool,
    pub monitor: Option<usize>,
    /// With none, one window has the whole stage.
    pub screens: Vec<AskedScreen>,
    pub renderer: Renderer,
    pub rotation: Rotation,
    pub output: SoundOutput,
    /// The time that the talk has, for the presenter's screen and the phone.
    pub goal: Option<Goal>,
    pub watch: Option<Watched>,
    /// The time to take the start for, in place of the machine's.
    pub now: Option<Timestamp>,
    pub log: Option<PathBuf>,
    pub results: Option<ResultsFile>,
    /// What the show starts in spite of.
    pub faults: Vec<MediaFault>,
    pub ipc: Option<PathBuf>,
    pub osc: Option<ListenAddress>,
    pub osc_out: Vec<HostAndPort>,
    pub fleet: Option<Membership>,
    pub phone: Option<PhoneLink>,
    pub inbox: Option<Inbox>,
    pub pairing: Option<Pairing>,
    pub rehearsal: Option<Recorder>,
    /// Ctrl-C and SIGTERM end the show. Only a program can ask for that, not a library.
    pub handle_signals: bool,
}

#[derive(Default)]
pub struct PlayResult {
    pub stats: Stats,
    /// What the remote control's `quit` asked for, and otherwise 0.
    pub exit_status: u8,
    /// Why the show had to end early.
    failure: Option<Unplayable>,
}

/// The machine cannot play the show as asked.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Unplayable(pub String);

/// Returns when the show ends or the viewer quits. A window needs the main thread, and can be opened
/// once in a process.
pub fn play(lineup: Lineup, options: Options) -> Result<PlayResult, Unplayable> {
    let _spooler = Spooler::start();
    let mut result =
        if options.headless { headless::play(lineup, options) } else { window::play(lineup, options) }?;
    result.failure.take().map_or(Ok(result), Err)
}
