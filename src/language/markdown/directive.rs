//! The comments that say how a slide is laid out and revealed.

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Directive {
    Pause,
    /// Columns begin, with these shares of the width if there are any.
    Columns(Vec<f64>),
    NextColumn,
    EndColumns,
}

impl Directive {
    /// `comment` is what stands between `<!--` and `-->`.
    pub fn read(comment: &str) -> Option<Directive> {
        let comment = comment.trim().to_ascii_lowercase();
        match comment.split_once(':') {
            Some((name, shares)) if name.trim_end() == "columns" => {
                let share = |word: &str| {
                    let number = word.trim_end_matches('%').parse::<f64>().ok();
                    number.filter(|share| (1e-3..=1e6).contains(share))
                };
                let words = shares.split([' ', '\t', ',']).filter(|word| !word.is_empty());
                words.map(share).collect::<Option<_>>().map(Directive::Columns)
            }
            Some(_) => None,
            None => match Vec::from_iter(comment.split_whitespace())[..] {
                ["pause"] => Some(Directive::Pause),
                ["column"] => Some(Directive::NextColumn),
                ["columns"] => Some(Directive::Columns(Vec::new())),
                ["end", "columns"] => Some(Directive::EndColumns),
                _ => None,
            },
        }
    }
}
