//! For the tests that mangle their input.

/// How many inputs to try: `usual`, unless `MPN_FUZZ_ROUNDS` asks for another number.
pub fn rounds(usual: u64) -> u64 {
    std::env::var("MPN_FUZZ_ROUNDS").map_or(usual, |rounds| rounds.parse().unwrap())
}
