//! What is asked of the X server directly: mostly what a desktop would do, on a kiosk that has none.

use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::Duration;

use winit::raw_window_handle::{HasWindowHandle, RawWindowHandle};
use winit::window::Window;
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{ConnectionExt, EventMask, InputFocus, ScreenSaver};

pub fn screen_size() -> Option<[u32; 2]> {
    let (display, screen) = x11rb::connect(None).ok()?;
    display
        .setup()
        .roots
        .get(screen)
        .map(|screen| [screen.width_in_pixels.into(), screen.height_in_pixels.into()])
}

/// With no window manager nothing gives a window the focus, and winit passes on no key without it.
pub fn take_focus(window: &Window) {
    if let Ok(RawWindowHandle::Xlib(handle)) = window.window_handle().map(|handle| handle.as_raw()) {
        std::thread::spawn(move || focus_unless_managed(handle.window as u32));
    }
}

fn focus_unless_managed(window: u32) -> Option<()> {
    let (display, screen) = x11rb::connect(None).ok()?;
    let root = display.get_window_attributes(display.setup().roots.get(screen)?.root).ok()?.reply().ok()?;
    if root.all_event_masks.contains(EventMask::SUBSTRUCTURE_REDIRECT) {
        return None;
    }
    // It is refused until the window is mapped.
    (0..100).find_map(|_| {
        let focused =
            display.set_input_focus(InputFocus::POINTER_ROOT, window, x11rb::CURRENT_TIME).ok()?.check();
        focused.inspect_err(|_| std::thread::sleep(Duration::from_millis(20))).ok()
    })
}

/// Holds off the server's own screensaver until the channel closes.
pub fn reset_screensaver(dropped: &Receiver<()>) -> Option<()> {
    let (display, _) = x11rb::connect(None).ok()?;
    loop {
        display.force_screen_saver(ScreenSaver::RESET).ok()?;
        let timeout = display.get_screen_saver().ok()?.reply().ok()?.timeout;
        let interval = Duration::from_secs(if timeout == 0 { 60 } else { timeout.min(60).into() }) / 2;
        if dropped.recv_timeout(interval) != Err(RecvTimeoutError::Timeout) {
            return None;
        }
    }
}
