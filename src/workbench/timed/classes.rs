//! The graph of state classes: a marking, and when each enabled transition may fire.

use std::collections::HashSet;

use indexmap::IndexSet;

use super::domain::{Domain, NextClock};
use crate::workbench::delay::Delay;
use crate::workbench::net::{Net, Tokens, quoted};
use crate::workbench::space::{Behaviour, Deadlock, Graph, LimitReached, Limits, Liveness};

pub(super) const DEFAULT_CLASSES: usize = 2_000_000;

pub struct Classes<'a> {
    pub(super) net: &'a Net,
    markings: IndexSet<Vec<Tokens>>,
    /// For each marking, the enabled transitions in rising order, which is that of a domain's clocks.
    enabled: Vec<Vec<usize>>,
    /// The number of a marking, and a domain.
    classes: IndexSet<(usize, Domain)>,
    pub(super) bytes: usize,
    /// If the search stopped, the last classes have no node.
    pub graph: Graph,
    pub stop: Option<LimitReached>,
}

impl<'a> Classes<'a> {
    pub fn of(net: &'a Net, limits: Limits) -> Classes<'a> {
        let (markings, enabled, classes, graph) = Default::default();
        let mut classes = Classes { net, markings, enabled, classes, bytes: 0, graph, stop: None };
        classes.stop = classes.explore(limits).err();
        classes
    }

    pub(super) fn marking(&self, class: usize) -> &[Tokens] {
        &self.markings[self.classes[class].0]
    }

    pub(super) fn enabled(&self, class: usize) -> &[usize] {
        &self.enabled[self.classes[class].0]
    }

    pub(super) fn domain(&self, class: usize) -> &Domain {
        &self.classes[class].1
    }

    fn explore(&mut self, limits: Limits) -> Result<(), LimitReached> {
        let initial = self.number_marking(self.net.initial_marking());
        let clocks: Vec<NextClock> =
            self.enabled[initial].iter().map(|&transition| self.started(transition)).collect();
        limits.admit(1, DEFAULT_CLASSES, Domain::bytes_for(clocks.len()))?;
        self.classes.insert((initial, Domain::starting(&clocks)));
        while self.graph.node_count() < self.classes.len() {
            let source = self.graph.node_count();
            for clock in 0..self.domain(source).clocks() {
                if self.domain(source).can_fire_first(clock) {
                    let target = self.fire(source, clock, limits)?;
                    self.graph.add_edge(self.enabled(source)[clock], target);
                }
            }
            self.graph.close_node();
        }
        Ok(())
    }

    fn fire(&mut self, source: usize, clock: usize, limits: Limits) -> Result<usize, LimitReached> {
        let transition = self.enabled(source)[clock];
        let next =
            self.net.transitions[transition].fired(self.marking(source)).map_err(|_| LimitReached::Tokens)?;
        let marking = self.number_marking(next);
        let clocks = self.clocks_after(source, transition, &self.enabled[marking]);
        let bytes = self.bytes + Domain::bytes_for(clocks.len()) + 100;
        limits.admit(self.classes.len(), DEFAULT_CLASSES, bytes + self.graph.bytes())?;
        let class = (marking, self.domain(source).after(clock, &clocks));
        if !self.classes.contains(&class) {
            limits.admit(self.classes.len() + 1, DEFAULT_CLASSES, 0)?;
            self.bytes = bytes;
        }
        Ok(self.classes.insert_full(class).0)
    }

    fn number_marking(&mut self, marking: Vec<Tokens>) -> usize {
        let (number, is_new) = self.markings.insert_full(marking);
        if is_new {
            self.enabled.push(self.net.enabled(&self.markings[number]).collect());
            self.bytes += (self.net.places.len() + self.enabled[number].len()) * 8 + 120;
        }
        number
    }

    fn started(&self, transition: usize) -> NextClock {
        NextClock::Started(self.net.transitions[transition].delay.unwrap_or(Delay::ANY))
    }

    /// A clock restarts when its transition fires, or is disabled by the taking of the inputs.
    pub(super) fn clocks_after(&self, source: usize, fired: usize, now_enabled: &[usize]) -> Vec<NextClock> {
        let mut between = self.marking(source).to_vec();
        self.net.transitions[fired].take(&mut between);
        let clock = |&transition: &usize| match self.enabled(source).binary_search(&transition) {
            Ok(old) if transition != fired && self.net.transitions[transition].is_enabled(&between) => {
                NextClock::Kept(old)
            }
            _ => self.started(transition),
        };
        now_enabled.iter().map(clock).collect()
    }

    /// The marking, then a line for each enabled transition's interval.
    pub fn describe(&self, class: usize) -> Vec<String> {
        let intervals = self.enabled(class).iter().enumerate().map(|(clock, &transition)| {
            let name = quoted(&self.net.transitions[transition].name);
            format!("{name} {}", self.domain(class).interval(clock))
        });
        std::iter::once(self.net.describe(self.marking(class))).chain(intervals).collect()
    }

    /// The net's behaviour when it keeps to its intervals.
    pub fn behaviour(&self) -> Behaviour {
        let (graph, is_complete) = (&self.graph, self.stop.is_none());
        let mut highest = self.net.initial_marking();
        for marking in &self.markings {
            highest.iter_mut().zip(marking).for_each(|(highest, &tokens)| *highest = tokens.max(*highest));
        }
        let firings = (0..graph.node_count()).flat_map(|class| {
            graph.edges(class).iter().map(move |edge| (self.classes[class].0, edge.transition))
        });
        let dead = (0..graph.node_count()).find(|&class| graph.edges(class).is_empty());
        let transitions = self.net.transitions.len();
        let mut behaviour = Behaviour {
            stop: self.stop,
            explored: self.classes.len(),
            states: is_complete.then_some(self.markings.len()),
            edges: is_complete.then(|| firings.collect::<HashSet<_>>().len()),
            highest,
            fired: graph.fired(transitions),
            deadlock: (is_complete || dead.is_some()).then_some(dead.is_some()),
            nearest_deadlock: dead.map(|class| Deadlock {
                sequence: graph.path_to(class),
                marking: self.marking(class).to_vec(),
            }),
            liveness: Liveness::default(),
        };
        if is_complete {
            // An edge says that some state of a class can fire, not that all can; unless there is no choice.
            let has_no_choice = (0..graph.node_count()).all(|class| graph.edges(class).len() <= 1);
            behaviour.liveness = Liveness::of(graph, transitions, has_no_choice || !self.net.has_delays());
            if self.net.has_delays() {
                // The first marking may come back in another class than the first.
                behaviour.liveness.reversible =
                    behaviour.liveness.reversible.filter(|&reversible| reversible);
            }
        }
        behaviour.learn_from_deadlock(self.net);
        behaviour
    }
}
