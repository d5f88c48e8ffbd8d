//! The times at which the enabled transitions may fire.

use super::zone::{Bound, Instant, Zone};
use crate::workbench::delay::{Delay, Ticks};

/// Where a clock of the next class comes from.
#[derive(Clone, Copy)]
pub enum NextClock {
    /// The clock runs on from this one of the class before.
    Kept(usize),
    Started(Delay),
}

/// A clock for each enabled transition. Its firing time is the instant of the zone after its own number.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Domain(Zone);

impl NextClock {
    fn instant(&self) -> Instant {
        match *self {
            NextClock::Kept(old) => Instant::Kept(old + 1),
            NextClock::Started(delay) => Instant::New([
                delay.latest.map_or(Bound::NONE, |latest| Bound::new(latest.0, delay.excludes_latest)),
                Bound::new(-delay.earliest.0, delay.excludes_earliest),
            ]),
        }
    }
}

impl Domain {
    pub fn starting(clocks: &[NextClock]) -> Domain {
        Domain(Zone::default().seen_from(0, clocks.iter().map(NextClock::instant)))
    }

    pub fn clocks(&self) -> usize {
        self.0.count() - 1
    }

    pub fn bytes_for(clocks: usize) -> usize {
        (clocks + 1).pow(2) * size_of::<Bound>()
    }

    /// The most by which one clock can fire after another.
    pub fn lag(&self, later: usize, earlier: usize) -> Option<i64> {
        self.0.bound(later + 1, earlier + 1).value()
    }

    pub fn interval(&self, clock: usize) -> Delay {
        let (upper, lower) = (self.0.bound(clock + 1, 0), self.0.bound(0, clock + 1));
        Delay {
            excludes_earliest: lower.is_strict(),
            excludes_latest: upper.is_strict(),
            ..Delay::between(Ticks(-lower.value().unwrap_or(0)), upper.value().map(Ticks))
        }
    }

    pub fn can_fire_first(&self, clock: usize) -> bool {
        (1..self.0.count()).all(|other| self.0.allows(clock + 1, other, Bound::ZERO))
    }

    /// The domain of `clocks`, counted from the moment when `fired` fires first.
    pub fn after(&self, fired: usize, clocks: &[NextClock]) -> Domain {
        let mut zone = self.0.clone();
        zone.put_first(fired + 1, 1..zone.count());
        Domain(zone.seen_from(fired + 1, clocks.iter().map(NextClock::instant)))
    }
}
