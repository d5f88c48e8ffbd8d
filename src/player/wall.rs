//! The pictures of all the audience's windows. They change together, so that each shows the same instant.

use std::ops::Range;
use std::str::FromStr;
use std::sync::Arc;
use std::time::Instant;

use jiff::Timestamp;

use super::core::{Core, Pane};
use super::live_picture::LivePicture;
use crate::base::time::Time;
use crate::language::scenario::FileId;
use crate::media::{MediaError, Omission};
use crate::render::picture::{Composition, Pictures};
use crate::show::{Playthrough, Show};
use crate::system::parallel::Waker;

/// A screen of the scenario that is to have a window.
#[derive(Clone)]
pub struct AskedScreen {
    pub name: Arc<str>,
    /// The number or the name of a monitor.
    pub monitor: Option<String>,
}

impl FromStr for AskedScreen {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<AskedScreen, Self::Err> {
        let (name, monitor) =
            text.split_once('=').map_or((text, None), |(name, monitor)| (name, Some(monitor)));
        if name.is_empty() || monitor == Some("") {
            return Err("write a screen's name and perhaps its monitor, like `left` or `left=1`");
        }
        Ok(AskedScreen { name: name.into(), monitor: monitor.map(str::to_owned) })
    }
}

/// There is a window for each screen that was asked for, or else one for the whole stage.
pub struct Wall {
    windows: Vec<WallWindow>,
}

struct WallWindow {
    pane: Pane,
    live: LivePicture,
    composition: Option<Composition>,
}

pub struct PictureFaults {
    pub show: Arc<Show>,
    pub failures: Vec<(FileId, MediaError)>,
    pub omissions: Vec<(FileId, Omission)>,
}

impl Wall {
    pub fn new(show: &Arc<Show>, panes: Vec<Pane>, waker: &Waker) -> Wall {
        let window = |pane: Pane| {
            let pictures =
                Pictures::new(show.clone(), pane.size, waker.clone()).of_screen(pane.screen.clone());
            WallWindow { pane, live: LivePicture::new(pictures), composition: None }
        };
        Wall { windows: panes.into_iter().map(window).collect() }
    }

    pub fn pane(&self, window: usize) -> &Pane {
        &self.windows[window].pane
    }

    pub fn screens(&self) -> impl Iterator<Item = &str> {
        self.windows.iter().filter_map(|window| window.pane.screen.as_deref())
    }

    /// There is none before the first is made.
    pub fn composition(&self, window: usize) -> Option<&Composition> {
        self.windows[window].composition.as_ref()
    }

    pub fn resize(&mut self, window: usize, size: [u32; 2], scale_factor: f64) {
        let WallWindow { pane, live, .. } = &mut self.windows[window];
        (pane.size, pane.scale_factor) = (size, scale_factor);
        if !size.contains(&0) {
            live.resize(size);
        }
    }

    pub fn update(
        &mut self,
        core: &Core,
        next_entry: Option<&Playthrough>,
        instant: Instant,
        now: Timestamp,
    ) {
        let fresh = Vec::from_iter(self.each_mut().map(|live| live.update(core, next_entry, instant, now)));
        if fresh.iter().all(Option::is_some) {
            self.windows.iter_mut().zip(fresh).for_each(|(window, fresh)| window.composition = fresh);
        }
    }

    pub fn is_current(&self) -> bool {
        self.each().all(|live| live.is_current)
    }

    pub fn is_moving(&self) -> bool {
        self.each().any(|live| live.is_moving)
    }

    /// The span of the video frame in the first window that has one.
    pub fn frame(&self) -> Option<Range<Time>> {
        self.each().find_map(|live| live.frame.clone())
    }

    pub fn wake_at(&self) -> Option<Instant> {
        self.each().filter_map(|live| live.wake_at).min()
    }

    /// The files that have failed or were partly drawn since the last call.
    pub fn take_faults(&mut self) -> PictureFaults {
        let failures = self.each_mut().flat_map(|live| live.pictures.take_failures()).collect();
        let omissions = self.each_mut().flat_map(|live| live.pictures.take_omissions()).collect();
        PictureFaults { show: self.windows[0].live.pictures.show().clone(), failures, omissions }
    }

    pub fn each_mut(&mut self) -> impl Iterator<Item = &mut LivePicture> {
        self.windows.iter_mut().map(|window| &mut window.live)
    }

    fn each(&self) -> impl Iterator<Item = &LivePicture> {
        self.windows.iter().map(|window| &window.live)
    }
}
