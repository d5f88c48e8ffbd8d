//! Changes the file names in a scenario's text, and leaves every other character as it is.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use saphyr_parser::{Event, Marker, Parser, ScalarStyle};

use crate::base::diagnostic::Span;
use crate::language::keys::{self, Form};
use crate::language::quoting::yaml_text;

/// An anchored value that names a file, though it may serve as a caption too.
struct Anchored {
    old: String,
    new: String,
    is_rewritten: bool,
}

/// Whether `span`, on its `line`, is the file of a picture in Markdown.
pub fn is_in_markdown(line: &str, span: Span) -> bool {
    let before: String = line.chars().take(span.column as usize - 1).collect();
    let before = before.trim_end_matches([' ', '<']);
    before.ends_with("](") || before.ends_with("]:")
}

/// `new_values` are by the line and column of the old, and `in_markdown` by the whole of it. A `soundfont` is added as the first key.
pub fn scenario(
    text: &str,
    new_values: &HashMap<(usize, usize), String>,
    in_markdown: &BTreeMap<Span, String>,
    mut soundfont: Option<String>,
) -> String {
    let mut cursor = Cursor { text, line: 1, column: 0, byte: 0 };
    let mut edits: Vec<(Range<usize>, String)> = Vec::new();
    let (mut anchors, mut next_form) = (HashMap::new(), None);
    for (event, span) in Parser::new_from_str(text).map_while(Result::ok) {
        let form = next_form.take();
        match event {
            Event::MappingStart(..) => {
                let Some(soundfont) = soundfont.take() else { continue };
                let at = text.len() - bare_value(&text[cursor.to(span.start)..], false).len();
                let indent = at - text[..at].rfind('\n').map_or(0, |line_end| line_end + 1);
                let entry = format!("soundfont: {}", yaml_text(&soundfont));
                edits.push(match text[at..].starts_with('{') {
                    true => (at + 1..at + 1, format!("{entry}, ")),
                    false => (at..at, format!("{entry}\n{}", " ".repeat(indent))),
                });
            }
            Event::Scalar(old, style, anchor, _) => {
                next_form = form_after(&old);
                let new = new_values.get(&(span.start.line(), span.start.col() + 1));
                let Some(new) = new.filter(|new| !old.is_empty() && **new != old) else { continue };
                let is_rewritten = form != Some(Form::Text);
                if is_rewritten {
                    let is_block = matches!(style, ScalarStyle::Literal | ScalarStyle::Folded);
                    let [first, last] = [span.start, span.end].map(|marker| cursor.to(marker));
                    let value = bare_value(&text[first..last], is_block);
                    let start = last - value.len();
                    let end = start + written_length(value, style);
                    edits.push((start..end, if is_block { new.clone() } else { yaml_text(new) }));
                }
                anchors.insert(anchor, Anchored { old: old.into_owned(), new: new.clone(), is_rewritten });
            }
            Event::Alias(anchor) => {
                let Some(Anchored { old, new, is_rewritten }) = anchors.get(&anchor) else { continue };
                let names_file = matches!(form, Some(Form::File | Form::Font));
                if names_file != *is_rewritten {
                    let value = yaml_text(if names_file { new } else { old });
                    edits.push((cursor.to(span.start)..cursor.to(span.end), value));
                }
            }
            _ => {}
        }
    }
    let mut cursor = Cursor { text, line: 1, column: 0, byte: 0 };
    for (span, name) in in_markdown {
        let [start, end] = [0, span.width]
            .map(|offset| cursor.advance(span.line as usize, (span.column + offset - 1) as usize));
        edits.push((start..end, name.chars().map(safe_in_markdown).collect()));
    }
    edits.sort_by_key(|(range, _)| range.start);
    let (mut rewritten, mut copied) = (String::new(), 0);
    for (range, value) in edits {
        rewritten.extend([&text[copied..range.start], &value]);
        copied = range.end;
    }
    rewritten + &text[copied..]
}

/// What would end the name, in Markdown or in any kind of YAML text, is written as in a URL.
fn safe_in_markdown(character: char) -> String {
    match character {
        '-' | '_' | '.' | '/' => character.to_string(),
        _ if character.is_ascii_punctuation() || character == ' ' => format!("%{:02X}", u32::from(character)),
        _ => character.to_string(),
    }
}

/// The type of the value that follows `text`, if that is a key.
fn form_after(text: &str) -> Option<Form> {
    let tables = [keys::step::ALL, keys::top::ALL, keys::style::ALL, keys::option::ALL, keys::theme::ALL];
    tables.into_iter().find_map(|table| keys::find(table, text)).map(|key| key.form)
}

/// What is left of a node after its anchor, its tag, a block's header, and the comments among them.
fn bare_value(mut node: &str, is_block: bool) -> &str {
    loop {
        let is_header = is_block && node.starts_with(['|', '>']);
        let skipped = match node.chars().next() {
            Some('&' | '!') => node.find(char::is_whitespace),
            Some('#') => node.find('\n'),
            _ if is_header => node.find('\n'),
            _ => return node,
        };
        node = node[skipped.unwrap_or(node.len())..].trim_start();
        if is_header {
            return node;
        }
    }
}

/// The parser's span runs on over the blanks and the comment after a quoted value.
fn written_length(value: &str, style: ScalarStyle) -> usize {
    let quote = match style {
        ScalarStyle::DoubleQuoted => '"',
        ScalarStyle::SingleQuoted => '\'',
        _ => return value.trim_end().len(),
    };
    let mut characters = value.char_indices().skip(1).peekable();
    while let Some((at, character)) = characters.next() {
        match (quote, character, characters.peek()) {
            ('"', '\\', _) | ('\'', '\'', Some((_, '\''))) => _ = characters.next(),
            _ if character == quote => return at + 1,
            _ => {}
        }
    }
    value.len()
}

/// Turns lines and columns, which come in order, into bytes.
struct Cursor<'a> {
    text: &'a str,
    line: usize,
    column: usize,
    byte: usize,
}

impl Cursor<'_> {
    fn to(&mut self, marker: Marker) -> usize {
        self.advance(marker.line(), marker.col())
    }

    /// Its columns count from 0.
    fn advance(&mut self, line: usize, column: usize) -> usize {
        let mut characters = self.text[self.byte..].chars();
        while (self.line, self.column) < (line, column)
            && let Some(character) = characters.next()
        {
            self.byte += character.len_utf8();
            (self.line, self.column) =
                if character == '\n' { (self.line + 1, 0) } else { (self.line, self.column + 1) };
        }
        self.byte
    }
}
