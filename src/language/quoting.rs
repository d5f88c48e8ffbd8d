//! Text as a YAML value, or as Markdown.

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

/// Plain text as Markdown that shows just that, in lines that a YAML block can hold. A typed list stays a list.
pub fn markdown_text(text: &str) -> String {
    let has_formula = text.matches('$').count() > 1 || text.contains("${");
    let text = text.replace(['\u{b}', '\u{85}', '\u{2028}', '\u{2029}'], "\n");
    let escaped = |line: &str| {
        let line = line.replace(|c: char| c.is_control() || "\u{feff}\u{fffe}\u{ffff}".contains(c), " ");
        let (line, mut written) = (line.trim(), String::new());
        for (at, character) in line.char_indices() {
            let (before, after) = (&line[..at], &line[at + character.len_utf8()..]);
            let ends_a_word = after.is_empty() || after.starts_with(' ');
            let is_markup = match character {
                '\\' | '*' | '`' | '[' | '<' | '~' | '|' => true,
                '_' => !(before.ends_with(char::is_alphanumeric) && after.starts_with(char::is_alphanumeric)),
                '&' => after.split(' ').next().is_some_and(|word| word.contains(';')),
                '$' => has_formula,
                '#' | '>' | '=' => at == 0,
                '-' => at == 0 && (ends_a_word || after.chars().all(|next| "- ".contains(next))),
                '+' => at == 0 && ends_a_word,
                '.' | ')' => at > 0 && ends_a_word && before.bytes().all(|byte| byte.is_ascii_digit()),
                _ => false,
            };
            written.extend(is_markup.then_some('\\').into_iter().chain([character]));
        }
        written
    };
    Vec::from_iter(text.lines().map(escaped)).join("\n").trim().to_owned()
}
