//! What a search settles about a net. None always means unknown.

use super::coverability::Coverability;
use super::graph::Graph;
use super::limits::{LimitReached, Limits};
use super::search::{Deadlock, SearchEnding, SearchGoal, StateSearch};
use crate::workbench::net::{Net, OMEGA, Tokens, Transition};

/// How many markings of an unbounded net are searched for a deadlock that may not be there.
const DEADLOCK_SEARCH: usize = 1_000_000;

pub struct Behaviour {
    /// Why the search did not finish.
    pub stop: Option<LimitReached>,
    /// How many states were seen.
    pub explored: usize,
    pub states: Option<usize>,
    pub edges: Option<usize>,
    /// The greatest count seen in each place, or omega.
    pub highest: Vec<Tokens>,
    /// For each transition, whether it was seen to fire.
    pub fired: Vec<bool>,
    pub deadlock: Option<bool>,
    pub nearest_deadlock: Option<Deadlock>,
    pub liveness: Liveness,
}

#[derive(Default)]
pub struct Liveness {
    pub live: Option<bool>,
    /// Transitions for which some reachable state is known to rule out any further firing.
    pub mortal: Vec<usize>,
    pub reversible: Option<bool>,
}

impl Liveness {
    /// A transition is live if every final component has it. Where the graph allows more than the net
    /// does (`is_exact` is false), that can only show a net not to be live.
    pub fn of(graph: &Graph, transitions: usize, is_exact: bool) -> Liveness {
        let (mut components, mut finals) = (0, 0);
        // For each transition, how many final components have had it without a gap.
        let mut streaks = vec![0_usize; transitions];
        graph.components(|members, is_member| {
            let edges = || members.iter().flat_map(|&member| graph.edges(member as usize));
            components += 1;
            if edges().all(|edge| is_member(edge.target)) {
                for edge in edges() {
                    let streak = &mut streaks[edge.transition as usize];
                    *streak += usize::from(*streak == finals);
                }
                finals += 1;
            }
        });
        let mortal: Vec<usize> =
            (0..transitions).filter(|&transition| streaks[transition] < finals).collect();
        let live = if mortal.is_empty() { is_exact.then_some(true) } else { Some(false) };
        Liveness { live, mortal, reversible: is_exact.then_some(components == 1) }
    }
}

impl Behaviour {
    pub fn of(net: &Net, limits: Limits, with_liveness: bool) -> Behaviour {
        let (search, ending) =
            StateSearch::run(net, limits, if with_liveness { SearchGoal::Graph } else { SearchGoal::Count });
        let nearest_deadlock = search.deadlock();
        let mut behaviour = Behaviour {
            stop: None,
            explored: search.states(),
            states: None,
            edges: None,
            highest: search.highest(),
            fired: search.fired.clone(),
            deadlock: nearest_deadlock.is_some().then_some(true),
            nearest_deadlock,
            liveness: Liveness::default(),
        };
        match ending {
            SearchEnding::Finished => {
                (behaviour.states, behaviour.edges) = (Some(search.states()), Some(search.edges));
                behaviour.deadlock.get_or_insert(false);
                if with_liveness {
                    behaviour.liveness = Liveness::of(&search.graph, net.transitions.len(), true);
                }
            }
            SearchEnding::Stopped(stop) => behaviour.stop = Some(stop),
            SearchEnding::Grows(places) => {
                drop(search);
                places.into_iter().for_each(|place| behaviour.highest[place] = OMEGA);
                behaviour.learn_from_coverability(net, limits);
                behaviour.look_for_deadlock(net, limits);
            }
        }
        behaviour.learn_from_deadlock(net);
        behaviour
    }

    /// Every reachable marking agrees with some node wherever that has no omega, and for every node there
    /// are such markings with as many tokens as one likes in the other places.
    fn learn_from_coverability(&mut self, net: &Net, limits: Limits) {
        let cover = Coverability::of(net, limits);
        (self.stop, self.explored) = (cover.stop, cover.markings.len());
        for marking in &cover.markings {
            for (highest, &tokens) in self.highest.iter_mut().zip(marking) {
                *highest = tokens.max(*highest);
            }
        }
        let fired = cover.graph.fired(net.transitions.len());
        self.fired.iter_mut().zip(fired).for_each(|(known, fired)| *known |= fired);
        let nodes = || 0..cover.graph.node_count();
        if nodes().any(|node| cover.graph.edges(node).is_empty()) {
            self.deadlock = Some(true);
        }
        if cover.stop.is_none() {
            // An omega may stand for no tokens at all, so only a firing that needs none of them is sure.
            let sureness = |node: usize| {
                let marking = &cover.markings[node];
                let fired =
                    cover.graph.edges(node).iter().map(|edge| &net.transitions[edge.transition as usize]);
                fired.map(move |transition| transition.needs().all(|(place, _)| marking[place] != OMEGA))
            };
            if nodes().all(|node| sureness(node).any(|is_sure| is_sure)) {
                self.deadlock = Some(false);
            }
            let is_exact = nodes().flat_map(sureness).all(|is_sure| is_sure);
            self.liveness = Liveness::of(&cover.graph, net.transitions.len(), is_exact);
        }
        let mut can_shrink = vec![false; net.places.len()];
        for (place, change) in net.transitions.iter().flat_map(Transition::changes) {
            can_shrink[place] |= change < 0;
        }
        self.liveness.reversible = self.growing().iter().any(|&place| !can_shrink[place]).then_some(false);
    }

    fn look_for_deadlock(&mut self, net: &Net, limits: Limits) {
        if self.nearest_deadlock.is_none() && self.deadlock != Some(false) {
            let limits = Limits { states: limits.states.or(Some(DEADLOCK_SEARCH)), ..limits };
            self.nearest_deadlock = StateSearch::run(net, limits, SearchGoal::Deadlock).0.deadlock();
            self.deadlock = self.deadlock.or(self.nearest_deadlock.is_some().then_some(true));
        }
    }

    /// Nothing fires after a deadlock, however little else is known.
    pub(in crate::workbench) fn learn_from_deadlock(&mut self, net: &Net) {
        if self.deadlock == Some(true) && !net.transitions.is_empty() {
            let mortal = (0..net.transitions.len()).collect();
            self.liveness =
                Liveness { live: Some(false), mortal, reversible: Some(!self.fired.contains(&true)) };
        }
    }

    /// The places that are known to grow without bound.
    pub fn growing(&self) -> Vec<usize> {
        (0..self.highest.len()).filter(|&place| self.highest[place] == OMEGA).collect()
    }

    pub fn bounded(&self) -> Option<bool> {
        self.unless_refuted(self.highest.contains(&OMEGA))
    }

    pub fn safe(&self) -> Option<bool> {
        self.unless_refuted(self.highest.iter().any(|&tokens| tokens > 1))
    }

    fn unless_refuted(&self, is_refuted: bool) -> Option<bool> {
        (is_refuted || self.stop.is_none()).then_some(!is_refuted)
    }

    pub fn max_tokens(&self) -> Option<Tokens> {
        (self.bounded() == Some(true)).then(|| self.highest.iter().copied().max().unwrap_or(0))
    }

    pub fn never_fired(&self) -> Option<Vec<usize>> {
        let unseen: Vec<usize> =
            (0..self.fired.len()).filter(|&transition| !self.fired[transition]).collect();
        (unseen.is_empty() || self.stop.is_none()).then_some(unseen)
    }
}
