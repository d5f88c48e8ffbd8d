//! Finds the sheet and the row that have the columns which are named.

use std::cmp::Reverse;

use super::columns::ColumnNames;
use crate::media::table::{Cell, Sheet, Table};

/// A row that may be the header. Both indices count from 0.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub sheet: usize,
    pub row: usize,
    /// How many of the wanted columns it has.
    pub found: usize,
}

/// The header; or, if no row has all columns, the likeliest. Each of the `wanted` lists the spellings of one column.
pub(super) fn find(table: &Table, sheets: &[usize], wanted: &[Vec<String>]) -> Option<Candidate> {
    let candidates = sheets.iter().filter_map(|&index| in_a_sheet(&table.sheets[index], index, wanted));
    if table.text.is_none() {
        return candidates.min_by_key(|candidate| Reverse(candidate.found));
    }
    // A header of one column fits every separator, and the right one splits no row.
    candidates.min_by_key(|candidate| {
        let rows = &table.sheets[candidate.sheet].rows[candidate.row..];
        let misfits = rows.iter().filter(|row| misfit(row, rows[0].len()).is_some()).count();
        (Reverse(candidate.found), candidate.row, Reverse(rows[0].len()), misfits)
    })
}

/// The first cell of a row of text that lies beyond the header's `width`.
pub(super) fn misfit(row: &[Cell], width: usize) -> Option<usize> {
    (width..row.len()).find(|&column| !row[column].is_empty())
}

fn in_a_sheet(sheet: &Sheet, index: usize, wanted: &[Vec<String>]) -> Option<Candidate> {
    let (mut best, mut best_score) = (None, (0, 0));
    for (row, cells) in sheet.rows.iter().enumerate().filter(|(_, cells)| !cells.is_empty()) {
        let header = ColumnNames::of(cells);
        let found = wanted.iter().filter(|spellings| header.columns(spellings).next().is_some()).count();
        let score = (found, cells.iter().filter(|cell| !cell.is_empty()).count());
        if score > best_score {
            (best, best_score) = (Some(Candidate { sheet: index, row, found }), score);
        }
        if found == wanted.len() {
            break;
        }
    }
    best
}
