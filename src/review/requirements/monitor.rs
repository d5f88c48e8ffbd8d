//! What each kind of demand makes of the instants that a search goes through. The search itself judges the times.
//!
//! A demand has one *count*: the time since the start, since the last input, since its step began, or since the oldest
//! trigger that has not had its step. A later trigger is answered by the same playing, and sooner.

use super::problem::Problem;
use crate::base::effort::{Budget, OutOfBudget};
use crate::language::scenario::{Demand, Trigger};
use crate::model::engine::Input;
use crate::model::game::{GameState, GameToken};
use crate::model::net::StepId;

/// All that a verdict depends on, but for the times.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MonitoredState {
    pub game: GameState,
    pub memory: MonitorMemory,
}

/// What a demand must know of the way to a state.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum MonitorMemory {
    #[default]
    Nothing,
    /// The step that must play has done so.
    HasPlayed,
    /// The step of a `whenever` is still to follow its trigger.
    Owed,
    OwedFromTheLastLap,
}

/// What happens in one instant.
pub struct Happening<'a> {
    /// There is nothing before the start.
    pub before: Option<&'a MonitoredState>,
    pub press: Option<&'a Input>,
    /// The watched steps that start.
    pub starting: &'a [StepId],
    pub after: &'a GameState,
}

#[derive(Default)]
pub struct MonitorReading {
    pub memory: MonitorMemory,
    /// The count begins here.
    pub restarts: bool,
    /// The step whose length is counted stops playing here.
    pub ends_a_playing: bool,
    /// The demand has something to count, and that is over as it begins.
    pub takes_no_time: bool,
    /// The demand fails here, whatever the times.
    pub is_a_breach: bool,
}

impl Problem<'_> {
    pub fn read(&self, event: &Happening) -> MonitorReading {
        let (watched, demand) = (&self.witness.watched, self.witness.demand);
        let playing = watched.playing_in(event.after).count();
        match demand {
            Demand::EndsWithin(_) => {
                MonitorReading { restarts: event.before.is_none(), ..MonitorReading::default() }
            }
            Demand::Unattended(_) => {
                let was_home = event.before.is_none_or(|before| self.is_home(&before.game));
                MonitorReading { restarts: was_home || event.press.is_some(), ..MonitorReading::default() }
            }
            Demand::Apart(_) => {
                MonitorReading { restarts: true, is_a_breach: playing > 1, ..MonitorReading::default() }
            }
            Demand::Reachable { .. } => MonitorReading { restarts: true, ..MonitorReading::default() },
            Demand::Lasts(..) | Demand::LastsIfItPlays(..) => {
                let starts = !event.starting.is_empty();
                let was_playing = event.before.is_some_and(|it| watched.playing_in(&it.game).count() > 0);
                let must_play = matches!(demand, Demand::Lasts(..));
                let memory = if starts && must_play { MonitorMemory::HasPlayed } else { event.memory() };
                let (restarts, takes_no_time) = (starts || playing == 0, starts && playing == 0);
                let is_a_breach = must_play && event.after.is_over && memory != MonitorMemory::HasPlayed;
                MonitorReading {
                    memory,
                    restarts,
                    ends_a_playing: was_playing && restarts,
                    takes_no_time,
                    is_a_breach,
                }
            }
            Demand::Whenever { trigger, then, .. } => self.read_for_a_whenever(trigger, *then, event),
        }
    }

    fn read_for_a_whenever(
        &self,
        trigger: &Trigger<StepId>,
        then: Option<StepId>,
        event: &Happening,
    ) -> MonitorReading {
        let starts = then.is_some_and(|then| event.starting.contains(&then));
        let (is_triggered, is_answered) = match trigger {
            Trigger::Start(first) => (event.starting.contains(first), starts),
            Trigger::Press(_) => (
                event.press.is_some_and(|input| self.witness.is_the_trigger(input)),
                starts || self.witness.watched.playing_in(event.after).count() > 0,
            ),
        };
        let memory = match event.memory() {
            _ if is_answered => MonitorMemory::Nothing,
            MonitorMemory::Nothing if is_triggered => MonitorMemory::Owed,
            memory => memory,
        };
        // A step that one whole lap can do without can be kept from every lap.
        let has_no_lap_left = match memory {
            MonitorMemory::Owed => matches!(trigger, Trigger::Start(_)),
            other => other == MonitorMemory::OwedFromTheLastLap,
        };
        MonitorReading {
            memory,
            restarts: event.memory() == MonitorMemory::Nothing || is_answered,
            ends_a_playing: false,
            takes_no_time: is_triggered && is_answered,
            is_a_breach: event.after.is_over && has_no_lap_left,
        }
    }

    /// Whether the count must stay within the demand's limit for as long as the show is in this situation.
    pub fn is_counting(&self, situation: &MonitoredState) -> bool {
        match self.witness.demand {
            Demand::EndsWithin(_) => true,
            Demand::Unattended(_) => !self.is_home(&situation.game),
            _ => matches!(situation.memory, MonitorMemory::Owed | MonitorMemory::OwedFromTheLastLap),
        }
    }

    fn is_home(&self, state: &GameState) -> bool {
        let open = state.tokens.iter().filter(|token| token.is_waiting(&self.board));
        self.witness.home.is_reached(open.map(GameToken::site))
    }

    /// Whether the steps that the demand is about are too far behind for anything later to matter.
    pub fn is_settled(&self, situation: &MonitoredState, budget: &Budget) -> Result<bool, OutOfBudget> {
        let (needed, only) = match (self.witness.demand, situation.memory) {
            (Demand::Lasts(..), MonitorMemory::HasPlayed) => (1, None),
            (Demand::LastsIfItPlays(..) | Demand::Reachable { .. }, _) => (1, None),
            (Demand::Whenever { trigger: Trigger::Start(first), .. }, MonitorMemory::Nothing) => {
                (1, Some(*first))
            }
            // With no steps, the demand only serves a search that is to go through every state.
            (Demand::Apart(steps), _) if !steps.is_empty() => (2, None),
            _ => return Ok(false),
        };
        let places = &self.witness.watched.places;
        budget.spend(places.len() * situation.game.tokens.len())?;
        let to_come = places.iter().filter(|&&(site, step)| {
            only.is_none_or(|only| only == step) && self.may_yet_play(&situation.game, site)
        });
        Ok(to_come.take(needed).count() < needed)
    }
}

impl Happening<'_> {
    fn memory(&self) -> MonitorMemory {
        self.before.map_or(MonitorMemory::Nothing, |before| before.memory)
    }
}
