//! The tables of a packed show, which hold only the sheets, rows and columns that it uses.

use std::collections::BTreeMap;
use std::io;
use std::path::Path;

use crate::language::scenario::{TableFile, UsedTables};
use crate::media::table::{csv_bytes, xlsx_bytes};

/// Each table once, however many paths lead to it.
pub fn each(tables: &UsedTables) -> BTreeMap<&Path, &TableFile> {
    tables.files.values().map(|file| (&*file.path, file)).collect()
}

/// A workbook stays one, so that `sheet` still finds its sheets.
pub fn extension(file: &TableFile) -> &'static str {
    if file.table.text.is_some() { "csv" } else { "xlsx" }
}

pub fn bytes(file: &TableFile, tables: &UsedTables) -> io::Result<Vec<u8>> {
    let used = file.table.sheets.iter().enumerate().filter_map(|(index, sheet)| {
        Some((&*sheet.name, tables.excerpts.get(&(file.path.clone(), index))?.of(sheet)))
    });
    match file.table.text {
        Some(_) => csv_bytes(&Vec::from_iter(used.flat_map(|(_, rows)| rows))),
        None => xlsx_bytes(&Vec::from_iter(used)),
    }
}
