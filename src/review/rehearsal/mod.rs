//! Rehearsals: how long each wait took, and how it was answered.

mod log;
mod names;
mod stopwatch;

pub use log::{Observed, Recorder, Rehearsals, Run, read};
pub use stopwatch::Stopwatch;
