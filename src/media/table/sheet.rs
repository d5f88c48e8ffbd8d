//! The cells of one sheet, and the limits on them.

use std::sync::Arc;

use super::too_large;
use crate::media::error::{MediaError, Result};

const LAST_ROW: usize = 30_000;
const LAST_COLUMN: usize = 1000;
const MOST_CELLS: usize = 2_000_000;
const MOST_TEXT_MEGABYTES: usize = 32;

#[derive(Debug, Default)]
pub struct Sheet {
    pub name: String,
    pub is_hidden: bool,
    /// Empty rows are there too, so a row's index is its number in a spreadsheet, less one.
    pub rows: Vec<Vec<Cell>>,
    /// Why the rows stop short of the sheet's end, if they do.
    pub fault: Option<MediaError>,
}

#[derive(Clone, Debug, Default)]
pub struct Cell {
    /// What people read. It has no spaces at its ends.
    pub text: Arc<str>,
    /// A spreadsheet's own number or time, if the text rounds or adorns it.
    pub exact: Option<Arc<str>>,
    pub flaw: Option<Flaw>,
    /// The cell is merged with the one above, and only repeats it.
    pub is_merged: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flaw {
    /// A spreadsheet's error, such as `#REF!`.
    Error,
    /// A formula that was saved without its result.
    NoResult,
    /// A quote opens the cell, and none closes it at its end.
    OpenQuote,
}

/// What the sheets of one file have taken so far.
#[derive(Default)]
pub(super) struct CellBudget {
    cells: usize,
    bytes: usize,
}

impl Cell {
    pub(super) fn of(text: &str) -> Cell {
        let text = text.trim();
        let text = match text.contains('\r') {
            true => text.replace("\r\n", "\n").replace('\r', "\n").into(),
            false => text.into(),
        };
        Cell { text, ..Cell::default() }
    }

    pub(super) fn flawed(text: &str, flaw: Flaw) -> Cell {
        Cell { flaw: Some(flaw), ..Cell::of(text) }
    }

    pub(super) fn adorned(text: &str, exact: &str) -> Cell {
        Cell { exact: (text != exact).then(|| exact.into()), ..Cell::of(text) }
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty() && self.flaw.is_none()
    }
}

impl Sheet {
    /// The row and the column count from 0.
    pub(super) fn put(
        &mut self,
        row: usize,
        column: usize,
        cell: Cell,
        budget: &mut CellBudget,
    ) -> Result<()> {
        if row >= LAST_ROW || column >= LAST_COLUMN {
            let (row, column) = (row.saturating_add(1), column.saturating_add(1));
            let message = format!(
                "it has a cell in row {row}, column {column}, and a sheet must end by row 30,000 and column 1,000"
            );
            return Err(too_large(message).with_hint("delete the rows and the columns that are not needed"));
        }
        let new_rows = (row + 1).saturating_sub(self.rows.len());
        self.rows.resize_with(self.rows.len() + new_rows, Vec::new);
        let cells = &mut self.rows[row];
        let new_cells = (column + 1).saturating_sub(cells.len());
        budget.spend(new_rows + new_cells, cell.text.len())?;
        cells.resize_with(cells.len() + new_cells, Cell::default);
        cells[column] = cell;
        Ok(())
    }

    /// Repeats a merged cell in the rows below it, up to and with `last_row`.
    pub(super) fn merge(
        &mut self,
        row: usize,
        column: usize,
        last_row: usize,
        budget: &mut CellBudget,
    ) -> Result<()> {
        let Some(top) = self.rows.get(row).and_then(|cells| cells.get(column)) else { return Ok(()) };
        let repeated = Cell { is_merged: true, ..top.clone() };
        for below in row + 1..=last_row.min(self.rows.len() - 1) {
            budget.spend(1, 0)?;
            self.put(below, column, repeated.clone(), budget)?;
        }
        Ok(())
    }
}

impl CellBudget {
    fn spend(&mut self, cells: usize, bytes: usize) -> Result<()> {
        self.cells += cells;
        self.bytes += bytes;
        if self.cells > MOST_CELLS {
            Err(too_large("it has more than 2 million cells".to_owned()))
        } else if self.bytes > MOST_TEXT_MEGABYTES << 20 {
            Err(too_large(format!("its cells hold more than {MOST_TEXT_MEGABYTES} MB of text")))
        } else {
            Ok(())
        }
    }
}
