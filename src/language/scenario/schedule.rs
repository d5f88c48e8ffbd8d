//! A schedule: each entry becomes a script of its own, with the days and hours at which it plays.

use std::ops::RangeInclusive;

use jiff::civil::Date;
use jiff::tz::TimeZone;

use super::fields::{Field, Fields};
use super::{Name, Reader, zones};
use crate::base::calendar::{DAY, Hours, Schedule};
use crate::base::diagnostic::{Code, Diagnostic, Span, quoted};
use crate::language::keys::entry;
use crate::language::yaml::{Node, Value};

const EXAMPLE: &str = "- {days: mon-fri, from: \"9:00\", to: \"17:00\", play: [...]}";
const DAYS: [&str; 7] = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
const MOST_ENTRIES: usize = 2000;

/// One entry, with its steps still to be read.
pub(super) struct UnreadEntry<'n> {
    pub id: Option<Name>,
    pub play: Option<Field<'n>>,
}

impl Reader<'_> {
    /// Adds the schedule, and gives its entries.
    pub(super) fn schedule<'n>(&mut self, node: &'n Node) -> Vec<UnreadEntry<'n>> {
        let named_zone = self.zone.clone();
        let items = match &node.value {
            Value::List(items) if items.len() > MOST_ENTRIES => {
                let hint = "take out those that are past";
                self.give_up(node.span, "a schedule can have at most 2000 entries", hint);
                return Vec::new();
            }
            Value::List(items) if !items.is_empty() => items,
            _ => {
                self.wrong(node, "a list of entries", format!("write each like `{EXAMPLE}`"));
                return Vec::new();
            }
        };
        let errors_before = self.complaints.error_count;
        let (mut entries, mut schedule) =
            (Vec::<UnreadEntry>::new(), Schedule { named_zone, entries: Vec::new() });
        for item in items.iter() {
            let Some(mut fields) = self.fields(item, entry::ALL, EXAMPLE) else { continue };
            let id = fields.take(entry::ID).and_then(|id| self.name(id.node));
            let mut earlier = entries.iter().flat_map(|entry| &entry.id);
            if let Some((id, first)) =
                id.as_ref().and_then(|id| Some((id, earlier.find(|other| other.text == id.text)?)))
            {
                let message = format!("the id {} is used twice", quoted(&id.text));
                let twice = Diagnostic::new(Code::DuplicateId, id.span, message, "rename one of them");
                self.report(twice.with_note(first.span, "first used here"));
            }
            let play = fields.take(entry::PLAY);
            if play.is_none() && !fields.doubtful {
                let hint = "add `play`; for an empty stage, write `play: [{wait: 1min}]`";
                self.complain(Code::BadValue, item.span, "this entry does not say what it plays", hint);
            }
            let hours = self.hours(&mut fields);
            let conditions = fields.take(entry::WHEN).map(|when| self.assignments(when)).unwrap_or_default();
            let holds = conditions.iter().all(|&condition| self.settings.holds(condition, self.combination));
            schedule.entries.push(if holds { hours } else { Hours::NEVER });
            entries.push(UnreadEntry { id, play });
        }
        if self.complaints.error_count == errors_before {
            for (index, turn) in schedule.turns().into_iter().enumerate() {
                let hours = &schedule.entries[index];
                let is_idle_so_far = self.schedules.is_empty() || self.idle_entries.contains_key(&index);
                if turn.is_some() {
                    self.idle_entries.remove(&index);
                } else if is_idle_so_far && (*hours != Hours::NEVER || self.schedules.is_empty()) {
                    self.idle_entries
                        .insert(index, never_wins(hours, entries[index].id.as_ref(), items[index].span));
                }
            }
        }
        self.schedules.push(schedule);
        entries
    }

    pub(super) fn zone(&mut self, node: &Node) -> Option<TimeZone> {
        let name = self.name(node)?.text;
        let zone = self.world.time_zones().get(name.trim()).ok();
        if zone.is_none() {
            let (advice, near) = zones::help_for_unknown(name.trim(), self.world.time_zones());
            self.wrong_or_a_slip(node, "a time zone", &advice, near.as_deref());
        }
        zone
    }

    fn hours(&mut self, fields: &mut Fields) -> Hours {
        let (from, to) = (fields.take(entry::FROM), fields.take(entry::TO));
        let [begins, ends] = [from, to].map(|field| field.map(|field| self.time_of_day(field.node)));
        let days = fields.take(entry::DAYS).and_then(|days| self.days(days.node));
        let hours = Hours {
            days: days.unwrap_or(Hours::ALWAYS.days),
            dates: fields.take(entry::DATES).and_then(|dates| self.dates(dates.node)),
            from: begins.flatten().unwrap_or(0),
            to: ends.flatten().unwrap_or(DAY),
        };
        if let Some(from) = from.filter(|_| hours.from == DAY) {
            self.wrong(from.node, "a time before 24:00", "write `\"0:00\"`, and name the next day");
        } else if let Some(to) = to.filter(|_| hours.from == hours.to && begins != Some(None)) {
            let hint = "for the whole day, leave out `from` and `to`";
            self.complain(Code::BadValue, to.span(), "this entry ends at the time that it begins", hint);
        } else if let Some(to) = to.filter(|to| seems_to_end_in_the_afternoon(&hours, from, *to)) {
            let (hour, minute) = (hours.to / 3600, hours.to / 60 % 60);
            let message = format!("this entry runs until {hour}:{minute:02} the next morning");
            let hint =
                format!("for the afternoon, write `{}:{minute:02}`; for the morning, add `am`", hour + 12);
            self.complain(Code::Doubtful, to.span(), message, hint);
        }
        hours
    }

    fn time_of_day(&mut self, node: &Node) -> Option<u32> {
        let hint = "write it like `\"9:00\"`, `\"17:30\"` or `5pm`";
        self.parsed(node, "a time of day", hint, second_of_the_day)
    }

    fn days(&mut self, node: &Node) -> Option<[bool; 7]> {
        const HINT: &str = "write `mon`, a range like `mon-fri`, or a list like `[sat, sun]`";
        let mut days = [false; 7];
        for item in one_or_more(node) {
            let ranges: Vec<_> = self.parsed(item, "days of the week", HINT, |text| {
                text.split(',').map(range_of_days).collect()
            })?;
            for [first, last] in ranges {
                (first..=first + (last + 7 - first) % 7).for_each(|day| days[day % 7] = true);
            }
        }
        Some(days)
    }

    fn dates(&mut self, node: &Node) -> Option<RangeInclusive<Date>> {
        const HINT: &str = "write year, month and day: `2027-03-01`, or `[2027-03-01, 2027-03-14]`; a yearly date needs an entry for each year";
        let ([first @ last] | [first, last]) = one_or_more(node) else {
            let hint = "for dates that lie apart, write an entry for each";
            self.wrong(node, "one date, or the first and the last", hint);
            return None;
        };
        // The library would also take a date with a time, and drop the time.
        let [start, end] = [first, last].map(|node| {
            self.parsed(node, "a date", HINT, |text| text.parse::<Date>().ok().filter(|_| text.len() == 10))
        });
        if end? < start? {
            self.complain(Code::BadValue, last.span, "the last date is before the first", HINT);
            return None;
        }
        Some(start?..=end?)
    }
}

fn never_wins(hours: &Hours, id: Option<&Name>, span: Span) -> Diagnostic {
    let name = id.map_or("this entry".to_owned(), |id| format!("the entry {}", quoted(&id.text)));
    let alone = Schedule { named_zone: None, entries: vec![hours.clone()] };
    let (reason, hint) = if alone.turns()[0].is_some() {
        (
            "whenever it fits, so does one above it",
            "the first entry that fits plays: move the particular ones up",
        )
    } else {
        ("none of its `dates` is one of its `days`", "change one of them, or remove `days`")
    };
    let message = format!("{name} never plays: {reason}");
    Diagnostic::new(Code::NeverPlays, id.map_or(span, |id| id.span), message, hint)
}

/// People say "nine to five", and "1pm to 5". With `am` or a leading zero, they have said which five.
fn seems_to_end_in_the_afternoon(hours: &Hours, from: Option<Field>, to: Field) -> bool {
    let written = |field: Field| field.node.text().map_or(String::new(), |text| text.trim().to_lowercase());
    let may_count_to_twelve = hours.from <= DAY / 2 || from.is_some_and(|from| written(from).ends_with("pm"));
    let is_open_to_doubt = !written(to).starts_with('0') && !written(to).ends_with('m');
    let as_afternoon = hours.to + DAY / 2;
    hours.to < hours.from
        && (hours.from + 1..DAY).contains(&as_afternoon)
        && may_count_to_twelve
        && is_open_to_doubt
}

fn one_or_more(node: &Node) -> &[Node] {
    match &node.value {
        Value::List(items) if !items.is_empty() => items,
        _ => std::slice::from_ref(node),
    }
}

fn range_of_days(text: &str) -> Option<[usize; 2]> {
    let day = |name: &str| DAYS.iter().position(|day| name.trim().len() >= 3 && day.starts_with(name.trim()));
    let (first, last) = match text.trim() {
        "weekdays" => ("mon", "fri"),
        "weekend" | "weekends" => ("sat", "sun"),
        _ => text.split_once(['-', '–']).unwrap_or((text, text)),
    };
    Some([day(first)?, day(last)?])
}

fn second_of_the_day(text: &str) -> Option<u32> {
    let half =
        [("am", 0), ("pm", 12)].into_iter().find_map(|(end, hours)| Some((text.strip_suffix(end)?, hours)));
    let mut parts = half.map_or(text, |(clock, _)| clock.trim_end()).split(':');
    let mut hour = u32::from(parts.next()?.parse::<u8>().ok()?);
    if let Some((_, hours)) = half {
        hour = (1..=12).contains(&hour).then_some(hour % 12 + hours)?;
    }
    let mut sixtieths = || match parts.next() {
        None => Some(0),
        Some(digits) => digits.parse::<u32>().ok().filter(|&number| digits.len() == 2 && number < 60),
    };
    let second = hour * 3600 + sixtieths()? * 60 + sixtieths()?;
    (second <= DAY && parts.next().is_none()).then_some(second)
}
