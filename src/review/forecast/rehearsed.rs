//! How long the show takes at the pace of each rehearsal by itself.
//!
//! A simulation draws each wait from any rehearsal, so a day that was slow throughout is averaged away. These lengths keep it.

use super::{Evidence, simulate};
use crate::base::time::Time;
use crate::review::rehearsal::Rehearsals;
use crate::show::Show;

/// Only the latest count, which bounds the work for a long log.
const MOST_REHEARSALS: usize = 20;
/// A rehearsal that left a wait out, or that met a wait twice, leaves something to draw. Its length is the median of so many runs.
const RUNS: u64 = 25;

/// The length of each rehearsal, in the order of the log.
pub fn rehearsed_lengths(show: &Show, rehearsals: &Rehearsals, seed: u64) -> Vec<Time> {
    let latest = &rehearsals.by_run[rehearsals.by_run.len().saturating_sub(MOST_REHEARSALS)..];
    let lengths = latest.iter().filter_map(|own| {
        let mut observed = rehearsals.observed.clone();
        observed.extend(own.clone());
        let evidence = Evidence::from_rehearsals(observed, &show.script);
        let simulation = simulate(&show.program, &evidence, show.script.steps.len(), RUNS, seed);
        (!simulation.lengths.is_empty()).then(|| simulation.percentile(0.5))
    });
    lengths.collect()
}
