//! Which step each wait cuts when it goes idle.

use crate::language::scenario::Script;
use crate::model::net::{Idle, PerStep};

/// An inner `idle` matters only if it is shorter than every `idle` round it.
pub fn of_each_step(script: &Script) -> PerStep<Option<Idle>> {
    let mut idles: PerStep<Option<Idle>> = PerStep::with_capacity(script.steps.len());
    for (id, step) in script.steps.iter_enumerated() {
        let outer = step.parent.and_then(|group| idles[group]);
        let own = step.idle.filter(|&after| outer.is_none_or(|outer| after < outer.after));
        idles.push(own.map(|after| Idle { step: id, after, narration: None }).or(outer));
    }
    idles
}
