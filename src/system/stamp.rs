//! Tells that a file has changed, without reading it.

#[cfg(unix)]
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::time::{Duration, SystemTime};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    length: u64,
    modified: Option<SystemTime>,
    /// A copy that keeps its date still has a time of birth of its own.
    created: Option<SystemTime>,
    /// The inode and the time of its last change tell two versions apart even if a copy has kept the length and the date.
    #[cfg(unix)]
    inode: (u64, i64, i64),
}

impl Stamp {
    /// A file that is not there has none.
    pub fn of(path: &Path) -> Option<Stamp> {
        let metadata = path.metadata().ok()?;
        Some(Stamp {
            length: metadata.len(),
            modified: metadata.modified().ok(),
            created: metadata.created().ok(),
            #[cfg(unix)]
            inode: (metadata.ino(), metadata.ctime(), metadata.ctime_nsec()),
        })
    }

    /// Whether the file was last written to no more than `length` from now, either way.
    pub fn is_within(self, length: Duration) -> bool {
        self.modified
            .is_some_and(|modified| modified.elapsed().unwrap_or_else(|ahead| ahead.duration()) < length)
    }
}
