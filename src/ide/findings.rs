//! Where an editor shows each diagnostic, and the edits that it offers for them.

use std::ops::Range;

use super::Analysis;
use crate::base::diagnostic::{Diagnostic, Edit, MOST_SUGGESTIONS, SourceId, Sources, Span, quoted};
use crate::language::scenario::Role;
use crate::language::yaml;

/// One diagnostic at one of its places.
pub struct Finding<'a> {
    pub diagnostic: &'a Diagnostic,
    pub span: Span,
    /// The message, and the hint on a line of its own.
    pub words: String,
    /// The other places that take part, each with its role.
    pub related: Vec<(Span, &'a str)>,
}

pub struct Fix<'a> {
    pub title: String,
    pub finding: Finding<'a>,
    pub edit: Edit,
}

/// A fault in an included file or a table is shown there, and also where the outermost file names that one.
pub fn findings(analysis: &Analysis) -> impl Iterator<Item = Finding<'_>> {
    let sources = analysis.sources();
    analysis.diagnostics().flat_map(move |diagnostic| {
        let own = Finding::of(sources, diagnostic);
        let cells =
            diagnostic.notes.iter().map(|&(span, _)| span).filter(|span| sources[span.file].is_a_table());
        let elsewhere =
            cells.filter(|cell| cell.file != own.span.file).chain(naming(analysis, own.span.file));
        let repeated = Vec::from_iter(elsewhere.map(|span| own.repeated_at(sources, span)));
        std::iter::once(own).chain(repeated)
    })
}

/// The edits that mend the faults on the lines that `span` touches.
pub fn fixes(analysis: &Analysis, span: Span) -> Vec<Fix<'_>> {
    let sources = analysis.sources();
    let lines =
        sources.line_number(span)..=sources.line_number(span.part(span.bytes().len()..span.bytes().len()));
    let is_near = |found: &&Diagnostic| {
        found.span.file == span.file && lines.contains(&sources.line_number(found.span))
    };
    let mut fixes = Vec::new();
    for diagnostic in analysis.diagnostics().filter(is_near).take(MOST_SUGGESTIONS) {
        let addition =
            || diagnostic.lacks.and_then(|(step, entry)| yaml::addition(sources, step, &[entry.into()]));
        // A value that a setting fills in would lose its hole.
        let keeps_holes = |edit: &Edit| edit.text.contains("${") || !sources.text(edit.span).contains("${");
        let Some(edit) = diagnostic.edit.clone().or_else(addition).filter(keeps_holes) else { continue };
        // A step can have the same fault in other words for each value of a setting.
        if fixes.iter().any(|fix: &Fix| fix.edit == edit) {
            continue;
        }
        fixes.push(Fix { title: title_of(sources, &edit), finding: Finding::of(sources, diagnostic), edit });
    }
    fixes
}

/// Where a table's cell stands in the `text` of its file. A cell can have line breaks, so its row may start lower down.
pub fn cell_in_its_file(sources: &Sources, cell: Span, text: &str) -> Range<usize> {
    let row = sources.line_number(cell) as usize - 1;
    let start: usize = text.split_inclusive('\n').take(row).map(str::len).sum();
    let earlier_cells =
        &sources.text(sources.line_of(cell))[..cell.bytes().start - sources.line_of(cell).bytes().start];
    let words = sources.text(cell);
    let found = text[start..].match_indices(words).nth(earlier_cells.matches(words).count());
    match found.filter(|_| !words.trim().is_empty()) {
        Some((at, _)) => start + at..start + at + words.len(),
        None => start..start + text[start..].lines().next().map_or(0, str::len),
    }
}

impl<'a> Finding<'a> {
    fn of(sources: &Sources, diagnostic: &'a Diagnostic) -> Finding<'a> {
        Finding {
            diagnostic,
            span: in_a_written_file(sources, diagnostic.span),
            words: format!("{}\n{}", diagnostic.placed_message(sources), diagnostic.hint)
                .trim_end()
                .to_owned(),
            related: diagnostic
                .notes
                .iter()
                .map(|(span, note)| (in_a_written_file(sources, *span), &**note))
                .collect(),
        }
    }

    fn repeated_at(&self, sources: &Sources, span: Span) -> Finding<'a> {
        let file = &sources[self.span.file];
        let name = file.path.file_name().unwrap_or_default().display();
        // The message about a cell already names its table.
        let words = match file.is_a_table() || sources[span.file].is_a_table() {
            true => self.words.clone(),
            false => format!("{name}, line {}: {}", sources.line_number(self.span), self.words),
        };
        Finding { span, words, related: vec![(self.span, "the fault is here")], ..*self }
    }
}

/// A deck by itself stands for a scenario that nobody wrote, so a fault of that is shown at the deck's start.
fn in_a_written_file(sources: &Sources, span: Span) -> Span {
    match sources.written_files().next() {
        Some(deck) if sources.is_implied && span.file == SourceId::OUTERMOST => Span::new(deck.id, 0..0),
        _ => span,
    }
}

/// The value in the outermost file that leads to `file`, by way of any includes.
fn naming(analysis: &Analysis, file: SourceId) -> Option<Span> {
    let (sources, scripts) = (analysis.sources(), &analysis.loaded.scripts);
    let named_at = |file: SourceId| {
        let path = &sources[file].real_path;
        let texts =
            scripts.iter().flat_map(|script| &script.files).filter(|named| named.role == Role::Include);
        let texts = texts.filter(|named| named.path == *path).flat_map(|named| &named.named_at);
        let tables = scripts.iter().take(1).flat_map(|script| script.tables.files.values());
        let tables = tables.filter(|table| table.path == *path).flat_map(|table| &table.named_at);
        // A file is opened after the one that first names it, so this cannot go round in a circle.
        texts.chain(tables).copied().find(|span| span.file < file)
    };
    let outermost = std::iter::successors(named_at(file), |span| named_at(span.file)).last();
    outermost.filter(|_| !sources.is_implied)
}

fn title_of(sources: &Sources, edit: &Edit) -> String {
    match edit.text.trim_matches([' ', '\n', ',']) {
        "" if edit.text.is_empty() => "Delete it".to_owned(),
        "" => "Write plain spaces".to_owned(),
        ":" => "Put a space after the colon".to_owned(),
        entry if sources.text(edit.span).is_empty() => format!("Add {}", quoted(entry)),
        words => format!("Write {}", quoted(words)),
    }
}
