//! Finds the characters that are drawn as coloured pictures.

/// Of the characters that are pictures by default, or that ask for the one before to be.
pub fn is_emoji(character: char) -> bool {
    matches!(character, '\u{1f1e6}'..='\u{1faff}' | '\u{fe0f}')
}

/// Sets emoji apart, since a text font's plain outlines of them would otherwise win over colour.
pub fn emoji_runs(text: &str) -> Vec<(&str, bool)> {
    let mut runs = Vec::new();
    let (mut start, mut in_emoji) = (0, false);
    let mut characters = text.char_indices().peekable();
    while let Some((at, character)) = characters.next() {
        let joins = matches!(character, '\u{200d}' | '\u{20e3}' | '\u{e0020}'..='\u{e007f}');
        let emoji =
            is_emoji(character) || (in_emoji && joins) || matches!(characters.peek(), Some((_, '\u{fe0f}')));
        if emoji != in_emoji && at > start {
            runs.push((&text[std::mem::replace(&mut start, at)..at], in_emoji));
        }
        in_emoji = emoji;
    }
    runs.push((&text[start..], in_emoji));
    runs
}
