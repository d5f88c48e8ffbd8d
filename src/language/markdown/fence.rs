//! What the words after a fence's backticks say of its code.

use std::ops::RangeInclusive;

/// What a warning says of picks that step, and its hint.
pub const STEPPED_PICKS: &str = "line picks do not step, so all their lines are picked out at once";
pub const FOR_STEPPED_PICKS: &str = "keep one pick, such as `{2-3}`, or repeat the slide for each";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Fence {
    /// The name is in lower case, and empty if there is none.
    pub language: String,
    /// The lines that are picked out, from 1.
    pub picked: Vec<RangeInclusive<usize>>,
    /// The picks were meant to change from click to click, as in `{1|2-3}`. They are all shown at once.
    pub steps: bool,
}

impl Fence {
    /// Whatever other programs put after the language is passed over.
    pub fn read(info: &str) -> Fence {
        let name = info.trim_start().trim_start_matches(['{', '.']);
        let is_in_a_name = |character: char| character.is_alphanumeric() || "+#-_.".contains(character);
        let name = name.split(|character| !is_in_a_name(character)).next().unwrap_or_default();
        let language =
            if name.starts_with(char::is_alphabetic) { name.to_lowercase() } else { String::new() };
        let mut groups = info.split(['{', '[']).skip(1).filter_map(|rest| rest.split(['}', ']']).next());
        let picks = groups.find_map(|list| Some((picked_lines(list)?, list.contains('|'))));
        let (picked, steps) = picks.unwrap_or_default();
        Fence { language, picked, steps }
    }

    /// The picks as they are written after the language, such as `{2,4-5}`.
    pub fn written_picks(&self) -> String {
        let written = |lines: &RangeInclusive<usize>| {
            if lines.start() == lines.end() {
                lines.start().to_string()
            } else {
                format!("{}-{}", lines.start(), lines.end())
            }
        };
        format!("{{{}}}", Vec::from_iter(self.picked.iter().map(written)).join(","))
    }

    pub fn picks(&self, line: usize) -> bool {
        self.picked.iter().any(|lines| lines.contains(&line))
    }

    pub fn is_a_diagram(&self) -> bool {
        self.language == "mermaid"
    }
}

/// A step of the picks may be a word, such as `all`, which picks no line out from the others.
fn picked_lines(list: &str) -> Option<Vec<RangeInclusive<usize>>> {
    let range = |words: &str| {
        let (first, last) = words.split_once('-').unwrap_or((words, words));
        Some(first.trim().parse().ok()?..=last.trim().parse().ok()?)
    };
    let is_a_word = |step: &&str| ["", "*", "all", "none", "hide"].contains(&step.trim());
    let steps = list.split('|').filter(|step| !is_a_word(step));
    let picked: Vec<_> = steps.flat_map(|step| step.split(',')).map(range).collect::<Option<_>>()?;
    Some(picked).filter(|picked| !picked.is_empty())
}

/// The code with spaces for its tabs, up to stops that are `width` apart.
pub(super) fn without_tabs(code: &str, width: usize) -> String {
    let (mut spaced, mut column) = (String::new(), 0);
    for character in code.chars() {
        let count = if character == '\t' { width - column % width } else { 1 };
        spaced.extend(std::iter::repeat_n(if character == '\t' { ' ' } else { character }, count));
        column = if character == '\n' { 0 } else { column + count };
    }
    spaced
}
