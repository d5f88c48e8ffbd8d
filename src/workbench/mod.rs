//! General place/transition nets: formats, state spaces, invariants, reductions.

pub mod delay;
pub mod format;
pub mod from_show;
pub mod net;
#[cfg(test)]
mod random_nets;
pub mod reduce;
pub mod simulate;
pub mod space;
pub mod structure;
pub mod timed;
