//! The text as the parser reads it, with a guard on how far it reads ahead.
//!
//! saphyr's own inputs are slower: one copies each character through a ring, and the other makes each
//! scalar be allocated twice.

use std::cell::Cell;

use saphyr_parser::input::{Input, is_breakz};

/// Brackets could turn out to be a key, so the parser keeps all their tokens, at over 100 bytes each, before it
/// gives an event.
pub const MOST_TOKENS_AHEAD: usize = 4_000_000;
/// All of the text is at hand, but the parser reserves this much more for each word.
const CLAIMED_BUFFER: usize = 16;

pub struct Text<'a> {
    pub rest: &'a str,
    /// At least as many as were read since this was last reset. Past the limit, the text seems to end.
    pub tokens_ahead: &'a Cell<usize>,
}

impl Input for Text<'_> {
    fn lookahead(&mut self, _: usize) {}

    fn buflen(&self) -> usize {
        CLAIMED_BUFFER
    }

    fn bufmaxlen(&self) -> usize {
        CLAIMED_BUFFER
    }

    fn raw_read_ch(&mut self) -> char {
        let character = self.peek();
        self.skip();
        character
    }

    fn raw_read_non_breakz_ch(&mut self) -> Option<char> {
        let character = self.peek();
        (!is_breakz(character) && character != '\u{feff}').then(|| self.raw_read_ch())
    }

    #[inline]
    fn skip(&mut self) {
        let mut characters = self.rest.chars();
        let tokens = characters.next().map_or(0, most_tokens_for);
        self.tokens_ahead.set(self.tokens_ahead.get() + tokens);
        self.rest = if self.tokens_ahead.get() > MOST_TOKENS_AHEAD { "" } else { characters.as_str() };
    }

    fn skip_n(&mut self, count: usize) {
        for _ in 0..count {
            self.skip();
        }
    }

    #[inline]
    fn peek(&self) -> char {
        self.peek_opt().unwrap_or('\0')
    }

    #[inline]
    fn peek_nth(&self, index: usize) -> char {
        let mut characters = self.rest.chars();
        for _ in 0..index {
            characters.next();
        }
        characters.next().unwrap_or('\0')
    }

    #[inline]
    fn peek_opt(&self) -> Option<char> {
        self.rest.chars().next()
    }
}

/// A token's text is counted with the punctuation beside it.
fn most_tokens_for(character: char) -> usize {
    match character {
        // In a list, a key also opens and closes a map of its own.
        ':' | '?' => 5,
        ',' => 2,
        '[' | ']' | '{' | '}' | '&' | '*' | '!' => 1,
        _ => 0,
    }
}
