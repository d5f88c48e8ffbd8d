//! Connects to the display, or says why that cannot be done.

use winit::error::EventLoopError;
use winit::event_loop::{EventLoop, EventLoopBuilder};

use crate::player::Unplayable;

/// The setting that names the display, where the system has one.
fn display() -> Option<String> {
    ["WAYLAND_DISPLAY", "WAYLAND_SOCKET", "DISPLAY"].into_iter().find_map(|name| {
        std::env::var(name).ok().filter(|value| !value.is_empty()).map(|value| format!("{name}={value}"))
    })
}

pub fn has_a_display() -> bool {
    cfg!(any(windows, target_os = "macos")) || display().is_some()
}

pub fn require_a_display() -> Result<(), Unplayable> {
    let cause = "there is no display, as neither DISPLAY nor WAYLAND_DISPLAY is set";
    if has_a_display() { Ok(()) } else { Err(no_window(cause)) }
}

pub fn build<Message>(builder: &mut EventLoopBuilder<Message>) -> Result<EventLoop<Message>, Unplayable> {
    builder.build().map_err(|error| match error {
        EventLoopError::RecreationAttempt => no_window("a process can play in a window only once"),
        other => {
            // winit's own message begins with a place in its source.
            let detail = other.to_string().rsplit(": ").next().unwrap_or_default().to_owned();
            no_window(&format!("the display cannot be used ({}): {detail}", display().unwrap_or_default()))
        }
    })
}

pub fn no_window(cause: &str) -> Unplayable {
    Unplayable(format!("cannot open a window: {cause}"))
}

pub fn lost() -> Unplayable {
    Unplayable("the connection to the display was lost".to_owned())
}
