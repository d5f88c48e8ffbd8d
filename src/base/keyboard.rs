//! The names of keys, which scenarios, `--input`, the remote control and the window share.

/// Not one key but any of those that mean *next*.
pub const NEXT: &str = "next";

const NAMED: &str = "next space enter tab backspace escape left right up down home end pageup \
    pagedown insert delete";
/// Other spellings, mpv's among them.
const ALIASES: &[(&str, &str)] = &[
    (" ", "space"),
    ("return", "enter"),
    ("kp_enter", "enter"),
    ("bs", "backspace"),
    ("esc", "escape"),
    ("pgup", "pageup"),
    ("pgdwn", "pagedown"),
    ("pgdn", "pagedown"),
    ("ins", "insert"),
    ("del", "delete"),
    ("sharp", "#"),
    ("mbtn_left", NEXT),
];

pub fn means_next(key: &str) -> bool {
    matches!(key, NEXT | "enter" | "pagedown")
}

/// The one spelling of the key that `name` means, in lower case.
pub fn canonical(name: &str) -> Option<String> {
    let lower = name.to_lowercase();
    if let Some((_, key)) = ALIASES.iter().find(|(alias, _)| *alias == lower) {
        return Some((*key).to_owned());
    }
    let is_function =
        lower.strip_prefix('f').and_then(|n| n.parse::<u8>().ok()).is_some_and(|n| (1..=24).contains(&n));
    (name.chars().count() == 1 || is_function || NAMED.split(' ').any(|named| named == lower))
        .then_some(lower)
}

/// Whether `name` can be that of a signal: a press that no keyboard has, and that goes wherever a key does.
pub fn is_a_signal(name: &str) -> bool {
    name.starts_with(char::is_alphabetic)
        && name.chars().all(|letter| letter.is_alphanumeric() || "_-".contains(letter))
        && canonical(name).is_none()
}
