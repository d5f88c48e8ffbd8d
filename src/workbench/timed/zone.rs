//! A set of possible values for some instants, as a matrix of bounds on their differences.

/// `< value` is twice the value, and `<= value` one more, so that a tighter bound is a smaller number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bound(i64);

/// Where an instant of a new zone comes from.
#[derive(Clone, Copy)]
pub enum Instant {
    /// The instant is this one of the zone before.
    Kept(usize),
    /// The instant is new, with these bounds on its distance from the origin, and on minus that.
    New([Bound; 2]),
}

/// The first instant is the origin. Every bound is as tight as the others allow, so equal zones are equal matrices.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Zone {
    count: usize,
    /// Row i, column j bounds instant i less instant j.
    bounds: Box<[Bound]>,
}

impl Bound {
    pub const NONE: Bound = Bound(i64::MAX);
    pub const ZERO: Bound = Bound(1);
    pub const BELOW_ZERO: Bound = Bound(0);

    pub fn new(value: i64, is_strict: bool) -> Bound {
        Bound(2 * value + i64::from(!is_strict))
    }

    pub fn value(self) -> Option<i64> {
        (self != Bound::NONE).then_some(self.0 >> 1)
    }

    pub fn is_strict(self) -> bool {
        self.0 & 1 == 0
    }

    fn plus(self, other: Bound) -> Bound {
        let is_strict = self.is_strict() || other.is_strict();
        self.value().zip(other.value()).map_or(Bound::NONE, |(a, b)| Bound::new(a + b, is_strict))
    }
}

impl Default for Zone {
    fn default() -> Zone {
        Zone { count: 1, bounds: Box::new([Bound::ZERO]) }
    }
}

impl Zone {
    /// How many instants it has, with the origin.
    pub fn count(&self) -> usize {
        self.count
    }

    pub fn bound(&self, later: usize, earlier: usize) -> Bound {
        self.bounds[later * self.count + earlier]
    }

    /// Whether `later - earlier` can keep to `bound`.
    pub fn allows(&self, later: usize, earlier: usize, bound: Bound) -> bool {
        bound.plus(self.bound(earlier, later)) >= Bound::ZERO
    }

    /// Keeps the values that keep to a bound which the zone allows.
    pub fn restrict(&mut self, later: usize, earlier: usize, bound: Bound) {
        if bound < self.bound(later, earlier) {
            let row = Vec::from_iter((0..self.count).map(|other| bound.plus(self.bound(earlier, other))));
            self.tighten(later, &row);
        }
    }

    /// Keeps the values in which `first` is no later than any instant `among`, which the zone must allow.
    pub fn put_first(&mut self, first: usize, among: std::ops::Range<usize>) {
        let least = |other| among.clone().map(|rival| self.bound(rival, other)).fold(Bound::NONE, Bound::min);
        self.tighten(first, &Vec::from_iter((0..self.count).map(least)));
    }

    /// `row` has new bounds on `instant` less each of the others.
    fn tighten(&mut self, instant: usize, row: &[Bound]) {
        for bounds in self.bounds.chunks_exact_mut(self.count) {
            let to_the_instant = bounds[instant];
            for (bound, &onward) in bounds.iter_mut().zip(row) {
                *bound = to_the_instant.plus(onward).min(*bound);
            }
        }
    }

    /// Adds the values in which an instant is later than it could be.
    pub fn let_be_later(&mut self, instant: usize) {
        for other in (0..self.count).filter(|&other| other != instant) {
            self.bounds[instant * self.count + other] = Bound::NONE;
        }
    }

    pub fn let_be_earlier(&mut self, instant: usize) {
        for other in (0..self.count).filter(|&other| other != instant) {
            self.bounds[other * self.count + instant] = Bound::NONE;
        }
    }

    /// Both must have the same instants.
    pub fn includes(&self, other: &Zone) -> bool {
        self.bounds.iter().zip(&other.bounds).all(|(own, other)| own >= other)
    }

    /// Becomes the least zone that includes both.
    pub fn widen(&mut self, other: &Zone) {
        self.bounds.iter_mut().zip(&other.bounds).for_each(|(own, &other)| *own = other.max(*own));
    }

    /// The zone that has one of these instants for its origin, and then `instants`.
    pub fn seen_from(&self, origin: usize, instants: impl IntoIterator<Item = Instant>) -> Zone {
        let instants = Vec::from_iter(std::iter::once(Instant::Kept(origin)).chain(instants));
        let range = |instant| match instant {
            Instant::Kept(old) => [self.bound(old, origin), self.bound(origin, old)],
            Instant::New(range) => range,
        };
        let mut bounds = Vec::with_capacity(instants.len() * instants.len());
        for (i, &later) in instants.iter().enumerate() {
            bounds.extend(instants.iter().enumerate().map(|(j, &earlier)| match (later, earlier) {
                _ if i == j => Bound::ZERO,
                (Instant::Kept(a), Instant::Kept(b)) => self.bound(a, b),
                _ => range(later)[0].plus(range(earlier)[1]),
            }));
        }
        Zone { count: instants.len(), bounds: bounds.into() }
    }
}
