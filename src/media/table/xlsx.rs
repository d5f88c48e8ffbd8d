//! The sheets of an Excel workbook.

use std::collections::HashSet;
use std::io::Cursor;

use calamine::{DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx};
use jiff::SignedDuration;

use super::sheet::{Cell, CellBudget, Flaw, Sheet};
use super::{numbers, times};
use crate::media::error::{MediaError, Result};

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

pub(super) fn read(bytes: &[u8]) -> Result<Vec<Sheet>> {
    let mut book = Workbook::new(Cursor::new(bytes)).map_err(MediaError::undecodable)?;
    let (listed, mut budget) = (book.sheets_metadata().to_vec(), CellBudget::default());
    let sheets = listed.into_iter().filter(|listed| listed.typ == SheetType::WorkSheet).map(|listed| {
        let is_hidden = listed.visible != SheetVisible::Visible;
        let mut sheet = Sheet { name: listed.name, is_hidden, ..Sheet::default() };
        sheet.fault = fill(&mut sheet, &mut book, &mut budget).err();
        sheet
    });
    Ok(sheets.collect())
}

fn fill(sheet: &mut Sheet, book: &mut Workbook, budget: &mut CellBudget) -> Result<()> {
    let mut cells = book.worksheet_cells_reader(&sheet.name).map_err(MediaError::undecodable)?;
    let mut without_a_value = HashSet::new();
    while let Some((found, style)) = cells.next_cell_with_style_id().map_err(MediaError::undecodable)? {
        let format = cells.styles().get(style).and_then(|style| style.number_format.as_ref());
        let (row, column) = found.get_position();
        match cell(found.get_value(), format.map_or("", |format| &format.format_code)) {
            None => _ = without_a_value.insert((row, column)),
            Some(cell) if cell.is_empty() => {}
            Some(cell) => sheet.put(row as usize, column as usize, cell, budget)?,
        }
    }
    drop(cells);
    if !without_a_value.is_empty() {
        mark_formulas(sheet, book, &without_a_value, budget)?;
    }
    for area in book.merge_cells_by_sheet_name(&sheet.name).map_err(MediaError::undecodable)? {
        sheet.merge(area.start.0 as usize, area.start.1 as usize, area.end.0 as usize, budget)?;
    }
    Ok(())
}

/// A script that writes a workbook leaves its formulas without results, and they must not pass for empty cells.
fn mark_formulas(
    sheet: &mut Sheet,
    book: &mut Workbook,
    without_a_value: &HashSet<(u32, u32)>,
    budget: &mut CellBudget,
) -> Result<()> {
    let mut cells = book.worksheet_cells_reader(&sheet.name).map_err(MediaError::undecodable)?;
    while let Some(formula) = cells.next_formula().map_err(MediaError::undecodable)? {
        let (row, column) = formula.get_position();
        if !formula.get_value().is_empty() && without_a_value.contains(&(row, column)) {
            let cell = Cell::flawed(&format!("={}", formula.get_value()), Flaw::NoResult);
            sheet.put(row as usize, column as usize, cell, budget)?;
        }
    }
    Ok(())
}

fn cell(value: &DataRef, format: &str) -> Option<Cell> {
    Some(match value {
        DataRef::Empty => return None,
        DataRef::String(text) | DataRef::DurationIso(text) => Cell::of(text),
        DataRef::SharedString(text) => Cell::of(text),
        DataRef::Int(number) => numbers::formatted(*number as f64, format),
        DataRef::Float(number) => numbers::formatted(*number, format),
        DataRef::Bool(truth) => Cell::of(if *truth { "TRUE" } else { "FALSE" }),
        DataRef::DateTime(moment) => date_or_time(moment, format),
        DataRef::DateTimeIso(date) => times::iso_date(date),
        DataRef::Error(error) => Cell::flawed(&error.to_string(), Flaw::Error),
    })
}

fn date_or_time(moment: &ExcelDateTime, format: &str) -> Cell {
    const MILLISECONDS_IN_A_DAY: f64 = 86_400_000.0;
    // A bracket that starts with a dollar names a locale, whose letters mean nothing here.
    let format =
        format.strip_prefix("[$").and_then(|rest| rest.split_once(']')).map_or(format, |(_, rest)| rest);
    let format = format.to_lowercase();
    let names_a_day = format.contains(['d', 'y']) || !format.contains(['h', 's']);
    if names_a_day && moment.is_datetime() && moment.as_f64() >= 1.0 {
        let (year, month, day, hour, minute, ..) = moment.to_ymd_hms_milli();
        return times::iso_date(&format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}"));
    }
    let days = if moment.is_duration() { moment.as_f64() } else { moment.as_f64().fract() };
    let time = SignedDuration::from_millis((days * MILLISECONDS_IN_A_DAY).round() as i64);
    let (hours, minutes) = (time.as_hours(), time.as_mins() % 60);
    let width = if format.contains("hh") { 2 } else { 1 };
    if format.contains('s') {
        times::with_seconds(time)
    } else if format.contains("am/pm") {
        Cell::of(&format!(
            "{:0width$}:{minutes:02} {}",
            (hours + 11) % 12 + 1,
            if hours < 12 { "AM" } else { "PM" }
        ))
    } else {
        Cell::of(&format!("{hours:0width$}:{minutes:02}"))
    }
}
