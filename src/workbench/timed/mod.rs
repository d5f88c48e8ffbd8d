//! Merlin's time Petri nets, through Berthomieu's state classes.

mod classes;
mod domain;
mod holding;
#[cfg(test)]
mod tests;
pub mod zone;

pub use classes::Classes;
pub use holding::Holding;
