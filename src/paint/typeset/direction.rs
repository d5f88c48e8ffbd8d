//! Letters that run from right to left.

use unicode_bidi::{BidiClass, bidi_class};

pub fn has_a_leftward_letter(text: &str) -> bool {
    text.chars().any(|letter| matches!(bidi_class(letter), BidiClass::R | BidiClass::AL))
}

/// Whether byte `at` lies inside a word that has a letter of a script that runs from right to left.
pub(super) fn splits_a_leftward_word(text: &str, at: usize) -> bool {
    let before = text[..at].rsplit(char::is_whitespace).next().unwrap_or_default();
    let after = text[at..].split(char::is_whitespace).next().unwrap_or_default();
    !before.is_empty() && !after.is_empty() && (has_a_leftward_letter(before) || has_a_leftward_letter(after))
}
