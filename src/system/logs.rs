//! The command's logger. It prints our own warnings, and gives those of a library to the work that caused them.

use std::cell::RefCell;
use std::collections::BTreeSet;

use log::{Level, LevelFilter, Log, Metadata, Record};

use super::console;
use crate::base::terminal::OWN_TARGET;

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Warning {
    /// The crate that logged it.
    pub library: String,
    pub text: String,
}

thread_local! {
    /// What the innermost [`overhear`] on this thread has heard so far.
    static HEARD: RefCell<Option<BTreeSet<Warning>>> = const { RefCell::new(None) };
}

/// A process has one logger, so only a program may ask for this. Until then nothing is heard.
pub fn listen_from_now_on() {
    if log::set_logger(&Listener).is_ok() {
        log::set_max_level(LevelFilter::Warn);
    }
}

/// Does `work`, and also gives what was logged on this thread meanwhile.
pub fn overhear<T>(work: impl FnOnce() -> T) -> (T, BTreeSet<Warning>) {
    let _outer = Interrupted(HEARD.replace(Some(BTreeSet::new())));
    let outcome = work();
    (outcome, HEARD.take().unwrap_or_default())
}

/// What an outer [`overhear`] had heard. It is put back even if the inner work panics.
struct Interrupted(Option<BTreeSet<Warning>>);

impl Drop for Interrupted {
    fn drop(&mut self) {
        HEARD.set(self.0.take());
    }
}

struct Listener;

impl Log for Listener {
    fn enabled(&self, metadata: &Metadata) -> bool {
        // A library may log while its thread is ending.
        let is_overheard = HEARD.try_with(|heard| heard.borrow().is_some()) == Ok(true);
        metadata.level() <= Level::Warn && (is_overheard || metadata.target() == OWN_TARGET)
    }

    fn log(&self, record: &Record) {
        if !self.enabled(record.metadata()) {
            return;
        }
        if record.target() == OWN_TARGET {
            let style = anstyle::AnsiColor::Yellow.on_default().bold();
            return console::ERR.print(&format!("{style}warning{style:#}: {}\n", record.args()));
        }
        let library = record.target().split("::").next().unwrap_or_default().to_owned();
        let warning = Warning { library, text: record.args().to_string() };
        HEARD.with_borrow_mut(|heard| {
            if let Some(heard) = heard {
                heard.insert(warning);
            }
        });
    }

    fn flush(&self) {}
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::system::panics::contain;

    #[test]
    fn work_hears_only_its_own_warnings() {
        listen_from_now_on();
        log::warn!("before");
        let (inner, outer) = overhear(|| {
            log::warn!(target: "library::part", "first");
            log::info!("chatter");
            std::thread::spawn(|| log::warn!("on another thread")).join().unwrap();
            contain(|| overhear(|| panic!("a damaged file")));
            let ((), inner) = overhear(|| log::warn!(target: "library", "inner"));
            log::error!(target: "library", "last");
            inner
        });
        let warning = |text: &str| Warning { library: "library".to_owned(), text: text.to_owned() };
        assert_eq!(inner, [warning("inner")].into());
        assert_eq!(outer, [warning("first"), warning("last")].into());
    }
}
