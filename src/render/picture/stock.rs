//! Which stills are wanted, which are made, and which to make or drop next.

use std::collections::{HashMap, HashSet, VecDeque};
use std::sync::Arc;

use super::layer::Still;
use crate::language::scenario::FileId;
use crate::paint::typeset::Patch;

/// This much is kept for going back a slide or two.
const BYTES_BEHIND: usize = 20 << 20;
const MOST_BEHIND: usize = 32;
/// This counts the threads that are stalled on something no longer wanted.
const MOST_THREADS: usize = 8;

#[derive(Default)]
pub(super) struct Stock {
    /// The most urgent come first. The first `needed` are in the picture now.
    pub wanted: Vec<Still>,
    needed: usize,
    pub making: HashSet<Still>,
    /// A still that failed has no patch.
    pub made: HashMap<Still, Option<Arc<Patch>>>,
    /// The stills that are made and no longer wanted, oldest first.
    behind: VecDeque<Still>,
}

impl Stock {
    pub fn want(&mut self, wanted: &[&Still], needed: usize) {
        if self.needed != needed || !self.wanted.iter().eq(wanted.iter().copied()) {
            self.wanted = wanted.iter().map(|&still| still.clone()).collect();
            self.needed = needed;
            self.evict();
        }
    }

    pub fn is_needed(&self, still: &Still) -> bool {
        self.wanted[..self.needed].contains(still)
    }

    pub fn forget_file(&mut self, file: FileId) {
        self.made.retain(|still, _| still.file() != Some(file));
        self.behind.retain(|still| still.file() != Some(file));
    }

    /// What the picture needs is made on all cores. Looking ahead takes one, and leaves the rest to playing.
    pub fn next_job(&mut self) -> Option<Still> {
        // Another view of a file waits for the one being made, whose decoding it may share.
        let is_in_hand = |still: &Still| {
            let shares_its_file = |other: &Still| still.file().is_some() && other.file() == still.file();
            self.making.iter().any(|other| other == still || shares_its_file(other))
        };
        let index =
            self.wanted.iter().position(|still| !self.made.contains_key(still) && !is_in_hand(still))?;
        let busy = self.wanted.iter().filter(|still| self.making.contains(still)).count();
        let cores = || std::thread::available_parallelism().map_or(2, usize::from).max(2);
        let allowed = if index < self.needed { cores() } else { 1 };
        if busy >= allowed || self.making.len() >= MOST_THREADS {
            return None;
        }
        self.making.insert(self.wanted[index].clone());
        Some(self.wanted[index].clone())
    }

    /// A failure is forgotten at once, so that the file is tried again at its next cue.
    fn evict(&mut self) {
        let wanted: HashSet<&Still> = self.wanted.iter().collect();
        self.made.retain(|still, made| made.is_some() || wanted.contains(still));
        self.behind.retain(|still| !wanted.contains(still));
        for still in self.made.keys() {
            if !wanted.contains(still) && !self.behind.contains(still) {
                self.behind.push_back(still.clone());
            }
        }
        let size = |made: &Option<Arc<Patch>>| made.as_ref().map_or(0, |patch| 4 * patch.raster.pixels.len());
        let mut bytes: usize = self.behind.iter().map(|still| size(&self.made[still])).sum();
        while bytes > BYTES_BEHIND || self.behind.len() > MOST_BEHIND {
            let oldest = self.behind.pop_front().and_then(|still| self.made.remove(&still));
            bytes -= oldest.as_ref().map_or(0, size);
        }
    }
}
