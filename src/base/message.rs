//! What a step tells the world as it starts and ends: an OSC address, and its arguments.

use std::fmt;

use serde::Serialize;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sends {
    pub start: Vec<Message>,
    pub end: Vec<Message>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Edge {
    Start,
    End,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Message {
    pub address: String,
    pub arguments: Vec<Argument>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Argument {
    Whole(i64),
    Decimal(f64),
    Word(String),
}

/// A word stands in quotes unless it is plainly one word.
impl fmt::Display for Message {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let is_plain =
            |word: &str| word.starts_with(char::is_alphabetic) && !word.contains(char::is_whitespace);
        write!(formatter, "{}", self.address)?;
        self.arguments.iter().try_for_each(|argument| match argument {
            Argument::Word(word) if !is_plain(word) => write!(formatter, " \"{word}\""),
            _ => write!(formatter, " {argument}"),
        })
    }
}

/// A decimal keeps its point.
impl fmt::Display for Argument {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Argument::Whole(number) => write!(formatter, "{number}"),
            Argument::Decimal(number) => write!(formatter, "{number:?}"),
            Argument::Word(word) => write!(formatter, "{word}"),
        }
    }
}
