//! A place/transition net and its firing rule.

use std::collections::BTreeMap;

use super::delay::Delay;

pub type Tokens = u64;
/// The most that a place or an arc can carry: any sum of two fits, and any difference fits an `i64`.
pub const MAX_TOKENS: Tokens = i64::MAX as Tokens;
/// The count of a place that grows without bound.
pub const OMEGA: Tokens = Tokens::MAX;

/// Weights by place index, each from 1 to [`MAX_TOKENS`].
pub type ArcWeights = BTreeMap<usize, Tokens>;

#[derive(Debug, thiserror::Error)]
#[error("more than {MAX_TOKENS} tokens")]
pub struct TooManyTokens;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Net {
    /// For a scenario, the name of its End: a token there alone is a dead marking, but no fault.
    pub end: Option<String>,
    pub name: String,
    pub places: Vec<Place>,
    pub transitions: Vec<Transition>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    pub name: String,
    pub tokens: Tokens,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Transition {
    pub name: String,
    pub inputs: ArcWeights,
    pub outputs: ArcWeights,
    /// Tokens that must be there, and stay.
    pub reads: ArcWeights,
    /// Each of these places must hold fewer tokens than the weight.
    pub inhibitors: ArcWeights,
    pub delay: Option<Delay>,
    /// The transition's weight in a conflict: positive, and 1 if absent.
    pub chance: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ArcKind {
    Input,
    Output,
    Read,
    Inhibitor,
}

impl Net {
    /// Returns the index by which arcs name the place.
    pub fn add_place(&mut self, name: impl Into<String>, tokens: Tokens) -> usize {
        self.places.push(Place { name: name.into(), tokens });
        self.places.len() - 1
    }

    pub fn initial_marking(&self) -> Vec<Tokens> {
        self.places.iter().map(|place| place.tokens).collect()
    }

    pub fn enabled<'a>(&'a self, marking: &'a [Tokens]) -> impl Iterator<Item = usize> + 'a {
        (0..self.transitions.len()).filter(|&index| self.transitions[index].is_enabled(marking))
    }

    pub fn has_delays(&self) -> bool {
        self.transitions.iter().any(|transition| transition.delay.is_some())
    }

    /// For each place, whether an inhibitor arc leaves it. More tokens there can mean less behaviour.
    pub fn inhibiting_places(&self) -> Vec<bool> {
        let mut inhibiting = vec![false; self.places.len()];
        for &place in self.transitions.iter().flat_map(|transition| transition.inhibitors.keys()) {
            inhibiting[place] = true;
        }
        inhibiting
    }

    /// The marked places, as in `p1 p2*3 p4*ω`.
    pub fn describe(&self, marking: &[Tokens]) -> String {
        let marked = self.places.iter().zip(marking).filter_map(|(place, &tokens)| match tokens {
            0 => None,
            1 => Some(quoted(&place.name)),
            OMEGA => Some(format!("{}*ω", quoted(&place.name))),
            _ => Some(format!("{}*{tokens}", quoted(&place.name))),
        });
        let text = marked.collect::<Vec<_>>().join(" ");
        if text.is_empty() { "(no tokens)".to_owned() } else { text }
    }
}

/// A name in braces if it would otherwise read as several.
pub fn quoted(name: &str) -> String {
    if name.is_empty() || name.contains([' ', '*', ',']) { format!("{{{name}}}") } else { name.to_owned() }
}

impl Transition {
    pub fn named(name: impl Into<String>) -> Transition {
        Transition { name: name.into(), ..Transition::default() }
    }

    /// Adds an arc. A second one of the same kind adds its weight, or tightens the test.
    pub fn connect(&mut self, kind: ArcKind, place: usize, weight: Tokens) -> Result<(), TooManyTokens> {
        let (arcs, merge): (_, fn(Tokens, Tokens) -> Tokens) = match kind {
            ArcKind::Input => (&mut self.inputs, Tokens::saturating_add),
            ArcKind::Output => (&mut self.outputs, Tokens::saturating_add),
            ArcKind::Read => (&mut self.reads, Tokens::max),
            ArcKind::Inhibitor => (&mut self.inhibitors, Tokens::min),
        };
        let weight = arcs.get(&place).map_or(weight, |&old| merge(old, weight));
        if weight > MAX_TOKENS {
            return Err(TooManyTokens);
        }
        arcs.insert(place, weight);
        Ok(())
    }

    /// The same transition in a net where each place has moved to `new_index[place]`.
    pub fn renumbered(mut self, new_index: &[usize]) -> Transition {
        for arcs in [&mut self.inputs, &mut self.outputs, &mut self.reads, &mut self.inhibitors] {
            *arcs = arcs.iter().map(|(&place, &weight)| (new_index[place], weight)).collect();
        }
        self
    }

    pub fn arcs(&self) -> impl Iterator<Item = (ArcKind, usize, Tokens)> + '_ {
        [
            (ArcKind::Input, &self.inputs),
            (ArcKind::Read, &self.reads),
            (ArcKind::Inhibitor, &self.inhibitors),
            (ArcKind::Output, &self.outputs),
        ]
        .into_iter()
        .flat_map(|(kind, arcs)| arcs.iter().map(move |(&place, &weight)| (kind, place, weight)))
    }

    /// The tokens that must be there for it to fire, whether taken or read.
    pub fn needs(&self) -> impl Iterator<Item = (usize, Tokens)> + '_ {
        self.inputs.iter().chain(&self.reads).map(|(&place, &weight)| (place, weight))
    }

    /// The transition's row of the incidence matrix, without the zeros.
    pub fn changes(&self) -> BTreeMap<usize, i64> {
        let mut changes: BTreeMap<_, _> =
            self.outputs.iter().map(|(&p, &weight)| (p, weight as i64)).collect();
        for (&place, &weight) in &self.inputs {
            *changes.entry(place).or_default() -= weight as i64;
        }
        changes.retain(|_, change| *change != 0);
        changes
    }

    pub fn is_enabled(&self, marking: &[Tokens]) -> bool {
        self.needs().all(|(place, weight)| marking[place] >= weight)
            && self.inhibitors.iter().all(|(&place, &weight)| marking[place] < weight)
    }

    /// The first half of firing. The transition must be enabled.
    pub fn take(&self, marking: &mut [Tokens]) {
        for (&place, &weight) in &self.inputs {
            if marking[place] != OMEGA {
                marking[place] -= weight;
            }
        }
    }

    /// The second half of firing.
    pub fn give(&self, marking: &mut [Tokens]) -> Result<(), TooManyTokens> {
        for (&place, &weight) in &self.outputs {
            if marking[place] != OMEGA {
                marking[place] =
                    Some(marking[place] + weight).filter(|&sum| sum <= MAX_TOKENS).ok_or(TooManyTokens)?;
            }
        }
        Ok(())
    }

    pub fn fired(&self, marking: &[Tokens]) -> Result<Vec<Tokens>, TooManyTokens> {
        let mut next = marking.to_vec();
        self.take(&mut next);
        self.give(&mut next)?;
        Ok(next)
    }
}
