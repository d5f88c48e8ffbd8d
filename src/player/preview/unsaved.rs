//! The texts that an editor has open, and places and edits in the editor's own terms.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::link::{FromPreview, TextEdit};
use super::messages::TextPlace;
use crate::base::diagnostic::{Edit, SourceFile, Sources};
use crate::base::encoding::{self, decode};
use crate::show::real_path;

/// The texts go by their paths with links resolved.
#[derive(Default)]
pub struct UnsavedTexts(HashMap<PathBuf, UnsavedText>);

struct UnsavedText {
    path: PathBuf,
    version: i32,
    /// The text may have a byte-order mark and other line ends, which the `decoded` one has not.
    as_sent: String,
    decoded: Arc<str>,
}

impl UnsavedTexts {
    pub fn insert(&mut self, path: PathBuf, version: i32, as_sent: String) {
        let decoded = decode(as_sent.as_bytes()).text.into();
        self.0.insert(real_path(&path), UnsavedText { path, version, as_sent, decoded });
    }

    pub fn remove(&mut self, path: &Path) {
        self.0.remove(&real_path(path));
    }

    /// The texts, for a reading of `scenario`. That comes first, so that it is found even if it is on no disk.
    pub fn as_sources(&self, scenario: &Path) -> Sources {
        let (mut sources, own) = (Sources::default(), real_path(scenario));
        if let Some(text) = self.0.get(&own) {
            sources.add(scenario.to_owned(), own.clone(), text.decoded.clone());
        }
        for (real, text) in self.0.iter().filter(|(real, _)| **real != own) {
            sources.add(real.clone(), real.clone(), text.decoded.clone());
        }
        sources
    }

    /// Whether the editor has another text for a file than the one that was read.
    pub fn has_changed(&self, file: &SourceFile) -> bool {
        self.0.get(&file.real_path).is_some_and(|text| text.decoded != file.text)
    }

    /// `file` is the last reading of the file in which the editor has named this offset.
    pub fn place(&self, file: &SourceFile, offset: usize) -> TextPlace {
        let sent = self.0.get(&file.real_path);
        TextPlace::new(file, sent.map_or(offset, |text| encoding::offset_as_decoded(&text.as_sent, offset)))
    }

    pub fn show(&self, place: TextPlace) -> FromPreview {
        let Some(text) = self.0.get(&place.real_path) else {
            return FromPreview::Show { path: place.real_path, offset: place.offset };
        };
        let offset = encoding::offset_as_saved(&text.as_sent, place.offset_in(&text.decoded));
        FromPreview::Show { path: text.path.clone(), offset }
    }

    pub fn edit(&self, file: &SourceFile, edits: &[Edit]) -> FromPreview {
        let sent = self.0.get(&file.real_path);
        let edits =
            encoding::edits_as_saved(sent.map_or(&file.text, |text| &text.as_sent), edits).into_iter();
        FromPreview::Edit {
            path: sent.map_or(&file.real_path, |text| &text.path).clone(),
            version: sent.map(|text| text.version),
            edits: edits.map(|(bytes, text)| TextEdit { start: bytes.start, end: bytes.end, text }).collect(),
        }
    }
}
