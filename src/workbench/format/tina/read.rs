//! Reads `.net` text. As in Tina, a line break is a space, and declarations of one node add up.

use indexmap::{IndexMap, IndexSet};

use super::words::{Keywords, Words};
use crate::workbench::delay::Delay;
use crate::workbench::format::{FormatError, excerpt, parse_chance};
use crate::workbench::net::{ArcKind, MAX_TOKENS, Net, Tokens, TooManyTokens, Transition};

/// A node may be called `tr` or `pl`, so within a line these are keywords only if nothing else makes sense.
pub fn read(text: &str) -> Result<Net, FormatError> {
    read_with(text, Keywords::BeginLines).or_else(|(reached, fault)| {
        let further = |(other_reached, other)| if other_reached > reached { other } else { fault };
        read_with(text, Keywords::Anywhere).map_err(further)
    })
}

/// A fault comes with the number of bytes that were read before it.
fn read_with(text: &str, keywords: Keywords) -> Result<Net, (usize, FormatError)> {
    let (mut reader, mut words) = (TinaReader::default(), Words::new(text, keywords));
    if words.is_at_end() {
        return Err((0, FormatError { line: 1, message: "there is no net in this file".to_owned() }));
    }
    while !words.is_at_end() {
        words.skip_space();
        let start = words;
        if let Err(mut message) = reader.declaration(&mut words) {
            let (first, line) = (start.line(), words.line());
            if let Some(word) = words.first_on_its_line().filter(|_| line > first) {
                let word = excerpt(word);
                message +=
                    &format!(" (this line continues line {first}: found `{word}` and no `pl` or `tr`)");
            }
            return Err((words.taken().len(), FormatError { line, message }));
        }
    }
    Ok(reader.finish())
}

#[derive(Default)]
struct TinaReader {
    name: String,
    /// Tokens by name, in order of first mention.
    places: IndexMap<String, Tokens>,
    transitions: IndexMap<String, Transition>,
    declared_places: IndexSet<usize>,
}

impl TinaReader {
    fn declaration(&mut self, words: &mut Words) -> Result<(), String> {
        match words.word() {
            "net" if self.name.is_empty() => self.name = words.net_name()?,
            "net" => return Err("a second net begins here: keep one net to a file".to_owned()),
            "tr" => self.transition_declaration(words)?,
            "pl" => self.place_declaration(words)?,
            // Labels and notes do not change behaviour.
            "lb" => words.skip_names(2),
            "nt" => words.skip_names(3),
            "pr" => return Err("priorities between transitions are not supported".to_owned()),
            "" => return Err(words.found("`net`, `pl` or `tr`")),
            other => return Err(format!("expected `net`, `pl` or `tr`, found `{}`", excerpt(other))),
        }
        if words.is_over() { Ok(()) } else { Err(words.found("`pl` or `tr`")) }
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

    fn transition_declaration(&mut self, words: &mut Words) -> Result<(), String> {
        let index = self.transition(words.labelled_name()?);
        let transition = &mut self.transitions[index];
        if let Some(delay) = words.delay()?.filter(|&delay| delay != Delay::ANY) {
            transition.delay =
                Some(transition.delay.map_or(Ok(delay), |earlier| within_both(earlier, delay))?);
        }
        if words.eat("@") {
            let chance = parse_chance(words.run(|c| !c.is_whitespace()))?;
            if transition.chance.replace(chance).is_some_and(|earlier| earlier != chance) {
                return Err(format!("the transition `{}` is given two chances", transition.name));
            }
        }
        for (name, kind, weight) in words.arcs(ArcKind::Input, ArcKind::Output)? {
            let place = self.place(name);
            self.transitions[index].connect(kind, place, weight).map_err(|error| error.to_string())?;
        }
        Ok(())
    }

    fn place_declaration(&mut self, words: &mut Words) -> Result<(), String> {
        let place = self.place(words.labelled_name()?);
        self.declared_places.insert(place);
        if words.eat("(") {
            let tokens = self.places[place].checked_add(words.count()?).filter(|&sum| sum <= MAX_TOKENS);
            self.places[place] = tokens.ok_or_else(|| TooManyTokens.to_string())?;
            if !words.eat(")") {
                return Err(words.expected("`)`"));
            }
        }
        for (name, kind, weight) in words.arcs(ArcKind::Output, ArcKind::Input)? {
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

/// The interval of a transition that is declared with two.
fn within_both(one: Delay, other: Delay) -> Result<Delay, String> {
    if one == other {
        return Ok(one);
    }
    if one.usual.or(other.usual).is_some() || !one.overlaps(other) {
        return Err(format!("the transition is declared with both {one} and {other}, which do not agree"));
    }
    let starts_later = if one.lower() > other.lower() { one } else { other };
    let ends_sooner = if one.upper() < other.upper() { one } else { other };
    Ok(Delay { latest: ends_sooner.latest, excludes_latest: ends_sooner.excludes_latest, ..starts_later })
}
