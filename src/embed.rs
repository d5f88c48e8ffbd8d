//! The library's public face: open a scenario, and play it.

use std::fmt;
use std::path::Path;
use std::time::Duration;

use crate::player;
use crate::show::{self, Lineup};

/// A scenario that has been checked, and so is sure to reach its end.
#[derive(Clone)]
pub struct Scenario {
    lineup: Lineup,
}

/// How to play. Start from [`PlayOptions::default`], which opens a window and plays once.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PlayOptions {
    /// Open no window, and print each cue to standard output.
    pub headless: bool,
    /// Fill the screen.
    pub fullscreen: bool,
    /// Start again at the end, until the viewer quits.
    pub looping: bool,
    /// Where to start.
    pub start: Duration,
}

/// Why a scenario could not be opened or played. Each holds the report that `mpn` would print.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The scenario or its media are at fault.
    #[error("{0}")]
    Scenario(String),
    /// The machine is at fault, for instance by having no display.
    #[error("{0}")]
    Machine(String),
}

impl Scenario {
    /// Reads and checks a scenario file, a PDF, a folder of media, or a packed show.
    pub fn open(path: impl AsRef<Path>) -> Result<Scenario, Error> {
        let loaded = show::load(path.as_ref(), Default::default());
        match loaded.lineup {
            Some(lineup) => Ok(Scenario { lineup }),
            None => Err(Error::Scenario(loaded.report(false).trim_end().to_owned())),
        }
    }

    /// How long it lasts if every wait for the viewer ends as planned. Of a schedule, that is its longest entry.
    pub fn duration(&self) -> Duration {
        self.lineup.shows().iter().map(|show| show.duration()).max().unwrap_or_default().to_duration()
    }

    /// Plays until the end, or until the viewer quits.
    ///
    /// With a window, call it from the main thread, and only once in a process.
    pub fn play(&self, options: &PlayOptions) -> Result<(), Error> {
        let PlayOptions { headless, fullscreen, looping, start } = *options;
        let settings = player::Settings { fullscreen, looping, start: start.into(), ..Default::default() };
        let options = player::Options { settings, headless, ..Default::default() };
        player::play(self.lineup.clone(), options).map(drop).map_err(|error| Error::Machine(error.0))
    }
}

impl fmt::Debug for Scenario {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter
            .debug_struct("Scenario")
            .field("title", &self.lineup.shows()[0].title())
            .finish_non_exhaustive()
    }
}
