//! What one reading of a scenario learnt of its files, kept so that the next reading opens only those that changed.

use std::collections::HashMap;
use std::hash::Hash;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::probe::Probed;
use crate::language::scenario::Role;
use crate::media::folder::FolderFile;
use crate::media::{MediaError, pdf};
use crate::paint::typeset::Typesetter;
use crate::system::stamp::Stamp;

/// Each reading fills a cache of its own from the last one, so a file that is no longer named is forgotten.
#[derive(Default)]
pub struct Cache {
    pub(super) media: Memo<(PathBuf, Role), Probed>,
    pub(super) pdfs: Memo<PathBuf, Arc<pdf::Document>>,
    pub(super) in_folders: Memo<PathBuf, FolderFile>,
    /// The typesetter for warnings. It remembers what it has measured, so each reading hands it on to the next.
    pub typesetter: Arc<Mutex<Typesetter>>,
}

pub(super) struct Memo<Key, Value>(Mutex<HashMap<Key, Learnt<Value>>>);

/// The stamps of a file, and of the file of notes beside it.
pub(super) type Stamps = [Option<Stamp>; 2];

#[derive(Clone)]
struct Learnt<Value> {
    stamps: Stamps,
    outcome: Result<Value, MediaError>,
}

impl<Key, Value> Default for Memo<Key, Value> {
    fn default() -> Memo<Key, Value> {
        Memo(Mutex::default())
    }
}

impl<Key: Eq + Hash, Value: Clone> Memo<Key, Value> {
    /// What this reading already knows; or else what the `earlier` one knew, if the stamps are the same; or else what
    /// `learn` gives.
    pub fn recall(
        &self,
        key: Key,
        earlier: &Memo<Key, Value>,
        stamps: impl FnOnce() -> Stamps,
        learn: impl FnOnce() -> Result<Value, MediaError>,
    ) -> Result<Value, MediaError> {
        if let Some(known) = self.lock().get(&key) {
            return known.outcome.clone();
        }
        let stamps = stamps();
        let outcome = earlier.unchanged(&key, stamps).map_or_else(learn, Ok);
        self.lock().insert(key, Learnt { stamps, outcome: outcome.clone() });
        outcome
    }

    /// A failure is never carried over, since a permission or a network may be mended with no change of stamp.
    pub fn unchanged(&self, key: &Key, stamps: Stamps) -> Option<Value> {
        self.lock().get(key).filter(|known| known.stamps == stamps)?.outcome.clone().ok()
    }

    /// Keeps a value from the next reading, because it rests on files whose stamps are not known.
    pub fn expire(&self, key: &Key) {
        if let Some(known) = self.lock().get_mut(key) {
            known.stamps = [None; 2];
        }
    }

    fn lock(&self) -> MutexGuard<'_, HashMap<Key, Learnt<Value>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
