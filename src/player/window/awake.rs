//! Keeps the screensaver away.

use std::sync::mpsc::{Sender, channel};

/// The screen may sleep again once this is dropped.
pub struct Awake {
    _alive: Sender<()>,
}

impl Awake {
    /// Asking the desktop can be slow or fail, so it is done on the side, and a refusal is let pass.
    pub fn keep() -> Awake {
        let (alive, dropped) = channel();
        std::thread::spawn(move || {
            let _inhibition =
                keepawake::Builder::default().display(true).reason("Playing a show").app_name("mpn").create();
            #[cfg(target_os = "linux")]
            super::x11::reset_screensaver(&dropped);
            let _ = dropped.recv();
        });
        Awake { _alive: alive }
    }
}
