use super::Bench;
use crate::player::preview::link::ToPreview;

const SHOW: &str = "\
settings: {lang: [en, fr], level: [easy, hard]}
play:
  - {text: {en: Water, fr: Eau}, for: 2s}
  - for: 2s
    text:
      en: {easy: Rain, hard: Precipitation}
      fr:
        easy: |-
          La
          pluie
        hard: Averse
  - {text: Both, for: 2s}
";

#[test]
fn an_edit_or_a_visit_in_the_branch_for_a_value_switches_to_that_value() {
    let mut bench = Bench::of("show.yaml", SHOW, true);
    let typed = SHOW.replace("Eau", "Eaux");
    assert_eq!(bench.type_text(1, &typed).showing(), "Eaux");
    for (at, showing) in [
        ("Precip", "Precipitation"),
        ("Averse", "Averse"),
        ("Both", "Both"),
        ("text: {en", "Eaux"),
        ("Rain", "Rain"),
    ] {
        assert_eq!(bench.go(typed.find(at).unwrap()).showing(), showing, "{at}");
    }
    assert!(bench.type_text(2, &typed.replace("pluie", "plui")).showing().starts_with("La"));
}

#[test]
fn a_file_that_only_another_value_plays_is_shown_with_that_value() {
    let mut bench = Bench::of("show.yaml", SHOW, true);
    for (name, deck) in [("en.md", "# One\n\n---\n\n# Two"), ("fr.md", "# Un\n\n---\n\n# Deux")] {
        std::fs::write(bench.path.with_file_name(name), deck).unwrap();
    }
    bench.type_text(1, "settings: {lang: [en, fr]}\nplay: [{deck: '${lang}.md'}]");
    let path = bench.path.with_file_name("fr.md");
    assert_eq!(bench.tell(ToPreview::Go { path, offset: 14 }).showing(), "Deux");
}

#[test]
fn a_key_goes_through_the_combinations_and_those_last_into_another_entry() {
    let mut bench = Bench::new(SHOW);
    let seen = ["down v", "v", "v", "v"].map(|keys| bench.keys(keys).showing());
    assert_eq!(seen[1..], ["Precipitation", "Averse", "Rain"]);
    assert!(bench.keys("v").screen().hints.contains(&("v", "lang=fr  level=easy".to_owned())));

    let mut bench = Bench::new(
        "settings: {lang: [en, fr]}
schedule: [{from: '00:00', to: '12:00', play: &day [{text: {en: Day, fr: Jour}, for: 1s}]}, {play: *day}]",
    );
    assert_eq!(bench.keys("v e").showing(), "Jour");
}
