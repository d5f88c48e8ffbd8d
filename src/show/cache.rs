//! What one reading of a scenario learnt of its files, kept so that the next reading opens only those that changed.

use std::collections::HashMap;
use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::probe::Probed;
use crate::language::scenario::Role;
use crate::media::folder::FolderFile;
use crate::media::table::Table;
use crate::media::{MediaError, pdf};
use crate::paint::typeset::Typesetter;
use crate::system::stamp::Stamp;

/// Each reading fills a cache of its own from the last one, so a file that is no longer named is forgotten.
#[derive(Default)]
pub struct Cache {
    pub(super) media: Memo<Role, Probed>,
    pub(super) pdfs: Memo<(), Arc<pdf::Document>>,
    pub(super) tables: Memo<(), Arc<Table>>,
    pub(super) in_folders: Memo<(), FolderFile>,
    /// The typesetter for warnings. It remembers what it has measured, so each reading hands it on to the next.
    pub typesetter: Arc<Mutex<Typesetter>>,
}

/// What was learnt of each file, in each of the ways in which it was asked about.
pub(super) struct Memo<Way, Value>(Mutex<HashMap<(PathBuf, Way), Learnt<Value>>>);

#[derive(Clone)]
struct Learnt<Value> {
    stamps: [Option<Stamp>; 2],
    outcome: Result<Value, MediaError>,
}

impl<Way, Value> Default for Memo<Way, Value> {
    fn default() -> Memo<Way, Value> {
        Memo(Mutex::default())
    }
}

impl<Way: Copy + Eq + Hash, Value: Clone> Memo<Way, Value> {
    /// What this reading already knows; or else what the `earlier` one knew, if the file is unchanged; or else what
    /// `learn` gives.
    pub fn recall(
        &self,
        path: &Path,
        way: Way,
        earlier: &Memo<Way, Value>,
        learn: impl FnOnce() -> Result<Value, MediaError>,
    ) -> Result<Value, MediaError> {
        if let Some(known) = self.lock().get(&(path.to_owned(), way)) {
            return known.outcome.clone();
        }
        let stamps = stamps_of(path);
        let outcome = earlier.known_with(path, way, stamps).map_or_else(learn, Ok);
        self.lock().insert((path.to_owned(), way), Learnt { stamps, outcome: outcome.clone() });
        outcome
    }

    pub fn knows(&self, path: &Path, way: Way) -> bool {
        self.known_with(path, way, stamps_of(path)).is_some()
    }

    pub fn stamps(&self, wanted: Way) -> HashMap<PathBuf, [Option<Stamp>; 2]> {
        let all = self.lock();
        let asked = all.iter().filter(|((_, way), _)| *way == wanted);
        asked.map(|((path, _), known)| (path.clone(), known.stamps)).collect()
    }

    /// Keeps a value from the next reading, because the file's stamp does not vouch for it.
    pub fn expire(&self, path: &Path, way: Way) {
        self.lock().entry((path.to_owned(), way)).and_modify(|known| known.stamps = [None; 2]);
    }

    /// A failure is never carried over, since a permission or a network may be mended with no change of stamp.
    fn known_with(&self, path: &Path, way: Way, stamps: [Option<Stamp>; 2]) -> Option<Value> {
        self.lock().get(&(path.to_owned(), way)).filter(|known| known.stamps == stamps)?.outcome.clone().ok()
    }

    fn lock(&self) -> MutexGuard<'_, HashMap<(PathBuf, Way), Learnt<Value>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// What is learnt of a PDF also rests on the file of notes beside it.
fn stamps_of(path: &Path) -> [Option<Stamp>; 2] {
    [path, &pdf::sidecar_of(path)].map(Stamp::of)
}
