//! One run of a net, an event at a time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;

use crate::workbench::delay::Ticks;
use crate::workbench::net::{Net, Tokens};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FiringPart {
    Start,
    End,
    /// A whole firing that takes no time.
    Instant,
}

#[derive(Clone, Copy, Debug)]
pub struct Firing {
    pub time: Ticks,
    pub transition: usize,
    pub phase: FiringPart,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RunEnding {
    /// Nothing is busy, and nothing is enabled.
    Deadlock,
    /// The allowed firings are used up.
    Steps,
    /// The next event would come after the deadline.
    Time,
    /// There are more tokens, or more time, than can be counted.
    Overflow,
}

pub struct SimulatedRun<'a> {
    net: &'a Net,
    rng: Rng,
    /// The transitions to start, in order. Without it they are drawn by their chances.
    script: Option<&'a [usize]>,
    steps: usize,
    deadline: Option<Ticks>,
    started: usize,
    is_busy: Vec<bool>,
    ends: BinaryHeap<Reverse<(Ticks, usize)>>,
    pub now: Ticks,
    pub marking: Vec<Tokens>,
}

impl<'a> SimulatedRun<'a> {
    pub fn random(net: &'a Net, rng: Rng, steps: usize, deadline: Option<Ticks>) -> SimulatedRun<'a> {
        SimulatedRun {
            net,
            rng,
            script: None,
            steps,
            deadline,
            started: 0,
            is_busy: vec![false; net.transitions.len()],
            ends: BinaryHeap::new(),
            now: Ticks(0),
            marking: net.initial_marking(),
        }
    }

    /// Starts each transition of a firing sequence as soon as it can.
    pub fn scripted(net: &'a Net, rng: Rng, script: &'a [usize], deadline: Option<Ticks>) -> Self {
        SimulatedRun { script: Some(script), ..SimulatedRun::random(net, rng, script.len(), deadline) }
    }

    /// All that ends at an instant does so before anything else starts, so that it can join a conflict.
    pub fn advance(&mut self) -> Result<Firing, RunEnding> {
        let next_end = self.ends.peek().map(|&Reverse(end)| end);
        if next_end.is_none_or(|(time, _)| time > self.now) {
            if self.started < self.steps {
                if let Some(transition) = self.choose() {
                    return self.start(transition);
                }
            } else if self.script.is_none() && self.ready().next().is_some() {
                return Err(RunEnding::Steps);
            }
        }
        let Some((time, transition)) = next_end else {
            return Err(if self.ready().next().is_some() { RunEnding::Steps } else { RunEnding::Deadlock });
        };
        if let Some(deadline) = self.deadline.filter(|&deadline| time > deadline) {
            self.now = deadline;
            return Err(RunEnding::Time);
        }
        self.ends.pop();
        self.now = time;
        self.end(transition, FiringPart::End)
    }

    fn ready(&self) -> impl Iterator<Item = usize> + '_ {
        self.net.enabled(&self.marking).filter(|&transition| !self.is_busy[transition])
    }

    fn choose(&mut self) -> Option<usize> {
        if let Some(script) = self.script {
            return self.ready().find(|&transition| transition == script[self.started]);
        }
        let chance = |transition: usize| self.net.transitions[transition].chance.unwrap_or(1.0);
        let ready: Vec<usize> = self.ready().collect();
        let mut lot = self.rng.f64() * ready.iter().map(|&transition| chance(transition)).sum::<f64>();
        let drawn = ready.iter().find(|&&transition| {
            lot -= chance(transition);
            lot < 0.0
        });
        drawn.or(ready.last()).copied()
    }

    fn start(&mut self, index: usize) -> Result<Firing, RunEnding> {
        let transition = &self.net.transitions[index];
        let delay = transition.delay.map_or(0, |delay| delay.quantile(self.rng.f64()).0);
        let end = self.now.0.checked_add(delay).ok_or(RunEnding::Overflow)?;
        self.started += 1;
        transition.take(&mut self.marking);
        if delay == 0 {
            return self.end(index, FiringPart::Instant);
        }
        self.is_busy[index] = true;
        self.ends.push(Reverse((Ticks(end), index)));
        Ok(Firing { time: self.now, transition: index, phase: FiringPart::Start })
    }

    fn end(&mut self, transition: usize, phase: FiringPart) -> Result<Firing, RunEnding> {
        self.is_busy[transition] = false;
        self.net.transitions[transition].give(&mut self.marking).map_err(|_| RunEnding::Overflow)?;
        Ok(Firing { time: self.now, transition, phase })
    }
}
