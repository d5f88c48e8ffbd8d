//! Keeps the screensaver away, and the machine from going to sleep.

use std::sync::Arc;
use std::sync::mpsc::{Sender, channel};

use winit::window::Window;

const REASON: &str = "Playing a show";

/// The screen may sleep again once this is dropped.
pub struct Awake {
    _alive: Sender<()>,
    #[cfg(target_os = "linux")]
    _inhibitor: Option<super::wayland::IdleInhibitor>,
}

impl Awake {
    /// Asking the desktop can be slow or fail, so it is done on the side, and a refusal is let pass.
    #[cfg_attr(
        not(target_os = "linux"),
        expect(unused_variables, reason = "only Wayland asks for the window")
    )]
    pub fn keep(window: &Arc<Window>) -> Awake {
        let (alive, dropped) = channel();
        std::thread::spawn(move || {
            // Windows may put the machine to sleep under a display that is kept on.
            #[cfg(not(target_os = "linux"))]
            let _inhibition = keepawake::Builder::default()
                .display(true)
                .idle(true)
                .reason(REASON)
                .app_name("mpn")
                .create();
            #[cfg(target_os = "linux")]
            let _inhibition = super::dbus::inhibit_screensaver(REASON);
            #[cfg(target_os = "linux")]
            super::x11::reset_screensaver(&dropped);
            let _ = dropped.recv();
        });
        Awake {
            _alive: alive,
            #[cfg(target_os = "linux")]
            _inhibitor: super::wayland::IdleInhibitor::of(window),
        }
    }
}
