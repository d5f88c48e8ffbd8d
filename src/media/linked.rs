//! The video or the sound that a PDF or a presentation links to. It must lie in that file's own folder or below, since a
//! talk from a stranger must not show the audience any other file.

use std::io;
use std::path::{Component, Path, PathBuf};

use percent_encoding::percent_decode_str;

/// The path from `folder` at which a linked file is or should be, unless the link leads out of there. A link is often a
/// path on its author's machine, so the longest end of it that is in the folder counts.
pub(super) fn path_from(folder: &Path, link: &str) -> Option<PathBuf> {
    let link = link.replace('\\', "/");
    let is_an_address = link.contains("://") || link.starts_with("file:");
    let path = if is_an_address { link.strip_prefix("file:")? } else { &link };
    let decoded = percent_decode_str(path).decode_utf8_lossy();
    let ends = [path, &decoded].into_iter().flat_map(|path| {
        [path].into_iter().chain(path.match_indices('/').map(|(slash, _)| &path[slash + 1..]))
    });
    let has_a_drive = path.get(1..3) == Some(":/");
    let awaited = || inward(&decoded).filter(|_| !has_a_drive);
    ends.filter_map(inward).find(|path| folder.join(path).is_file()).or_else(awaited)
}

/// The file's real path, unless that is outside. The `folder` has its links resolved.
pub(super) fn real_path(folder: &Path, link: &str) -> io::Result<Option<PathBuf>> {
    let real = path_from(folder, link).map(|path| folder.join(path).canonicalize()).transpose()?;
    Ok(real.filter(|real| real.starts_with(folder)))
}

/// The path without `.` and `..`, if it stays within the folder that it starts from.
fn inward(path: &str) -> Option<PathBuf> {
    let mut plain = PathBuf::new();
    for part in Path::new(path).components() {
        match part {
            Component::Normal(name) => plain.push(name),
            Component::CurDir => {}
            Component::ParentDir if plain.pop() => {}
            _ => return None,
        }
    }
    Some(plain).filter(|plain| plain.file_name().is_some())
}
