//! When the steps that a demand names play, as the token game tells it and as the engine does.
//!
//! Most of them play while a place does. A `wait` of no length and an option with nothing to play are never seen
//! to hold a token, and yet a timeline has them, so each of those has playings that end as they start.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use crate::base::effort::Limited;
use crate::base::time::Time;
use crate::language::scenario::{Demand, Script};
use crate::model::engine::{Engine, Program, Site};
use crate::model::game::{Countdown, GameState, GameToken, NextState, Taking, TokenPhase};
use crate::model::net::{Medium, Place, StepId};

#[derive(Default)]
pub struct WatchedSteps {
    /// The places that a game must follow, each with its step.
    pub places: Vec<(Site, StepId)>,
    /// The places that play exactly while their steps do.
    lasting: HashMap<Site, StepId>,
    empty_waits: HashMap<Site, StepId>,
    /// Each is known by the answers and the exits that lead to it.
    empty_options: HashMap<(Site, Taking), StepId>,
}

impl WatchedSteps {
    /// The `program` must mark the demand's steps.
    pub fn of(script: &Script, program: &Program, demand: &Demand<StepId>) -> WatchedSteps {
        let steps = HashSet::<&StepId>::from_iter(demand.steps());
        let mut watched = WatchedSteps::default();
        for site @ (net, _) in program.sites() {
            let Place { step, ref medium, ref limit, holds, .. } = *program.place(site);
            let is_added = step == program.nets[net].net.step
                || matches!(medium, Medium::Start | Medium::End | Medium::Link(_) | Medium::Crossfade(_));
            if is_added || !steps.contains(&step) {
                continue;
            }
            watched.places.push((site, step));
            let is_an_empty_wait = *medium == Medium::Time(Time::ZERO) && limit.is_none() && holds;
            match script.option_of(step).zip(program.owners[net]) {
                Some(((_, branch), question)) if program.planned_length(net) == Time::ZERO => {
                    watched.empty_options.extend(ways_to(program, question, branch).map(|way| (way, step)))
                }
                // `step` is there to ask that something is seen or heard.
                _ if is_an_empty_wait && !matches!(demand, Demand::Lasts(..)) => {
                    watched.empty_waits.insert(site, step);
                }
                _ => _ = watched.lasting.insert(site, step),
            }
        }
        watched
    }

    pub fn playing_in(&self, state: &GameState) -> impl Iterator<Item = StepId> {
        let playing = state.tokens.iter().filter(|token| token.is_playing());
        playing.filter_map(|token| self.lasting.get(&token.site()).copied())
    }

    /// The steps that start in the instant at which the `due` countdowns run out, and a press has this `effect`.
    pub fn starting(
        &self,
        program: &Program,
        due: &[Countdown],
        effect: &[(Site, Taking)],
        outcome: &NextState,
    ) -> Vec<StepId> {
        let mut steps = Vec::new();
        for (index, &site) in outcome.started.iter().enumerate() {
            let plays_on = || token_in(outcome, site).is_some_and(GameToken::is_playing);
            steps.extend(self.lasting.get(&site).filter(|_| plays_on()));
            steps.extend(self.empty_waits.get(&site).filter(|_| is_before_any_cut(program, outcome, index)));
        }
        let is_answered = |site: Site| {
            effect.iter().any(|&(other, taking)| other == site && matches!(taking, Taking::Branch(_)))
        };
        let by_timeout = due.iter().filter_map(|&countdown| {
            let Countdown::Timeout(site) = countdown else { return None };
            let Medium::Choice(choice) = &program.place(site).medium else { return None };
            (!is_answered(site)).then_some((site, Taking::Branch(choice.on_timeout)))
        });
        let takings = effect.iter().copied().chain(by_timeout);
        steps.extend(takings.filter_map(|taking| self.empty_options.get(&taking)));
        steps
    }

    /// The playings that start by the `horizon`, in order.
    pub fn playings(&self, engine: &Engine, horizon: Time, effort: usize) -> Limited<(StepId, Range<Time>)> {
        let (span, mut is_complete) = (Time::ZERO..=horizon, true);
        let spans = engine.spans(span.clone(), effort, |site| self.lasting.contains_key(&site));
        let spans = spans.or_else(|| is_complete = false).into_iter();
        let mut playings = Vec::from_iter(spans.map(|(site, span)| (self.lasting[&site], span)));
        if !self.empty_waits.is_empty() {
            let steps = HashSet::<&StepId>::from_iter(self.empty_waits.values());
            let waits = engine.playings(span.clone(), effort, |playing| steps.contains(&playing.step));
            let waits = waits.or_else(|| is_complete = false).into_iter();
            playings.extend(waits.map(|playing| (playing.step, playing.start..playing.end)));
        }
        if !self.empty_options.is_empty() {
            let waits = engine.waits(span.clone(), effort).or_else(|| is_complete = false).into_iter();
            let answers =
                waits.filter_map(|wait| Some((wait.site, Taking::Branch(wait.ending?.branch), wait.end)));
            let sites = HashSet::<Site>::from_iter(self.empty_options.keys().map(|&(site, _)| site));
            let left = engine.spans(span, effort, |site| sites.contains(&site));
            let exits = left.or_else(|| is_complete = false).into_iter().filter_map(|(site, span)| {
                Some((
                    site,
                    Taking::Exit(engine.exit_at_end(site, span.start..span.end.finite()?)?),
                    span.end,
                ))
            });
            playings.extend(answers.chain(exits).filter_map(|(site, taking, at)| {
                Some((*self.empty_options.get(&(site, taking))?, at.finite()?..at))
            }));
        }
        playings.retain(|(_, span)| span.start <= horizon);
        playings.sort_by_key(|(step, span)| (span.start, *step));
        Limited::new(playings, is_complete)
    }
}

fn token_in(outcome: &NextState, site: Site) -> Option<&GameToken> {
    outcome.state.tokens.iter().find(|token| token.site() == site)
}

/// Whether the place round the start of this `index` outlasts the instant. If not, a timeline leaves the start out.
fn is_before_any_cut(program: &Program, outcome: &NextState, index: usize) -> bool {
    let Some(owner) = program.owners[outcome.started[index].0] else { return true };
    let has_completed = |token: &GameToken| token.phase == TokenPhase::Finished && program.place(owner).holds;
    let starts_anew = outcome.started[index..].contains(&owner);
    !starts_anew && token_in(outcome, owner).is_some_and(|token| token.is_playing() || has_completed(token))
}

/// The answer that takes an option, and each exit whose `to` leads there.
fn ways_to(program: &Program, question: Site, branch: usize) -> impl Iterator<Item = (Site, Taking)> {
    let mut ways = vec![(question, Taking::Branch(branch))];
    if let Medium::Choice(choice) = &program.place(question).medium {
        for site in choice.branches.iter().filter_map(|other| Some((other.net, other.place_with_exits?))) {
            let exits = program.place(site).exits.iter().enumerate();
            ways.extend(
                exits
                    .filter(|(_, exit)| exit.to == Some(branch))
                    .map(|(index, _)| (site, Taking::Exit(index))),
            );
        }
    }
    ways.into_iter()
}
