//! Fires transitions as media complete and the viewer answers.
//!
//! The engine has no clock, thread or file. Its state is a function of the nets, the log and the
//! time, so asking about any time is a seek: nothing is replayed.

mod firing;
mod log;
mod marking;
mod playback;
mod program;
#[cfg(test)]
mod tests;
mod walk;

use std::ops::{ControlFlow, RangeInclusive};
use std::sync::Arc;

pub use firing::{Ask, Audience, Ending, Moment, run};
pub use log::Input;
pub use marking::{Crossfading, Marking, Playing, Token, Wait};
pub use program::Program;

use self::log::Log;
use self::marking::Item;
use self::playback::Playback;
use self::walk::{Reach, Walk};
use crate::base::time::Time;
use crate::model::net::{StepId, TransitionId};

#[derive(Clone)]
pub struct Engine {
    program: Arc<Program>,
    playback: Playback,
}

impl Engine {
    /// With an empty log, so that waits end only at their timeouts.
    pub fn new(program: Arc<Program>) -> Engine {
        Engine { program, playback: Playback::new(Log::default()) }
    }

    /// The same log, applied to an edited scenario in which each question has a `new_id`.
    pub fn with_program(&self, program: Arc<Program>, new_id: impl Fn(StepId) -> StepId) -> Engine {
        let mut playback = self.playback.clone();
        playback.change(Time::ZERO, |log| log.renumber(new_id));
        Engine { program, playback }
    }

    /// Records a press that outlasts seeks, as `--input` gives it.
    pub fn replay(&mut self, at: Time, input: Input) {
        self.playback.change(at, |log| log.press(at, input, true));
    }

    /// Records a press if it ends a wait, and tells whether it did.
    pub fn press(&mut self, at: Time, input: Input) -> bool {
        let waits = self.marking(at - Time::TICK).waits;
        let reaches = waits.iter().any(|wait| at >= wait.open_from && wait.accepts(&self.program, &input));
        if reaches {
            self.playback.change(at, |log| log.press(at, input, false));
        }
        reaches
    }

    /// Forward, the waits on the way end as planned. Backward, what happened after `to` is forgotten.
    pub fn seek(&mut self, from: Time, to: Time) {
        if self.program.has_waits(self.program.root()) && from != to {
            self.playback
                .change(from.min(to), |log| if to > from { log.skip(from, to) } else { log.rewind(to) });
        }
    }

    /// This engine with every wait that is open at `now`, or comes later, ending as planned.
    pub fn plan(&self, now: Time) -> Engine {
        let mut plan = self.clone();
        plan.seek(now, Time::NEVER);
        plan
    }

    /// When the token reaches End if nobody presses anything more; never, if a wait has no timeout.
    pub fn end(&mut self) -> Time {
        self.playback.run(&self.program, self.program.root(), Time::ZERO).length.at
    }

    /// When each of these transitions of the outermost net fires.
    pub fn firing_times(&mut self, transitions: &[TransitionId]) -> Vec<Time> {
        let run = self.playback.run(&self.program, self.program.root(), Time::ZERO);
        transitions.iter().map(|&transition| run.fired[transition].at).collect()
    }

    pub fn marking(&mut self, at: Time) -> Marking {
        let mut marking = Marking::empty();
        let _ = self.walk(at..=at, Reach::Activity, |item| {
            marking.add(item, at);
            ControlFlow::Continue(())
        });
        marking.playing.sort_by_key(|playing| playing.step);
        marking
    }

    /// Every token at `at`, with those that wait in a place that has finished.
    pub fn tokens(&mut self, at: Time) -> Vec<Token> {
        let mut tokens = Vec::new();
        let _ = self.walk(at..=at, Reach::Tokens, |item| {
            if let Item::Token(token, _) = item {
                tokens.extend((token.until > at).then_some(token));
            }
            ControlFlow::Continue(())
        });
        tokens
    }

    /// Each playing of a step, groups included, that touches `span`, in no set order. Breaks if `visit`
    /// does, or once `effort` places have been looked at: a short repeat has any number of passes.
    pub fn playings(
        &mut self,
        span: RangeInclusive<Time>,
        mut effort: usize,
        mut visit: impl FnMut(Playing) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.walk(span, Reach::Activity, |item| {
            effort = effort.checked_sub(1).map_or(ControlFlow::Break(()), ControlFlow::Continue)?;
            match item {
                Item::Playing(playing) => visit(playing),
                _ => ControlFlow::Continue(()),
            }
        })
    }

    /// Every playing, but of each repeat only those in the first pass and the last; or nothing, if that
    /// would still be more than `most`.
    pub fn outline(&mut self, most: usize) -> Option<Vec<Playing>> {
        let mut playings = Vec::new();
        let flow = self.walk(Time::ZERO..=Time::NEVER, Reach::Outline, |item| {
            if let Item::Playing(playing) = item {
                playings.push(playing);
            }
            if playings.len() > most { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        flow.is_continue().then_some(playings)
    }

    /// Each wait that has ended by `now`, as the log has it.
    pub fn ended_waits(&mut self, now: Time, mut effort: usize) -> Vec<Wait> {
        let mut waits = Vec::new();
        let _ = self.walk(Time::ZERO..=now, Reach::Activity, |item| {
            if let Item::Wait(wait) = item {
                waits.extend((wait.end <= now).then_some(wait));
            }
            effort = effort.checked_sub(1).map_or(ControlFlow::Break(()), ControlFlow::Continue)?;
            ControlFlow::Continue(())
        });
        waits.sort_by_key(|wait| (wait.begin, wait.step));
        waits
    }

    fn walk(
        &mut self,
        span: RangeInclusive<Time>,
        reach: Reach,
        mut visit: impl FnMut(Item) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let (from, to) = span.into_inner();
        Walk { program: &self.program, playback: &mut self.playback, from, to, reach, visit: &mut visit }
            .root()
    }
}
