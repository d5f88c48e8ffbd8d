//! What the viewer did: presses, and stretches that a seek passed over. How each wait ended follows
//! from these and from when it began.

use std::sync::Arc;

use super::{Ask, Ending};
use crate::base::keyboard;
use crate::base::time::Time;
use crate::model::net::{Choice, StepId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    /// By its canonical name.
    Key(Arc<str>),
    /// A click on one option of one question.
    Pick { question: StepId, branch: usize },
}

impl Input {
    pub fn next() -> Input {
        Input::Key(keyboard::NEXT.into())
    }

    /// The branch that this takes at the wait of `step`, if it ends that wait.
    pub(super) fn branch(&self, step: StepId, choice: Option<&Choice>) -> Option<usize> {
        match (self, choice) {
            (Input::Key(key), None) => keyboard::means_next(key).then_some(0),
            (Input::Key(key), Some(choice)) => {
                let on =
                    |key: &str| choice.branches.iter().position(|branch| branch.key.as_deref() == Some(key));
                on(key).or_else(|| on(keyboard::NEXT).filter(|_| keyboard::means_next(key)))
            }
            (Input::Pick { question, branch }, _) => {
                (*question == step && *branch < choice?.branches.len()).then_some(*branch)
            }
        }
    }
}

#[derive(Clone, Debug)]
struct Press {
    at: Time,
    input: Input,
    replayed: bool,
}

/// Both ends belong to it.
#[derive(Clone, Copy, Debug)]
struct Skip {
    from: Time,
    to: Time,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Log {
    presses: Vec<Press>,
    skips: Vec<Skip>,
}

impl Log {
    pub fn planned() -> Log {
        Log { presses: Vec::new(), skips: vec![Skip { from: Time::ZERO, to: Time::NEVER }] }
    }

    pub fn press(&mut self, at: Time, input: Input, replayed: bool) {
        self.presses
            .insert(self.presses.partition_point(|press| press.at <= at), Press { at, input, replayed });
    }

    pub fn has_presses(&self) -> bool {
        !self.presses.is_empty()
    }

    pub fn renumber(&mut self, new_id: impl Fn(StepId) -> StepId) {
        for press in &mut self.presses {
            if let Input::Pick { question, .. } = &mut press.input {
                *question = new_id(*question);
            }
        }
    }

    pub fn skip(&mut self, from: Time, to: Time) {
        // Up to the last press, only presses and timeouts end waits.
        let from = self.presses.last().map_or(from, |last| last.at.max(from));
        match self.skips.last_mut() {
            _ if from > to => {}
            Some(last) if last.to >= from => last.to = last.to.max(to),
            _ => self.skips.push(Skip { from, to }),
        }
    }

    pub fn rewind(&mut self, to: Time) {
        self.presses.retain(|press| press.at <= to || press.replayed);
        self.skips.retain(|skip| skip.from <= to);
        if let Some(last) = self.skips.last_mut() {
            last.to = last.to.min(to);
        }
    }

    pub fn ending(&self, ask: &Ask) -> Ending {
        let due = ask.begin + ask.plan;
        let planned = self.skip_reaching(due).map_or(Time::NEVER, |skip| skip.from.max(due));
        let timeout = ask.begin + ask.waiting.timeout.unwrap_or(Time::NEVER);
        let deadline = planned.min(timeout);
        let open_from = ask.begin + ask.waiting.bounded(Time::ZERO);
        let presses = self.presses[self.presses.partition_point(|press| press.at < open_from)..].iter();
        let mut in_time = presses.take_while(|press| press.at <= deadline);
        in_time
            .find_map(|press| {
                Some(Ending {
                    after: press.at - ask.begin,
                    branch: press.input.branch(ask.step, ask.choice)?,
                    skipped: false,
                })
            })
            .unwrap_or(Ending {
                after: deadline - ask.begin,
                branch: ask.choice.map_or(0, |choice| choice.planned),
                skipped: planned <= timeout,
            })
    }

    /// Whether waits that begin at `start` end as planned, and the next time at which anything differs.
    pub fn stretch(&self, start: Time) -> (bool, Time) {
        let press = self.presses.get(self.presses.partition_point(|press| press.at <= start));
        let (skipping, edge) = match self.skip_reaching(start + Time::TICK) {
            Some(skip) if skip.from <= start => (true, skip.to),
            Some(skip) => (false, skip.from),
            None => (false, Time::NEVER),
        };
        (skipping, press.map_or(edge, |press| press.at.min(edge)))
    }

    fn skip_reaching(&self, time: Time) -> Option<&Skip> {
        self.skips.get(self.skips.partition_point(|skip| skip.to < time))
    }
}
