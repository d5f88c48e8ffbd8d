//! The time of day as words, by a `strftime` format. jiff writes the numbers, and the names come from the locales of
//! the GNU C library.

use jiff::tz::TimeZone;
use jiff::{Timestamp, ZonedDateTime};
use pure_rust_locales::{Locale, locale_match};

type Names = &'static [&'static str];

#[derive(Debug)]
pub struct ClockFormat {
    pub written: String,
    parts: Vec<ClockPart>,
}

#[derive(Debug)]
enum ClockPart {
    Literal(String),
    /// A code such as `%H`, which is the same in every language.
    Number(String),
    Name(Unit, Vec<String>),
}

#[derive(Clone, Copy, Debug)]
enum Unit {
    Weekday,
    Month,
    HalfOfTheDay,
}

#[derive(Debug, PartialEq)]
pub enum ClockFormatError {
    UnknownCode(String),
    FinerThanASecond(String),
    NoCode,
}

/// The names of one language, and its ways to write a date.
#[derive(Clone, Copy, Default)]
pub struct Calendar(Locale);

impl Calendar {
    /// For a tag such as `fr`, `pt-BR` or `sr-Latn`.
    pub fn of_language(tag: &str) -> Option<Calendar> {
        const HOMES: [&str; 7] = ["ca_ES", "el_GR", "en_US", "sq_AL", "sr_RS", "sv_SE", "ur_PK"];
        let tag = tag.to_ascii_lowercase();
        let mut parts = tag.split(['-', '_']);
        let language = match parts.next()? {
            "no" => "nb",
            "iw" => "he",
            "cmn" => "zh",
            other => other,
        };
        let written = parts.map(|part| match part {
            "hant" => "TW".to_owned(),
            "latn" if language == "sr" => "RS@latin".to_owned(),
            region => region.to_ascii_uppercase(),
        });
        let home = HOMES.iter().filter_map(|home| home.strip_prefix(language)?.strip_prefix('_'));
        // The locales cannot be listed, so the last resort is to try every region.
        let letters = || 'A'..='Z';
        let any = letters().flat_map(|first| letters().map(move |second| String::from_iter([first, second])));
        let regions =
            written.chain(home.map(str::to_owned)).chain([language.to_ascii_uppercase()]).chain(any);
        let mut names = regions.map(|region| format!("{language}_{region}")).chain([language.to_owned()]);
        names.find_map(|name| name.parse().ok()).map(Calendar)
    }

    /// The format that a code such as `%x` stands for.
    fn expansion(self, letter: char) -> Option<&'static str> {
        match letter {
            'c' => Some(locale_match!(self.0 => LC_TIME::D_T_FMT)),
            'x' => Some(locale_match!(self.0 => LC_TIME::D_FMT)),
            'X' => Some(locale_match!(self.0 => LC_TIME::T_FMT)),
            'r' => Some("%I:%M:%S %p"),
            _ => None,
        }
    }

    /// Some languages have another form for a month that stands with no day.
    fn names(self, letter: char, stands_alone: bool) -> Option<(Unit, Names)> {
        let alone = locale_match!(self.0 => LC_TIME::ALT_MON).filter(|_| stands_alone);
        let halves = Some(locale_match!(self.0 => LC_TIME::AM_PM)).filter(|halves| !halves.contains(&""));
        match letter {
            'A' => Some((Unit::Weekday, locale_match!(self.0 => LC_TIME::DAY))),
            'a' => Some((Unit::Weekday, locale_match!(self.0 => LC_TIME::ABDAY))),
            'B' => Some((Unit::Month, alone.unwrap_or(locale_match!(self.0 => LC_TIME::MON)))),
            'b' | 'h' => Some((Unit::Month, locale_match!(self.0 => LC_TIME::ABMON))),
            'p' | 'P' => Some((Unit::HalfOfTheDay, halves.unwrap_or(&["AM", "PM"]))),
            _ => None,
        }
    }
}

impl ClockFormat {
    pub fn parse(written: &str, calendar: Calendar) -> Result<ClockFormat, ClockFormatError> {
        let mut format = ClockFormat { written: written.to_owned(), parts: Vec::new() };
        format.add_parts(written, calendar)?;
        let is_all_literal = format.parts.iter().all(|part| matches!(part, ClockPart::Literal(_)));
        if is_all_literal { Err(ClockFormatError::NoCode) } else { Ok(format) }
    }

    pub fn has_names(&self) -> bool {
        self.parts.iter().any(|part| matches!(part, ClockPart::Name(Unit::Weekday | Unit::Month, _)))
    }

    pub fn reading(&self, instant: Timestamp, zone: &TimeZone) -> String {
        let time = instant.to_zoned_datetime(zone.clone());
        self.parts.iter().map(|part| part.at(&time)).collect()
    }

    /// When the reading may next differ. Without seconds that is the next minute, which is also when a zone changes its offset.
    pub fn next_change(&self, instant: Timestamp, zone: &TimeZone) -> Timestamp {
        let next = |unit: i64| {
            let second = (instant.as_second().div_euclid(unit) + 1) * unit;
            Timestamp::from_second(second).unwrap_or(Timestamp::MAX)
        };
        if self.reading(next(1), zone) == self.reading(instant, zone) { next(60) } else { next(1) }
    }

    fn add_parts(&mut self, mut rest: &str, calendar: Calendar) -> Result<(), ClockFormatError> {
        while let Some((literal, after)) = rest.split_once('%') {
            self.parts.push(ClockPart::Literal(literal.to_owned()));
            let is_a_flag = |character: char| character.is_ascii_digit() || "_-^#:.EO".contains(character);
            let (flags, after) = after.split_at(after.len() - after.trim_start_matches(is_a_flag).len());
            let mut characters = after.chars();
            let letter =
                characters.next().ok_or_else(|| ClockFormatError::UnknownCode(format!("%{flags}")))?;
            match calendar.expansion(letter) {
                Some(expansion) => self.add_parts(expansion, calendar)?,
                None => self.parts.push(ClockPart::of_code(flags, letter, calendar)?),
            }
            rest = characters.as_str();
        }
        self.parts.push(ClockPart::Literal(rest.to_owned()));
        Ok(())
    }
}

impl ClockPart {
    fn of_code(flags: &str, letter: char, calendar: Calendar) -> Result<ClockPart, ClockFormatError> {
        if let Some((unit, names)) = calendar.names(letter, flags.contains('O')) {
            let in_its_case = |name: &&str| match letter {
                _ if flags.contains('^') => name.trim().to_uppercase(),
                'P' => name.trim().to_lowercase(),
                _ => name.trim().to_owned(),
            };
            return Ok(ClockPart::Name(unit, names.iter().map(in_its_case).collect()));
        }
        let written = format!("%{flags}{letter}");
        // `E` and `O` ask for an era or other digits, and give the usual ones where there are none.
        let code = written.replace(['E', 'O'], "");
        let sample =
            jiff::fmt::strtime::format(&code, &Timestamp::UNIX_EPOCH.to_zoned_datetime(TimeZone::UTC));
        match (letter, sample) {
            ('f' | 'N', _) => Err(ClockFormatError::FinerThanASecond(written)),
            ('%' | 'n' | 't', Ok(literal)) => Ok(ClockPart::Literal(literal)),
            (_, Ok(_)) => Ok(ClockPart::Number(code)),
            (_, Err(_)) => Err(ClockFormatError::UnknownCode(written)),
        }
    }

    fn at(&self, time: &ZonedDateTime) -> String {
        match self {
            ClockPart::Literal(text) => text.clone(),
            ClockPart::Number(code) => jiff::fmt::strtime::format(code, time).unwrap_or_default(),
            ClockPart::Name(unit, names) => {
                let index = match unit {
                    Unit::Weekday => time.weekday().to_sunday_zero_offset(),
                    Unit::Month => time.month() - 1,
                    Unit::HalfOfTheDay => time.hour() / 12,
                };
                names.get(index as usize).cloned().unwrap_or_default()
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_and_dates_are_those_of_the_language() {
        let instant = "2027-03-01T14:05:09Z".parse().unwrap();
        for (tag, format, wanted) in [
            ("en", "%a %-d %b, %-I:%M %P, 100%%", "Mon 1 Mar, 2:05 pm, 100%"),
            ("en-GB", "%x", "01/03/27"),
            ("fr", "%^A %-d %B, %I %p", "LUNDI 1 mars, 02 PM"),
            ("fr-XX", "%x", "01/03/2027"),
            ("ru", "%-d %B, %OB", "1 марта, Март"),
            ("ar", "%A %p", "الاثنين م"),
            ("ja", "%b%-d日 %A", "3月1日 月曜日"),
            ("zh-Hant", "%A", "週一"),
            ("sr-Latn", "%A", "ponedeljak"),
            ("no", "%A", "mandag"),
        ] {
            let format = ClockFormat::parse(format, Calendar::of_language(tag).unwrap()).unwrap();
            assert_eq!(format.reading(instant, &TimeZone::UTC), wanted, "{tag}");
        }
    }

    #[test]
    fn every_language_can_write_a_whole_date() {
        let letters = || 'a'..='z';
        let tags =
            letters().flat_map(|first| letters().map(move |second| String::from_iter([first, second])));
        let known = Vec::from_iter(tags.filter_map(|tag| Some((Calendar::of_language(&tag)?, tag))));
        assert!(known.len() > 100);
        for (calendar, tag) in known {
            assert_eq!(ClockFormat::parse("%c %x %X %r", calendar).err(), None, "{tag}");
        }
    }
}
