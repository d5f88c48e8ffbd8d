//! Text as a YAML value.

/// One line that reads back as `text`, both in a block and between braces.
pub fn yaml_text(text: &str) -> String {
    let needs_escapes = |character: char| {
        character.is_control()
            || (character.is_whitespace() && character != ' ')
            || "\u{feff}\u{fffe}\u{ffff}".contains(character)
    };
    // serde_yaml would break such text over several lines.
    if text.contains(needs_escapes) {
        let escaped = text.chars().map(|character| match character {
            '"' | '\\' => format!("\\{character}"),
            _ if needs_escapes(character) => format!("\\u{:04x}", u32::from(character)),
            _ => character.to_string(),
        });
        return format!("\"{}\"", escaped.collect::<String>());
    }
    let written = serde_yaml::to_string(text).expect("any text can be written");
    let written = written.trim_end_matches('\n');
    // It writes for a block, where these characters need no quotes.
    let is_bare = !written.starts_with(['\'', '"']);
    if is_bare && written.contains([',', '[', ']', '{', '}', '?', ':']) {
        format!("'{}'", written.replace('\'', "''"))
    } else {
        written.to_owned()
    }
}
