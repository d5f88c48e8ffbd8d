//! All that a scenario plays: a show for each combination of its settings, and for each entry of its schedule.

use std::sync::Arc;

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::Show;
use crate::base::calendar::Schedule;
use crate::base::settings::{Combination, SettingList};

/// It is seen with one combination of settings at a time.
#[derive(Clone)]
pub struct Lineup {
    /// For each combination, the show of each entry. With a schedule, the last is the empty stage.
    shows: Vec<Vec<Arc<Show>>>,
    /// For each combination, its schedule, if the scenario has one.
    schedules: Arc<[Schedule]>,
    chosen: Combination,
}

/// One entry's show for each combination of settings.
#[derive(Clone)]
pub struct Variants(Arc<[Arc<Show>]>);

impl Lineup {
    /// The shows come combination by combination.
    pub(super) fn new(shows: &[Arc<Show>], schedules: Vec<Schedule>) -> Lineup {
        let by_combination = shows.chunk_by(|one, next| one.script.combination == next.script.combination);
        Lineup {
            shows: by_combination.map(Vec::from).collect(),
            schedules: schedules.into(),
            chosen: Combination::default(),
        }
    }

    /// The shows that the author wrote. There is at least one.
    pub fn shows(&self) -> &[Arc<Show>] {
        let shows = &self.shows[self.chosen.index()];
        &shows[..shows.len() - usize::from(self.schedule().is_some())]
    }

    pub fn settings(&self) -> &Arc<SettingList> {
        &self.shows[0][0].script.settings
    }

    pub fn chosen(&self) -> Combination {
        self.chosen
    }

    pub fn choose(&mut self, combination: Combination) {
        self.chosen = combination;
    }

    /// The lineup as it is seen with each combination in turn.
    pub fn with_each_combination(&self) -> impl Iterator<Item = Lineup> {
        self.settings().combinations().map(|chosen| Lineup { chosen, ..self.clone() })
    }

    /// Says what is wrong, unless there is a screen of this name whatever the settings are.
    pub fn check_screen(&self, name: &str) -> Result<(), String> {
        self.shows.iter().flatten().try_for_each(|show| show.script.check_screen(name))
    }

    pub fn schedule(&self) -> Option<&Schedule> {
        self.schedules.get(self.chosen.index())
    }

    pub fn zone(&self) -> TimeZone {
        self.named_zone().unwrap_or_else(TimeZone::system)
    }

    pub fn named_zone(&self) -> Option<TimeZone> {
        self.shows()[0].script.zone.clone()
    }

    /// The show whose turn it is.
    pub fn at(&self, instant: Timestamp) -> &Arc<Show> {
        &self.shows[self.chosen.index()][self.entry_at(instant)]
    }

    /// Like [`Lineup::at`], with the first entry in place of the empty stage.
    pub fn at_or_first(&self, instant: Timestamp) -> &Arc<Show> {
        self.shows().get(self.entry_at(instant)).unwrap_or(&self.shows()[0])
    }

    pub fn variants_at(&self, instant: Timestamp) -> Variants {
        self.variants_of(self.entry_at(instant))
    }

    /// How many entries there are, with the empty stage of a schedule.
    pub fn entries(&self) -> usize {
        self.shows[0].len()
    }

    pub fn variants_of(&self, entry: usize) -> Variants {
        Variants(self.shows.iter().map(|shows| shows[entry].clone()).collect())
    }

    pub fn has_a_place_for(&self, variants: &Variants) -> bool {
        variants.all().len() == self.shows.len() && variants.all()[0].entry() < self.entries()
    }

    /// Takes shows whose folders and tables have been read again, in place of those for the same entry.
    pub fn renew(&mut self, variants: &Variants) {
        for (shows, show) in self.shows.iter_mut().zip(variants.all()) {
            shows[show.entry()] = show.clone();
        }
    }

    /// One entry's shows, which then play at any time of day.
    pub fn only(&self, entry: usize) -> Lineup {
        let shows = self.shows.iter().map(|shows| vec![shows[entry].clone()]).collect();
        Lineup { shows, schedules: Arc::default(), chosen: self.chosen }
    }

    fn entry_at(&self, instant: Timestamp) -> usize {
        let entry = self.schedule().and_then(|schedule| schedule.entry_at(instant));
        entry.unwrap_or(self.entries() - 1)
    }
}

impl Variants {
    #[cfg(test)]
    pub fn only(show: &Arc<Show>) -> Variants {
        Variants([show.clone()].into())
    }

    pub fn all(&self) -> &[Arc<Show>] {
        &self.0
    }

    pub fn with(&self, combination: Combination) -> &Arc<Show> {
        &self.0[combination.index()]
    }

    pub fn settings(&self) -> &Arc<SettingList> {
        &self.0[0].script.settings
    }

    /// Whether these are the very same shows, and not those of another reading.
    pub fn are(&self, other: &Variants) -> bool {
        Arc::ptr_eq(&self.0[0], &other.0[0])
    }
}
