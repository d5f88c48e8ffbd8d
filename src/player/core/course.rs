//! What players in step tell each other.

use std::sync::Arc;
use std::time::Instant;

use serde::{Deserialize, Serialize};

use super::Command;
use super::transport::Playback;
use crate::base::settings::{Assignment, Combination};
use crate::base::time::Time;
use crate::model::engine::{Deed, Target};
use crate::model::net::StepId;
use crate::show::{Playthrough, Show, Variants};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Part {
    #[default]
    Solo,
    Leader,
    Follower,
}

/// All that a follower needs to play what its leader does, until something is pressed.
#[derive(Clone)]
pub struct Course {
    /// The instant from which the progress counts.
    pub instant: Instant,
    pub progress: Progress,
    pub lap: LapRecord,
    pub next_lap: Option<LapRecord>,
    /// How far each ticker had run when the lap began.
    pub tickers: Vec<(StepId, Time)>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Progress {
    pub whereabouts: Whereabouts,
    /// How long ago the clock stood there. It is negative if the clock is yet to start, and a held clock has none.
    pub age: Option<Time>,
    /// How soon all players show the last change. It is negative once they have.
    pub shown_in: Time,
    pub is_blank: bool,
    pub breaks: Breaks,
}

/// The fields of a playhead that its followers need, apart from its laps.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Whereabouts {
    pub laps: u64,
    pub earlier_laps: Time,
    pub position: Time,
    pub lead: Time,
    pub cut_at: Option<Time>,
    pub motion: Playback,
}

/// Counts of the times that the leader's clock did not simply run on. A follower that misses a course still sees them change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Breaks {
    pub seeks: u64,
    /// Seeks, pauses and changes of speed, and each start of the clock after them.
    pub all: u64,
}

#[derive(Clone)]
pub struct LapRecord {
    pub variants: Variants,
    pub combination: Combination,
    pub deeds: Vec<Deed>,
}

/// A follower's input, for its leader to act on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Request {
    Command(Command),
    Key(String),
    Signal(String),
    Pick(Target),
    Values(Vec<Assignment>),
    /// A key or a touch, which counts against `idle`.
    Somebody,
}

/// How much notice of a press a follower needs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Notice {
    /// How long a message from the leader may take.
    pub delay: Time,
    /// How far ahead of the clock its sound is mixed.
    pub mixed_ahead: Time,
}

impl Course {
    pub fn laps(&self) -> impl Iterator<Item = &LapRecord> {
        std::iter::once(&self.lap).chain(&self.next_lap)
    }
}

impl Progress {
    /// The same progress, counted from an instant that is so much later.
    pub fn later_by(self, length: Time) -> Progress {
        Progress { age: self.age.map(|age| age + length), shown_in: self.shown_in - length, ..self }
    }

    /// How far the clock has moved from the whereabouts.
    pub fn moved(&self) -> Time {
        self.age.unwrap_or_default().max(Time::ZERO).scaled(self.whereabouts.motion.rate())
    }

    /// The clock, on the scale of `Playhead::elapsed`.
    pub fn elapsed(&self) -> Time {
        self.whereabouts.earlier_laps + self.whereabouts.position + self.moved()
    }
}

impl LapRecord {
    pub fn show(&self) -> &Arc<Show> {
        self.variants.with(self.combination)
    }

    pub fn lap(&self) -> Playthrough {
        let fresh = Playthrough::for_a_viewer(self.show(), &[]);
        fresh.with_deeds(&self.deeds).map_or(fresh, |(lap, _)| lap)
    }
}
