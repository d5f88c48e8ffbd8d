//! The rank of the incidence matrix and its minimal invariants, in exact arithmetic.

use std::collections::{BTreeMap, HashMap};

use num_bigint::{BigInt, Sign};

use super::sparse::{Sparse, combine, common_divisor, cost, divide};
use crate::workbench::net::Net;

/// There can be exponentially many invariants. These bound the time, to some seconds, and the memory.
const MAX_STEPS: usize = 2_000_000_000;
const MAX_ENTRIES: usize = 4_000_000;

/// Positive weights by place or transition, with no common divisor.
pub type Invariant = Sparse;

pub struct Invariants {
    pub minimal: Vec<Invariant>,
    /// Whether some invariant is positive everywhere: the net is then conservative, or consistent.
    pub cover_all: bool,
}

/// The sum that a P-invariant keeps.
pub fn weighted_tokens(net: &Net, invariant: &Invariant) -> BigInt {
    invariant.iter().map(|(&place, weight)| weight * net.places[place].tokens).sum()
}

fn transition_rows(net: &Net) -> Vec<Sparse> {
    let rows = net.transitions.iter().map(|transition| transition.changes().into_iter());
    rows.map(|row| row.map(|(place, change)| (place, change.into())).collect()).collect()
}

/// By Gaussian elimination. None if that is too much work.
pub fn rank(net: &Net) -> Option<usize> {
    let mut pivots = HashMap::<usize, Sparse>::new();
    let mut steps_left = MAX_STEPS;
    for mut row in transition_rows(net) {
        while let Some((&column, value)) = row.last_key_value() {
            let Some(pivot) = pivots.get(&column) else {
                pivots.insert(column, row);
                break;
            };
            row = combine(&pivot[&column], &row, &-value, pivot);
            steps_left = steps_left.checked_sub(cost(&row))?;
            let divisor = common_divisor(&row);
            divide(&mut row, &divisor);
        }
    }
    Some(pivots.len())
}

/// A sum of the matrix's rows.
struct RowSum {
    weights: Sparse,
    /// The sum itself: an invariant is a candidate with nothing left here.
    rest: Sparse,
    /// The indices of `weights` folded into 64 bits, to rule out most inclusions at a glance.
    signature: u64,
}

impl Invariants {
    /// Weighted sums of tokens that no firing changes. None if there are too many.
    pub fn of_places(net: &Net) -> Option<Invariants> {
        let mut rows = vec![Sparse::new(); net.places.len()];
        for (transition, row) in transition_rows(net).into_iter().enumerate() {
            for (place, change) in row {
                rows[place].insert(transition, change);
            }
        }
        Invariants::of_rows(rows)
    }

    /// Numbers of firings that together change nothing. None if there are too many.
    pub fn of_transitions(net: &Net) -> Option<Invariants> {
        Invariants::of_rows(transition_rows(net))
    }

    /// Farkas's algorithm: cancels one column at a time, by adding rows of opposite sign in pairs.
    fn of_rows(rows: Vec<Sparse>) -> Option<Invariants> {
        let mut covered = vec![false; rows.len()];
        let alone = |(index, rest)| RowSum {
            weights: Sparse::from([(index, BigInt::from(1))]),
            rest,
            signature: 1 << (index % 64),
        };
        let mut candidates: Vec<RowSum> = rows.into_iter().enumerate().map(alone).collect();
        let mut steps_left = MAX_STEPS;
        while let Some(column) = cheapest_column(&candidates) {
            let sums = cancel(&candidates, column, &mut steps_left)?;
            candidates.retain(|candidate| !candidate.rest.contains_key(&column));
            candidates.extend(sums);
        }
        let mut minimal: Vec<Invariant> = candidates.into_iter().map(|candidate| candidate.weights).collect();
        minimal.sort_by(|a, b| a.keys().cmp(b.keys()));
        minimal.iter().flat_map(Sparse::keys).for_each(|&index| covered[index] = true);
        Some(Invariants { minimal, cover_all: !covered.contains(&false) })
    }
}

/// The column whose cancelling can add the fewest candidates.
fn cheapest_column(candidates: &[RowSum]) -> Option<usize> {
    let mut signs = BTreeMap::<usize, [i64; 2]>::new();
    for (&column, value) in candidates.iter().flat_map(|candidate| &candidate.rest) {
        signs.entry(column).or_default()[usize::from(value.sign() == Sign::Plus)] += 1;
    }
    signs.into_iter().min_by_key(|&(_, [minus, plus])| minus * plus - minus - plus).map(|(column, _)| column)
}

/// The sums of two candidates that are zero in `column`, and whose support holds no third candidate's.
fn cancel(candidates: &[RowSum], column: usize, steps_left: &mut usize) -> Option<Vec<RowSum>> {
    let sign_of = |row: &RowSum| row.rest.get(&column).map(BigInt::sign);
    let with_sign = |sign| Vec::from_iter(candidates.iter().filter(|row| sign_of(row) == Some(sign)));
    let (positive, negative) = (with_sign(Sign::Plus), with_sign(Sign::Minus));
    let mut entries: usize = candidates.iter().map(|row| row.weights.len() + row.rest.len()).sum();
    *steps_left = steps_left.checked_sub(entries * 50)?;
    let mut sums = Vec::new();
    for (a, b) in positive.iter().flat_map(|&a| negative.iter().map(move |&b| (a, b))) {
        let signature = a.signature | b.signature;
        let mut steps = 0;
        let is_minimal = !candidates.iter().any(|other| {
            steps += 1;
            other.signature & !signature == 0
                && !std::ptr::eq(other, a)
                && !std::ptr::eq(other, b)
                && other.weights.keys().all(|index| {
                    steps += 10;
                    a.weights.contains_key(index) || b.weights.contains_key(index)
                })
        });
        if is_minimal {
            let (times_a, times_b) = (-&b.rest[&column], &a.rest[&column]);
            let mut weights = combine(&times_a, &a.weights, times_b, &b.weights);
            let mut rest = combine(&times_a, &a.rest, times_b, &b.rest);
            let divisor = common_divisor(&weights);
            divide(&mut weights, &divisor);
            divide(&mut rest, &divisor);
            steps += cost(&weights) + cost(&rest);
            entries += weights.len() + rest.len();
            sums.push(RowSum { weights, rest, signature });
        }
        *steps_left = steps_left.checked_sub(steps).filter(|_| entries <= MAX_ENTRIES)?;
    }
    Some(sums)
}
