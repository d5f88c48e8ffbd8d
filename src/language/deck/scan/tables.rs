//! Pandoc's simple, multiline and grid tables, whose columns are known by where their dashes stand.

use std::ops::Range;

use super::inline::{COST_OF_A_PIECE, Scanner};
use crate::language::deck::document::{Piece, PieceKind};
use crate::language::deck::text::{lines_from, trimmed};

const MOST_COLUMNS: usize = 50;
const MOST_HEADER_LINES: usize = 4;

/// A row is the lines that its cells are cut from.
type Row = Vec<Range<usize>>;

struct Layout {
    /// The character at which each column begins.
    starts: Vec<usize>,
    /// The first row is the header, and may have no lines.
    rows: Vec<Row>,
    end: usize,
}

/// The cells of the table that begins on this line, and where it ends.
pub fn at(text: &str, first: Range<usize>, scanner: &mut Scanner) -> Option<(Vec<Vec<Vec<Piece>>>, usize)> {
    let is_a_grid = text[first.clone()].trim_start().starts_with("+-");
    let layout = if is_a_grid { grid(text, first) } else { dashed(text, first, scanner) }?;
    let line_count: usize = layout.rows.iter().map(Vec::len).sum();
    scanner.spend(COST_OF_A_PIECE * line_count * layout.starts.len());
    if layout.starts.len() > MOST_COLUMNS || scanner.is_exhausted() {
        return None;
    }
    let mut rows = Vec::new();
    for row in &layout.rows {
        let mut cells = Vec::from_iter(layout.starts.iter().map(|_| Vec::new()));
        for line in row {
            for (cell, bytes) in cells.iter_mut().zip(cut(text, line.clone(), &layout.starts, is_a_grid)) {
                cell.extend(scanner.within(bytes));
                // The line break parts the words of one line from those of the next.
                cell.push(Piece { bytes: line.end..text.len().min(line.end + 1), kind: PieceKind::Words });
            }
        }
        rows.push(cells);
    }
    Some((rows, layout.end))
}

fn dashed(text: &str, first: Range<usize>, scanner: &mut Scanner) -> Option<Layout> {
    let is_blank = |line: &Range<usize>| text[line.clone()].trim().is_empty();
    let head = || lines_from(text, first.start).take_while(|line| !is_blank(line));
    let has_a_border = is_dashes(&text[first.clone()]);
    let mut near = head().take(if has_a_border { MOST_HEADER_LINES + 2 } else { 2 });
    let (guide, starts) = near.find_map(|line| Some((line.clone(), column_starts(&text[line])?)))?;
    // A rule that parts two slides is shorter than the table under it.
    let is_a_rule = has_a_border && 2 * first.len() < guide.len();
    if is_a_rule || (!has_a_border && text[first.clone()].starts_with(['#', '<', '`', '~'])) {
        return None;
    }
    let header = head().skip(usize::from(has_a_border)).take_while(|line| line.start < guide.start).collect();
    let mut body = Vec::new();
    let mut closing = None;
    for line in lines_from(text, guide.end + 1) {
        if is_dashes(&text[line.clone()]) && 2 * line.len() >= guide.len() {
            closing = Some(line.end);
        }
        let is_past_it = text[line.clone()].starts_with(['#', '-']) && is_no_row(&text[line.clone()]);
        if closing.is_some() || is_past_it || (is_blank(&line) && (!has_a_border || body.is_empty())) {
            break;
        }
        body.push(line);
    }
    if body.is_empty() || (has_a_border && closing.is_none()) {
        scanner.spend(body.last().map_or(0, |last| last.end - first.start));
        return None;
    }
    let mut rows = vec![header];
    match body.iter().any(is_blank) {
        true => rows.extend(body.split(is_blank).filter(|row| !row.is_empty()).map(<[_]>::to_vec)),
        false => rows.extend(body.iter().map(|line| vec![line.clone()])),
    }
    Some(Layout { starts, rows, end: closing.or(body.last().map(|last| last.end))? })
}

fn is_no_row(line: &str) -> bool {
    is_dashes(line) || line.trim_start_matches('#').starts_with(' ')
}

fn grid(text: &str, first: Range<usize>) -> Option<Layout> {
    let is_a_border =
        |line: &str| line.contains('+') && line.trim().chars().all(|sign| "+-=:".contains(sign));
    let border = Some(&text[first.clone()]).filter(|line| is_a_border(line))?;
    let mut starts = Vec::from_iter(border.match_indices('+').map(|(at, _)| at));
    starts.pop();
    let (mut rows, mut row, mut end) = (Vec::new(), Vec::new(), first.end);
    let mut has_a_header = false;
    for line in lines_from(text, first.end + 1) {
        if is_a_border(&text[line.clone()]) && !row.is_empty() {
            has_a_header |= text[line.clone()].contains('=');
            rows.push(std::mem::take(&mut row));
            end = line.end;
        } else if text[line.clone()].trim_start().starts_with('|') {
            row.push(line);
        } else {
            break;
        }
    }
    if rows.is_empty() || starts.is_empty() {
        return None;
    }
    if !has_a_header {
        rows.insert(0, Vec::new());
    }
    Some(Layout { starts, rows, end })
}

fn is_dashes(line: &str) -> bool {
    line.trim_start().starts_with("--") && line.trim().chars().all(|sign| sign == '-' || sign == ' ')
}

/// Where the runs of dashes begin, if there are several.
fn column_starts(line: &str) -> Option<Vec<usize>> {
    let line = Some(line).filter(|line| is_dashes(line))?;
    let starts = line.match_indices('-').map(|(at, _)| at).filter(|&at| !line[..at].ends_with('-'));
    Some(Vec::from_iter(starts)).filter(|starts| starts.len() > 1)
}

/// A line's share of each column. A word that sticks out of its column is kept whole.
fn cut(text: &str, line: Range<usize>, starts: &[usize], is_a_grid: bool) -> Vec<Range<usize>> {
    let written = &text[line.clone()];
    let mut edges = vec![0];
    for &start in &starts[1..] {
        let at = written.char_indices().nth(start).map_or(written.len(), |(at, _)| at);
        let is_in_a_word = !is_a_grid && written[at..].starts_with(|next: char| next != ' ');
        let edge = if is_in_a_word { written[..at].rfind(' ').unwrap_or(at) } else { at };
        edges.push(edge.max(edges[edges.len() - 1]));
    }
    edges.push(written.len());
    let cell = |pair: &[usize]| {
        let mut cell = trimmed(text, line.start + pair[0]..line.start + pair[1]);
        if is_a_grid {
            cell.start += usize::from(text[cell.clone()].starts_with('|'));
            cell.end -= usize::from(text[cell.clone()].ends_with('|'));
        }
        trimmed(text, cell)
    };
    edges.windows(2).map(cell).collect()
}
