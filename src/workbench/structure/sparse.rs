//! Vectors of integers of any size, most of them zero.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_integer::Integer;

/// The entries that are not zero, by index.
pub type Sparse = BTreeMap<usize, BigInt>;

/// `a * x + b * y`, for factors that are not zero.
pub fn combine(a: &BigInt, x: &Sparse, b: &BigInt, y: &Sparse) -> Sparse {
    let mut sum: Sparse = x.iter().map(|(&index, value)| (index, a * value)).collect();
    for (&index, value) in y {
        *sum.entry(index).or_default() += b * value;
    }
    sum.retain(|_, value| *value != BigInt::ZERO);
    sum
}

pub fn common_divisor(vector: &Sparse) -> BigInt {
    let common = |divisor: BigInt, value| if divisor.bits() == 1 { divisor } else { divisor.gcd(value) };
    vector.values().fold(BigInt::ZERO, common)
}

pub fn divide(vector: &mut Sparse, divisor: &BigInt) {
    vector.values_mut().for_each(|value| *value /= divisor);
}

/// Roughly the work of computing it, in simple steps.
pub fn cost(vector: &Sparse) -> usize {
    vector.values().map(|value| 50 + (value.bits() as usize / 16).pow(2)).sum()
}
