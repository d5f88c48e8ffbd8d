//! Which monitor a window is on, and how large it is.

use std::sync::Arc;

use winit::dpi::{PhysicalPosition, PhysicalSize};
use winit::event_loop::ActiveEventLoop;
use winit::monitor::MonitorHandle;
#[cfg(target_os = "linux")]
use winit::platform::wayland::WindowAttributesExtWayland;
use winit::window::{Fullscreen, Window};

use super::event_loop::no_window;
use super::monitors::{self, Monitor};
#[cfg(target_os = "linux")]
use super::x11;
use crate::base::stage::{Fit, Rect};
use crate::paint::canvas::Area;
use crate::player::Unplayable;

#[derive(Clone, Debug, PartialEq)]
pub struct WindowSpot {
    monitor: Option<Monitor>,
    /// Full screen is on that monitor, wherever the window has been moved.
    is_bound: bool,
    /// The corner and size are for when the window is not full screen, in physical pixels. Without a corner, the desktop picks one.
    corner: Option<[i32; 2]>,
    size: [u32; 2],
}

impl WindowSpot {
    /// The size that the window is likely to have, found without the 25 ms that winit takes to start.
    pub fn guess_size(stage: [u32; 2], fullscreen: bool) -> [u32; 2] {
        #[cfg(target_os = "linux")]
        let screen = x11::screen_size;
        #[cfg(not(target_os = "linux"))]
        let screen = || None;
        fullscreen.then(screen).flatten().unwrap_or(stage)
    }

    /// For a window by itself, on the monitor that was `asked` for, or else on the primary one.
    pub fn choose(
        monitors: &[Monitor],
        stage: [u32; 2],
        asked: Option<usize>,
    ) -> Result<WindowSpot, Unplayable> {
        if let Some(index) = asked {
            return Ok(WindowSpot::on(monitors::named(monitors, &index.to_string())?, stage));
        }
        Ok(match monitors::primary(monitors) {
            Some(monitor) => WindowSpot { is_bound: false, corner: None, ..WindowSpot::on(monitor, stage) },
            None => WindowSpot::anywhere(stage),
        })
    }

    /// The placement on a desktop that tells of no monitor.
    pub fn anywhere(size: [u32; 2]) -> WindowSpot {
        WindowSpot { monitor: None, is_bound: false, corner: None, size }
    }

    /// A window of the `wanted` size, or less if the monitor is too small for that.
    pub fn on(monitor: &Monitor, wanted: [u32; 2]) -> WindowSpot {
        let scale = monitor.handle.as_ref().map_or(1.0, MonitorHandle::scale_factor);
        let mut size = wanted.map(|side| (f64::from(side) * scale).round() as u32);
        let screen = monitor.size();
        if screen.iter().all(|&side| side > 1) && (size[0] > screen[0] || size[1] > screen[1]) {
            let fitted = Rect::sized(screen).fit(wanted, Fit::Contain);
            size = [fitted.width, fitted.height].map(|side| ((side * 0.9) as u32).max(1));
        }
        WindowSpot { monitor: Some(monitor.clone()), is_bound: true, corner: Some(monitor.corner()), size }
    }

    /// A window that covers `area` of the desktop.
    pub fn at(monitor: &Monitor, area: Area) -> WindowSpot {
        let size = [area.width.max(1), area.height.max(1)];
        WindowSpot { monitor: Some(monitor.clone()), is_bound: false, corner: Some([area.x, area.y]), size }
    }

    pub fn open(
        &self,
        events: &ActiveEventLoop,
        title: String,
        fullscreen: bool,
    ) -> Result<Arc<Window>, Unplayable> {
        let (corner, size) = self.shape(fullscreen);
        let mut attributes =
            Window::default_attributes().with_title(title).with_inner_size(PhysicalSize::<u32>::from(size));
        attributes.position = corner.map(|corner| PhysicalPosition::<i32>::from(corner).into());
        let create = |attributes| {
            events.create_window(attributes).map(Arc::new).map_err(|error| no_window(&error.to_string()))
        };
        #[cfg(target_os = "linux")]
        if x11::is_in_use(events) {
            let window = create(attributes.with_name("mpn", "mpn").with_visible(false))?;
            let own = x11::Window::of(&window);
            own.filter(|_| fullscreen).and_then(x11::Window::start_fullscreen);
            window.set_visible(true);
            own.into_iter().for_each(x11::Window::focus_unless_managed);
            return Ok(window);
        }
        let handle = self.monitor.as_ref().and_then(|monitor| monitor.handle.clone());
        #[cfg(target_os = "linux")]
        {
            // A Wayland window has no scale until it is shown, so winit would take physical pixels for logical ones.
            let scale = handle.as_ref().map_or(1.0, MonitorHandle::scale_factor);
            let logical_size = PhysicalSize::<u32>::from(size).to_logical::<f64>(scale);
            attributes = attributes.with_name("mpn", "mpn").with_inner_size(logical_size);
        }
        // Under a compositor that ignores full screen, as cage does, a title bar would be drawn.
        let attributes = attributes.with_decorations(!fullscreen);
        create(attributes.with_fullscreen(fullscreen.then_some(Fullscreen::Borderless(handle))))
    }

    /// Enters or leaves full screen, and keeps the size and the place that the user has given the window.
    pub fn toggle(&mut self, window: &Window, fullscreen: bool) {
        if fullscreen {
            self.size = window.inner_size().into();
            if !self.is_bound {
                self.corner = window.outer_position().ok().map(Into::into);
            }
        }
        self.apply(window, fullscreen);
    }

    pub fn apply(&self, window: &Window, fullscreen: bool) {
        #[cfg(target_os = "linux")]
        if let Some(own) = x11::Window::of(window) {
            if !own.is_managed() {
                let (corner, size) = self.shape(fullscreen);
                own.reshape(corner, size);
                return;
            }
            // A window manager moves no window while it is full screen.
            if self.is_bound || !fullscreen {
                own.set_fullscreen(false);
                own.reshape(self.corner, self.size);
            }
            own.set_fullscreen(fullscreen);
            return;
        }
        let handle =
            self.monitor.as_ref().filter(|_| self.is_bound).and_then(|monitor| monitor.handle.clone());
        window.set_decorations(!fullscreen);
        window.set_fullscreen(fullscreen.then_some(Fullscreen::Borderless(handle)));
        if !fullscreen {
            let _ = window.request_inner_size(PhysicalSize::<u32>::from(self.size));
            if let Some(corner) = self.corner {
                window.set_outer_position(PhysicalPosition::<i32>::from(corner));
            }
        }
    }

    /// A full-screen window gets its monitor's place and size, for kiosks with no window manager.
    fn shape(&self, fullscreen: bool) -> (Option<[i32; 2]>, [u32; 2]) {
        match &self.monitor {
            Some(monitor) if fullscreen => (Some(monitor.corner()), monitor.size()),
            _ => (self.corner, self.size),
        }
    }
}
