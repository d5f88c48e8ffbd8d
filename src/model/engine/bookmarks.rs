//! Remembers a recent pass of each repeat, so that a kiosk's thousands of earlier ones are not gone through again.

use std::cell::RefCell;
use std::collections::HashMap;

use super::Site;
use crate::base::time::Time;

const MOST_BOOKMARKS: usize = 256;

#[derive(Clone, Default)]
pub struct Bookmarks(RefCell<HashMap<Series, Bookmark>>);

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
    pub fn first(begin: Time) -> Bookmark {
        Bookmark { index: 0, begin, jumped_to: None }
    }
}

impl Bookmarks {
    pub(super) fn get(&self, series: Series) -> Option<Bookmark> {
        self.0.borrow().get(&series).copied()
    }

    pub(super) fn set(&self, series: Series, bookmark: Bookmark) {
        let mut bookmarks = self.0.borrow_mut();
        if bookmarks.len() == MOST_BOOKMARKS {
            bookmarks.clear();
        }
        bookmarks.insert(series, bookmark);
    }

    pub(super) fn forget_from(&mut self, from: Time) {
        self.0.get_mut().retain(|_, bookmark| bookmark.begin < from);
    }
}
