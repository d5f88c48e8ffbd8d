//! The pictures of all the audience's windows. They change together, so that each shows the same instant.

use std::ops::Range;
use std::str::FromStr;
use std::sync::Arc;
use std::time::Instant;

use jiff::Timestamp;

use super::core::{Core, Overlay, Pane, PointerEvent};
use super::live_picture::LivePicture;
use crate::base::terminal::warn;
use crate::base::time::Time;
use crate::language::scenario::FileId;
use crate::media::{MediaError, Omission};
use crate::render::picture::{Composition, Pictures};
use crate::show::{Lineup, Playthrough, Show};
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
    /// The window that the pointer was last in. It has the bar and the panels.
    pointed_into: usize,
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
    pub fn new(show: &Arc<Show>, screens: &[AskedScreen], size: [u32; 2], waker: &Waker) -> Wall {
        let mut panes = Vec::from_iter(screens.iter().map(|asked| Pane::new(Some(asked.name.clone()), size)));
        if panes.is_empty() {
            panes.push(Pane::new(None, size));
        }
        let window = |pane: Pane| {
            let pictures =
                Pictures::new(show.clone(), pane.size, waker.clone()).of_screen(pane.screen.clone());
            WallWindow { pane, live: LivePicture::new(pictures), composition: None }
        };
        Wall { windows: panes.into_iter().map(window).collect(), pointed_into: 0 }
    }

    pub fn pane(&self, window: usize) -> &Pane {
        &self.windows[window].pane
    }

    /// Refuses an edited scenario that has lost the screen of a window.
    pub fn admit(&self, lineup: Lineup) -> Result<Lineup, String> {
        let mut names = self.windows.iter().filter_map(|window| window.pane.screen.as_deref());
        let checked = names.try_for_each(|name| lineup.check_screen(name));
        checked.inspect_err(|fault| warn(&format!("{fault}; the last version plays on"))).map(|()| lineup)
    }

    /// There is none before the first is made.
    pub fn composition(&self, window: usize) -> Option<&Composition> {
        self.windows[window].composition.as_ref()
    }

    pub fn resize(&mut self, core: &mut Core, window: usize, size: [u32; 2], scale_factor: f64) {
        let WallWindow { pane, live, .. } = &mut self.windows[window];
        (pane.size, pane.scale_factor) = (size, scale_factor);
        if !size.contains(&0) {
            live.resize(size);
        }
        core.handle_resize(self.pane(self.pointed_into).clone());
    }

    pub fn handle_pointer(&mut self, core: &mut Core, window: usize, event: PointerEvent) {
        if window != self.pointed_into {
            // The window that was left may say so after the pointer has entered another.
            if matches!(event, PointerEvent::Left) {
                return;
            }
            self.pointed_into = window;
            core.handle_another_window(self.pane(window).clone());
        }
        core.handle_pointer(event);
    }

    pub fn overlay(&self, core: &Core, window: usize) -> Overlay {
        if window == self.pointed_into { core.overlay() } else { Overlay::empty(self.pane(window).layout()) }
    }

    pub fn leave_scaling_to_a_card(&mut self, window: usize, is_for_a_card: bool) {
        self.windows[window].live.pictures.leave_scaling_to_a_card(is_for_a_card);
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
