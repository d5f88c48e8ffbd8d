//! The last good version of a scenario that is watched, and whether a new reading may take its place.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::base::diagnostic::{Diagnostic, Sources};
use crate::show::{self, Loaded, MediaFault};

pub struct Version {
    /// Those of its files, by their paths with links resolved.
    texts: Arc<HashMap<PathBuf, String>>,
    /// The values of its `folder` steps. A folder may be empty or unplugged at any time.
    folders: HashSet<String>,
    /// The faults that it plays in spite of.
    faults: Vec<MediaFault>,
}

impl Version {
    pub fn of(loaded: &Loaded) -> Version {
        let mut folders = HashSet::new();
        for show in loaded.shows() {
            folders.extend(show.script.folders_named_at.iter().map(|&span| loaded.sources.value(span)));
        }
        Version { texts: Arc::new(texts_of(&loaded.sources)), folders, faults: loaded.media_faults() }
    }

    /// Why this version is kept, if it is. A medium that fails while nobody edits may only be half copied, and is waited
    /// for. An edit is not held back by that, but only by a fault that it brings itself.
    pub fn objection_to<'a>(&self, loaded: &'a Loaded, scenario: &Path) -> Option<&'a Diagnostic> {
        if let Some(error) = loaded.diagnostics.iter().find(|found| found.is_error()) {
            return Some(error);
        }
        let first_beyond = |known: &[MediaFault]| {
            loaded.diagnostics.iter().find(|found| {
                found.code.is_error()
                    && !self.folders.contains(&loaded.sources.value(found.medium()))
                    && !known.iter().any(|fault| fault.message == found.message)
            })
        };
        let new_fault = first_beyond(&self.faults)?;
        if texts_of(&loaded.sources) == *self.texts {
            return Some(new_fault);
        }
        first_beyond(&show::media_faults_with(scenario, self.texts.clone()))
    }
}

/// A PDF or a folder that is played as it is has no text that could be edited.
fn texts_of(sources: &Sources) -> HashMap<PathBuf, String> {
    let written = sources.paths().zip(0..).filter(|_| !sources.is_implied);
    written
        .filter_map(|(path, file)| Some((path.canonicalize().ok()?, sources.text(file).to_owned())))
        .collect()
}
