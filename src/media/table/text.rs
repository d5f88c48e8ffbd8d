//! Rows of text, with commas, semicolons or tabs between their cells.

use super::sheet::{Cell, CellBudget, Flaw, Sheet};
use super::{Table, TextFacts, no_table};
use crate::base::encoding::{Decoded, decode};
use crate::media::error::{MediaError, Result};

/// A spreadsheet exports its errors as these words.
const ERRORS: [&str; 8] = ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#SPILL!", "#VALUE!"];

pub(super) fn read(bytes: &[u8]) -> Result<Table> {
    let Decoded { text, guessed } = decode(bytes);
    if text.contains('\0') {
        return Err(no_table());
    }
    let first_line = text.lines().next().unwrap_or_default().trim_matches('"');
    let separators = match first_line.as_bytes() {
        &[b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', stated] => vec![stated],
        _ => b",;\t".to_vec(),
    };
    let sheets = separators.into_iter().map(|separator| {
        let mut sheet = Sheet::default();
        sheet.fault = fill(&mut sheet, &text, separator).err();
        sheet
    });
    let facts = TextFacts { guessed_encoding: guessed, ends_its_last_line: text.ends_with('\n') };
    Ok(Table { sheets: sheets.collect(), text: Some(facts) })
}

fn fill(sheet: &mut Sheet, text: &str, separator: u8) -> Result<()> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let (mut record, mut budget, mut row, mut start) =
        (csv::StringRecord::new(), CellBudget::default(), 0, 0);
    while reader.read_record(&mut record).map_err(MediaError::undecodable)? {
        let end = reader.position().byte() as usize;
        // The reader passes over empty lines, which a spreadsheet counts as rows.
        let written = text[start..end].trim_start_matches('\n');
        row += end - start - written.len();
        if record.iter().any(|field| !field.trim().is_empty()) {
            let open_quote = first_open_quote(written, &record);
            for (column, field) in record.iter().enumerate() {
                let cell = match field {
                    _ if open_quote == Some(column) => Cell::flawed(field, Flaw::OpenQuote),
                    _ if ERRORS.contains(&field) => Cell::flawed(field, Flaw::Error),
                    _ => Cell::of(field),
                };
                sheet.put(row, column, cell, &mut budget)?;
            }
        }
        (row, start) = (row + 1, end);
    }
    Ok(())
}

/// The reader takes any quoting, so one stray quote would swallow the rows after it without a word.
fn first_open_quote(mut written: &str, record: &csv::StringRecord) -> Option<usize> {
    record.iter().position(|field| {
        let length = field.len() + if written.starts_with('"') { 2 + field.matches('"').count() } else { 0 };
        let is_whole = written.get(..length).is_some_and(|spelt| match spelt.strip_prefix('"') {
            Some(inner) => inner
                .trim_end()
                .strip_suffix('"')
                .is_some_and(|inner| inner.replace("\"\"", "\"").trim_end() == field.trim_end()),
            None => true,
        });
        written = written.get(length + 1..).unwrap_or_default();
        !is_whole
    })
}
