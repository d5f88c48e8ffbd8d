//! Writes the pieces of a line: its words, formulas and pictures.

use std::ops::Range;

use super::Rewriter;
use crate::language::deck::document::{Piece, PieceKind};
use crate::language::deck::front_matter::Tool;
use crate::language::deck::text::{lines_from, trimmed};
use crate::language::markdown::is_escaped;

const ALERTS: &[&str] = &["Note", "Tip", "Important", "Warning", "Caution"];

impl Rewriter<'_> {
    pub(super) fn pieces(&mut self, pieces: &[Piece]) {
        pieces.iter().for_each(|piece| self.piece(piece));
    }

    pub(super) fn piece(&mut self, piece: &Piece) {
        let bytes = piece.bytes.clone();
        match &piece.kind {
            _ if !self.has_room() => {}
            PieceKind::Comment { inside } => self.comment(bytes, inside.clone()),
            PieceKind::Open(tag) => self.open(tag, bytes),
            PieceKind::Close(name) => self.close(name),
            _ if self.open_note.is_some() => self.add_to_the_note(bytes),
            PieceKind::Words => self.words(bytes),
            PieceKind::Code => self.code(bytes),
            PieceKind::LessThan => self.write(bytes, "\\<"),
            PieceKind::Formula { latex, is_displayed } => self.formula(bytes, latex.clone(), *is_displayed),
            PieceKind::Macros => _ = self.macros.learn(self.text, bytes),
            PieceKind::Picture { words, file, size } => {
                self.written_picture(words.clone(), size, file.clone())
            }
            PieceKind::Raw { tag, inside } => self.raw(tag, bytes, inside.clone()),
            PieceKind::Attributes(tag) => self.slide_attributes(tag, bytes),
        }
    }

    pub(super) fn copy(&mut self, bytes: Range<usize>) {
        self.prepare();
        self.writer.output.copy(self.text, bytes);
    }

    /// Writes `markdown` in place of these bytes.
    pub(super) fn write(&mut self, bytes: Range<usize>, markdown: &str) {
        self.prepare();
        self.writer.output.replace(bytes, markdown);
    }

    fn words(&mut self, bytes: Range<usize>) {
        let inner = trimmed(self.text, bytes.clone());
        let words = &self.text[inner.clone()];
        if inner.start > bytes.start {
            self.writer.space();
        }
        if self.document.tool == Tool::Slidev
            && let Some(at) = words.find("{{")
        {
            self.refuse(inner.start + at..inner.start + at + 2, "{{ }}");
        }
        match self.respelt(words, inner.clone()) {
            _ if words.is_empty() => {}
            Some(respelt) => self.write(inner.clone(), &respelt),
            None => self.copy(inner.clone()),
        }
        if inner.end < bytes.end {
            self.writer.space();
        }
    }

    /// The words as our Markdown needs them, if that is not as they stand.
    fn respelt(&mut self, words: &str, bytes: Range<usize>) -> Option<String> {
        let alert = words.strip_prefix("[!").and_then(|rest| rest.split_once(']'));
        if let Some((kind, title)) = alert.filter(|_| self.writer.opening.marker.starts_with('>')) {
            let name = ALERTS.iter().find(|name| name.eq_ignore_ascii_case(kind))?;
            return Some(format!("**{}**\\", if title.is_empty() { name } else { title.trim() }));
        }
        if let Some(raised) = self.raised_or_lowered(words, bytes) {
            return Some(raised);
        }
        if self.writer.is_in_a_table && words.contains('|') {
            return Some(with_bars_as(words, "\\|"));
        }
        if self.document.tool == Tool::Marp {
            return Some(with_emoji(words)).filter(|respelt| respelt != words);
        }
        // Presenterm shows the address of a link that has no words.
        let (before, rest) = words.split_once("[](")?;
        let (address, after) = rest.split_once(')')?;
        Some(format!("{before}{address}{after}"))
    }

    fn code(&mut self, bytes: Range<usize>) {
        let code = &self.text[bytes.clone()];
        if code.contains('\n') || (code.contains('|') && (self.is_in_a_row || self.writer.is_in_a_table)) {
            let is_a_cell =
                self.writer.is_in_a_table || self.text[..bytes.start].trim_end_matches(' ').ends_with('|');
            let code = code.replace('\n', " ");
            return self.write(bytes, &if is_a_cell { with_bars_as(&code, "\\|") } else { code });
        }
        self.copy(bytes);
    }

    /// Writes a formula on one line, where nothing in it can be taken for a list or a heading, with the macros that it
    /// needs before it.
    pub(super) fn formula(&mut self, bytes: Range<usize>, latex: Range<usize>, is_displayed: bool) {
        let text = self.text;
        let is_quoted = text[..bytes.start].trim_end_matches(' ').ends_with('>');
        let mut lines = Vec::new();
        for stretch in self.macros.learn(text, without_line_picks(text, latex)) {
            let all = lines_from(&text[..stretch.end], stretch.start);
            lines.extend(all.map(|line| bare_latex(text, line, is_quoted)));
        }
        lines.retain(|line| !line.is_empty());
        if lines.is_empty() {
            return;
        }
        let signs = if is_displayed { "$$" } else { "$" };
        let macros =
            self.macros.needed_by(&Vec::from_iter(lines.iter().map(|line| &text[line.clone()])).join(" "));
        self.write(bytes.start..bytes.start + 1, &format!("{signs}{macros}"));
        for (index, line) in lines.into_iter().enumerate() {
            self.writer.output.add(if index > 0 { " " } else { "" });
            let written = &text[line.clone()];
            if written.contains('|') && (self.is_in_a_row || self.writer.is_in_a_table) {
                self.writer.output.replace(line, &with_bars_as(written, "\\vert{}"));
            } else {
                self.writer.output.copy(text, line);
            }
            // The space of a last `\ ` was trimmed, and the backslash would escape the dollar sign.
            self.writer.output.add(if is_escaped(written, written.len()) { " {}" } else { "" });
        }
        self.writer.output.replace(bytes.end - 1..bytes.end, signs);
    }

    fn written_picture(&mut self, words: Range<usize>, size: &[String], file: Range<usize>) {
        // These words place or size a picture in the other tools, and are no caption.
        let is_kept = |word: &&str| *word != "center" && !word.starts_with("image:");
        let words = Vec::from_iter(
            self.text[words].split_whitespace().filter(is_kept).chain(size.iter().map(String::as_str)),
        )
        .join(" ");
        self.picture(&words, file);
    }

    pub(super) fn picture(&mut self, words: &str, file: Range<usize>) {
        let name = &self.text[file.clone()];
        if name.starts_with("data:") || name.contains(['<', '>', '\n']) {
            let message = "a picture that is written into the deck itself is not drawn".to_owned();
            return self.lose(file.start..file.start, message, "save it as a file, and name that");
        }
        self.write(file.start..file.start, &format!("![{words}](<"));
        // Slidev serves the folder `public` at the root.
        if self.document.tool == Tool::Slidev && name.starts_with('/') {
            self.writer.output.replace(file, &format!("public{name}"));
        } else {
            self.writer.output.copy(self.text, file);
        }
        self.writer.output.add(">)");
    }
}

/// Marp spells an emoji by its name, as in `:tractor:`.
fn with_emoji(mut words: &str) -> String {
    let mut respelt = String::new();
    while let Some((before, rest)) = words.split_once(':') {
        let named = rest
            .split_once(':')
            .and_then(|(name, after)| Some((emojis::get_by_shortcode(name)?.as_str(), after)));
        let (sign, after) = named.unwrap_or((":", rest));
        respelt.extend([before, sign]);
        words = after;
    }
    respelt + words
}

/// The text with something else in place of each `|` that would end a table's cell.
fn with_bars_as(text: &str, other: &str) -> String {
    let piece = |(at, sign): (usize, char)| match sign {
        '|' if !is_escaped(text, at) => other,
        _ => &text[at..at + sign.len_utf8()],
    };
    text.char_indices().map(piece).collect()
}

/// Slidev lets `{1|3}` follow the `$$` that opens a formula.
fn without_line_picks(text: &str, latex: Range<usize>) -> Range<usize> {
    let Some((first, _)) = text[latex.clone()].split_once('\n') else { return latex };
    let picks = first.trim().strip_prefix('{').and_then(|rest| rest.split_once('}'));
    let are_picks = picks.is_some_and(|(picks, _)| {
        picks.contains('|') && picks.chars().all(|c| "0123456789-,|al ".contains(c))
    });
    if are_picks { latex.start + first.len()..latex.end } else { latex }
}

/// A line of a formula without its comment, and without the sign of the quotation that it stands in.
fn bare_latex(text: &str, line: Range<usize>, is_quoted: bool) -> Range<usize> {
    let written = &text[line.clone()];
    let is_a_comment = |&at: &usize| !is_escaped(written, at) && text[line.end..].starts_with('\n');
    let end = written.match_indices('%').map(|(at, _)| at).find(is_a_comment).unwrap_or(written.len());
    let is_a_new_line = is_quoted && text[..line.start].ends_with('\n');
    let rest = if is_a_new_line { written[..end].trim_start_matches(['>', ' ']) } else { &written[..end] };
    trimmed(text, line.start + end - rest.len()..line.start + end)
}
