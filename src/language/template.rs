//! Words with holes such as `${score}`, which are found once and filled while the show plays.

use std::ops::Range;
use std::sync::Arc;

use super::filling::{FilledText, Replacement, moved, replaced};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Variable {
    Score,
    Best,
}

/// What each variable is at one moment.
pub struct Values {
    pub score: f64,
    pub best: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Hole {
    bytes: Range<usize>,
    variable: Variable,
}

#[derive(Clone, Debug, Default)]
pub struct Template {
    /// The words as they are written.
    pub text: Arc<str>,
    pub holes: Box<[Hole]>,
}

impl Variable {
    pub const ALL: [Variable; 2] = [Variable::Score, Variable::Best];

    pub fn name(self) -> &'static str {
        match self {
            Variable::Score => "score",
            Variable::Best => "best",
        }
    }
}

impl Values {
    fn written(&self, variable: Variable) -> String {
        let points = match variable {
            Variable::Score => self.score,
            Variable::Best => self.best,
        };
        // Sums of tenths are not exact, and adding zero turns `-0` into `0`.
        ((points * 1e6).round() / 1e6 + 0.0).to_string()
    }
}

impl Hole {
    pub fn move_past(&mut self, replacements: &[Replacement]) {
        self.bytes = moved(self.bytes.start, replacements)..moved(self.bytes.end, replacements);
    }
}

impl Template {
    /// What a setting or a cell has filled in makes no hole.
    pub fn parse(words: &FilledText) -> Template {
        let masked = words.masked();
        let mut holes: Box<[Hole]> = holes_in(&masked, 0).collect();
        let fillings = words.fillings_in(&masked);
        holes.iter_mut().for_each(|hole| hole.move_past(&fillings));
        Template { holes, text: words.text() }
    }

    /// Without values, the words stay as they are written.
    pub fn filled(&self, values: Option<&Values>) -> Arc<str> {
        values.map_or_else(|| self.text.clone(), |values| fill(&self.text, &self.holes, values).into())
    }
}

/// The holes that begin at the byte `from` or later. A name that is no variable makes no hole.
pub fn holes_in(text: &str, from: usize) -> impl Iterator<Item = Hole> {
    text[from..].match_indices("${").filter_map(move |(at, opening)| {
        let name_starts = from + at + opening.len();
        let is_named = |variable: &Variable| {
            text[name_starts..].strip_prefix(variable.name()).is_some_and(|rest| rest.starts_with('}'))
        };
        let variable = Variable::ALL.into_iter().find(is_named)?;
        Some(Hole { bytes: from + at..name_starts + variable.name().len() + 1, variable })
    })
}

/// The value for each hole that lies within so many bytes.
pub fn values_for(holes: &[Hole], length: usize, values: &Values) -> Vec<Replacement> {
    let within = holes.iter().take_while(|hole| hole.bytes.end <= length);
    within.map(|hole| (hole.bytes.clone(), values.written(hole.variable).into())).collect()
}

/// Holes past the end of `text` are left out.
pub fn fill(text: &str, holes: &[Hole], values: &Values) -> String {
    replaced(text, &values_for(holes, text.len(), values))
}
