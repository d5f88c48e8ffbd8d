//! Answers that are slow to work out and the same for every typesetter, so that all threads share them.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// Past this many, all are forgotten, so that a show that is edited for days does not grow.
const MOST_KEPT: usize = 4000;

pub(super) struct RecentResults<Key, Answer>(Mutex<BTreeMap<Key, Arc<OnceLock<Answer>>>>);

impl<Key: Ord, Answer: Clone> RecentResults<Key, Answer> {
    pub const fn new() -> RecentResults<Key, Answer> {
        RecentResults(Mutex::new(BTreeMap::new()))
    }

    /// A thread waits only for another that is working out the same answer.
    pub fn get(&self, key: Key, work_out: impl FnOnce() -> Answer) -> Answer {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if known.len() >= MOST_KEPT {
            known.clear();
        }
        let answer = known.entry(key).or_default().clone();
        drop(known);
        answer.get_or_init(work_out).clone()
    }
}
