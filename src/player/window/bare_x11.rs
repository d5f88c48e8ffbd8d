//! What is asked of the X server directly: mostly what a desktop would do, on a kiosk that has none.

use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::Duration;

use winit::raw_window_handle::{HasWindowHandle, RawWindowHandle};
use winit::window::Window;
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{
    AtomEnum, ChangeWindowAttributesAux, ConnectionExt, EventMask, InputFocus, ScreenSaver,
};

pub fn screen_size() -> Option<[u32; 2]> {
    let (display, screen) = x11rb::connect(None).ok()?;
    display
        .setup()
        .roots
        .get(screen)
        .map(|screen| [screen.width_in_pixels.into(), screen.height_in_pixels.into()])
}

/// Looks after an X11 window for as long as it lives, and tells when it enters or leaves full screen.
pub fn attend(window: &Window, on_fullscreen: impl Fn(bool) + Send + 'static) {
    if let Ok(RawWindowHandle::Xlib(handle)) = window.window_handle().map(|handle| handle.as_raw()) {
        std::thread::spawn(move || {
            let (display, screen) = x11rb::connect(None).ok()?;
            let root = display.setup().roots.get(screen)?.root;
            focus_unless_managed(&display, root, handle.window as u32);
            watch_fullscreen(&display, handle.window as u32, on_fullscreen)
        });
    }
}

/// Whether this is an X11 window with no window manager, which nothing would make fill the screen.
pub fn is_bare(window: &Window) -> bool {
    let is_on_x11 =
        window.window_handle().is_ok_and(|handle| matches!(handle.as_raw(), RawWindowHandle::Xlib(_)));
    let has_a_manager = || {
        let (display, screen) = x11rb::connect(None).ok()?;
        is_managed(&display, display.setup().roots.get(screen)?.root)
    };
    is_on_x11 && has_a_manager() == Some(false)
}

fn is_managed(display: &impl Connection, root: u32) -> Option<bool> {
    let root = display.get_window_attributes(root).ok()?.reply().ok()?;
    Some(root.all_event_masks.contains(EventMask::SUBSTRUCTURE_REDIRECT))
}

/// With no window manager nothing gives a window the focus, and winit passes on no key without it.
fn focus_unless_managed(display: &impl Connection, root: u32, window: u32) -> Option<()> {
    if is_managed(display, root)? {
        return None;
    }
    // It is refused until the window is mapped.
    (0..100).find_map(|_| {
        let focused =
            display.set_input_focus(InputFocus::POINTER_ROOT, window, x11rb::CURRENT_TIME).ok()?.check();
        focused.inspect_err(|_| std::thread::sleep(Duration::from_millis(20))).ok()
    })
}

/// winit does not tell what the window manager does by itself. Ends when the window does.
fn watch_fullscreen(display: &impl Connection, window: u32, on_change: impl Fn(bool)) -> Option<()> {
    let atom = |name: &str| Some(display.intern_atom(false, name.as_bytes()).ok()?.reply().ok()?.atom);
    let (state, fullscreen) = (atom("_NET_WM_STATE")?, atom("_NET_WM_STATE_FULLSCREEN")?);
    let mask =
        ChangeWindowAttributesAux::new().event_mask(EventMask::PROPERTY_CHANGE | EventMask::STRUCTURE_NOTIFY);
    display.change_window_attributes(window, &mask).ok()?;
    let mut was_fullscreen = false;
    loop {
        let states = display.get_property(false, window, state, AtomEnum::ATOM, 0, 64).ok()?.reply().ok()?;
        let is_fullscreen = states.value32().is_some_and(|mut atoms| atoms.any(|atom| atom == fullscreen));
        if is_fullscreen != was_fullscreen {
            was_fullscreen = is_fullscreen;
            on_change(is_fullscreen);
        }
        display.wait_for_event().ok()?;
    }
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
