//! Reads a show that is playing again, for its next lap.

use std::collections::HashSet;

use super::{Disk, LastTables, Loaded, Loader, OnAFault, Show};
use crate::base::calendar::Now;
use crate::base::diagnostic::{SourceId, Subject};
use crate::language::scenario::{self, Reading, Selection, Shuffle, TableFile};

impl Show {
    /// The same scenario for the lap after this one: with its folders and tables as they are now, and shuffled anew.
    /// A show that is playing goes on without the media that it cannot play, and with its last good tables.
    pub fn relisted(&self, now: Now) -> Loaded {
        let ended_on = self.script.shuffles_end_on.clone();
        self.relisted_as(&Shuffle { lap: self.shuffle.lap + 1, ended_on, ..self.shuffle }, now)
    }

    /// Like [`Show::relisted`], in the order that another player has chosen.
    pub fn relisted_as(&self, shuffle: &Shuffle, now: Now) -> Loaded {
        // A schedule's hours are not read again, so the rows that make its entries must stay too.
        let fresh = self.read_again(shuffle, now, |file| file.makes_entries);
        let faulty =
            HashSet::<_>::from_iter(fresh.diagnostics.iter().filter_map(|found| match found.subject {
                Subject::Medium(named_at) => Some(fresh.sources.value(named_at)),
                Subject::Scenario => None,
            }));
        let is_suspect = |file: &TableFile| {
            let mut names = file.named_at.iter().map(|&span| self.script.sources.value(span));
            fresh.lineup.is_none() || names.any(|name| faulty.contains(name))
        };
        if !self.script.tables.files.values().any(is_suspect) {
            return fresh;
        }
        let mut fallback = self.read_again(shuffle, now, |file| file.makes_entries || is_suspect(file));
        fallback.faults_of_new_tables = fresh.media_faults();
        fallback
    }

    fn read_again(&self, shuffle: &Shuffle, now: Now, is_kept: impl Fn(&TableFile) -> bool) -> Loaded {
        let sources = &self.script.sources;
        let tables = LastTables::keeping(&self.script.tables, is_kept);
        let disk =
            Disk::after(&self.cache).with_texts(sources.clone()).with_tables(tables).waiting_for_copies();
        let path = &sources[SourceId::OUTERMOST].path;
        let selection = Selection {
            shuffle: shuffle.clone(),
            now,
            entry: Some(self.entry()),
            is_for_packing: false,
            controls: self.script.asked_controls,
        };
        let reading = scenario::read(&disk, path, &selection);
        // The result is only one entry of the schedule.
        Loader { disk, shuffle: shuffle.clone(), now, on_a_fault: OnAFault::LeaveOut, ..Loader::default() }
            .finish(path, Reading { schedules: Vec::new(), ..reading })
    }
}
