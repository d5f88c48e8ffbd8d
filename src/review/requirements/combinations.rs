//! Requirements hold for each combination of settings. What is alike for several is told once.

use std::path::Path;

use indexmap::IndexMap;
use jiff::civil::DateTime;

use super::{Judgement, judge_one};
use crate::base::calendar::Schedule;
use crate::show::Lineup;

/// When an entry of the schedule plays, with one combination of settings.
#[derive(Clone, Copy)]
pub(super) enum Turn {
    At(DateTime),
    /// The entry is for other values, or gives way to one that is for these.
    WithOtherValues,
    Never,
}

/// Judges each requirement, and warns of buttons that no press can take. `path` is the scenario as the user named it.
pub fn judge(lineup: &Lineup, path: &Path) -> Judgement {
    let (settings, each) = (lineup.settings(), Vec::from_iter(lineup.with_each_combination()));
    let times = Vec::from_iter(each.iter().map(|one| one.schedule().map_or(Vec::new(), Schedule::turns)));
    let turn = |(entry, own): (usize, &Option<DateTime>)| match own {
        Some(time) => Turn::At(*time),
        None if times.iter().any(|other| other[entry].is_some()) => Turn::WithOtherValues,
        None => Turn::Never,
    };
    let (mut proofs, mut found, mut ways) = (IndexMap::<_, Vec<_>>::new(), Vec::new(), Vec::new());
    for (one, own_times) in each.iter().zip(&times) {
        let judgement = judge_one(one, &Vec::from_iter(own_times.iter().enumerate().map(turn)), path);
        judgement.proofs.into_iter().for_each(|proof| proofs.entry(proof).or_default().push(one.chosen()));
        found.extend(judgement.diagnostics.into_iter().map(|diagnostic| (Some(one.chosen()), diagnostic)));
        if one.chosen() == lineup.chosen() {
            ways = judgement.ways;
        }
    }
    let proofs =
        proofs.into_iter().map(|((span, words), holds_for)| (span, words + &settings.condition(&holds_for)));
    let mut proofs = Vec::from_iter(proofs);
    proofs.sort_by_key(|&(span, _)| span);
    Judgement { proofs, ways, diagnostics: settings.told_once(found) }
}
