//! The markings that a net can reach, and what follows from them.

mod behaviour;
mod coverability;
pub mod draw;
mod graph;
mod limits;
mod packing;
mod search;
mod store;
#[cfg(test)]
mod tests;

pub use behaviour::{Behaviour, Liveness};
pub use coverability::Coverability;
pub use graph::{Edge, Graph};
pub use limits::{LimitReached, Limits};
pub use search::Deadlock;
