//! A look at a show's files, for the changes that give no event: on a network share, by a link that is pointed
//! elsewhere, or by a folder that is moved into another's place.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use crate::system::stamp::Stamp;

/// What to look at. The paths are absolute, since the working directory may be moved too.
#[derive(PartialEq)]
pub struct WatchedPaths {
    inputs: Vec<PathBuf>,
    links: Vec<PathBuf>,
}

/// Two glances that are equal saw the same files.
#[derive(Default, PartialEq)]
pub struct Glance {
    files: Vec<Option<Stamp>>,
    /// All that is in the folders. A folder's own stamp would change with its hidden files too.
    listed: BTreeSet<PathBuf>,
    targets: Vec<Option<PathBuf>>,
}

impl WatchedPaths {
    /// Of the `links`, it matters where they lead, and whether a file there changes: it may be one that could not be played.
    pub fn new(inputs: &[PathBuf], links: &[PathBuf]) -> WatchedPaths {
        let absolute = |paths: &[PathBuf]| paths.iter().flat_map(std::path::absolute).collect();
        WatchedPaths { inputs: absolute(inputs), links: absolute(links) }
    }

    /// The player's own `outputs` do not count.
    pub fn glance(&self, outputs: &[PathBuf]) -> Glance {
        let mut glance = Glance::default();
        for input in &self.inputs {
            if input.is_dir() {
                list(&input.canonicalize().unwrap_or_else(|_| input.clone()), &mut glance.listed);
            } else {
                glance.files.push(Stamp::of(input));
            }
        }
        glance.listed.retain(|path| !outputs.contains(path));
        glance.files.extend(self.links.iter().filter(|link| link.is_file()).map(|link| Stamp::of(link)));
        glance.targets.extend(self.links.iter().map(|link| link.canonicalize().ok()));
        glance
    }
}

pub fn is_hidden(name: &OsStr) -> bool {
    name.as_encoded_bytes().starts_with(b".")
}

fn list(folder: &Path, listed: &mut BTreeSet<PathBuf>) {
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        let is_new = !is_hidden(&entry.file_name()) && listed.insert(entry.path());
        if is_new && entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            list(&entry.path(), listed);
        }
    }
}
