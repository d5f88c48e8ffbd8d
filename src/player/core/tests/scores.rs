//! A viewer wins no points by passing a question.

use super::*;
use crate::player::core::LapResult;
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

#[test]
fn the_results_keep_first_answers_through_going_back_and_an_edit() {
    let mode = PlayMode { controls: Some(Controls::Talk), tells_answers: true, ..PlayMode::default() };
    let edited = QUIZ.replace("play:", "play:\n  - {color: red, async: true}");
    for (keys, points, answers) in
        [("enter b left a a", 2.0, "ba"), ("enter a end", 1.0, "a"), ("enter a a home", 3.0, "aa")]
    {
        let mut bench = Bench::with(&show_of(QUIZ), mode.clone());
        bench.keys(keys).reload(&edited).core.handle_exit();
        let results = bench.settle().events.iter().filter_map(|event| match event {
            Event::LapMarked(result) if result.is_final => Some(result),
            _ => None,
        });
        let summary = |result: &LapResult| {
            assert!(result.answers.keys().all(|&question| result.show.script.answers(question).len() == 2));
            (result.score.points, result.score.best, result.answers.values().cloned().collect::<String>())
        };
        assert_eq!(Vec::from_iter(results.map(summary)), [(points, 3.0, answers.to_owned())], "{keys}");
    }
}
