//! All that a scenario plays: one show, or one for each entry of its schedule.

use std::sync::Arc;

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::Show;
use crate::base::calendar::Schedule;

#[derive(Clone)]
pub struct Lineup {
    /// With a schedule, the last is the empty stage.
    pub(super) shows: Vec<Arc<Show>>,
    pub(super) schedule: Option<Arc<Schedule>>,
}

impl Lineup {
    /// The shows that the author wrote. There is at least one.
    pub fn shows(&self) -> &[Arc<Show>] {
        &self.shows[..self.shows.len() - usize::from(self.schedule.is_some())]
    }

    pub fn schedule(&self) -> Option<&Schedule> {
        self.schedule.as_deref()
    }

    pub fn zone(&self) -> TimeZone {
        self.named_zone().unwrap_or_else(TimeZone::system)
    }

    pub fn named_zone(&self) -> Option<TimeZone> {
        self.schedule.as_ref()?.named_zone.clone()
    }

    /// The show whose turn it is.
    pub fn at(&self, instant: Timestamp) -> &Arc<Show> {
        let entry = self.schedule.as_ref().and_then(|schedule| schedule.entry_at(instant));
        &self.shows[entry.unwrap_or(self.shows.len() - 1)]
    }

    /// Takes a show whose folders have been read again, in place of the one for the same entry.
    pub fn renew(&mut self, show: &Arc<Show>) {
        self.shows[show.entry()] = show.clone();
    }
}
