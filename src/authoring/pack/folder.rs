//! Writes a packed show's folder, and knows what in it an earlier packing wrote.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::{Content, MANIFEST};
use crate::base::file_names::is_litter;

/// Creates `folder`, and gives the number of bytes in it.
pub fn write(folder: &Path, contents: &[(String, Content)], mut on_file: impl FnMut()) -> io::Result<u64> {
    fs::create_dir(folder)?;
    let mut bytes = 0;
    for (name, content) in contents {
        fs::create_dir_all(folder.join(name).with_file_name(""))?;
        // Not `fs::copy`, which would carry over a private file's permissions.
        let mut file = fs::File::create_new(folder.join(name))?;
        bytes += match content {
            Content::Text(text) | Content::Rewritten(_, text) => io::copy(&mut text.as_bytes(), &mut file)?,
            Content::Table(bytes) => io::copy(&mut &bytes[..], &mut file)?,
            Content::CopyOf(path) => io::copy(&mut fs::File::open(path)?, &mut file)?,
        };
        if let Some(path) = content.original() {
            // `order: date` may go by it. Some file systems refuse, and the copy is no worse for that.
            let _ = path.metadata().and_then(|original| file.set_modified(original.modified()?));
        }
        file.sync_all()?;
        on_file();
    }
    let list: String = contents.iter().map(|(name, _)| format!("{name}\n")).collect();
    fs::write(folder.join(MANIFEST), list)?;
    Ok(bytes)
}

/// Something in `folder` that no earlier packing put there, and that somebody would miss.
pub fn foreign_file(folder: &Path) -> io::Result<Option<PathBuf>> {
    let manifest =
        Some(folder.join(MANIFEST)).filter(|path| path.is_file()).map(fs::read_to_string).transpose()?;
    let ours: BTreeSet<PathBuf> =
        manifest.iter().flat_map(|list| list.lines().chain([MANIFEST])).map(PathBuf::from).collect();
    let mut unseen = vec![PathBuf::new()];
    while let Some(inner) = unseen.pop() {
        for entry in folder.join(&inner).read_dir()? {
            let entry = entry?;
            let name = inner.join(entry.file_name());
            match entry.file_type()?.is_dir() {
                _ if is_litter(&entry.file_name()) => {}
                true if ours.range(name.clone()..).next().is_some_and(|file| file.starts_with(&name)) => {
                    unseen.push(name)
                }
                false if ours.contains(&name) => {}
                _ => return Ok(Some(name)),
            }
        }
    }
    Ok(None)
}
