//! The counts of one day, or of several.

use std::collections::{BTreeMap, BTreeSet};

/// A step or a question is known here by its number among the names that the logs have.
#[derive(Default)]
pub struct Tally {
    /// Some lines are of a player that tells what ended each step, and each lap.
    pub(super) has_reasons: bool,
    pub(super) visits: u64,
    pub(super) steps: BTreeMap<usize, Playings>,
    pub(super) answers: BTreeMap<(usize, String), u64>,
    pub(super) faults: BTreeMap<String, Fault>,
}

#[derive(Clone, Copy)]
pub struct Playings {
    pub count: u64,
    /// When the first began, in milliseconds.
    pub(super) first: i64,
    /// How many have a known length, and the sum of those.
    timed: u64,
    seconds: f64,
    left_early: u64,
    has_an_end: bool,
    has_a_reason: bool,
}

#[derive(Default)]
pub struct Fault {
    pub count: u64,
    pub files: BTreeSet<String>,
}

impl Tally {
    pub fn visits(&self) -> Option<u64> {
        self.has_reasons.then_some(self.visits)
    }

    pub fn left_early(&self, playings: &Playings) -> Option<u64> {
        let is_known = playings.has_a_reason || (self.has_reasons && !playings.has_an_end);
        is_known.then_some(playings.left_early)
    }

    /// The commonest comes first.
    pub fn faults(&self) -> Vec<(&String, &Fault)> {
        let mut faults = Vec::from_iter(&self.faults);
        faults.sort_by_key(|(_, fault)| std::cmp::Reverse(fault.count));
        faults
    }

    pub(super) fn playings_of(&mut self, step: usize) -> &mut Playings {
        self.steps.entry(step).or_insert(Playings::NONE)
    }

    pub(super) fn add(&mut self, other: &Tally) {
        self.has_reasons |= other.has_reasons;
        self.visits += other.visits;
        other.steps.iter().for_each(|(&step, playings)| self.playings_of(step).add(playings));
        for (answer, count) in &other.answers {
            *self.answers.entry(answer.clone()).or_default() += count;
        }
        for (message, Fault { count, files }) in &other.faults {
            let fault = self.faults.entry(message.clone()).or_default();
            fault.count += count;
            fault.files.extend(files.iter().cloned());
        }
    }
}

impl Playings {
    const NONE: Playings = Playings {
        count: 0,
        first: i64::MAX,
        timed: 0,
        seconds: 0.0,
        left_early: 0,
        has_an_end: false,
        has_a_reason: false,
    };

    /// In seconds, to the millisecond. There is none if no playing has ended.
    pub fn mean(&self) -> Option<f64> {
        (self.timed > 0).then(|| (1000.0 * self.seconds / self.timed as f64).round() / 1000.0)
    }

    pub(super) fn note_a_start(&mut self, millis: i64) {
        self.count += 1;
        self.first = self.first.min(millis);
    }

    pub(super) fn note_an_end(&mut self, length_in_millis: i64, is_early: Option<bool>) {
        // The sign's clock may have been set back meanwhile.
        if length_in_millis >= 0 {
            self.timed += 1;
            self.seconds += length_in_millis as f64 / 1000.0;
        }
        self.has_an_end = true;
        self.has_a_reason |= is_early.is_some();
        self.left_early += u64::from(is_early == Some(true));
    }

    fn add(&mut self, other: &Playings) {
        self.count += other.count;
        self.first = self.first.min(other.first);
        self.timed += other.timed;
        self.seconds += other.seconds;
        self.left_early += other.left_early;
        self.has_an_end |= other.has_an_end;
        self.has_a_reason |= other.has_a_reason;
    }
}
