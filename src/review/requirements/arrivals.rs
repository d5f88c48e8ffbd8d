//! The cheapest way that a search has found to each step that it seeks.

use std::collections::{HashMap, HashSet};

use super::classes::{Link, Move, StateClasses};
use crate::model::net::StepId;

pub struct Arrivals {
    sought: HashSet<StepId>,
    /// For each step, the presses that it takes and the instant at which it starts.
    cheapest: HashMap<StepId, (usize, Link)>,
    /// A way with no more presses than this is good enough to stop at.
    enough: usize,
    /// The search has been down every way with fewer presses than this.
    pub covered: usize,
}

impl Arrivals {
    pub fn new(sought: &[StepId], enough: usize) -> Arrivals {
        Arrivals { sought: sought.iter().copied().collect(), cheapest: HashMap::new(), enough, covered: 0 }
    }

    pub fn note(&mut self, starting: &[StepId], link: &Link, presses: usize) {
        for step in starting.iter().filter(|step| self.sought.contains(step)) {
            if self.cheapest.get(step).is_none_or(|&(known, _)| presses < known) {
                self.cheapest.insert(*step, (presses, link.clone()));
            }
        }
    }

    pub fn lacks_nothing(&self) -> bool {
        self.cheapest.len() == self.sought.len()
            && self.cheapest.values().all(|&(presses, _)| presses <= self.covered.max(self.enough))
    }

    pub fn presses_to(&self, step: StepId) -> Option<usize> {
        self.cheapest.get(&step).map(|&(presses, _)| presses)
    }

    /// No way to the step has fewer presses than this, which is the greatest number if there is no way at all.
    pub fn least_presses_to(&self, step: StepId) -> usize {
        self.presses_to(step).map_or(self.covered, |presses| presses.min(self.covered))
    }

    pub fn way_to(&self, step: StepId, classes: &StateClasses) -> Option<Vec<Move>> {
        self.cheapest.get(&step).map(|(_, link)| classes.way(link))
    }
}
