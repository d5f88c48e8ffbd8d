//! The definitions of links and footnotes, which may stand anywhere in a deck.

use std::collections::HashMap;

use crate::language::deck::document::{Line, LineKind, PieceKind};

/// The lines that define each label, in order.
pub struct Definitions(HashMap<String, Vec<usize>>);

impl Definitions {
    pub fn of(text: &str, lines: &[Line]) -> Definitions {
        let mut all: HashMap<String, Vec<usize>> = HashMap::new();
        for (index, line) in lines.iter().enumerate() {
            if let LineKind::Link { label } | LineKind::Footnote { label, .. } = &line.kind {
                all.entry(text[label.clone()].to_lowercase()).or_default().push(index);
            }
        }
        Definitions(all)
    }

    /// The lines that define the labels in some Markdown, for a slide that begins at `first_line`. A label that is
    /// defined several times, as `[^1]` may be on each slide, has the next definition.
    pub fn used_by(&self, markdown: &str, first_line: usize) -> Vec<usize> {
        let labels = markdown.split('[').skip(1).filter_map(|rest| Some(rest.split_once(']')?.0));
        let nearest =
            |lines: &Vec<usize>| lines[lines.partition_point(|&line| line < first_line).min(lines.len() - 1)];
        labels.filter_map(|label| self.0.get(&label.to_lowercase())).map(nearest).collect()
    }
}

/// How many lines after the first belong to the footnote with which `lines` begin: those right under it, and those
/// that are indented.
pub fn continuation(lines: &[Line]) -> usize {
    let mut follows_a_blank = false;
    let continues = |line: &&Line| match &line.kind {
        LineKind::Blank => !std::mem::replace(&mut follows_a_blank, true),
        LineKind::Text(pieces) => {
            let is_plain = line.heading.is_none() && line.marker.is_empty();
            let is_words = pieces.first().is_some_and(|first| matches!(first.kind, PieceKind::Words));
            is_plain && is_words && (!std::mem::take(&mut follows_a_blank) || line.indent >= 4)
        }
        _ => false,
    };
    lines[1..].iter().take_while(continues).count()
}
