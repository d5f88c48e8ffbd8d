//! Tells the dollar signs that enclose a formula from those of prices, variables and scores.

use std::ops::Range;

use super::Dialect;
use super::block::Formula;
use crate::language::filling::has_a_mask;
use crate::language::template::holes_in;

/// A `$` inside `\text{}` is looked past for at most so many bytes, which keeps the search linear.
const LONGEST_NESTED: usize = 1000;

/// The stretches of a text that are words, and not code, HTML or an address. Each has the number of its paragraph.
#[derive(Default)]
pub(super) struct Prose(pub Vec<(Range<usize>, usize)>);

impl Prose {
    pub fn paragraph_at(&self, byte: usize) -> Option<usize> {
        let (bytes, paragraph) = self.0.get(self.0.partition_point(|(bytes, _)| bytes.end <= byte))?;
        bytes.contains(&byte).then_some(*paragraph)
    }
}

pub(super) struct FormulaFinder<'a> {
    text: &'a str,
    prose: &'a Prose,
    dialect: Dialect,
    /// Every `$` that no backslash escapes.
    dollars: Vec<usize>,
}

impl<'a> FormulaFinder<'a> {
    pub fn new(text: &'a str, prose: &'a Prose, dialect: Dialect) -> FormulaFinder<'a> {
        let dollars = text.match_indices('$').map(|(at, _)| at).filter(|&at| !is_escaped(text, at)).collect();
        FormulaFinder { text, prose, dialect, dollars }
    }

    /// The formulas in order. The caller may turn one down, and its closing `$` can then open the next.
    pub fn all(&self, is_wanted: impl Fn(&Range<usize>) -> bool) -> Vec<Formula> {
        let (mut formulas, mut reached) = (Vec::new(), 0);
        for (index, &start) in self.dollars.iter().enumerate() {
            if start < reached || self.prose.paragraph_at(start).is_none() {
                continue;
            }
            let signs = self.text[start..].bytes().take_while(|&byte| byte == b'$').count();
            let end = match signs {
                1 => self.end_of_inline(start, &self.dollars[index + 1..]),
                2 => self.end_of_displayed(start, &self.dollars[index + 2..]),
                _ => None,
            };
            reached = start + signs;
            let Some(bytes) = end.map(|end| start..end) else { continue };
            let latex = &self.text[start + signs..bytes.end - signs];
            if !latex.trim().is_empty() && !self.touches_a_hole(&bytes) && is_wanted(&bytes) {
                reached = bytes.end;
                formulas.push(Formula {
                    latex: self.unquoted(latex, start).into(),
                    bytes,
                    is_displayed: signs == 2,
                });
            }
        }
        formulas
    }

    fn end_of_inline(&self, start: usize, later: &[usize]) -> Option<usize> {
        let inside = |closing: usize| &self.text[start + 1..closing];
        let is_in_a_text = |closing: usize| {
            let latex = inside(closing);
            latex.contains("\\text") && latex.matches('{').count() > latex.matches('}').count()
        };
        let mut near = later.iter().take(20).take_while(|&&closing| closing - start < LONGEST_NESTED);
        let closing = *near.find(|&&closing| !is_in_a_text(closing)).or(later.first())?;
        let (latex, before, after) = (inside(closing), &self.text[..start], &self.text[closing + 1..]);
        let is_tight = !latex.starts_with(char::is_whitespace)
            && !latex.ends_with(char::is_whitespace)
            && !after.starts_with(|next: char| next.is_ascii_digit());
        let stands_apart = !before.ends_with(|last: char| last.is_ascii_alphanumeric())
            && !after.starts_with(|next: char| next.is_ascii_alphabetic() || "{(".contains(next));
        let is_in_one_paragraph = self.prose.paragraph_at(closing) == self.prose.paragraph_at(start);
        (is_tight && is_in_one_paragraph && (stands_apart || self.dialect == Dialect::Deck))
            .then_some(closing + 1)
    }

    /// The lines of a displayed formula are not Markdown, so it may run on through what looks like other blocks.
    fn end_of_displayed(&self, start: usize, later: &[usize]) -> Option<usize> {
        let closing = later.windows(2).find(|pair| pair[1] == pair[0] + 1)?[0];
        let lines = Vec::from_iter(self.text[start + 2..closing].split('\n').map(str::trim));
        let inner = lines.get(1..lines.len() - 1).unwrap_or_default();
        let is_fenced_off = self.leads_its_line(start) && lines[0].is_empty();
        let runs_too_far =
            inner.iter().any(|line| line.starts_with("```") || (line.is_empty() && !is_fenced_off));
        // In a list of price ranges, the next `$$` is another item.
        let ends_in_another_item = lines.len() > 1 && lines.last().is_some_and(|last| is_a_list_marker(last));
        let after = self.text[closing + 2..].trim_start_matches([' ', '\t', '\r']);
        let has_its_lines = self.leads_its_line(start)
            && (after.is_empty() || after.starts_with('\n') || after.starts_with("<!--"));
        let is_allowed = has_its_lines || !matches!(self.dialect, Dialect::Slide | Dialect::Lines);
        (is_allowed && !runs_too_far && !ends_in_another_item).then_some(closing + 2)
    }

    /// What stands on the line before this byte, if that is short enough to be only indentation and markers.
    fn margin_before(&self, byte: usize) -> Option<&str> {
        let from = self.text.ceil_char_boundary(byte.saturating_sub(100));
        let line = self.text[from..byte].rsplit_once('\n').map(|(_, line)| line);
        line.or((from == 0).then(|| &self.text[..byte]))
    }

    fn leads_its_line(&self, byte: usize) -> bool {
        self.margin_before(byte).is_some_and(|margin| {
            let mut words = margin.split(|character: char| character.is_whitespace() || character == '>');
            words.next_back() == Some("") && words.all(|word| word.is_empty() || is_a_list_marker(word))
        })
    }

    fn touches_a_hole(&self, bytes: &Range<usize>) -> bool {
        let with_the_closing_one = match self.text[bytes.end..].strip_prefix('{') {
            Some(rest) => bytes.end + 1 + rest.find(['}', '$']).map_or(0, |at| at + 1),
            None => bytes.end,
        };
        let reach = &self.text[bytes.start..with_the_closing_one];
        holes_in(reach, 0).next().is_some() || has_a_mask(reach)
    }

    /// In a quotation, each line of a formula starts with a `>` that is no part of it.
    fn unquoted(&self, latex: &str, start: usize) -> String {
        if !self.margin_before(start).is_some_and(|margin| margin.trim_start().starts_with('>')) {
            return latex.to_owned();
        }
        let mut lines = latex.split('\n');
        let first = lines.next().into_iter();
        Vec::from_iter(first.chain(lines.map(|line| line.trim_start_matches([' ', '>'])))).join("\n")
    }
}

fn is_a_list_marker(word: &str) -> bool {
    let is_a_number = |digits: &str| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    matches!(word, "-" | "*" | "+") || word.strip_suffix(['.', ')']).is_some_and(is_a_number)
}

/// Whether a backslash takes the meaning from the sign at this byte.
pub fn is_escaped(text: &str, at: usize) -> bool {
    text[..at].bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1
}
