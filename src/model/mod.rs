//! The Multimedia Petri Net of the paper, its proof and its firing, with no I/O.

pub mod check;
pub mod engine;
pub mod game;
mod moment;
pub mod net;
mod rules;
