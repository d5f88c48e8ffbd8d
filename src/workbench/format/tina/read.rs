//! Reads `.net` text, a line for each declaration.

use std::collections::HashSet;

use indexmap::{IndexMap, IndexSet};

use super::is_name_character;
use crate::workbench::delay::Delay;
use crate::workbench::format::{Fault, excerpt, parse_chance, parse_count};
use crate::workbench::net::{ArcKind, MAX_TOKENS, Net, Tokens, TooManyTokens, Transition};

pub fn read(text: &str) -> Result<Net, Fault> {
    let mut reader = Reader::default();
    let mut is_empty = true;
    for (index, line) in text.lines().enumerate() {
        let mut line = Line(line);
        if !line.is_over() {
            is_empty = false;
            reader.declaration(&mut line).map_err(|message| Fault { line: index + 1, message })?;
        }
    }
    if is_empty {
        return Err(Fault { line: 1, message: "there is no net in this file".to_owned() });
    }
    Ok(reader.finish())
}

#[derive(Default)]
struct Reader {
    name: String,
    /// Tokens by name, in order of first mention.
    places: IndexMap<String, Tokens>,
    transitions: IndexMap<String, Transition>,
    declared_places: IndexSet<usize>,
    declared_transitions: HashSet<usize>,
}

impl Reader {
    fn declaration(&mut self, line: &mut Line) -> Result<(), String> {
        match line.word() {
            "net" if self.name.is_empty() => {
                let is_braced = line.0.trim_start().starts_with('{');
                self.name =
                    if is_braced { line.name()? } else { line.run(|c| !c.is_whitespace()).to_owned() };
            }
            "net" => return Err("a second net begins here: keep one net to a file".to_owned()),
            "tr" => self.transition_line(line)?,
            "pl" => self.place_line(line)?,
            // Labels and notes do not change behaviour.
            "lb" | "nt" => return Ok(()),
            "pr" => return Err("priorities between transitions are not supported".to_owned()),
            "" => return Err(line.expected("`net`, `pl` or `tr`")),
            other => return Err(format!("expected `net`, `pl` or `tr`, found `{}`", excerpt(other))),
        }
        if line.is_over() { Ok(()) } else { Err(line.expected("the end of the line")) }
    }

    fn place(&mut self, name: String) -> usize {
        let entry = self.places.entry(name);
        let index = entry.index();
        entry.or_default();
        index
    }

    fn transition(&mut self, name: String) -> usize {
        let entry = self.transitions.entry(name);
        let index = entry.index();
        entry.or_insert_with_key(|name| Transition::named(name));
        index
    }

    fn transition_line(&mut self, line: &mut Line) -> Result<(), String> {
        let index = self.transition(line.labelled_name()?);
        if !self.declared_transitions.insert(index) {
            return Err(format!("the transition `{}` is declared twice", self.transitions[index].name));
        }
        self.transitions[index].delay = line.delay()?.filter(|&delay| delay != Delay::ANY);
        if line.eat("@") {
            self.transitions[index].chance = Some(parse_chance(line.run(|c| !c.is_whitespace()))?);
        }
        for (name, kind, weight) in line.arcs(ArcKind::Input, ArcKind::Output)? {
            let place = self.place(name);
            self.transitions[index].connect(kind, place, weight).map_err(|error| error.to_string())?;
        }
        Ok(())
    }

    fn place_line(&mut self, line: &mut Line) -> Result<(), String> {
        let name = line.labelled_name()?;
        let place = self.place(name.clone());
        if !self.declared_places.insert(place) {
            return Err(format!("the place `{name}` is declared twice"));
        }
        if line.eat("(") {
            self.places[place] = line.count()?;
            if !line.eat(")") {
                return Err(line.expected("`)`"));
            }
        }
        for (name, kind, weight) in line.arcs(ArcKind::Output, ArcKind::Input)? {
            let index = self.transition(name);
            self.transitions[index].connect(kind, place, weight).map_err(|error| error.to_string())?;
        }
        Ok(())
    }

    /// Places are in the order of their `pl` lines if all have one, else by number if they are called
    /// p1, p2 and so on, else as first mentioned.
    fn finish(self) -> Net {
        let names: Vec<&String> = self.places.keys().collect();
        let mut order: Vec<usize> = self.declared_places.into_iter().collect();
        if order.len() < names.len() {
            order = (0..names.len()).collect();
            let stem = |place: usize| names[place].trim_end_matches(|c: char| c.is_ascii_digit());
            if order.iter().all(|&place| stem(place) == stem(0)) {
                order.sort_by_key(|&place| (names[place].len(), names[place]));
            }
        }
        let mut net = Net { name: self.name, ..Net::default() };
        let mut new_index = vec![0; order.len()];
        for place in order {
            new_index[place] = net.add_place(names[place], self.places[place]);
        }
        net.transitions = self.transitions.into_values().map(|t| t.renumbered(&new_index)).collect();
        net
    }
}

/// What is still to be read of a line.
struct Line<'a>(&'a str);

impl<'a> Line<'a> {
    fn is_over(&mut self) -> bool {
        self.0 = self.0.trim_start();
        self.0.is_empty() || self.0.starts_with('#')
    }

    fn expected(&mut self, what: &str) -> String {
        if self.is_over() {
            format!("expected {what} before the end of the line")
        } else {
            format!("expected {what}, found `{}`", excerpt(self.0))
        }
    }

    fn eat(&mut self, sign: &str) -> bool {
        self.0.trim_start().strip_prefix(sign).map(|rest| self.0 = rest).is_some()
    }

    fn run(&mut self, belongs: fn(char) -> bool) -> &'a str {
        let text = self.0.trim_start();
        let (run, rest) = text.split_at(text.find(|c| !belongs(c)).unwrap_or(text.len()));
        self.0 = rest;
        run
    }

    fn word(&mut self) -> &'a str {
        self.run(is_name_character)
    }

    fn name(&mut self) -> Result<String, String> {
        if !self.eat("{") {
            let word = self.word();
            return if word.is_empty() { Err(self.expected("a name")) } else { Ok(word.to_owned()) };
        }
        let mut name = String::new();
        let mut characters = self.0.chars();
        while let Some(character) = characters.next() {
            match character {
                '}' => {
                    self.0 = characters.as_str();
                    return Ok(name);
                }
                '\\' => name.extend(characters.next()),
                _ => name.push(character),
            }
        }
        Err("a `{` is never closed".to_owned())
    }

    fn labelled_name(&mut self) -> Result<String, String> {
        let name = self.name()?;
        if self.eat(":") {
            self.name()?;
        }
        Ok(name)
    }

    fn count(&mut self) -> Result<Tokens, String> {
        let word = self.word();
        if word.is_empty() {
            return Err(self.expected("a number of tokens"));
        }
        let suffixed = |suffix, factor| word.strip_suffix(suffix).map(|digits| (digits, factor));
        let (digits, factor) = suffixed('K', 1000).or(suffixed('M', 1_000_000)).unwrap_or((word, 1));
        let count = parse_count(digits)?.checked_mul(factor);
        count.filter(|&count| count <= MAX_TOKENS).ok_or_else(|| TooManyTokens.to_string())
    }

    fn delay(&mut self) -> Result<Option<Delay>, String> {
        let text = self.0.trim_start();
        let Some(inner) = text.strip_prefix(['[', ']']) else { return Ok(None) };
        let (interval, rest) =
            text.split_at(inner.find(['[', ']']).ok_or("an interval is never closed")? + 2);
        self.0 = rest;
        interval.parse().map(Some)
    }

    /// `BEFORE -> AFTER`, or nothing at all.
    fn arcs(&mut self, before: ArcKind, after: ArcKind) -> Result<Vec<(String, ArcKind, Tokens)>, String> {
        let mut arcs = Vec::new();
        if self.is_over() {
            return Ok(arcs);
        }
        while !self.eat("->") {
            if self.is_over() {
                return Err(self.expected("`->`"));
            }
            arcs.push(self.arc(before)?);
        }
        while !self.is_over() {
            arcs.push(self.arc(after)?);
        }
        Ok(arcs)
    }

    fn arc(&mut self, side: ArcKind) -> Result<(String, ArcKind, Tokens), String> {
        let name = self.name()?;
        let kind = if self.eat("?-") {
            ArcKind::Inhibitor
        } else if self.eat("?") {
            ArcKind::Read
        } else if self.eat("*") {
            side
        } else if self.eat("!") {
            return Err("stopwatch arcs are not supported".to_owned());
        } else {
            return Ok((name, side, 1));
        };
        if kind != side && side == ArcKind::Output {
            return Err("a read or inhibitor arc goes from a place to a transition".to_owned());
        }
        match self.count()? {
            0 => Err("an arc's weight is at least 1".to_owned()),
            weight => Ok((name, kind, weight)),
        }
    }
}
