//! Keeps a playing show's tables from one reading to the next, while their files are half saved or faulty.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use crate::language::scenario::{TableFile, Tables};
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
    pub tables: Arc<Tables>,
    pub kept: Kept,
}

/// Which of them stand in for their files, whatever has become of those.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Kept {
    #[default]
    None,
    /// A schedule's hours are not read again for a lap, so the rows that make its entries must stay too.
    Entries,
    All,
}

impl LastTables {
    /// Where a table that is kept was found, by its path as the scenario writes it.
    pub fn kept_path(&self, written: &Path) -> Option<PathBuf> {
        self.tables.files.get(written).filter(|file| self.keeps(file)).map(|file| file.path.clone())
    }

    pub fn kept(&self, path: &Path) -> Option<Arc<Table>> {
        self.at(path).find(|file| self.keeps(file)).map(|file| file.table.clone())
    }

    /// The last table at `path`, if the file, which had the `stamp` before it was `read`, may not be whole yet.
    pub fn while_saving(
        &self,
        path: &Path,
        stamp: Option<Stamp>,
        read: &Result<Table, MediaError>,
    ) -> Option<Arc<Table>> {
        let last = &self.at(path).next()?.table;
        let is_open_ended = |table: &Table| table.text.as_ref().is_some_and(|text| !text.ends_its_last_line);
        let may_be_cut = read.as_ref().is_ok_and(is_open_ended) && !is_open_ended(last);
        let patience = if may_be_cut { WHILE_OPEN_ENDED } else { SETTLING };
        (Stamp::of(path) != stamp || stamp?.is_within(patience)).then(|| last.clone())
    }

    fn keeps(&self, file: &TableFile) -> bool {
        self.kept == Kept::All || (self.kept == Kept::Entries && file.makes_entries)
    }

    fn at(&self, path: &Path) -> impl Iterator<Item = &TableFile> {
        self.tables.files.values().filter(move |file| file.path == path)
    }
}
