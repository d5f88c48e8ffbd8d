//! Tries every way that the viewer can press, in dense time.
//!
//! A *class* is a state, and a zone for the instants at which its countdowns run out, counted from the instant that led to it.
//! The next instant is any up to the earliest of those, and the search splits by which countdowns run out just then, and by
//! what is pressed. Countdowns are never longer than the scenario says, so there are finitely many zones. One that lies within
//! another of the same state is dropped.
//!
//! A requirement about time adds one more instant to the zone: when its count began. Of two values for that, the worse can
//! do all that the better can, so the better ones are all let in. That keeps the zones few, and the worst value exact.

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use super::presses;
use super::problem::Problem;
use super::tally::ButtonTally;
use crate::base::effort::{Budget, OutOfBudget};
use crate::base::time::Time;
use crate::language::scenario::Demand;
use crate::model::engine::Input;
use crate::model::game::{Board, Countdown, CountdownSource, GameState, GameToken, NextState, TokenGame};
use crate::model::net::StepId;
use crate::workbench::timed::zone::{Bound, Instant, Zone};

/// What it costs to make a class, apart from its zone, and to keep each byte.
const CLASS_WORK: usize = 400;

#[derive(Clone, Copy, PartialEq)]
pub enum Method {
    /// The earliest state comes first, so that all ways to a slide are known before the search goes on from it.
    Thorough,
    /// The state that takes the fewest presses comes first, which finds a plain fault among very many ways to press.
    Sparing,
    /// The latest state comes first, which finds a late fault sooner.
    Diving,
    /// Each state has one zone, which includes all of its own. That lets in runs that cannot be, so it can only prove.
    Merging,
}

pub enum SearchResult {
    /// The requirement holds, with the worst time that it has to allow for.
    Holds(Time),
    Fails(Vec<Move>),
}

/// One instant on the way to a fault. The first is the start.
#[derive(Clone, Default)]
pub struct Move {
    /// For each countdown of the state before, whether it runs out.
    pub due: Vec<bool>,
    pub press: Option<Input>,
    /// Where each countdown of the state after comes from.
    pub origins: Vec<CountdownSource>,
    /// The requirement's count begins here.
    pub restarts: bool,
    /// This instant is too early or too late, by that count.
    pub is_the_fault: bool,
}

struct Class {
    state: Rc<GameState>,
    /// The zone's instants are the origin, the countdowns, and the count's beginning. A class that another includes has none.
    zone: Option<Zone>,
    /// The class before, and the move from there if time passes.
    before: Option<usize>,
    by: Option<Move>,
    /// How many presses there are on the way to this class.
    presses: usize,
}

enum Halt {
    Breach(Option<usize>, Move),
    OutOfBudget,
}

pub struct ClassSearch<'a> {
    problem: &'a Problem<'a>,
    board: &'a Board<'a>,
    demand: &'a Demand<StepId>,
    method: Method,
    budget: &'a Budget,
    classes: Vec<Class>,
    by_state: HashMap<Rc<GameState>, Vec<usize>>,
    /// The classes that are still to be expanded, each after its rank and its state.
    pending: BTreeSet<(usize, Rc<GameState>, usize)>,
    worst: Option<Time>,
    /// The search keeps a tally only if it is for the buttons that can be taken.
    tally: Option<ButtonTally>,
}

impl From<OutOfBudget> for Halt {
    fn from(_: OutOfBudget) -> Halt {
        Halt::OutOfBudget
    }
}

impl<'a> ClassSearch<'a> {
    pub fn run(problem: &Problem, method: Method, budget: &Budget) -> Result<SearchResult, OutOfBudget> {
        let mut search = ClassSearch::new(problem, method, budget);
        match search.explore() {
            Ok(()) => Ok(SearchResult::Holds(search.worst.unwrap_or_default())),
            Err(Halt::OutOfBudget) => Err(OutOfBudget),
            Err(Halt::Breach(before, last)) => {
                let way = std::iter::successors(before, |&class| search.classes[class].before);
                let mut moves = Vec::from_iter(way.filter_map(|class| search.classes[class].by.clone()));
                moves.reverse();
                moves.push(last);
                Ok(SearchResult::Fails(moves))
            }
        }
    }

    /// Goes through every state, unless the demand fails or the budget runs out.
    pub fn tally(problem: &'a Problem, budget: &'a Budget) -> Option<ButtonTally> {
        let mut search = ClassSearch::new(problem, Method::Merging, budget);
        search.tally = Some(ButtonTally::default());
        search.explore().ok()?;
        search.tally
    }

    fn new(problem: &'a Problem, method: Method, budget: &'a Budget) -> ClassSearch<'a> {
        let (classes, by_state, pending, worst, tally) = Default::default();
        let (board, demand) = (&problem.board, problem.witness.demand);
        ClassSearch { problem, board, demand, method, budget, classes, by_state, pending, worst, tally }
    }

    fn explore(&mut self) -> Result<(), Halt> {
        self.arrive(None, &Zone::default(), Move::default(), TokenGame::begin(self.board, self.budget)?)?;
        while let Some((_, state, class)) =
            if self.method == Method::Diving { self.pending.pop_last() } else { self.pending.pop_first() }
        {
            if let Some(zone) = self.classes[class].zone.clone() {
                self.expand(class, &state, &zone)?;
            }
        }
        Ok(())
    }

    fn expand(&mut self, class: usize, state: &GameState, zone: &Zone) -> Result<(), Halt> {
        if let Some(tally) = &mut self.tally {
            tally.note_the_offers(self.board, state);
        }
        self.guess_last_passes(class, state, zone)?;
        let (countdowns, next) = (1..state.countdowns.len() + 1, zone.count());
        let any_later = Instant::New([Bound::NONE, Bound::BELOW_ZERO]);
        let mut zone = zone.seen_from(0, (1..next).map(Instant::Kept).chain([any_later]));
        zone.put_first(next, countdowns.clone());
        self.judge_the_stay(class, state, &zone)?;

        let inputs = presses::listened_for(self.problem, state, self.budget)?;
        // Each entry has settled, for the first so many countdowns, whether they run out at the next instant.
        let mut splits = vec![(zone, Vec::new())];
        while let Some((mut zone, mut due)) = splits.pop() {
            for countdown in countdowns.clone().skip(due.len()) {
                let can_run_out = zone.allows(countdown, next, Bound::ZERO);
                let can_run_on = zone.allows(next, countdown, Bound::BELOW_ZERO);
                if can_run_out && can_run_on {
                    self.budget.spend(CLASS_WORK + 6 * zone.count().pow(2))?;
                    let mut other = zone.clone();
                    other.restrict(countdown, next, Bound::ZERO);
                    splits.push((other, [&due[..], &[true]].concat()));
                    // This comes first, so that a press is on the very instant of a countdown only where it must be.
                    zone.restrict(next, countdown, Bound::BELOW_ZERO);
                }
                due.push(!can_run_on);
            }
            self.try_each_press(class, state, &zone, due, &inputs)?;
        }
        Ok(())
    }

    /// Where passes are not counted, any may be the last.
    fn guess_last_passes(&mut self, class: usize, state: &GameState, zone: &Zone) -> Result<(), Halt> {
        for (index, token) in state.tokens.iter().enumerate() {
            if token.is_playing() && self.board.is_uncounted(token.site()) {
                let mut state = state.clone();
                state.tokens[index].pass = self.board.program.place(token.site()).repeat.count() - 1;
                self.add(state, zone.clone(), Some(class), None)?;
            }
        }
        Ok(())
    }

    fn try_each_press(
        &mut self,
        class: usize,
        state: &GameState,
        zone: &Zone,
        due: Vec<bool>,
        inputs: &[Input],
    ) -> Result<(), Halt> {
        let running_out = state.countdowns.iter().zip(&due).filter(|(_, is_due)| **is_due);
        let countdowns = Vec::from_iter(running_out.map(|(&countdown, _)| countdown));
        self.budget.spend(inputs.len() * (inputs.len() + 8 * state.tokens.len()))?;
        let presses = presses::distinct(self.board, state, inputs, &countdowns).into_iter().map(Some);
        for press in (!countdowns.is_empty()).then_some(None).into_iter().chain(presses) {
            let (press, effect) = press.unzip();
            if let Some((tally, effect)) = self.tally.as_mut().zip(effect.as_ref()) {
                tally.note_a_press(self.board, effect);
            }
            let outcome = TokenGame::play(self.board, self.budget, state, &countdowns, effect.as_ref())?;
            self.arrive(Some(class), zone, Move { due: due.clone(), press, ..Move::default() }, outcome)?;
        }
        Ok(())
    }

    /// How many of the watched steps play.
    fn watched_in(&self, state: &GameState) -> usize {
        let watched =
            state.tokens.iter().filter(|token| self.problem.witness.watched.contains(&token.site()));
        watched.filter(|token| token.is_playing()).count()
    }

    fn is_home(&self, state: &GameState) -> bool {
        let open = state.tokens.iter().filter(|token| token.is_waiting(self.board));
        self.problem.witness.home.is_reached(open.map(GameToken::site))
    }

    /// Judges how long the show can stay in a class. The zone's last two instants are the count's beginning and the next.
    fn judge_the_stay(&mut self, class: usize, state: &GameState, zone: &Zone) -> Result<(), Halt> {
        let limit = match *self.demand {
            Demand::EndsWithin(limit) => limit,
            Demand::Unattended(limit) if !self.is_home(state) => limit,
            _ => return Ok(()),
        };
        let longest =
            zone.bound(zone.count() - 1, zone.count() - 2).value().map_or(Time::NEVER, Time::from_ticks);
        self.worst = self.worst.max(Some(longest));
        if longest > limit {
            return Err(Halt::Breach(Some(class), Move { is_the_fault: true, ..Move::default() }));
        }
        Ok(())
    }

    /// Judges an instant, which is the last of `zone`, and adds the class that follows it.
    fn arrive(
        &mut self,
        before: Option<usize>,
        zone: &Zone,
        mut by: Move,
        outcome: NextState,
    ) -> Result<(), Halt> {
        let NextState { mut state, origins, started } = outcome;
        let (now, watched) = (zone.count() - 1, self.watched_in(&state));
        let were_watched = before.map_or(0, |class| self.watched_in(&self.classes[class].state));
        by.origins = origins;
        by.restarts = before.is_none()
            || match self.demand {
                Demand::EndsWithin(_) => false,
                Demand::Unattended(_) => {
                    by.press.is_some() || before.is_some_and(|class| self.is_home(&self.classes[class].state))
                }
                Demand::Lasts(..) => {
                    watched == 0 || started.iter().any(|site| self.problem.witness.watched.contains(site))
                }
                Demand::Apart(_) => true,
            };
        if let Demand::Lasts(_, least) = *self.demand {
            if were_watched > 0 && by.restarts {
                let shortest = Time::from_ticks(-zone.bound(now - 1, now).value().unwrap_or(0));
                self.worst = Some(self.worst.map_or(shortest, |worst| worst.min(shortest)));
                by.is_the_fault = shortest < least;
            }
            state.has_played |= watched > 0;
        }
        let fails = match self.demand {
            Demand::Lasts(..) => by.is_the_fault || (state.is_over && !state.has_played),
            Demand::Apart(_) => watched > 1,
            Demand::EndsWithin(_) | Demand::Unattended(_) => false,
        };
        if fails {
            return Err(Halt::Breach(before, by));
        }
        if state.is_over || self.is_safe_for_good(&state)? {
            return Ok(());
        }
        self.budget.spend(2 * (state.countdowns.len() + 2).pow(2))?;
        let after = |length: Time| {
            Instant::New([Bound::new(length.ticks(), false), Bound::new(-length.ticks(), false)])
        };
        let countdowns = by.origins.iter().map(|&origin| match origin {
            CountdownSource::Kept(index) => Instant::Kept(index + 1),
            CountdownSource::Started(length) => after(length),
        });
        let count_began = if by.restarts { after(Time::ZERO) } else { Instant::Kept(now - 1) };
        let mut zone = zone.seen_from(now, countdowns.chain([count_began]));
        match self.demand {
            Demand::Lasts(..) => zone.let_be_earlier(zone.count() - 1),
            _ => zone.let_be_later(zone.count() - 1),
        }
        self.add(state, zone, before, Some(by))
    }

    /// Whether the steps that the requirement is about are too far behind for it to fail.
    fn is_safe_for_good(&self, state: &GameState) -> Result<bool, OutOfBudget> {
        let needed = match self.demand {
            Demand::Lasts(..) if state.has_played => 1,
            Demand::Apart(_) if self.tally.is_none() => 2,
            _ => return Ok(false),
        };
        let watched = &self.problem.witness.watched;
        self.budget.spend(watched.len() * state.tokens.len())?;
        let to_come = watched.iter().filter(|&&site| self.problem.may_yet_play(state, site));
        Ok(to_come.take(needed).count() < needed)
    }

    fn add(
        &mut self,
        state: GameState,
        mut zone: Zone,
        before: Option<usize>,
        by: Option<Move>,
    ) -> Result<(), Halt> {
        let known = self.by_state.get_key_value(&state);
        let state = known.map_or_else(|| Rc::new(state.clone()), |(known, _)| known.clone());
        let (rivals, classes, cells) =
            (self.by_state.entry(state.clone()).or_default(), &mut self.classes, zone.count().pow(2));
        self.budget.spend(CLASS_WORK + rivals.len() * (8 + cells / 2))?;
        if rivals.iter().any(|&rival| classes[rival].zone.as_ref().is_some_and(|known| known.includes(&zone)))
        {
            return Ok(());
        }
        // What is kept is paid for by the byte, so the budget bounds the memory too.
        let bytes = size_of_val(&state.tokens[..]) + 2 * size_of_val::<[Countdown]>(&state.countdowns);
        self.budget.spend(CLASS_WORK + 8 * cells + bytes)?;
        if self.method == Method::Merging {
            rivals.iter().flat_map(|&rival| &classes[rival].zone).for_each(|known| zone.widen(known));
        }
        rivals.retain(|&rival| classes[rival].zone.take_if(|known| zone.includes(known)).is_none());
        rivals.push(classes.len());
        let is_a_press = by.as_ref().is_some_and(|by| by.press.is_some());
        let presses = before.map_or(0, |before| classes[before].presses) + usize::from(is_a_press);
        let rank = if self.method == Method::Sparing { presses } else { 0 };
        self.pending.insert((rank, state.clone(), classes.len()));
        classes.push(Class { state, zone: Some(zone), before, by, presses });
        Ok(())
    }
}
