use super::Bench;
use crate::player::preview::messages::Report;
use crate::player::preview::refuting::refutations;
use crate::show::load;

const LESSON: &str = "\
settings: {lang: {values: [en, fr], keep: true}}
require: [{step: notice, lasts: 3s}]
play:
  - {text: {en: Water, fr: Eau}, for: 50s}
  - {text: Rain, until: next, at_least: 4s}
  - {id: notice, text: Never, until: next}
  - choose: [{key: a, play: [{text: Left, for: 9s}]}, {key: b, play: [{text: Right, for: 9s}]}]
";

impl Bench {
    fn prove(&mut self) -> &mut Bench {
        let found = refutations(&load(&self.path, Default::default()).lineup.unwrap());
        let sources = self.core.playhead().show().script.sources.clone();
        self.desk.handle_report(&mut self.core, Report::Refuted(sources, found));
        self
    }
}

#[test]
fn a_refuted_requirement_is_played_with_its_presses() {
    let mut bench = Bench::new(
        "require: [{ends_within: 10s}]
play: [{timeout: 2s, choose: [{key: a, play: [{wait: 1s}]}, {key: b, play: [{text: Long, for: 20s}]}]}]",
    );
    bench.prove();
    assert!(bench.trouble().contains("Press r") && bench.trouble().contains("longer than 10s"));
    assert_eq!(bench.keys("r").wait(4000).showing(), "Long");
    assert_eq!(Vec::from_iter(bench.screen().timeline.presses.into_iter().map(|(_, name)| name)), ["b"]);
    assert_eq!(bench.keys("escape space").wait(2500).showing(), "");
}

#[test]
fn a_replay_starts_just_before_its_fault_and_can_be_watched_from_the_start_too() {
    let mut bench = Bench::new(LESSON);
    assert!((51_000..53_000).contains(&bench.prove().keys("r").millis()), "{}", bench.millis());
    let is_asking = |bench: &mut Bench| bench.core.playhead().snapshot().questions().count() == 1;
    assert!(is_asking(bench.wait(6000)));
    assert_eq!(bench.keys("home").millis(), 0);
    assert!(is_asking(bench.wait(60_000)));
}

#[test]
fn escape_goes_back_to_the_authors_place_and_values_even_after_an_edit() {
    let mut bench = Bench::new(LESSON);
    let before = bench.keys("v end b .").millis();
    assert_eq!(bench.prove().keys("r r home").showing(), "Water");
    assert_eq!((bench.keys("escape").wait(500).showing(), bench.millis()), ("Right".to_owned(), before));
    assert_eq!(bench.keys("r").save(&LESSON.replace("Right", "East")).keys("home escape").showing(), "East");
    assert!(bench.screen().timeline.presses.is_empty());
    assert_eq!(bench.keys("home").showing(), "Eau");
}

#[test]
fn the_row_of_the_step_at_fault_is_in_sight_from_the_start_of_a_replay() {
    let steps = "- {text: Quick, for: 0.5s}\n".repeat(30);
    let mut bench = Bench::new(&format!(
        "require: [{{step: notice, lasts: 3s}}]\nplay:\n{steps}- {{id: notice, text: Never, until: next}}"
    ));
    assert!(bench.prove().keys("r").screen().timeline.rows.iter().any(|row| row.name == "notice"));
}
