//! Markings packed into machine words, and transitions that test and change a word at a time.
//!
//! Each place has a field just wide enough for the tokens seen so far, under a guard bit that is 0 in
//! a stored marking. With the guards set, one subtraction compares every field of a word: a field that
//! is too small borrows its guard. After an addition, a guard that is set shows an overflow.

use std::collections::{BTreeMap, BTreeSet};

use crate::workbench::net::{Net, Tokens, Transition};

pub const MAX_WIDTH: u32 = 63;

#[derive(Clone, Copy)]
struct BitField {
    word: usize,
    shift: u32,
    width: u32,
}

impl BitField {
    fn guard(self) -> u64 {
        1 << (self.shift + self.width)
    }

    fn get(self, packed: &[u64]) -> Tokens {
        (packed[self.word] >> self.shift) & ((1 << self.width) - 1)
    }
}

pub struct BitLayout {
    fields: Vec<BitField>,
    /// The guard bits of each word.
    pub guards: Vec<u64>,
}

/// Whether each field of `word` is at least that of `other`.
pub fn at_least(word: u64, other: u64, guards: u64) -> bool {
    ((word | guards) - other) & guards == guards
}

pub fn fieldwise_max(a: u64, b: u64, mut guards: u64) -> u64 {
    let (mut max, mut done) = (0, 0);
    while guards != 0 {
        let up_to_guard = guards ^ (guards - 1);
        let field = up_to_guard & !done;
        max |= (a & field).max(b & field);
        done = up_to_guard;
        guards &= guards - 1;
    }
    max
}

impl BitLayout {
    /// Wide enough for the initial marking and every arc's weight.
    pub fn narrowest(net: &Net) -> BitLayout {
        let mut largest = net.initial_marking();
        for (_, place, weight) in net.transitions.iter().flat_map(Transition::arcs) {
            largest[place] = largest[place].max(weight);
        }
        BitLayout::new(largest.into_iter().map(|tokens| tokens.max(1).ilog2() + 1))
    }

    pub fn new(widths: impl Iterator<Item = u32>) -> BitLayout {
        let mut layout = BitLayout { fields: Vec::new(), guards: vec![0] };
        let mut shift = 0;
        for width in widths {
            if shift + width >= u64::BITS {
                layout.guards.push(0);
                shift = 0;
            }
            let field = BitField { word: layout.words() - 1, shift, width };
            layout.guards[field.word] |= field.guard();
            layout.fields.push(field);
            shift += width + 1;
        }
        layout
    }

    pub fn words(&self) -> usize {
        self.guards.len()
    }

    pub fn widths(&self) -> impl Iterator<Item = u32> + '_ {
        self.fields.iter().map(|field| field.width)
    }

    pub fn pack(&self, marking: &[Tokens]) -> Vec<u64> {
        let mut packed = vec![0; self.words()];
        for (field, tokens) in self.fields.iter().zip(marking) {
            packed[field.word] |= tokens << field.shift;
        }
        packed
    }

    pub fn unpack(&self, packed: &[u64]) -> Vec<Tokens> {
        self.fields.iter().map(|field| field.get(packed)).collect()
    }

    /// For each place, whether its field has overflowed.
    pub fn overflowed<'a>(&'a self, packed: &'a [u64]) -> impl Iterator<Item = bool> + 'a {
        self.fields.iter().map(|field| packed[field.word] & field.guard() != 0)
    }

    /// Every bit of the chosen places' fields.
    pub fn mask(&self, chosen: &[bool]) -> Vec<u64> {
        let full =
            self.widths().zip(chosen).map(|(width, &is_chosen)| if is_chosen { (1 << width) - 1 } else { 0 });
        self.pack(&full.collect::<Vec<_>>())
    }

    /// A function that copies a marking into zeroed words of a `wider` layout, a run of fields at a time.
    pub fn converter(&self, wider: &BitLayout) -> impl Fn(&[u64], &mut [u64]) + use<> {
        let mut runs: Vec<(BitField, BitField)> = Vec::new();
        for (&old, &new) in self.fields.iter().zip(&wider.fields) {
            match runs.last_mut() {
                Some((from, to))
                    if (from.word, to.word) == (old.word, new.word)
                        && old.shift - from.shift == new.shift - to.shift =>
                {
                    from.width = old.shift + old.width - from.shift;
                }
                _ => runs.push((old, new)),
            }
        }
        move |old, new| runs.iter().for_each(|(from, to)| new[to.word] |= from.get(old) << to.shift)
    }
}

/// What one transition asks of one word, and does to it.
#[derive(Clone, Copy, Default)]
struct WordRule {
    word: usize,
    guards: u64,
    needs: u64,
    /// The weights of inhibitor arcs, and the guards of their fields.
    ceilings: u64,
    ceiling_guards: u64,
    change: u64,
}

/// The transitions of a net, compiled for one layout.
pub struct Rules {
    by_transition: Vec<Vec<WordRule>>,
    /// A transition is tried only when one chosen place that it needs is marked. These are the
    /// transitions for each such place, by the position of its guard bit.
    by_trigger: Vec<Vec<u32>>,
    /// For each word, the guard bits of those places, and the lowest bits of their fields.
    triggers: Vec<(u64, u64)>,
    /// The transitions that need no token.
    untriggered: Vec<u32>,
}

impl Rules {
    pub fn new(net: &Net, layout: &BitLayout) -> Rules {
        let mut rules = Rules {
            by_transition: net.transitions.iter().map(|transition| compile(transition, layout)).collect(),
            by_trigger: vec![Vec::new(); layout.words() * 64],
            triggers: vec![(0, 0); layout.words()],
            untriggered: Vec::new(),
        };
        let mut users = vec![0_usize; net.places.len()];
        net.transitions.iter().flat_map(Transition::needs).for_each(|(place, _)| users[place] += 1);
        for (index, transition) in (0..).zip(&net.transitions) {
            // A place that starts empty and serves few transitions is the least often marked in vain.
            let needed = transition.needs().map(|(place, _)| place);
            let Some(place) = needed.min_by_key(|&place| (net.places[place].tokens > 0, users[place])) else {
                rules.untriggered.push(index);
                continue;
            };
            let field = layout.fields[place];
            rules.by_trigger[field.word * 64 + (field.shift + field.width) as usize].push(index);
            rules.triggers[field.word].0 |= field.guard();
            rules.triggers[field.word].1 |= 1 << field.shift;
        }
        rules
    }

    #[inline]
    pub fn for_each_enabled(&self, marking: &[u64], mut visit: impl FnMut(u32)) {
        let mut try_all = |transitions: &[u32]| {
            for &transition in transitions {
                let holds = |rule: &WordRule| {
                    let word = marking[rule.word];
                    at_least(word, rule.needs, rule.guards)
                        & (((word | rule.guards) - rule.ceilings) & rule.ceiling_guards == 0)
                };
                if self.by_transition[transition as usize].iter().all(holds) {
                    visit(transition);
                }
            }
        };
        try_all(&self.untriggered);
        for (index, (&word, &(guards, ones))) in marking.iter().zip(&self.triggers).enumerate() {
            let mut marked = ((word | guards) - ones) & guards;
            while marked != 0 {
                try_all(&self.by_trigger[index * 64 + marked.trailing_zeros() as usize]);
                marked &= marked - 1;
            }
        }
    }

    /// Fires an enabled transition. Returns whether every count still fits its field.
    #[inline]
    pub fn fire(&self, transition: u32, marking: &mut [u64]) -> bool {
        let mut overflow = 0;
        for rule in &self.by_transition[transition as usize] {
            marking[rule.word] = marking[rule.word].wrapping_add(rule.change);
            overflow |= marking[rule.word] & rule.guards;
        }
        overflow == 0
    }
}

fn compile(transition: &Transition, layout: &BitLayout) -> Vec<WordRule> {
    let changes = transition.changes();
    let mut rules = BTreeMap::new();
    let places: BTreeSet<usize> = transition.arcs().map(|(_, place, _)| place).collect();
    for place in places {
        let field @ BitField { word, shift, .. } = layout.fields[place];
        let guards = layout.guards[word];
        let rule = rules.entry(word).or_insert(WordRule { word, guards, ..WordRule::default() });
        rule.needs |= transition.inputs.get(&place).max(transition.reads.get(&place)).unwrap_or(&0) << shift;
        rule.change = rule.change.wrapping_add((*changes.get(&place).unwrap_or(&0) as u64) << shift);
        if let Some(ceiling) = transition.inhibitors.get(&place) {
            rule.ceilings |= ceiling << shift;
            rule.ceiling_guards |= field.guard();
        }
    }
    rules.into_values().collect()
}
