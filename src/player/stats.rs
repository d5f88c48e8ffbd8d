//! How well the player kept time.

use std::collections::BTreeMap;
use std::fmt;
use std::time::Duration;

const STEPS_PER_MS: f64 = 20.0;

#[derive(Debug, Default)]
pub struct Stats {
    cues: Lateness,
    sends: Lateness,
    pub(super) dropped_frames: u64,
    pub(super) underruns: u64,
    /// What drew the show's window at the end, if there was one.
    pub(super) renderer: Option<String>,
    pub(super) card_work: Option<CardWork>,
}

/// What a graphics card has been given to do.
#[derive(Clone, Copy, Debug)]
pub struct CardWork {
    pub frames: u64,
    /// The pixels of pictures, words and video.
    pub bytes_uploaded: u64,
}

/// How many were late by each number of steps. A list would grow for as long as a kiosk runs.
#[derive(Debug, Default)]
struct Lateness(BTreeMap<u64, u64>);

impl Stats {
    pub(super) fn record_cue(&mut self, late: Duration) {
        self.cues.record(late);
    }

    pub(super) fn record_send(&mut self, late: Duration) {
        self.sends.record(late);
    }
}

impl Lateness {
    fn record(&mut self, late: Duration) {
        *self.0.entry((late.as_secs_f64() * 1000.0 * STEPS_PER_MS).round() as u64).or_default() += 1;
    }

    fn count(&self) -> u64 {
        self.0.values().sum()
    }

    /// The lateness, in milliseconds, that this share stays within.
    fn percentile(&self, share: f64) -> f64 {
        let (rank, mut counted) = ((share * self.count() as f64).ceil() as u64, 0);
        let reached = self.0.iter().find(|&(_, count)| {
            counted += count;
            counted >= rank
        });
        reached.map_or(0.0, |(&steps, _)| steps as f64 / STEPS_PER_MS)
    }

    fn ranks(&self) -> String {
        let [median, high, worst] = [0.5, 0.99, 1.0].map(|share| self.percentile(share));
        format!("median {median:.2} ms, 99th percentile {high:.2} ms, worst {worst:.2} ms")
    }
}

impl fmt::Display for Stats {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Stats { cues, sends, .. } = self;
        writeln!(formatter, "cues: {}", cues.count())?;
        if cues.count() > 0 {
            let prompt: u64 = cues.0.range(..=10 * STEPS_PER_MS as u64).map(|(_, count)| count).sum();
            writeln!(formatter, "late by: {}", cues.ranks())?;
            writeln!(formatter, "within 10 ms: {:.1}%", 100.0 * prompt as f64 / cues.count() as f64)?;
        }
        if sends.count() > 0 {
            writeln!(formatter, "sends: {}, after their cues by {}", sends.count(), sends.ranks())?;
        }
        writeln!(formatter, "dropped frames: {}", self.dropped_frames)?;
        writeln!(formatter, "sound underruns: {}", self.underruns)?;
        if let Some(CardWork { frames, bytes_uploaded }) = self.card_work {
            writeln!(formatter, "uploaded to the card: {bytes_uploaded} bytes for {frames} frames")?;
        }
        self.renderer.iter().try_for_each(|renderer| writeln!(formatter, "renderer: {renderer}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn percentiles_and_the_share_on_time_are_by_rank() {
        let mut stats = Stats::default();
        (1..=200).for_each(|millis| stats.record_cue(Duration::from_millis(millis)));
        let report = stats.to_string();
        assert!(report.contains("median 100.00 ms, 99th percentile 198.00 ms, worst 200.00 ms"), "{report}");
        assert!(report.contains("within 10 ms: 5.0%"), "{report}");
    }
}
