//! Ctrl-C and SIGTERM. The first signal ends the show in good order, and a second ends the process.

use std::sync::atomic::{AtomicBool, Ordering};

use super::Unplayable;
use super::core::{Command, Core};
use super::party::Party;
use crate::system::parallel::Waker;

const INTERRUPTED: i32 = 130;
static SIGNALLED: AtomicBool = AtomicBool::new(false);

pub struct Signals;

impl Signals {
    pub fn catch(waker: Waker) -> Result<Signals, Unplayable> {
        let handler = move || {
            if SIGNALLED.swap(true, Ordering::Relaxed) {
                std::process::exit(INTERRUPTED);
            }
            waker();
        };
        ctrlc::set_handler(handler).map_err(|error| Unplayable(format!("cannot catch Ctrl-C: {error}")))?;
        Ok(Signals)
    }
}

impl Party for Signals {
    fn serve(&mut self, core: &mut Core) {
        if SIGNALLED.load(Ordering::Relaxed) {
            core.handle_command(Command::Quit);
        }
    }
}
