//! The author's view of a show. The `desk` decides, round the player's own core, and has no I/O. Other threads read and
//! write the files, listen to an editor, and prove the requirements.

mod clerk;
pub mod desk;
pub mod link;
mod messages;
mod refuting;
mod saving;
#[cfg(test)]
mod tests;
mod unsaved;

use std::path::Path;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{Duration, Instant};

use jiff::Timestamp;

use self::clerk::Clerk;
use self::desk::Desk;
use self::messages::{Errand, Reading, Report};
use super::session::Session;
use super::wall_clock::WallClock;
use super::watch::{Watched, Watcher};
use super::{Options, PlayMode, Unplayable};
use crate::base::calendar::Now;
use crate::base::terminal::warn;
use crate::language::scenario::{Controls, Shuffle};
use crate::review::{Depth, check};
use crate::show::{Lineup, Loaded, Loader};
use crate::system::console;
use crate::system::parallel::Waker;

/// Requirements are proved once the author has stopped typing for this long.
const QUIET: Duration = Duration::from_millis(700);

pub struct PreviewOptions {
    pub mode: PlayMode,
    pub shuffle: Shuffle,
    /// The time to take the start for, in place of the machine's.
    pub now: Option<Timestamp>,
    /// A language server is on standard input and output.
    pub has_an_editor: bool,
}

pub struct PreviewSession {
    pub session: Session,
    pub desk: Desk,
    errands: Sender<Errand>,
    reports: Receiver<Report>,
    _watcher: Watcher,
}

/// Hands a report to the window's thread, and wakes that.
#[derive(Clone)]
struct Reporter {
    reports: Sender<Report>,
    wake: Waker,
}

impl PreviewSession {
    /// `first` may have errors. `waker` must make the caller call [`PreviewSession::tick`] soon.
    pub fn start(first: Loaded, options: PreviewOptions, waker: Waker) -> Result<PreviewSession, Unplayable> {
        let PreviewOptions { mode, shuffle, now, has_an_editor } = options;
        let (watched_mode, mode) = (for_the_watcher(&first), for_an_author(mode));
        let ((errands, errands_to_run), (reporter, reports)) = (channel(), channel());
        let reporter = Reporter { reports: reporter, wake: waker.clone() };

        // The watcher reads only the disk, so its readings are passed over for the clerk's.
        let (clock, on_a_save) = (WallClock::set_to(now, None), errands.clone());
        let on_a_save = Arc::new(move || _ = on_a_save.send(Errand::ReadAgain));
        let watcher = Watcher::start(
            Watched::new(&first, &watched_mode),
            shuffle.clone(),
            watched_mode,
            clock.clone(),
            on_a_save,
        )?;
        if has_an_editor {
            let (errands, reporter) = (errands.clone(), reporter.clone());
            std::thread::spawn(move || listen_to_the_editor(&errands, &reporter));
        }
        let clerk = Clerk::new(&first, shuffle, now.map_or(Now::default(), Now::Exact), has_an_editor);
        let prover = start_a_prover(reporter.clone());
        first.lineup.iter().for_each(|lineup| _ = prover.send(lineup.clone()));
        std::thread::spawn(move || run_errands(clerk, &errands_to_run, &reporter, &prover));

        let desk = Desk::new(Reading::of(&first), clock.now(), has_an_editor);
        let once_spoken = errands.clone();
        std::thread::spawn(move || finish_the_first_reading(first, &once_spoken));
        let lineup = desk.entry_alone().unwrap_or_else(an_empty_stage);
        let size = lineup.shows()[0].script.stage.size;
        let session = Session::new(lineup, Options { mode, now, ..Options::default() }, size, waker)?;
        Ok(PreviewSession { session, desk, errands, reports, _watcher: watcher })
    }

    /// Does all that is due. `size` is the window's, and `scale` the pixels of that to a logical one.
    pub fn tick(&mut self, size: [u32; 2], scale: f64) {
        for report in self.reports.try_iter() {
            self.desk.handle_report(self.session.core_now(), report);
        }
        self.desk.take_errands().into_iter().for_each(|errand| _ = self.errands.send(errand));
        let stage = self.desk.lay_out(self.session.core(), size, scale);
        self.session.resize(0, stage, scale);
        self.session.tick(Instant::now());
        while self.session.is_picture_current() && self.session.shown(Instant::now()) {
            self.session.tick(Instant::now());
        }
    }
}

impl Reporter {
    fn report(&self, report: Report) {
        let _ = self.reports.send(report);
        (self.wake)();
    }
}

/// A kiosk must not take the whole screen, and a talk's *next* must not end the pause.
fn for_an_author(mode: PlayMode) -> PlayMode {
    PlayMode { controls: Some(Controls::Player), paused: true, keep_open: true, ..mode }
}

/// A talk keeps its controls, since only then has it films to watch. A kiosk would leave its folders unwatched.
fn for_the_watcher(first: &Loaded) -> PlayMode {
    let is_a_kiosk = first.scripts.iter().any(|script| script.controls == Some(Controls::Kiosk));
    PlayMode { controls: is_a_kiosk.then_some(Controls::Player), ..PlayMode::default() }
}

/// What the session plays while the scenario has never been without an error.
fn an_empty_stage() -> Lineup {
    Loader::default().load_text("play: [{wait: 1s}]", Path::new(".")).lineup.expect("it has no error")
}

/// Prints its diagnostics and makes the speech that it lacks, as the watcher does after each save.
fn finish_the_first_reading(mut first: Loaded, errands: &Sender<Errand>) {
    check(&mut first, Depth::Quick);
    console::print_diagnostics(&first.diagnostics, &first.sources);
    if first.scripts.iter().any(|script| script.has_estimated_speech) {
        Loader::default().load(&first.path);
        let _ = errands.send(Errand::ReadAgain);
    }
}

fn listen_to_the_editor(errands: &Sender<Errand>, reporter: &Reporter) {
    for line in std::io::stdin().lines().map_while(Result::ok) {
        match serde_json::from_str(&line) {
            Ok(message) => _ = errands.send(Errand::FromTheEditor(message)),
            Err(error) => warn(&format!("the editor's message is not understood: {error}")),
        }
    }
    reporter.report(Report::EditorLeft);
}

fn run_errands(mut clerk: Clerk, errands: &Receiver<Errand>, reporter: &Reporter, prover: &Sender<Lineup>) {
    for first in errands {
        let done = clerk.run(std::iter::once(first).chain(errands.try_iter()));
        for line in done.for_the_editor.iter().flat_map(serde_json::to_string) {
            console::OUT.print(&(line + "\n"));
        }
        for report in done.reports {
            if let Report::Read(Reading { outcome: Ok(lineup), .. }) = &report {
                let _ = prover.send(lineup.clone());
            }
            reporter.report(report);
        }
    }
}

/// Of the lineups that it is sent, it takes only the last before a pause.
fn start_a_prover(reporter: Reporter) -> Sender<Lineup> {
    let (prover, lineups) = channel::<Lineup>();
    std::thread::spawn(move || {
        for mut lineup in &lineups {
            while let Ok(newer) = lineups.recv_timeout(QUIET) {
                lineup = newer;
            }
            let sources = lineup.shows()[0].script.sources.clone();
            reporter.report(Report::Refuted(sources, refuting::refutations(&lineup)));
        }
    });
    prover
}
