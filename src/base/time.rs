//! Exact time.

use std::fmt;
use std::ops::{Add, AddAssign, Sub};
use std::time::{Duration, Instant};

/// An instant or a length in flicks (1/705,600,000 s), which divide every common sample and frame
/// rate. Arithmetic saturates, and [`Time::NEVER`] absorbs whatever is added to or taken from it.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize,
)]
pub struct Time(i64);

const PER_SECOND: i64 = 705_600_000;

impl Time {
    pub const ZERO: Time = Time(0);
    /// The smallest step: `t - TICK` is the last instant of an interval that ends at `t`.
    pub const TICK: Time = Time(1);
    pub const NEVER: Time = Time(i64::MAX);
    /// The longest scenario allowed.
    pub const YEAR: Time = Time::seconds(365 * 24 * 3600);

    pub const fn seconds(seconds: i64) -> Time {
        Time(seconds.saturating_mul(PER_SECOND))
    }

    pub const fn millis(millis: i64) -> Time {
        Time(millis.saturating_mul(PER_SECOND / 1000))
    }

    /// The nearest time; NaN gives zero.
    pub fn from_secs(seconds: f64) -> Time {
        Time((seconds * PER_SECOND as f64).round() as i64)
    }

    pub const fn from_ticks(ticks: i64) -> Time {
        Time(ticks)
    }

    pub fn ticks(self) -> i64 {
        self.0
    }

    pub fn as_secs(self) -> f64 {
        self.0 as f64 / PER_SECOND as f64
    }

    /// Seconds to the nanosecond, so that they print without noise.
    pub fn as_json_secs(self) -> f64 {
        (self.as_secs() * 1e9).round() / 1e9
    }

    /// The time nearest to `numerator / denominator` seconds, such as samples over their rate.
    pub fn ratio(numerator: i64, denominator: i64) -> Time {
        let flicks = i128::from(numerator) * i128::from(PER_SECOND);
        Time(divide_rounding(flicks, denominator.max(1).into()))
    }

    /// The nearest count of samples or frames at `rate` a second.
    pub fn frames(self, rate: u32) -> i64 {
        divide_rounding(i128::from(self.0) * i128::from(rate), PER_SECOND.into())
    }

    pub fn times(self, count: u64) -> Time {
        Time(self.0.saturating_mul(i64::try_from(count).unwrap_or(i64::MAX)))
    }

    pub fn scaled(self, factor: f64) -> Time {
        Time((self.0 as f64 * factor).round() as i64)
    }

    /// How many whole `unit`s fit in this length; none in a negative one.
    pub fn count_of(self, unit: Time) -> u64 {
        (self.0.max(0) / unit.0.max(1)) as u64
    }

    /// This length as a share of `whole`, kept between 0 and 1.
    pub fn share_of(self, whole: Time) -> f32 {
        (self.0 as f64 / whole.0.max(1) as f64).clamp(0.0, 1.0) as f32
    }

    /// How far apart two times are, whichever is the later.
    pub fn distance_to(self, other: Time) -> Time {
        (self - other).max(other - self)
    }

    /// The length from one instant to another, which is negative if that is the earlier.
    pub fn between(from: Instant, to: Instant) -> Time {
        Time::from(to.saturating_duration_since(from)) - Time::from(from.saturating_duration_since(to))
    }

    pub fn finite(self) -> Option<Time> {
        (self != Time::NEVER).then_some(self)
    }

    /// Negative lengths become zero.
    pub fn to_duration(self) -> Duration {
        Duration::from_secs_f64(self.as_secs().max(0.0))
    }
}

fn divide_rounding(numerator: i128, denominator: i128) -> i64 {
    let nearest = (2 * numerator + denominator).div_euclid(2 * denominator);
    nearest.clamp(i64::MIN.into(), i64::MAX.into()) as i64
}

impl From<Duration> for Time {
    fn from(duration: Duration) -> Time {
        Time::from_secs(duration.as_secs_f64())
    }
}

impl Add for Time {
    type Output = Time;

    fn add(self, other: Time) -> Time {
        let never_comes = self == Time::NEVER || other == Time::NEVER;
        if never_comes { Time::NEVER } else { Time(self.0.saturating_add(other.0)) }
    }
}

impl AddAssign for Time {
    fn add_assign(&mut self, other: Time) {
        *self = *self + other;
    }
}

impl Sub for Time {
    type Output = Time;

    fn sub(self, other: Time) -> Time {
        if self == Time::NEVER { self } else { Time(self.0.saturating_sub(other.0)) }
    }
}

/// To the millisecond, in a form that a scenario accepts: `2.5s`, `1:30`, `1:02:03.5`.
impl fmt::Display for Time {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        if *self == Time::NEVER {
            return formatter.pad("never");
        }
        let sign = if self.frames(1000) < 0 { "-" } else { "" };
        let millis = self.frames(1000).unsigned_abs();
        let fraction = format!(".{:03}", millis % 1000);
        let fraction = fraction.trim_end_matches('0').trim_end_matches('.');
        let (hours, minutes, seconds) = (millis / 3_600_000, millis / 60_000 % 60, millis / 1000 % 60);
        formatter.pad(&match (hours, minutes) {
            (0, 0) => format!("{sign}{seconds}{fraction}s"),
            (0, _) => format!("{sign}{minutes}:{seconds:02}{fraction}"),
            _ => format!("{sign}{hours}:{minutes:02}:{seconds:02}{fraction}"),
        })
    }
}

/// Why some text is not a duration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ParseTimeError {
    #[error("not a duration; write one like 2s, 500ms, 1min30s or 1:30")]
    Malformed,
    #[error("a duration cannot be negative")]
    Negative,
    #[error("the number is too large to be a duration")]
    Overflow,
}

impl std::str::FromStr for Time {
    type Err = ParseTimeError;

    fn from_str(text: &str) -> Result<Time, ParseTimeError> {
        let text = text.trim().to_lowercase();
        let text = text.replace(',', if is_thousands_of_millis(&text) { "" } else { "." });
        if let Some(rest) = text.strip_prefix(['-', '\u{2212}']) {
            let negative = rest.starts_with(|c: char| c.is_ascii_digit() || c == '.');
            return Err(if negative { ParseTimeError::Negative } else { ParseTimeError::Malformed });
        }
        let plain = text.parse::<f64>().ok().filter(|_| text.contains(|c: char| c.is_ascii_digit()));
        let seconds = plain
            .or_else(|| if text.contains(':') { clock_seconds(&text) } else { unit_seconds(&text) })
            .ok_or(ParseTimeError::Malformed)?;
        Time::from_secs(seconds).finite().ok_or(ParseTimeError::Overflow)
    }
}

/// `1,500ms` is a second and a half, since nobody times a show to the microsecond.
fn is_thousands_of_millis(text: &str) -> bool {
    let Some(number) = text.strip_suffix("ms").or_else(|| text.strip_suffix("msec")) else {
        return false;
    };
    let number = number.trim_end();
    let mut groups = number.split(',');
    let first = groups.next().unwrap_or_default();
    number.chars().all(|c| c.is_ascii_digit() || c == ',')
        && (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && groups.all(|group| group.len() == 3)
}

fn decimal(text: &str) -> Option<f64> {
    text.chars().all(|c| c.is_ascii_digit() || c == '.').then(|| text.parse().ok())?
}

fn clock_seconds(text: &str) -> Option<f64> {
    let fields: Vec<&str> = text.split(':').collect();
    let (_, whole) = fields.split_last()?;
    if fields.len() > 3 || whole.iter().any(|field| field.contains('.')) {
        return None;
    }
    fields[1..].iter().try_fold(decimal(fields[0])?, |total, field| {
        Some(total * 60.0 + decimal(field).filter(|&value| value < 60.0)?)
    })
}

/// Terms such as `1h`, `30min` and `2 s`, each unit smaller than the one before.
fn unit_seconds(mut text: &str) -> Option<f64> {
    let (mut total, mut previous) = (0.0, f64::INFINITY);
    loop {
        let (number, rest) = text.split_at(text.find(char::is_alphabetic)?);
        let (unit, rest) = rest.split_at(rest.find(|c: char| !c.is_alphabetic()).unwrap_or(rest.len()));
        let unit = match unit {
            "ms" | "msec" => 0.001,
            "s" | "sec" | "secs" | "second" | "seconds" => 1.0,
            "m" | "min" | "mins" | "minute" | "minutes" => 60.0,
            "h" | "hr" | "hour" | "hours" => 3600.0,
            _ => return None,
        };
        if unit >= previous {
            return None;
        }
        total += decimal(number.trim())? * unit;
        if rest.is_empty() {
            return Some(total);
        }
        (text, previous) = (rest, unit);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_a_duration_is_read() {
        for (millis, spellings) in [
            (40, &["40,0ms"][..]),
            (500, &["500ms", ".5s"]),
            (1000, &["1000,000ms"]),
            (1500, &["1,500ms", "1,500s"]),
            (2000, &["2", "2 s", "2\u{a0}S"]),
            (2500, &["2.5", "2,5"]),
            (90_000, &["1min30s", "1 min 30 s", "1:30"]),
            (180_000, &["3min"]),
            (1_000_000, &["1e3"]),
            (1_200_000, &["1,200,000 msec"]),
            (3_600_000, &["1h"]),
            (3_723_500, &["01:02:03.5"]),
        ] {
            spellings.iter().for_each(|text| assert_eq!(text.parse(), Ok(Time::millis(millis)), "{text}"));
        }
    }

    #[test]
    fn what_is_not_a_duration_is_told_apart() {
        for text in
            ["", "soon", "s", "nan", ".inf", "inf", "1:75", "1:2:3:4", "1s1min", "1min30", "1.2.3", "1:"]
        {
            assert_eq!(text.parse::<Time>(), Err(ParseTimeError::Malformed), "{text}");
        }
        assert_eq!("-1s".parse::<Time>(), Err(ParseTimeError::Negative));
        assert_eq!("1e400".parse::<Time>(), Err(ParseTimeError::Overflow));
    }

    #[test]
    fn printed_times_read_back() {
        for millis in [0, 1, 2500, 60_000, 90_250, 3_723_500] {
            assert_eq!(Time::millis(millis).to_string().parse(), Ok(Time::millis(millis)));
        }
    }

    #[test]
    fn sample_counts_survive_a_round_trip() {
        for rate in [8000, 11025, 44100, 48000, 44101, 192_000] {
            assert_eq!(Time::ratio(123_456_789, rate.into()).frames(rate), 123_456_789);
        }
    }
}
