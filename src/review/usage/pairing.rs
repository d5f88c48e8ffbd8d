//! Finds the start that each end belongs to. Each file is one sign's, and may go on where another stopped.

use std::collections::{BTreeMap, VecDeque};

use super::line::When;

/// A player that is killed leaves starts that never end. Of each step, only so many are kept.
const MOST_OPEN: usize = 64;

#[derive(Clone, Copy)]
pub struct End {
    pub step: usize,
    pub millis: i64,
    /// Older logs do not tell.
    pub is_early: Option<bool>,
}

/// What one file has left unpaired so far.
#[derive(Default)]
pub struct LooseEnds {
    /// The times of its first line and its last.
    span: Option<[i64; 2]>,
    open: BTreeMap<usize, VecDeque<When>>,
    /// The ends of steps that were playing before the file began.
    inherited: BTreeMap<usize, Vec<End>>,
}

impl LooseEnds {
    pub fn note_a_line(&mut self, millis: i64) {
        self.span.get_or_insert([millis; 2])[1] = millis;
    }

    pub fn start(&mut self, step: usize, when: When) {
        let open = self.open.entry(step).or_default();
        if open.len() == MOST_OPEN {
            open.pop_front();
        }
        open.push_back(when);
    }

    /// Gives the latest start, since an earlier one may be from before a power cut.
    pub fn end(&mut self, end: End) -> Option<When> {
        let start = self.take_start(end.step);
        if start.is_none() {
            let inherited = self.inherited.entry(end.step).or_default();
            inherited.extend((inherited.len() < MOST_OPEN).then_some(end));
        }
        start
    }

    fn take_start(&mut self, step: usize) -> Option<When> {
        self.open.get_mut(&step)?.pop_back()
    }
}

/// Pairs each inherited end with a start in the file that stopped most shortly before its own began.
pub fn across(mut files: Vec<LooseEnds>) -> Vec<(When, End)> {
    files.retain(|file| file.span.is_some());
    files.sort_by_key(|file| file.span.map(|[first, last]| (last, first)));
    let mut pairs = Vec::new();
    for index in 0..files.len() {
        let (earlier, file) = files.split_at_mut(index);
        let began = file[0].span.map(|[first, _]| first);
        let count = earlier.partition_point(|other| other.span.map(|[_, last]| last) <= began);
        for &end in file[0].inherited.values().flatten() {
            let start = earlier[..count].iter_mut().rev().find_map(|other| other.take_start(end.step));
            pairs.extend(start.map(|start| (start, end)));
        }
    }
    pairs
}
