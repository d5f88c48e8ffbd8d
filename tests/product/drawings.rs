//! `mpn graph` and `mpn timeline -o`, and a scenario as a plain net.

use serde_json::json;

use crate::support::{Folder, project};

const PAPER: &str = "play:
- together:
  - {id: film, wait: 9s, async: true}
  - sequence:
    - together: [{text: plough}, {wait: 2s}]
    - together: [{text: harrow}, {wait: 3s}]";

const RING: &str = "net:
  places: {s: start, a: {wait: 1, async: true}, b: {wait: 2, async: true}, slide: {wait: 9}, e: end}
  transitions:
    go: {in: [s], out: [a, slide]}
    ab: {in: [a], out: [b]}
    ba: {in: [b], out: [a]}
    done: {in: [slide], stop: [a, b], out: [e]}";

fn drawn(command: &str, scenario: &str, output: &str) -> String {
    let folder = Folder::new();
    folder.write("show.yaml", scenario);
    folder.mpn(&[command, "show.yaml", "-o", output]).ok();
    std::fs::read_to_string(folder.path(output)).unwrap()
}

fn texts(xml: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(xml).unwrap();
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    texts.filter_map(|node| Some(node.text()?.to_owned())).collect()
}

/// Two attributes of each element that has both.
fn numbers(svg: &str, names: [&str; 2]) -> Vec<[f64; 2]> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let number = |node: roxmltree::Node, name| node.attribute(name)?.parse().ok();
    document
        .descendants()
        .filter_map(|node| Some([number(node, names[0])?, number(node, names[1])?]))
        .collect()
}

#[test]
fn the_papers_net_has_seven_places_and_three_transitions_in_every_format() {
    let svg = drawn("graph", PAPER, "net.svg");
    assert_eq!([r#"class="place""#, r#"class="transition""#].map(|class| svg.matches(class).count()), [7, 3]);
    assert!(texts(&svg).contains(&"wait 9s · async".to_owned()));
    let dot = drawn("graph", PAPER, "net.dot");
    assert_eq!(["peripheries", "shape=box", " -> "].map(|word| dot.matches(word).count()), [7, 3, 12]);
    let pnml = drawn("graph", PAPER, "net.pnml");
    let tags = ["<place ", "<transition ", "<arc ", "<initialMarking>"];
    assert_eq!(tags.map(|tag| pnml.matches(tag).count()), [7, 3, 12, 1]);
}

#[test]
fn nested_nets_rings_and_strategies_are_marked() {
    let nested =
        "play: [{together: [{id: m, wait: 1}, {sequence: [{wait: 2}], repeat: 3}], sync: m, grace: 2}]";
    let words = texts(&drawn("graph", nested, "net.svg"));
    assert!(
        ["master +2s", "sequence · ×3", "wait 2s"].iter().all(|word| words.contains(&(*word).to_owned()))
    );
    let words = texts(&drawn("graph", RING, "net.svg"));
    assert!(["ab", "ba", "stop"].iter().all(|word| words.contains(&(*word).to_owned())));
}

#[test]
fn a_long_chain_wraps_and_no_places_touch() {
    let svg =
        drawn("graph", &format!("play:\n{}", "- together: [{text: a}, {wait: 1}]\n".repeat(50)), "net.svg");
    let centres = numbers(&svg, ["cx", "cy"]);
    assert_eq!(centres.len(), 102);
    assert!(numbers(&svg, ["width", "height"])[0][0] < 1500.0);
    for (index, [x, y]) in centres.iter().enumerate() {
        assert!(centres[..index].iter().all(|other| (other[0] - x).hypot(other[1] - y) > 50.0));
    }
}

#[test]
fn an_authors_text_stays_text() {
    let scenario = r#"{title: "</svg>\x01", play: [{text: '<a>&lt; "\N" ]]>', for: 1}]}"#;
    for (command, output) in [("graph", "net.svg"), ("graph", "net.pnml"), ("timeline", "chart.svg")] {
        assert!(
            texts(&drawn(command, scenario, output)).contains(&r#"<a>&lt; "\N" ]]>"#.to_owned()),
            "{output}"
        );
    }
    assert!(drawn("graph", scenario, "net.dot").contains(r#""<a>&amp;lt; \"\\N\" ]]>\ntext"#));
}

#[test]
fn the_bars_of_a_timeline_are_to_scale() {
    let svg = drawn("timeline", "play: [{wait: 1}, {wait: 3}]", "chart.svg");
    let bars = numbers(&svg, ["width", "rx"]);
    assert_eq!(bars.iter().map(|[width, _]| width + 1.0).collect::<Vec<_>>(), [220.0, 660.0]);
    assert!(texts(&svg).contains(&"1s – 4s".to_owned()));
}

#[test]
fn a_timeline_of_many_passes_stays_small() {
    let svg = drawn("timeline", "play: [{sequence: [{wait: 1}, {wait: 2}], repeat: 20000}]", "chart.svg");
    assert!(svg.len() < 10_000 && texts(&svg).contains(&"20000 times".to_owned()));
}

#[test]
fn a_scenario_is_analysed_as_its_pnml_is() {
    let folder = Folder::new();
    folder.write("show.yaml", PAPER);
    folder.mpn(&["graph", "show.yaml", "-o", "net.pnml"]).ok();
    for file in ["show.yaml", "net.pnml", "."] {
        let report = folder.mpn(&["analyze", file, "--json"]).ok().json();
        let found = ["places", "transitions", "states", "edges", "safe"].map(|key| report[key].clone());
        assert_eq!(json!(found), json!([7, 3, 4, 3, true]));
    }
    folder.write("bad.yaml", "play: [{text: forgotten}]");
    let report = folder.mpn(&["analyze", "bad.yaml", "--json"]).fails(1, "no-duration").json();
    assert_eq!(report["diagnostics"][0]["code"], "no-duration");
    folder.mpn(&["simulate", "bad.yaml"]).fails(1, "no-duration");
}

#[test]
fn every_kind_of_scenario_is_drawn_and_becomes_a_safe_net_that_ends() {
    let folder = Folder::new();
    for case in project("tests/cases/timing").read_dir().unwrap() {
        let path = case.unwrap().path();
        let file = path.to_str().unwrap();
        let places = folder.mpn(&["check", file, "--json"]).json()["net"]["places"].clone();
        folder.mpn(&["graph", file, "-o", "net.svg"]).ok();
        let svg = std::fs::read_to_string(folder.path("net.svg")).unwrap();
        assert_eq!(json!(numbers(&svg, ["cx", "cy"]).len()), places, "{file}");
        let report = folder.mpn(&["analyze", file, "--json"]).ok().json();
        assert_eq!([&report["safe"], &report["quasi_live"]], [true, true], "{file}");
        let run = folder.mpn(&["simulate", file, "--seed", "1", "--steps", "100000", "--json"]).ok().json();
        assert_eq!(run["ending"], "deadlock", "{file}");
        assert_eq!(
            run["marking"].as_object().unwrap().values().filter(|tokens| **tokens != 0).count(),
            1,
            "{file}"
        );
    }
}
