//! Reads the scenario and writes to it, on a thread of its own, so that the window never waits for a file.

use std::path::PathBuf;
use std::sync::Arc;

use super::link::{FromPreview, ToPreview};
use super::messages::{Errand, Notice, Reading, Report};
use super::saving::{CHANGED_MEANWHILE, Writes};
use super::unsaved::UnsavedTexts;
use crate::base::calendar::Now;
use crate::base::diagnostic::{Edit, SourceFile, Sources, quoted_name};
use crate::language::scenario::Shuffle;
use crate::show::{Cache, Disk, Loaded, Loader, NewSpeech, real_path};

pub struct Clerk {
    scenario: PathBuf,
    shuffle: Shuffle,
    now: Now,
    /// With an editor, that makes all edits, and no file is written here. New words are spoken only once they are saved.
    has_an_editor: bool,
    unsaved: UnsavedTexts,
    writes: Writes,
    /// What the last reading read and learnt, whether it had an error or not.
    sources: Arc<Sources>,
    cache: Arc<Cache>,
}

#[derive(Default)]
pub struct Done {
    pub reports: Vec<Report>,
    pub for_the_editor: Vec<FromPreview>,
}

impl Clerk {
    pub fn new(first: &Loaded, shuffle: Shuffle, now: Now, has_an_editor: bool) -> Clerk {
        Clerk {
            scenario: first.path.clone(),
            shuffle,
            now,
            has_an_editor,
            unsaved: UnsavedTexts::default(),
            writes: Writes::default(),
            sources: first.sources.clone(),
            cache: first.cache.clone(),
        }
    }

    /// Runs all the errands that have piled up, with one reading for them all.
    pub fn run(&mut self, errands: impl Iterator<Item = Errand>) -> Done {
        let (mut done, mut reads, mut goal) = (Done::default(), false, None);
        for errand in errands {
            reads |= !matches!(errand, Errand::FromTheEditor(_) | Errand::ShowSource(_));
            match errand {
                Errand::FromTheEditor(ToPreview::Text { path, version, text }) => {
                    self.unsaved.insert(path, version, text)
                }
                Errand::FromTheEditor(ToPreview::Closed { path }) => {
                    self.unsaved.remove(&path);
                    reads = true;
                }
                Errand::FromTheEditor(ToPreview::Go { path, offset }) => {
                    goal = Some((real_path(&path), offset))
                }
                Errand::ReadAgain => {}
                Errand::ShowSource(place) if self.has_an_editor => {
                    done.for_the_editor.push(self.unsaved.show(place))
                }
                Errand::ShowSource(_) => {}
                Errand::Write(sources, edits) => self.write(&sources[edits[0].span.file], &edits, &mut done),
                Errand::Undo => done.reports.push(Report::Notice(self.undo())),
            }
        }
        if reads || self.sources.written_files().any(|file| self.unsaved.has_changed(file)) {
            done.reports.push(Report::Read(self.read()));
        }
        if let Some((path, offset)) = goal
            && let Some(file) = self.sources.written_files().find(|file| file.real_path == path)
        {
            done.reports.push(Report::Go(self.unsaved.place(file, offset)));
        }
        done
    }

    fn read(&mut self) -> Reading {
        let disk = Disk::after(&self.cache).with_texts(self.unsaved.as_sources(&self.scenario).into());
        let new_speech = if self.has_an_editor { NewSpeech::Estimate } else { NewSpeech::Speak };
        let loader =
            Loader { disk, shuffle: self.shuffle.clone(), now: self.now, new_speech, ..Loader::default() };
        let loaded = loader.load(&self.scenario);
        self.sources = loaded.sources.clone();
        // A text that stops short would have all its media probed again, once it is mended.
        if loaded.lineup.is_some() {
            self.cache = loaded.cache.clone();
        }
        Reading::of(&loaded)
    }

    fn write(&mut self, file: &SourceFile, edits: &[Edit], done: &mut Done) {
        let is_as_last_read = self
            .sources
            .written_files()
            .any(|last| (&last.real_path, &last.text) == (&file.real_path, &file.text));
        let written = match self.has_an_editor {
            true if is_as_last_read && !self.unsaved.has_changed(file) => {
                return done.for_the_editor.push(self.unsaved.edit(file, edits));
            }
            true => Err(CHANGED_MEANWHILE.to_owned()),
            false => self.writes.write(file, edits).map_err(|error| error.to_string()),
        };
        let name = quoted_name(&file.path);
        done.reports.push(Report::Notice(match written {
            Ok(()) => Notice::Plain(format!("Written to {name}. Ctrl+Z takes it back.")),
            Err(reason) => Notice::Trouble(format!("{name} is left as it is: {reason}.")),
        }));
    }

    fn undo(&mut self) -> Notice {
        if self.has_an_editor {
            return Notice::Plain("A drag is an edit in your editor, so undo it there.".to_owned());
        }
        self.writes.undo().map_or_else(Notice::Trouble, Notice::Plain)
    }
}
