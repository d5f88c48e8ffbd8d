//! A viewer wins no points by passing a question.

use super::*;
use crate::show::Playthrough;

const QUIZ: &str = "play:
  - {text: Intro, until: next}
  - {show: [{text: First}], choose: [{key: a, score: 1}, {key: b}]}
  - {show: [{text: Second}], choose: [{key: a, score: 2}, {key: b}]}
  - {text: '${score} of ${best}', for: 1h}";

/// The last scene's words, as the bar and the grid have them.
fn marks(plan: &Playthrough) -> String {
    plan.title_of(plan.scenes().last().unwrap())
}

#[test]
fn a_question_that_is_passed_scores_nothing_and_counts_in_the_best() {
    assert_eq!(marks(&Playthrough::planned(&show_of(QUIZ), &[])), "3 of 3");
    for (keys, expected) in [("o end enter", "0 of 3"), ("enter a end", "1 of 3"), ("3 enter a", "2 of 3")] {
        let mut bench = Bench::under(Controls::Talk, QUIZ);
        assert_eq!(marks(&bench.keys(keys).core.playhead.plan()), expected, "{keys}");
        let edited = QUIZ.replace("{text: Intro, until: next}", "{text: Intro, until: next, at_least: 1ms}");
        assert_eq!(marks(&bench.run(1000).reload(&edited).core.playhead.plan()), expected, "{keys}, edited");
    }
}
