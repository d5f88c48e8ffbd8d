//! The points that the viewer has won in a lap.

use std::sync::Arc;

use super::Playthrough;
use crate::base::time::Time;
use crate::language::scenario::Script;
use crate::model::engine::{Cause, Engine};

/// A quiz that is repeated more often than this allows is counted only so far.
const EFFORT: usize = 1_000_000;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Score {
    pub points: f64,
    /// The most that the same questions could have given.
    pub best: f64,
}

impl Score {
    /// A question counts once its first asking is over, however that came about.
    pub fn at(script: &Script, engine: &Engine, time: Time) -> Score {
        let mut score = Score::default();
        for wait in engine.waits(Time::ZERO..=time, EFFORT).items {
            if wait.id.is_question() && !wait.is_asked_again && wait.end <= time {
                let answers = script.answers(wait.id.step);
                score.best += answers.iter().map(|answer| answer.score).fold(f64::MIN, f64::max);
                if let Some(ending) = wait.ending.filter(|ending| ending.by != Cause::Timeout) {
                    score.points += answers[ending.branch].score;
                }
            }
        }
        score
    }

    pub fn stands_in(script: &Script, text: &str) -> bool {
        script.has_scores && (text.contains("${score}") || text.contains("${best}"))
    }

    pub fn written_into(self, text: &str) -> Arc<str> {
        // Sums of tenths are not exact, and adding zero turns `-0` into `0`.
        let written = |points: f64| ((points * 1e6).round() / 1e6 + 0.0).to_string();
        text.replace("${score}", &written(self.points)).replace("${best}", &written(self.best)).into()
    }
}

impl Playthrough {
    /// The words, with any score in them as it stands at `time`.
    pub fn with_score(&self, words: String, time: Time) -> String {
        let script = &self.show.script;
        if !Score::stands_in(script, &words) {
            return words;
        }
        Score::at(script, &self.engine, time).written_into(&words).to_string()
    }
}
