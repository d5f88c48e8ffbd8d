//! What a scenario took from its tables.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::Arc;

use jiff::civil::Date;

use crate::base::diagnostic::Span;
use crate::media::table::{Sheet, Table};

#[derive(Debug, Default)]
pub struct UsedTables {
    /// The values of all `rows`, including those that found no table.
    pub named_at: BTreeSet<Span>,
    /// The tables that were read, by their paths as the scenario writes them.
    pub files: BTreeMap<PathBuf, TableFile>,
    /// The date that `today` stood for, if a `where` has it.
    pub today: Option<Date>,
    /// Each `rows` that had no row left, with its table's name.
    pub emptied: BTreeMap<Span, String>,
    /// For `pack` only: what is used of each sheet, by its table's real path and its index.
    pub excerpts: BTreeMap<(PathBuf, usize), Excerpt>,
}

#[derive(Clone, Debug)]
pub struct TableFile {
    /// The path has its links resolved.
    pub path: PathBuf,
    pub table: Arc<Table>,
    pub named_at: BTreeSet<Span>,
    /// Its rows are entries of the schedule.
    pub makes_entries: bool,
}

/// The rows and the columns of a sheet that are used.
#[derive(Debug, Default)]
pub struct Excerpt {
    pub(super) rows: BTreeSet<usize>,
    pub(super) columns: BTreeSet<usize>,
    /// A cell that nobody sees is written in the form in which it is read, since a file of text keeps no other.
    pub(super) texts: BTreeMap<(usize, usize), (CellForm, Arc<str>)>,
}

/// Of two forms in which one cell is used, `pack` keeps the later.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum CellForm {
    /// The cell is only compared with a date.
    Date,
    /// A number or a length is wanted whole, however the sheet shows it.
    Exact,
    Shown,
}

impl UsedTables {
    /// Whether the rows are the very same.
    pub fn are_those_of(&self, other: &UsedTables) -> bool {
        let [own, others] = [self, other].map(|all| all.files.values().map(|file| Arc::as_ptr(&file.table)));
        self.today == other.today && own.eq(others)
    }
}

impl Excerpt {
    /// If no column is used, each row holds only its number.
    pub fn of(&self, sheet: &Sheet) -> Vec<Vec<String>> {
        let text = |row: usize, column: usize| {
            let taken = self.texts.get(&(row, column)).map(|(_, text)| text);
            taken
                .or(sheet.rows[row].get(column).map(|cell| &cell.text))
                .map_or(String::new(), |text| text.to_string())
        };
        let cells = |&row: &usize| match self.columns.is_empty() {
            true => vec![(row + 1).to_string()],
            false => self.columns.iter().map(|&column| text(row, column)).collect(),
        };
        self.rows.iter().map(cells).collect()
    }
}
