//! Dates as cameras, phones and apps write them in tags and in the names of files.

use std::ops::RangeInclusive;

use jiff::Timestamp;
use jiff::civil::{Date, DateTime, Time};
use jiff::tz::Offset;

use super::Taken;

const YEARS: RangeInclusive<i16> = 1900..=2099;
/// A count of milliseconds since 1970 that falls in the years from 2008 to 2039.
const MILLISECONDS: RangeInclusive<i64> = 1_200_000_000_000..=2_200_000_000_000;

/// A run of digits, and the text from there to the next.
struct Number<'a> {
    digits: &'a str,
    then: &'a str,
}

/// `name` has no extension.
pub(super) fn in_a_name(name: &str) -> Option<Taken> {
    if let Some(time) = date_and_time(name) {
        // A Pixel names its photos by UTC.
        let in_utc = Offset::UTC.to_timestamp(time).ok().filter(|_| name.starts_with("PXL_"));
        return Some(in_utc.map_or(Taken::Local(time, None), Taken::At));
    }
    // Facebook and WeChat count milliseconds.
    let [only] = &numbers(name)[..] else { return None };
    let count = only.digits.parse().ok().filter(|count| MILLISECONDS.contains(count))?;
    Timestamp::from_millisecond(count).ok().map(Taken::At)
}

/// The first year, month and day in `text`, however they are punctuated, with the time that follows or else noon.
pub(super) fn date_and_time(text: &str) -> Option<DateTime> {
    let numbers = numbers(text);
    (0..numbers.len()).find_map(|first| {
        let (date, time) = match &numbers[first..] {
            [all, ..] if matches!(all.digits.len(), 14 | 17) => {
                (packed_date(all.digits)?, packed_time(&all.digits[8..]))
            }
            [all, rest @ ..] if all.digits.len() == 8 => (packed_date(all.digits)?, time(rest)),
            [year, month, day, rest @ ..] if year.then.len() == 1 && year.then == month.then => {
                (date(year.digits, month.digits, day.digits)?, time(rest))
            }
            _ => return None,
        };
        Some(date.to_datetime(time.unwrap_or(jiff::civil::time(12, 0, 0, 0))))
    })
}

/// The offset from UTC at the end of `text`, which is written as `+02:00`, `+0200` or `Z`.
pub(super) fn offset(text: &str) -> Option<Offset> {
    let text = text.trim_end_matches([' ', '\0']);
    if text.ends_with('Z') {
        return Some(Offset::UTC);
    }
    let (sign, digits) = text[text.rfind(['+', '-'])?..].split_at(1);
    let number: i32 =
        Some(digits.replace(':', "")).filter(|digits| matches!(digits.len(), 3 | 4))?.parse().ok()?;
    let seconds = number / 100 * 3600 + number % 100 * 60;
    Offset::from_seconds(if sign == "-" { -seconds } else { seconds }).ok()
}

fn numbers(mut text: &str) -> Vec<Number<'_>> {
    let mut numbers = Vec::new();
    while let Some(start) = text.find(|letter: char| letter.is_ascii_digit()) {
        let rest = &text[start..];
        let (digits, rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
        let (then, rest) = rest.split_at(rest.bytes().take_while(|byte| !byte.is_ascii_digit()).count());
        numbers.push(Number { digits, then });
        text = rest;
    }
    numbers
}

fn date(year: &str, month: &str, day: &str) -> Option<Date> {
    let year = year.parse().ok().filter(|year| YEARS.contains(year))?;
    Date::new(year, month.parse().ok()?, day.parse().ok()?).ok()
}

fn packed_date(digits: &str) -> Option<Date> {
    date(&digits[..4], &digits[4..6], &digits[6..8])
}

fn packed_time(digits: &str) -> Option<Time> {
    Time::new(digits[..2].parse().ok()?, digits[2..4].parse().ok()?, digits[4..6].parse().ok()?, 0).ok()
}

fn time(numbers: &[Number]) -> Option<Time> {
    let (hour, minute, second) = match numbers {
        [all, ..] if matches!(all.digits.len(), 6 | 9) => return packed_time(all.digits),
        [hour, minute, second, ..] if hour.then == minute.then => (hour, minute, Some(second)),
        [hour, minute, ..] if hour.then.len() == 1 => (hour, minute, None),
        _ => return None,
    };
    let on_the_dial: i8 = hour.digits.parse().ok()?;
    let half_of_the_day = second.unwrap_or(minute).then.split_whitespace().next().unwrap_or_default();
    let hour = match &*half_of_the_day.to_lowercase() {
        "am" => on_the_dial % 12,
        "pm" => on_the_dial % 12 + 12,
        _ => on_the_dial,
    };
    let second = second.map_or(Ok(0), |second| second.digits.parse()).ok()?;
    Time::new(hour, minute.digits.parse().ok()?, second, 0).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_give_their_dates_and_other_numbers_give_none() {
        let local = |hour, minute, second| {
            Some(Taken::Local(jiff::civil::datetime(2024, 7, 3, hour, minute, second, 0), None))
        };
        let utc = Some(Taken::At("2024-07-03T13:05:09Z".parse().unwrap()));
        for (name, wanted) in [
            ("IMG-20240703-WA0001", local(12, 0, 0)),
            ("IMG_20240703_130509_1", local(13, 5, 9)),
            ("IMG20240703130509", local(13, 5, 9)),
            ("Screenshot_2024-07-03-13-05-09-123_com.app", local(13, 5, 9)),
            ("Screenshot 2024-07-03 at 1.05.09\u{202f}PM (2)", local(13, 5, 9)),
            ("WhatsApp Image 2024-07-03 at 12.05.09 AM", local(0, 5, 9)),
            ("signal-2024-07-03-130509", local(13, 5, 9)),
            ("WIN_20240703_13_05_09_Pro", local(13, 5, 9)),
            ("2 Rome 2024.07.03 (4)", local(12, 0, 0)),
            ("PXL_20240703_130509123.MP", utc),
            ("FB_IMG_1720011909000", utc),
            ("DSC_2024", None),
            ("IMG_20241303_130509", None),
            ("449123456_1720011909000_n", None),
            ("scan 2024 7-3", None),
        ] {
            assert_eq!(in_a_name(name), wanted, "{name}");
        }
    }
}
