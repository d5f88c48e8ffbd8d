//! A random script's timeline and stops, worked out straight from the manual's rules, with no net.

use std::collections::HashMap;

use super::script::{FOREVER, Kind, Limit, OPTION_KEYS, Step, Sync, Waiting};
use crate::base::time::Time;

/// One playing of a wait, as it is put to whoever decides when it ends and by which option.
pub struct Asked {
    pub id: usize,
    pub is_question: bool,
    pub waiting: Waiting,
    pub begin: Time,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry {
    pub start: Time,
    pub id: usize,
    pub end: Time,
    pub shown_until: Time,
    pub holds: bool,
}

#[derive(Debug, Default)]
pub struct Outcome {
    pub length: Time,
    pub entries: Vec<Entry>,
    /// The stops at which a scene, a step of an option or a wait starts.
    pub starts: Vec<Time>,
    /// The stops at which a wait or an option ends.
    pub ends: Vec<Time>,
    /// The start and the step of each playing of a scene.
    pub scenes: Vec<(Time, usize)>,
}

/// What a step has from the groups round it.
#[derive(Clone, Copy)]
struct Setting {
    cut: Time,
    /// Until when a video's last picture stays, directly in a `together`.
    keeps_until: Option<Time>,
    holds: bool,
    /// The step is a scene or a step of an option, unless it gives way to its members.
    is_stop: bool,
    is_in_option: bool,
}

pub struct Rules<'a> {
    decide: &'a dyn Fn(&Asked) -> (Time, usize),
    ends: HashMap<usize, Time>,
    outcome: Outcome,
}

/// How a wait ends under these presses, if from `planned_from` on waits end as planned.
pub fn by_presses(presses: &[(Time, &str)], planned_from: Time, asked: &Asked) -> (Time, usize) {
    let Waiting { at_least, timeout, expect } = asked.waiting;
    let timeout = timeout.map_or(Time::NEVER, |timeout| asked.begin + Time::seconds(timeout));
    let deadline = timeout.min(planned_from.max(asked.begin + Time::seconds(expect.max(at_least))));
    let keys: &[&str] = if asked.is_question { &OPTION_KEYS } else { &["next"] };
    let is_in_time =
        |at: Time| at > asked.begin && at >= asked.begin + Time::seconds(at_least) && at <= deadline;
    let mut in_time = presses.iter().filter(|(at, _)| is_in_time(*at));
    in_time
        .find_map(|(at, key)| Some((*at, keys.iter().position(|other| other == key)?)))
        .unwrap_or((deadline, 0))
}

impl Rules<'_> {
    /// Nothing is listed from `horizon` on.
    pub fn apply(scenario: &Step, horizon: Time, decide: &dyn Fn(&Asked) -> (Time, usize)) -> Outcome {
        let mut rules = Rules { decide, ends: HashMap::new(), outcome: Outcome::default() };
        rules.outcome.length = rules.span(scenario, Time::ZERO).1;
        let setting =
            Setting { cut: horizon, keeps_until: None, holds: true, is_stop: true, is_in_option: false };
        rules.play(scenario, Time::ZERO, setting);
        rules.outcome.entries.sort();
        rules.outcome.scenes.sort();
        rules.outcome
    }

    /// Its start, and its end if nothing cuts it.
    fn span(&mut self, step: &Step, reached: Time) -> (Time, Time) {
        let start = step.after.map_or(reached, |id| reached.max(self.ends[&id])) + Time::seconds(step.delay);
        let end = match step.limit {
            Some(Limit::For(length)) => start + Time::seconds(length),
            Some(Limit::Until(waiting)) => self.ask(step, false, waiting, start).0,
            None if step.repeat == FOREVER => Time::NEVER,
            None => (0..step.repeat).fold(start, |begin, _| self.pass_end(step, begin)),
        };
        self.ends.insert(step.id, end);
        (start, end)
    }

    fn ask(&self, step: &Step, is_question: bool, waiting: Waiting, begin: Time) -> (Time, usize) {
        if begin == Time::NEVER {
            return (begin, 0);
        }
        (self.decide)(&Asked { id: step.id, is_question, waiting, begin })
    }

    fn sequence_end(&mut self, members: &[Step], begin: Time) -> Time {
        let holders = members.iter().filter(|member| member.holds());
        holders.fold(begin, |reached, member| self.span(member, reached).1)
    }

    fn pass_end(&mut self, step: &Step, begin: Time) -> Time {
        match &step.kind {
            Kind::Wait(length) | Kind::Video(length) => begin + Time::seconds(*length),
            Kind::Still => Time::NEVER,
            Kind::Sequence(members) => self.sequence_end(members, begin),
            Kind::Together { members, sync, grace } => {
                let holders = members.iter().filter(|member| member.holds());
                let ends: HashMap<_, _> =
                    holders.map(|member| (member.id, self.span(member, begin).1)).collect();
                let (first, last) = (*ends.values().min().unwrap(), *ends.values().max().unwrap());
                match sync {
                    Sync::All => last,
                    Sync::First => last.min(first + Time::seconds(*grace)),
                    Sync::Master(id) => last.min(ends[id] + Time::seconds(*grace)),
                }
            }
            Kind::Choose { waiting, options, again, .. } => {
                let (answered, branch) = self.ask(step, true, *waiting, begin);
                let end = self.sequence_end(&options[branch], answered);
                if branch == 1 && *again { self.pass_end(step, end) } else { end }
            }
        }
    }

    fn play(&mut self, step: &Step, reached: Time, outer: Setting) {
        let (start, own_end) = self.span(step, reached);
        let end = own_end.min(outer.cut);
        if start >= end {
            // Later steps may name those inside it.
            self.pass_end(step, start);
            return;
        }
        let holds = outer.holds && step.holds();
        let is_stop = outer.is_stop && step.holds();
        if is_stop && !gives_way(step) {
            self.outcome.starts.push(start);
            if !outer.is_in_option {
                self.outcome.scenes.push((start, step.id));
            }
        }
        if let Some(Limit::Until(_)) = step.limit {
            self.note_a_wait(start, end);
        }
        let mut entry = Entry { start, id: step.id, end, shown_until: end, holds };
        if matches!(step.kind, Kind::Video(_)) && step.holds() && step.limit.is_none() {
            entry.shown_until = outer.keeps_until.unwrap_or(end);
        }
        if matches!(step.kind, Kind::Wait(_) | Kind::Still | Kind::Video(_)) {
            return self.outcome.entries.push(entry);
        }
        let inner =
            Setting { cut: end, keeps_until: None, holds, is_stop: is_stop && gives_way(step), ..outer };
        let (mut begin, mut passes) = (start, 0);
        while begin < end && passes < step.repeat {
            let pass_end = self.pass_end(step, begin);
            passes += 1;
            let is_padded = step.limit.is_some() && passes == step.repeat;
            self.play_pass(step, begin..pass_end, is_padded, inner);
            begin = pass_end;
        }
    }

    fn play_pass(&mut self, step: &Step, pass: std::ops::Range<Time>, is_padded: bool, inner: Setting) {
        let cut = inner.cut.min(pass.end);
        let padded_cut = if is_padded { inner.cut } else { cut };
        match &step.kind {
            Kind::Sequence(members) => {
                self.play_sequence(members, pass.start, Setting { cut, ..inner }, padded_cut)
            }
            Kind::Together { members, sync, .. } => {
                for member in members {
                    let has_ended = self.span(member, pass.start).1 <= pass.end;
                    let setting = Setting {
                        cut: if member.holds() { cut } else { padded_cut },
                        keeps_until: Some(if has_ended { padded_cut } else { cut }),
                        is_stop: inner.is_stop && !matches!(sync, Sync::Master(id) if *id != member.id),
                        ..inner
                    };
                    self.play(member, pass.start, setting);
                }
            }
            Kind::Choose { waiting, show, options, again } => {
                let (answered, branch) = self.ask(step, true, *waiting, pass.start);
                self.note_a_wait(pass.start, answered.min(cut));
                self.play(show, pass.start, Setting { cut: answered.min(cut), ..inner });
                if answered < cut {
                    let end = self.sequence_end(&options[branch], answered);
                    let setting = Setting { cut: end.min(cut), is_stop: true, is_in_option: true, ..inner };
                    self.play_sequence(&options[branch], answered, setting, setting.cut);
                    self.outcome.ends.push(setting.cut);
                    if branch == 1 && *again && end < cut {
                        self.play_pass(step, end..pass.end, is_padded, inner);
                    }
                }
            }
            _ => unreachable!("only groups have passes of their own"),
        }
    }

    fn play_sequence(&mut self, members: &[Step], mut reached: Time, setting: Setting, padded_cut: Time) {
        for member in members {
            self.play(
                member,
                reached,
                if member.holds() { setting } else { Setting { cut: padded_cut, ..setting } },
            );
            if member.holds() {
                reached = self.ends[&member.id];
            }
        }
    }

    fn note_a_wait(&mut self, begin: Time, end: Time) {
        self.outcome.starts.push(begin);
        self.outcome.ends.push(end);
    }
}

/// Whether the scenes in it stand in its place.
fn gives_way(step: &Step) -> bool {
    match &step.kind {
        _ if matches!(step.limit, Some(Limit::Until(_))) => false,
        Kind::Sequence(_) => true,
        Kind::Together { members, sync, .. } if !step.is_included => {
            let holders: Vec<&Step> = members.iter().filter(|member| member.holds()).collect();
            match (sync, &holders[..]) {
                (Sync::Master(id), _) => holders.iter().any(|member| member.id == *id && gives_way(member)),
                (_, [only]) => gives_way(only),
                _ => false,
            }
        }
        _ => false,
    }
}
