//! The command's logger. It prints our own warnings, and none of a library's.

use log::{Level, LevelFilter, Log, Metadata, Record};

use super::console;
use crate::base::terminal::OWN_TARGET;

/// A process has one logger, so only a program may ask for this.
pub fn listen_from_now_on() {
    if log::set_logger(&Listener).is_ok() {
        log::set_max_level(LevelFilter::Warn);
    }
}

struct Listener;

impl Log for Listener {
    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.level() <= Level::Warn && metadata.target() == OWN_TARGET
    }

    fn log(&self, record: &Record) {
        if self.enabled(record.metadata()) {
            let style = anstyle::AnsiColor::Yellow.on_default().bold();
            console::ERR.print(&format!("{style}warning{style:#}: {}\n", record.args()));
        }
    }

    fn flush(&self) {}
}
