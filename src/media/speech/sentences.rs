//! Splits a script into the sentences that are spoken, kept and subtitled one by one.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

/// Unicode's rules end a sentence after these if a capital follows.
const ABBREVIATIONS: [&str; 14] = [
    "Dr.", "Prof.", "Mr.", "Mrs.", "Ms.", "Mme.", "St.", "Fig.", "Eq.", "vs.", "cf.", "e.g.", "i.e.", "z.B.",
];
/// Piper's memory grows with the square of a sentence's length, so a longer one is split.
const MOST_BYTES: usize = 600;

/// Each sentence has a letter or a digit in it, since Piper fails on one that it cannot pronounce.
pub fn sentences(text: &str) -> Vec<&str> {
    let has_a_word = |words: &str| words.contains(char::is_alphanumeric);
    let mut found = Vec::new();
    for paragraph in text.lines() {
        let mut ranges: Vec<Range<usize>> = Vec::new();
        for (start, piece) in paragraph.split_sentence_bound_indices() {
            let is_unfinished = |before: &str| {
                !has_a_word(before)
                    || before.split_whitespace().next_back().is_some_and(|last| ABBREVIATIONS.contains(&last))
            };
            match ranges.last_mut() {
                Some(before) if !has_a_word(piece) || is_unfinished(&paragraph[before.clone()]) => {
                    before.end = start + piece.len()
                }
                _ => ranges.push(start..start + piece.len()),
            }
        }
        found.extend(ranges.into_iter().flat_map(|bytes| in_short_pieces(&paragraph[bytes])));
    }
    found.retain(|sentence| has_a_word(sentence));
    found
}

fn in_short_pieces(sentence: &str) -> Vec<&str> {
    let (mut rest, mut pieces) = (sentence.trim(), Vec::new());
    while rest.len() > MOST_BYTES {
        let head = &rest[..rest.floor_char_boundary(MOST_BYTES)];
        let end = head.rfind(", ").or(head.rfind(' ')).map_or(head.len(), |at| at + 1);
        pieces.push(rest[..end].trim());
        rest = rest[end..].trim();
    }
    pieces.push(rest);
    pieces
}

/// Both programs take what follows `[[` for phonemes, and espeak-ng takes a control character for a command.
pub fn as_plain_text(sentence: &str) -> String {
    let spaced = sentence.replace(char::is_control, " ");
    spaced.replace('[', "(").replace(']', ")")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sentence_goes_on_past_an_abbreviation_and_a_decimal_point() {
        let text = "Dr. Roy found 3.5 of them, e.g. Mars. Why? ... Nobody knows\n* * *\n今日は。明日も。";
        let wanted =
            ["Dr. Roy found 3.5 of them, e.g. Mars.", "Why? ...", "Nobody knows", "今日は。", "明日も。"];
        assert_eq!(sentences(text), wanted);
    }

    #[test]
    fn a_sentence_without_end_is_split_and_loses_no_word() {
        for text in ["one, two three ".repeat(200), "é".repeat(1000)] {
            let pieces = sentences(&text);
            assert!(pieces.iter().all(|piece| piece.len() <= MOST_BYTES));
            assert_eq!(pieces.concat().replace(' ', ""), text.replace(' ', ""));
        }
    }
}
