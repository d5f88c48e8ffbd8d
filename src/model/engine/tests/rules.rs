//! A random script's timeline and stops, worked out straight from the manual's rules, with no net.

use std::collections::HashMap;
use std::ops::Range;

use super::script::{Answer, FOREVER, Kind, Limit, OPTION_KEYS, Step, Sync, To, Waiting};
use crate::base::time::Time;

/// One playing of a wait, as it is put to whoever decides when it ends and by which option.
pub struct Asked {
    pub id: usize,
    pub is_question: bool,
    pub keys: &'static [&'static str],
    pub waiting: Waiting,
    pub begin: Time,
    /// The option that the plan takes, if there is a way out.
    pub best: Option<usize>,
}

#[derive(Clone, Copy)]
pub struct Decision {
    pub at: Time,
    pub branch: usize,
    pub is_timeout: bool,
}

/// One playing of an option, with the asking before it unless `to` has led there.
struct Round {
    asked_at: Option<Time>,
    answer: Decision,
    end: Time,
}

/// One playing of a wait or of a step's exits.
#[derive(Debug)]
struct Listener {
    keys: Vec<&'static str>,
    is_a_wait: bool,
    begin: Time,
    at_least: i64,
    end: Time,
    /// The spans in which a film puts off the count of `idle`.
    films: Vec<Range<Time>>,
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
    /// When each question's first asking was over, the points that it gave, and the most that it could.
    pub points: Vec<(Time, i64, i64)>,
    /// How many steps were cut by their exit, how many presses an inner step took from one, how many steps went idle,
    /// and how many waits would have gone idle sooner without their film.
    pub cuts: [usize; 4],
    /// For each option that `to` has led to, whether the viewer could have picked it, and whether it has `again`.
    pub jumps: Vec<[bool; 2]>,
    listeners: Vec<Listener>,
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
    presses: &'a [(Time, &'a str)],
    decide: &'a dyn Fn(&Asked) -> Decision,
    ends: HashMap<usize, Time>,
    /// By a step and its start: when it is left, and the `to` of the exit that was pressed.
    left: HashMap<(usize, Time), (Time, Option<To>)>,
    cuts: [usize; 4],
    outcome: Outcome,
}

impl Decision {
    pub const NONE: Decision = Decision { at: Time::NEVER, branch: 0, is_timeout: true };
}

impl Listener {
    fn takes(&self, at: Time, key: &str) -> bool {
        let is_open = at > self.begin && at >= self.begin + Time::seconds(self.at_least) && at <= self.end;
        is_open && self.keys.contains(&key)
    }
}

/// How a wait ends under these presses, if from `planned_from` on waits end as planned.
pub fn by_presses(presses: &[(Time, &str)], planned_from: Time, asked: &Asked) -> Decision {
    let Waiting { at_least, timeout, expect, .. } = asked.waiting;
    let timeout = timeout.map_or(Time::NEVER, |timeout| asked.begin + Time::seconds(timeout));
    let planned = asked.begin + Time::seconds(expect.max(at_least));
    let planned = asked.best.map_or(Time::NEVER, |_| planned_from.max(planned.min(timeout)));
    let deadline = timeout.min(planned);
    let is_timeout = timeout < planned;
    let is_in_time =
        |at: Time| at > asked.begin && at >= asked.begin + Time::seconds(at_least) && at <= deadline;
    let mut in_time = presses.iter().filter(|(at, _)| is_in_time(*at));
    let branch = asked.best.filter(|_| !is_timeout).unwrap_or(0);
    let pressed = |&(at, key): &(Time, &str)| {
        Some(Decision { at, branch: asked.keys.iter().position(|&other| other == key)?, is_timeout: false })
    };
    in_time.find_map(pressed).unwrap_or(Decision { at: deadline, branch, is_timeout })
}

impl Rules<'_> {
    /// Nothing is listed from `horizon` on. The `presses` are for exits and `idle`.
    pub fn apply(
        scenario: &Step,
        horizon: Time,
        presses: &[(Time, &str)],
        decide: &dyn Fn(&Asked) -> Decision,
    ) -> Outcome {
        let (ends, left, cuts, outcome) = Default::default();
        let mut rules = Rules { presses, decide, ends, left, cuts, outcome };
        rules.outcome.length = rules.span(scenario, Time::ZERO).1;
        let setting =
            Setting { cut: horizon, keeps_until: None, holds: true, is_stop: true, is_in_option: false };
        rules.play(scenario, Time::ZERO, setting);
        rules.outcome.entries.sort();
        rules.outcome.scenes.sort();
        Outcome { cuts: rules.cuts, ..rules.outcome }
    }

    /// Its start, and its end if nothing cuts it.
    fn span(&mut self, step: &Step, reached: Time) -> (Time, Time) {
        let start = step.after.map_or(reached, |id| reached.max(self.ends[&id])) + Time::seconds(step.delay);
        let mut end = self.own_end(step, start);
        if (!step.exits.is_empty() || step.idle.is_some()) && start < end {
            end = end.min(self.left_at(step, start, end));
        }
        self.ends.insert(step.id, end);
        (start, end)
    }

    fn own_end(&mut self, step: &Step, start: Time) -> Time {
        match step.limit {
            Some(Limit::For(length)) => start + Time::seconds(length),
            Some(Limit::Until(waiting)) => self.ask(step, false, waiting, start).at,
            None if step.repeat == FOREVER => Time::NEVER,
            None => (0..step.repeat).fold(start, |begin, _| self.pass_end(step, begin)),
        }
    }

    /// Plays the step to its own end on the side, and looks at what listened meanwhile.
    fn left_at(&mut self, step: &Step, start: Time, end: Time) -> Time {
        if let Some(&(known, _)) = self.left.get(&(step.id, start)) {
            return known;
        }
        let so_far = std::mem::take(&mut self.outcome);
        let setting =
            Setting { cut: end, keeps_until: None, holds: true, is_stop: false, is_in_option: false };
        self.play_inside(step, start..end, setting);
        let inside = std::mem::replace(&mut self.outcome, so_far).listeners;

        let (mut idles_at, mut is_deferred) = (Time::NEVER, false);
        let waits = inside.iter().filter(|listener| listener.is_a_wait);
        for (wait, idle) in waits.filter_map(|wait| Some((wait, step.idle?))) {
            let deadline_with = |films: &[Range<Time>]| {
                let presses = self.presses.iter().map(|&(at, _)| at..at);
                let mut breaks =
                    Vec::from_iter(films.iter().filter(|film| !film.is_empty()).cloned().chain(presses));
                breaks.sort_by_key(|span| span.start);
                let idle = Time::seconds(idle);
                breaks.iter().fold(wait.begin + idle, |deadline, span| {
                    if span.start <= deadline { deadline.max(span.end + idle) } else { deadline }
                })
            };
            let deadline = deadline_with(&wait.films);
            is_deferred |= deadline_with(&[]) < deadline.min(wait.end);
            if deadline < wait.end {
                idles_at = idles_at.min(deadline);
            }
        }
        let exit_on = |key: &str| step.exits.iter().find(|exit| exit.key == key);
        let fits =
            |&&(at, key): &&(Time, &str)| exit_on(key).is_some() && at > start && at <= end.min(idles_at);
        let is_taken_inside =
            |&&(at, key): &&(Time, &str)| inside.iter().any(|listener| listener.takes(at, key));
        let (inner, own): (Vec<_>, Vec<_>) = self.presses.iter().filter(fits).partition(is_taken_inside);
        let left = own.first().map_or(idles_at, |&&(at, _)| at);
        let counts = [!own.is_empty(), !inner.is_empty(), own.is_empty() && idles_at < end, is_deferred];
        self.cuts = [0, 1, 2, 3].map(|kind| self.cuts[kind] + usize::from(counts[kind]));
        self.left.insert((step.id, start), (left, own.first().and_then(|(_, key)| exit_on(key)?.to)));
        left
    }

    /// The spans in which a film of these members plays or is still to come, in a pass of their group.
    fn films_of(&mut self, members: &[Step], in_turn: bool, pass: Range<Time>) -> Vec<Range<Time>> {
        let (mut films, mut reached) = (Vec::new(), pass.start);
        for member in members.iter().filter(|member| member.holds()) {
            let (start, end) = self.span(member, reached);
            if has_films(member) {
                films.push(pass.start..start.min(pass.end));
                films.extend(self.films_in(member, start..end.min(pass.end)));
            }
            reached = if in_turn { end } else { pass.start };
        }
        films
    }

    fn films_in(&mut self, step: &Step, Range { start, end }: Range<Time>) -> Vec<Range<Time>> {
        let has_waits = matches!(step.kind, Kind::Choose { .. }) || step.members().any(listens);
        let whole_passes = step.repeat - i64::from(!has_waits || step.repeat == 1);
        let mut begin = start;
        for _ in 0..whole_passes {
            if begin >= end {
                break;
            }
            begin = self.pass_end(step, begin);
        }
        let mut films = Vec::new();
        films.push(start..begin.min(end));
        if whole_passes == step.repeat || begin >= end {
            return films;
        }
        let end = end.min(self.pass_end(step, begin));
        match &step.kind {
            Kind::Sequence(members) => films.extend(self.films_of(members, true, begin..end)),
            Kind::Together { members, .. } => films.extend(self.films_of(members, false, begin..end)),
            Kind::Choose { waiting, show, options }
                if !(has_films(show) && options.iter().any(|option| option.again)
                    || waiting.timeout.is_some() && options[0].play.iter().any(has_films)) =>
            {
                for Round { asked_at, answer: Decision { at, branch, .. }, .. } in
                    self.rounds(step, begin..end)
                {
                    if let Some(begin) = asked_at {
                        films.extend(self.films_of(std::slice::from_ref(show), false, begin..at.min(end)));
                    }
                    films.extend(self.films_of(&options[branch].play, true, at..end));
                }
            }
            _ => films.push(begin..end),
        }
        films
    }

    fn ask(&self, step: &Step, is_question: bool, waiting: Waiting, begin: Time) -> Decision {
        let (keys, best) = match &step.kind {
            Kind::Choose { options, .. } if is_question => {
                let ways_out = (0..keys_of(options).len()).filter(|&branch| !options[branch].again);
                (keys_of(options), ways_out.min_by_key(|&branch| -options[branch].score))
            }
            _ => (&["next"][..], Some(0)),
        };
        if begin == Time::NEVER {
            return Decision::NONE;
        }
        (self.decide)(&Asked { id: step.id, is_question, keys, waiting, begin, best })
    }

    /// The rounds of a question that is first asked at the start of `span`, as far as they begin in it.
    fn rounds(&mut self, step: &Step, span: Range<Time>) -> Vec<Round> {
        let Kind::Choose { waiting, options, .. } = &step.kind else {
            unreachable!("only questions have rounds")
        };
        let (mut rounds, mut begin, mut led_to) = (Vec::new(), span.start, None);
        while begin < span.end {
            let answer = match led_to {
                Some(branch) => Decision { at: begin, branch, is_timeout: false },
                None => self.ask(step, true, *waiting, begin),
            };
            let option = &options[answer.branch];
            let end = self.sequence_end(&option.play, answer.at);
            rounds.push(Round { asked_at: led_to.is_none().then_some(begin), answer, end });
            let pressed = self.left.get(&(option.play[0].id, answer.at)).and_then(|&(_, to)| to);
            led_to = pressed.map(|to| destination(options, answer.branch, to));
            begin = if option.again { end } else { Time::NEVER };
        }
        rounds
    }

    fn sequence_end(&mut self, members: &[Step], begin: Time) -> Time {
        let holders = members.iter().filter(|member| member.holds());
        holders.fold(begin, |reached, member| self.span(member, reached).1)
    }

    fn pass_end(&mut self, step: &Step, begin: Time) -> Time {
        match &step.kind {
            Kind::Wait(length) | Kind::Video(length) => begin + Time::seconds(*length),
            Kind::Still => Time::NEVER,
            Kind::Narrated(_) => unreachable!("the rules know no shorthand"),
            Kind::Sequence(members) => self.sequence_end(members, begin),
            Kind::Circuit(places) => places.iter().fold(begin, |reached, place| self.span(place, reached).1),
            Kind::Together { members, sync, grace } => {
                let holders = members.iter().filter(|member| member.holds());
                let ends: HashMap<_, _> =
                    holders.map(|member| (member.id, self.span(member, begin).1)).collect();
                let (Some(&first), Some(&last)) = (ends.values().min(), ends.values().max()) else {
                    return Time::NEVER;
                };
                match sync {
                    Sync::All => last,
                    Sync::First => last.min(first + Time::seconds(*grace)),
                    Sync::Master(id) => last.min(ends[id] + Time::seconds(*grace)),
                }
            }
            Kind::Choose { .. } => {
                self.rounds(step, begin..Time::NEVER).last().map_or(Time::NEVER, |round| round.end)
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
        if !step.exits.is_empty() {
            let (keys, films) = (step.exits.iter().map(|exit| exit.key).collect(), Vec::new());
            let exit = Listener { keys, is_a_wait: false, begin: start, at_least: 0, end, films };
            self.outcome.listeners.push(exit);
        }
        let mut entry = Entry { start, id: step.id, end, shown_until: end, holds };
        let is_a_holding_video = matches!(step.kind, Kind::Video(_)) && step.holds();
        if is_a_holding_video && step.limit.is_none() && own_end == self.own_end(step, start) {
            entry.shown_until = outer.keeps_until.unwrap_or(end);
        }
        if matches!(step.kind, Kind::Wait(_) | Kind::Still | Kind::Video(_)) {
            self.outcome.entries.push(entry);
        }
        let inner =
            Setting { cut: end, keeps_until: None, holds, is_stop: is_stop && gives_way(step), ..outer };
        self.play_inside(step, start..end, inner);
    }

    fn play_inside(&mut self, step: &Step, Range { start, end }: Range<Time>, inner: Setting) {
        if let Some(Limit::Until(waiting)) = step.limit {
            let films = if has_films(step) { self.films_in(step, start..end) } else { Vec::new() };
            self.note_a_wait(&["next"], waiting, start..end, films);
        }
        if matches!(step.kind, Kind::Wait(_) | Kind::Still | Kind::Video(_)) {
            return;
        }
        let last_press = self.presses.last().map_or(Time::ZERO, |&(at, _)| at);
        let (mut begin, mut passes) = (start, 0);
        while begin < end && passes < step.repeat {
            let pass_end = self.pass_end(step, begin);
            passes += 1;
            let is_padded = step.limit.is_some() && passes == step.repeat;
            self.play_pass(step, begin..pass_end, is_padded, inner);
            // After the last press, the passes of what nothing cuts are all alike.
            if end == Time::NEVER && step.repeat == FOREVER && begin > last_press {
                return;
            }
            begin = pass_end;
        }
    }

    fn play_pass(&mut self, step: &Step, pass: Range<Time>, is_padded: bool, inner: Setting) {
        let cut = inner.cut.min(pass.end);
        let padded_cut = if is_padded { inner.cut } else { cut };
        match &step.kind {
            Kind::Sequence(members) => {
                self.play_sequence(members, pass.start, Setting { cut, ..inner }, padded_cut)
            }
            Kind::Circuit(places) => {
                let mut reached = pass.start;
                for place in places {
                    self.play(place, reached, inner);
                    reached = self.ends[&place.id];
                }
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
            Kind::Choose { options, .. } => {
                for Round { asked_at, answer, end } in self.rounds(step, pass.start..cut) {
                    let option = &options[answer.branch];
                    match asked_at {
                        Some(begin) => {
                            let points = self.play_asking(step, begin, answer, Setting { cut, ..inner });
                            self.outcome.points.extend((begin == pass.start).then_some(points));
                        }
                        None => self.outcome.jumps.push([option.is_offered, option.again]),
                    }
                    if answer.at < cut {
                        let setting =
                            Setting { cut: end.min(cut), is_stop: true, is_in_option: true, ..inner };
                        self.play_sequence(&option.play, answer.at, setting, setting.cut);
                        self.outcome.ends.push(setting.cut);
                    }
                }
            }
            _ => unreachable!("only groups have passes of their own"),
        }
    }

    /// Gives the points that the answer scores, if it is the first.
    fn play_asking(
        &mut self,
        step: &Step,
        begin: Time,
        answer: Decision,
        inner: Setting,
    ) -> (Time, i64, i64) {
        let Kind::Choose { waiting, show, options } = &step.kind else { unreachable!("only questions ask") };
        let shown_until = answer.at.min(inner.cut);
        let films = self.films_of(std::slice::from_ref(show), false, begin..shown_until);
        self.note_a_wait(keys_of(options), *waiting, begin..shown_until, films);
        let keeps_until = Some(shown_until);
        self.play(
            show,
            begin,
            Setting { cut: shown_until, keeps_until, holds: false, is_stop: false, ..inner },
        );
        let points =
            if answer.is_timeout || answer.at > inner.cut { 0 } else { options[answer.branch].score };
        let best =
            options.iter().filter(|option| option.is_offered).map(|option| option.score).max().unwrap();
        (shown_until, points, best)
    }

    fn play_sequence(&mut self, members: &[Step], mut reached: Time, setting: Setting, padded_cut: Time) {
        for member in members {
            let cut = if member.holds() { setting.cut } else { padded_cut };
            self.play(member, reached, Setting { cut, ..setting });
            if member.holds() {
                reached = self.ends[&member.id];
            }
        }
    }

    fn note_a_wait(
        &mut self,
        keys: &[&'static str],
        waiting: Waiting,
        Range { start: begin, end }: Range<Time>,
        films: Vec<Range<Time>>,
    ) {
        let (keys, at_least) = (keys.to_vec(), waiting.at_least);
        self.outcome.listeners.push(Listener { keys, is_a_wait: true, begin, at_least, end, films });
        self.outcome.starts.push(begin);
        self.outcome.ends.push(end);
    }
}

/// The keys of the options that the viewer can pick.
fn keys_of(options: &[Answer]) -> &'static [&'static str] {
    &OPTION_KEYS[..options.iter().filter(|option| option.is_offered).count()]
}

fn destination(options: &[Answer], from: usize, to: To) -> usize {
    let mut others = (1..=options.len()).map(|ahead| (from + ahead) % options.len());
    let has_again = |&branch: &usize| options[branch].again;
    match to {
        To::Next => others.find(has_again).unwrap(),
        To::Previous => others.rev().skip(1).find(has_again).unwrap_or(from),
        To::Option(branch) => branch,
    }
}

/// Whether it holds a film that is not `async` and ends by itself.
fn has_films(step: &Step) -> bool {
    let ends = step.repeat != FOREVER || matches!(step.limit, Some(Limit::For(_)));
    !step.asynchronous && ends && (matches!(step.kind, Kind::Video(_)) || step.members().any(has_films))
}

fn listens(step: &Step) -> bool {
    let waits = matches!(step.kind, Kind::Choose { .. }) || matches!(step.limit, Some(Limit::Until(_)));
    waits || !step.exits.is_empty() || step.members().any(listens)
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
