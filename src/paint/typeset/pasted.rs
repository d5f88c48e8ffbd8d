//! The characters that come along when text is pasted from an office program.

/// `text` as that program showed it. `font_has` tells an icon font's own characters from those of
/// Symbol and Wingdings, which share their numbers.
pub(super) fn as_shown(text: &str, mut font_has: impl FnMut(char) -> bool) -> String {
    let shown = |character: char| match character {
        // A line break inside a paragraph, a page break, and other programs' ends of lines.
        '\r' | '\u{b}' | '\u{c}' | '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        '\n' | '\t' => Some(character),
        // Word's hyphen that never breaks.
        '\u{1e}' => Some('\u{2011}'),
        // A soft hyphen would break its word and show no hyphen. The others stand for no letter.
        '\u{ad}' | '\u{feff}' | '\u{fffc}' => None,
        _ if character.is_control() => None,
        '\u{f020}'..='\u{f0ff}' if !font_has(character) => Some(symbol(character).unwrap_or(character)),
        _ => Some(character),
    };
    text.replace("\r\n", "\n").chars().filter_map(shown).collect()
}

/// The bullets that Word and PowerPoint offer, and the signs that they put for `-->` and `:)`.
fn symbol(private: char) -> Option<char> {
    Some(match private {
        '\u{f02d}' => '−',
        '\u{f04a}' => '☺',
        '\u{f04c}' => '☹',
        '\u{f06c}' => '●',
        '\u{f06e}' => '■',
        '\u{f06f}' | '\u{f0a8}' => '□',
        '\u{f071}' => '❑',
        '\u{f075}' => '◆',
        '\u{f076}' => '❖',
        '\u{f09f}' | '\u{f0b7}' => '•',
        '\u{f0a7}' => '▪',
        '\u{f0ae}' | '\u{f0e0}' => '→',
        '\u{f0b0}' => '°',
        '\u{f0b1}' => '±',
        '\u{f0d8}' => '➢',
        '\u{f0df}' => '←',
        '\u{f0e8}' => '➔',
        '\u{f0f0}' => '⇨',
        '\u{f0fb}' => '✗',
        '\u{f0fc}' => '✓',
        '\u{f0fd}' => '☒',
        '\u{f0fe}' => '☑',
        _ => return None,
    })
}
