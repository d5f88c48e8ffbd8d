//! Keeps what came from a file from steering the terminal.

/// `text` with each control character, line ends included, and each direction override shown as a
/// visible sign.
pub fn printable(text: &str) -> String {
    text.chars().map(visible).collect()
}

/// One character for one, so that columns stay where they were.
pub fn visible(character: char) -> char {
    match character {
        '\0'..='\x1f' => char::from_u32(0x2400 + u32::from(character)).unwrap_or('\u{fffd}'),
        '\x7f'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        _ => character,
    }
}
