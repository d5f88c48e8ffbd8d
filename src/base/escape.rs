//! Text made safe inside other languages, so that nothing an author wrote can become markup.

use super::terminal::printable;

/// For the text of an element or the value of an attribute, in either kind of quotes.
pub fn xml(text: &str) -> String {
    xml_verbatim(&printable(text))
}

/// Like [`xml`], for text that was read from XML: its line ends and marks of direction stay.
pub fn xml_verbatim(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => safe += "&amp;",
            '<' => safe += "&lt;",
            '>' => safe += "&gt;",
            '"' => safe += "&quot;",
            '\'' => safe += "&apos;",
            // XML has no way to write these two.
            '\u{fffe}' | '\u{ffff}' => safe.push('\u{fffd}'),
            _ => safe.push(character),
        }
    }
    safe
}

/// For a label between double quotes, in which Graphviz reads both backslash escapes and HTML entities.
pub fn dot(text: &str) -> String {
    text.replace('\\', r"\\").replace('"', "\\\"").replace('\n', r"\n").replace('&', "&amp;")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_can_end_a_quoted_value_or_begin_an_entity() {
        assert_eq!(xml(r#"<a b="c" d='e'>&"#), "&lt;a b=&quot;c&quot; d=&apos;e&apos;&gt;&amp;");
        assert_eq!(dot("\"a\\b\"\n&lt;"), r#"\"a\\b\"\n&amp;lt;"#);
    }
}
