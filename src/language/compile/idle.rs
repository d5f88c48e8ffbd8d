//! Which step each wait cuts when it goes idle.

use crate::language::scenario::Script;
use crate::model::net::Idle;

/// An inner `idle` matters only if it is shorter than every `idle` round it.
pub fn of_each_step(script: &Script) -> Vec<Option<Idle>> {
    let mut idles: Vec<Option<Idle>> = Vec::with_capacity(script.steps.len());
    for (id, step) in script.steps.iter().enumerate() {
        let outer = step.parent.and_then(|group| idles[group]);
        let own = step.idle.filter(|&after| outer.is_none_or(|outer| after < outer.after));
        idles.push(own.map(|after| Idle { step: id, after, narration: None }).or(outer));
    }
    idles
}
