//! Finds the blocks of a deck, line by line.
//!
//! A CommonMark parser cannot do this: it takes Markdown inside HTML for raw text or for code, and knows nothing of
//! front matter in the middle of a file, of fenced divs or of pandoc's tables.

mod inline;
mod latex;
mod tables;

use std::ops::Range;

use self::inline::Scanner;
use super::Remark;
use super::comment::{self, Comment};
use super::document::{Line, LineKind, Piece, PieceKind, ScannedDeck, ScannedFence};
use super::front_matter::{FrontMatter, Tool};
use super::tag::{DIV, Tag, is_a_block};
use super::text::{indentation, lines_from, trimmed};

struct LineReader<'t> {
    text: &'t str,
    scanner: Scanner<'t>,
    document: ScannedDeck,
    /// The lines that reveal-md's front matter names as separators.
    separators: Vec<String>,
    is_in_a_list: bool,
    /// The last line was one of a paragraph, which a line of dashes would make a heading.
    is_under_text: bool,
    /// Since the last blank line there was a quotation, a table or a note, whose lines are no paragraph.
    is_in_another_block: bool,
    /// How many HTML elements are open. Indentation inside one makes no code.
    open_elements: usize,
}

pub fn read(text: &str) -> Result<ScannedDeck, Remark> {
    let first = lines_from(text, 0).find(|line| !text[line.clone()].trim().is_empty()).unwrap_or_default();
    let title_block = FrontMatter::title_block(text, first.start);
    let is_for_pandoc = title_block.is_some();
    let opens = text[first.clone()].trim_end() == "---";
    let head = title_block.or_else(|| opens.then(|| FrontMatter::under_dashes(text, first.end + 1, true))?);
    let (head, mut at) = head.map_or((FrontMatter::default(), 0), |(head, end)| (head, end + 1));
    let tool = if is_for_pandoc { Tool::Pandoc } else { head.tool(text) };
    let separators = ["separator", "verticalSeparator"].into_iter().filter_map(|key| head.words(text, key));
    let mut reader = LineReader {
        text,
        scanner: Scanner::new(text, tool),
        separators: separators
            .map(|pattern| line_matching(&pattern))
            .filter(|line| !line.is_empty())
            .collect(),
        document: ScannedDeck {
            tool,
            has_incremental_lists: head.is_on(text, "incremental") || head.is_on(text, "incremental_lists"),
            head,
            lines: Vec::new(),
            doubts: Vec::new(),
            has_slide_ends: false,
            has_rules: false,
        },
        is_in_a_list: false,
        is_under_text: false,
        is_in_another_block: false,
        open_elements: 0,
    };
    while let Some(bytes) = lines_from(text, at).next() {
        let line = reader.line(bytes);
        if reader.scanner.is_exhausted() {
            let message = "the deck has too many cells, tags and formulas, or too many that are never closed"
                .to_owned();
            return Err(Remark {
                bytes: line.bytes,
                message,
                hint: "put such text in a fence, or split the deck into several",
            });
        }
        at = line.bytes.end + usize::from(text[line.bytes.end..].starts_with('\n'));
        reader.note(&line);
        reader.document.lines.push(line);
    }
    reader.document.doubts.append(&mut reader.scanner.doubts);
    Ok(reader.document)
}

impl LineReader<'_> {
    fn line(&mut self, bytes: Range<usize>) -> Line {
        let text = self.text;
        let (space, indent) = indentation(&text[bytes.clone()], usize::MAX);
        let start = bytes.start + space;
        let written = text[start..bytes.end].trim_end();
        let mut line = Line { bytes, indent, marker: start..start, ..Line::default() };
        if written.is_empty() {
            return line;
        }
        let follows_text = self.document.lines.last().is_some_and(|last| !last.pieces().is_empty());
        let may_be_code = self.document.tool != Tool::Slidev && self.open_elements == 0;
        let is_code = may_be_code && indent >= 4 && !self.is_in_a_list && !follows_text;
        if let Some((rows, end)) = tables::at(text, line.bytes.clone(), &mut self.scanner) {
            (line.kind, line.bytes.end) = (LineKind::Table(rows), end);
        } else if is_code && !written.starts_with("<!--") {
            line.kind = LineKind::IndentedCode;
        } else if let Some(kind) = self.dashes(&mut line, written).or_else(|| self.whole_line(start, written))
        {
            line.kind = kind;
        } else {
            let (length, is_an_item) = marker(&text[start..line.bytes.end]);
            (line.marker.end, line.is_an_item) = (start + length, is_an_item);
            line.kind = self.fence(&mut line).unwrap_or_else(|| self.words(&mut line));
        }
        let is_lazy = follows_text && line.heading.is_none() && self.is_prose(&line);
        self.is_in_a_list = line.is_an_item || (self.is_in_a_list && (indent > 0 || is_lazy));
        line.is_in_a_list = self.is_in_a_list;
        line
    }

    /// A rule, a separator, or the underline of a heading.
    fn dashes(&mut self, line: &mut Line, written: &str) -> Option<LineKind> {
        let tool = self.document.tool;
        if self.separators.iter().any(|separator| separator == written) {
            return Some(LineKind::Separator(FrontMatter::default()));
        }
        if written == "---" && line.indent == 0 && matches!(tool, Tool::Slidev | Tool::Unknown) {
            let matter = FrontMatter::under_dashes(self.text, line.bytes.end + 1, false);
            if let Some((matter, end)) =
                matter.filter(|(keys, _)| tool == Tool::Slidev || keys.suits_a_slide())
            {
                (self.document.tool, line.bytes.end) = (Tool::Slidev, end);
                return Some(LineKind::Separator(matter));
            }
        }
        let is_all = |sign: char| written.chars().all(|other| other == sign);
        if tool == Tool::Slidev && line.indent == 0 && written.len() >= 3 && is_all('-') {
            return Some(LineKind::Rule);
        }
        if self.is_under_text && line.indent < 4 && (is_all('=') || (is_all('-') && written.len() > 1)) {
            self.document.lines.last_mut()?.heading = Some(if is_all('=') { 1 } else { 2 });
            return Some(LineKind::Blank);
        }
        let is_a_rule = ['-', '*', '_'].into_iter().any(|sign| {
            written.chars().all(|other| other == sign || other == ' ') && written.matches(sign).count() >= 3
        });
        let is_inside = line.indent >= 4 || (self.is_in_a_list && line.indent >= 2);
        let drawn =
            || vec![Piece { bytes: line.bytes.clone(), kind: PieceKind::Open(Tag::named("hr").into()) }];
        is_a_rule
            .then(|| if is_inside || tool == Tool::Slidev { LineKind::Text(drawn()) } else { LineKind::Rule })
    }

    /// The markup that has a line to itself.
    fn whole_line(&mut self, start: usize, written: &str) -> Option<LineKind> {
        let end = start + written.len();
        if written == ". . ." {
            return Some(LineKind::Pause);
        }
        if written.starts_with("<<< ") {
            return Some(LineKind::Import);
        }
        if written.starts_with(":::") {
            let attributes = written.trim_matches([':', ' ']);
            let kind = match attributes {
                "" => PieceKind::Close(DIV.to_owned()),
                _ => PieceKind::Open(Tag::of_attributes(DIV, attributes.trim_matches(['{', '}'])).into()),
            };
            return Some(LineKind::Text(vec![Piece { bytes: start..end, kind }]));
        }
        if let Some(name) = written.strip_prefix("::").and_then(|rest| rest.strip_suffix("::")) {
            let is_a_name = name.trim().chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
            return is_a_name.then(|| LineKind::Slot(trimmed(self.text, start + 2..end - 2)));
        }
        let (label, rest) = written.strip_prefix('[')?.split_once("]:")?;
        let bytes = start + 1..start + 1 + label.len();
        if label.contains(['[', ']']) || label.is_empty() {
            return None;
        }
        if label.starts_with('^') {
            let words = self.scanner.within(trimmed(self.text, bytes.end + 2..end));
            return Some(LineKind::Footnote { label: bytes, words });
        }
        let mut words = rest.split_whitespace();
        let is_in_brackets = words.next()?.starts_with('<');
        let is_a_link =
            is_in_brackets || words.next().is_none_or(|title| title.starts_with(['"', '\'', '(']));
        is_a_link.then_some(LineKind::Link { label: bytes })
    }

    fn fence(&mut self, line: &mut Line) -> Option<LineKind> {
        let (text, start) = (self.text, line.marker.end);
        let opening = &text[start..line.bytes.end];
        let sign = opening.chars().next().filter(|sign| ['`', '~'].contains(sign))?;
        let info = opening.trim_start_matches(sign);
        let signs = start..line.bytes.end - info.len();
        if signs.len() < 3 || (sign == '`' && info.contains('`')) {
            return None;
        }
        let is_quoted = text[line.marker.clone()].contains('>');
        let closes = |other: &Range<usize>| {
            let written = &text[other.clone()];
            let bare = if is_quoted { written.trim_start_matches(['>', ' ']).trim() } else { written.trim() };
            let is_near = indentation(written, usize::MAX).1 < line.indent + line.marker.len() + 4;
            is_near && bare.len() >= signs.len() && bare.chars().all(|other| other == sign)
        };
        let (info, body_start) = (signs.end..line.bytes.end, text.len().min(line.bytes.end + 1));
        let closing = lines_from(text, body_start).find(closes).unwrap_or_else(|| {
            let message = "this fence is never closed, so the rest of the deck is shown as code".to_owned();
            let hint = "end the code with a line like the one that opens it";
            self.document.doubts.push(Remark { bytes: signs.clone(), message, hint });
            text.len()..text.len()
        });
        line.bytes.end = closing.end;
        Some(LineKind::Fence(ScannedFence { signs, info, body: body_start..closing.start }))
    }

    fn words(&mut self, line: &mut Line) -> LineKind {
        let rest = &self.text[line.marker.end..line.bytes.end];
        let title = rest.trim_start_matches('#');
        let level = rest.len() - title.len();
        let is_a_heading = (1..=6).contains(&level) && (title.is_empty() || title.starts_with([' ', '\t']));
        line.heading = is_a_heading.then_some(level);
        let pieces;
        (pieces, line.bytes.end) = self.scanner.line(line.marker.end + line.heading.unwrap_or(0));
        LineKind::Text(pieces)
    }

    /// Whether the line has words, and does not begin or end with a block of another kind.
    fn is_prose(&self, line: &Line) -> bool {
        let is_filled = |piece: &&Piece| !self.text[piece.bytes.clone()].trim().is_empty();
        let mut pieces = line.pieces().iter().filter(is_filled);
        let has_words = pieces.clone().any(|piece| matches!(piece.kind, PieceKind::Words | PieceKind::Code));
        let breaks_the_line = |piece: &Piece| match &piece.kind {
            PieceKind::Formula { is_displayed, .. } => *is_displayed,
            PieceKind::Open(tag) => is_a_block(&tag.name),
            PieceKind::Close(name) => is_a_block(name),
            _ => false,
        };
        has_words
            && !pieces.clone().next().is_some_and(breaks_the_line)
            && !pieces.next_back().is_some_and(breaks_the_line)
    }

    /// Keeps track of what a line means for the lines after it, and for the deck.
    fn note(&mut self, line: &Line) {
        let written = self.text[line.bytes.clone()].trim_start();
        let is_a_note = self.document.tool != Tool::Marp && comment::after_notes_label(written).is_some();
        let is_a_table = written.contains('|') && written.chars().all(|sign| "|-: ".contains(sign));
        self.is_in_another_block = !line.pieces().is_empty()
            && (self.is_in_another_block || !line.marker.is_empty() || is_a_note || is_a_table);
        self.is_under_text =
            self.is_prose(line) && line.heading.is_none() && !line.is_in_a_list && !self.is_in_another_block;
        if matches!(line.kind, LineKind::Rule | LineKind::Separator(_)) {
            (self.document.has_rules, self.open_elements) = (true, 0);
        }
        for piece in line.pieces() {
            match &piece.kind {
                PieceKind::Open(tag) if !tag.is_empty => self.open_elements += 1,
                PieceKind::Close(_) => self.open_elements = self.open_elements.saturating_sub(1),
                PieceKind::Comment { inside } => match comment::read(self.text, inside.clone()) {
                    Comment::EndOfSlide => (self.document.has_slide_ends, self.open_elements) = (true, 0),
                    Comment::Marp(keys) => {
                        if self.document.tool == Tool::Unknown && keys.tool(self.text) == Tool::Marp {
                            self.document.tool = Tool::Marp;
                        }
                        self.document.head.extend(keys);
                    }
                    _ => {}
                },
                _ => {}
            }
        }
    }
}

/// The length of the signs of quotations and items with which a line begins, and whether an item is among them.
/// Pandoc's definitions, which begin with a colon, count as items.
fn marker(line: &str) -> (usize, bool) {
    let (mut rest, mut is_an_item) = (line, false);
    loop {
        let after_number = rest.trim_start_matches(|digit: char| digit.is_ascii_digit());
        let after_sign = match rest.len() - after_number.len() {
            0 => rest.strip_prefix(['-', '*', '+', ':']).or(rest.strip_prefix("#.")),
            1..=9 => after_number.strip_prefix(['.', ')']),
            _ => None,
        };
        let item = after_sign.filter(|after| after.starts_with([' ', '\t']));
        let Some(after) = item.or(rest.strip_prefix('>')) else {
            return (line.len() - rest.len(), is_an_item);
        };
        is_an_item |= item.is_some();
        rest = after.trim_start_matches([' ', '\t']);
    }
}

/// The line that one of reveal-md's patterns stands for, such as `--` for `^\n--\n$`.
fn line_matching(pattern: &str) -> String {
    let signs = ["\\r?", "\\r", "\\n", "\\s*", "^", "$", "\\"];
    signs.into_iter().fold(pattern.to_owned(), |line, sign| line.replace(sign, "")).trim().to_owned()
}
