//! Which monitor the window is on, and how large it is.

use winit::dpi::PhysicalSize;
use winit::event_loop::ActiveEventLoop;
use winit::monitor::MonitorHandle;
use winit::window::{Fullscreen, Window, WindowAttributes};

use crate::base::stage::{Fit, Rect};
use crate::player::Unplayable;

pub struct Placement {
    monitor: Option<MonitorHandle>,
    is_asked_for: bool,
    windowed: [u32; 2],
}

impl Placement {
    /// The size that the window is likely to have, found without the 25 ms that winit takes to start.
    pub fn guess_size(stage: [u32; 2], fullscreen: bool) -> [u32; 2] {
        #[cfg(target_os = "linux")]
        let screen = super::bare_x11::screen_size;
        #[cfg(not(target_os = "linux"))]
        let screen = || None;
        fullscreen.then(screen).flatten().unwrap_or(stage)
    }

    pub fn choose(
        events: &ActiveEventLoop,
        stage: [u32; 2],
        asked: Option<usize>,
    ) -> Result<Placement, Unplayable> {
        let monitor = match asked {
            None => events.primary_monitor().or_else(|| events.available_monitors().next()),
            Some(index) => {
                Some(events.available_monitors().nth(index).ok_or_else(|| no_such_monitor(events, index))?)
            }
        };
        let scale = monitor.as_ref().map_or(1.0, MonitorHandle::scale_factor);
        let mut windowed = stage.map(|side| (f64::from(side) * scale).round() as u32);
        let screen = monitor
            .as_ref()
            .map(|monitor| <[u32; 2]>::from(monitor.size()))
            .filter(|screen| screen.iter().all(|&side| side > 1));
        if let Some(screen) = screen.filter(|screen| windowed[0] > screen[0] || windowed[1] > screen[1]) {
            let fitted = Rect::sized(screen).fit(stage, Fit::Contain);
            windowed = [fitted.width, fitted.height].map(|side| ((side * 0.9) as u32).max(1));
        }
        Ok(Placement { monitor, is_asked_for: asked.is_some(), windowed })
    }

    /// In physical pixels.
    pub fn size(&self, fullscreen: bool) -> [u32; 2] {
        self.monitor.as_ref().filter(|_| fullscreen).map_or(self.windowed, |monitor| monitor.size().into())
    }

    /// A full-screen window also gets its monitor's size and place, for kiosks with no window manager.
    pub fn attributes(&self, fullscreen: bool) -> WindowAttributes {
        let attributes = Window::default_attributes()
            .with_inner_size(PhysicalSize::<u32>::from(self.size(fullscreen)))
            .with_fullscreen(fullscreen.then(|| Fullscreen::Borderless(self.monitor.clone())));
        match self.monitor.as_ref().filter(|_| fullscreen || self.is_asked_for) {
            Some(monitor) => attributes.with_position(monitor.position()),
            None => attributes,
        }
    }

    pub fn apply(&mut self, window: &Window, fullscreen: bool) {
        let wish = |fullscreen: bool| {
            fullscreen.then(|| Fullscreen::Borderless(self.monitor.clone().filter(|_| self.is_asked_for)))
        };
        // On X11 winit knows nothing of what the window manager did by itself, and would see no change to ask for.
        let was_changed_by_the_desktop = window.fullscreen().is_some() == fullscreen;
        if was_changed_by_the_desktop {
            window.set_fullscreen(wish(!fullscreen));
        }
        let size = window.inner_size();
        window.set_fullscreen(wish(fullscreen));
        if fullscreen {
            self.windowed = size.into();
            #[cfg(target_os = "linux")]
            if let Some(monitor) = self.monitor.as_ref().filter(|_| super::bare_x11::is_bare(window)) {
                window.set_outer_position(monitor.position());
                let _ = window.request_inner_size(monitor.size());
            }
        } else if !was_changed_by_the_desktop {
            let _ = window.request_inner_size(PhysicalSize::<u32>::from(self.windowed));
        }
    }
}

fn no_such_monitor(events: &ActiveEventLoop, index: usize) -> Unplayable {
    let monitors = events.available_monitors().enumerate().map(|(index, monitor)| {
        format!(
            "\n  {index}: {}, {} x {}",
            monitor.name().unwrap_or_default(),
            monitor.size().width,
            monitor.size().height
        )
    });
    Unplayable(format!("there is no monitor {index}; these are connected:{}", monitors.collect::<String>()))
}
