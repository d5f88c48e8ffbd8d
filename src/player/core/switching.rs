//! Changes of settings. Each combination of values is another show, into which the viewer's place is carried.

use std::sync::Arc;

use super::Core;
use crate::base::settings::{Combination, NamedValue};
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
        settings.with_named(self.settings.set.iter().chain(values.iter().filter(is_kept)))
    }
}
