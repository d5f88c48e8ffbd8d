//! Words with holes such as `${score}`, which are found once and filled while the show plays.

use std::ops::Range;
use std::sync::Arc;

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

impl Template {
    pub fn parse(text: Arc<str>) -> Template {
        Template { holes: holes_in(&text, 0).collect(), text }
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

/// Holes past the end of `text` are left out, so the length of a filled beginning tells where a byte has moved to.
pub fn fill(text: &str, holes: &[Hole], values: &Values) -> String {
    let (mut filled, mut copied) = (String::new(), 0);
    for hole in holes.iter().take_while(|hole| hole.bytes.end <= text.len()) {
        filled.extend([&text[copied..hole.bytes.start], &values.written(hole.variable)]);
        copied = hole.bytes.end;
    }
    filled + &text[copied..]
}
