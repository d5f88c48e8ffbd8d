//! What an author should know of a schedule. These are no warnings: one depends on the day, and the other may be meant.

use jiff::Timestamp;

use crate::base::console;
use crate::base::terminal::printable;
use crate::language::scenario::Script;
use crate::show::Lineup;

pub fn print(lineup: &Lineup) {
    let Some(schedule) = lineup.schedule() else { return };
    let name = |entry: usize| name_of(&lineup.shows()[entry].script);
    let today = schedule.zone.to_datetime(Timestamp::now()).date();
    for (entry, turn) in schedule.turns().into_iter().enumerate() {
        let note = if let Some(last) = schedule.entries[entry].ended_by(today) {
            format!("{} will not play again: its last date, {last}, is past", name(entry))
        } else if let Some((date, usual)) = turn.and_then(|_| schedule.special_day_lost(entry)) {
            let (special, usual) = (name(entry), name(usual));
            format!("on {date} {special} gives way to {usual}, which is above it; to have it win, move it up")
        } else {
            continue;
        };
        console::ERR.print(&format!("note: {note}\n"));
    }
}

/// A number alone would have the author count entries.
fn name_of(entry: &Script) -> String {
    let name = printable(&entry.entry_name().unwrap_or_default());
    match entry.looping.filter(|_| entry.entry_id().is_none()) {
        Some(play) => format!("{name} (line {})", play.line),
        None => name,
    }
}
