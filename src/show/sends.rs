//! When the steps that have `send` start and end, in the order in which their messages go out.

use std::ops::Range;

use super::Playthrough;
use crate::base::effort::Limited;
use crate::base::message::Edge;
use crate::base::time::Time;
use crate::language::scenario::Script;
use crate::model::net::StepId;

/// A step with `send` starts or ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sending {
    pub at: Time,
    pub step: StepId,
    pub edge: Edge,
}

/// One playing of such a step.
pub type Sender = (StepId, Range<Time>);

/// At one instant, what is over is closed before anything new is opened.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Phase {
    Closing,
    Opening,
}

/// All that a lap sends in `span`, as it plays through.
pub fn within(lap: &Playthrough, span: Range<Time>, effort: usize) -> Limited<Sending> {
    let mut is_complete = true;
    // A step that ends as the span begins does not touch it.
    let senders =
        lap.engine().senders((span.start - Time::TICK).max(Time::ZERO)..=span.end - Time::TICK, effort);
    let sendings = in_order(&lap.show().script, senders.or_else(|| is_complete = false));
    Limited::new(sendings, is_complete).filter(|sending| span.contains(&sending.at))
}

/// The starts and ends of playings that are in the engine's order. They nest as brackets do.
pub fn in_order(script: &Script, senders: Vec<Sender>) -> Vec<Sending> {
    let mut sendings = Vec::new();
    // The playings round the present one, outermost first, each with the phase of its end.
    let mut round: Vec<(Phase, Sending)> = Vec::new();
    for (step, Range { start, end }) in senders {
        let lies_in = |outer: StepId| outer != step && script.steps[outer].extent.contains(&step);
        while let Some(over) = round.pop_if(|(_, outer)| !lies_in(outer.step)) {
            sendings.push(over);
        }
        // A step of no length goes before the end of a group that it is the last of, and otherwise among the starts.
        let closes_a_group =
            round.last().is_some_and(|&(phase, outer)| phase == Phase::Closing && outer.at == start);
        let phases = match (start < end, closes_a_group) {
            (true, _) => [Phase::Opening, Phase::Closing],
            (false, true) => [Phase::Closing; 2],
            (false, false) => [Phase::Opening; 2],
        };
        sendings.push((phases[0], Sending { at: start, step, edge: Edge::Start }));
        round.push((phases[1], Sending { at: end, step, edge: Edge::End }));
    }
    sendings.extend(round.into_iter().rev());
    sendings.sort_by_key(|&(phase, sending)| (sending.at, phase));
    sendings.into_iter().map(|(_, sending)| sending).collect()
}
