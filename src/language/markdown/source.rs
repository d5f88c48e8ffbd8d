//! Hides from the CommonMark parser what it would misread: formulas, directives, and punctuation in Chinese and Japanese.
//!
//! Each is overwritten, in a copy of the text, by harmless bytes of the same length. So the parser's byte ranges hold
//! for the original, from which the reader takes the words. A trial parse first tells prose from code.

use std::ops::Range;

use pulldown_cmark::{Event, LinkType, Options, Parser, Tag, TagEnd};
use unicode_width::UnicodeWidthChar;

use super::Dialect;
use super::block::Formula;
use super::directive::Directive;
use super::dollars::{FormulaFinder, Prose};

/// The line round a directive or a formula is looked at for so many bytes, which keeps the work linear.
const FURTHEST_LOOK: usize = 500;

pub(super) struct Source<'a> {
    pub text: &'a str,
    pub dialect: Dialect,
    /// What the parser reads.
    pub masked: String,
    pub formulas: Vec<Formula>,
    /// The directives that have a line to themselves, by their first byte.
    pub between_blocks: Vec<(usize, Directive)>,
    /// The directives that stand among words.
    pub inline: Vec<(Range<usize>, Directive)>,
}

impl<'a> Source<'a> {
    pub fn new(text: &'a str, dialect: Dialect) -> Source<'a> {
        let (formulas, between_blocks, inline) = Default::default();
        let mut source = Source { text, dialect, masked: text.to_owned(), formulas, between_blocks, inline };
        if dialect != Dialect::Notes && text.contains("<!--") {
            source.mask_directives();
        }
        if text.contains('$') {
            source.mask_formulas();
        }
        if text.contains('*') && text.chars().any(is_wide) {
            source.mask_beside_stars();
        }
        source
    }

    pub fn options(&self) -> Options {
        let of_all = Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_TASKLISTS;
        if self.dialect == Dialect::Notes { of_all } else { of_all | Options::ENABLE_FOOTNOTES }
    }

    fn events(&self, options: Options) -> impl Iterator<Item = (Event<'_>, Range<usize>)> {
        Parser::new_ext(&self.masked, options).into_offset_iter()
    }

    /// The mask is one word with punctuation at each end, as a formula is, so emphasis begins and ends beside it alike.
    fn mask_as_a_word(&mut self, bytes: Range<usize>) {
        let word = format!("%{}%", "x".repeat(bytes.len() - 2));
        self.masked.replace_range(bytes, &word);
    }

    fn mask_directives(&mut self) {
        let is_html = |event: &Event| matches!(event, Event::Html(_) | Event::InlineHtml(_));
        let without_tables = self.events(self.options() - Options::ENABLE_TABLES);
        let html = Vec::from_iter(without_tables.filter(|(event, _)| is_html(event)).map(|(_, bytes)| bytes));
        let text = self.text;
        for piece in html {
            let mut reached = piece.start;
            while let Some((before, rest)) = text[reached..piece.end].split_once("<!--")
                && let Some((comment, _)) = rest.split_once("-->")
            {
                let start = reached + before.len();
                reached = start + comment.len() + "<!---->".len();
                if let Some(directive) = Directive::read(comment) {
                    self.mask_directive(start..reached, directive);
                }
            }
        }
    }

    /// A directive on a line of its own becomes an empty line, which ends a paragraph but not a list.
    fn mask_directive(&mut self, bytes: Range<usize>, directive: Directive) {
        let near = self.masked.ceil_char_boundary(bytes.start.saturating_sub(FURTHEST_LOOK));
        let before = self.masked[near..bytes.start].trim_end_matches([' ', '\t', '>']);
        let after = self.masked[bytes.end..].trim_start_matches([' ', '\t', '\r']);
        let has_its_line =
            (before.is_empty() || before.ends_with('\n')) && (after.is_empty() || after.starts_with('\n'));
        if !has_its_line {
            self.mask_as_a_word(bytes.clone());
            return self.inline.push((bytes, directive));
        }
        // An empty line would end a table, so there the line is joined to the row above.
        let row_above = before.trim_end();
        let is_in_a_table = row_above.ends_with('|')
            && before[row_above.len()..].matches('\n').count() == 1
            && after.strip_prefix('\n').is_some_and(|next| next.trim_start_matches(' ').starts_with('|'));
        let start =
            if is_in_a_table && directive == Directive::Pause { near + row_above.len() } else { bytes.start };
        self.masked.replace_range(start..bytes.end, &" ".repeat(bytes.end - start));
        self.between_blocks.push((bytes.start, directive));
    }

    /// Tables are not looked for, since the parser drops the cells that a `|` in a formula would add.
    fn prose(&self) -> Prose {
        let (mut prose, mut paragraph, mut is_verbatim) = (Prose::default(), 0, false);
        for (event, bytes) in self.events(self.options() - Options::ENABLE_TABLES) {
            match event {
                Event::Text(_) if !is_verbatim => prose.0.push((bytes, paragraph)),
                Event::Start(Tag::CodeBlock(_) | Tag::Link { link_type: LinkType::Autolink, .. }) => {
                    is_verbatim = true
                }
                Event::End(TagEnd::Link) => is_verbatim = false,
                Event::End(TagEnd::CodeBlock) => (is_verbatim, paragraph) = (false, paragraph + 1),
                Event::Start(Tag::Paragraph | Tag::Heading { .. } | Tag::Item)
                | Event::End(TagEnd::Heading(_)) => paragraph += 1,
                _ => {}
            }
        }
        prose
    }

    fn mask_formulas(&mut self) {
        let tables = Vec::from_iter(self.events(self.options()).filter_map(|(event, bytes)| match event {
            Event::Start(Tag::Table(columns)) => Some((bytes, columns.len())),
            _ => None,
        }));
        let columns_at = |byte: usize| {
            let (bytes, columns) = tables.get(tables.partition_point(|(bytes, _)| bytes.end <= byte))?;
            bytes.contains(&byte).then_some(*columns)
        };
        let stays_in_its_cell = |bytes: &Range<usize>| {
            columns_at(bytes.start).is_none_or(|columns| self.is_in_one_cell(bytes, columns))
        };
        let mut formulas =
            FormulaFinder::new(&self.masked, &self.prose(), self.dialect).all(stays_in_its_cell);
        for formula in &mut formulas {
            if columns_at(formula.bytes.start).is_some() {
                formula.latex = formula.latex.replace("\\|", "|").into();
            }
            self.mask_as_a_word(formula.bytes.clone());
        }
        self.formulas = formulas;
    }

    /// A `|` belongs to a formula, as in `$P(A|B)$`, only if its row would otherwise have too many cells.
    fn is_in_one_cell(&self, formula: &Range<usize>, columns: usize) -> bool {
        let bars = |text: &str| text.matches('|').count() - text.matches("\\|").count();
        let (text, typed) = (&self.masked, &self.masked[formula.clone()]);
        let has_too_many_cells = || {
            let near = text.ceil_char_boundary(formula.start.saturating_sub(FURTHEST_LOOK));
            let start = near + text[near..formula.start].rfind('\n').map_or(0, |at| at + 1);
            let far = text.floor_char_boundary(formula.end + FURTHEST_LOOK);
            let row = text[start..far].lines().next().unwrap_or_default().trim();
            bars(row.trim_matches('|')) >= columns
        };
        !typed.contains('\n') && (bars(typed) == 0 || has_too_many_cells())
    }

    /// CommonMark takes stars between punctuation and a letter for no emphasis, which fails scripts that have no
    /// spaces. So the wide one of the two is made the same kind as the other.
    fn mask_beside_stars(&mut self) {
        let prose = self.prose();
        if !prose.0.iter().any(|(bytes, _)| self.masked[bytes.clone()].contains('*')) {
            return;
        }
        let is_punctuation = |character: char| !character.is_alphanumeric() && !character.is_whitespace();
        let others = Vec::from_iter(self.masked.char_indices().filter(|&(_, character)| character != '*'));
        for pair in others.windows(2).filter(|pair| pair[0].0 + pair[0].1.len_utf8() < pair[1].0) {
            let sign = pair.iter().find(|(_, character)| is_punctuation(*character));
            let letter = pair.iter().find(|(_, character)| character.is_alphanumeric());
            let Some((sign, letter)) = sign.zip(letter) else { continue };
            let can_be_masked = |&(&(at, character), mask): &(&(usize, char), &str)| {
                is_wide(character) && character.len_utf8() == mask.len() && prose.paragraph_at(at).is_some()
            };
            if let Some((&(at, _), mask)) = [(sign, "字"), (letter, "。")].into_iter().find(can_be_masked) {
                self.masked.replace_range(at..at + mask.len(), mask);
            }
        }
    }
}

/// Whether it is a letter or a sign of Chinese, Japanese or Korean. Emoji are wide too, and do not count.
pub(super) fn is_wide(character: char) -> bool {
    matches!(character, '\u{2e80}'..='\u{ffef}' | '\u{20000}'..='\u{3ffff}') && character.width() == Some(2)
}
