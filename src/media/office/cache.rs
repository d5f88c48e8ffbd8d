//! The part of the user's cache that holds one presentation: its pages, its media and a record of the rest.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_128;

use super::archive::unwritten;
use super::deck::Deck;
use super::fonts;
use crate::media::error::Result;
use crate::system::cache;
use crate::system::output::{Draft, NO_INPUTS};
use crate::system::progress::Activity;

/// This goes up with each change to what is drawn or recorded, so that older entries are passed over.
const EDITION: u32 = 3;
const RECORD: &str = "deck.json";
const KEPT_UNUSED: Duration = Duration::from_secs(90 * 24 * 3600);
/// A talk that is being edited has an entry for each save, and one before the last may still be playing.
const KEPT_VERSIONS: usize = 3;

pub struct Entry {
    pub folder: PathBuf,
}

#[derive(Deserialize, Serialize)]
struct Record {
    deck: Deck,
    /// The file that it was made from.
    origin: String,
    /// The length of each of its files, by which a lost or shortened one is noticed.
    lengths: BTreeMap<String, u64>,
}

impl Entry {
    /// `identity` differs between any two presentations.
    pub fn of(identity: &str) -> Result<Entry> {
        let home = cache::folder_for("slides").map_err(unwritten)?;
        let name = xxh3_128(format!("{EDITION} {} {identity}", cfg!(feature = "video")).as_bytes());
        Ok(Entry { folder: home.join(format!("{name:032x}")) })
    }

    /// Gives the deck if all its files are whole, and none of the fonts that it lacked has been installed since.
    pub fn deck(&self) -> Option<Deck> {
        let Record { deck, lengths, .. } = record_in(&self.folder)?;
        let is_whole =
            |(name, &length)| self.folder.join(name).metadata().is_ok_and(|file| file.len() == length);
        if !lengths.iter().all(is_whole) || !deck.missing_fonts().into_iter().all(fonts::is_missing) {
            return None;
        }
        // A cache that cannot be written still serves.
        let record = File::options().append(true).open(self.folder.join(RECORD));
        let _ = record.and_then(|record| record.set_modified(SystemTime::now()));
        Some(deck)
    }

    /// Has `draw` put the files into the folder that it is given, unless another process is doing so.
    pub fn fill(
        &self,
        origin: &Path,
        activity: &Activity,
        draw: impl FnOnce(&Path) -> Result<Deck>,
    ) -> Result<Deck> {
        let home = self.folder.parent().expect("an entry is in a folder");
        fs::create_dir_all(home).map_err(unwritten)?;
        let lock = File::create(self.folder.with_extension("lock")).map_err(unwritten)?;
        while matches!(lock.try_lock(), Err(fs::TryLockError::WouldBlock)) {
            std::thread::sleep(Duration::from_millis(50));
            activity.tick();
        }
        if let Some(deck) = self.deck() {
            return Ok(deck);
        }
        let draft = Draft::of_folder(&self.folder, NO_INPUTS).map_err(unwritten)?;
        fs::create_dir(draft.path()).map_err(unwritten)?;
        let deck = draw(draft.path())?;
        let lengths = flushed_files(draft.path()).map_err(unwritten)?;
        let record = Record { deck, origin: origin.to_string_lossy().into(), lengths };
        let json = serde_json::to_vec(&record).map_err(unwritten)?;
        fs::write(draft.path().join(RECORD), json).and_then(|()| draft.finish()).map_err(unwritten)?;
        remove_old_entries(home, &record.origin);
        Ok(record.deck)
    }
}

fn record_in(folder: &Path) -> Option<Record> {
    serde_json::from_slice(&fs::read(folder.join(RECORD)).ok()?).ok()
}

/// Gives the length of each file in `folder`, once that is safely on the disk.
fn flushed_files(folder: &Path) -> io::Result<BTreeMap<String, u64>> {
    let mut lengths = BTreeMap::new();
    for entry in folder.read_dir()? {
        let entry = entry?;
        File::options().append(true).open(entry.path())?.sync_all()?;
        lengths.insert(entry.file_name().to_string_lossy().into(), entry.metadata()?.len());
    }
    Ok(lengths)
}

fn remove_old_entries(home: &Path, origin: &str) {
    let with_its_age = |folder: PathBuf| {
        let last_used = folder.join(RECORD).metadata().ok()?.modified().ok()?;
        Some((last_used.elapsed().unwrap_or_default(), folder))
    };
    let folders = home.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    let mut entries = Vec::from_iter(folders.filter_map(with_its_age));
    entries.sort();
    let mut versions = 0;
    for (age, folder) in entries {
        let is_a_version = record_in(&folder).is_some_and(|record| record.origin == origin);
        versions += usize::from(is_a_version);
        if age > KEPT_UNUSED || (is_a_version && versions > KEPT_VERSIONS) {
            // What cannot be removed only takes up room.
            let _ = fs::remove_dir_all(&folder).and_then(|()| fs::remove_file(folder.with_extension("lock")));
        }
    }
}
