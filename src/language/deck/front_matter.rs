//! The keys between two lines of dashes, at the top of a deck or of one of Slidev's slides.
//!
//! They are read line by line, since Marp accepts much that is not YAML, and a key that we do not use must not stop
//! the show.

use std::ops::Range;

use saphyr_parser::{Event, Parser};

use super::text::{lines_from, trimmed};

const SLIDEV_KEYS: &[&str] = &[
    "layout",
    "layoutClass",
    "highlighter",
    "drawings",
    "lineNumbers",
    "colorSchema",
    "mdc",
    "comark",
    "monaco",
    "canvasWidth",
    "aspectRatio",
    "routerMode",
    "themeConfig",
    "hideInToc",
    "info",
    "fonts",
    "addons",
];
/// A slide's keys that other tools have too, or that are common words.
const OTHER_SLIDE_KEYS: &[&str] = &[
    "class",
    "transition",
    "background",
    "image",
    "src",
    "hide",
    "disabled",
    "clicks",
    "level",
    "zoom",
    "title",
];
const MARP_KEYS: &[&str] = &["marp", "paginate", "headingDivider", "_class", "_paginate"];
const REVEAL_KEYS: &[&str] = &["revealOptions", "separator", "verticalSeparator", "highlightTheme"];
const PANDOC_KEYS: &[&str] = &[
    "institute",
    "header-includes",
    "aspectratio",
    "colortheme",
    "fonttheme",
    "slide-level",
    "slide_level",
    "classoption",
    "documentclass",
    "format",
    "output",
];

/// The program that a deck was written for, as far as its front matter tells.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Tool {
    Marp,
    Slidev,
    Reveal,
    Pandoc,
    #[default]
    Unknown,
}

#[derive(Clone, Default)]
pub struct FrontMatter {
    entries: Vec<FrontMatterEntry>,
}

#[derive(Clone)]
pub struct FrontMatterEntry {
    pub key: String,
    /// The value takes in the indented lines under its key.
    pub value: Range<usize>,
}

impl FrontMatter {
    /// The entries in these bytes. Those that are indented belong to the value above them.
    pub fn of(text: &str, bytes: Range<usize>) -> FrontMatter {
        let mut entries: Vec<FrontMatterEntry> = Vec::new();
        for line in lines_from(&text[..bytes.end], bytes.start) {
            match (key_of(&text[line.clone()]), entries.last_mut()) {
                (Some(key), _) => {
                    let colon = line.start + text[line.clone()].find(':').unwrap_or_default();
                    entries.push(FrontMatterEntry { key: key.to_owned(), value: colon + 1..line.end });
                }
                (None, Some(last)) if !text[line.clone()].starts_with('#') => last.value.end = line.end,
                _ => {}
            }
        }
        FrontMatter { entries }
    }

    /// The front matter under a line of dashes that ends before `start`, and where its closing line ends.
    pub fn under_dashes(text: &str, start: usize, is_at_the_top: bool) -> Option<(FrontMatter, usize)> {
        let first = &text[lines_from(text, start).next()?];
        let is_surely_one = is_at_the_top && key_of(first).is_some();
        if first.trim().is_empty() && !is_at_the_top {
            return None;
        }
        for line in lines_from(text, start) {
            let written = text[line.clone()].trim_end();
            if written == "---" || (is_at_the_top && written == "...") {
                let matter = FrontMatter::of(text, start..line.start);
                let has_a_key = matter.entries.iter().any(|entry| !entry.key.starts_with(char::is_uppercase));
                return (is_surely_one || has_a_key || line.start == start).then_some((matter, line.end));
            }
            let continues = written.is_empty() || written.starts_with([' ', '\t', '#', ']', '}']);
            if !(is_surely_one || continues || written.starts_with("- ") || key_of(written).is_some()) {
                return None;
            }
        }
        None
    }

    /// Pandoc's older title block, whose lines begin with `%`, and where it ends.
    pub fn title_block(text: &str, start: usize) -> Option<(FrontMatter, usize)> {
        let mut block = lines_from(text, start).take_while(|line| text[line.clone()].starts_with('%'));
        let first = block.next()?;
        let end = block.last().map_or(first.end, |last| last.end);
        let title = FrontMatterEntry { key: "title".to_owned(), value: first.start + 1..first.end };
        Some((FrontMatter { entries: vec![title] }, end))
    }

    pub fn tool(&self, text: &str) -> Tool {
        let has_slidev_theme = self.words(text, "theme").is_some_and(|theme| theme == "seriph");
        match () {
            _ if self.has_any(MARP_KEYS) => Tool::Marp,
            _ if self.has_any(SLIDEV_KEYS) || has_slidev_theme => Tool::Slidev,
            _ if self.has_any(REVEAL_KEYS) => Tool::Reveal,
            _ if self.has_any(PANDOC_KEYS) => Tool::Pandoc,
            _ => Tool::Unknown,
        }
    }

    pub fn suits_a_slide(&self) -> bool {
        self.has_any(SLIDEV_KEYS) || self.has_any(OTHER_SLIDE_KEYS)
    }

    fn has_any(&self, keys: &[&str]) -> bool {
        self.entries.iter().any(|entry| keys.contains(&&*entry.key))
    }

    /// Adds the entries of a comment, in which Marp lets the keys of the whole deck stand too.
    pub fn extend(&mut self, other: FrontMatter) {
        self.entries.extend(other.entries);
    }

    pub fn get(&self, key: &str) -> Option<&FrontMatterEntry> {
        self.entries.iter().find(|entry| entry.key.eq_ignore_ascii_case(key))
    }

    /// The value of `key` as text, without its quotes.
    pub fn words(&self, text: &str, key: &str) -> Option<String> {
        let words = scalar(&text[self.get(key)?.value.clone()]);
        Some(Vec::from_iter(words.split_whitespace()).join(" ")).filter(|words| !words.is_empty())
    }

    /// The value of `key`, at the top or under another key, as presenterm's `options` and Quarto's `format` have theirs.
    pub fn option<'t>(&self, text: &'t str, key: &str) -> Option<&'t str> {
        let nested = || {
            let mut lines = self.entries.iter().flat_map(|entry| text[entry.value.clone()].lines());
            lines.find_map(|line| line.trim_start().strip_prefix(key)?.strip_prefix(':'))
        };
        let value = self.get(key).map(|entry| &text[entry.value.clone()]).or_else(nested)?;
        Some(value.split(" #").next().unwrap_or_default().trim())
    }

    pub fn is_on(&self, text: &str, key: &str) -> bool {
        self.option(text, key).is_some_and(|value| value.eq_ignore_ascii_case("true"))
    }

    /// The bytes that name a file in the value of `key`, which may be in quotes or in CSS's `url()`.
    pub fn file(&self, text: &str, key: &str) -> Option<Range<usize>> {
        let value = trimmed(text, self.get(key)?.value.clone());
        let written = &text[value.clone()];
        let name =
            written.split_once("url(").map_or(written, |(_, rest)| rest.split(')').next().unwrap_or(rest));
        let name = name.trim_matches(['"', '\'', ' ']);
        let start = value.start + written.rfind(name)?;
        let is_a_file = name.contains(['.', '/']) && !name.contains(['(', '\n']);
        is_a_file.then_some(start..start + name.len())
    }
}

/// The key with which an unindented line begins.
pub fn key_of(line: &str) -> Option<&str> {
    let length = line.find(|c: char| !c.is_ascii_alphanumeric() && c != '_' && c != '-')?;
    let (key, rest) = line.split_at(length);
    let value = rest.trim_start_matches(' ').strip_prefix(':')?;
    let is_a_key = key.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_');
    (is_a_key && (value.is_empty() || value.starts_with([' ', '\t']))).then_some(key)
}

/// The text of a YAML value. One that is no scalar, such as a title with a colon, stands as it was typed.
pub fn scalar(value: &str) -> String {
    let value = value.trim();
    if !value.starts_with(['"', '\'', '|', '>']) {
        return value.to_owned();
    }
    let events = Parser::new_from_str(value).take(4).map(|event| event.map(|(event, _)| event));
    match Result::<Vec<_>, _>::from_iter(events).as_deref() {
        Ok([_, _, Event::Scalar(text, ..), Event::DocumentEnd]) => text.to_string(),
        _ => value.to_owned(),
    }
}
