//! Times that the viewer may still move.

use crate::base::time::Time;

/// A time, with the time from which no press can move it any more.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Moment {
    pub at: Time,
    /// `known` is zero if no press ever could move the time.
    pub known: Time,
}

impl Moment {
    pub fn fixed(at: Time) -> Moment {
        Moment { at, known: Time::ZERO }
    }

    /// A length that the viewer decides is not known until it is over.
    pub(super) fn by_the_viewer(length: Time) -> Moment {
        Moment { at: length, known: length }
    }

    /// The end of a `length` that is counted from here.
    pub(super) fn then(self, length: Moment) -> Moment {
        let known = if length.known == Time::ZERO { self.known } else { self.at + length.known };
        Moment { at: self.at + length.at, known }
    }

    pub(super) fn later(self, other: Moment) -> Moment {
        Moment { at: self.at.max(other.at), known: self.known.max(other.known) }
    }

    pub(super) fn sooner(self, other: Moment) -> Moment {
        let at = self.at.min(other.at);
        Moment { at, known: self.known.max(other.known).min(at) }
    }
}
