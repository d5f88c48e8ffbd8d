//! The values of settings with which the author sees the show.

use std::collections::HashSet;

use super::{Desk, Notice};
use crate::base::settings::Combination;
use crate::player::core::Core;
use crate::player::preview::messages::TextPlace;
use crate::show::Lineup;

impl Desk {
    pub(super) fn show_the_next_combination(&mut self, core: &mut Core) {
        let script = &core.playhead().show().script;
        if script.settings.0.is_empty() {
            return self.notice = Some(Notice::Plain("This scenario has no settings.".to_owned()));
        }
        let next = script.settings.combinations().find(|&next| next > script.combination);
        core.handle_combination(next.unwrap_or_default());
    }

    /// Switches to the values with which this text is played, and changes as few as it can.
    pub(super) fn show_the_values_for(&self, core: &mut Core, place: &TextPlace) {
        let present = core.playhead().show().script.combination;
        let wanted = self.lineup.as_ref().and_then(|lineup| combination_for(lineup, place, present));
        if let Some(wanted) = wanted.filter(|&wanted| wanted != present) {
            core.handle_combination(wanted);
        }
    }
}

fn combination_for(lineup: &Lineup, place: &TextPlace, present: Combination) -> Option<Combination> {
    let (settings, sources) = (lineup.settings(), &lineup.shows()[0].script.sources);
    let file = sources.written_files().find(|file| file.real_path == place.real_path)?;
    let here = file.character_at(place.offset_in(&file.text).min(file.text.len()));
    let fitness = |one: &Lineup| {
        let scripts = || one.shows().iter().map(|show| &show.script);
        let branches = scripts().flat_map(|script| &script.branches).filter(|span| span.touches(here));
        // A file that is included twice has each of its branches twice.
        let depth = HashSet::<_>::from_iter(branches).len();
        let plays_the_file = scripts().flat_map(|script| &script.steps).any(|step| step.span.file == file.id);
        let kept = settings.assignments(present).filter(|&value| settings.holds(value, one.chosen())).count();
        (depth, plays_the_file, kept)
    };
    lineup.with_each_combination().max_by_key(fitness).map(|one| one.chosen())
}
