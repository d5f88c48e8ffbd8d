//! The limits on work. A short repeat has any number of passes, so whatever goes through passes must stop somewhere.
//!
//! Work is counted and not timed, so that a result does not depend on the machine. A listing that may have stopped early
//! is a [`Limited`], which gives up its items only to a caller who says what becomes of that case.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use super::terminal;

// How many things a listing of the engine may look at.

/// For what is made ready ahead of its time.
pub const LOOK_AHEAD: usize = 2000;
/// For telling whether the sound device is needed.
pub const NEARBY_SOUND: usize = 5000;
/// For a question that a check asks again and again.
pub const SPOT_CHECK: usize = 10_000;
/// For the voices round one block of sound.
pub const DUCKING: usize = 20_000;
/// For an instant, a scene, or the way to one.
pub const SCENE: usize = 100_000;
pub const LAP: usize = 1_000_000;
pub const OUTLINE: usize = 2_000_000;
/// This is enough to list a million waits.
pub const ALL_WAITS: usize = 5_000_000;
/// This is enough for a million entries, also among passes in which nothing plays.
pub const TIMELINE: usize = 60_000_000;

// How many places a forecast may time. A large show gets fewer imagined laps.

pub const PACE: usize = 1_000_000;
/// For each of a simulation's streams.
pub const SIMULATION: usize = 12_000_000;
/// A forecast keeps each pass inside a step with `idle` until that step is over, so this bounds its memory.
pub const REMEMBERED_PASSES: usize = 200_000;

// The units of a `Budget`. A requirement for which they run out is reported as unproved.

/// For all of a scenario's requirements. Each may take half of what is left, and always [`LEAST_FOR_A_REQUIREMENT`].
pub const REQUIREMENTS: u64 = 2_400_000_000;
pub const LEAST_FOR_A_REQUIREMENT: u64 = 10_000_000;
/// For the search for buttons out of reach, which takes some hundredths of a second. Past it, the lint's findings stand alone.
pub const LOST_BUTTONS: u64 = 30_000_000;
/// How many rules may be applied to put the presses of a counterexample on one grid.
pub const COUNTEREXAMPLE: usize = 20_000_000;

// The largest formula that is set, and the largest code that is coloured. No slide shows more.

/// In bytes.
pub const FORMULA: usize = 10_000;
/// How many glyphs and shapes a formula may have, once its macros are expanded.
pub const FORMULA_MARKS: usize = 5000;
/// The formulas of a script past this many are set when they are shown, and not judged before.
pub const JUDGED_FORMULAS: usize = 10_000;
pub const COLOURED_LINES: usize = 200;
/// In bytes. The time that a line takes grows faster than its length.
pub const COLOURED_LINE: usize = 500;
/// Code loses its colours if its brackets, strings and comments nest deeper than this.
pub const COLOURED_DEPTH: usize = 100;

/// The items that a listing found before it ended, or before its effort ran out.
#[must_use]
pub struct Limited<T> {
    items: Vec<T>,
    is_complete: bool,
}

impl<T> Limited<T> {
    pub fn new(items: Vec<T>, is_complete: bool) -> Limited<T> {
        Limited { items, is_complete }
    }

    pub fn filter(mut self, is_wanted: impl FnMut(&T) -> bool) -> Limited<T> {
        self.items.retain(is_wanted);
        self
    }

    /// All the items, or nothing if some are missing.
    pub fn whole(self) -> Option<Vec<T>> {
        self.is_complete.then_some(self.items)
    }

    /// The items that were found. If some are missing, `handle` is called first.
    pub fn or_else(self, handle: impl FnOnce()) -> Vec<T> {
        if !self.is_complete {
            handle();
        }
        self.items
    }

    /// The items that were found. If some are missing, it [warns](ran_out) of the `consequence`.
    pub fn or_warn(self, consequence: &'static str) -> Vec<T> {
        self.or_else(|| ran_out(consequence))
    }

    /// The items that were found, for a caller who can say why some of them will do.
    pub fn or_part(self, _why_that_is_enough: &'static str) -> Vec<T> {
        self.items
    }
}

/// Warns that a limit was reached, once for each consequence, since the player asks again for every frame.
pub fn ran_out(consequence: &'static str) {
    static TOLD: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());
    if TOLD.lock().unwrap_or_else(PoisonError::into_inner).insert(consequence) {
        terminal::warn(&format!("steps repeat too often to follow each, so {consequence}"));
    }
}

/// The work that a search may still do. One unit is about what it takes to copy or compare one number.
/// Memory grows no faster than the work.
pub struct Budget(Cell<u64>);

pub struct OutOfBudget;

impl Budget {
    pub fn new(units: u64) -> Budget {
        Budget(Cell::new(units))
    }

    pub fn left(&self) -> u64 {
        self.0.get()
    }

    /// Gives `work` a budget of its own, and pays for what it uses of that.
    pub fn lend<T>(&self, units: u64, work: impl FnOnce(&Budget) -> T) -> T {
        let part = Budget::new(units);
        let result = work(&part);
        self.0.set(self.left().saturating_sub(units - part.left()));
        result
    }

    pub fn spend(&self, units: usize) -> Result<(), OutOfBudget> {
        self.0.set(self.left().saturating_sub(units as u64));
        if self.left() == 0 { Err(OutOfBudget) } else { Ok(()) }
    }
}
