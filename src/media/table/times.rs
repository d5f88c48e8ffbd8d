//! A spreadsheet's own dates and times, as text.

use jiff::SignedDuration;

use super::sheet::Cell;

/// Takes a date in ISO 8601, which may have a time. That is kept to the minute, unless it is midnight.
pub(super) fn iso_date(written: &str) -> Cell {
    let (date, time) = written.split_once('T').unwrap_or((written, ""));
    match time.get(..5) {
        None | Some("00:00") => Cell::of(date),
        Some(time) => Cell::of(&format!("{date} {time}")),
    }
}

/// Calc adds `:00` to each time of day that is typed, which no sign should show. As a length, the cell needs it.
pub(super) fn with_seconds(time: SignedDuration) -> Cell {
    let (sign, time) = (if time.is_negative() { "-" } else { "" }, time.abs());
    let to_the_minute = format!("{sign}{:02}:{:02}", time.as_hours(), time.as_mins() % 60);
    let seconds = (time.as_millis() % 60_000) as f64 / 1000.0;
    let exact = format!("{to_the_minute}:{}{seconds}", if seconds < 10.0 { "0" } else { "" });
    Cell::adorned(if seconds == 0.0 { &to_the_minute } else { &exact }, &exact)
}
