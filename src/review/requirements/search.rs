//! Tries every way that the viewer can press, in dense time.
//!
//! A *class* is a state, and a zone for the instants at which its countdowns run out, counted from the instant that led to it.
//! The next instant is any up to the earliest of those, and the search splits by which countdowns run out just then, and by
//! what is pressed. Countdowns are never longer than the scenario says, so there are finitely many zones. One that lies within
//! another of the same state is dropped.
//!
//! A requirement about time adds one more instant to the zone: when its count began. Of two values for that, the worse can
//! do all that the better can, so the better ones are all let in. That keeps the zones few, and the worst value exact.

use super::arrivals::Arrivals;
use super::classes::{CLASS_WORK, Link, Method, Move, StateClasses};
use super::monitor::{Happening, MonitorMemory, MonitorReading, MonitoredState};
use super::presses;
use super::problem::Problem;
use super::tally::ButtonTally;
use crate::base::effort::{Budget, OutOfBudget};
use crate::base::time::Time;
use crate::language::scenario::Demand;
use crate::model::engine::Input;
use crate::model::game::{Board, CountdownSource, GameState, NextState, TokenGame};
use crate::model::net::StepId;
use crate::workbench::timed::zone::{Bound, Instant, Zone};

pub enum SearchResult {
    /// The requirement holds, with the worst time that it has to allow for, if it ever has one.
    Holds(Option<Time>),
    Fails(Vec<Move>),
}

enum Halt {
    Breach(Link),
    OutOfBudget,
}

pub struct ClassSearch<'a> {
    problem: &'a Problem<'a>,
    board: &'a Board<'a>,
    demand: &'a Demand<StepId>,
    budget: &'a Budget,
    classes: StateClasses,
    worst: Option<Time>,
    /// The search keeps a tally only if it is for the buttons that can be taken.
    tally: Option<ButtonTally>,
    /// The search keeps these only if it is for the ways to steps.
    arrivals: Option<Arrivals>,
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
            Ok(()) => Ok(SearchResult::Holds(search.worst)),
            Err(Halt::OutOfBudget) => Err(OutOfBudget),
            Err(Halt::Breach(link)) => Ok(SearchResult::Fails(search.classes.way(&link))),
        }
    }

    /// Looks for ways to steps until the `arrivals` lack nothing. What it has found when the budget runs out still holds.
    pub fn seek(
        problem: &Problem,
        method: Method,
        arrivals: Arrivals,
        budget: &Budget,
    ) -> (Arrivals, StateClasses) {
        let mut search =
            ClassSearch { arrivals: Some(arrivals), ..ClassSearch::new(problem, method, budget) };
        _ = search.explore();
        (search.arrivals.expect("they were put there above"), search.classes)
    }

    /// Goes through every state, unless the demand fails or the budget runs out.
    pub fn tally(problem: &'a Problem, budget: &'a Budget) -> Option<ButtonTally> {
        let mut search = ClassSearch::new(problem, Method::Merging, budget);
        search.tally = Some(ButtonTally::default());
        search.explore().ok()?;
        search.tally
    }

    fn new(problem: &'a Problem, method: Method, budget: &'a Budget) -> ClassSearch<'a> {
        let (board, demand) = (&problem.board, problem.witness.demand);
        let counts_presses = match demand {
            Demand::Reachable { most_presses, .. } => most_presses.is_some() || method == Method::Sparing,
            _ => false,
        };
        let classes = StateClasses::new(method, counts_presses);
        ClassSearch { problem, board, demand, budget, classes, worst: None, tally: None, arrivals: None }
    }

    fn explore(&mut self) -> Result<(), Halt> {
        let (outcome, starting) = self.begin()?;
        self.arrive(None, &Zone::default(), Move::default(), outcome, &starting)?;
        loop {
            if let Some(arrivals) = &mut self.arrivals {
                arrivals.covered = self.classes.fewest_presses_left();
                if arrivals.lacks_nothing() {
                    return Ok(());
                }
            }
            match self.classes.take() {
                Some((class, Some(zone))) => self.expand(class, &zone)?,
                Some((_, None)) => {}
                None => return Ok(()),
            }
        }
    }

    /// The first instant of a lap, and the watched steps that start in it.
    fn begin(&self) -> Result<(NextState, Vec<StepId>), OutOfBudget> {
        let outcome = TokenGame::begin(self.board, self.budget)?;
        let starting = self.problem.witness.watched.starting(self.board.program, &[], &[], &outcome);
        Ok((outcome, starting))
    }

    fn expand(&mut self, class: usize, zone: &Zone) -> Result<(), Halt> {
        let situation = self.classes.situation(class);
        let state = &situation.game;
        if let Some(tally) = &mut self.tally {
            tally.note_the_offers(self.board, state);
        }
        self.guess_last_passes(class, &situation, zone)?;
        let (countdowns, next) = (1..state.countdowns.len() + 1, zone.count());
        let any_later = Instant::New([Bound::NONE, Bound::BELOW_ZERO]);
        let mut zone = zone.seen_from(0, (1..next).map(Instant::Kept).chain([any_later]));
        zone.put_first(next, countdowns.clone());
        if self.problem.is_counting(&situation) {
            self.judge_the_stay(class, &zone)?;
        }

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
    fn guess_last_passes(
        &mut self,
        class: usize,
        situation: &MonitoredState,
        zone: &Zone,
    ) -> Result<(), Halt> {
        for (index, token) in situation.game.tokens.iter().enumerate() {
            if token.is_playing() && self.board.is_uncounted(token.site()) {
                let mut last = situation.clone();
                last.game.tokens[index].pass = self.board.program.place(token.site()).repeat.count() - 1;
                self.classes.add(last, zone.clone(), Link { before: Some(class), by: None }, self.budget)?;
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
        let presses = presses::distinct(self.problem, state, inputs, &countdowns).into_iter().map(Some);
        for press in (!countdowns.is_empty()).then_some(None).into_iter().chain(presses) {
            let (press, effect) = press.unzip();
            if let Some((tally, effect)) = self.tally.as_mut().zip(effect.as_ref()) {
                tally.note_a_press(self.board, effect);
            }
            let outcome = TokenGame::play(self.board, self.budget, state, &countdowns, effect.as_ref())?;
            let (watched, effect) = (&self.problem.witness.watched, effect.unwrap_or_default());
            let starting = watched.starting(self.board.program, &countdowns, &effect, &outcome);
            let by = Move { due: due.clone(), press, ..Move::default() };
            self.arrive(Some(class), zone, by, outcome, &starting)?;
        }
        Ok(())
    }

    /// Judges how long the show can stay in a class. The zone's last two instants are the count's beginning and the next.
    fn judge_the_stay(&mut self, class: usize, zone: &Zone) -> Result<(), Halt> {
        let longest =
            zone.bound(zone.count() - 1, zone.count() - 2).value().map_or(Time::NEVER, Time::from_ticks);
        if self.breaks_the_limit(longest) {
            let by = Some(Move { is_the_fault: true, ..Move::default() });
            return Err(Halt::Breach(Link { before: Some(class), by }));
        }
        Ok(())
    }

    /// Also keeps the count, if it is the worst so far.
    fn breaks_the_limit(&mut self, count: Time) -> bool {
        let worse = if self.demand.sets_a_least_time() { Time::min } else { Time::max };
        self.worst = Some(self.worst.map_or(count, |worst| worse(worst, count)));
        worse(count, self.demand.limit()) != self.demand.limit()
    }

    /// Judges an instant, which is the last of `zone`, and adds the class that follows it.
    fn arrive(
        &mut self,
        before: Option<usize>,
        zone: &Zone,
        mut by: Move,
        mut outcome: NextState,
        starting: &[StepId],
    ) -> Result<(), Halt> {
        let (now, earlier) = (zone.count() - 1, before.map(|class| self.classes.situation(class)));
        let event = Happening {
            before: earlier.as_deref(),
            press: by.press.as_ref(),
            starting,
            after: &outcome.state,
        };
        let mut reading = self.problem.read(&event);
        if reading.takes_no_time {
            reading.is_a_breach |= self.breaks_the_limit(Time::ZERO);
        }
        if reading.ends_a_playing {
            let shortest = Time::from_ticks(-zone.bound(now - 1, now).value().unwrap_or(0));
            by.is_the_fault = self.breaks_the_limit(shortest);
        }
        let mut was_in_the_next_lap =
            earlier.is_some_and(|it| it.memory == MonitorMemory::OwedFromTheLastLap);
        if outcome.state.is_over && reading.memory == MonitorMemory::Owed && self.problem.witness.goes_round {
            outcome = self.go_round(outcome.state, &mut reading)?;
            was_in_the_next_lap = true;
        }
        (by.origins, by.restarts) = (outcome.origins, reading.restarts);
        let situation = MonitoredState { game: outcome.state, memory: reading.memory };
        let fails = by.is_the_fault || reading.is_a_breach;
        // The rest of a second lap is one of the ways that the first can go.
        let is_a_repetition = was_in_the_next_lap && reading.memory == MonitorMemory::Nothing;
        let is_last = fails || situation.game.is_over || is_a_repetition;
        let goes_on = !is_last && !self.problem.is_settled(&situation, self.budget)?;
        let zone = goes_on.then(|| self.zone_after(&by, zone)).transpose()?;
        let link = Link { before, by: Some(by) };
        if let Some(arrivals) = &mut self.arrivals {
            arrivals.note(starting, &link, self.classes.presses(&link));
        }
        match zone {
            _ if fails => Err(Halt::Breach(link)),
            Some(zone) => Ok(self.classes.add(situation, zone, link, self.budget)?),
            None => Ok(()),
        }
    }

    /// Starts the next lap in the instant in which one ends with its step still owed. The count runs on.
    fn go_round(&mut self, end: GameState, reading: &mut MonitorReading) -> Result<NextState, OutOfBudget> {
        let (outcome, starting) = self.begin()?;
        let before = Some(&MonitoredState { game: end, memory: MonitorMemory::OwedFromTheLastLap });
        let next =
            self.problem.read(&Happening { before, press: None, starting: &starting, after: &outcome.state });
        reading.memory = next.memory;
        Ok(outcome)
    }

    fn zone_after(&self, by: &Move, zone: &Zone) -> Result<Zone, OutOfBudget> {
        self.budget.spend(2 * (by.origins.len() + 2).pow(2))?;
        let after = |length: Time| {
            Instant::New([Bound::new(length.ticks(), false), Bound::new(-length.ticks(), false)])
        };
        let countdowns = by.origins.iter().map(|&origin| match origin {
            CountdownSource::Kept(index) => Instant::Kept(index + 1),
            CountdownSource::Started(length) => after(length),
        });
        let now = zone.count() - 1;
        let count_began = if by.restarts { after(Time::ZERO) } else { Instant::Kept(now - 1) };
        let mut zone = zone.seen_from(now, countdowns.chain([count_began]));
        if self.demand.sets_a_least_time() {
            zone.let_be_earlier(zone.count() - 1);
        } else {
            zone.let_be_later(zone.count() - 1);
        }
        Ok(zone)
    }
}
