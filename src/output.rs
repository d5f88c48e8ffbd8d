//! Files that are written whole or not at all, and never over an input.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

/// Drafts that exist now, for an interrupted process to remove.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Removes every unfinished output, and lets no other be started or finished. For a process that is
/// about to exit.
pub fn abandon_drafts() {
    let drafts = DRAFTS.lock().unwrap_or_else(PoisonError::into_inner);
    for folder in drafts.iter() {
        let _ = std::fs::remove_dir_all(folder);
    }
    std::mem::forget(drafts);
}

/// An output in the making, hidden beside its target until [`Draft::finish`]. Dropping it removes it.
pub struct Draft {
    folder: tempfile::TempDir,
    path: PathBuf,
    target: PathBuf,
}

impl Draft {
    /// Fails if `target` is one of `inputs`, under any name, or is a pipe or a device.
    pub fn new<P: AsRef<Path>>(target: &Path, inputs: impl IntoIterator<Item = P>) -> io::Result<Draft> {
        // Writing through a link must change the file behind it, and leave the link.
        let target = target.canonicalize().or_else(|_| std::path::absolute(target))?;
        if let Ok(existing) = target.metadata() {
            if !existing.is_file() && !existing.is_dir() {
                return Err(io::Error::other("it is not an ordinary file"));
            }
            if inputs.into_iter().any(|input| input.as_ref().canonicalize().is_ok_and(|real| real == target))
            {
                return Err(io::Error::other("it is one of this command's own inputs; choose another name"));
            }
        }
        let (Some(parent), Some(name)) = (target.parent(), target.file_name()) else {
            return Err(io::Error::other("it is not a file name"));
        };
        if !parent.is_dir() {
            return Err(io::Error::other(format!("there is no folder {}", parent.display())));
        }
        let mut drafts = DRAFTS.lock().unwrap_or_else(PoisonError::into_inner);
        let folder = tempfile::Builder::new().prefix(".mpn-draft-").tempdir_in(parent)?;
        drafts.push(folder.path().to_owned());
        Ok(Draft { path: folder.path().join(name), folder, target })
    }

    /// Where to create the file or folder. It has the target's name and extension.
    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn finish(self) -> io::Result<()> {
        if self.path.is_file() {
            std::fs::File::options().append(true).open(&self.path)?.sync_all()?;
        }
        let _no_interruption = DRAFTS.lock().unwrap_or_else(PoisonError::into_inner);
        std::fs::rename(&self.path, &self.target)
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        DRAFTS.lock().unwrap_or_else(PoisonError::into_inner).retain(|folder| folder != self.folder.path());
    }
}

/// In lower case; it picks an output's format.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub fn write_whole<P: AsRef<Path>>(
    target: &Path,
    inputs: impl IntoIterator<Item = P>,
    bytes: &[u8],
) -> io::Result<()> {
    let draft = Draft::new(target, inputs)?;
    std::fs::File::create(draft.path())?.write_all(bytes)?;
    draft.finish()
}
