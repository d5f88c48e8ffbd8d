//! Remembers recent passes of each repeat, and how far each `idle` has been searched, so that a kiosk's thousands of
//! earlier passes are not gone through again.

use std::cell::RefCell;
use std::collections::HashMap;
use std::hash::Hash;

use super::Site;
use crate::base::time::Time;

const MOST_BOOKMARKS: usize = 256;
/// Besides the pass that plays, the one before it and the very last are asked for again and again.
const MOST_OF_A_SERIES: usize = 4;

#[derive(Clone, Default)]
pub struct Bookmarks {
    /// For each series, the passes that were last entered, the most recent first.
    passes: RefCell<HashMap<Series, Vec<Bookmark>>>,
    /// By a place and its start, a time before which it does not go idle.
    busy_until: RefCell<HashMap<(Site, Time), Time>>,
}

/// The passes or rounds of one visit of a token to a place.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Series {
    pub site: Site,
    pub start: Time,
    /// The passes are those of the place's circuit, and not its own.
    pub of_circuit: bool,
}

/// One pass or round of a series.
#[derive(Clone, Copy)]
pub(super) struct Bookmark {
    pub index: u64,
    pub begin: Time,
    /// An exit's `to` has led to this branch, so the round has no asking.
    pub jumped_to: Option<usize>,
}

impl Bookmark {
    /// The latest pass that is known to begin no later than `by`, or else the first.
    pub fn latest(bookmarks: Option<&Bookmarks>, series: Series, by: Time) -> Bookmark {
        let known = bookmarks.and_then(|bookmarks| {
            let passes = bookmarks.passes.borrow();
            passes.get(&series)?.iter().copied().filter(|pass| pass.begin <= by).max_by_key(|pass| pass.begin)
        });
        known.unwrap_or(Bookmark { index: 0, begin: series.start, jumped_to: None })
    }

    pub fn keep(self, bookmarks: Option<&Bookmarks>, series: Series) {
        let Some(bookmarks) = bookmarks.filter(|_| self.index > 0) else { return };
        let mut passes = bookmarks.passes.borrow_mut();
        let recent = entry(&mut passes, series);
        recent.retain(|other| other.index != self.index);
        recent.truncate(MOST_OF_A_SERIES - 1);
        recent.insert(0, self);
    }
}

impl Bookmarks {
    pub(super) fn busy_until(&self, site: Site, start: Time) -> Option<Time> {
        self.busy_until.borrow().get(&(site, start)).copied()
    }

    pub(super) fn set_busy_until(&self, site: Site, start: Time, until: Time) {
        *entry(&mut self.busy_until.borrow_mut(), (site, start)) = until;
    }

    pub(super) fn forget_from(&mut self, from: Time) {
        self.passes.get_mut().values_mut().for_each(|recent| recent.retain(|bookmark| bookmark.begin < from));
        self.busy_until.get_mut().values_mut().for_each(|until| *until = from.min(*until));
    }
}

/// A memory that is full starts afresh.
fn entry<K: Eq + Hash, V: Default>(memory: &mut HashMap<K, V>, key: K) -> &mut V {
    if memory.len() > MOST_BOOKMARKS {
        memory.clear();
    }
    memory.entry(key).or_default()
}
