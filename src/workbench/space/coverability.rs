//! Karp and Miller's coverability graph, which for a bounded net is the reachability graph.
//!
//! A place that inhibits never gets an omega, which would be unsound. If such a place grows without
//! bound, the search ends at its limits.

use indexmap::IndexSet;

use super::graph::Graph;
use super::limits::{LimitReached, Limits};
use crate::workbench::net::{Net, OMEGA, Tokens};

const DEFAULT_STATES: usize = 500_000;
/// Skipping a comparison with ancestors only puts an omega off, so they are rationed on very deep paths.
const FIRST_COMPARISONS: i64 = 10_000_000;
const COMPARISONS_PER_EDGE: i64 = 64;

pub struct Coverability {
    pub markings: IndexSet<Vec<Tokens>>,
    /// If the search stopped, the last markings have no node.
    pub graph: Graph,
    /// The marking from which each was first reached.
    pub parents: Vec<usize>,
    pub stop: Option<LimitReached>,
}

impl Coverability {
    pub fn of(net: &Net, limits: Limits) -> Coverability {
        let markings = IndexSet::from([net.initial_marking()]);
        let mut cover = Coverability { markings, graph: Graph::default(), parents: vec![0], stop: None };
        cover.stop = cover.explore(net, limits).err();
        cover
    }

    fn explore(&mut self, net: &Net, limits: Limits) -> Result<(), LimitReached> {
        let inhibiting = net.inhibiting_places();
        let mut comparisons_left = FIRST_COMPARISONS;
        while let Some(marking) = self.markings.get_index(self.graph.node_count()).cloned() {
            let source = self.graph.node_count();
            for transition in net.enabled(&marking) {
                let mut next =
                    net.transitions[transition].fired(&marking).map_err(|_| LimitReached::Tokens)?;
                comparisons_left += COMPARISONS_PER_EDGE;
                if comparisons_left > 0 {
                    comparisons_left -= self.accelerate(&mut next, source, &inhibiting);
                }
                let states = self.markings.len() + usize::from(!self.markings.contains(&next));
                limits.admit(states, DEFAULT_STATES, states * (next.len() * 8 + 80) + self.graph.bytes())?;
                self.parents.resize(states, source);
                self.graph.add_edge(transition, self.markings.insert_full(next).0);
            }
            self.graph.close_node();
        }
        Ok(())
    }

    /// Puts an omega wherever `marking` exceeds an ancestor. Returns the number of ancestors.
    fn accelerate(&self, marking: &mut [Tokens], parent: usize, inhibiting: &[bool]) -> i64 {
        let mut count = 0;
        for ancestor in std::iter::successors(Some(parent), |&node| (node > 0).then(|| self.parents[node])) {
            let earlier = &self.markings[ancestor];
            let covers = |p: usize| marking[p] == earlier[p] || (marking[p] > earlier[p] && !inhibiting[p]);
            if (0..marking.len()).all(covers) {
                let grown = marking.iter_mut().zip(earlier).filter(|(now, before)| **now > **before);
                grown.for_each(|(now, _)| *now = OMEGA);
            }
            count += 1;
        }
        count
    }
}
