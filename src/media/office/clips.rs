//! Finds the file of each video and sound: in the archive, or in the presentation's own folder.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use percent_encoding::percent_decode_str;

use super::archive::Archive;
use super::deck::{Clip, Deck, Loss};
use crate::media::error::Result;
use crate::media::{self, Kind, linked};

/// The paths of a presentation's files, by their names in a scenario.
pub type Files = IndexMap<String, PathBuf>;

/// Unpacks each embedded clip into `folder`, once.
pub fn extract(deck: &mut Deck, archive: &mut Archive, folder: &Path, mut files: Files) -> Result<()> {
    let mut names = HashMap::new();
    for clip in deck.clips().filter(|clip| !clip.is_linked && archive.has(&clip.source)).collect::<Vec<_>>() {
        if !names.contains_key(&clip.source) {
            let name = free_name(&clip.source, &files);
            archive.extract(&clip.source, &folder.join(&name))?;
            files.insert(name.clone(), folder.join(&name));
            names.insert(clip.source.clone(), name);
        }
    }
    deck.settle_clips(|clip| match names.get(&clip.source) {
        _ if clip.is_linked => Ok(()),
        Some(name) => take(clip, name, &files[name]),
        None => Err(Loss::UnplayableClip(last_part(&clip.source), "the file does not hold it".to_owned())),
    });
    Ok(())
}

/// Adds to `files` each linked clip that is in `home` or below it. `home` has its links resolved.
pub fn find_linked(deck: &mut Deck, home: &Path, files: &mut Files) {
    deck.settle_clips(|clip| {
        if !clip.is_linked {
            return Ok(());
        }
        let found = linked::real_path(home, &clip.source).ok().flatten().filter(|path| path.is_file());
        let path = found.ok_or_else(|| Loss::LinkedClip(last_part(&clip.source)))?;
        let known = files.iter().find(|(_, known)| **known == path).map(|(name, _)| name.clone());
        let name = known.unwrap_or_else(|| free_name(&clip.source, files));
        take(clip, &name, &path)?;
        files.insert(name, path);
        Ok(())
    });
}

/// Gives the clip this file, if that can be played.
fn take(clip: &mut Clip, name: &str, path: &Path) -> std::result::Result<(), Loss> {
    // Impress does not say whether its file is a video or a sound.
    if media::identify(path) == Some(Kind::Audio) {
        clip.area = None;
    }
    let info = media::probe(path, if clip.area.is_some() { Kind::Video } else { Kind::Audio })
        .map_err(|error| Loss::UnplayableClip(last_part(&clip.source), error.message))?;
    (clip.file, clip.length) = (name.to_owned(), info.duration.unwrap_or_default().as_secs());
    if clip.trimmed_length() < 0.001 {
        return Err(Loss::UnplayableClip(last_part(&clip.source), "all of it is trimmed away".to_owned()));
    }
    Ok(())
}

fn last_part(source: &str) -> String {
    percent_decode_str(source.rsplit(['/', '\\']).next().unwrap_or_default()).decode_utf8_lossy().into()
}

/// The source's own name, as far as that is safe on any file system and is not taken.
fn free_name(source: &str, files: &Files) -> String {
    const LONGEST: usize = 60;
    let safe = last_part(source).replace(|c: char| !c.is_alphanumeric() && !"._".contains(c), "-");
    let safe = safe[safe.ceil_char_boundary(safe.len().saturating_sub(LONGEST))..].trim_matches('.');
    // The record in the cache, and the notes of a PDF, are found by their names.
    let is_free = |name: &String| {
        !name.is_empty()
            && !["deck.json", "slides.pdfpc"].contains(&&*name.to_lowercase())
            && files.keys().all(|taken| taken.to_lowercase() != name.to_lowercase())
    };
    let mut names = [safe.to_owned()].into_iter().chain((2..).map(|number| format!("{number}-{safe}")));
    names.find(is_free).expect("the numbers do not run out")
}
