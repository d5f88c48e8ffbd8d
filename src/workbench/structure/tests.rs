use std::collections::BTreeSet;

use fastrand::Rng;
use num_bigint::BigInt;

use super::*;
use crate::workbench::random_nets::{net, random_net};

/// Checks `found` against every vector of weights up to 3.
fn compare(rows: &[Vec<i64>], found: &Invariants) {
    let cancels = |weights: &[i64]| {
        (0..rows[0].len())
            .all(|column| rows.iter().zip(weights).map(|(row, w)| row[column] * w).sum::<i64>() == 0)
    };
    let supports: Vec<BTreeSet<usize>> =
        found.minimal.iter().map(|one| one.keys().copied().collect()).collect();
    for (invariant, support) in found.minimal.iter().zip(&supports) {
        let weight = |index| invariant.get(&index).map_or(0, |weight| weight.try_into().unwrap());
        let weights: Vec<i64> = (0..rows.len()).map(weight).collect();
        assert!(cancels(&weights) && weights.iter().all(|&weight| weight >= 0), "{rows:?}");
        assert_eq!(weights.iter().fold(0, |divisor, &weight| num_integer::gcd(divisor, weight)), 1);
        assert_eq!(supports.iter().filter(|other| other.is_subset(support)).count(), 1, "{rows:?}");
    }
    for code in 1..1_i64 << (2 * rows.len()) {
        let weights: Vec<i64> = (0..rows.len()).map(|index| code >> (2 * index) & 3).collect();
        if cancels(&weights) {
            // Every invariant is a sum of minimal ones.
            let support: BTreeSet<usize> = (0..rows.len()).filter(|&index| weights[index] > 0).collect();
            let within = supports.iter().filter(|minimal| minimal.is_subset(&support));
            assert_eq!(within.flatten().copied().collect::<BTreeSet<_>>(), support, "{rows:?}");
            assert!(found.cover_all || support.len() < rows.len());
        }
    }
}

/// By elimination without division, which small matrices allow.
fn plain_rank(matrix: &[Vec<i64>]) -> usize {
    let Some((first, rest)) = matrix.split_first() else { return 0 };
    let Some(pivot) = first.iter().position(|&value| value != 0) else { return plain_rank(rest) };
    let cleared =
        |row: &Vec<i64>| row.iter().zip(first).map(|(a, b)| a * first[pivot] - b * row[pivot]).collect();
    1 + plain_rank(&rest.iter().map(cleared).collect::<Vec<_>>())
}

#[test]
fn invariants_and_rank_agree_with_brute_force() {
    for seed in 0..500 {
        let net = random_net(&mut Rng::with_seed(seed));
        let matrix = incidence(&net);
        let transposed: Vec<Vec<i64>> =
            (0..net.places.len()).map(|place| matrix.iter().map(|row| row[place]).collect()).collect();
        compare(&matrix, &Invariants::of_transitions(&net).unwrap());
        compare(&transposed, &Invariants::of_places(&net).unwrap());
        assert_eq!(rank(&net), Some(plain_rank(&matrix)));
    }
}

#[test]
fn weights_beyond_any_machine_word_are_exact() {
    let chain: String = (0..10).map(|i| format!("tr t{i} p{i} -> p{}*1000000007\n", i + 1)).collect();
    let found = Invariants::of_places(&net(&chain)).unwrap();
    assert_eq!(found.minimal.len(), 1);
    assert_eq!(found.minimal[0][&0], BigInt::from(1_000_000_007).pow(10));
}
