//! Reloads the scenario when it, an include or a medium is saved.

mod glance;
mod version;

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, Weak};
use std::time::{Duration, Instant};

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher as _};

use self::glance::{Glance, WatchedPaths, is_hidden};
use self::version::Version;
use super::wall_clock::WallClock;
use super::{PlayMode, Unplayable};
use crate::authoring::pack::linked_pictures;
use crate::base::calendar::Now;
use crate::base::diagnostic::Code;
use crate::language::scenario::{Controls, Shuffle};
use crate::review::{Depth, check};
use crate::show::{Lineup, Loaded, Loader, OnAFault};
use crate::system::console;
use crate::system::parallel::{Waker, lock};

/// An editor saves in several steps; the reload waits until they have stopped for this long.
const QUIET: Duration = Duration::from_millis(80);
/// The files are looked at this often, and a broken scenario is tried again, since it may lack a file in a folder that
/// is not watched.
const POLL: Duration = Duration::from_secs(1);
/// After a look at many files, or at a slow share, the watch rests this many times as long as that took.
const REST: u32 = 30;

/// The edited scenario, or its first error as that is printed.
pub type Reload = Result<Lineup, String>;

/// A scenario, and the files that it now depends on.
pub struct Watched {
    scenario: PathBuf,
    inputs: Vec<PathBuf>,
    detours: Vec<PathBuf>,
    version: Version,
    /// What the player itself writes, which may lie in a folder of the show.
    outputs: Vec<PathBuf>,
    /// The first error, as it is printed. Only a preview starts in spite of one.
    error: Option<String>,
}

pub struct Watcher {
    latest: Arc<Mutex<Option<Reload>>>,
    /// The shuffle of the lap that is playing, so that a save leaves its order as it is.
    shuffle: Arc<Mutex<Shuffle>>,
}

struct Watch {
    scenario: PathBuf,
    /// Where the scenario was at the start, whatever becomes of the working directory.
    first_place: PathBuf,
    places: WatchedPaths,
    last_glance: Glance,
    shuffle: Arc<Mutex<Shuffle>>,
    mode: PlayMode,
    clock: WallClock,
    last_good: Version,
    notifier: RecommendedWatcher,
    events: Receiver<notify::Result<Event>>,
    files: HashSet<PathBuf>,
    /// The files that a kiosk goes on without. Their folder may be gone too, and then no event tells when they are back.
    absent: Vec<PathBuf>,
    /// The folders that are watched, and those that the show plays.
    folders: HashSet<PathBuf>,
    listed: HashSet<PathBuf>,
    outputs: Vec<PathBuf>,
    error: Option<String>,
    awaits_a_table: bool,
}

impl Watched {
    pub fn new(loaded: &Loaded, mode: &PlayMode) -> Watched {
        let mut inputs = loaded.inputs();
        for show in loaded.shows() {
            inputs.extend(linked_pictures(&show));
            // A sign follows its folders lap by lap, and is not interrupted for them.
            if mode.controls_for(&show) == Controls::Kiosk && mode.loops(&show) {
                let folders = &show.script.folders;
                let followed: HashSet<PathBuf> =
                    folders.iter().flat_map(|folder| folder.files().chain([folder.path.clone()])).collect();
                inputs.retain(|input| !followed.contains(input));
            }
        }
        let (scenario, detours) = (loaded.path.clone(), loaded.detours.clone());
        let (version, error) = (Version::of(loaded), loaded.first_error());
        Watched { scenario, inputs, detours, version, outputs: Vec::new(), error }
    }

    pub fn without<'a>(self, outputs: impl Iterator<Item = &'a PathBuf>) -> Watched {
        Watched { outputs: outputs.filter_map(|path| as_events_name_it(path)).collect(), ..self }
    }

    fn places(&self, first_place: &Path) -> WatchedPaths {
        WatchedPaths::new(&self.inputs, &[&self.detours[..], &[first_place.to_owned()]].concat())
    }
}

impl Watcher {
    pub fn start(
        watched: Watched,
        shuffle: Shuffle,
        mode: PlayMode,
        clock: WallClock,
        waker: Waker,
    ) -> Result<Watcher, Unplayable> {
        let cannot_watch = |error| Unplayable(format!("cannot watch for changes: {error}"));
        let (sender, events) = channel();
        let notifier = notify::recommended_watcher(sender).map_err(cannot_watch)?;
        let shuffle = Arc::new(Mutex::new(shuffle));
        let first_place = working_directory().join(&watched.scenario);
        let places = watched.places(&first_place);
        let Watched { scenario, inputs, version, outputs, error, .. } = watched;
        let mut watch = Watch {
            scenario,
            first_place,
            last_glance: places.glance(&outputs),
            places,
            shuffle: shuffle.clone(),
            mode,
            clock,
            last_good: version,
            notifier,
            events,
            files: HashSet::new(),
            absent: Vec::new(),
            folders: HashSet::new(),
            listed: HashSet::new(),
            outputs,
            error,
            awaits_a_table: false,
        };
        watch.add(&inputs).map_err(cannot_watch)?;
        let latest = Arc::default();
        let outbox = Arc::downgrade(&latest);
        std::thread::spawn(move || watch.run(&outbox, &waker));
        Ok(Watcher { latest, shuffle })
    }

    pub fn latest(&self) -> Option<Reload> {
        lock(&self.latest).take()
    }

    pub fn keep_to(&self, shuffle: Shuffle) {
        *lock(&self.shuffle) = shuffle;
    }
}

impl Watch {
    /// Watches their folders, since an editor that saves by rename replaces the file itself.
    fn add(&mut self, inputs: &[PathBuf]) -> notify::Result<()> {
        for input in inputs {
            if let Some(folder) = input.canonicalize().ok().filter(|folder| folder.is_dir()) {
                self.listed.insert(folder);
            }
            for file in as_events_name_it(input).into_iter().chain(input.canonicalize()) {
                let folder = file.parent().unwrap_or(Path::new("/"));
                if self.folders.insert(folder.to_owned()) {
                    self.notifier.watch(folder, RecursiveMode::NonRecursive)?;
                }
                self.files.insert(file);
            }
        }
        // These come last and are all set again, since a plain watch on one of them has just replaced its recursive one.
        for folder in &self.listed {
            // A subfolder that cannot be read holds nothing that plays.
            let _ = self.notifier.watch(folder, RecursiveMode::Recursive);
        }
        Ok(())
    }

    fn run(mut self, outbox: &Weak<Mutex<Option<Reload>>>, waker: &Waker) -> Option<()> {
        let mut rest = POLL;
        while outbox.strong_count() > 0 {
            if !self.await_change(rest)? && self.error.is_none() && !self.awaits_a_table {
                let began = Instant::now();
                let looks_the_same = self.places.glance(&self.outputs) == self.last_glance
                    && !self.absent.iter().any(|file| file.exists());
                rest = POLL.max(REST * began.elapsed());
                if looks_the_same {
                    continue;
                }
            }
            while self.await_change(QUIET)? {}
            if let Some(reload) = self.reload() {
                *lock(&*outbox.upgrade()?) = Some(reload);
                waker();
            }
        }
        None
    }

    /// A file that comes into a folder of the show, or leaves it, changes the show too.
    fn is_ours(&self, path: &Path) -> bool {
        let mut inner_paths = self.listed.iter().filter_map(|folder| path.strip_prefix(folder).ok());
        let is_listed = inner_paths.any(|inner| !inner.iter().any(is_hidden));
        self.files.contains(path) || (is_listed && !self.outputs.iter().any(|output| output == path))
    }

    /// Whether one of our files changed within the limit.
    fn await_change(&self, limit: Duration) -> Option<bool> {
        let deadline = Instant::now() + limit;
        loop {
            match self.events.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
                Ok(Ok(event)) if event.kind.is_access() => {}
                Ok(Ok(event))
                    if !event.need_rescan() && !event.paths.iter().any(|path| self.is_ours(path)) => {}
                Ok(_) => return Some(true),
                Err(RecvTimeoutError::Timeout) => return Some(false),
                Err(RecvTimeoutError::Disconnected) => return None,
            }
        }
    }

    /// Gives nothing if the scenario is broken in the same way as before, or only a table is being saved.
    fn reload(&mut self) -> Option<Reload> {
        let shuffle = lock(&self.shuffle).clone();
        // The working directory goes along when it is moved, and another may have taken its place.
        if self.first_place.exists()
            && !same_file::is_same_file(&self.scenario, &self.first_place).unwrap_or(false)
        {
            self.scenario.clone_from(&self.first_place);
        }
        // What changes while it is being read then shows at the next look.
        self.last_glance = self.places.glance(&self.outputs);
        let mut loaded = Loader {
            disk: self.last_good.disk(),
            shuffle,
            now: Now::Exact(self.clock.now()),
            controls: self.mode.asked_controls(),
            on_a_fault: OnAFault::LeaveOutInAKiosk,
            ..Loader::default()
        }
        .load(&self.scenario);
        self.awaits_a_table = loaded.awaits_a_table();
        if self.awaits_a_table && !self.last_good.is_edited_in(&loaded.sources) {
            return None;
        }
        if loaded.lineup.is_some() {
            let lacks_a_file = loaded.diagnostics.iter().any(|found| found.code == Code::MissingFile);
            self.absent.extend(self.files.drain());
            self.absent.retain(|file| lacks_a_file && !file.exists());
            self.listed.clear();
            // A folder that was removed and made again has lost its watch.
            self.folders.clear();
        }
        let watched = Watched::new(&loaded, &self.mode);
        let places = watched.places(&self.first_place);
        if places != self.places {
            (self.last_glance, self.places) = (places.glance(&self.outputs), places);
        }
        if let Err(error) = self.add(&watched.inputs) {
            crate::base::terminal::warn(&format!("cannot watch for changes: {error}"));
        }
        check(&mut loaded, Depth::Quick);
        let error = self.last_good.objection_to(&loaded).map(|first| first.render(&loaded.sources, false));
        if error.is_some() && error == self.error {
            return None;
        }
        console::print_diagnostics(&loaded.diagnostics, &loaded.sources);
        self.error.clone_from(&error);
        if error.is_none() {
            self.last_good = watched.version;
        }
        error.map(Err).or(loaded.lineup.map(Ok))
    }
}

/// The shell's name for it, if that holds, since that name keeps the links which the user went through.
fn working_directory() -> PathBuf {
    let named = std::env::var_os("PWD").map(PathBuf::from);
    let holds = |path: &PathBuf| path.is_absolute() && same_file::is_same_file(path, ".").unwrap_or(false);
    named.filter(holds).or_else(|| std::env::current_dir().ok()).unwrap_or_default()
}

/// Only the file's folder is resolved, since the file may be a link or may not exist.
fn as_events_name_it(path: &Path) -> Option<PathBuf> {
    let path = std::path::absolute(path).ok()?;
    Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?))
}
