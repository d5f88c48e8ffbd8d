//! What the viewer did: presses, and stretches that a seek passed over. How each wait ended follows
//! from these and from when it began.

use std::ops::{Range, RangeInclusive};

use super::{Ask, Cause, Ending, Input, Target, WaitId, WaitKind};
use crate::base::keyboard;
use crate::base::time::Time;

/// The end that a press gave to one playing of one wait.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Response {
    pub wait: WaitId,
    /// When the wait began.
    pub begin: Time,
    pub at: Time,
    /// The index of the option, or of the exit.
    pub branch: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Press {
    /// A press that was made, once for each wait that it ended.
    Made(Response),
    /// A press from `--input`. It reaches whatever is open at its time, and outlasts seeks.
    Replayed(Time, Input),
    /// A press or a touch that ended nothing. Like any other, it starts the count of `idle` again.
    Stray(Time),
}

/// Something that the viewer did.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Deed {
    /// A press or a touch, with the waits that it ended.
    Press(Time, Vec<Response>),
    Seek(Range<Time>),
}

/// A stretch that a seek passed over, with both its ends.
#[derive(Clone, Copy, Debug, PartialEq)]
struct SkippedSpan {
    from: Time,
    to: Time,
}

/// A span of time in which the log has no entry, so that all waits in it end by one rule.
pub(super) struct Stretch {
    /// Waits end as planned here. Otherwise they end only at their timeouts.
    pub is_skipped: bool,
    pub until: Time,
}

/// All lists are in the order of time.
#[derive(Clone, Debug, Default)]
pub(super) struct PressLog {
    presses: Vec<Press>,
    /// The presses that can end an `until`. A page that is only ever left by its exits need not search all the others.
    nexts: Vec<Press>,
    skips: Vec<SkippedSpan>,
}

impl Response {
    /// The option or the exit that the press took. An `until` has neither.
    pub fn target(&self) -> Option<Target> {
        match self.wait.kind {
            WaitKind::Until => None,
            WaitKind::Question => Some(Target::Option { question: self.wait.step, branch: self.branch }),
            WaitKind::Exit => Some(Target::Exit { step: self.wait.step, index: self.branch }),
        }
    }
}

impl Press {
    pub fn at(&self) -> Time {
        match self {
            Press::Made(response) => response.at,
            Press::Replayed(at, _) | Press::Stray(at) => *at,
        }
    }

    fn may_end_an_until(&self) -> bool {
        match self {
            Press::Made(response) => response.wait.kind == WaitKind::Until,
            Press::Replayed(_, Input::Key(key)) => keyboard::means_next(key) || keyboard::is_a_signal(key),
            Press::Replayed(..) | Press::Stray(_) => false,
        }
    }

    fn branch(&self, ask: &Ask) -> Option<usize> {
        match self {
            Press::Made(response) => (response.wait == ask.id()).then_some(response.branch),
            Press::Replayed(_, input) => input.branch(ask.step, ask.waiting, ask.choice),
            Press::Stray(_) => None,
        }
    }
}

impl PressLog {
    /// The log in which every wait ends as planned.
    pub fn planned() -> PressLog {
        PressLog { skips: vec![SkippedSpan { from: Time::ZERO, to: Time::NEVER }], ..PressLog::default() }
    }

    /// The log that these deeds, which are in order, were read from.
    pub fn of(deeds: &[Deed]) -> PressLog {
        let mut log = PressLog::default();
        for deed in deeds {
            match deed {
                Deed::Press(at, responses) if responses.is_empty() => log.add(Press::Stray(*at)),
                Deed::Press(_, responses) => responses.iter().for_each(|&made| log.add(Press::Made(made))),
                Deed::Seek(span) => log.skips.push(SkippedSpan { from: span.start, to: span.end }),
            }
        }
        log
    }

    /// The time before which both logs say the same, unless they are equal.
    pub fn first_difference(&self, other: &PressLog) -> Option<Time> {
        let presses = first_unlike(&self.presses, &other.presses).map(Press::at);
        presses.chain(first_unlike(&self.skips, &other.skips).map(|skip| skip.from)).min()
    }

    pub fn add(&mut self, press: Press) {
        let insert = |list: &mut Vec<Press>| {
            list.insert(list.partition_point(|other| other.at() <= press.at()), press.clone())
        };
        insert(&mut self.presses);
        if press.may_end_an_until() {
            insert(&mut self.nexts);
        }
    }

    /// Adds a press that ended nothing. One that lies between two others, which are within `reach` of each other, puts
    /// nothing off and is dropped. So a chattering sensor adds little to the log.
    pub fn add_stray(&mut self, at: Time, reach: Time) {
        if let [.., Press::Stray(earlier), Press::Stray(last)] = self.presses[..]
            && last <= at
            && at - earlier <= reach
        {
            self.presses.pop();
        }
        self.add(Press::Stray(at));
    }

    pub fn has_presses(&self) -> bool {
        !self.presses.is_empty()
    }

    pub fn responses(&self) -> impl Iterator<Item = Response> {
        self.presses.iter().filter_map(|press| match press {
            Press::Made(response) => Some(*response),
            Press::Replayed(..) | Press::Stray(_) => None,
        })
    }

    pub fn skipped(&self) -> impl Iterator<Item = Range<Time>> {
        self.skips.iter().map(|skip| skip.from..skip.to)
    }

    pub fn skip(&mut self, from: Time, to: Time) {
        // Up to the last press, only presses and timeouts end waits.
        let from = self.presses.last().map_or(from, |last| last.at().max(from));
        match self.skips.last_mut() {
            _ if from > to => {}
            Some(last) if last.to >= from => last.to = last.to.max(to),
            _ => self.skips.push(SkippedSpan { from, to }),
        }
    }

    /// Forgets what the viewer did after `to`.
    pub fn rewind(&mut self, to: Time) {
        self.keep_presses(|press| press.at() <= to || matches!(press, Press::Replayed(..)));
        self.skips.retain(|skip| skip.from <= to);
        if let Some(last) = self.skips.last_mut() {
            last.to = last.to.min(to);
        }
    }

    pub fn forget_presses_after(&mut self, time: Time) {
        self.keep_presses(|press| press.at() <= time);
    }

    fn keep_presses(&mut self, is_kept: impl Fn(&Press) -> bool) {
        self.presses.retain(&is_kept);
        self.nexts.retain(&is_kept);
    }

    /// A wait ends at the first press that reaches it, at its timeout, or where a seek passed its plan.
    pub fn ending(&self, ask: &Ask) -> Ending {
        let due = ask.begin + ask.plan;
        let skipped_at = self.skip_reaching(due).map_or(Time::NEVER, |skip| skip.from.max(due));
        let timeout = ask.begin + ask.waiting.timeout.unwrap_or(Time::NEVER);
        let deadline = skipped_at.min(timeout);
        let candidates = if ask.choice.is_some() { &self.presses } else { &self.nexts };
        for press in within(candidates, ask.open_from()..=deadline) {
            if let Some(branch) = press.branch(ask) {
                return Ending { after: press.at() - ask.begin, branch, by: Cause::Press };
            }
        }
        let [planned, on_timeout] = ask.choice.map_or([0; 2], |choice| [choice.planned, choice.on_timeout]);
        let (branch, by) =
            if skipped_at <= timeout { (planned, Cause::Plan) } else { (on_timeout, Cause::Timeout) };
        Ending { after: deadline - ask.begin, branch, by }
    }

    pub fn presses_in(&self, span: RangeInclusive<Time>) -> &[Press] {
        within(&self.presses, span)
    }

    /// The first instant at which there has been no input for `length`, counting from `from`.
    pub fn quiet_for(&self, length: Time, from: Time) -> Time {
        let mut deadline = from + length;
        while let Some(last) = self.presses_in(deadline - length + Time::TICK..=deadline).last() {
            deadline = last.at() + length;
        }
        deadline
    }

    pub fn stretch_from(&self, start: Time) -> Stretch {
        let (is_skipped, edge) = match self.skip_reaching(start + Time::TICK) {
            Some(skip) if skip.from <= start => (true, skip.to),
            Some(skip) => (false, skip.from),
            None => (false, Time::NEVER),
        };
        let next_press = self.presses.get(self.presses.partition_point(|press| press.at() <= start));
        Stretch { is_skipped, until: next_press.map_or(edge, |press| press.at().min(edge)) }
    }

    fn skip_reaching(&self, time: Time) -> Option<&SkippedSpan> {
        self.skips.get(self.skips.partition_point(|skip| skip.to < time))
    }
}

fn within(presses: &[Press], span: RangeInclusive<Time>) -> &[Press] {
    let later = &presses[presses.partition_point(|press| press.at() < *span.start())..];
    &later[..later.partition_point(|press| press.at() <= *span.end())]
}

/// What each list has after the beginning that they share.
fn first_unlike<'a, T: PartialEq>(one: &'a [T], other: &'a [T]) -> impl Iterator<Item = &'a T> {
    let shared = one.iter().zip(other).take_while(|(one, other)| one == other).count();
    one.get(shared).into_iter().chain(other.get(shared))
}
