//! The check of a scenario as it stands in an editor.
//!
//! Each keystroke gets the quick check. The full one, which speaks and proves, follows a save. What only that can find
//! is carried from one quick check to the next, and moves with the text round it.

use std::collections::HashSet;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use indicatif::ProgressBar;

use crate::base::diagnostic::{Code, Diagnostic, Edit, SourceFile, SourceId, Sources, Span};
use crate::base::settings::SettingList;
use crate::language::scenario::Script;
use crate::review::{Depth, check};
use crate::show::written::changed_bytes;
use crate::show::{Cache, Disk, Loaded, Loader, NewSpeech};
use crate::system::stamp::Stamp;

/// A text in an editor, which stands in for the file at its path. The path has its links resolved.
#[derive(Clone)]
pub struct OpenFile {
    pub path: PathBuf,
    pub text: Arc<str>,
}

pub struct Analysis {
    pub(super) loaded: Loaded,
    /// The faults that the last full check found, and a quick one cannot.
    since_the_save: Vec<Diagnostic>,
    /// The requirements that are proved of these very texts, each with how much room it has.
    pub(super) proofs: Vec<(Span, String)>,
    /// The scripts of the last reading that a syntax error did not cut short.
    pub(super) whole_scripts: Vec<Arc<Script>>,
    /// What that reading learnt of the media, so that they are not probed again once the error is mended.
    cache: Arc<Cache>,
    /// The files on the disk that it rests on, or lacks.
    stamps: Vec<(PathBuf, Option<Stamp>)>,
    /// One of them was written during the check, which may have read it before that.
    is_unsettled: bool,
}

impl Analysis {
    pub fn quick(path: &Path, open: &[OpenFile], earlier: Option<&Analysis>) -> Analysis {
        let began = Instant::now();
        let disk = earlier.map_or_else(Disk::default, Analysis::disk);
        let mut loaded = load(path, open, disk, NewSpeech::Estimate);
        check(&mut loaded, Depth::Quick);
        let is_whole = loaded.scripts.iter().all(|script| !script.is_partial);
        let (whole_scripts, cache) = match earlier.filter(|_| !is_whole) {
            Some(earlier) => (earlier.whole_scripts.clone(), earlier.cache.clone()),
            None => (loaded.scripts.clone(), loaded.cache.clone()),
        };
        let mut analysis = Analysis {
            since_the_save: Vec::new(),
            proofs: Vec::new(),
            whole_scripts,
            cache,
            stamps: stamps_of(&loaded, open),
            is_unsettled: false,
            loaded,
        };
        analysis.note_writes_since(began);
        if let Some(earlier) = earlier {
            analysis.take_over_from(earlier);
        }
        analysis
    }

    /// Does all that `mpn check` does, which may take many seconds.
    pub fn full(path: &Path, open: &[OpenFile], earlier: &Analysis) -> Analysis {
        let began = Instant::now();
        let mut loaded = load(path, open, earlier.disk(), NewSpeech::Speak);
        let progress = |_, _| ProgressBar::hidden();
        let proven = check(
            &mut loaded,
            Depth::Full { decodes_media: false, watches_as_the_audience: false, progress },
        );
        // A refuted requirement leaves no show, and the editor still wants its times.
        let mut analysis = Analysis::quick(path, open, Some(earlier));
        let quick = HashSet::<&Diagnostic>::from_iter(&analysis.loaded.diagnostics);
        loaded.diagnostics.retain(|found| !quick.contains(found));
        let moves = Moves::between(&loaded.sources, &analysis.loaded.sources);
        analysis.since_the_save = loaded.diagnostics.iter().filter_map(|found| moves.of(found)).collect();
        analysis.proofs = if moves.is_none() { proven.requirements } else { Vec::new() };
        analysis.note_writes_since(began);
        analysis
    }

    pub fn sources(&self) -> &Sources {
        &self.loaded.sources
    }

    /// The source that has the text of the file at `path`. A table has none.
    pub fn file_at(&self, path: &Path) -> Option<SourceId> {
        self.sources().written_files().find(|file| file.real_path == path).map(|file| file.id)
    }

    /// Whether a file that is not open has changed, come or gone since.
    pub fn is_outdated(&self) -> bool {
        self.is_unsettled || self.stamps.iter().any(|(path, stamp)| Stamp::of(path) != *stamp)
    }

    pub(super) fn diagnostics(&self) -> impl Iterator<Item = &Diagnostic> {
        self.loaded.diagnostics.iter().chain(&self.since_the_save)
    }

    /// The settings, also while a mistake above them hides them.
    pub(super) fn settings(&self) -> &SettingList {
        self.whole_scripts.first().map_or(&self.loaded.settings, |script| &script.settings)
    }

    /// The disk as it is now, with what this analysis has learnt of it.
    pub(super) fn disk(&self) -> Disk {
        Disk::after(&self.cache)
    }

    fn note_writes_since(&mut self, began: Instant) {
        const GRAIN_OF_A_DATE: Duration = Duration::from_millis(20);
        let mut stamps = self.stamps.iter().filter_map(|(_, stamp)| *stamp);
        self.is_unsettled = stamps.any(|stamp| stamp.is_within(began.elapsed() + GRAIN_OF_A_DATE));
    }

    fn take_over_from(&mut self, earlier: &Analysis) {
        if earlier.since_the_save.is_empty() && earlier.proofs.is_empty() {
            return;
        }
        let moves = Moves::between(earlier.sources(), self.sources());
        self.since_the_save = earlier.since_the_save.iter().filter_map(|found| moves.of(found)).collect();
        if moves.is_none() && self.stamps == earlier.stamps {
            self.proofs.clone_from(&earlier.proofs);
        }
    }
}

fn load(path: &Path, open: &[OpenFile], disk: Disk, new_speech: NewSpeech) -> Loaded {
    let mut texts = Sources::default();
    // The first text may be of a file that has never been saved.
    let (outermost, others): (Vec<_>, Vec<_>) = open.iter().partition(|file| file.path == path);
    for OpenFile { path, text } in outermost.into_iter().chain(others) {
        texts.add(path.clone(), path.clone(), text.clone());
    }
    Loader { disk: disk.with_texts(texts.into()), new_speech, ..Loader::default() }.load(path)
}

fn stamps_of(loaded: &Loaded, open: &[OpenFile]) -> Vec<(PathBuf, Option<Stamp>)> {
    let sources = &loaded.sources;
    let missing = loaded.diagnostics.iter().filter(|found| found.code == Code::MissingFile);
    let missing = missing.filter_map(|found| {
        Some(sources[found.span.file].real_path.parent()?.join(sources.value(found.span)))
    });
    let paths = loaded.inputs().into_iter().chain(loaded.detours.clone());
    let closed = paths.filter(|path| open.iter().all(|file| file.path != *path));
    closed.chain(missing).map(|path| (path.clone(), Stamp::of(&path))).collect()
}

/// How each file has changed between two readings, by the order of the first. One that has gone has `None`.
struct Moves(Vec<(SourceId, Option<Change>)>);

/// The bytes of a text outside which nothing has changed, and how many now stand in their place.
struct Change {
    replaced: Range<usize>,
    length: usize,
    file: SourceId,
}

impl Moves {
    fn between(old: &Sources, new: &Sources) -> Moves {
        let change_of = |(index, old): (usize, &SourceFile)| {
            let in_its_place = new.files().get(index).into_iter();
            let now = in_its_place.chain(new.files()).find(|file| file.real_path == old.real_path);
            (old.id, now.map(|now| Change::between(old, now)))
        };
        Moves(old.files().iter().enumerate().map(change_of).collect())
    }

    fn is_none(&self) -> bool {
        let is_same = |change: &Change| change.replaced.is_empty() && change.length == 0;
        self.0.iter().all(|(_, change)| change.as_ref().is_some_and(is_same))
    }

    /// A fault is dropped once the text that it marks has been changed.
    fn of(&self, found: &Diagnostic) -> Option<Diagnostic> {
        let notes = found.notes.iter().filter_map(|(span, note)| Some((self.span(*span)?, note.clone())));
        let edit = found.edit.clone().and_then(|edit| Some(Edit { span: self.span(edit.span)?, ..edit }));
        Some(Diagnostic { span: self.span(found.span)?, notes: notes.collect(), edit, ..found.clone() })
    }

    fn span(&self, span: Span) -> Option<Span> {
        let Change { replaced, length, file } = self.0.iter().find(|(id, _)| *id == span.file)?.1.as_ref()?;
        let bytes = span.bytes();
        if bytes.end <= replaced.start {
            return Some(Span::new(*file, bytes));
        }
        let start = bytes.start.checked_sub(replaced.end)? + replaced.start + length;
        Some(Span::new(*file, start..start + bytes.len()))
    }
}

impl Change {
    fn between(old: &SourceFile, new: &SourceFile) -> Change {
        let changed = changed_bytes(&old.text, &new.text);
        let unchanged_end = new.text.len() - changed.end;
        Change {
            replaced: changed.start..old.text.len() - unchanged_end,
            length: changed.len(),
            file: new.id,
        }
    }
}
