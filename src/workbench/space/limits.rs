//! How far a search may go, and why one ended early.

#[derive(Clone, Copy)]
pub struct Limits<'a> {
    /// None leaves it to each search, as some kinds of state cost far more than others.
    pub states: Option<usize>,
    pub bytes: usize,
    /// Told the number of states now and then.
    pub progress: &'a dyn Fn(usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LimitReached {
    States,
    Memory,
    /// A place would hold more than can be counted.
    Tokens,
}

impl Limits<'_> {
    /// States are numbered in 32 bits, with room to spare in the hash table.
    const MOST_STATES: usize = 3_000_000_000;

    pub fn max_states(&self, default: usize) -> usize {
        self.states.unwrap_or(default).min(Limits::MOST_STATES)
    }

    /// The same limits, with no more than `most` states.
    pub fn at_most(self, most: usize) -> Self {
        Limits { states: Some(self.max_states(most).min(most)), ..self }
    }

    /// Whether a search may hold this much.
    pub fn admit(&self, states: usize, default_states: usize, bytes: usize) -> Result<(), LimitReached> {
        if states.is_multiple_of(1024) {
            (self.progress)(states);
        }
        if states > self.max_states(default_states) {
            Err(LimitReached::States)
        } else if bytes > self.bytes {
            Err(LimitReached::Memory)
        } else {
            Ok(())
        }
    }
}
