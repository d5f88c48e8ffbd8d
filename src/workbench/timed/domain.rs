//! The times at which the enabled transitions may fire, as a matrix of bounds on their differences.

use crate::workbench::delay::{Delay, Ticks};

/// `< value` is twice the value, and `<= value` one more, so that a tighter bound is a smaller number.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Bound(i64);

impl Bound {
    const NONE: Bound = Bound(i64::MAX);
    const ZERO: Bound = Bound(1);

    fn new(value: i64, is_strict: bool) -> Bound {
        Bound(2 * value + i64::from(!is_strict))
    }

    fn value(self) -> Option<i64> {
        (self != Bound::NONE).then_some(self.0 >> 1)
    }

    fn is_strict(self) -> bool {
        self.0 & 1 == 0
    }

    fn plus(self, other: Bound) -> Bound {
        let is_strict = self.is_strict() || other.is_strict();
        self.value().zip(other.value()).map_or(Bound::NONE, |(a, b)| Bound::new(a + b, is_strict))
    }
}

/// Where a clock of the next class comes from.
#[derive(Clone, Copy)]
pub enum Clock {
    /// It runs on from this clock of the class before.
    Kept(usize),
    Started(Delay),
}

/// A clock for each enabled transition. Every bound is as tight as the others allow, so equal domains
/// are equal matrices.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Domain {
    /// For each clock, bounds on its firing time and on minus that.
    ranges: Box<[(Bound, Bound)]>,
    /// Row i, column j bounds the firing time of i less that of j.
    differences: Box<[Bound]>,
}

impl Domain {
    pub fn clocks(&self) -> usize {
        self.ranges.len()
    }

    pub fn bytes_for(clocks: usize) -> usize {
        (clocks + 2) * clocks * size_of::<Bound>()
    }

    fn bound(&self, later: usize, earlier: usize) -> Bound {
        self.differences[later * self.clocks() + earlier]
    }

    /// The most by which one clock can fire after another.
    pub fn lag(&self, later: usize, earlier: usize) -> Option<i64> {
        self.bound(later, earlier).value()
    }

    pub fn interval(&self, clock: usize) -> Delay {
        let (upper, lower) = self.ranges[clock];
        Delay {
            excludes_earliest: lower.is_strict(),
            excludes_latest: upper.is_strict(),
            ..Delay::between(Ticks(-lower.value().unwrap_or(0)), upper.value().map(Ticks))
        }
    }

    pub fn can_fire_first(&self, clock: usize) -> bool {
        (0..self.clocks()).all(|other| self.bound(other, clock) >= Bound::ZERO)
    }

    /// The domain of `clocks`, counted from the moment when `fired` fires first.
    pub fn after(&self, fired: usize, clocks: &[Clock]) -> Domain {
        let range = |clock: &Clock| match *clock {
            Clock::Kept(old) => {
                let lower =
                    (0..self.clocks()).map(|other| self.bound(other, old)).fold(Bound::ZERO, Bound::min);
                (self.bound(old, fired), lower)
            }
            Clock::Started(delay) => (
                delay.latest.map_or(Bound::NONE, |latest| Bound::new(latest.0, delay.excludes_latest)),
                Bound::new(-delay.earliest.0, delay.excludes_earliest),
            ),
        };
        let ranges: Box<[(Bound, Bound)]> = clocks.iter().map(range).collect();
        let mut differences = Vec::with_capacity(clocks.len() * clocks.len());
        for (i, &later) in clocks.iter().enumerate() {
            differences.extend(clocks.iter().enumerate().map(|(j, &earlier)| {
                let by_ranges = ranges[i].0.plus(ranges[j].1);
                match (later, earlier) {
                    _ if i == j => Bound::ZERO,
                    (Clock::Kept(a), Clock::Kept(b)) => by_ranges.min(self.bound(a, b)),
                    _ => by_ranges,
                }
            }));
        }
        Domain { ranges, differences: differences.into() }
    }
}
