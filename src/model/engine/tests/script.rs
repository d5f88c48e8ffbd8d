//! Random scripts, with every kind of step and of timing key. Their times are whole seconds.

use std::path::Path;
use std::sync::Arc;

use fastrand::Rng;

use crate::base::diagnostic::render_all;
use crate::model::net::StepId;
use crate::show::{Show, load};

/// As a count of passes, this is `forever`.
pub const FOREVER: i64 = i64::MAX;
pub const SIGNALS: [&str; 2] = ["door", "bell"];
pub const OPTION_KEYS: [&str; 3] = ["a", "b", "c"];

#[derive(Default)]
pub struct Step {
    pub id: usize,
    pub kind: Kind,
    pub delay: i64,
    pub after: Option<usize>,
    pub repeat: i64,
    pub limit: Option<Limit>,
    pub asynchronous: bool,
    pub exits: Vec<Exit>,
    pub idle: Option<i64>,
    /// A group is written in a file of its own, and there a `together` is in the net form.
    pub is_included: bool,
}

#[derive(Default)]
pub enum Kind {
    Wait(i64),
    #[default]
    Still,
    Video(i64),
    /// A slide with a narration. With a wait, it reveals its items by presses.
    Narrated(Option<Waiting>),
    Sequence(Vec<Step>),
    /// The `async` places of a background chain in the net form. It is a ring if it repeats for ever.
    Circuit(Vec<Step>),
    Together {
        members: Vec<Step>,
        sync: Sync,
        grace: i64,
    },
    /// The first option says `again` only if all do, and only under `idle`.
    Choose {
        waiting: Waiting,
        show: Box<Step>,
        options: Vec<Answer>,
    },
}

pub struct Answer {
    pub play: Vec<Step>,
    pub again: bool,
    pub score: i64,
    /// Only the last option can be one that the viewer cannot pick.
    pub is_offered: bool,
    /// `play` is one sequence, whose id and exits are written on the option itself.
    pub is_one_step: bool,
}

#[derive(Clone, Copy)]
pub struct Exit {
    pub key: &'static str,
    pub to: Option<To>,
}

#[derive(Clone, Copy)]
pub enum To {
    Next,
    Previous,
    Option(usize),
}

/// What a script may hold. Each repertoire has all that the ones before it have.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Repertoire {
    Plain,
    /// Steps may have `exit` and `idle`, and options a score.
    Menus,
    /// There are also background circuits, groups with no length, any step as a `show`, third options and long repeats.
    Nested,
    /// There are also narrated slides and holding steps that never end, which [`super::rules`] does not know.
    Everything,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Sync {
    All,
    First,
    Master(usize),
}

#[derive(Clone, Copy)]
pub enum Limit {
    For(i64),
    Until(Waiting),
}

#[derive(Clone, Copy)]
pub struct Waiting {
    pub at_least: i64,
    pub timeout: Option<i64>,
    pub expect: i64,
    pub is_home: bool,
}

/// How the viewer takes options and exits.
#[derive(Clone, Copy, PartialEq)]
pub enum Controls {
    KeysAndButtons,
    /// Nothing has a key, and some buttons hide or cover others.
    CrowdedButtons,
    /// Some keys and some `until` are [`SIGNALS`], and each step sends its number as it starts and ends.
    Installation,
}

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Wait,
    Still,
    Video,
    Sequence,
    Together,
    Race,
    Choose,
    Backdrop,
    Narrated,
}

pub struct Generator {
    random: Rng,
    /// This draws `home` and the films of questions, so that a seed keeps its shape with and without them.
    extras: Rng,
    count: usize,
    repertoire: Repertoire,
    /// The `idle` times of the steps round the one being made.
    idles: Vec<i64>,
    /// Something round the step being made is sure to cut it.
    is_cut: bool,
}

impl Generator {
    pub fn script(seed: u64, depth: u32, repertoire: Repertoire) -> Step {
        let [random, extras] = [seed, !seed].map(Rng::with_seed);
        let mut generator =
            Generator { random, extras, count: 0, repertoire, idles: Vec::new(), is_cut: false };
        Step::plain(0, Kind::Sequence(generator.members(depth, true, Some(&mut Vec::new()))))
    }

    /// Draws only if the script may hold what `repertoire` adds.
    fn adds(&mut self, repertoire: Repertoire, one_in: u32) -> bool {
        self.repertoire >= repertoire && self.one_in(one_in)
    }

    fn one_in(&mut self, count: u32) -> bool {
        self.random.u32(..count) == 0
    }

    fn new_id(&mut self) -> usize {
        self.count += 1;
        self.count
    }

    fn waiting(&mut self) -> Waiting {
        let timeout = Some(self.random.i64(2..=9)).filter(|_| self.one_in(2));
        let is_home = self.repertoire >= Repertoire::Menus && self.extras.u32(..8) == 0;
        Waiting { at_least: self.random.i64(0..=2), timeout, expect: self.random.i64(1..=6), is_home }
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
        use Shape::*;
        let id = self.new_id();
        let is_a_video = cfg!(feature = "video")
            && (self.one_in(3) || (!self.idles.is_empty() && self.adds(Repertoire::Nested, 2)));
        let clip = if is_a_video { Video } else { Wait };
        let clip = if self.adds(Repertoire::Everything, 4) { Narrated } else { clip };
        let shapes = [clip, Still, Sequence, Together, Race, Choose];
        let shape = shapes[self.random.usize(..if depth == 0 { 2 } else { shapes.len() })];
        let shape =
            if shape == Still && depth > 0 && self.adds(Repertoire::Nested, 2) { Backdrop } else { shape };
        let has_pass = shape != Still && shape != Backdrop;
        let is_included = [Sequence, Together, Race].contains(&shape) && self.one_in(4);
        let mut repeat = if has_pass && self.one_in(4) { self.random.i64(2..=3) } else { 1 };
        if repeat > 1 && self.adds(Repertoire::Nested, 8) {
            repeat = self.random.i64(4..=20);
        }
        let may_have_a_limit = shape != Race || repeat > 1 || is_included;
        let limit = if (!has_pass && needs_length) || (may_have_a_limit && self.one_in(4)) {
            let is_timed = shape == Choose || self.one_in(2);
            Some(if is_timed { Limit::For(self.random.i64(1..=12)) } else { Limit::Until(self.waiting()) })
        } else {
            None
        };
        let may_be_endless =
            limit.is_some() || asynchronous || (self.is_cut && self.repertoire == Repertoire::Everything);
        if repeat > 1 && may_be_endless && self.one_in(2) {
            repeat = FOREVER;
        }
        let holds = !asynchronous && (has_pass || limit.is_some());
        let allowed = nameable.as_ref().map_or(&[][..], |steps| &steps[if holds { 0 } else { own_from }..]);
        let after = self.random.choice(allowed).copied().filter(|_| self.one_in(3));
        let mut apart = Vec::new();
        let exit =
            self.adds(Repertoire::Menus, 4).then(|| self.random.choice(["x", "x", "a", "next"]).unwrap());
        let may_idle = [Sequence, Together, Race, Choose].contains(&shape) && self.adds(Repertoire::Menus, 3);
        let idle = may_idle.then(|| self.random.i64(2..=8)).filter(|idle| !self.idles.contains(idle));
        let is_cut = limit.is_some() || exit.is_some() || idle.is_some();
        let is_plain = holds && repeat == 1 && !is_cut && !is_included;
        self.idles.extend(idle);
        let inside = nameable.as_deref_mut().filter(|_| is_plain).unwrap_or(&mut apart);
        let was_cut = self.is_cut;
        self.is_cut = !is_included && (was_cut || limit.is_some());
        let mut kind = self.kind(shape, depth, Some(inside).filter(|_| shape == Sequence || !is_included));
        match &mut kind {
            Kind::Together { members, .. } if is_included && self.adds(Repertoire::Nested, 2) => {
                members.push(self.circuit(depth - 1))
            }
            Kind::Narrated(reveals) if limit.is_none() && self.one_in(2) => *reveals = Some(self.waiting()),
            _ => {}
        }
        self.is_cut = was_cut;
        self.idles.retain(|&outer| Some(outer) != idle);
        if let Some(steps) = nameable.filter(|_| holds) {
            steps.push(id);
        }
        let delay = if self.one_in(4) { self.random.i64(1..=3) } else { 0 };
        let exits = Vec::from_iter(exit.map(|key| Exit { key, to: None }));
        Step { id, kind, delay, after, repeat, limit, asynchronous, exits, idle, is_included }
    }

    fn circuit(&mut self, depth: u32) -> Step {
        let id = self.new_id();
        let places = (0..self.random.usize(2..=3)).map(|_| self.step(depth, true, true, None, 0)).collect();
        let repeat = if self.one_in(3) { 1 } else { FOREVER };
        Step { repeat, asynchronous: true, ..Step::plain(id, Kind::Circuit(places)) }
    }

    fn kind(&mut self, shape: Shape, depth: u32, nameable: Option<&mut Vec<usize>>) -> Kind {
        match shape {
            Shape::Wait => Kind::Wait(self.random.i64(1..=4)),
            Shape::Still => Kind::Still,
            Shape::Video => Kind::Video(self.random.i64(1..=3)),
            Shape::Narrated => Kind::Narrated(None),
            Shape::Backdrop => {
                let members = (0..2).map(|_| self.step(depth - 1, true, false, None, 0)).collect();
                Kind::Together { members, sync: Sync::All, grace: 0 }
            }
            Shape::Sequence => Kind::Sequence(self.members(depth - 1, true, nameable)),
            Shape::Together => {
                let members = self.members(depth - 1, false, nameable);
                Kind::Together { members, sync: Sync::All, grace: 0 }
            }
            Shape::Race => {
                let members = self.members(depth - 1, false, None);
                let master = members.iter().rfind(|member| member.holds()).filter(|_| self.one_in(2));
                let sync = master.map_or(Sync::First, |master| Sync::Master(master.id));
                Kind::Together { members, sync, grace: self.random.i64(0..=2) }
            }
            Shape::Choose => {
                let waiting = self.waiting();
                let has_a_film = cfg!(feature = "video") && !self.idles.is_empty() && self.extras.bool();
                let shown = if has_a_film { Kind::Video(self.extras.i64(1..=3)) } else { Kind::Still };
                self.is_cut = true;
                let show = Box::new(match self.adds(Repertoire::Nested, 2) {
                    true => self.step(depth - 1, false, false, None, 0),
                    false => Step::plain(self.new_id(), shown),
                });
                self.is_cut = false;
                let count = 2 + usize::from(self.adds(Repertoire::Nested, 3));
                let plays =
                    Vec::from_iter((0..count).map(|_| self.members(depth / 2, true, Some(&mut Vec::new()))));
                let again = self.one_in(2);
                let has_no_way_out = again && !self.idles.is_empty() && waiting.timeout.is_none();
                let answer = |(branch, play)| Answer {
                    play,
                    again: has_no_way_out || (again && branch == 1),
                    score: if self.repertoire >= Repertoire::Menus { self.random.i64(-1..=2) } else { 0 },
                    is_offered: true,
                    is_one_step: false,
                };
                Kind::Choose { waiting, show, options: plays.into_iter().enumerate().map(answer).collect() }
            }
        }
    }
}

impl Step {
    pub fn plain(id: usize, kind: Kind) -> Step {
        Step { id, kind, repeat: 1, ..Step::default() }
    }

    /// The steps directly in it.
    pub fn members(&self) -> impl Iterator<Item = &Step> {
        let (own, options): (&[Step], &[Answer]) = match &self.kind {
            Kind::Sequence(members) | Kind::Circuit(members) | Kind::Together { members, .. } => {
                (members, &[])
            }
            Kind::Choose { show, options, .. } => (std::slice::from_ref(show), options),
            _ => (&[], &[]),
        };
        own.iter().chain(options.iter().flat_map(|option| &option.play))
    }

    pub fn holds(&self) -> bool {
        let has_pass = match &self.kind {
            Kind::Together { members, .. } => members.iter().any(Step::holds),
            kind => !matches!(kind, Kind::Still),
        };
        !self.asynchronous && (self.limit.is_some() || has_pass)
    }

    /// The show, and the text of all its files for a failing test to print.
    /// `lead_in` is put before its first step.
    pub fn load(&self, lead_in: &str) -> (Arc<Show>, String) {
        self.load_with("", lead_in, Controls::KeysAndButtons)
    }

    /// `settings` are keys for the top, each followed by a comma.
    pub fn load_with(&self, settings: &str, lead_in: &str, controls: Controls) -> (Arc<Show>, String) {
        let folder = tempfile::tempdir().unwrap();
        let mut writer = Writer { folder: folder.path(), settings, lead_in, controls, text: String::new() };
        let loaded = load(&folder.path().join(writer.file(self)), Default::default());
        let show = loaded.shows().pop().unwrap_or_else(|| {
            panic!("{}\n{}", writer.text, render_all(&loaded.diagnostics, &loaded.sources, false))
        });
        (show, writer.text)
    }
}

/// The number of the generated step that a step of the show was read from.
pub fn id_of(show: &Show, step: StepId) -> usize {
    show.script.steps[step].id.as_ref().unwrap().text[1..].parse().unwrap()
}

struct Writer<'a> {
    folder: &'a Path,
    settings: &'a str,
    lead_in: &'a str,
    controls: Controls,
    text: String,
}

impl Writer<'_> {
    /// Writes a group as a scenario of its own, and gives the file's name.
    fn file(&mut self, group: &Step) -> String {
        let content = match &group.kind {
            Kind::Sequence(members) => {
                let (settings, lead_in) =
                    if group.id == 0 { (self.settings, self.lead_in) } else { ("", "") };
                let declares = group.id == 0 && self.controls == Controls::Installation;
                let signals = if declares { format!("signals: {SIGNALS:?}, ") } else { String::new() };
                format!("{{{settings}{signals}play: [{lead_in}{}]}}", self.list(members))
            }
            Kind::Together { members, sync, grace } => {
                let (mut places, mut transitions) = (String::new(), String::new());
                let (mut filled, mut joined, mut stopped) = (Vec::new(), Vec::new(), Vec::new());
                for member in members {
                    let (steps, taken) = match &member.kind {
                        Kind::Circuit(steps) => (&steps[..], &mut stopped),
                        _ => (std::slice::from_ref(member), &mut joined),
                    };
                    let names = Vec::from_iter(steps.iter().map(|step| format!("s{}", step.id)));
                    for (name, step) in names.iter().zip(steps) {
                        places += &format!("{name}: {{{}}},\n  ", self.keys(step));
                    }
                    let closes = names.first().filter(|_| steps.len() > 1 && member.repeat == FOREVER);
                    for (from, to) in names.iter().zip(names[1..].iter().chain(closes)) {
                        transitions += &format!("from_{from}: {{in: {from}, out: {to}}}, ");
                    }
                    filled.push(names[0].clone());
                    taken.extend(names);
                }
                let [filled, joined, stopped] = [filled, joined, stopped].map(|names| names.join(", "));
                let stop = if stopped.is_empty() { stopped } else { format!("stop: [{stopped}], ") };
                let sync = sync_keys(*sync, *grace);
                transitions += &format!(
                    "fork: {{in: s, out: [{filled}]}}, join: {{{sync}{stop}in: [{joined}], out: e}}"
                );
                format!(
                    "{{net: {{places: {{s: start, {places}e: end}},\n  transitions: {{{transitions}}}}}}}"
                )
            }
            _ => unreachable!("only groups are included"),
        };
        let name = format!("{}.yaml", group.id);
        self.text += &format!("# {name}\n{content}\n");
        std::fs::write(self.folder.join(&name), content).unwrap();
        name
    }

    fn list(&mut self, members: &[Step]) -> String {
        let written = members.iter().map(|member| format!("{{id: s{}, {}}}", member.id, self.keys(member)));
        written.collect::<Vec<_>>().join(",\n  ")
    }

    /// The keys of an option or an exit. Among crowded buttons, `variety` picks where it lies.
    fn button(&self, key: &str, label: &str, variety: usize) -> String {
        match (self.controls, variety % 4) {
            (Controls::Installation, 0 | 1) if key == "b" => format!("key: door, label: {label}"),
            (Controls::Installation, 0 | 1) if key == "x" => "key: bell".to_owned(),
            (Controls::KeysAndButtons | Controls::Installation, _) => format!("key: {key}, label: {label}"),
            (_, 0) => "area: {at: [10%, 10%], size: [20%, 20%]}".to_owned(),
            (_, 1) => format!("label: {label}, at: [0, 0], size: [40%, 40%]"),
            (_, 2) => format!("label: {label}, at: [20%, 0], size: [40%, 100%]"),
            _ => "label: Go".to_owned(),
        }
    }

    /// `options` are those that a `to` can name.
    fn exits(&self, step: &Step, options: &[Answer]) -> String {
        let exits = step.exits.iter().enumerate().map(|(index, &Exit { key, to })| {
            let button = self.button(key, &format!("{key}{}", step.id), step.id / 2 + index);
            match to {
                None => format!("{{{button}}}"),
                Some(To::Next) => format!("{{{button}, to: next}}"),
                Some(To::Previous) => format!("{{{button}, to: previous}}"),
                Some(To::Option(branch)) => format!("{{{button}, to: s{}}}", options[branch].play[0].id),
            }
        });
        match &Vec::from_iter(exits)[..] {
            [] => String::new(),
            [only] => format!(", exit: {only}"),
            several => format!(", exit: [{}]", several.join(", ")),
        }
    }

    fn option(&mut self, question: usize, options: &[Answer], branch: usize) -> String {
        let Answer { play, again, score, is_offered, is_one_step } = &options[branch];
        let button = self.button(OPTION_KEYS[branch], OPTION_KEYS[branch], question + branch) + ", ";
        let button = if *is_offered { &button } else { "" };
        let steps = match &play[0] {
            whole @ Step { id, kind: Kind::Sequence(members), .. } if *is_one_step => {
                format!("id: s{id}{}, play: [{}]", self.exits(whole, options), self.list(members))
            }
            _ => format!("play: [{}]", self.list(play)),
        };
        format!("{{{button}again: {again}, score: {score}, {steps}}}")
    }

    fn keys(&mut self, step: &Step) -> String {
        let mut keys = match &step.kind {
            _ if step.is_included => format!("include: {}", self.file(step)),
            Kind::Wait(length) => format!("wait: {length}"),
            Kind::Still => "color: red".to_owned(),
            Kind::Video(length) => {
                format!("video: '{}/media/ploughing.mp4', to: {length}", env!("CARGO_MANIFEST_DIR"))
            }
            Kind::Narrated(reveals) => {
                let sample_format = hound::SampleFormat::Int;
                let format =
                    hound::WavSpec { channels: 1, sample_rate: 8000, bits_per_sample: 8, sample_format };
                let mut voice = hound::WavWriter::create(self.folder.join("voice.wav"), format).unwrap();
                (0..3 * 8000).for_each(|_| voice.write_sample(0i8).unwrap());
                let reveal = reveals.map(|waiting| format!(", reveal: next, {}", waiting_keys(waiting)));
                format!("slide: '- a', narration: voice.wav{}", reveal.unwrap_or_default())
            }
            Kind::Circuit(_) => unreachable!("only the net form has circuits"),
            Kind::Sequence(members) => {
                format!("crossfade: {}, sequence: [{}]", step.id % 2, self.list(members))
            }
            Kind::Together { members, sync, grace } => {
                format!("{}together: [{}]", sync_keys(*sync, *grace), self.list(members))
            }
            Kind::Choose { waiting, show, options } => {
                let options = (0..options.len()).map(|branch| self.option(step.id, options, branch));
                let options = Vec::from_iter(options).join(", ");
                let show = self.list(std::slice::from_ref(show));
                format!("{}, show: [{show}], choose: [{options}]", waiting_keys(*waiting))
            }
        };
        keys += &format!(", delay: {}, async: {}", step.delay, step.asynchronous);
        keys.extend(step.after.map(|id| format!(", after: s{id}")));
        keys += &self.exits(step, &[]);
        keys.extend(step.idle.map(|idle| format!(", idle: {idle}")));
        let mut until = "next";
        if self.controls == Controls::Installation {
            keys += &format!(", send: {{start: /start {0}, end: /end {0}}}", step.id);
            until = SIGNALS.get(step.id % 3).unwrap_or(&until);
        }
        match step.repeat {
            1 => {}
            FOREVER => keys += ", repeat: forever",
            count => keys += &format!(", repeat: {count}"),
        }
        match step.limit {
            None => keys,
            Some(Limit::For(length)) => format!("{keys}, for: {length}"),
            Some(Limit::Until(waiting)) => format!("{keys}, until: {until}, {}", waiting_keys(waiting)),
        }
    }
}

fn sync_keys(sync: Sync, grace: i64) -> String {
    match sync {
        Sync::All => String::new(),
        Sync::First => format!("sync: first, grace: {grace}, "),
        Sync::Master(id) => format!("sync: s{id}, grace: {grace}, "),
    }
}

fn waiting_keys(Waiting { at_least, timeout, expect, is_home }: Waiting) -> String {
    let timeout = timeout.map(|timeout| format!(", timeout: {timeout}")).unwrap_or_default();
    let home = if is_home { ", home: true" } else { "" };
    format!("at_least: {at_least}, expect: {expect}{timeout}{home}")
}
