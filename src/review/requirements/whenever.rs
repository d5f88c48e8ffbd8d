//! Judges one run of the engine by a `whenever`.

use std::ops::Range;

use super::witness::{Afterwards, Unanswered, Witness, since};
use crate::base::effort;
use crate::base::time::Time;
use crate::language::scenario::{Demand, Trigger};
use crate::model::engine::Input;
use crate::model::net::StepId;

impl Witness<'_> {
    /// The first such trigger by the `horizon`. There is none if the run has too many playings to list.
    pub fn unanswered(
        &self,
        presses: &[(Time, Input)],
        then: Afterwards,
        horizon: Time,
    ) -> Option<Unanswered> {
        let Demand::Whenever { trigger, then: step, within } = self.demand else { return None };
        let (engine, reach) = (self.run(presses, then), horizon + *within);
        let is_a_trigger = |(at, input): &&(Time, Input)| *at <= engine.end() && self.is_the_trigger(input);
        let mut triggers =
            Vec::from_iter(presses.iter().filter(is_a_trigger).map(|(at, it)| (*at, Some(it))));
        if triggers.is_empty() && matches!(trigger, Trigger::Press(_)) {
            return None;
        }
        // A look at a whole run is only a short cut, and a run that repeats for ever uses up any effort.
        let effort = if horizon == Time::NEVER { effort::SCENE } else { effort::LAP };
        let playings = self.watched.playings(&engine, reach, effort).whole()?;
        if let Trigger::Start(first) = trigger {
            triggers.extend(spans_of(Some(*first), &playings).map(|span| (span.start, None)));
        }
        let (mut answers, mut end) = (Vec::from_iter(spans_of(*step, &playings)), engine.end());
        let next_lap = end.finite().filter(|&end| self.goes_round && end <= reach);
        if let Some(start) = next_lap {
            let next = self.run(&since(start, presses), then);
            let playings = self.watched.playings(&next, reach - start, effort).whole()?;
            answers.extend(spans_of(*step, &playings).map(|span| start + span.start..start + span.end));
            end = start + next.end();
        }
        triggers.into_iter().take_while(|&(at, _)| at <= horizon).find_map(|(at, press)| {
            let to_come = answers.partition_point(|span| span.start < at);
            let is_under_way = answers[..to_come].last().is_some_and(|span| span.end > at);
            let (answer, deadline) = (answers.get(to_come).map(|span| span.start), at + *within);
            let is_exempt = press.is_some() && (is_under_way || (!self.goes_round && end <= deadline));
            (!is_exempt && answer.is_none_or(|answer| answer > deadline)).then(|| Unanswered {
                at,
                answer,
                end,
                next_lap: next_lap.filter(|&start| start <= deadline),
                is_ignored: press.is_some_and(|input| engine.responses_to(at, input).is_empty()),
                is_under_way,
            })
        })
    }
}

fn spans_of(step: Option<StepId>, playings: &[(StepId, Range<Time>)]) -> impl Iterator<Item = Range<Time>> {
    playings.iter().filter(move |&&(other, _)| Some(other) == step).map(|(_, span)| span.clone())
}
