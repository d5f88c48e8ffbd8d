//! The fast breadth-first search of every reachable marking.

use super::graph::Graph;
use super::limits::{LimitReached, Limits};
use super::packing::{BitLayout, MAX_WIDTH, Rules, at_least, fieldwise_max};
use super::store::{Store, hash};
use crate::workbench::net::{Net, Tokens};

const DEFAULT_STATES: usize = 50_000_000;
/// Growth in a place that inhibits is never recognised, so such a search gives up sooner.
const DEFAULT_STATES_WITH_INHIBITORS: usize = 10_000_000;
/// Successors are looked up a batch at a time, so that their trips to memory overlap.
const BATCH: usize = 256;
/// Comparing every marking with all its ancestors would be quadratic on a long chain. So a search starts
/// with this many comparisons, which cover a small net in full, and earns a few with each marking.
const FIRST_COMPARISONS: i64 = 1_000_000;
const COMPARISONS_PER_MARKING: i64 = 2;

#[derive(Clone, Copy, PartialEq)]
pub enum SearchGoal {
    Count,
    /// Count, and keep the edges.
    Graph,
    /// Go on to the first deadlock, even if the net is unbounded.
    Deadlock,
}

pub enum SearchEnding {
    Finished,
    Stopped(LimitReached),
    /// A firing sequence can be repeated for ever, and adds to these places each time.
    Grows(Vec<usize>),
}

impl From<LimitReached> for SearchEnding {
    fn from(stop: LimitReached) -> SearchEnding {
        SearchEnding::Stopped(stop)
    }
}

pub struct Deadlock {
    pub sequence: Vec<usize>,
    pub marking: Vec<Tokens>,
}

/// The successors of some consecutive markings.
#[derive(Default)]
struct Batch {
    markings: Vec<u64>,
    transitions: Vec<u32>,
    hashes: Vec<u64>,
    /// Where each source's successors end.
    ends: Vec<usize>,
}

pub struct StateSearch<'a> {
    net: &'a Net,
    limits: Limits<'a>,
    default_states: usize,
    goal: SearchGoal,
    layout: BitLayout,
    rules: Rules,
    store: Store,
    /// The marking from which each was first reached.
    parents: Vec<u32>,
    /// How many markings have had their successors entered.
    expanded: usize,
    /// The greatest count of each place, packed.
    highest: Vec<u64>,
    /// The fields of the places that inhibit.
    inhibiting: Vec<u64>,
    comparisons_left: i64,
    widening_work: usize,
    first_dead: Option<usize>,
    pub edges: usize,
    pub fired: Vec<bool>,
    pub graph: Graph,
}

impl<'a> StateSearch<'a> {
    pub fn run(net: &'a Net, limits: Limits<'a>, goal: SearchGoal) -> (StateSearch<'a>, SearchEnding) {
        let layout = BitLayout::narrowest(net);
        let initial = layout.pack(&net.initial_marking());
        let mut store = Store::new(layout.words());
        store.push(&initial, hash(&initial));
        let has_inhibitors = net.inhibiting_places().contains(&true);
        let mut search = StateSearch {
            net,
            limits,
            default_states: if has_inhibitors { DEFAULT_STATES_WITH_INHIBITORS } else { DEFAULT_STATES },
            goal,
            rules: Rules::new(net, &layout),
            inhibiting: layout.mask(&net.inhibiting_places()),
            layout,
            store,
            parents: vec![0],
            expanded: 0,
            highest: initial,
            comparisons_left: FIRST_COMPARISONS,
            widening_work: 0,
            first_dead: None,
            edges: 0,
            fired: vec![false; net.transitions.len()],
            graph: Graph::default(),
        };
        let ending = search.explore().err().unwrap_or(SearchEnding::Finished);
        (search, ending)
    }

    pub fn states(&self) -> usize {
        self.store.len()
    }

    pub fn highest(&self) -> Vec<Tokens> {
        self.layout.unpack(&self.highest)
    }

    /// The nearest one, as the search is breadth first.
    pub fn deadlock(&self) -> Option<Deadlock> {
        let dead = self.first_dead?;
        let mut sequence = Vec::new();
        let mut child = dead;
        while child > 0 {
            let parent = self.parents[child] as usize;
            let mut step = None;
            self.rules.for_each_enabled(self.store.get(parent), |transition| {
                let mut next = self.store.get(parent).to_vec();
                if self.rules.fire(transition, &mut next) && next == self.store.get(child) {
                    step.get_or_insert(transition as usize);
                }
            });
            sequence.extend(step);
            child = parent;
        }
        sequence.reverse();
        Some(Deadlock { sequence, marking: self.layout.unpack(self.store.get(dead)) })
    }

    fn explore(&mut self) -> Result<(), SearchEnding> {
        let mut batch = Batch::default();
        while self.expanded < self.store.len()
            && !(self.goal == SearchGoal::Deadlock && self.first_dead.is_some())
        {
            if self.fill(&mut batch)? {
                self.enter(&batch)?;
            } else {
                self.widen(&batch)?;
            }
        }
        Ok(())
    }

    /// Returns whether every successor fits the layout.
    fn fill(&self, batch: &mut Batch) -> Result<bool, LimitReached> {
        let words = self.layout.words();
        batch.markings.clear();
        batch.transitions.clear();
        batch.hashes.clear();
        batch.ends.clear();
        let mut fits = true;
        for source in self.expanded..self.store.len() {
            let marking = self.store.get(source);
            let first = batch.transitions.len();
            self.rules.for_each_enabled(marking, |transition| batch.transitions.push(transition));
            if batch.transitions.len() * words * 8 > self.limits.bytes {
                return Err(LimitReached::Memory);
            }
            batch.markings.resize(batch.transitions.len() * words, 0);
            let successors = batch.markings[first * words..].chunks_exact_mut(words);
            for (next, &transition) in successors.zip(&batch.transitions[first..]) {
                next.copy_from_slice(marking);
                fits &= self.rules.fire(transition, next);
                batch.hashes.push(hash(next));
            }
            batch.ends.push(batch.transitions.len());
            if batch.transitions.len() >= BATCH {
                break;
            }
        }
        Ok(fits)
    }

    fn enter(&mut self, batch: &Batch) -> Result<(), SearchEnding> {
        let words = self.layout.words();
        self.store.prefetch(&batch.hashes);
        let mut first = 0;
        for &end in &batch.ends {
            if first == end {
                self.first_dead.get_or_insert(self.expanded);
            }
            for index in first..end {
                let (marking, hash) = (&batch.markings[index * words..][..words], batch.hashes[index]);
                let transition = batch.transitions[index] as usize;
                self.fired[transition] = true;
                let target = match self.store.find(marking, hash) {
                    Some(known) => known,
                    None => self.add(marking, hash)?,
                };
                if self.goal == SearchGoal::Graph {
                    self.graph.add_edge(transition, target);
                }
            }
            if self.goal == SearchGoal::Graph {
                self.graph.close_node();
            }
            self.edges += end - first;
            self.expanded += 1;
            first = end;
        }
        Ok(self.admit(self.store.len(), words)?)
    }

    fn admit(&self, states: usize, words: usize) -> Result<(), LimitReached> {
        let bytes = self.store.bytes_with(words) + self.parents.len() * 4 + self.graph.bytes();
        self.limits.admit(states, self.default_states, bytes)
    }

    fn add(&mut self, marking: &[u64], hash: u64) -> Result<usize, SearchEnding> {
        let index = self.store.len();
        self.admit(index + 1, marking.len())?;
        self.store.push(marking, hash);
        self.parents.push(self.expanded as u32);
        for ((highest, &word), &guards) in self.highest.iter_mut().zip(marking).zip(&self.layout.guards) {
            if !at_least(*highest, word, guards) {
                *highest = fieldwise_max(*highest, word, guards);
            }
        }
        self.comparisons_left += COMPARISONS_PER_MARKING;
        if self.comparisons_left > 0 && self.goal != SearchGoal::Deadlock {
            self.look_for_growth(index)?;
        }
        Ok(index)
    }

    /// A marking that exceeds an ancestor can do the same again, unless the extra tokens inhibit.
    fn look_for_growth(&mut self, index: usize) -> Result<(), SearchEnding> {
        let marking = self.store.get(index);
        let mut ancestor = index;
        while ancestor > 0 {
            ancestor = self.parents[ancestor] as usize;
            self.comparisons_left -= 1;
            let earlier = self.store.get(ancestor);
            let covers = |word: usize| {
                at_least(marking[word], earlier[word], self.layout.guards[word])
                    && (marking[word] ^ earlier[word]) & self.inhibiting[word] == 0
            };
            if (0..marking.len()).all(covers) {
                let (now, before) = (self.layout.unpack(marking), self.layout.unpack(earlier));
                let grown = (0..now.len()).filter(|&place| now[place] > before[place]);
                return Err(SearchEnding::Grows(grown.collect()));
            }
        }
        Ok(())
    }

    /// Doubles the fields that overflowed in `batch`, and repacks every marking.
    fn widen(&mut self, batch: &Batch) -> Result<(), LimitReached> {
        let mut any = vec![0; self.layout.words()];
        for marking in batch.markings.chunks_exact(any.len()) {
            any.iter_mut().zip(marking).for_each(|(bits, word)| *bits |= word);
        }
        let fields = || self.layout.widths().zip(self.layout.overflowed(&any));
        let widest =
            fields().filter(|&(_, is_full)| is_full).map(|(width, _)| width).max().unwrap_or_default();
        if widest == MAX_WIDTH {
            return Err(LimitReached::Tokens);
        }
        // If places keep overflowing one by one, repacking for each would outweigh the search.
        self.widening_work += self.store.len() + self.net.places.len();
        let widen_all = self.widening_work > 8 * self.store.len() + 1_000_000;
        let wider = BitLayout::new(fields().map(|(width, is_full)| {
            if is_full || (widen_all && width <= widest) { (width * 2 + 1).min(MAX_WIDTH) } else { width }
        }));
        self.admit(self.store.len(), wider.words())?;
        self.store.convert(wider.words(), self.layout.converter(&wider));
        self.highest = wider.pack(&self.highest());
        self.inhibiting = wider.mask(&self.net.inhibiting_places());
        self.rules = Rules::new(self.net, &wider);
        self.layout = wider;
        Ok(())
    }
}
