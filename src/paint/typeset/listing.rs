//! A fence's code, broken into rows. Its letters all have one width, so that takes no font, and its colours
//! change no measure, so they are worked out only when it is drawn.

use std::ops::Range;
use std::sync::Arc;

use unicode_width::UnicodeWidthChar;

use super::fonts::CODE_ADVANCE;
use super::pasted;
use super::syntax::{self, Tokens};
use crate::base::stage::Color;
use crate::base::theme::{CodePalette, CodeRole};
use crate::language::markdown::Fence;

/// The rest of a wrapped line stands so many letters further in than its start.
const HANG: usize = 2;

#[derive(Debug, PartialEq)]
pub struct CodeListing {
    code: Arc<str>,
    language: String,
    rows: Vec<ListingRow>,
    palette: CodePalette,
    has_picked_rows: bool,
}

#[derive(Debug, PartialEq)]
struct ListingRow {
    bytes: Range<usize>,
    /// How many spaces are put in front of it.
    indent: usize,
    is_picked: bool,
}

impl CodeListing {
    /// `width` is in sizes of the font.
    pub fn new(code: &str, fence: &Fence, palette: CodePalette, width: f64) -> CodeListing {
        let code: Arc<str> = pasted::as_shown(code, |_| true).into();
        let columns = ((width / f64::from(CODE_ADVANCE) - 1e-3) as usize).max(2 * HANG);
        let (mut rows, mut start) = (Vec::new(), 0);
        for (index, line) in code.split('\n').enumerate() {
            let is_picked = fence.picks(index + 1);
            let hang = (line.len() - line.trim_start_matches(' ').len() + HANG).min(columns / 2);
            let (mut reached, mut indent) = (start, 0);
            loop {
                let rest = code[reached..start + line.len()].trim_end_matches(' ');
                let taken = length_of_a_row(rest, columns - indent);
                rows.push(ListingRow { bytes: reached..reached + taken, indent, is_picked });
                if taken == rest.len() {
                    break;
                }
                (reached, indent) =
                    (reached + rest.len() - rest[taken..].trim_start_matches(' ').len(), hang);
            }
            start += line.len() + 1;
        }
        let has_picked_rows = rows.iter().any(|row| row.is_picked);
        CodeListing { code, language: fence.language.clone(), rows, palette, has_picked_rows }
    }

    /// The text of its paragraph, with a line for each row.
    pub fn text(&self) -> String {
        let line = |row: &ListingRow| " ".repeat(row.indent) + &self.code[row.bytes.clone()];
        Vec::from_iter(self.rows.iter().map(line)).join("\n")
    }

    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    pub fn wraps(&self) -> bool {
        self.rows.iter().any(|row| row.indent > 0)
    }

    /// The runs of rows that are picked out.
    pub fn picked_rows(&self) -> Vec<Range<usize>> {
        let mut runs: Vec<Range<usize>> = Vec::new();
        for (index, _) in self.rows.iter().enumerate().filter(|(_, row)| row.is_picked) {
            match runs.last_mut() {
                Some(run) if run.end == index => run.end += 1,
                _ => runs.push(index..index + 1),
            }
        }
        runs
    }

    pub(super) fn tokens(&self) -> Tokens {
        syntax::tokens(&self.language, &self.code)
    }

    /// The colour at a byte of one line of its paragraph.
    pub(super) fn color_at(&self, tokens: &Tokens, line: usize, byte: usize) -> Option<Color> {
        let row = self.rows.get(line)?;
        let byte = row.bytes.start + byte.checked_sub(row.indent)?;
        let role =
            tokens[..tokens.partition_point(|&(start, _)| start <= byte)].last().map(|&(_, role)| role);
        Some(self.palette.color(role.unwrap_or(CodeRole::Plain), self.has_picked_rows && !row.is_picked))
    }
}

/// How many bytes of a line go on one row. It breaks at a space or after a bracket or a comma, if one is near the end.
fn length_of_a_row(line: &str, columns: usize) -> usize {
    let (mut width, mut last_break) = (0, None);
    for (at, character) in line.char_indices() {
        let follows_a_break = character == ' ' || line[..at].ends_with([' ', ',', '(', '[', '{']);
        if follows_a_break && 2 * width > columns {
            last_break = Some(at);
        }
        width += character.width().unwrap_or(1);
        if width > columns && at > 0 {
            return last_break.unwrap_or(at);
        }
    }
    line.len()
}
