//! Work is counted and not timed, so that a verdict does not depend on the machine.

use std::cell::Cell;

/// One unit is about what it takes to copy or compare one number. Memory grows no faster than the work.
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
