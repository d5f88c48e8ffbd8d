//! Reloads the scenario when it, an include or a medium is saved.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError, Weak};
use std::time::{Duration, Instant};

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher as _};

use super::{Settings, Unplayable};
use crate::authoring::pack::linked_pictures;
use crate::base::diagnostic::Diagnostic;
use crate::base::parallel::Waker;
use crate::language::scenario::{Controls, Shuffle};
use crate::show::{self, Lineup, Loaded, MediaFault};

/// An editor saves in several steps; the reload waits until they have stopped for this long.
const QUIET: Duration = Duration::from_millis(80);
/// A broken scenario may lack a file in a folder that is not watched, so it is tried again and again.
const RETRY: Duration = Duration::from_secs(1);

/// The edited scenario, or its first error as that is printed.
pub type Reload = Result<Lineup, String>;

/// A scenario, and the files that it now depends on.
pub struct Watched {
    scenario: PathBuf,
    inputs: Vec<PathBuf>,
    /// The values of its `folder` steps.
    folder_names: HashSet<String>,
    /// What the player itself writes, which may lie in a folder of the show.
    outputs: Vec<PathBuf>,
}

pub struct Watcher(Arc<Mutex<Option<Reload>>>);

struct Watch {
    scenario: PathBuf,
    shuffle: Shuffle,
    settings: Settings,
    /// A kiosk started in spite of these, so they do not make an edit a bad one.
    first_faults: Vec<MediaFault>,
    /// Those of the last good version, which may be empty or unplugged just now.
    folder_names: HashSet<String>,
    notifier: RecommendedWatcher,
    events: Receiver<notify::Result<Event>>,
    files: HashSet<PathBuf>,
    /// The folders that are watched, and those that the show plays.
    folders: HashSet<PathBuf>,
    listed: HashSet<PathBuf>,
    outputs: Vec<PathBuf>,
    error: Option<String>,
}

impl Watched {
    pub fn new(scenario: PathBuf, loaded: &Loaded, settings: &Settings) -> Watched {
        let (mut inputs, mut folder_names) = (loaded.inputs.clone(), HashSet::new());
        for show in loaded.shows() {
            folder_names.extend(show.script.folders_named_at.iter().map(|&span| loaded.sources.value(span)));
            inputs.extend(linked_pictures(&show));
            // A sign follows its folders lap by lap, and is not interrupted for them.
            if settings.controls_for(&show) == Controls::Kiosk && settings.loops(&show) {
                let folders = &show.script.folders;
                let followed: HashSet<&PathBuf> =
                    folders.iter().flat_map(|folder| folder.files.iter().chain([&folder.path])).collect();
                inputs.retain(|input| !followed.contains(input));
            }
        }
        Watched { scenario, inputs, folder_names, outputs: Vec::new() }
    }

    pub fn without<'a>(self, outputs: impl Iterator<Item = &'a PathBuf>) -> Watched {
        Watched { outputs: outputs.filter_map(|path| as_events_name_it(path)).collect(), ..self }
    }
}

impl Watcher {
    pub fn start(
        Watched { scenario, inputs, folder_names, outputs }: Watched,
        shuffle: Shuffle,
        settings: Settings,
        first_faults: Vec<MediaFault>,
        waker: Waker,
    ) -> Result<Watcher, Unplayable> {
        let cannot_watch = |error| Unplayable(format!("cannot watch for changes: {error}"));
        let (sender, events) = channel();
        let notifier = notify::recommended_watcher(sender).map_err(cannot_watch)?;
        let mut watch = Watch {
            scenario,
            shuffle,
            settings,
            first_faults,
            folder_names,
            notifier,
            events,
            files: HashSet::new(),
            folders: HashSet::new(),
            listed: HashSet::new(),
            outputs,
            error: None,
        };
        watch.add(&inputs).map_err(cannot_watch)?;
        let latest = Arc::default();
        let outbox = Arc::downgrade(&latest);
        std::thread::spawn(move || watch.run(&outbox, &waker));
        Ok(Watcher(latest))
    }

    pub fn latest(&self) -> Option<Reload> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).take()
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
        loop {
            self.await_change(self.error.as_ref().map(|_| RETRY))?;
            while self.await_change(Some(QUIET))? {}
            if let Some(reload) = self.reload() {
                *outbox.upgrade()?.lock().unwrap_or_else(PoisonError::into_inner) = Some(reload);
                waker();
            }
        }
    }

    /// A file that comes into a folder of the show, or leaves it, changes the show too.
    fn is_ours(&self, path: &Path) -> bool {
        let is_hidden = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
        let is_listed = path.ancestors().any(|folder| self.listed.contains(folder));
        self.files.contains(path)
            || (is_listed && !is_hidden && !self.outputs.iter().any(|output| output == path))
    }

    /// Whether one of our files changed within the limit.
    fn await_change(&self, limit: Option<Duration>) -> Option<bool> {
        let deadline = limit.map(|limit| Instant::now() + limit);
        loop {
            match self.events.recv_timeout(
                deadline.map_or(Duration::MAX, |time| time.saturating_duration_since(Instant::now())),
            ) {
                Ok(Ok(event)) if event.kind.is_access() => {}
                Ok(Ok(event))
                    if !event.need_rescan() && !event.paths.iter().any(|path| self.is_ours(path)) => {}
                Ok(_) => return Some(true),
                Err(RecvTimeoutError::Timeout) => return Some(false),
                Err(RecvTimeoutError::Disconnected) => return None,
            }
        }
    }

    /// Gives nothing if it is broken in the same way as before.
    fn reload(&mut self) -> Option<Reload> {
        let mut loaded = show::load_to_play(&self.scenario, self.shuffle, self.settings.controls);
        if loaded.lineup.is_some() {
            self.files.clear();
            self.listed.clear();
            // A folder that was removed and made again has lost its watch.
            self.folders.clear();
        }
        let watched = Watched::new(self.scenario.clone(), &loaded, &self.settings);
        if let Err(error) = self.add(&watched.inputs) {
            crate::base::terminal::warn(&format!("cannot watch for changes: {error}"));
        }
        crate::review::lint::lint(&mut loaded);
        let error = self.objection(&loaded).map(|first| first.render(&loaded.sources, false));
        if error.is_some() && error == self.error {
            return None;
        }
        loaded.print_diagnostics();
        self.error.clone_from(&error);
        if error.is_none() {
            self.folder_names = watched.folder_names;
        }
        error.map(Err).or(loaded.lineup.map(Ok))
    }

    /// Why the last good version is kept, if it is. A kiosk tolerates missing media, but not those that an edit brings.
    fn objection<'a>(&self, loaded: &'a Loaded) -> Option<&'a Diagnostic> {
        let is_of_a_folder =
            |found: &Diagnostic| self.folder_names.contains(&loaded.sources.value(found.span));
        let is_known =
            |found: &Diagnostic| self.first_faults.iter().any(|fault| fault.message == found.message);
        let is_a_new_fault =
            |found: &&Diagnostic| found.code.is_error() && !is_of_a_folder(found) && !is_known(found);
        let all = || loaded.diagnostics.iter();
        all().find(|found| found.is_error()).or_else(|| all().find(is_a_new_fault))
    }
}

/// Its folder is resolved, and it is not itself, since it may be a link or may not exist.
fn as_events_name_it(path: &Path) -> Option<PathBuf> {
    let path = std::path::absolute(path).ok()?;
    Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?))
}
