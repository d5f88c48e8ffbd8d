//! One sheet of a table, as one `rows` sees it: its header, its rows and the columns that are named.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use super::dates::{DateOrder, Typed};
use crate::base::diagnostic::{SourceId, Sources, Span};
use crate::media::table::{Cell, Sheet, Table};

/// Rows and columns count from 0.
pub(super) struct SheetView {
    /// The path has its links resolved.
    pub path: PathBuf,
    pub named_at: Span,
    pub table: Arc<Table>,
    pub sheet: usize,
    pub header: usize,
    pub source: SourceId,
    pub columns: HashMap<String, Columns>,
    /// The rows below the header that hold something.
    pub rows: Vec<usize>,
}

/// The columns that one name stands for.
pub(super) struct Columns {
    /// Those for the present values of the settings, and then that of the plain name.
    pub own: Vec<usize>,
    /// Where no column has the plain name, that for the default value stands in.
    pub default: Option<usize>,
    /// Those for any values.
    pub all: Vec<usize>,
}

impl SheetView {
    pub fn sheet(&self) -> &Sheet {
        &self.table.sheets[self.sheet]
    }

    /// Gives the cell only if it holds something.
    pub fn cell(&self, row: usize, column: usize) -> Option<&Cell> {
        self.sheet().rows[row].get(column).filter(|cell| !cell.is_empty())
    }

    pub fn span(&self, sources: &Sources, row: usize, column: usize) -> Span {
        let cells = &self.sheet().rows[row];
        let before: usize = cells.iter().take(column).map(|cell| cell.text.len()).sum();
        let start = sources[self.source].line(row + 1).start + before + column;
        Span::new(self.source, start..start + cells.get(column).map_or(0, |cell| cell.text.len()))
    }

    pub fn named_columns(&self) -> impl Iterator<Item = usize> {
        self.columns.values().flat_map(|columns| columns.all.iter().copied())
    }

    /// A row is passed over if the named columns have nothing of its own, or only repeat the header.
    pub fn holds_something(&self, row: usize) -> bool {
        if self.columns.is_empty() {
            return self.sheet().rows[row].iter().any(|cell| !cell.is_empty());
        }
        let text = |row, column| self.cell(row, column).map(|cell| &cell.text);
        self.named_columns().any(|column| self.cell(row, column).is_some_and(|cell| !cell.is_merged))
            && self.named_columns().any(|column| text(row, column) != text(self.header, column))
    }

    /// The cells in these rows and columns that hold something, each with its row and its column.
    pub fn cells(&self, rows: &[usize], columns: &[usize]) -> impl Iterator<Item = ((usize, usize), &Cell)> {
        let places = rows.iter().flat_map(move |&row| columns.iter().map(move |&column| (row, column)));
        places.filter_map(|(row, column)| Some(((row, column), self.cell(row, column)?)))
    }

    pub fn order_of_dates(&self, name: &str) -> Option<DateOrder> {
        let cells = self.cells(&self.rows, &self.columns[name].all);
        DateOrder::of(cells.filter_map(|(_, cell)| Typed::read(&cell.text)))
    }
}

/// The sheet as diagnostics quote it: a line for each row, with tabs between the cells, which keep their lengths.
pub(super) fn quotable(sheet: &Sheet, header: usize) -> String {
    let mut text = String::new();
    for cells in &sheet.rows {
        for (column, cell) in cells.iter().enumerate() {
            text.extend((column > 0).then_some('\t'));
            text += &cell.text.replace(['\t', '\n'], " ");
        }
        if !cells.is_empty() {
            text += &"\t".repeat(sheet.rows[header].len().saturating_sub(cells.len()));
        }
        text.push('\n');
    }
    text
}
