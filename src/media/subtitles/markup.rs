//! A cue's tags and escapes. Only known tags are tags: any other bracket is text.

use std::ops::Range;

use super::SubtitleFormat;

const LONGEST_TAG: usize = 200;
const LONGEST_ENTITY: usize = 34;

/// Words as they are shown.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct StyledText {
    pub text: String,
    /// In order, and never overlapping.
    pub emphasis: Vec<Emphasis>,
}

/// A stretch of text that is set apart.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Emphasis {
    pub bytes: Range<usize>,
    pub bold: bool,
    pub italic: bool,
    pub monospaced: bool,
    pub struck: bool,
}

impl Emphasis {
    pub fn plain(bytes: Range<usize>) -> Emphasis {
        Emphasis { bytes, bold: false, italic: false, monospaced: false, struck: false }
    }
}

impl StyledText {
    pub(super) fn add_below(&mut self, other: &StyledText) {
        self.text.push('\n');
        let offset = self.text.len();
        self.text += &other.text;
        self.emphasis.extend(other.emphasis.iter().map(|stretch| Emphasis {
            bytes: stretch.bytes.start + offset..stretch.bytes.end + offset,
            ..*stretch
        }));
    }
}

pub fn read(marked: &str, dialect: SubtitleFormat) -> StyledText {
    let mut writer = Writer::default();
    let (mut rest, mut in_path) = (marked, false);
    while let Some(first) = rest.chars().next() {
        in_path = !first.is_whitespace() && (in_path || starts_windows_path(rest));
        let markup = match first {
            '<' => writer.tag(rest),
            '{' => writer.overrides(rest),
            '&' => writer.entity(rest),
            '\\' if dialect == SubtitleFormat::Srt && !in_path => writer.escape(rest),
            _ => None,
        };
        if markup.is_none() {
            writer.push(first);
        }
        rest = &rest[markup.unwrap_or(first.len_utf8())..];
    }
    writer.caption
}

fn starts_windows_path(text: &str) -> bool {
    matches!(text.as_bytes(), [b'A'..=b'Z', b':', b'\\', ..] | [b'\\', b'\\', ..])
}

/// Each method for a kind of markup gives the length of what it took from the start of `text`.
#[derive(Default)]
struct Writer {
    caption: StyledText,
    /// Space that counts only if more text follows on its line.
    gap: String,
    bold: bool,
    italic: bool,
    in_ruby_text: bool,
}

impl Writer {
    fn push(&mut self, character: char) {
        match character {
            '\n' | '\u{2028}' | '\u{2029}' => self.gap = "\n".to_owned(),
            _ if character.is_whitespace() => {
                if self.gap != "\n" {
                    self.gap.push(if character.is_control() { ' ' } else { character });
                }
            }
            _ if character.is_control() => {}
            _ => self.push_visible(character),
        }
    }

    fn push_visible(&mut self, character: char) {
        let Writer { caption: StyledText { ref mut text, ref mut emphasis }, bold, italic, .. } = *self;
        let (before_gap, gap) = (text.len(), std::mem::take(&mut self.gap));
        if !text.is_empty() {
            *text += &gap;
        }
        let start = text.len();
        text.push(character);
        match emphasis.last_mut() {
            Some(last) if (last.bytes.end, last.bold, last.italic) == (before_gap, bold, italic) => {
                last.bytes.end = text.len();
            }
            _ if bold || italic => {
                emphasis.push(Emphasis { bold, italic, ..Emphasis::plain(start..text.len()) })
            }
            _ => {}
        }
    }

    fn tag(&mut self, text: &str) -> Option<usize> {
        let inside = enclosed(text, b'>', LONGEST_TAG)?;
        let opens = !inside.starts_with('/');
        let content = inside.strip_prefix('/').map_or(inside, str::trim_start).trim_end_matches([' ', '/']);
        let (word, annotation) = content.split_once(char::is_whitespace).unwrap_or((content, ""));
        let name = word.split('.').next()?.to_ascii_lowercase();
        let follows_word = self.gap.is_empty() && self.caption.text.ends_with(char::is_alphanumeric);
        let may_be_annotated = name == "lang" || (name == "v" && !follows_word);
        // This tells `<font color=red>` from the middle of `a<b and c>d`.
        let has_attribute = annotation.split_once('=').is_some_and(|(key, _)| {
            ["color", "face", "size", "style", "class", "lang", "dir"].contains(&&*key.trim().to_lowercase())
        });
        if !(annotation.is_empty() || may_be_annotated || has_attribute || name == "font") {
            return None;
        }
        match &*name {
            "b" | "strong" => self.bold = opens,
            "i" | "em" => self.italic = opens,
            "br" => self.push('\n'),
            "rt" if opens => {
                self.push('(');
                self.in_ruby_text = true;
            }
            "rt" | "ruby" => {
                if std::mem::take(&mut self.in_ruby_text) {
                    self.push(')');
                }
            }
            "u" | "s" | "font" | "span" | "c" | "v" | "lang" => {}
            _ if word.contains(':') && word.chars().all(|c| c.is_ascii_digit() || ":.,".contains(c)) => {}
            _ => return None,
        }
        Some(inside.len() + 2)
    }

    /// Such as `{\an8\i1}` from SubStation Alpha, and `{y:i}` from MicroDVD.
    fn overrides(&mut self, text: &str) -> Option<usize> {
        let inside = enclosed(text, b'}', LONGEST_TAG)?;
        match inside.to_ascii_lowercase().as_bytes() {
            [b'\\', ..] => {
                for code in inside.split('\\') {
                    match code {
                        "b0" | "b1" => self.bold = code == "b1",
                        "i0" | "i1" => self.italic = code == "i1",
                        "r" => (self.bold, self.italic) = (false, false),
                        _ => {}
                    }
                }
            }
            [b'y', b':', styles @ ..] if styles.iter().all(|style| b"bius,".contains(style)) => {
                (self.bold, self.italic) = (styles.contains(&b'b'), styles.contains(&b'i'));
            }
            [b'c', b':', b'$', ..] => {}
            _ => return None,
        }
        Some(inside.len() + 2)
    }

    fn entity(&mut self, text: &str) -> Option<usize> {
        let entity = &text[..enclosed(text, b';', LONGEST_ENTITY)?.len() + 2];
        let decoded = html_escape::decode_html_entities(entity);
        if decoded == entity {
            return None;
        }
        for character in decoded.chars() {
            match u8::try_from(character) {
                // As in HTML, these numbers are those of Windows-1252.
                Ok(byte @ 0x80..=0x9f) => {
                    encoding_rs::WINDOWS_1252.decode(&[byte]).0.chars().for_each(|meant| self.push(meant));
                }
                _ => self.push(character),
            }
        }
        Some(entity.len())
    }

    /// SRT files that were converted from SubStation Alpha keep its line break and hard space.
    fn escape(&mut self, text: &str) -> Option<usize> {
        match text.get(..2)? {
            "\\N" => self.push('\n'),
            "\\h" => self.push('\u{a0}'),
            _ => return None,
        }
        Some(2)
    }
}

/// What stands between the sign that `text` begins with and `close`, on one line.
fn enclosed(text: &str, close: u8, longest: usize) -> Option<&str> {
    let open = text.as_bytes()[0];
    let mut inside = text.bytes().skip(1).take(longest).take_while(|&byte| byte != b'\n' && byte != open);
    Some(&text[1..1 + inside.position(|byte| byte == close)?])
}
