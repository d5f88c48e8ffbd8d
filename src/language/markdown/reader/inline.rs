//! The words of a block, with their emphasis and their formulas.

use std::ops::Range;

use pulldown_cmark::{Event, Tag, TagEnd};

use super::BlockReader;
use crate::language::markdown::Dialect;
use crate::language::markdown::block::{BlockKind, Formula};
use crate::language::markdown::fence::without_tabs;
use crate::language::markdown::source::is_wide;
use crate::language::template::holes_in;
use crate::media::Emphasis;

/// A line of up to so many characters was probably not wrapped.
pub const SHORT_LINE: usize = 50;

impl BlockReader<'_> {
    pub(super) fn take_inline(&mut self, event: Event, bytes: Range<usize>) {
        match event {
            Event::Text(code) if matches!(self.block.kind, BlockKind::Code(_)) => self.block.text += &code,
            // An entity or an escape is not the bytes that spell it.
            Event::Text(text) if *text != self.source.masked[bytes.clone()] => self.words(&text, bytes),
            Event::Text(_) => self.unmask(bytes),
            Event::Code(code) => _ = self.write(&code, bytes, true),
            Event::Html(html) | Event::InlineHtml(html) => self.html(&html, bytes),
            Event::SoftBreak => self.words(self.between_lines(bytes.end), bytes),
            Event::HardBreak => self.words("\n", bytes),
            Event::FootnoteReference(name) => {
                let item = self.item();
                let reference = self.references.entry(name.to_lowercase());
                let number = reference.index() + 1;
                reference.or_insert(item);
                self.words(&raised(number), bytes);
            }
            // The rest belong to extensions that are switched off.
            _ => {}
        }
    }

    /// Signs that the parser took for emphasis may be meant as they stand, as in `2*3*4` and `H~2~O`.
    pub(super) fn emphasise(&mut self, event: &Event, bytes: Range<usize>) {
        let text = self.source.text;
        let open = match event {
            Event::Start(Tag::Strong) | Event::End(TagEnd::Strong) => &mut self.bold,
            Event::Start(Tag::Emphasis) | Event::End(TagEnd::Emphasis) => {
                if multiplies(text, bytes.start) || multiplies(text, bytes.end - 1) {
                    return self.words("*", bytes);
                }
                &mut self.italic
            }
            _ if text[bytes.start..].starts_with("~~") => &mut self.struck,
            _ => return self.words("~", bytes),
        };
        *open = if matches!(event, Event::Start(_)) { *open + 1 } else { *open - 1 };
    }

    pub(super) fn end_code(&mut self) {
        let tab = if self.source.dialect == Dialect::Deck { 4 } else { 8 };
        let code = without_tabs(&std::mem::take(&mut self.block.text), tab);
        self.write(&code, 0..0, true);
    }

    /// Takes these bytes from the original text, with the formulas and directives that the parser did not see.
    fn unmask(&mut self, bytes: Range<usize>) {
        let (source, mut reached) = (self.source, bytes.start);
        loop {
            let formula =
                source.formulas.get(source.formulas.partition_point(|next| next.bytes.start < reached));
            let directive =
                source.inline.get(source.inline.partition_point(|(next, _)| next.start < reached));
            let masks =
                formula.map(|formula| &formula.bytes).into_iter().chain(directive.map(|(bytes, _)| bytes));
            let Some(mask) = masks.filter(|mask| mask.end <= bytes.end).min_by_key(|mask| mask.start) else {
                break;
            };
            self.words(&source.text[reached..mask.start], reached..mask.start);
            match (formula, directive) {
                (Some(formula), _) if formula.bytes == *mask => self.formula(formula),
                (_, Some((_, directive))) => self.obey(directive),
                _ => {}
            }
            reached = mask.end;
            // The spaces on both sides of a directive would make a gap.
            if self.block.text.ends_with(' ') && source.text[reached..bytes.end].starts_with(' ') {
                reached += 1;
            }
        }
        self.words(&source.text[reached..bytes.end], reached..bytes.end);
    }

    fn formula(&mut self, formula: &Formula) {
        let is_in_prose = matches!(self.block.kind, BlockKind::Paragraph | BlockKind::Formula);
        if formula.is_displayed && is_in_prose && self.table.is_none() {
            self.begin(BlockKind::Formula);
        } else if self.block.kind == BlockKind::Formula {
            self.begin(BlockKind::Paragraph);
        }
        let typed = &self.source.text[formula.bytes.clone()];
        let typed = Vec::from_iter(typed.split_whitespace()).join(" ");
        let bytes = self.write(&typed, formula.bytes.clone(), false);
        self.block.formulas.push(Formula { bytes, ..formula.clone() });
        self.markdown.formulas.push(formula.clone());
    }

    /// After a displayed formula, punctuation stays with it, and other words begin a new paragraph.
    fn words(&mut self, mut words: &str, source: Range<usize>) {
        if self.block.kind == BlockKind::Formula {
            let rest = words.trim_start_matches(['.', ',', ';', ':', '。', '，']);
            self.write(&words[..words.len() - rest.len()], source.start..source.start, false);
            words = rest.trim_start();
            if !words.is_empty() {
                self.begin(BlockKind::Paragraph);
            }
        }
        self.write(words, source, false);
    }

    /// Gives the bytes that the text takes in its block.
    pub(super) fn write(&mut self, text: &str, source: Range<usize>, monospaced: bool) -> Range<usize> {
        if monospaced && self.block.kind == BlockKind::Formula {
            self.begin(BlockKind::Paragraph);
        }
        let block = &mut self.block;
        let start = block.text.len();
        // The space that followed a picture would indent the words after it.
        block.text += if start == 0 && !monospaced { text.trim_start() } else { text };
        let bytes = start..block.text.len();
        if bytes.is_empty() {
            return bytes;
        }
        block.bytes =
            if block.bytes.is_empty() { source } else { block.bytes.start..block.bytes.end.max(source.end) };
        block.holes.extend(holes_in(&block.text, start));
        self.markdown.has_holes |= !block.holes.is_empty();
        let (bold, italic, struck) = (self.bold > 0, self.italic > 0, self.struck > 0);
        if bold || italic || monospaced || struck {
            block.emphasis.push(Emphasis { bytes: bytes.clone(), bold, italic, monospaced, struck });
        }
        bytes
    }

    /// What a line break in the source stands for, when the next line starts at byte `next`. Most only wrap a line.
    /// The lines of a poem or an address are short, and the next does not start with a small letter.
    fn between_lines(&self, next: usize) -> &'static str {
        let line = self.block.text.lines().next_back().unwrap_or_default();
        let first = self.source.text[next..].trim_start_matches([' ', '\t', '>', '*', '_']).chars().next();
        let is_in_a_sentence =
            first.is_none_or(char::is_lowercase) || self.continues_with_a_formula(line, next);
        let is_wrapped = line.chars().nth(SHORT_LINE).is_some() || is_in_a_sentence || !self.lists.is_empty();
        // Korean has spaces between its words, and Chinese and Japanese have none.
        let has_no_spaces =
            |character: char| is_wide(character) && !('\u{ac00}'..='\u{d7af}').contains(&character);
        match self.source.dialect != Dialect::Notes && is_wrapped {
            true if line.ends_with(has_no_spaces) && first.is_some_and(has_no_spaces) => "",
            true => " ",
            false => "\n",
        }
    }

    /// Whether a line that ends in a word is followed by one that starts with a formula.
    fn continues_with_a_formula(&self, line: &str, next: usize) -> bool {
        let starts_there =
            self.source.formulas.binary_search_by_key(&next, |formula| formula.bytes.start).is_ok();
        starts_there && line.ends_with(char::is_lowercase)
    }

    /// A comment was never meant to be seen, and `<br>` is the only way to break a line in a table.
    fn html(&mut self, html: &str, bytes: Range<usize>) {
        let tag = html.trim();
        let is_a_comment = self.is_in_a_comment || tag.starts_with("<!--");
        self.is_in_a_comment = is_a_comment && !tag.contains("-->");
        if self.source.dialect == Dialect::Notes {
            self.words(html, bytes);
        } else if tag.replace([' ', '/'], "").eq_ignore_ascii_case("<br>") {
            self.words("\n", bytes);
        } else if !(self.is_in_a_comment || (is_a_comment && tag.ends_with("-->")) || tag.is_empty()) {
            self.markdown.html.get_or_insert_with(|| tag.to_owned());
        }
    }
}

/// A footnote's number, in small raised digits.
pub(super) fn raised(number: usize) -> String {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    number.to_string().bytes().map(|digit| DIGITS[usize::from(digit - b'0')]).collect()
}

/// Whether the star at this byte stands between two digits, as in `2*3*4`, which would otherwise read as 234.
pub fn multiplies(text: &str, star: usize) -> bool {
    let is_digit = |character: char| character.is_ascii_digit();
    text[..star].ends_with(is_digit)
        && text[star..].strip_prefix('*').is_some_and(|rest| rest.starts_with(is_digit))
}
