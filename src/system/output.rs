//! Files that are written whole or not at all, and never over an input.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

pub const NO_INPUTS: [&Path; 0] = [];

const DRAFT_PREFIX: &str = ".mpn-draft-";
/// A run holds a lock on this file in its draft. The system lets go of the lock however the run ends.
const LOCK: &str = ".mpn-lock";

/// Drafts that exist now, for an interrupted process to remove.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Removes every unfinished output, and lets no other be started or finished. For a process that is
/// about to exit.
pub fn abandon_drafts() {
    const TRIES: usize = 100;
    let drafts = DRAFTS.lock().unwrap_or_else(PoisonError::into_inner);
    for folder in drafts.iter() {
        // Another thread may still be adding files.
        (0..TRIES).any(|_| fs::remove_dir_all(folder).is_ok());
    }
    std::mem::forget(drafts);
}

/// An output in the making, hidden beside its target until [`Draft::finish`]. Dropping it removes it.
pub struct Draft {
    folder: tempfile::TempDir,
    lock: Option<fs::File>,
    path: PathBuf,
    target: PathBuf,
}

impl Draft {
    /// Of a file. Fails if `target` is one of `inputs`, under any name, or is not an ordinary file.
    pub fn new<P: AsRef<Path>>(target: &Path, inputs: impl IntoIterator<Item = P>) -> io::Result<Draft> {
        let is_target = |input: P| same_file::is_same_file(input, target).unwrap_or(false);
        match target.metadata() {
            Ok(existing) if existing.is_dir() => Err(io::Error::other("it is a folder")),
            Ok(existing) if !existing.is_file() => Err(io::Error::other("it is not an ordinary file")),
            Ok(_) if inputs.into_iter().any(is_target) => {
                Err(io::Error::other("it is one of this command's own inputs; choose another name"))
            }
            Ok(existing) if existing.permissions().readonly() => Err(io::Error::other("it is read-only")),
            _ => Draft::beside(target),
        }
    }

    /// Of a folder, which replaces all of `target`. Fails if one of `inputs` is in there.
    pub fn of_folder<P: AsRef<Path>>(
        target: &Path,
        inputs: impl IntoIterator<Item = P>,
    ) -> io::Result<Draft> {
        if let Ok(real) = target.canonicalize() {
            let is_inside = |path: &Path| path.canonicalize().is_ok_and(|path| path.starts_with(&real));
            if !real.is_dir() {
                return Err(io::Error::other("it is a file, not a folder"));
            }
            if inputs.into_iter().any(|input| is_inside(input.as_ref())) {
                return Err(io::Error::other("it holds this command's own inputs; name a new folder"));
            }
            if is_inside(Path::new(".")) {
                return Err(io::Error::other("it is the current folder; name a new one"));
            }
        }
        Draft::beside(target)
    }

    fn beside(target: &Path) -> io::Result<Draft> {
        // Writing through a link must change the file behind it, and leave the link.
        let target = target.canonicalize().or_else(|_| std::path::absolute(target))?;
        let (Some(parent), Some(name)) = (target.parent(), target.file_name()) else {
            return Err(io::Error::other("it is not a file name"));
        };
        let Some(parent) = parent.canonicalize().ok().filter(|parent| parent.is_dir()) else {
            return Err(io::Error::other(format!("there is no folder {}", parent.display())));
        };
        fail_at_size_limit();
        let mut drafts = DRAFTS.lock().unwrap_or_else(PoisonError::into_inner);
        clear_stale_drafts(&parent, &drafts);
        // The error's own words would name the draft, of which the user knows nothing.
        let folder = tempfile::Builder::new()
            .prefix(DRAFT_PREFIX)
            .tempdir_in(&parent)
            .map_err(|error| error.kind())?;
        drafts.push(folder.path().to_owned());
        // On a file system that has no locks, a draft is never taken for stale.
        let lock = lock(folder.path()).ok();
        Ok(Draft { path: folder.path().join(name), folder, lock, target: parent.join(name) })
    }

    /// Where to create the file or folder. It has the target's name and extension.
    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn finish(self) -> io::Result<()> {
        self.sync()?;
        if let Ok(existing) = self.target.metadata() {
            // Some file systems have no permissions to keep.
            let _ = fs::set_permissions(&self.path, existing.permissions());
        }
        let _no_interruption = DRAFTS.lock().unwrap_or_else(PoisonError::into_inner);
        if !(self.path.is_dir() && self.target.is_dir()) {
            return fs::rename(&self.path, &self.target);
        }
        // A folder cannot be renamed over one that holds files.
        let replaced = self.path.with_added_extension("old");
        fs::rename(&self.target, &replaced)?;
        fs::rename(&self.path, &self.target)
            .or_else(|error| fs::rename(&replaced, &self.target).and(Err(error)))
    }

    /// Fails if anything has the target's name by now.
    pub fn finish_as_new(self) -> io::Result<()> {
        self.sync()?;
        let _no_interruption = DRAFTS.lock().unwrap_or_else(PoisonError::into_inner);
        Ok(tempfile::TempPath::try_from_path(&self.path)?.persist_noclobber(&self.target)?)
    }

    fn sync(&self) -> io::Result<()> {
        if self.path.is_file() {
            fs::File::options().append(true).open(&self.path)?.sync_all()
        } else {
            Ok(())
        }
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        let mut drafts = DRAFTS.lock().unwrap_or_else(PoisonError::into_inner);
        // Windows and NFS keep a folder while a file in it is open.
        self.lock = None;
        // Under the lock, so that an interruption cannot end the process half way through.
        let _ = fs::remove_dir_all(self.folder.path());
        drafts.retain(|folder| folder != self.folder.path());
    }
}

/// The file gets its name only once it is locked, or another run could take the new draft for stale.
fn lock(draft: &Path) -> io::Result<fs::File> {
    let unnamed = draft.join(LOCK).with_added_extension("new");
    let file = fs::File::create_new(&unnamed)?;
    file.try_lock()?;
    fs::rename(unnamed, draft.join(LOCK))?;
    Ok(file)
}

/// Removes the drafts that killed runs have left in `folder`. One with no lock file is not known to be ours.
fn clear_stale_drafts(folder: &Path, own: &[PathBuf]) {
    let is_a_draft = |entry: &fs::DirEntry| {
        entry.file_name().as_encoded_bytes().starts_with(DRAFT_PREFIX.as_bytes())
            && entry.file_type().is_ok_and(|kind| kind.is_dir())
    };
    for draft in
        folder.read_dir().into_iter().flatten().flatten().filter(is_a_draft).map(|entry| entry.path())
    {
        let lock = draft.join(LOCK);
        let is_stale = !own.contains(&draft)
            && lock.is_file()
            && fs::File::options().write(true).open(lock).is_ok_and(|file| file.try_lock().is_ok());
        if is_stale {
            // Another user's draft may not be ours to remove, and does no harm.
            let _ = fs::remove_dir_all(draft);
        }
    }
}

/// Makes this thread's write past `ulimit -f` an error. The signal would end the process at once.
pub fn fail_at_size_limit() {
    #[cfg(unix)]
    let _ = nix::sys::signal::SigSet::from(nix::sys::signal::Signal::SIGXFSZ).thread_block();
}

pub fn write_whole<P: AsRef<Path>>(
    target: &Path,
    inputs: impl IntoIterator<Item = P>,
    bytes: &[u8],
) -> io::Result<()> {
    let draft = Draft::new(target, inputs)?;
    fs::write(draft.path(), bytes)?;
    draft.finish()
}
