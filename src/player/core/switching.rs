//! Changes of settings. Each combination of values is another show, into which the viewer's place is carried.

use std::sync::Arc;

use super::{Core, Request};
use crate::base::settings::{Assignment, Combination, NamedValue};
use crate::base::time::Time;
use crate::render::picture::buttons::Replay;
use crate::show::{Show, Variants};

/// The shows that a change of settings can lead to.
pub(super) struct Alternatives {
    /// Those of the lap that was playing when `next` was last set.
    earlier: Variants,
    /// Those of the next lap, whose folders and tables may have been read again.
    next: Variants,
}

impl Alternatives {
    pub fn of(variants: &Variants) -> Alternatives {
        Alternatives { earlier: variants.clone(), next: variants.clone() }
    }

    fn to(&self, playing: &Arc<Show>) -> &Variants {
        let has_come = Arc::ptr_eq(self.next.with(playing.script.combination), playing);
        if has_come { &self.next } else { &self.earlier }
    }

    pub fn set_next(&mut self, playing: &Arc<Show>, next: &Variants) {
        *self = Alternatives { earlier: self.to(playing).clone(), next: next.clone() };
    }
}

impl Core {
    /// Gives settings these values. That counts as input for `idle`, even if they have them already.
    pub fn handle_values(&mut self, values: &[Assignment]) {
        if self.asks_the_leader(Request::Values(values.to_vec())) {
            return;
        }
        self.note_somebody();
        self.change_settings(values, self.playhead.now());
    }

    /// Takes `set` in place of what `--set` gave. The settings that are `due` take their values from it at once.
    pub fn handle_usual_values(&mut self, set: Vec<NamedValue>, due: &[Arc<str>]) {
        let settings = self.variants().settings();
        let is_due = |value: &Assignment| due.contains(&settings.0[value.setting].name);
        let values = Vec::from_iter(settings.assignments(settings.with_named(&set)).filter(is_due));
        self.mode.set = set;
        if !values.is_empty() {
            self.handle_values(&values);
        }
        if self.has_a_leader() {
            return;
        }
        // A visitor may have picked these values already, and then only the next lap changes.
        let next_show = self.next_variants().with(self.combination_for_a_lap(self.next_variants())).clone();
        if self.playhead.next_lap().is_some_and(|lap| !Arc::ptr_eq(lap.show(), &next_show)) {
            self.playhead.set_next_lap(self.mode.next_lap_of(&next_show));
            self.playhead.interrupt();
        }
    }

    /// Makes the changes that the lap's presses ask for, once their time has come.
    pub(super) fn follow_due_changes(&mut self) {
        while let Some((at, values)) = self.playhead.due_changes() {
            self.change_settings(&values, at);
        }
    }

    /// Starts at a later time, with the changes of settings on the way made.
    pub(super) fn start_at(&mut self, start: Time) {
        while let Some(&(due, _)) = self.playhead.lap().changes.first().filter(|(due, _)| *due < start) {
            self.playhead.seek(due);
            self.follow_due_changes();
        }
        if self.mode.starts_with_a_cut { self.playhead.cut_to(start) } else { self.playhead.seek(start) }
    }

    /// What `--input` gives for after `at` is read anew, since a label may be in another language by then.
    fn change_settings(&mut self, values: &[Assignment], at: Time) {
        let script = &self.playhead.show().script;
        let show =
            self.variants().with(script.settings.with(script.combination, values.iter().copied())).clone();
        self.playhead.forget_what_follows(at);
        if !Arc::ptr_eq(&show, self.playhead.show()) {
            self.playhead.switch_to(&show);
            let next_show = self.next_variants().with(self.combination_for_a_lap(self.next_variants()));
            self.playhead.set_next_lap(self.mode.next_lap_of(next_show));
            self.forget_the_last_show();
        }
        let later = Vec::from_iter(self.mode.presses.iter().filter(|(time, _)| *time > at).cloned());
        let replay = Replay::after(self.playhead.lap().clone(), &later).up_to_its_first_change();
        replay.warn_of_missed_labels();
        self.playhead.go_on_with(replay);
    }

    /// This lap's show for each combination of settings.
    pub fn variants(&self) -> &Variants {
        self.alternatives.to(self.playhead.show())
    }

    pub fn next_variants(&self) -> &Variants {
        &self.alternatives.next
    }

    /// The value that each setting has now.
    pub fn values(&self) -> Vec<NamedValue> {
        let script = &self.playhead.show().script;
        Vec::from_iter(script.settings.assignments(script.combination).map(|one| script.settings.named(one)))
    }

    /// The combination that a new lap of these shows starts with: the values that are kept, and else those of `--set`.
    pub fn combination_for_a_lap(&self, of: &Variants) -> Combination {
        let (settings, values) = (of.settings(), self.values());
        let is_kept =
            |one: &&NamedValue| settings.index_of(&one.name).is_some_and(|index| settings.0[index].is_kept);
        settings.with_named(self.mode.set.iter().chain(values.iter().filter(is_kept)))
    }
}
