//! Keeps the screensaver away, and the machine from going to sleep.

use std::sync::Arc;
use std::sync::mpsc::{Sender, channel};

use winit::window::Window;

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
            // Windows may put the machine to sleep under a display that is kept on. On Linux the screensaver's
            // inhibition covers that, and would be lost if logind refused a second one.
            let _inhibition = keepawake::Builder::default()
                .display(true)
                .idle(!cfg!(target_os = "linux"))
                .reason("Playing a show")
                .app_name("mpn")
                .create();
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
