//! The last good version of a scenario that is watched, and whether a new reading may take its place.

use std::collections::HashSet;
use std::sync::Arc;

use crate::base::diagnostic::{Code, Diagnostic, SourceId, Sources, Subject};
use crate::language::scenario::UsedTables;
use crate::show::{Cache, Disk, LastTables, Loaded, Loader, OnAFault};

pub struct Version {
    sources: Arc<Sources>,
    cache: Arc<Cache>,
    /// The values of its `folder` steps. A folder may be empty or unplugged at any time.
    folders: HashSet<String>,
    tables: Arc<UsedTables>,
    /// The media that it plays in spite of.
    losses: HashSet<Loss>,
}

/// A fault of a medium, in terms that stay the same when its step moves in the text.
#[derive(PartialEq, Eq, Hash)]
struct Loss {
    code: Code,
    medium: String,
    /// The value that is marked, which may be the step's `pages` or its `from`.
    marked: String,
}

impl Version {
    pub fn of(loaded: &Loaded) -> Version {
        let folders = loaded.scripts.iter().flat_map(|script| &script.folders_named_at);
        Version {
            sources: loaded.sources.clone(),
            cache: loaded.cache.clone(),
            folders: folders.map(|&span| loaded.sources.value(span).to_owned()).collect(),
            tables: loaded.scripts.first().map(|script| script.tables.clone()).unwrap_or_default(),
            losses: losses(loaded).map(|(loss, _)| loss).collect(),
        }
    }

    /// The disk as it is now, on which this version's tables stand in for those that are being saved.
    pub fn disk(&self) -> Disk {
        Disk::after(&self.cache).with_tables(LastTables::keeping(&self.tables, |_| false))
    }

    /// Why this version is kept, if it is. A medium that fails while nobody edits may only be half copied, and is waited
    /// for. An edit is not held back by that, but only by a fault that it brings itself.
    pub fn objection_to<'a>(&self, loaded: &'a Loaded) -> Option<&'a Diagnostic> {
        if let Some(error) = loaded.diagnostics.iter().find(|found| found.is_error()) {
            return Some(error);
        }
        let first_beyond = |known: &Version| {
            let is_new = |loss: &Loss| !self.folders.contains(&loss.medium) && !known.losses.contains(loss);
            losses(loaded).find(|(loss, _)| is_new(loss)).map(|(_, found)| found)
        };
        let new_fault = first_beyond(self)?;
        if !self.is_edited_in(&loaded.sources) {
            return Some(new_fault);
        }
        let disk = Disk::after(&loaded.cache).with_texts(self.sources.clone());
        let loader = Loader { disk, on_a_fault: OnAFault::LeaveOut, ..Loader::default() };
        first_beyond(&Version::of(&loader.load(&self.sources[SourceId::OUTERMOST].path)))
    }

    /// A PDF or a folder that is played as it is has no text that could be edited.
    pub fn is_edited_in(&self, other: &Sources) -> bool {
        let [old, new] =
            [&*self.sources, other].map(|all| all.written_files().map(|file| (&file.real_path, &file.text)));
        !old.eq(new)
    }
}

fn losses(loaded: &Loaded) -> impl Iterator<Item = (Loss, &Diagnostic)> {
    loaded.diagnostics.iter().filter(|found| found.code != Code::SkippedFile).filter_map(|found| {
        let Subject::Medium(named_at) = found.subject else { return None };
        let [medium, marked] = [named_at, found.span].map(|span| loaded.sources.value(span).to_owned());
        Some((Loss { code: found.code, medium, marked }, found))
    })
}
