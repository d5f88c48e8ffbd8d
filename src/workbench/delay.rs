//! Exact times in the net's own unit, and the delays of transitions.

use std::fmt;
use std::str::FromStr;

/// Millionths of the net's unit of time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ticks(pub i64);

impl Ticks {
    pub const PER_UNIT: i64 = 1_000_000;
    /// The longest that a delay can be, which leaves room to add a few.
    pub const MAX: Ticks = Ticks(100_000_000_000 * Ticks::PER_UNIT);

    pub fn units(self) -> f64 {
        self.0 as f64 / Ticks::PER_UNIT as f64
    }
}

impl FromStr for Ticks {
    type Err = String;

    fn from_str(text: &str) -> Result<Ticks, String> {
        let (whole, fraction) = text.trim().split_once('.').unwrap_or((text.trim(), ""));
        let fraction = fraction.trim_end_matches('0');
        if whole.is_empty() || !whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit()) {
            return Err(format!("`{text}` is not a time: write a number such as 2 or 2.5"));
        }
        if fraction.len() > 6 {
            return Err(format!("`{text}` has more than 6 decimals"));
        }
        let ticks = format!("{whole}{fraction:0<6}").parse().ok().map(Ticks);
        ticks.filter(|&ticks| ticks <= Ticks::MAX).ok_or_else(|| format!("a time is at most {}", Ticks::MAX))
    }
}

impl fmt::Display for Ticks {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let text = format!("{}.{:06}", self.0 / Ticks::PER_UNIT, self.0 % Ticks::PER_UNIT);
        f.pad(text.trim_end_matches('0').trim_end_matches('.'))
    }
}

/// An interval of time, or a fuzzy time if it has a usual range.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Delay {
    pub earliest: Ticks,
    /// None if it may wait for ever.
    pub latest: Option<Ticks>,
    pub excludes_earliest: bool,
    pub excludes_latest: bool,
    /// The top of the trapezoid.
    pub usual: Option<(Ticks, Ticks)>,
}

/// Makes one corner of a trapezoid from those of two others.
type CornerRule = fn(Ticks, Ticks) -> Ticks;

impl Delay {
    pub const ANY: Delay = Delay::between(Ticks(0), None);
    pub const INSTANT: Delay = Delay::between(Ticks(0), Some(Ticks(0)));

    pub const fn between(earliest: Ticks, latest: Option<Ticks>) -> Delay {
        Delay { earliest, latest, excludes_earliest: false, excludes_latest: false, usual: None }
    }

    /// Refuses an empty interval, and corners out of order.
    pub fn checked(self) -> Result<Delay, String> {
        let is_open = self.excludes_earliest || self.excludes_latest;
        if self.latest.is_some_and(|end| end < self.earliest || (is_open && end == self.earliest)) {
            return Err(format!("the interval {self} holds no time"));
        }
        if self.usual.is_some() && (self.latest.is_none() || !self.corners().is_sorted()) {
            return Err(format!("the fuzzy time {self} needs four numbers in rising order"));
        }
        Ok(self)
    }

    /// As a trapezoid. With no latest time, that is the earliest alone.
    pub fn corners(self) -> [Ticks; 4] {
        let latest = self.latest.unwrap_or(self.earliest);
        let (from, to) = self.usual.unwrap_or((self.earliest, latest));
        [self.earliest, from, to, latest]
    }

    /// The lower bound, in a form that sorts: a later bound is greater.
    pub fn lower(self) -> (Ticks, bool) {
        (self.earliest, self.excludes_earliest)
    }

    /// The upper bound, in a form that sorts: a later bound is greater.
    pub fn upper(self) -> (Ticks, bool) {
        self.latest.map_or((Ticks(i64::MAX), false), |latest| (latest, !self.excludes_latest))
    }

    pub fn overlaps(self, other: Delay) -> bool {
        self.lower() < other.upper() && other.lower() < self.upper()
    }

    /// One after the other; None if that is longer than [`Ticks::MAX`].
    pub fn then(self, next: Delay) -> Option<Delay> {
        let add = |a: Ticks, b: Ticks| Ticks(a.0 + b.0);
        let latest = self.latest.zip(next.latest).map(|(a, b)| add(a, b));
        let sum = Delay {
            earliest: add(self.earliest, next.earliest),
            latest,
            excludes_earliest: self.excludes_earliest || next.excludes_earliest,
            excludes_latest: latest.is_some() && (self.excludes_latest || next.excludes_latest),
            usual: None,
        };
        (sum.corners()[3] <= Ticks::MAX).then(|| sum.shaped_by(self, next, add, add))
    }

    /// When both have passed.
    pub fn later(self, other: Delay) -> Delay {
        let bounds = Delay::bounded_by(self.lower().max(other.lower()), self.upper().max(other.upper()));
        bounds.shaped_by(self, other, Ticks::max, Ticks::max)
    }

    /// When the first of the two has passed.
    pub fn sooner(self, other: Delay) -> Delay {
        let bounds = Delay::bounded_by(self.lower().min(other.lower()), self.upper().min(other.upper()));
        bounds.shaped_by(self, other, Ticks::min, Ticks::min)
    }

    /// Whichever of the two is chosen.
    pub fn either(self, other: Delay) -> Delay {
        let bounds = Delay::bounded_by(self.lower().min(other.lower()), self.upper().max(other.upper()));
        bounds.shaped_by(self, other, Ticks::min, Ticks::max)
    }

    fn bounded_by((earliest, excludes_earliest): (Ticks, bool), (latest, included): (Ticks, bool)) -> Delay {
        let latest = (latest <= Ticks::MAX).then_some(latest);
        let excludes_latest = latest.is_some() && !included;
        Delay { earliest, latest, excludes_earliest, excludes_latest, usual: None }
    }

    /// Fuzzy if `a` or `b` is, corner by corner.
    fn shaped_by(self, a: Delay, b: Delay, from: CornerRule, to: CornerRule) -> Delay {
        let is_fuzzy = a.usual.or(b.usual).is_some() && a.latest.and(b.latest).is_some();
        let (a, b) = (a.corners(), b.corners());
        Delay { usual: is_fuzzy.then(|| (from(a[1], b[1]), to(a[2], b[2]))), ..self }
    }

    /// The time below which `share` of the trapezoid's area lies.
    pub fn quantile(self, share: f64) -> Ticks {
        let [a, b, c, d] = self.corners().map(|corner| (corner.0 - self.earliest.0) as f64);
        let (rise, top, fall) = ((b - a) / 2.0, c - b, (d - c) / 2.0);
        let area = share * (rise + top + fall);
        let offset = if area < rise {
            (2.0 * area * (b - a)).sqrt()
        } else if area <= rise + top {
            b + area - rise
        } else {
            d - (2.0 * (rise + top + fall - area) * (d - c)).sqrt()
        };
        Ticks(self.earliest.0 + offset.round() as i64)
    }
}

/// Reads `5`, `[2,4]`, `]2,4[`, `[2,w[` and `[1,2,3,4]`. Closed brackets may be left out.
impl FromStr for Delay {
    type Err = String;

    fn from_str(text: &str) -> Result<Delay, String> {
        let text = text.trim();
        let inner = text.strip_prefix(['[', ']']).and_then(|rest| rest.strip_suffix(['[', ']']));
        let delay = match inner.unwrap_or(text).split(',').map(str::trim).collect::<Vec<_>>()[..] {
            [fixed] => Delay::between(fixed.parse()?, Some(fixed.parse()?)),
            [earliest, "w"] => Delay::between(earliest.parse()?, None),
            [earliest, latest] => Delay::between(earliest.parse()?, Some(latest.parse()?)),
            [a, b, c, d] => Delay {
                usual: Some((b.parse()?, c.parse()?)),
                ..Delay::between(a.parse()?, Some(d.parse()?))
            },
            _ => return Err(format!("`{text}` is not a delay: give one, two or four times")),
        };
        let excludes_latest = delay.latest.is_some() && text.ends_with('[');
        Delay { excludes_earliest: text.starts_with(']'), excludes_latest, ..delay }.checked()
    }
}

impl fmt::Display for Delay {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}{},", if self.excludes_earliest { ']' } else { '[' }, self.earliest)?;
        if let Some((from, to)) = self.usual {
            write!(f, "{from},{to},")?;
        }
        match self.latest {
            Some(latest) => write!(f, "{latest}{}", if self.excludes_latest { '[' } else { ']' }),
            None => write!(f, "w["),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn delay(text: &str) -> Delay {
        text.parse().unwrap()
    }

    #[test]
    fn fuzzy_times_combine_corner_by_corner() {
        let join = delay("5,10,10,20").later(delay("12"));
        let whole = delay("10,20,30,60").then(delay("5")).unwrap().then(join).unwrap();
        assert_eq!(whole.to_string(), "[27,37,47,85]");
        assert_eq!(delay("5,10,10,20").sooner(delay("12")).to_string(), "[5,10,10,12]");
    }

    #[test]
    fn a_trapezoid_is_drawn_from_as_a_density() {
        let quantiles = [0.0, 1.0 / 24.0, 0.5, 0.875, 1.0].map(|share| delay("10,20,30,60").quantile(share));
        assert_eq!(quantiles.map(Ticks::units), [10.0, 15.0, 30.0, 45.0, 60.0]);
    }

    #[test]
    fn open_bounds_are_kept_apart_from_closed_ones() {
        assert!(delay("[1,2]").overlaps(delay("[2,3]")));
        assert!(!delay("[1,2[").overlaps(delay("[2,3]")));
        assert!(!delay("[1,2]").overlaps(delay("]2,w[")));
        assert_eq!(delay("]0.5,2]").then(delay("[1,w[")).unwrap().to_string(), "]1.5,w[");
        for bad in ["[2,2[", "3,1", "1,3,2,4", "1,2,3", "-1", "1e3", "0.0000001", "100000000001", ""] {
            assert!(bad.parse::<Delay>().is_err(), "{bad}");
        }
    }
}
