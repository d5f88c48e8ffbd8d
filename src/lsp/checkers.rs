//! A checker for each open document, and which of them speaks for a file.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;

use super::checker::Checker;
use super::documents::Documents;
use super::event::Event;
use super::publisher::Report;

pub struct Checkers {
    by_path: BTreeMap<PathBuf, Checker>,
    /// How many changes there have been, to any of the texts.
    revision: u64,
    events: Sender<Event>,
}

impl Checkers {
    pub fn new(events: Sender<Event>) -> Checkers {
        Checkers { by_path: BTreeMap::new(), revision: 0, events }
    }

    /// Orders a check of each show that reads a text which has been opened, changed, saved or closed.
    pub fn follow(&mut self, changed: &Path, documents: &Documents, is_saved: bool) {
        if documents.by_path(changed).is_some() {
            let start = || Checker::start(changed.to_owned(), documents, self.events.clone());
            self.by_path.entry(changed.to_owned()).or_insert_with(start);
        } else {
            self.by_path.remove(changed);
        }
        self.revision += 1;
        for (path, checker) in &mut self.by_path {
            let reads_it = path == changed || checker.report.covers(changed);
            // A check that is still going on may turn out to read it too.
            if reads_it || !checker.is_current() {
                checker.check(documents, self.revision, is_saved && reads_it);
            }
        }
    }

    /// Tells whether the report is a second one of the same texts.
    pub fn take(&mut self, path: &Path, report: Report) -> bool {
        // The checker of a document that was closed and opened again may still report.
        let checker = self.by_path.get_mut(path).filter(|checker| checker.report.revision <= report.revision);
        let Some(checker) = checker else { return false };
        let revision = report.revision;
        std::mem::replace(&mut checker.report, report).revision == revision
    }

    /// The reports that the editor is to hear, each with whether it is of the latest texts.
    pub fn reports(&self) -> Vec<(&Report, bool)> {
        self.outermost().map(|(_, checker)| (&checker.report, checker.is_current())).collect()
    }

    /// The show as a part of which the document at `path` is checked.
    pub fn show_of(&self, path: &Path) -> Option<(&PathBuf, &Checker)> {
        let mut shows = self.outermost().filter(|(own, checker)| *own == path || checker.report.covers(path));
        shows.next().or(self.by_path.get_key_value(path))
    }

    /// The open documents that no other one includes. An included file may need the settings of the scenario round it.
    fn outermost(&self) -> impl Iterator<Item = (&PathBuf, &Checker)> {
        self.by_path.iter().filter(|&(path, checker)| {
            let mut others = self.by_path.iter().filter(|&(other, _)| other != path);
            !others.any(|(other, outer)| outer.report.covers(path) && !checker.report.covers(other))
        })
    }
}
