//! Plays a refuted requirement, and comes back from that.

use super::{Desk, Notice};
use crate::base::time::Time;
use crate::player::core::{Command, Core};
use crate::player::preview::messages::Refutation;

/// A replay starts this long before its fault.
const RUN_UP: Time = Time::seconds(3);

impl Desk {
    pub(super) fn play_the_next_refutation(&mut self, core: &mut Core) {
        let index = self.replayed.map_or(0, |last| (last + 1) % self.refutations.len());
        let Some((lineup, refutation)) = self.lineup.as_ref().zip(self.refutations.get(index)) else {
            return self.notice = Some(Notice::Plain("No requirement has been refuted.".to_owned()));
        };
        self.before_the_replay.get_or_insert_with(|| (self.entry, core.authors_place()));
        let Refutation { entry, presses, onset, set, .. } = refutation.clone();
        core.handle_replay(&lineup.variants_of(entry), presses, set, (onset - RUN_UP).max(Time::ZERO));
        core.handle_command(Command::Pause(false));
        self.view.turn_to(core.playhead().now(), &core.playhead().plan());
        (self.entry, self.replayed) = (entry, Some(index));
    }

    /// When the fault that is replayed begins, during the run-up to it.
    pub(super) fn coming_fault(&self, core: &Core) -> Option<Time> {
        let onset = self.refutations[self.replayed?].onset;
        (onset - RUN_UP..onset).contains(&core.playhead().now()).then_some(onset)
    }

    /// With no replay to come back from, it forgets the presses of `--input`.
    pub(super) fn leave_the_replay(&mut self, core: &mut Core) {
        let Some(lineup) = &self.lineup else { return };
        if let Some((entry, place)) = self.before_the_replay.take() {
            (self.entry, self.replayed) = (entry.min(lineup.shows().len() - 1), None);
            core.handle_return(place, lineup.variants_of(self.entry));
            core.handle_command(Command::Pause(true));
        } else if !core.replayed_presses().is_empty() {
            core.handle_replay(&lineup.variants_of(self.entry), Vec::new(), core.values(), Time::ZERO);
            core.handle_command(Command::Pause(true));
        }
    }
}
