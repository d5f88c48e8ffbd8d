//! A net that is being reduced: nodes keep their numbers, and each place knows its transitions.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::{Conflicts, Reduction};
use crate::workbench::delay::Delay;
use crate::workbench::net::{ArcKind, Net, Transition, quoted};

/// The transitions at the other ends of a place's arcs.
#[derive(Clone, Default)]
pub struct Neighbours {
    pub producers: BTreeSet<usize>,
    pub consumers: BTreeSet<usize>,
    pub readers: BTreeSet<usize>,
    pub inhibited: BTreeSet<usize>,
}

impl Neighbours {
    fn of_kind(&mut self, kind: ArcKind) -> &mut BTreeSet<usize> {
        match kind {
            ArcKind::Output => &mut self.producers,
            ArcKind::Input => &mut self.consumers,
            ArcKind::Read => &mut self.readers,
            ArcKind::Inhibitor => &mut self.inhibited,
        }
    }

    pub fn is_tested(&self) -> bool {
        !self.readers.is_empty() || !self.inhibited.is_empty()
    }
}

pub struct Workpiece<'a> {
    pub original: &'a Net,
    pub conflicts: Conflicts,
    pub is_timed: bool,
    pub unqueued: Vec<bool>,
    pub links: Vec<Neighbours>,
    pub transitions: BTreeMap<usize, Transition>,
    pub steps: Vec<Reduction>,
    is_gone: Vec<bool>,
    /// Every name that a transition has had. Its size numbers the next transition.
    names: HashSet<String>,
}

impl<'a> Workpiece<'a> {
    pub fn new(net: &'a Net, conflicts: Conflicts, unqueued: Vec<bool>) -> Workpiece<'a> {
        let mut work = Workpiece {
            original: net,
            conflicts,
            is_timed: net.has_delays(),
            unqueued,
            links: vec![Neighbours::default(); net.places.len()],
            transitions: BTreeMap::new(),
            steps: Vec::new(),
            is_gone: vec![false; net.places.len()],
            names: HashSet::new(),
        };
        for transition in &net.transitions {
            work.add(transition.clone());
        }
        work
    }

    pub fn has_place(&self, place: usize) -> bool {
        !self.is_gone[place]
    }

    pub fn delay(&self, transition: &Transition) -> Delay {
        transition.delay.unwrap_or(match self.conflicts {
            Conflicts::ByChance => Delay::INSTANT,
            Conflicts::ByRace => Delay::ANY,
        })
    }

    /// Returns its name, made unique, and its delay.
    fn add(&mut self, mut transition: Transition) -> String {
        let index = self.names.len();
        while !self.names.insert(transition.name.clone()) {
            transition.name.push('\'');
        }
        for (kind, place, _) in transition.arcs() {
            self.links[place].of_kind(kind).insert(index);
        }
        let name = quoted(&transition.name);
        let description = transition.delay.map_or(name.clone(), |delay| format!("{name} {delay}"));
        self.transitions.insert(index, transition);
        description
    }

    /// Removes places and transitions with all their arcs, adds `fused`, and records the step.
    pub fn apply(
        &mut self,
        rule: &'static str,
        places: &[usize],
        transitions: &[usize],
        fused: Vec<Transition>,
    ) {
        let mut removed: Vec<String> =
            places.iter().map(|&p| quoted(&self.original.places[p].name)).collect();
        for index in transitions {
            let Some(transition) = self.transitions.remove(index) else { continue };
            for (kind, place, _) in transition.arcs() {
                self.links[place].of_kind(kind).remove(index);
            }
            removed.push(quoted(&transition.name));
        }
        let added = fused.into_iter().map(|transition| self.add(transition)).collect();
        for place in places {
            self.is_gone[*place] = true;
            let Neighbours { producers, consumers, readers, inhibited } =
                std::mem::take(&mut self.links[*place]);
            for index in [producers, consumers, readers, inhibited].into_iter().flatten() {
                self.transitions.entry(index).and_modify(|t| {
                    for arcs in [&mut t.inputs, &mut t.outputs, &mut t.reads, &mut t.inhibitors] {
                        arcs.remove(place);
                    }
                });
            }
        }
        self.steps.push(Reduction { rule, removed, added });
    }

    pub fn finish(self) -> (Net, Vec<Reduction>) {
        let mut net = Net { name: self.original.name.clone(), ..Net::default() };
        let mut new_index = vec![0; self.is_gone.len()];
        let places = self.original.places.iter().enumerate();
        for (index, place) in places.filter(|&(index, _)| self.has_place(index)) {
            new_index[index] = net.add_place(&place.name, place.tokens);
        }
        net.transitions = self.transitions.into_values().map(|t| t.renumbered(&new_index)).collect();
        (net, self.steps)
    }
}
