//! Plays a stream a little faster or slower than the sound card would, so that it keeps to a shared clock.

use crate::render::sound::Bus;

pub(super) struct Trimmer {
    bus: Bus,
    width: usize,
    trim: f64,
    /// Where in the stream the next output lies, in samples.
    position: f64,
}

impl Trimmer {
    pub fn new(rate: u32, width: usize) -> Trimmer {
        Trimmer { bus: Bus::new(rate, rate, width, 0), width, trim: 1.0, position: 0.0 }
    }

    pub fn set(&mut self, trim: f64) {
        self.trim = trim;
        self.bus.trim(trim);
    }

    pub fn next_sample(&self) -> u64 {
        self.position.round() as u64
    }

    /// `take` gives the stream's next samples.
    pub fn fill(&mut self, out: &mut [f32], mut take: impl FnMut(&mut [f32])) {
        out.fill(0.0);
        self.bus.add(out, |_, input| take(input));
        self.position += (out.len() / self.width) as f64 * self.trim;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tone_stays_whole_through_changes_of_trim_and_lies_where_the_trimmer_says() {
        let tone = |sample: f64| (std::f64::consts::TAU * 440.0 * sample / 48_000.0).sin() as f32;
        let (mut trimmer, mut taken, mut heard) = (Trimmer::new(48_000, 1), 0.0, Vec::new());
        for trim in [1.0, 1.01, 0.99, 1.0001, 1.01, 1.01, 0.9995] {
            trimmer.set(trim);
            for _ in 0..24 {
                let (first, mut block) = (trimmer.position, [9.0; 256]);
                trimmer.fill(&mut block, |input| {
                    for value in input {
                        *value = tone(taken);
                        taken += 1.0;
                    }
                });
                // The filter's delay is made up by one block that was worked out ahead, at the trim before.
                assert!((block[0] - tone(first)).abs() < 0.2, "{trim}: {} at {first}", block[0]);
                heard.extend(block);
            }
        }
        assert!(trimmer.next_sample() > heard.len() as u64 + 100);
        let bends = heard[200..].windows(3).map(|three| (three[0] - 2.0 * three[1] + three[2]).abs());
        assert!(bends.fold(0.0, f32::max) < 0.005, "a pure tone of this pitch bends by 0.0033 at most");
    }
}
