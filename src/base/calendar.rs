//! Days and hours of the wall clock, and which of several has its turn.
//!
//! Everything is judged by what the clock on the wall reads. So an hour that daylight saving leaves out never comes,
//! one that it repeats comes twice, and a clock that is set or has slept needs no special care.

use std::collections::BTreeSet;
use std::ops::{Range, RangeInclusive};

use jiff::civil::{Date, DateTime};
use jiff::tz::TimeZone;
use jiff::{Timestamp, ToSpan};

pub const DAY: u32 = 24 * 3600;

/// What is taken for the present. By default it is the machine's time.
#[derive(Clone, Copy, Debug)]
pub enum Now {
    OnTheWall(DateTime),
    /// The time came with its offset from UTC.
    Exact(Timestamp),
}

impl Default for Now {
    fn default() -> Now {
        Now::Exact(Timestamp::now())
    }
}

impl Now {
    /// An hour that comes twice is taken for the first, and one that is left out for the hour after.
    pub fn instant(self, zone: &TimeZone) -> Result<Timestamp, jiff::Error> {
        match self {
            Now::Exact(instant) => Ok(instant),
            Now::OnTheWall(at) => zone.to_timestamp(at),
        }
    }

    /// Without a named zone, the machine's holds.
    pub fn date(self, named_zone: Option<&TimeZone>) -> Date {
        match self {
            Now::Exact(instant) => {
                named_zone.cloned().unwrap_or_else(TimeZone::system).to_datetime(instant).date()
            }
            Now::OnTheWall(at) => at.date(),
        }
    }
}

/// When one entry of a schedule fits.
#[derive(Clone, Debug, PartialEq)]
pub struct Hours {
    /// From Monday on.
    pub days: [bool; 7],
    pub dates: Option<RangeInclusive<Date>>,
    /// In seconds of the day. If `to` is the earlier, it is on the next day.
    pub from: u32,
    pub to: u32,
}

#[derive(Clone, Debug)]
pub struct Schedule {
    /// The zone that the scenario names. Without one, the machine's holds, even as it changes.
    pub named_zone: Option<TimeZone>,
    pub entries: Vec<Hours>,
}

impl Hours {
    pub const ALWAYS: Hours = Hours { days: [true; 7], dates: None, from: 0, to: DAY };

    pub const NEVER: Hours = Hours { days: [false; 7], dates: None, from: 0, to: DAY };

    fn begins_on(&self, date: Date) -> bool {
        self.days[date.weekday().to_monday_zero_offset() as usize]
            && self.dates.as_ref().is_none_or(|dates| dates.contains(&date))
    }

    /// The seconds of `date` that it takes: those left over from the day before, and the day's own.
    fn on(&self, date: Date) -> impl Iterator<Item = Range<u32>> + use<> {
        let passes_midnight = self.to < self.from;
        let left_over = passes_midnight && date.yesterday().is_ok_and(|before| self.begins_on(before));
        let own = self.from..if passes_midnight { DAY } else { self.to };
        [left_over.then_some(0..self.to), self.begins_on(date).then_some(own)].into_iter().flatten()
    }

    /// Whether both fit at some time.
    pub fn overlaps(&self, other: &Hours) -> bool {
        telling_dates([self, other]).into_iter().any(|date| self.overlaps_on(other, date))
    }

    fn overlaps_on(&self, other: &Hours, date: Date) -> bool {
        self.on(date)
            .any(|own| other.on(date).any(|theirs| own.start.max(theirs.start) < own.end.min(theirs.end)))
    }

    /// Its last date, if it has no part of `today` or of any day after.
    pub fn ended_by(&self, today: Date) -> Option<Date> {
        let last = *self.dates.as_ref()?.end();
        (last < today && self.on(today).next().is_none()).then_some(last)
    }

    fn fits(&self, at: DateTime) -> bool {
        let second = at.duration_since(at.start_of_day()).as_secs() as u32;
        self.on(at.date()).any(|span| span.contains(&second))
    }
}

impl Schedule {
    pub fn zone(&self) -> TimeZone {
        self.named_zone.clone().unwrap_or_else(TimeZone::system)
    }

    /// The first entry that fits. It changes only as a second begins.
    pub fn entry_at(&self, instant: Timestamp) -> Option<usize> {
        let at = self.zone().to_datetime(instant);
        self.entries.iter().position(|hours| hours.fits(at))
    }

    /// For an entry of a few special days: one of them on which an entry of every week wins over it, and that entry.
    pub fn special_day_lost(&self, entry: usize) -> Option<(Date, usize)> {
        // A longer stretch is a season, which may well be meant to fill the hours that the others leave.
        const MOST_DAYS: i32 = 31;
        let special = &self.entries[entry];
        let (&first, &last) = special.dates.as_ref().map(|dates| (dates.start(), dates.end()))?;
        if (last - first).get_days() >= MOST_DAYS {
            return None;
        }
        let clashes = |usual: &Hours, date: Date| usual.dates.is_none() && special.overlaps_on(usual, date);
        let mut dates = first.series(1.day()).take_while(|&date| date <= last);
        dates.find_map(|date| {
            Some((date, self.entries[..entry].iter().position(|usual| clashes(usual, date))?))
        })
    }

    /// An entry's first and last dates, if they are over two weeks apart and only other special days interrupt it.
    pub fn weeks_on_end(&self, entry: usize) -> Option<(Date, Date)> {
        let hours = &self.entries[entry];
        let (first, last) = hours.dates.clone()?.into_inner();
        let fits_every_hour = Hours { dates: None, ..hours.clone() } == Hours::ALWAYS;
        let is_on_top = self.entries[..entry].iter().all(|above| above.dates.is_some());
        (fits_every_hour && is_on_top && (last - first).get_days() > 14).then_some((first, last))
    }

    /// For each entry, a time at which it has its turn, unless there is none on any day, past or to come.
    pub fn turns(&self) -> Vec<Option<DateTime>> {
        let mut turns = vec![None; self.entries.len()];
        for date in telling_dates(&self.entries) {
            let entries = self.entries.iter().enumerate();
            let spans = Vec::from_iter(
                entries.flat_map(|(index, hours)| hours.on(date).map(move |span| (index, span))),
            );
            for second in spans.iter().flat_map(|(_, span)| [span.start, span.end]) {
                if let Some(&(winner, _)) = spans.iter().find(|(_, span)| span.contains(&second)) {
                    turns[winner] =
                        turns[winner].or(DateTime::from(date).checked_add(i64::from(second).seconds()).ok());
                }
            }
        }
        turns
    }
}

/// The days on which all that these hours do can be seen. Between the dates that are named, one week is like the next.
fn telling_dates<'a>(all: impl IntoIterator<Item = &'a Hours>) -> BTreeSet<Date> {
    const ANY_DAY: Date = jiff::civil::date(2030, 1, 15);
    let named =
        all.into_iter().flat_map(|hours| &hours.dates).flat_map(|dates| [*dates.start(), *dates.end()]);
    let near = |date: Date| (-8..=8).filter_map(move |days: i32| date.checked_add(days.days()).ok());
    named.chain([ANY_DAY]).flat_map(near).collect()
}
