//! Cuts a line into its pieces: words, code, formulas, comments, tags and pictures.

use std::ops::Range;

use crate::language::deck::Remark;
use crate::language::deck::comment::{self, Comment};
use crate::language::deck::document::{Piece, PieceKind};
use crate::language::deck::front_matter::Tool;
use crate::language::deck::tag::{self, Markup, Tag};
use crate::language::deck::text::{closing_bracket, lines_from, looks_like_latex, trimmed};
use crate::language::markdown::is_escaped;

/// The elements whose inside is not Markdown.
const RAW: &[&str] = &["style", "script", "pre", "code", "kbd", "tt", "samp", "svg"];
/// A tag, a formula or a cell takes about as long to read and write as so many bytes take to search.
pub const COST_OF_A_PIECE: usize = 400;

pub struct Scanner<'t> {
    pub(super) text: &'t str,
    pub(super) tool: Tool,
    pub doubts: Vec<Remark>,
    /// Somewhere in the deck, `\(` and `\)` enclose what can only be LaTeX.
    pub(super) has_bracketed_formulas: bool,
    /// How many more bytes may be searched for ends that are not there. This keeps the work linear, and short.
    patience: usize,
    /// The bytes from some earlier place up to the end of its paragraph, which no code span or formula crosses.
    paragraph: Range<usize>,
    /// Nothing is read past this byte.
    pub(super) limit: usize,
    /// The LaTeX commands whose braces are open, each with the byte at which its brace closes.
    pub(super) open_commands: Vec<(String, usize)>,
    /// Where the bracket of pandoc's `[words]{.class}` closes.
    span_end: Option<usize>,
}

impl<'t> Scanner<'t> {
    pub fn new(text: &'t str, tool: Tool) -> Scanner<'t> {
        let mut bracketed = text.split("\\(").skip(1).filter_map(|after| after.split_once("\\)"));
        Scanner {
            has_bracketed_formulas: bracketed.any(|(inside, _)| looks_like_latex(inside)),
            text,
            tool,
            doubts: Vec::new(),
            patience: 16 * text.len() + (16 << 20),
            paragraph: 0..0,
            limit: text.len(),
            open_commands: Vec::new(),
            span_end: None,
        }
    }

    pub fn is_exhausted(&self) -> bool {
        self.patience == 0
    }

    /// Counts bytes that were looked at, and will be looked at again.
    pub(super) fn spend(&mut self, bytes: usize) {
        self.patience = self.patience.saturating_sub(bytes);
    }

    /// The pieces of these bytes, which hold no line break.
    pub fn within(&mut self, bytes: Range<usize>) -> Vec<Piece> {
        self.limit = bytes.end;
        let (pieces, _) = self.line(bytes.start);
        self.limit = self.text.len();
        pieces
    }

    /// The pieces from `start` to the end of the line or of the slide, and where they end.
    pub fn line(&mut self, start: usize) -> (Vec<Piece>, usize) {
        let (mut pieces, mut words_start, mut at) = (Vec::new(), start, start);
        let words =
            |bytes: Range<usize>| (!bytes.is_empty()).then_some(Piece { bytes, kind: PieceKind::Words });
        while at < self.limit && self.text.as_bytes()[at] != b'\n' {
            let found = if self.is_exhausted() { None } else { self.piece(at) };
            let Some((kind, end)) = found else {
                at += 1;
                continue;
            };
            let ends_the_slide = matches!(&kind, PieceKind::Comment { inside }
                if matches!(comment::read(self.text, inside.clone()), Comment::EndOfSlide));
            if !matches!(kind, PieceKind::Words) {
                pieces.extend(words(words_start..at));
                pieces.push(Piece { bytes: at..end, kind });
                words_start = end;
                self.spend(COST_OF_A_PIECE);
            }
            at = end;
            if ends_the_slide {
                break;
            }
        }
        pieces.extend(words(words_start..at));
        (pieces, at)
    }

    /// The piece that begins at this byte, and its end. `Words` are bytes that must not be looked into.
    fn piece(&mut self, at: usize) -> Option<(PieceKind, usize)> {
        match self.text.as_bytes()[at] {
            b'\\' => self.backslash(at),
            b'}' => self.end_of_command(at),
            b'`' => Some(self.code(at)),
            b'$' => self.formula(at),
            b'<' => self.comment(at).or_else(|| self.tag(at)).or_else(|| self.less_than(at)),
            b'!' => self.picture(at),
            b'[' => self.span(at),
            b']' if self.span_end == Some(at) => Some((PieceKind::Close("span".to_owned()), at + 1)),
            b']' => Some((PieceKind::Words, self.closing(at + 1, b'(', b')')? + 1)),
            b'{' => self.attributes(at),
            _ => None,
        }
    }

    /// The text from this byte to the next blank line, heading, rule, fence or item.
    pub(super) fn rest_of_paragraph(&mut self, at: usize) -> &'t str {
        if !self.paragraph.contains(&at) {
            let begins_a_block = |line: &Range<usize>| {
                let written = self.text[line.clone()].trim();
                let signs = ["# ", "## ", "### ", "- ", "* ", "---", "```", "~~~", "<!--", "|"];
                written.is_empty() || signs.iter().any(|sign| written.starts_with(sign))
            };
            let next = lines_from(self.text, at).skip(1).find(begins_a_block);
            self.paragraph = at..next.map_or(self.text.len(), |line| line.start);
        }
        &self.text[at..self.paragraph.end.min(self.limit).max(at)]
    }

    /// The byte at which `sign` next stands, at or after `from`.
    pub(super) fn find(&mut self, from: usize, sign: &str) -> Option<usize> {
        let rest = self.text.get(from..self.limit)?;
        let found = rest.find(sign);
        self.spend(found.unwrap_or(rest.len()));
        Some(from + found?)
    }

    /// The byte that closes the bracket at `at`, within the paragraph.
    pub(super) fn closing(&mut self, at: usize, open: u8, close: u8) -> Option<usize> {
        if self.text.as_bytes().get(at) != Some(&open) {
            return None;
        }
        let rest = self.rest_of_paragraph(at);
        let found = closing_bracket(rest, open, close);
        self.spend(found.unwrap_or(rest.len()));
        Some(at + found?)
    }

    fn code(&mut self, at: usize) -> (PieceKind, usize) {
        let rest = self.rest_of_paragraph(at);
        let run = |from: usize| rest[from..].bytes().take_while(|&byte| byte == b'`').count();
        let (length, mut from) = (run(0), run(0));
        while let Some(next) = rest[from..].find('`') {
            let other = run(from + next);
            from += next + other;
            if other == length {
                return (PieceKind::Code, at + from);
            }
        }
        self.spend(rest.len());
        (PieceKind::Words, at + length.max(1))
    }

    fn formula(&mut self, at: usize) -> Option<(PieceKind, usize)> {
        if self.text[at..self.limit].starts_with("$$") {
            let stays_on_its_slide = |&end: &usize| {
                !["\n---", "\n#", "\n```", "<!--"].iter().any(|sign| self.text[at..end].contains(sign))
            };
            let end = self.find(at + 2, "$$").filter(stays_on_its_slide);
            let formula = |end| (PieceKind::Formula { latex: at + 2..end, is_displayed: true }, end + 2);
            return Some(end.map_or((PieceKind::Words, at + 2), formula));
        }
        let rest = self.rest_of_paragraph(at + 1);
        let length = rest.match_indices('$').map(|(found, _)| found).find(|&found| !is_escaped(rest, found));
        self.spend(length.unwrap_or(rest.len()));
        let (latex, after) = (&rest[..length?], &rest[length? + 1..]);
        let is_one =
            latex.trim() == latex && !latex.contains('`') && !after.starts_with(|c: char| c.is_ascii_digit());
        let end = at + 1 + latex.len();
        is_one.then_some((PieceKind::Formula { latex: at + 1..end, is_displayed: false }, end + 1))
    }

    fn comment(&mut self, at: usize) -> Option<(PieceKind, usize)> {
        self.text[at..self.limit].strip_prefix("<!--")?;
        let Some(end) = self.find(at + 2, "-->") else {
            let message = "this comment is never closed, so it is shown".to_owned();
            self.doubts.push(Remark { bytes: at..at + 4, message, hint: "end it with `-->`" });
            return None;
        };
        let inside = &self.text[end.min(at + 4)..end];
        // Some write a comment with three dashes at each end.
        let extra = usize::from(inside.starts_with("- ") || inside.starts_with("-\n"));
        let start = end.min(at + 4) + extra;
        let inside = start..start + self.text[start..end].trim_end_matches('-').len();
        Some((PieceKind::Comment { inside }, end + 3))
    }

    fn tag(&mut self, at: usize) -> Option<(PieceKind, usize)> {
        let length =
            tag::length(&self.text[at..self.limit]).map_err(|looked_at| self.spend(looked_at)).ok()?;
        let end = at + length;
        let tag = match tag::read(&self.text[at..end])? {
            Markup::Start(tag) if RAW.contains(&&*tag.name) && !tag.is_empty => Box::new(tag),
            Markup::Start(tag) => return Some((PieceKind::Open(tag.into()), end)),
            Markup::End(name) => return Some((PieceKind::Close(name), end)),
        };
        let closing = format!("</{}>", &self.text[at + 1..at + 1 + tag.name.len()]);
        Some(match self.find(end, &closing) {
            Some(close) => (PieceKind::Raw { tag, inside: end..close }, close + closing.len()),
            // A style or a script that is never closed must still not be shown.
            None if tag.name == "style" || tag.name == "script" => {
                let close = self.find(end, "\n---").unwrap_or(self.limit);
                (PieceKind::Raw { tag, inside: end..close }, close)
            }
            None => (PieceKind::Open(tag), end),
        })
    }

    /// An address in angle brackets is a link, and any other `<` is text.
    fn less_than(&mut self, at: usize) -> Option<(PieceKind, usize)> {
        let rest = &self.text[at + 1..self.limit];
        let word = rest.split(|c: char| c.is_whitespace() || c == '<' || c == '>').next()?;
        let is_a_link = word.contains([':', '@']) && rest[word.len()..].starts_with('>');
        Some(if is_a_link { (PieceKind::Words, at + word.len() + 2) } else { (PieceKind::LessThan, at + 1) })
    }

    fn picture(&mut self, at: usize) -> Option<(PieceKind, usize)> {
        let bracket = self.closing(at + 1, b'[', b']')?;
        let end = self.closing(bracket + 1, b'(', b')')?;
        let target = trimmed(self.text, bracket + 2..end);
        let written = &self.text[target.clone()];
        let file = match written.strip_prefix('<').and_then(|rest| rest.find('>')) {
            Some(length) => target.start + 1..target.start + 1 + length,
            None => {
                let title = [" \"", " '", " ="].into_iter().filter_map(|sign| written.find(sign)).min();
                trimmed(self.text, target.start..target.start + title.unwrap_or(written.len()))
            }
        };
        let has_braces = self.text[end + 1..self.limit].starts_with('{');
        let (size, end) = match has_braces.then(|| self.attributes(end + 1)).flatten() {
            Some((PieceKind::Attributes(tag), end)) => (tag.size_words(), end),
            _ => (Vec::new(), end + 1),
        };
        Some((PieceKind::Picture { words: at + 2..bracket, file, size }, end))
    }

    fn span(&mut self, at: usize) -> Option<(PieceKind, usize)> {
        let rest = &self.text[at + 1..self.limit];
        let bracket = at + 1 + rest.find(['[', ']', '\n']).filter(|&end| rest[end..].starts_with("]{"))?;
        let (PieceKind::Attributes(tag), _) = self.attributes(bracket + 1)? else { return None };
        self.span_end = Some(bracket);
        Some((PieceKind::Open(tag), at + 1))
    }

    /// Attributes follow a picture, a link, a span or code, or end a line. Other braces are text.
    fn attributes(&mut self, at: usize) -> Option<(PieceKind, usize)> {
        let rest = &self.text[at + 1..self.limit];
        let inside = &rest[..rest.find(['{', '}', '\n']).filter(|&end| rest[end..].starts_with('}'))?];
        let follows = self.text[..at].ends_with([')', ']', '`']);
        let after = rest[inside.len() + 1..].trim_start_matches([' ', '\t']);
        let ends_the_line = after.is_empty() || after.starts_with('\n');
        let is_in_a_heading =
            || self.text[..at].rsplit('\n').next().is_some_and(|line| line.starts_with('#'));
        let are_attributes = tag::are_attributes(inside) && (follows || (ends_the_line && is_in_a_heading()));
        are_attributes.then(|| {
            (PieceKind::Attributes(Tag::of_attributes("span", inside).into()), at + inside.len() + 2)
        })
    }
}
