//! The requirements that a scenario does not meet, each with the presses that show it.

use std::path::Path;

use super::messages::Refutation;
use crate::base::diagnostic::Diagnostic;
use crate::render::picture::buttons::timed_gesture;
use crate::review::requirements;
use crate::show::Lineup;

/// Each entry of a schedule is judged by itself, since its refutation plays in that entry.
pub fn refutations(lineup: &Lineup) -> Vec<Refutation> {
    let shows = lineup.shows().iter().filter(|show| !show.script.requirements.is_empty());
    let of_an_entry = |entry: usize| {
        let found = requirements::judge(&lineup.only(entry), Path::new("")).diagnostics;
        found.into_iter().filter_map(move |Diagnostic { counterexample, onset, message, set, .. }| {
            let presses = counterexample?.iter().flat_map(|input| timed_gesture(input)).collect();
            Some(Refutation {
                entry,
                message,
                presses,
                onset,
                set: set.iter().flat_map(|value| value.parse()).collect(),
            })
        })
    };
    shows.flat_map(|show| of_an_entry(show.entry())).collect()
}
