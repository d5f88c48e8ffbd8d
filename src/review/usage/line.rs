//! One line of a player's log. Its texts are borrowed, since a year of a sign has millions of lines.

use std::borrow::Cow;

use jiff::Timestamp;
use jiff::civil::Date;
use serde::{Deserialize, Serialize};

/// serde borrows a `Cow` only where it is a field by itself, and not inside an `Option`.
#[derive(Clone, Deserialize, Serialize, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Text<'a>(#[serde(borrow)] pub Cow<'a, str>);

#[derive(Deserialize)]
#[serde(bound(deserialize = "'de: 'a"))]
pub struct Line<'a> {
    pub time: &'a str,
    pub event: &'a str,
    pub id: Option<Text<'a>>,
    pub file: Option<Text<'a>>,
    pub page: Option<u64>,
    pub label: Option<Text<'a>>,
    pub part: Option<&'a str>,
    pub by: Option<&'a str>,
    pub pressed: Option<bool>,
    pub answer: Option<Text<'a>>,
    pub message: Option<Text<'a>>,
}

/// All that a log has to tell one step from another.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StepName<'a> {
    pub id: Option<Text<'a>>,
    pub file: Option<Text<'a>>,
    pub page: Option<u64>,
    pub label: Option<Text<'a>>,
}

#[derive(Clone, Copy)]
pub struct When {
    /// The date on the sign's own clock.
    pub date: Date,
    /// Since 1970, in UTC.
    pub millis: i64,
}

/// Reads the times of lines. jiff is asked only when the date or the offset changes, since it is not built for speed.
#[derive(Default)]
pub struct TimeReader {
    /// The date and the offset as they were last written, and when that day began.
    day: Option<(String, String, When)>,
}

impl Text<'_> {
    pub fn owned(&self) -> Text<'static> {
        Text(Cow::Owned(self.0.to_string()))
    }
}

impl<'a> Line<'a> {
    /// A power cut leaves zeros or half a line, and a whole line may follow with nothing between.
    pub fn parse(bytes: &'a [u8]) -> serde_json::Result<Line<'a>> {
        const OPENING: &[u8] = br#"{"time""#;
        serde_json::from_slice(bytes).or_else(|_| {
            let start = bytes.windows(OPENING.len()).rposition(|part| part == OPENING).unwrap_or(0);
            let end = bytes.iter().rposition(|&byte| byte > b' ').map_or(start, |last| last + 1);
            serde_json::from_slice(&bytes[start..end])
        })
    }

    pub fn step(&self) -> StepName<'a> {
        StepName { id: self.id.clone(), file: self.file.clone(), page: self.page, label: self.label.clone() }
    }
}

impl StepName<'_> {
    pub fn owned(&self) -> StepName<'static> {
        let [id, file, label] =
            [&self.id, &self.file, &self.label].map(|text| text.as_ref().map(Text::owned));
        StepName { id, file, page: self.page, label }
    }
}

impl TimeReader {
    /// Takes a time as RFC 3339 has it.
    pub fn read(&mut self, text: &str) -> Option<When> {
        let (date, time) = text.split_once('T')?;
        let (time, offset) = time.split_at(time.find(['+', '-', 'Z'])?);
        let midnight = match &self.day {
            Some((known_date, known_offset, midnight)) if known_date == date && known_offset == offset => {
                *midnight
            }
            _ => {
                let instant: Timestamp = format!("{date}T00:00:00{offset}").parse().ok()?;
                let midnight = When { date: date.parse().ok()?, millis: instant.as_millisecond() };
                self.day.insert((date.to_owned(), offset.to_owned(), midnight)).2
            }
        };
        let (hours, rest) = time.split_once(':')?;
        let (minutes, seconds) = rest.split_once(':')?;
        let minutes = 60 * i64::from(hours.parse::<u8>().ok()?) + i64::from(minutes.parse::<u8>().ok()?);
        let seconds = seconds.parse::<f64>().ok().filter(|seconds| (0.0..61.0).contains(seconds))?;
        Some(When {
            millis: midnight.millis + 60_000 * minutes + (1000.0 * seconds).round() as i64,
            ..midnight
        })
    }
}
