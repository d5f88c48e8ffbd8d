//! The points that the viewer has won in a lap.

use super::Playthrough;
use crate::base::effort;
use crate::base::time::Time;
use crate::language::scenario::Script;
use crate::language::template::Values;
use crate::model::engine::Cause;
use crate::model::net::StepId;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Score {
    pub points: f64,
    /// The most that the same questions could have given.
    pub best: f64,
}

/// The score after each question of a lap, in order of time.
pub struct Scores(Vec<(Time, Score)>);

impl Score {
    pub fn at(lap: &Playthrough, time: Time) -> Score {
        Scores::until(lap, time).at(time)
    }

    pub fn values(self) -> Values {
        Values { score: self.points, best: self.best }
    }

    /// The step's label, with this score written into it.
    pub fn label(self, script: &Script, step: StepId) -> String {
        script.label_with(step, script.has_scores.then(|| self.values()).as_ref())
    }
}

impl Scores {
    /// A question counts once its first asking is over, however that came about.
    pub fn until(lap: &Playthrough, time: Time) -> Scores {
        let script = &lap.show.script;
        if !script.has_scores {
            return Scores(Vec::new());
        }
        let mut waits = lap
            .engine
            .waits(Time::ZERO..=time, effort::LAP)
            .or_warn("the score counts only the first of them");
        waits.retain(|wait| wait.id.is_question() && !wait.is_asked_again && wait.end <= time);
        waits.sort_by_key(|wait| wait.end);
        let wins_points = |by: Cause| by == Cause::Press || (by == Cause::Plan && !lap.has_a_viewer);
        let (mut score, mut scores) = (Score::default(), Vec::new());
        for wait in waits {
            let answers = script.answers(wait.id.step);
            score.best += script.best_score(wait.id.step);
            if let Some(ending) = wait.ending.filter(|ending| wins_points(ending.by)) {
                score.points += answers[ending.branch].score;
            }
            scores.push((wait.end, score));
        }
        Scores(scores)
    }

    pub fn at(&self, time: Time) -> Score {
        let counted = self.0.partition_point(|&(end, _)| end <= time);
        self.0[..counted].last().map_or(Score::default(), |&(_, score)| score)
    }
}
