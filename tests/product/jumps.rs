//! Lists of exits, and options that lead to one another by `to`, through the commands.

use serde_json::json;

use crate::menus::spans;
use crate::support::Folder;

/// Only `to` leads to the second page, and to the farewell after it.
const PAGES: &str = "
play:
  - idle: 30s
    at_least: 2s
    show: [{id: menu, text: Menu}]
    choose:
      - {id: first, label: One, again: true, exit: [{label: ›, to: next}, {label: ⌂}], play: [{id: one, text: One, until: next}]}
      - {id: second, again: true, exit: {label: Leave, to: last}, play: [{id: two, text: Two, for: 9s}]}
      - {id: last, play: [{id: bye, text: Bye, for: 3s}]}
";

#[test]
fn labels_are_replayed_on_the_exits_of_each_page() {
    let inputs = ["2=label:One", "3=label:⌂", "5=label:One", "6=label:›", "6.5=label:Leave"];
    let options = Vec::from_iter(inputs.into_iter().flat_map(|input| ["--input", input]));
    let expected = "menu 0-2, one 2-3, menu 3-5, one 5-6, two 6-6.5, bye 6.5-9.5";
    assert_eq!(spans(&Folder::new(), PAGES, &options), expected);
}

#[test]
fn a_requirement_names_an_option_and_its_story_goes_by_the_exits() {
    let folder = Folder::new();
    assert_eq!(
        folder.findings(&format!("{PAGES}require: [{{apart: [first, second, last, menu]}}]")),
        [""; 0]
    );
    let findings = folder.findings(&format!("{PAGES}require: [{{apart: [last, bye]}}]"));
    let story = |finding: &String| {
        ["`One` at 2s", "`›` at", "`Leave` at"].iter().all(|press| finding.contains(press))
    };
    assert!(findings.len() == 1 && story(&findings[0]), "{findings:?}");
}

#[test]
fn the_shortest_forecast_leaves_by_the_exits_and_no_run_picks_a_page_that_has_no_button() {
    let folder = Folder::new();
    let forecast = |scenario: &str| {
        folder.write("show.yaml", scenario);
        let forecast = folder.mpn(&["forecast", "--json", "--runs", "100", "show.yaml"]).ok().json();
        [forecast["fuzzy"].clone(), forecast["median"].clone()]
    };
    assert_eq!(forecast(PAGES), [json!([5.0, 30.0, 30.0, null]), json!(30.0)]);
    let with_a_way_out = format!("{PAGES}      - {{label: Film, play: [{{wait: 20s}}]}}");
    let with_a_way_out = with_a_way_out.replace("label: One,", "label: One, chance: 0.01,");
    assert_eq!(forecast(&with_a_way_out), [json!([5.0, 25.0, 25.0, null]), json!(25.0)]);
}

#[test]
fn the_audience_check_goes_through_the_exits_and_tells_how() {
    let folder = Folder::new();
    folder.write("show.yaml", PAGES.replace("text: Bye,", "text: Bye, style: {color: '#111'},"));
    let report = folder.mpn(&["check", "--audience", "--json", "show.yaml"]).json();
    let message = report["diagnostics"][0]["message"].as_str().unwrap_or_default();
    assert!(message.contains("`2=label:One`, `4=label:›`, `6=label:Leave`"), "{report:#}");
}

#[test]
fn a_viewer_can_be_stranded_on_a_page_that_only_an_exit_leads_to() {
    let folder = Folder::new();
    let options = "{key: a, again: true, exit: {key: n, to: far}, play: [{wait: 9}]}, {key: b}";
    let far = "{id: far, play: [{text: Far, until: next}]}";
    folder.write("show.yaml", format!("loop: true\nplay: [{{choose: [{options}, {far}]}}]"));
    let report = folder.mpn(&["check", "--audience", "show.yaml"]).ok().stderr;
    assert!(
        report.contains("stays for ever at the text `Far`") && report.contains("`2=a`, `4=n`"),
        "{report}"
    );
}

#[test]
fn the_graph_and_the_plain_net_have_the_jumps() {
    let folder = Folder::new();
    folder.write("show.yaml", PAGES);
    folder.mpn(&["graph", "show.yaml", "-o", "net.dot"]).ok();
    let graph = std::fs::read_to_string(folder.path("net.dot")).unwrap();
    assert!(
        ["› leads to second", "only from an exit", "2 exits"].iter().all(|words| graph.contains(words)),
        "{graph}"
    );
    let analysis = folder.mpn(&["analyze", "--json", "show.yaml"]).ok().json();
    assert_eq!(analysis["dead_transitions"], json!([]), "{analysis:#}");
}

#[test]
fn a_covered_option_that_an_exit_leads_to_does_play() {
    let folder = Folder::new();
    let menu = |to: &str| {
        let covered = "{id: under, label: A, at: [0, 0]}";
        format!(
            "play: [{{choose: [{covered}, {{label: B, at: [0, 0], again: true, exit: {{key: n{to}}}, play: [{{wait: 1}}]}}]}}]"
        )
    };
    assert_eq!(folder.findings(&menu(", to: under")), [""; 0]);
    assert!(folder.findings(&menu(""))[0].starts_with("never-plays"));
}

#[test]
fn a_row_of_exits_is_in_the_order_of_the_language_and_its_signs_turn_with_it() {
    let folder = Folder::new();
    let picture = |language: &str, exits: &str| {
        folder.write("show.yaml", format!("language: {language}\nplay: [{{wait: 9, exit: {exits}}}]"));
        folder.picture("show.yaml", 1.0, [640, 360], &[])
    };
    let row = "[{label: ‹}, {label: ›}, {label: ⌂}]";
    assert!(picture("ar", row) == picture("en", "[{label: ⌂}, {label: ‹}, {label: ›}]"));
    assert!(picture("he", "[{label: ←}, {label: A}]") == picture("en", "[{label: A}, {label: →}]"));
    assert!(picture("ar", row) != picture("en", row));
    assert!(picture("ar", "[{label: ‹}]") == picture("en", "{label: ‹}"));
}

#[test]
fn a_long_row_of_exits_stays_on_the_stage_and_an_endless_one_is_refused() {
    let folder = Folder::new();
    let scenario = |count| {
        let exits = Vec::from_iter((0..count).map(|number| format!("{{label: Chapter {number}}}")));
        format!("play: [{{wait: 9, exit: [{}]}}]", exits.join(", "))
    };
    assert_eq!(folder.findings(&scenario(12)), [""; 0]);
    assert_eq!(folder.findings(&scenario(33)), ["limit 1: there are more than 32 exits here"]);
}
