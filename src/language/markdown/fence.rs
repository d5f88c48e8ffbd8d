//! What the words after a fence's backticks say of its code.

use std::ops::RangeInclusive;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Fence {
    /// The name is in lower case, and empty if there is none.
    pub language: String,
    /// The lines that are picked out, from 1.
    pub picked: Vec<RangeInclusive<usize>>,
}

impl Fence {
    /// Whatever other programs put after the language is passed over.
    pub(super) fn read(info: &str) -> Fence {
        let name = info.trim_start().trim_start_matches(['{', '.']);
        let is_in_a_name = |character: char| character.is_alphanumeric() || "+#-_.".contains(character);
        let name = name.split(|character| !is_in_a_name(character)).next().unwrap_or_default();
        let language =
            if name.starts_with(char::is_alphabetic) { name.to_lowercase() } else { String::new() };
        let mut groups = info.split(['{', '[']).skip(1).filter_map(|rest| rest.split(['}', ']']).next());
        Fence { language, picked: groups.find_map(picked_lines).unwrap_or_default() }
    }

    pub fn picks(&self, line: usize) -> bool {
        self.picked.iter().any(|lines| lines.contains(&line))
    }

    pub fn is_a_diagram(&self) -> bool {
        self.language == "mermaid"
    }
}

/// Picks that change from click to click, as in `{1|2-3}`, give nothing, since none of them holds for the whole slide.
fn picked_lines(list: &str) -> Option<Vec<RangeInclusive<usize>>> {
    let range = |words: &str| {
        let (first, last) = words.split_once('-').unwrap_or((words, words));
        Some(first.trim().parse().ok()?..=last.trim().parse().ok()?)
    };
    list.split(',').map(range).collect()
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
