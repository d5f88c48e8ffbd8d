//! The token game, played in time: a transition takes its tokens when it starts, and gives them when
//! its delay is over. It serves one firing at a time.

mod chart;
mod estimate;
mod run;

pub use chart::Chart;
pub use estimate::{Estimate, TokenGoal};
pub use run::{Firing, FiringPart, RunEnding, SimulatedRun};
