//! Words for the terminal, which nothing from a file may steer.

use std::collections::HashSet;

use unicode_width::UnicodeWidthChar;

/// The target under which our own warnings are logged.
pub const OWN_TARGET: &str = "mpn";

/// `text` with each control character, line ends included, and each direction override shown as a
/// visible sign.
pub fn printable(text: &str) -> String {
    text.chars().map(visible).collect()
}

/// Printable, and cut to this many columns.
pub fn shortened(text: &str, columns: usize) -> String {
    let mut width = 0;
    let fits = |character: &char| {
        width += character.width().unwrap_or(0);
        width <= columns
    };
    // Marks of no width could otherwise go on for ever.
    let mut kept: String = text.chars().map(visible).take(8 * columns).take_while(fits).collect();
    if kept.chars().count() < text.chars().count() {
        kept.pop();
        kept.push('…');
    }
    kept
}

/// Says something that does not stop the work. The command prints it, and an embedder finds it in its log.
pub fn warn(message: &str) {
    log::warn!(target: OWN_TARGET, "{}", printable(message));
}

/// Gives each warning once, and only so many in all, since others decide how many there are.
pub struct Warnings {
    prefix: &'static str,
    most: usize,
    given: HashSet<String>,
}

impl Warnings {
    pub fn new(prefix: &'static str, most: usize) -> Warnings {
        Warnings { prefix, most, given: HashSet::new() }
    }

    pub fn once(&mut self, message: &str) {
        if self.given.len() < self.most && self.given.insert(message.to_owned()) {
            let last = if self.given.len() == self.most { " (no more of these are told)" } else { "" };
            warn(&format!("{}{message}{last}", self.prefix));
        }
    }
}

/// A path as it would be typed in a shell, for a command that we suggest.
pub fn shell_word(path: &std::path::Path) -> String {
    let text = printable(&path.to_string_lossy());
    let is_plain = text.chars().all(|character| character.is_alphanumeric() || "./_-".contains(character));
    if is_plain { text } else { format!("'{}'", text.replace('\'', r"'\''")) }
}

/// "1 place", "7 places".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// One character for one, so that columns stay where they were.
pub fn visible(character: char) -> char {
    match character {
        '\0'..='\x1f' => char::from_u32(0x2400 + u32::from(character)).unwrap_or('\u{fffd}'),
        '\x7f'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        _ => character,
    }
}

/// "page 3", or "pages 1-4, 7".
pub fn listed_numbers(mut numbers: Vec<usize>, noun: &str) -> String {
    numbers.sort_unstable();
    numbers.dedup();
    let ranges = numbers.chunk_by(|one, next| one + 1 == *next).map(|range| match range {
        [first, .., last] => format!("{first}-{last}"),
        _ => range[0].to_string(),
    });
    format!("{noun}{} {}", if numbers.len() == 1 { "" } else { "s" }, Vec::from_iter(ranges).join(", "))
}
