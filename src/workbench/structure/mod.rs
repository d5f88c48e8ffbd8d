//! What the arcs alone decide, whatever the marking.

mod invariants;
mod sparse;
pub mod tables;
#[cfg(test)]
mod tests;

pub use invariants::{Invariant, Invariants, rank, weighted_tokens};

use super::net::{Net, Transition};

/// A row for each transition: what its firing adds to each place.
pub fn incidence(net: &Net) -> Vec<Vec<i64>> {
    let row = |transition: &Transition| {
        let mut row = vec![0; net.places.len()];
        transition.changes().into_iter().for_each(|(place, change)| row[place] = change);
        row
    };
    net.transitions.iter().map(row).collect()
}
