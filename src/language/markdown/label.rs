//! The label of a button. It takes formulas and code, and all else in it stays as it is written.

use std::ops::Range;

use super::Dialect;
use super::block::{Block, Formula};
use super::dollars::{FormulaFinder, Prose};
use crate::language::filling::FilledText;
use crate::media::Emphasis;

impl Block {
    /// Also gives the formulas with their bytes in the label as it is written.
    pub fn label(label: &FilledText) -> (Block, Vec<Formula>) {
        let written = &label.masked();
        let (mut prose, mut reached) = (Prose::default(), 0);
        let code = code_spans(written);
        for span in code.iter().chain([&(written.len()..written.len())]) {
            prose.0.push((reached..span.start, prose.0.len()));
            reached = span.end;
        }
        let formulas = FormulaFinder::new(written, &prose, Dialect::Slide).all(|_| true);
        let mut block = Block { bytes: 0..written.len(), ..Block::default() };
        let mut later = formulas.iter().peekable();
        for (index, (words, _)) in prose.0.iter().enumerate() {
            let dropped = words.start - block.text.len();
            while let Some(formula) = later.next_if(|formula| formula.bytes.start < words.end) {
                let bytes = formula.bytes.start - dropped..formula.bytes.end - dropped;
                block
                    .formulas
                    .extend((formula.bytes.end <= words.end).then(|| Formula { bytes, ..formula.clone() }));
            }
            block.text += &written[words.clone()];
            if let Some(span) = code.get(index) {
                let start = block.text.len();
                block.text += written[span.clone()].trim_matches('`');
                block
                    .emphasis
                    .push(Emphasis { monospaced: true, ..Emphasis::plain(start..block.text.len()) });
            }
        }
        block.unmask(label);
        (block, formulas)
    }
}

/// Each stretch from some backticks to the next run of as many.
fn code_spans(text: &str) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for (at, _) in text.match_indices('`') {
        match runs.last_mut() {
            Some(run) if run.end == at => run.end += 1,
            _ => runs.push(at..at + 1),
        }
    }
    let (mut spans, mut rest) = (Vec::new(), &runs[..]);
    while let Some((opening, later)) = rest.split_first() {
        let closing = later.iter().position(|run| run.len() == opening.len());
        spans.extend(closing.map(|index| opening.start..later[index].end));
        rest = &later[closing.map_or(0, |index| index + 1)..];
    }
    spans
}
