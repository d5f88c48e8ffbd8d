//! What a comment says: a directive of one of the tools, or else a note.

use std::ops::Range;

use super::front_matter::{FrontMatter, key_of, scalar};
use super::tag::Tag;
use super::text::{dedented, trimmed};

const MARP: &[&str] = &[
    "marp",
    "theme",
    "style",
    "headingDivider",
    "lang",
    "title",
    "description",
    "author",
    "image",
    "keywords",
    "url",
    "size",
    "math",
    "paginate",
    "header",
    "footer",
    "class",
    "color",
    "transition",
    "backgroundColor",
    "backgroundImage",
    "backgroundPosition",
    "backgroundRepeat",
    "backgroundSize",
];
/// Presenterm's commands for a look that our layout decides by itself, and its comments that are no notes.
const PASSED_OVER: &[&str] = &[
    "fit",
    "jump_to_middle",
    "new_line",
    "newline",
    "new_lines",
    "newlines",
    "no_footer",
    "font_size",
    "alignment",
    "list_item_newlines",
    "incremental_tables",
    "comment",
    "vim",
    "{{{",
    "}}}",
];
const FOR_OTHER_PROGRAMS: &[&str] =
    &["prettier-ignore", "markdownlint-", "lint disable", "lint enable", "lint ignore", "// "];

pub enum Comment {
    Note(String),
    Say(String),
    /// The YAML after `mpn:`.
    Keys(Range<usize>),
    EndOfSlide,
    Pause,
    Hide,
    /// Whether each item of the lists that follow has a pause before it.
    Incremental(bool),
    /// Columns begin, with these shares if there are any.
    Columns(Vec<f64>),
    /// The next column, or the one of this number from 0.
    Column(Option<usize>),
    EndOfColumns,
    Marp(FrontMatter),
    /// Reveal's attributes for the element before the comment.
    Element(Tag),
    /// Reveal's attributes for the slide.
    Slide(Tag),
    /// A directive of this name that would run code or import a file.
    Refused(&'static str),
    Nothing,
}

pub fn read(text: &str, inside: Range<usize>) -> Comment {
    let bytes = trimmed(text, inside.clone());
    let written = &text[bytes.clone()];
    let (key, value) =
        written.split_once(':').map_or((written, None), |(key, value)| (key.trim_end(), Some(value)));
    let note = || Comment::Note(dedented(&text[inside.clone()]));
    match (key.to_ascii_lowercase().as_str(), value) {
        ("", None) => Comment::Nothing,
        ("say", Some(words)) => Comment::Say(block(words)),
        ("mpn", Some(keys)) => Comment::Keys(bytes.end - keys.len()..bytes.end),
        ("speaker_note", Some(note)) => Comment::Note(block(note)),
        ("end_slide", None) => Comment::EndOfSlide,
        ("pause", None) => Comment::Pause,
        ("skip_slide", None) => Comment::Hide,
        ("incremental_lists", Some(value)) => Comment::Incremental(value.trim() == "true"),
        ("columns", None) => Comment::Columns(Vec::new()),
        ("columns" | "column_layout", Some(list)) => shares(list).map_or_else(note, Comment::Columns),
        ("column", None) => Comment::Column(None),
        ("column", Some(index)) => index.trim().parse().ok().map(Some).map_or_else(note, Comment::Column),
        ("end columns" | "reset_layout", None) => Comment::EndOfColumns,
        ("include", Some(_)) => Comment::Refused("include"),
        ("snippet_output", Some(_)) => Comment::Refused("snippet_output"),
        _ if written.starts_with(".element") => Comment::Element(reveal_attributes(written)),
        _ if written.starts_with(".slide") => Comment::Slide(reveal_attributes(written)),
        _ if PASSED_OVER.contains(&key) => Comment::Nothing,
        _ if FOR_OTHER_PROGRAMS.iter().any(|start| written.starts_with(start)) => Comment::Nothing,
        _ if is_for_marp(written) => Comment::Marp(FrontMatter::of(text, bytes)),
        _ => note(),
    }
}

/// What follows reveal-md's `Note:` or `Notes:`, if the line begins so.
pub fn after_notes_label(line: &str) -> Option<&str> {
    let label = ["note:", "notes:"]
        .into_iter()
        .find(|label| line.get(..label.len()).is_some_and(|start| start.eq_ignore_ascii_case(label)))?;
    Some(&line[label.len()..])
}

/// Words that may be written as in YAML: in quotes, or under a `|`.
fn block(value: &str) -> String {
    match value.split_once('\n') {
        Some((sign, _)) if ["|", "|-", ">", ">-"].contains(&sign.trim()) => dedented(&value[sign.len()..]),
        _ if value.trim_start().starts_with(['"', '\'']) => scalar(value),
        _ => dedented(value),
    }
}

fn shares(list: &str) -> Option<Vec<f64>> {
    let numbers = list.split(['[', ']', ',', ' ', '%']).filter(|word| !word.is_empty());
    numbers.map(|word| word.parse().ok().filter(|share: &f64| share.is_finite() && *share > 0.0)).collect()
}

/// The attributes after `.element:` or `.slide:`.
fn reveal_attributes(written: &str) -> Tag {
    Tag::of_attributes("span", written.split_once([':', ' ']).map_or("", |(_, attributes)| attributes))
}

/// Marp takes a comment for directives if it is a mapping with a key that Marp knows.
fn is_for_marp(written: &str) -> bool {
    let is_known = |key: &str| MARP.contains(&key.strip_prefix('_').unwrap_or(key));
    let mut keys =
        written.lines().map(|line| key_of(line.trim_start()).or(line.split_once(':').map(|(key, _)| key)));
    let first = keys.next().flatten();
    first.is_some_and(|first| is_known(first) || (!first.contains(' ') && keys.flatten().any(is_known)))
}
