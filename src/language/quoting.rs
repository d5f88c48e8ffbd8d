//! Text as a YAML value.

/// Bare where that is safe both in a block and between braces, and else in double quotes.
pub fn yaml_text(text: &str) -> String {
    const WORDS_WITH_MEANING: [&str; 9] = ["true", "false", "null", "yes", "no", "on", "off", "y", "n"];
    let is_bare = text.starts_with(|first: char| first.is_alphabetic() || first == '.')
        && text.chars().all(|character| character.is_alphanumeric() || "./_-".contains(character))
        && !WORDS_WITH_MEANING.contains(&&*text.to_lowercase());
    if is_bare {
        return text.to_owned();
    }
    let escaped = text.chars().map(|character| match character {
        '"' | '\\' => format!("\\{character}"),
        ' ' => " ".to_owned(),
        _ if character.is_control()
            || character.is_whitespace()
            || "\u{feff}\u{fffe}\u{ffff}".contains(character) =>
        {
            format!("\\u{:04x}", u32::from(character))
        }
        _ => character.to_string(),
    });
    format!("\"{}\"", escaped.collect::<String>())
}
