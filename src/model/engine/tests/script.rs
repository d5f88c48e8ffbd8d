//! Random scripts, and their timelines worked out straight from the manual's rules, with no net.
//! Times are whole seconds.

use std::collections::HashMap;

use fastrand::Rng;

const NEVER: i64 = 1 << 40;

pub struct Step {
    id: usize,
    kind: Kind,
    delay: i64,
    after: Option<usize>,
    repeat: i64,
    limit: Option<Limit>,
    asynchronous: bool,
}

enum Kind {
    Wait(i64),
    Still,
    Sequence(Vec<Step>),
    Together(Vec<Step>, Sync, i64),
}

#[derive(Clone, Copy, PartialEq)]
enum Sync {
    All,
    First,
    Master(usize),
}

#[derive(Clone, Copy)]
enum Limit {
    For(i64),
    Until { at_least: i64, timeout: i64 },
}

pub struct Generator {
    random: Rng,
    count: usize,
}

impl Generator {
    pub fn scenario(seed: u64) -> Step {
        let mut generator = Generator { random: Rng::with_seed(seed), count: 0 };
        let kind = Kind::Sequence(generator.members(3, true, Some(&mut Vec::new())));
        Step { id: 0, kind, delay: 0, after: None, repeat: 1, limit: None, asynchronous: false }
    }

    fn one_in(&mut self, count: u32) -> bool {
        self.random.u32(..count) == 0
    }

    /// At least one of them holds. `nameable` lists the steps that an `after` here may name.
    fn members(&mut self, depth: u32, in_sequence: bool, mut nameable: Option<&mut Vec<usize>>) -> Vec<Step> {
        let count = self.random.usize(1..=4);
        let holder = self.random.usize(..count);
        let own_from = nameable.as_ref().map_or(0, |steps| steps.len());
        let member = |index| {
            let asynchronous = index != holder && self.one_in(4);
            let needs_length = index == holder || (in_sequence && !asynchronous);
            self.step(depth, asynchronous, needs_length, nameable.as_deref_mut(), own_from)
        };
        (0..count).map(member).collect()
    }

    fn step(
        &mut self,
        depth: u32,
        asynchronous: bool,
        needs_length: bool,
        mut nameable: Option<&mut Vec<usize>>,
        own_from: usize,
    ) -> Step {
        self.count += 1;
        let (id, shape) = (self.count, self.random.u32(..if depth == 0 { 2 } else { 5 }));
        let (is_still, is_race) = (shape == 1, shape == 4);
        let mut repeat = if !is_still && self.one_in(4) { self.random.i64(2..=3) } else { 1 };
        let limit =
            ((is_still && needs_length) || (self.one_in(4) && !(is_race && repeat == 1))).then(|| match self
                .one_in(2)
            {
                true => Limit::For(self.random.i64(1..=12)),
                false => Limit::Until { at_least: self.random.i64(0..=2), timeout: self.random.i64(2..=9) },
            });
        if repeat > 1 && (limit.is_some() || asynchronous) && self.one_in(2) {
            repeat = NEVER;
        }
        let holds = !asynchronous && (!is_still || limit.is_some());
        let allowed = nameable.as_ref().map_or(&[][..], |steps| &steps[if holds { 0 } else { own_from }..]);
        let after = self.random.choice(allowed).copied().filter(|_| self.one_in(3));
        let mut apart = Vec::new();
        let is_plain = holds && repeat == 1 && limit.is_none();
        let inside = nameable.as_deref_mut().filter(|_| is_plain).unwrap_or(&mut apart);
        let kind = match shape {
            0 => Kind::Wait(self.random.i64(1..=4)),
            1 => Kind::Still,
            2 => Kind::Sequence(self.members(depth - 1, true, Some(inside))),
            3 => Kind::Together(self.members(depth - 1, false, Some(inside)), Sync::All, 0),
            _ => {
                let members = self.members(depth - 1, false, None);
                let master = members.iter().rfind(|member| member.holds()).filter(|_| self.one_in(2));
                let sync = master.map_or(Sync::First, |master| Sync::Master(master.id));
                Kind::Together(members, sync, self.random.i64(0..=2))
            }
        };
        nameable.into_iter().filter(|_| holds).for_each(|steps| steps.push(id));
        Step {
            id,
            kind,
            delay: if self.one_in(4) { self.random.i64(1..=3) } else { 0 },
            after,
            repeat,
            limit,
            asynchronous,
        }
    }
}

impl Step {
    fn holds(&self) -> bool {
        !self.asynchronous && (self.limit.is_some() || !matches!(self.kind, Kind::Still))
    }

    pub fn yaml(&self) -> String {
        let list = |members: &[Step]| members.iter().map(Step::yaml).collect::<Vec<_>>().join(",\n  ");
        let mut keys = vec![match &self.kind {
            Kind::Sequence(members) if self.id == 0 => return format!("{{play: [{}]}}", list(members)),
            Kind::Wait(length) => format!("wait: {length}"),
            Kind::Still => "color: red".to_owned(),
            Kind::Sequence(members) => format!("crossfade: {}, sequence: [{}]", self.id % 2, list(members)),
            Kind::Together(members, Sync::All, _) => format!("together: [{}]", list(members)),
            Kind::Together(members, Sync::First, grace) => {
                format!("sync: first, grace: {grace}, together: [{}]", list(members))
            }
            Kind::Together(members, Sync::Master(id), grace) => {
                format!("sync: s{id}, grace: {grace}, together: [{}]", list(members))
            }
        }];
        keys.push(format!("id: s{}, delay: {}, async: {}", self.id, self.delay, self.asynchronous));
        keys.extend(self.after.map(|id| format!("after: s{id}")));
        keys.extend((self.repeat > 1).then(|| {
            format!(
                "repeat: {}",
                if self.repeat == NEVER { "forever".into() } else { self.repeat.to_string() }
            )
        }));
        keys.extend(self.limit.map(|limit| match limit {
            Limit::For(length) => format!("for: {length}"),
            Limit::Until { at_least, timeout } => {
                format!("until: next, at_least: {at_least}, timeout: {timeout}")
            }
        }));
        format!("{{{}}}", keys.join(", "))
    }
}

pub struct Rules<'a> {
    presses: &'a [i64],
    ends: HashMap<usize, i64>,
    entries: Vec<(i64, usize, i64)>,
}

impl Rules<'_> {
    /// The length, and each entry's start, step and end.
    pub fn timeline(scenario: &Step, presses: &[i64]) -> (i64, Vec<(i64, usize, i64)>) {
        let mut rules = Rules { presses, ends: HashMap::new(), entries: Vec::new() };
        let length = rules.span(scenario, 0).1;
        rules.play(scenario, 0, NEVER);
        rules.entries.sort();
        (length, rules.entries)
    }

    /// Its start, and its end if nothing cuts it.
    fn span(&mut self, step: &Step, reached: i64) -> (i64, i64) {
        let start = step.after.map_or(reached, |id| reached.max(self.ends[&id])) + step.delay;
        let end = match step.limit {
            Some(Limit::For(length)) => start + length,
            Some(Limit::Until { at_least, timeout }) => {
                let press = self.presses.iter().find(|&&press| press > start && press >= start + at_least);
                (start + timeout).min(press.copied().unwrap_or(NEVER))
            }
            None if step.repeat == NEVER => NEVER,
            None => (0..step.repeat).fold(start, |begin, _| self.pass_end(step, begin)),
        };
        self.ends.insert(step.id, end);
        (start, end)
    }

    fn pass_end(&mut self, step: &Step, begin: i64) -> i64 {
        match &step.kind {
            Kind::Wait(length) => begin + length,
            Kind::Still => NEVER,
            Kind::Sequence(members) => members
                .iter()
                .filter(|m| m.holds())
                .fold(begin, |reached, member| self.span(member, reached).1),
            Kind::Together(members, sync, grace) => {
                let ends: HashMap<_, _> = members
                    .iter()
                    .filter(|m| m.holds())
                    .map(|member| (member.id, self.span(member, begin).1))
                    .collect();
                let (first, last) = (*ends.values().min().unwrap(), *ends.values().max().unwrap());
                match sync {
                    Sync::All => last,
                    Sync::First => last.min(first + grace),
                    Sync::Master(id) => last.min(ends[id] + grace),
                }
            }
        }
    }

    fn play(&mut self, step: &Step, reached: i64, cut: i64) {
        let (start, end) = self.span(step, reached);
        let end = end.min(cut);
        let (Kind::Sequence(members) | Kind::Together(members, ..)) = &step.kind else {
            return self.entries.extend((start < end).then_some((start, step.id, end)));
        };
        let (mut begin, mut passes) = (start, 0);
        while begin < end && passes < step.repeat {
            let pass_end = self.pass_end(step, begin);
            passes += 1;
            let is_padded = step.limit.is_some() && passes == step.repeat;
            let mut reached = begin;
            for member in members {
                self.play(
                    member,
                    reached,
                    if is_padded && !member.holds() { end } else { end.min(pass_end) },
                );
                if matches!(step.kind, Kind::Sequence(_)) && member.holds() {
                    reached = self.ends[&member.id];
                }
            }
            begin = pass_end;
        }
    }
}
