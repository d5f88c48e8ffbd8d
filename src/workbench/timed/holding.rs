//! The longest time for which a place can keep a token.
//!
//! Adding up each class's longest stay would overstate it, as concurrent clocks run together. So a watch
//! starts when the token comes, and is carried along every path as one more column of the domain.

use indexmap::IndexSet;

use super::classes::{Classes, DEFAULT_CLASSES};
use super::domain::NextClock;
use crate::workbench::delay::Ticks;
use crate::workbench::space::{Edge, Graph, Limits};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Holding {
    NeverMarked,
    AtMost(Ticks),
    Unlimited,
    Unknown,
}

/// A class, and for each of its clocks the most that the watch can show when that fires, less the most
/// that it can show on entering the class. None is no limit.
type WatchedClass = (usize, Vec<Option<i64>>);

impl Classes<'_> {
    /// The longest stretch for which `place` is never empty. Taking its last token ends a stretch, even if
    /// the same firing puts one back.
    pub fn longest_holding(&self, place: usize, limits: Limits) -> Holding {
        if self.stop.is_some() {
            return Holding::Unknown;
        }
        let mut states = self.arrivals(place);
        if states.is_empty() {
            return Holding::NeverMarked;
        }
        let (mut graph, mut stays, mut bytes) =
            (Graph::default(), Vec::new(), self.bytes + self.graph.bytes());
        while let Some((class, watch)) = states.get_index(graph.node_count()).cloned() {
            let Some(stay) = watch.iter().flatten().copied().min() else { return Holding::Unlimited };
            for edge in self.graph.edges(class).iter().filter(|edge| self.keeps(class, edge, place)) {
                let next = self.carry(class, &watch, stay, edge);
                graph.add_edge(edge.transition as usize, states.insert_full(next).0);
            }
            graph.close_node();
            stays.push(stay);
            bytes += watch.len() * 16 + 80;
            if limits.admit(states.len(), DEFAULT_CLASSES, bytes + graph.bytes()).is_err() {
                return Holding::Unknown;
            }
        }
        longest_path(&graph, &stays)
    }

    fn keeps(&self, class: usize, edge: &Edge, place: usize) -> bool {
        let taken = self.net.transitions[edge.transition as usize].inputs.get(&place);
        self.marking(class)[place] > taken.copied().unwrap_or(0)
    }

    /// The states in which a stretch begins.
    fn arrivals(&self, place: usize) -> IndexSet<WatchedClass> {
        let entered = (0..self.graph.node_count()).flat_map(|class| {
            let edges = self.graph.edges(class).iter().filter(move |edge| !self.keeps(class, edge, place));
            edges.map(|edge| edge.target as usize)
        });
        let start = |class: usize| {
            let domain = self.domain(class);
            let latest = |clock| domain.interval(clock).latest.map(|time| time.0);
            (class, (0..domain.clocks()).map(latest).collect())
        };
        std::iter::once(0).chain(entered).filter(|&class| self.marking(class)[place] > 0).map(start).collect()
    }

    fn carry(&self, class: usize, watch: &[Option<i64>], stay: i64, edge: &Edge) -> WatchedClass {
        let (transition, target) = (edge.transition as usize, edge.target as usize);
        let fired = self.enabled(class).partition_point(|&other| other < transition);
        let carried = |clock| match clock {
            NextClock::Started(delay) => delay.latest.map(|time| time.0),
            NextClock::Kept(old) => [watch[old].map(|most| most - stay), self.domain(class).lag(old, fired)]
                .into_iter()
                .flatten()
                .min(),
        };
        let clocks = self.clocks_after(class, transition, self.enabled(target));
        (target, clocks.into_iter().map(carried).collect())
    }
}

/// The greatest sum of `stays` along a path. A cycle that takes any time can be gone round for ever.
fn longest_path(graph: &Graph, stays: &[i64]) -> Holding {
    let mut longest = vec![0_i64; stays.len()];
    let mut is_unlimited = false;
    graph.components(|members, is_member| {
        let targets =
            || members.iter().flat_map(|&member| graph.edges(member as usize)).map(|edge| edge.target);
        let stay = members.iter().map(|&member| stays[member as usize]).max().unwrap_or(0);
        is_unlimited |= stay > 0 && targets().any(is_member);
        let onward = targets().map(|target| longest[target as usize]).max().unwrap_or(0);
        members.iter().for_each(|&member| longest[member as usize] = onward.saturating_add(stay));
    });
    match longest.into_iter().max().unwrap_or(0) {
        _ if is_unlimited => Holding::Unlimited,
        i64::MAX => Holding::Unknown,
        most => Holding::AtMost(Ticks(most)),
    }
}
