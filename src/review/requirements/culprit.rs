//! Finds what takes most of the time for which a show is left alone, so that the hint can name it.

use std::ops::Range;

use crate::base::effort;
use crate::base::time::Time;
use crate::model::engine::{Cause, Engine, Program, Site};
use crate::model::net::{Limit, Medium, StepId};

/// A step, and the key of it that takes the time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Culprit {
    /// The step is a film or a sound, or has a length of its own.
    Length(StepId),
    Timeout(StepId),
    Idle(StepId),
}

/// The longest single stretch within `span`, and its length.
pub fn longest_in(program: &Program, engine: &Engine, span: &Range<Time>) -> Option<(Time, Culprit)> {
    let within = |part: Range<Time>| part.end.min(span.end) - part.start.max(span.start);
    let reason = "any long stretch makes a fair hint";
    let waits = engine.waits(span.start..=span.end, effort::SCENE).or_part(reason);
    let waits = waits.into_iter().filter_map(|wait| {
        let length = within(wait.begin..wait.end);
        if let Some(ending) = wait.ending {
            let times_out = ending.by == Cause::Timeout && wait.holds;
            return times_out.then_some((length, Culprit::Timeout(wait.id.step)));
        }
        let idle = program.place(wait.site).waiting()?.idle.filter(|idle| idle.after <= length)?;
        Some((idle.after, Culprit::Idle(idle.step)))
    });
    let own_length = |site: Site| {
        let place = program.place(site);
        let holds_up =
            program.outward(site).all(|outer| program.place(outer).holds) && place.waiting().is_none();
        let is_a_clip = matches!(place.medium, Medium::Wave(_) | Medium::Video(_) | Medium::Midi(_));
        let defers = program.outward(site).any(|outer| !program.deferrals(outer).is_empty());
        match place.limit {
            _ if !(holds_up || is_a_clip && defers && !place.is_written_async) => None,
            Some(Limit::For(length)) => Some(length),
            _ => program.own_length(place).filter(|_| place.medium.is_single_step()),
        }
    };
    let steps = engine.spans(span.start..=span.end, effort::SCENE, |_| true).or_part(reason);
    let steps = steps.into_iter().filter_map(|(site, played)| {
        let end = played.end.min(played.start + own_length(site)?);
        Some((within(played.start..end), Culprit::Length(program.place(site).step)))
    });
    waits.chain(steps).max()
}
