//! The classes that a search has found, how it came to each, and which it is to expand next.

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use super::monitor::MonitoredState;
use crate::base::effort::{Budget, OutOfBudget};
use crate::model::engine::Input;
use crate::model::game::{Countdown, CountdownSource};
use crate::workbench::timed::zone::Zone;

/// What it costs to make a class, apart from its zone, and to keep each byte.
pub const CLASS_WORK: usize = 400;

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

/// One instant of a run. The first is the start.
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

/// How a search came somewhere: the class before, and the move from there if time passes.
#[derive(Clone)]
pub struct Link {
    pub before: Option<usize>,
    pub by: Option<Move>,
}

struct Class {
    situation: Rc<MonitoredState>,
    /// The zone's instants are the origin, the countdowns, and the count's beginning. A class that another includes has none.
    zone: Option<Zone>,
    link: Link,
    /// How many presses there are on the way to this class.
    presses: usize,
}

pub struct StateClasses {
    method: Method,
    /// A class that takes more presses than another cannot stand for it.
    counts_presses: bool,
    all: Vec<Class>,
    by_situation: HashMap<Rc<MonitoredState>, Vec<usize>>,
    /// The classes that are still to be expanded, each after its rank and its situation.
    pending: BTreeSet<(usize, Rc<MonitoredState>, usize)>,
}

impl StateClasses {
    pub fn new(method: Method, counts_presses: bool) -> StateClasses {
        let (all, by_situation, pending) = Default::default();
        StateClasses { method, counts_presses, all, by_situation, pending }
    }

    pub fn situation(&self, class: usize) -> Rc<MonitoredState> {
        self.all[class].situation.clone()
    }

    pub fn presses(&self, link: &Link) -> usize {
        let is_a_press = link.by.as_ref().is_some_and(|by| by.press.is_some());
        link.before.map_or(0, |before| self.all[before].presses) + usize::from(is_a_press)
    }

    /// The moves from the start to the end of `link`.
    pub fn way(&self, link: &Link) -> Vec<Move> {
        let links = std::iter::successors(Some(link), |link| Some(&self.all[link.before?].link));
        let mut moves = Vec::from_iter(links.filter_map(|link| link.by.clone()));
        moves.reverse();
        moves
    }

    /// Every class with fewer presses than this has been taken.
    pub fn fewest_presses_left(&self) -> usize {
        self.pending.first().map_or(usize::MAX, |&(rank, ..)| rank)
    }

    /// Takes the class that is to be expanded next. It has no zone if another has come to stand for it.
    pub fn take(&mut self) -> Option<(usize, Option<Zone>)> {
        let is_diving = self.method == Method::Diving;
        let (_, _, class) = if is_diving { self.pending.pop_last() } else { self.pending.pop_first() }?;
        Some((class, self.all[class].zone.clone()))
    }

    pub fn add(
        &mut self,
        situation: MonitoredState,
        mut zone: Zone,
        link: Link,
        budget: &Budget,
    ) -> Result<(), OutOfBudget> {
        let (mut presses, cells) = (self.presses(&link), zone.count().pow(2));
        let known = self.by_situation.get_key_value(&situation);
        let situation = known.map_or_else(|| Rc::new(situation.clone()), |(known, _)| known.clone());
        let (rivals, all) = (self.by_situation.entry(situation.clone()).or_default(), &mut self.all);
        let is_as_cheap = |one: usize, other: usize| !self.counts_presses || one <= other;
        budget.spend(CLASS_WORK + rivals.len() * (8 + cells / 2))?;
        let stands_for_it = |rival: &Class| {
            is_as_cheap(rival.presses, presses) && rival.zone.as_ref().is_some_and(|it| it.includes(&zone))
        };
        if rivals.iter().any(|&rival| stands_for_it(&all[rival])) {
            return Ok(());
        }
        // What is kept is paid for by the byte, so the budget bounds the memory too.
        let state = &situation.game;
        let bytes = size_of_val(&state.tokens[..]) + 2 * size_of_val::<[Countdown]>(&state.countdowns);
        budget.spend(CLASS_WORK + 8 * cells + bytes)?;
        if self.method == Method::Merging {
            for &rival in rivals.iter() {
                all[rival].zone.iter().for_each(|known| zone.widen(known));
                presses = presses.min(all[rival].presses);
            }
        }
        rivals.retain(|&rival| {
            let may_go = is_as_cheap(presses, all[rival].presses);
            all[rival].zone.take_if(|known| may_go && zone.includes(known)).is_none()
        });
        rivals.push(all.len());
        let rank = if self.method == Method::Sparing { presses } else { 0 };
        self.pending.insert((rank, situation.clone(), all.len()));
        all.push(Class { situation, zone: Some(zone), link, presses });
        Ok(())
    }
}
