use super::Bench;
use crate::player::core::PointerEvent::{Moved, Pressed};
use crate::player::preview::link::ToPreview;

const SHOW: &str = "\
title: A test
transition: fade
play:
  - {text: One, for: 4s}
  - until: next
    text: Two # é
  - show: [{text: Which?}]
    choose:
      - {key: a, play: [{text: Left, for: 3s}]}
      - {key: f, feedback: Well done}
      - key: n
        play:
          - {text: Right, for: 3s}
          - {text: Further, for: 3s}
  - together:
      - {text: Under}
      - {text: Over, delay: 1s}
    for: 5s
";

#[test]
fn it_starts_paused_and_then_plays_as_the_player_does() {
    let mut bench = Bench::new(SHOW);
    assert_eq!((bench.wait(1000).millis(), bench.showing()), (0, "One".to_owned()));
    assert_eq!(bench.keys("space").wait(20_000).showing(), "Two");
    assert_eq!(bench.keys("space right").showing(), "Which?");
    assert_eq!(bench.keys("n").showing(), "Right");
    assert!(bench.screen().net.is_none() && bench.keys("n").screen().net.is_none());
    assert!(bench.keys("home n").screen().net.is_some());
}

#[test]
fn a_save_goes_to_the_step_that_it_changed_even_off_the_plan() {
    let (mut bench, mut text) = (Bench::new(SHOW), SHOW.to_owned());
    for (old, new, showing) in [
        ("Further", "Furthest", "Furthest"),
        ("A test", "A trial", "Furthest"),
        ("until: next", "until: next\n    layer: 1", "Two"),
        ("Over,", "Above,", "Under Above"),
        ("for: 5s", "for: 6s", "Under Above"),
        ("  - until", "  - {text: New, for: 4s}\n  - until", "New"),
        ("Which?", "Where?", "Where?"),
    ] {
        text = text.replace(old, new);
        assert_eq!(bench.save(&text).showing(), showing, "{new}");
    }
}

#[test]
fn an_edited_slide_is_shown_with_all_its_parts() {
    for (reveal, millis) in [("reveal: 2s, for: 9s", 5000), ("reveal: next, expect: 3s", 7000)] {
        let text = |item| format!("play: [{{wait: 1s}}, {{slide: \"- a\\n- {item}\", {reveal}}}]");
        assert_eq!(Bench::new(&text("b")).save(&text("c")).millis(), millis, "{reveal}");
    }
}

#[test]
fn a_broken_edit_keeps_the_last_good_show_and_a_broken_start_waits_for_one() {
    let broken = SHOW.replace("text: Two", "txet: Two");
    let mut bench = Bench::new(&broken);
    assert!(bench.screen().error.unwrap().contains("txet") && bench.screen().timeline.rows.is_empty());
    assert_eq!((bench.save(SHOW).showing(), bench.screen().error), ("Two".to_owned(), None));
    assert!(bench.save(&broken).screen().error.unwrap().contains("txet"));
    assert_eq!(bench.showing(), "Two");
}

#[test]
fn the_editors_text_replaces_the_disks_and_its_offsets_count_its_own_line_ends() {
    let mut bench = Bench::of("show.yaml", SHOW, true);
    let typed = format!("\u{feff}{}", SHOW.replace("Left", "Port").replace('\n', "\r\n"));
    assert_eq!(bench.type_text(1, &typed).showing(), "Port");
    for (at, showing) in [
        ("  - until", "Two"),
        ("title", "One"),
        ("# é", "Two"),
        ("key: n", "Which?"),
        ("Well", "Well done"),
        ("for: 5s", "Under"),
    ] {
        assert_eq!(bench.go(typed.find(at).unwrap()).showing(), showing, "{at}");
    }
    let broken = format!("{}\n{typed}", "[".repeat(60));
    assert_eq!(bench.type_text(2, &broken).go(broken.find("Further").unwrap()).showing(), "Further");
    assert_eq!(bench.go(usize::MAX).showing(), "Under");
    let path = bench.path.clone();
    assert_eq!(
        (bench.tell(ToPreview::Closed { path }).showing(), bench.screen().error),
        ("Left".to_owned(), None)
    );
}

#[test]
fn in_a_deck_it_goes_to_the_slide_and_speaks_no_unsaved_word() {
    let deck = "---\ntitle: T\n---\n\n# One\n\n---\n\n# Two\nWords\n\n---\n\n# Three\n";
    let mut bench = Bench::of("talk.md", deck, true);
    assert_eq!(bench.go(deck.find("Words").unwrap()).showing(), "Two");
    assert_eq!(bench.go(0).showing(), "One");
    assert_eq!(
        bench.type_text(1, &format!("{deck}<!-- say: Nobody has said this yet. -->\n")).showing(),
        "Three"
    );
    assert!(bench.core.playhead().show().script.has_estimated_speech);
}

#[test]
fn any_entry_of_a_schedule_is_shown_at_any_time_of_day() {
    let text = "schedule:\n- {from: '00:00', to: '12:00', play: [{text: Early, for: 1s}]}\n- play: [{text: Late, for: 1s}]";
    let mut bench = Bench::of("show.yaml", text, true);
    assert_eq!(bench.go(text.find("Late").unwrap()).showing(), "Late");
    assert_eq!(bench.keys("e").showing(), "Early");
    let middle = bench.on_the_stage([50.0; 2]);
    assert_eq!(bench.pointer(&[Moved(middle), Pressed], false).keys("e").showing(), "Early");
    assert_eq!(bench.type_text(1, &text.replace("Late", "Later")).showing(), "Later");
}

#[test]
fn an_error_names_its_file_from_the_scenarios_folder() {
    let mut bench = Bench::new("play: [{txet: A}]");
    assert!(bench.screen().error.unwrap().contains("--> show.yaml:1"));
    std::fs::create_dir(bench.path.with_file_name("parts")).unwrap();
    std::fs::write(bench.path.with_file_name("parts/end.yaml"), "play: [{txet: A}]").unwrap();
    let error = bench.save("play: [{include: parts/end.yaml}]").screen().error.unwrap();
    assert!(error.contains("--> parts/end.yaml:1"), "{error}");
}
