//! The names, numbers, intervals and arcs of `.net` text.

use super::is_name_character;
use crate::workbench::delay::Delay;
use crate::workbench::format::{excerpt, parse_count};
use crate::workbench::net::{ArcKind, MAX_TOKENS, Tokens, TooManyTokens};

const KEYWORDS: [&str; 6] = ["net", "pl", "tr", "pr", "lb", "nt"];

/// An arc, with the name of the node at its other end.
type NamedArc = (String, ArcKind, Tokens);

/// Where a keyword begins a declaration. Elsewhere it is a name.
#[derive(Clone, Copy, PartialEq)]
pub enum Keywords {
    BeginLines,
    Anywhere,
}

/// A place in the text. It moves only over what is taken, so a fault is on the line that it has reached.
#[derive(Clone, Copy)]
pub struct Words<'a> {
    text: &'a str,
    rest: &'a str,
    keywords: Keywords,
}

impl<'a> Words<'a> {
    pub fn new(text: &'a str, keywords: Keywords) -> Words<'a> {
        Words { text, rest: text, keywords }
    }

    pub fn taken(&self) -> &'a str {
        &self.text[..self.text.len() - self.rest.len()]
    }

    pub fn line(&self) -> usize {
        1 + self.taken().matches('\n').count()
    }

    /// The word that the current line begins with, unless it is a keyword.
    pub fn first_on_its_line(&self) -> Option<&'a str> {
        let line = &self.text[self.taken().rfind('\n')?..];
        Some(Words::new(line, self.keywords).word())
            .filter(|word| !word.is_empty() && !KEYWORDS.contains(word))
    }

    /// The rest, after any space and comments.
    fn ahead(&self) -> &'a str {
        let mut ahead = self.rest.trim_start();
        while ahead.starts_with('#') {
            ahead = ahead.trim_start_matches(|c| c != '\n').trim_start();
        }
        ahead
    }

    fn is_at_line_end(&self) -> bool {
        self.rest[..self.rest.len() - self.ahead().len()].contains('\n')
    }

    pub fn skip_space(&mut self) {
        self.rest = self.ahead();
    }

    pub fn is_at_end(&self) -> bool {
        self.ahead().is_empty()
    }

    /// Whether the declaration ends here.
    pub fn is_over(&self) -> bool {
        let may_begin = self.keywords == Keywords::Anywhere || self.is_at_line_end();
        self.is_at_end() || (may_begin && KEYWORDS.contains(&{ *self }.word()))
    }

    pub fn expected(&mut self, what: &str) -> String {
        if self.is_over() {
            format!("expected {what} before the end of the declaration")
        } else {
            self.found(what)
        }
    }

    pub fn found(&mut self, instead_of: &str) -> String {
        self.skip_space();
        format!("expected {instead_of}, found `{}`", excerpt(self.rest.lines().next().unwrap_or_default()))
    }

    pub fn eat(&mut self, sign: &str) -> bool {
        self.ahead().strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    pub fn run(&mut self, belongs: fn(char) -> bool) -> &'a str {
        let text = self.ahead();
        let (run, rest) = text.split_at(text.find(|c| !belongs(c)).unwrap_or(text.len()));
        if !run.is_empty() {
            self.rest = rest;
        }
        run
    }

    pub fn word(&mut self) -> &'a str {
        self.run(is_name_character)
    }

    fn name(&mut self) -> Result<String, String> {
        if !self.eat("{") {
            let word = if self.is_over() { "" } else { self.word() };
            return if word.is_empty() { Err(self.expected("a name")) } else { Ok(word.to_owned()) };
        }
        let (mut name, mut has_wrapped) = (String::new(), false);
        let mut characters = self.rest.chars();
        while let Some(character) = characters.next() {
            match character {
                '}' => {
                    self.rest = characters.as_str();
                    return Ok(name);
                }
                // The brace that follows belongs to another name.
                '{' if has_wrapped => break,
                '\n' => {
                    name.push(' ');
                    has_wrapped = true;
                }
                '\\' => name.extend(characters.next()),
                _ => name.push(character),
            }
        }
        Err("a `{` is never closed".to_owned())
    }

    /// Tools name a net after its file, with any signs in it, or not at all.
    pub fn net_name(&mut self) -> Result<String, String> {
        if self.is_over() {
            Ok(String::new())
        } else if self.ahead().starts_with('{') {
            self.name()
        } else {
            Ok(self.run(|c| !c.is_whitespace()).to_owned())
        }
    }

    /// Passes over up to `count` names, and what else is on the line of the last, short of a declaration.
    pub fn skip_names(&mut self, count: usize) {
        for _ in 0..count {
            let before = *self;
            if self.name().is_err() {
                *self = before;
                break;
            }
        }
        if !KEYWORDS.contains(&{ *self }.word()) {
            self.rest = self.rest.trim_start_matches(|c| c != '\n');
        }
    }

    pub fn labelled_name(&mut self) -> Result<String, String> {
        let name = self.name()?;
        if self.eat(":") {
            self.name()?;
        }
        Ok(name)
    }

    pub fn count(&mut self) -> Result<Tokens, String> {
        let word = if self.is_over() { "" } else { self.word() };
        if word.is_empty() {
            return Err(self.expected("a number of tokens"));
        }
        let mut suffixes = "KMGTPE".chars().zip(1..);
        let suffixed = suffixes.find_map(|(suffix, power)| Some((word.strip_suffix(suffix)?, power)));
        let (digits, power) = suffixed.unwrap_or((word, 0));
        let count = parse_count(digits)?.checked_mul(Tokens::pow(1000, power));
        count.filter(|&count| count <= MAX_TOKENS).ok_or_else(|| TooManyTokens.to_string())
    }

    pub fn delay(&mut self) -> Result<Option<Delay>, String> {
        let text = self.ahead();
        let Some(inner) = text.strip_prefix(['[', ']']) else { return Ok(None) };
        self.skip_space();
        let end = inner.find(['[', ']', '>']).filter(|&end| !inner[end..].starts_with('>'));
        let (interval, rest) = text.split_at(end.ok_or("an interval is never closed")? + 2);
        let delay = interval.replace('\n', " ").parse()?;
        self.rest = rest;
        Ok(Some(delay))
    }

    /// `BEFORE -> AFTER`, or nothing at all.
    pub fn arcs(&mut self, before: ArcKind, after: ArcKind) -> Result<Vec<NamedArc>, String> {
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

    fn arc(&mut self, side: ArcKind) -> Result<NamedArc, String> {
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
