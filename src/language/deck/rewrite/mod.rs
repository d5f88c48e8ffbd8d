//! Writes one slide of a deck in our own Markdown, line by line.

mod columns;
mod definitions;
mod directives;
mod elements;
mod fence;
mod html;
mod output;
mod pieces;
mod writer;

use std::collections::HashSet;
use std::ops::Range;

pub use definitions::Definitions;
pub use output::RewrittenSlide;

use self::elements::HtmlElement;
use self::output::ReservedPart;
use self::writer::{Opening, SlideWriter};
use super::document::{Line, LineKind, Piece, ScannedDeck};
use super::front_matter::Tool;
use super::macros::Macros;
use super::split::Part;
use super::text::{dedented, trimmed};
use super::{DeckSlide, Remark, comment};

/// Each file of this folder adds the methods for one kind of markup.
pub struct Rewriter<'a> {
    text: &'a str,
    document: &'a ScannedDeck,
    macros: &'a mut Macros,
    /// How many bytes this slide and those after it may have. Past that, nothing more is written.
    room: &'a mut usize,
    writer: SlideWriter,
    /// The start of the slide.
    top: ReservedPart,
    slide: DeckSlide,
    is_hidden: bool,
    directives: directives::State,
    /// The open elements, outermost first. The first stands for the slide itself.
    elements: Vec<HtmlElement>,
    /// How much of a line's indentation only shows the nesting of the HTML round it. It is not known after a tag.
    html_indent: Option<usize>,
    /// The columns that are taken out of the lines of an item that is indented too far.
    excess_indent: Range<usize>,
    notes: Vec<String>,
    /// The text of a note that is being read. While there is one, nothing goes on the slide.
    open_note: Option<String>,
    /// The line that is being written has a `|` in its words.
    is_in_a_row: bool,
}

impl<'a> Rewriter<'a> {
    pub fn new(
        text: &'a str,
        document: &'a ScannedDeck,
        macros: &'a mut Macros,
        room: &'a mut usize,
    ) -> Rewriter<'a> {
        let mut writer = SlideWriter::default();
        Rewriter {
            text,
            document,
            macros,
            room,
            top: writer.output.gap(),
            writer,
            slide: DeckSlide::default(),
            is_hidden: false,
            directives: directives::State::default(),
            elements: vec![HtmlElement::default()],
            html_indent: Some(0),
            excess_indent: 0..0,
            notes: Vec::new(),
            open_note: None,
            is_in_a_row: false,
        }
    }

    /// Gives the slide, and whether it is hidden.
    pub fn slide(mut self, part: Part, definitions: &Definitions) -> (DeckSlide, bool) {
        let all = &self.document.lines;
        let mut lines = &all[part.lines.clone()];
        let first = lines.iter().find(|line| line.has_content(self.text));
        let bytes =
            first.or(all.get(part.lines.start.saturating_sub(1))).map_or(0..0, |line| line.bytes.clone());
        let length = self.text[bytes.clone()].find('\n').unwrap_or(bytes.len());
        self.slide.first_line = trimmed(self.text, bytes.start..bytes.start + length);
        if let Some(keys) = part.front_matter {
            self.front_matter(keys);
        }
        while let Some(line) = lines.first() {
            self.line(line);
            let is_a_footnote = matches!(line.kind, LineKind::Footnote { .. });
            lines = &lines[1 + if is_a_footnote { definitions::continuation(lines) } else { 0 }..];
        }
        self.close_down_to(0);
        self.end_note();
        self.elements.push(HtmlElement::default());
        self.writer.wants_a_pause = false;
        self.backgrounds();
        self.definitions(definitions, part.lines.start);
        *self.room = self.room.saturating_sub(self.writer.output.length());
        let notes = Vec::from_iter(self.notes.iter().map(|note| note.trim()).filter(|note| !note.is_empty()));
        let slide = DeckSlide {
            notes: (!notes.is_empty()).then(|| notes.join("\n\n")),
            say: self.directives.speech(self.writer.pauses),
            has_pauses: self.writer.pauses > 0,
            markdown: self.writer.output.finish(),
            ..self.slide
        };
        (slide, self.is_hidden)
    }

    fn has_room(&self) -> bool {
        self.writer.output.length() < *self.room
    }

    fn line(&mut self, line: &Line) {
        let written = &self.text[line.bytes.clone()];
        if self.open_note.is_none()
            && self.takes_reveal_notes()
            && !line.pieces().is_empty()
            && let Some(rest) = comment::after_notes_label(written)
        {
            self.close_down_to(1);
            self.open_note = Some(String::new());
            return self.line_of_a_note(line, line.bytes.end - rest.len());
        }
        if self.open_note.is_some() {
            return self.line_of_a_note(line, line.bytes.start);
        }
        if !matches!(line.kind, LineKind::Text(_)) && !self.is_on_one_line() {
            self.writer.end_all_styles();
        }
        self.open_line(line);
        match &line.kind {
            LineKind::Text(pieces) => self.pieces(pieces),
            LineKind::Fence(fence) => self.fence(line, fence),
            LineKind::Table(rows) => self.table(rows),
            LineKind::Rule if self.writer.output.length() > 0 => self.rule(),
            LineKind::IndentedCode => {
                self.writer.opening.indent = line.indent;
                self.copy(trimmed(self.text, line.bytes.clone()));
            }
            LineKind::Slot(name) => self.slot(&self.text[name.clone()]),
            LineKind::Pause => self.writer.wants_a_pause = true,
            LineKind::Import => self.refuse(line.bytes.clone(), "<<<"),
            LineKind::Blank
            | LineKind::Rule
            | LineKind::Separator(_)
            | LineKind::Link { .. }
            | LineKind::Footnote { .. } => {}
        }
        self.close_line(line);
    }

    /// Only reveal-md takes `Note:` for the start of the notes. In the others' decks, such a line is meant to be seen.
    fn takes_reveal_notes(&self) -> bool {
        let ScannedDeck { tool, has_rules, has_slide_ends, .. } = *self.document;
        tool == Tool::Reveal || (tool == Tool::Unknown && has_rules && !has_slide_ends)
    }

    fn open_line(&mut self, line: &Line) {
        if self.is_on_one_line() {
            return;
        }
        let mut html_indent = self.html_indent.unwrap_or(line.indent);
        if !matches!(line.kind, LineKind::Blank) {
            html_indent = html_indent.min(line.indent);
            self.html_indent = Some(html_indent);
        }
        let mut marker =
            self.text[line.marker.clone()].replace("#.", "1.").replace(':', "-").replace('\t', " ");
        if line.is_an_item {
            self.writer.wants_a_pause |= self.reveals_item(&mut marker);
        }
        let indent = self.indent_in_a_list(line.indent - html_indent.min(line.indent), line);
        self.writer.opening = Opening { indent, marker, is_an_item: line.is_an_item, heading: line.heading };
        self.is_in_a_row = line.pieces().iter().any(|piece| piece.is_words_with(self.text, '|'));
    }

    /// CommonMark takes an item that is indented too far for code. Here it is moved left, with all that is under it.
    fn indent_in_a_list(&mut self, indent: usize, line: &Line) -> usize {
        if !line.has_content(self.text) {
            return indent;
        }
        if indent < self.excess_indent.end {
            self.excess_indent = 0..0;
        }
        let expected = self.writer.item_indent;
        if line.is_an_item && self.writer.is_in_a_list() && indent - self.excess_indent.len() >= expected + 4
        {
            self.excess_indent = expected..indent;
        }
        indent - self.excess_indent.len()
    }

    fn close_line(&mut self, line: &Line) {
        let is_an_empty_quotation = self.writer.opening.marker.starts_with('>') && line.pieces().is_empty();
        if self.is_on_one_line() {
            self.writer.space();
        } else if is_an_empty_quotation && !self.writer.is_in_a_line {
            self.writer.output.add(">\n");
        } else if self.writer.is_in_a_line
            && line.heading.is_none()
            && !matches!(line.kind, LineKind::Fence(_))
        {
            if self.text[line.bytes.clone()].ends_with("  ") && !self.is_in_a_row {
                self.writer.line_break();
            }
            self.writer.end_line();
        } else {
            self.writer.end_block();
        }
    }

    /// Adds the line to the open note as it was typed, from this byte on. Its comments and tags still count.
    fn line_of_a_note(&mut self, line: &Line, start: usize) {
        let pieces = line.pieces();
        let before = start..pieces.first().map_or(line.bytes.end, |first| first.bytes.start).max(start);
        self.add_to_the_note(before);
        for piece in pieces.iter().filter(|piece| piece.bytes.end > start) {
            if piece.bytes.start < start {
                self.add_to_the_note(start..piece.bytes.end);
            } else {
                self.piece(piece);
            }
        }
        self.open_note.iter_mut().for_each(|note| note.push('\n'));
    }

    fn add_to_the_note(&mut self, bytes: Range<usize>) {
        self.open_note.iter_mut().for_each(|note| *note += &self.text[bytes.clone()]);
    }

    fn end_note(&mut self) {
        self.notes.extend(self.open_note.take().map(|note| dedented(&note)));
    }

    fn rule(&mut self) {
        self.writer.end_block();
        self.writer.opening = Opening::default();
        self.prepare();
        self.writer.output.add("***");
        self.writer.end_block();
    }

    fn table(&mut self, rows: &[Vec<Vec<Piece>>]) {
        let depth = self.elements.len();
        self.open_named("table");
        for row in rows {
            self.open_named("tr");
            for cell in row {
                self.open_named("td");
                self.pieces(cell);
            }
        }
        self.close_down_to(depth);
    }

    /// Adds the definitions of the links and the footnotes that the slide uses, and of those that the footnotes use.
    fn definitions(&mut self, definitions: &Definitions, first_line: usize) {
        let (mut written, mut unread) = (HashSet::new(), self.top);
        loop {
            let mut used = definitions.used_by(&self.writer.output.since(unread), first_line);
            used.retain(|&index| written.insert(index));
            if used.is_empty() || !self.has_room() {
                return;
            }
            unread = self.writer.gap_between_blocks();
            used.into_iter().for_each(|index| self.definition(&self.document.lines[index..]));
        }
    }

    fn definition(&mut self, lines: &[Line]) {
        self.writer.opening = Opening::default();
        if let LineKind::Footnote { label, words } = &lines[0].kind {
            let lines = &lines[..=definitions::continuation(lines)];
            // Its comments and tags add nothing to the slide, but are read again for each.
            *self.room = self.room.saturating_sub(lines.iter().map(|line| line.bytes.len()).sum());
            self.copy(label.start - 1..label.end + 2);
            let more = lines[1..].iter().map(Line::pieces);
            for pieces in std::iter::once(&words[..]).chain(more) {
                self.writer.space();
                self.pieces(pieces);
            }
        } else {
            self.copy(trimmed(self.text, lines[0].bytes.clone()));
        }
        self.close_down_to(1);
        self.writer.end_block();
    }

    fn lose(&mut self, bytes: Range<usize>, message: String, hint: &'static str) {
        self.slide.losses.push(Remark { bytes, message, hint });
    }

    /// Reports a directive that would run code or import a file.
    fn refuse(&mut self, bytes: Range<usize>, name: &str) {
        let message = format!("`{name}` is passed over, since a deck runs no code and imports no file");
        self.lose(bytes, message, "write what it would show into the slide itself");
    }
}
