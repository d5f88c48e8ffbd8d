//! Text in which a setting's value or a table's cell stands for each `${name}`.
//!
//! What is filled in is only ever text. So a reader of markup is given the words with each hole masked, and the
//! fillings take the place of the masks in what it has read.

use std::ops::Range;
use std::sync::Arc;

use crate::base::diagnostic::Span;

/// Each mask begins with a character of its own from here on, which no font uses and no markup knows.
const FIRST_MASK: u32 = 0xf8000;
const MOST_MASKS: usize = 0x7ffe;

#[derive(Clone, Debug)]
pub struct Filling {
    pub text: Arc<str>,
    /// Where a fault in the text is to be reported, if that is not where the hole stands.
    pub span: Option<Span>,
}

#[derive(Clone, Debug, Default)]
pub struct FilledText {
    pub written: Arc<str>,
    /// The holes that are filled, in order, by their bytes in the written text.
    pub holes: Vec<(Range<usize>, Filling)>,
}

/// Some bytes of a text, and what takes their place.
pub type Replacement = (Range<usize>, Arc<str>);

impl FilledText {
    pub fn plain(written: Arc<str>) -> FilledText {
        FilledText { written, holes: Vec::new() }
    }

    /// The lines as one text.
    pub fn joined(lines: &[FilledText]) -> FilledText {
        let (mut written, mut holes) = (String::new(), Vec::new());
        for (index, line) in lines.iter().enumerate() {
            written += if index == 0 { "" } else { "\n" };
            let moved = |bytes: &Range<usize>| written.len() + bytes.start..written.len() + bytes.end;
            holes.extend(line.holes.iter().map(|(bytes, filling)| (moved(bytes), filling.clone())));
            written += &line.written;
        }
        FilledText { written: written.into(), holes }
    }

    /// Fills each open hole whose name has a filling. Any other stays as it is written.
    pub fn fill(&mut self, mut filling_of: impl FnMut(&str) -> Option<Filling>) {
        let found = self.open_holes().filter_map(|(bytes, name)| Some((bytes, filling_of(name)?)));
        let found = Vec::from_iter(found);
        self.holes.extend(found);
        self.holes.sort_by_key(|(bytes, _)| bytes.start);
    }

    /// Each `${name}` that is not filled, with its bytes.
    pub fn open_holes(&self) -> impl Iterator<Item = (Range<usize>, &str)> {
        self.written.match_indices("${").filter_map(|(start, opening)| {
            let rest = &self.written[start + opening.len()..];
            let name = &rest[..rest.find(['}', '{', '\n'])?];
            let is_filled = self.holes.binary_search_by_key(&start, |(bytes, _)| bytes.start).is_ok();
            let is_open = !name.is_empty() && rest[name.len()..].starts_with('}') && !is_filled;
            is_open.then(|| (start..start + opening.len() + name.len() + 1, name))
        })
    }

    /// The filling, if the text is nothing but one hole.
    pub fn only_filling(&self) -> Option<&Filling> {
        let [(bytes, filling)] = &self.holes[..] else { return None };
        (bytes.len() == self.written.trim().len()).then_some(filling)
    }

    /// These bytes of the written text, with the holes that lie in them.
    pub fn part(&self, bytes: Range<usize>) -> FilledText {
        let inside = self.holes.iter().filter(|(hole, _)| bytes.start <= hole.start && hole.end <= bytes.end);
        let holes =
            inside.map(|(hole, filling)| (hole.start - bytes.start..hole.end - bytes.start, filling.clone()));
        FilledText { holes: holes.collect(), written: self.written[bytes].into() }
    }

    pub fn text(&self) -> Arc<str> {
        if self.holes.is_empty() {
            return self.written.clone();
        }
        let fillings = self.holes.iter().map(|(bytes, filling)| (bytes.clone(), filling.text.clone()));
        replaced(&self.written, &Vec::from_iter(fillings)).into()
    }

    /// The written text with a word of the same length over each hole, so that every byte keeps its place.
    pub fn masked(&self) -> String {
        let masks = self.holes.iter().take(MOST_MASKS).zip(FIRST_MASK..).filter_map(|((bytes, _), code)| {
            let first = char::from_u32(code)?;
            Some((bytes.clone(), format!("{first}{}", "x".repeat(bytes.len() - first.len_utf8())).into()))
        });
        replaced(&self.written, &Vec::from_iter(masks))
    }

    /// Where the masks stand in `read`, which comes from the masked text, and what belongs there.
    pub fn fillings_in(&self, read: &str) -> Vec<Replacement> {
        let masks = read.char_indices().filter_map(|(at, character)| {
            let (bytes, filling) = self.holes.get(u32::from(character).checked_sub(FIRST_MASK)? as usize)?;
            let padding = read[at + character.len_utf8()..].bytes().take_while(|&byte| byte == b'x').count();
            Some((at..at + bytes.len().min(character.len_utf8() + padding), filling.text.clone()))
        });
        masks.collect()
    }

    pub fn unmasked(&self, read: &str) -> String {
        replaced(read, &self.fillings_in(read))
    }
}

pub fn has_a_mask(text: &str) -> bool {
    text.chars().any(|character| (FIRST_MASK..FIRST_MASK + MOST_MASKS as u32).contains(&u32::from(character)))
}

/// The replacements are in order, and do not overlap.
pub fn replaced(text: &str, replacements: &[Replacement]) -> String {
    let (mut result, mut copied) = (String::new(), 0);
    for (bytes, new) in replacements {
        result.extend([&text[copied..bytes.start], new]);
        copied = bytes.end;
    }
    result + &text[copied..]
}

/// Where a byte of a text comes to stand, once the replacements are made.
pub fn moved(byte: usize, replacements: &[Replacement]) -> usize {
    let before = replacements.iter().take_while(|(bytes, _)| bytes.start < byte);
    before.fold(byte, |at, (bytes, new)| at + new.len() - (bytes.end.min(byte) - bytes.start))
}
