//! Has each ticker carry on from where the last lap left it.

use super::playhead::Playhead;
use crate::base::time::Time;
use crate::language::scenario::{Body, Script};
use crate::model::net::StepId;
use crate::render::picture::TickerRun;

#[derive(Default)]
pub struct Tickers {
    lap: u64,
    /// How far each had got when this lap began.
    pub before_this_lap: Vec<TickerRun>,
    /// How far each had got when it was last seen.
    pub so_far: Vec<TickerRun>,
    /// The indices in that list of those that were playing at the last look, and the playhead's count of time then.
    playing: Vec<usize>,
    looked_at: Time,
}

impl Tickers {
    pub fn are_running(&self) -> bool {
        !self.playing.is_empty()
    }

    /// How far each ticker of this lap had got when it began.
    pub fn head_starts(&self, script: &Script) -> Vec<(StepId, Time)> {
        let step_of = |run: &TickerRun| {
            script
                .steps
                .position(|step| matches!(&step.body, Body::Ticker(ticker) if ticker.text.text == run.text))
        };
        self.before_this_lap.iter().filter_map(|run| Some((step_of(run)?, run.length))).collect()
    }

    /// Takes a leader's head starts for this lap, so that a ticker runs unbroken from one screen to the next.
    pub fn take_head_starts(&mut self, script: &Script, head_starts: &[(StepId, Time)]) {
        let run_of = |&(step, length): &(StepId, Time)| match &script.steps.get(step)?.body {
            Body::Ticker(ticker) => Some(TickerRun { text: ticker.text.text.clone(), length }),
            _ => None,
        };
        self.before_this_lap = head_starts.iter().filter_map(run_of).collect();
    }

    pub fn follow(&mut self, playhead: &Playhead) {
        if std::mem::replace(&mut self.lap, playhead.laps()) != playhead.laps() {
            self.start_lap(playhead);
        }
        self.looked_at = playhead.elapsed();
        self.playing.clear();
        for playing in &playhead.snapshot().playing {
            let Body::Ticker(ticker) = &playhead.show().script.steps[playing.step].body else { continue };
            let length = TickerRun::of(ticker, &self.before_this_lap) + (playhead.clock() - playing.start);
            let text = &ticker.text.text;
            let index = self.so_far.iter().position(|run| run.text == *text).unwrap_or_else(|| {
                self.so_far.push(TickerRun { text: text.clone(), length });
                self.so_far.len() - 1
            });
            self.so_far[index].length = length;
            if !self.playing.contains(&index) {
                self.playing.push(index);
            }
        }
    }

    fn start_lap(&mut self, playhead: &Playhead) {
        // The last lap ended a little after its last picture.
        let unseen = (playhead.elapsed() - playhead.clock()) - self.looked_at;
        self.playing.iter().for_each(|&index| self.so_far[index].length += unseen);
        let steps = &playhead.show().script.steps;
        self.so_far.retain(|run| {
            steps
                .iter()
                .any(|step| matches!(&step.body, Body::Ticker(ticker) if ticker.text.text == run.text))
        });
        self.before_this_lap.clone_from(&self.so_far);
    }
}
