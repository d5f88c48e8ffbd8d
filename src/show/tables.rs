//! Keeps a playing show's tables from one reading to the next, while their files are half saved or faulty.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use crate::language::scenario::{TableFile, UsedTables};
use crate::media::MediaError;
use crate::media::table::Table;
use crate::system::stamp::Stamp;

/// A file that was written to more lately than this may still be being copied or saved.
pub(super) const SETTLING: Duration = Duration::from_secs(1);
/// A text that has lost the line break at its end may have been cut in its last cell, and is waited for this long.
const WHILE_OPEN_ENDED: Duration = Duration::from_secs(30);

/// The tables that a show is playing with.
#[derive(Default)]
pub struct LastTables {
    tables: Arc<UsedTables>,
    /// The tables at these paths stand in for their files, whatever has become of those.
    kept: HashSet<PathBuf>,
}

impl LastTables {
    pub fn keeping(tables: &Arc<UsedTables>, is_kept: impl Fn(&TableFile) -> bool) -> LastTables {
        let kept = tables.files.values().filter(|file| is_kept(file)).map(|file| file.path.clone());
        LastTables { tables: tables.clone(), kept: kept.collect() }
    }

    /// Where a table that is kept was found, by its path as the scenario writes it.
    pub(super) fn kept_path(&self, written: &Path) -> Option<PathBuf> {
        self.kept.get(&self.tables.files.get(written)?.path).cloned()
    }

    pub(super) fn kept(&self, path: &Path) -> Option<Arc<Table>> {
        self.at(self.kept.get(path)?).cloned()
    }

    /// The last table at `path`, if the file, which had the `stamp` before it was `read`, may not be whole yet.
    pub(super) fn while_saving(
        &self,
        path: &Path,
        stamp: Option<Stamp>,
        read: &Result<Table, MediaError>,
    ) -> Option<Arc<Table>> {
        let last = self.at(path)?;
        let is_open_ended = |table: &Table| table.text.as_ref().is_some_and(|text| !text.ends_its_last_line);
        let may_be_cut = read.as_ref().is_ok_and(is_open_ended) && !is_open_ended(last);
        let patience = if may_be_cut { WHILE_OPEN_ENDED } else { SETTLING };
        (Stamp::of(path) != stamp || stamp?.is_within(patience)).then(|| last.clone())
    }

    fn at(&self, path: &Path) -> Option<&Arc<Table>> {
        self.tables.files.values().find(|file| file.path == path).map(|file| &file.table)
    }
}
