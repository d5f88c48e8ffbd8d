//! Says how far some long work has come, in the command alone.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::console;

/// Where standard error is no terminal, a line is printed after this long, and again each time it has passed.
const BETWEEN_LINES: Duration = Duration::from_secs(5);

static IS_SHOWN: AtomicBool = AtomicBool::new(false);

/// The library prints nothing, so only a program may ask for this.
pub fn show_from_now_on() {
    IS_SHOWN.store(true, Ordering::Relaxed);
}

/// A bar that is drawn only on a terminal.
pub fn bar(total: u64, doing: &'static str) -> ProgressBar {
    if !IS_SHOWN.load(Ordering::Relaxed) {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3}%  {eta} left")
        .expect("the template is sound");
    ProgressBar::new(total).with_style(style).with_message(doing).with_finish(ProgressFinish::AndClear)
}

/// The progress of work that the user did not ask for by name, and would otherwise take for a hang.
pub struct Progress {
    bar: ProgressBar,
    total: usize,
    doing: &'static str,
    things: &'static str,
    last_line: Mutex<Instant>,
}

impl Progress {
    pub fn start(total: usize, doing: &'static str, things: &'static str) -> Progress {
        let bar = bar(total as u64, doing);
        bar.tick();
        Progress { bar, total, doing, things, last_line: Mutex::new(Instant::now()) }
    }

    pub fn advance(&self) {
        let Progress { bar, total, doing, things, last_line } = self;
        bar.inc(1);
        let mut last_line = last_line.lock().unwrap_or_else(PoisonError::into_inner);
        if bar.is_hidden() && IS_SHOWN.load(Ordering::Relaxed) && last_line.elapsed() >= BETWEEN_LINES {
            *last_line = Instant::now();
            console::ERR.print(&format!("{doing}: {} of {total} {things}\n", bar.position()));
        }
    }
}

/// Work that cannot tell how far it has come, and so tells how long it has taken.
pub struct Activity {
    spinner: ProgressBar,
    doing: &'static str,
    /// When the last line was printed. The first comes as soon as the work has to wait.
    last_line: Cell<Option<Instant>>,
}

impl Activity {
    const SO_FAR: &str = " s so far";
    const IN_ALL: &str = " s in all";

    pub fn start(doing: &'static str) -> Activity {
        let style =
            ProgressStyle::with_template("{spinner} {msg}: {elapsed}").expect("the template is sound");
        Activity { spinner: bar(0, doing).with_style(style), doing, last_line: Cell::new(None) }
    }

    pub fn tick(&self) {
        self.spinner.tick();
        if self.last_line.get().is_none_or(|line| line.elapsed() >= BETWEEN_LINES) {
            self.print(Activity::SO_FAR);
        }
    }

    /// Whether another process's activity still goes on, if it printed this line.
    pub fn goes_on_after(line: &str) -> Option<bool> {
        let goes_on = line.ends_with(Activity::SO_FAR);
        (goes_on || line.ends_with(Activity::IN_ALL)).then_some(goes_on)
    }

    fn print(&self, ending: &str) {
        if self.spinner.is_hidden() && IS_SHOWN.load(Ordering::Relaxed) {
            self.last_line.set(Some(Instant::now()));
            console::ERR.print(&format!("{}: {}{ending}\n", self.doing, self.spinner.elapsed().as_secs()));
        }
    }
}

impl Drop for Activity {
    fn drop(&mut self) {
        if self.last_line.get().is_some() {
            self.print(Activity::IN_ALL);
        }
    }
}
